"""Granular tabu search in one neighbourhood, on feasible solutions only (HFVRP paper)."""

from dataclasses import dataclass
from typing import Literal

from lrp.algorithms import savings
from lrp.algorithms.context import Context
from lrp.algorithms.parameters import Amount
from lrp.algorithms.phases import Counter, Granular, Sparsifier, Tabu, best_solution, start_walk
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.search.granular.neighbourhoods import NAMES
from lrp.search.network import network_of

SUPPORTS = savings.SUPPORTS


@dataclass(frozen=True)
class Parameters(Granular, Tabu):
    neighbourhood: Literal["insertion", "swap", "two-opt", "double-insertion", "double-swap"]
    iterations: Amount  # times n


def search(instance: Instance, p: Parameters, context: Context) -> Solution | None:
    network = network_of(instance)
    if not (tours := savings.initial_routes(network, context)):
        return None
    walk = start_walk(
        network, tours, p, context, strict=True, all_edges=False, moving_threshold=False
    )
    sparsifier = Sparsifier(walk, p)
    for _ in Counter(walk, context, p.iterations):
        walk.tabu_step(NAMES[p.neighbourhood])
        sparsifier.advance()
    return best_solution(walk)
