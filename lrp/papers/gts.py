"""Granular tabu search in one neighbourhood, on feasible solutions only (HFVRP paper)."""

from dataclasses import dataclass
from typing import Literal

from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.papers import savings
from lrp.papers.granular.neighbourhoods import NAMES
from lrp.papers.procedures.improvement.phase import start_walk
from lrp.papers.procedures.improvement.schedules import Counter, Sparsifier, best_solution
from lrp.papers.procedures.parameter_groups import Granular, Tabu
from lrp.toolkit.context import Context
from lrp.toolkit.network import network_of
from lrp.toolkit.parameters import Amount

SUPPORTS = savings.SUPPORTS


@dataclass(frozen=True)
class Parameters(Granular, Tabu):
    # op: the one kind of move
    neighbourhood: Literal["insertion", "swap", "two-opt", "double-insertion", "double-swap"]
    iterations: Amount  # I: steps, times n


def search(instance: Instance, p: Parameters, context: Context) -> Solution | None:
    network = network_of(instance)
    if not (tours := savings.initial_routes(network, context)):
        return None
    walk = start_walk(network, tours, p, context, strict=True, moving_threshold=False)
    walk.spread_objective()
    sparsifier = Sparsifier(walk, p)
    for _ in Counter(walk, context, p.iterations):
        walk.tabu_step(NAMES[p.neighbourhood])
        sparsifier.advance()
    return best_solution(walk)
