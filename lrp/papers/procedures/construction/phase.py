"""The construction phase: the initial hybrid procedure, and then splitting.

It does not depend on the seed, so the runs on an instance share each of its steps.
"""

from functools import partial
from itertools import starmap
from typing import NamedTuple

import numpy as np

from lrp.papers.granular.state import Rules
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.construction.clustering import best_starts
from lrp.papers.procedures.construction.packing import make_feasible
from lrp.papers.procedures.construction.splitting import Tried, split
from lrp.papers.procedures.parameter_groups import Construction
from lrp.papers.procedures.routing.vrph import Vrph
from lrp.toolkit.context import Context
from lrp.toolkit.network import Network, Tour

_FINALISTS = 3


class _Stage(NamedTuple):
    tours: list[Tour]
    tried: Tried


def initial_routes(network: Network, p: Construction, context: Context) -> list[Tour]:
    """S0; no routes if none that are feasible were found.

    The fact `start_fits` is 1 if the fleet and the depots hold the clusters of some cut of the
    giant tour, and 0 if the customers had to be packed in another way. The fact `cut_off` is 1
    if the time limit came before the construction's end.
    """
    tours = _constructed(network, p, context)
    if context.expired():
        context.findings.cut_off = 1
    return tours


def _constructed(network: Network, p: Construction, context: Context) -> list[Tour]:
    def tools(tours: list[Tour], step: int) -> tuple[Walk, Vrph]:
        generator = np.random.default_rng(step)
        walk = Walk(network, tours, generator, Rules(), neighbours=1)
        return walk, Vrph(network, generator, context.remaining, p.vrph_moves, p.vrph_ejections)

    def clustered() -> list[list[Tour]]:
        feasible = (make_feasible(network, tours, context.remaining) for tours in cuts or [[]])
        return [tours for tours in feasible if tours]

    def cost(tours: list[Tour]) -> float:
        return tools(tours, 0)[0].cost

    def screened() -> list[list[Tour]]:
        """After VRPH, the best start on each set of depots: only splitting shows which set wins."""
        finalists: dict[frozenset[int], list[Tour]] = {}
        for tours in sorted(map(tools(starts[0], 0)[1], starts), key=cost):
            finalists.setdefault(frozenset(tour.depot for tour in tours), tours)
        return list(finalists.values())[:_FINALISTS]

    def split_once(stage: _Stage, step: int) -> _Stage:
        (walk, vrph), tried = tools(stage.tours, step), set(stage.tried)
        split(walk, vrph, p.tour, p.split_edges, tried)
        return _Stage(walk.best_tours(), tried)

    def finished(tours: list[Tour]) -> list[Tour]:
        walk, vrph = tools(tours, 0)
        changed = {tour.depot for tour in set(tours) ^ set(starts[0])}
        walk.load(vrph(tours, {tour.depot for tour in tours} - changed))
        return walk.best_tours()

    def after_splitting(rank: int, tours: list[Tour]) -> list[Tour]:
        stage = _Stage(tours, set())
        for step in range(1, p.splits + 1):
            if context.expired() or step > len(network.places):
                break
            stage = context.shared((*key, rank, step), partial(split_once, stage, step))
        return context.shared((*key, rank, p.splits, "finished"), partial(finished, stage.tours))

    key: tuple[object, ...] = (p.tour, p.assignments, p.assign_opening_costs)
    key += p.duration_reserve, p.overtime_penalty, max(1, p.screened_starts)
    cuts = context.shared((*key, "cuts"), partial(best_starts, network, p, context.remaining))
    context.findings.start_fits = int(bool(cuts))
    if not (starts := context.shared(key, clustered)):
        return []
    key += p.screened_starts, p.vrph_moves, p.vrph_ejections, p.split_edges
    finalists = context.shared((*key, "finalists"), screened) if p.screened_starts else starts
    if not p.splits:
        return finalists[0]
    return min(starmap(after_splitting, enumerate(finalists)), key=cost)
