"""Granular tabu search in one neighbourhood, on feasible solutions only (HFVRP paper)."""

from dataclasses import dataclass
from typing import Literal

from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.papers import savings
from lrp.papers.granular.neighbourhoods import NAMES
from lrp.papers.procedures.improvement.phase import start_walk
from lrp.papers.procedures.improvement.schedules import IterationCounter, Sparsifier, times_n
from lrp.papers.procedures.parameter_groups import Granular, Tabu
from lrp.toolkit.context import Context
from lrp.toolkit.network import network_of
from lrp.toolkit.parameters import Amount

SUPPORTS = savings.SUPPORTS


@dataclass(frozen=True)
class Parameters(Granular, Tabu):
    """The parameters of `gts`."""

    # op: the one kind of move
    neighbourhood: Literal["insertion", "swap", "two-opt", "double-insertion", "double-swap"]
    iterations: Amount  # I: steps, times n


def search(instance: Instance, p: Parameters, context: Context) -> Solution | None:
    """Improve the routes of `savings` by tabu steps. Return None if it finds no feasible ones."""
    network = network_of(instance)
    tours = savings.initial_routes(network, context)
    if not tours:
        return None
    walk = start_walk(network, tours, p, context, strict=True, moving_threshold=False)
    walk.spread_objective()
    sparsifier = Sparsifier(walk, p)
    for _ in IterationCounter(walk, context, times_n(walk, p.iterations)):
        walk.tabu_step(NAMES[p.neighbourhood])
        sparsifier.advance()
    return walk.best_solution()
