"""The construction phase: the initial hybrid procedure, and then splitting.

It does not depend on the seed, so the runs on an instance share each of its steps.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from lrp.papers.granular.state import Rules
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.construction.clustering import best_starts
from lrp.papers.procedures.construction.cut_off import note_cut_off
from lrp.papers.procedures.construction.packing import make_feasible
from lrp.papers.procedures.construction.splitting import Tried, split
from lrp.papers.procedures.parameter_groups import Construction
from lrp.papers.procedures.routing.vrph import Vrph
from lrp.toolkit.context import Context
from lrp.toolkit.network import Network, Tour

_FINALISTS = 3  # the most screened starts that get splitting


def initial_routes(network: Network, p: Construction, context: Context) -> list[Tour]:
    """Return the routes of the initial solution S0, or none if no feasible ones were found.

    The fact `start_fits` is 1 if the fleet and the depots hold the clusters of some cut of the
    giant tour, and 0 if the customers had to be packed in another way.
    """
    tours = _Phase(network, p, context).run()
    note_cut_off(context)
    return tours


class _Stage(NamedTuple):
    """The best routes after some steps of splitting, and the routes that those have tried."""

    tours: list[Tour]
    tried: Tried


class _Phase:
    """The steps of one construction. Each is shared under a key of the parameters that it reads."""

    def __init__(self, network: Network, p: Construction, context: Context) -> None:
        self._network = network
        self._p = p
        self._context = context
        self._start_key = (
            p.tour,
            p.assignments,
            p.assign_opening_costs,
            p.duration_reserve,
            p.overtime_penalty,
            max(1, p.screened_starts),
        )
        self._vrph_key = (
            *self._start_key,
            p.screened_starts,
            p.vrph_moves,
            p.vrph_ejections,
            p.split_edges,
        )

    def run(self) -> list[Tour]:
        """Cluster, make the starts feasible, screen them if asked, and split the finalists."""
        p, context = self._p, self._context
        cuts = context.shared(
            (*self._start_key, "cuts"), partial(best_starts, self._network, p, context.remaining)
        )
        context.findings.start_fits = 1 if cuts else 0
        starts = context.shared(self._start_key, partial(self._feasible, cuts))
        if not starts:
            return []
        finalists = starts
        if p.screened_starts:
            key = (*self._vrph_key, "finalists")
            finalists = context.shared(key, partial(self._screened, starts))
        if not p.splits:
            return finalists[0]
        results = [
            self._after_splitting(tours, rank, first_start=starts[0])
            for rank, tours in enumerate(finalists)
        ]
        return min(results, key=self._cost)

    def _walk_and_vrph(self, tours: list[Tour], step: int = 0) -> tuple[Walk, Vrph]:
        """The tools of a step. Its number seeds them, in place of the run's seed."""
        generator = np.random.default_rng(step)
        walk = Walk(self._network, tours, generator=generator, rules=Rules(), neighbours=1)
        vrph = Vrph(
            self._network,
            generator,
            self._context.remaining,
            moves=self._p.vrph_moves,
            ejections=self._p.vrph_ejections,
        )
        return walk, vrph

    def _cost(self, tours: list[Tour]) -> float:
        walk, _ = self._walk_and_vrph(tours)
        return walk.cost

    def _feasible(self, cuts: list[list[Tour]]) -> list[list[Tour]]:
        """The starts that can be made feasible. With no cut, one is packed from nothing."""
        starts = [
            make_feasible(self._network, cut, self._context.remaining) for cut in cuts or [[]]
        ]
        return [tours for tours in starts if tours]

    def _screened(self, starts: list[list[Tour]]) -> list[list[Tour]]:
        """After VRPH, the best start on each set of depots: only splitting shows which set wins."""
        _, vrph = self._walk_and_vrph(starts[0])
        finalists: dict[frozenset[int], list[Tour]] = {}
        for tours in sorted(map(vrph, starts), key=self._cost):
            finalists.setdefault(frozenset(tour.depot for tour in tours), tours)
        return list(finalists.values())[:_FINALISTS]

    def _after_splitting(self, tours: list[Tour], rank: int, first_start: list[Tour]) -> list[Tour]:
        """Split the finalist of this rank `splits` times, and finish it."""
        context, splits = self._context, self._p.splits
        key = (*self._vrph_key, rank)
        stage = _Stage(tours, set())
        for step in range(1, splits + 1):
            if context.expired() or step > len(self._network.places):
                break
            stage = context.shared((*key, step), partial(self._split_once, stage, step))
        finish = partial(self._finished, stage.tours, first_start)
        return context.shared((*key, splits, "finished"), finish)

    def _split_once(self, stage: _Stage, step: int) -> _Stage:
        walk, vrph = self._walk_and_vrph(stage.tours, step)
        tried = set(stage.tried)  # a copy, since other runs share the stage
        split(walk, vrph, heuristic=self._p.tour, edges=self._p.split_edges, tried=tried)
        return _Stage(walk.best_tours(), tried)

    def _finished(self, tours: list[Tour], first_start: list[Tour]) -> list[Tour]:
        """Give VRPH to the depots whose routes are still those of the first start."""
        walk, vrph = self._walk_and_vrph(tours)
        changed = {tour.depot for tour in set(tours) ^ set(first_start)}
        walk.load(vrph(tours, {tour.depot for tour in tours} - changed))
        return walk.best_tours()
