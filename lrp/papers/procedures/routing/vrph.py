"""Procedure VRPH: improves the routes of one depot at a time (thesis, algorithm 2.1).

Annealing, record-to-record travel and, on request, ejection are each repeated until they do not
improve, and so is the whole round. Overloads are allowed on the way, at a penalty.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from lrp.papers.granular.neighbourhoods import ALL
from lrp.papers.granular.state import Rules
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.routing.savings import savings_routes
from lrp.toolkit.network import Network, Tour

_RULES = Rules(
    all_edges=False,
    moving_threshold=False,
    penalty_increase=1.1,
    penalty_decrease=0.95,
    penalty_period=500,
)
_NEIGHBOURS = 12
_TEMPERATURES = np.geomspace(0.4, 0.02, 20)  # in mean edge costs
_DEVIATION = 0.01  # from the record
_UPHILL_SWEEPS = 10
_MOST_EJECTED = 13


@dataclass
class Vrph:
    network: Network
    generator: np.random.Generator
    remaining: Callable[[], float]
    moves: int  # of one annealing, for each customer
    ejections: int = 0  # trials, for each customer

    def __call__(self, tours: Sequence[Tour], depots: Iterable[int] | None = None) -> list[Tour]:
        """`tours` with those of the given depots, or of all, improved."""
        result = list(tours)
        for depot in sorted({tour.depot for tour in tours} if depots is None else set(depots)):
            own = [tour for tour in result if tour.depot == depot]
            others = [tour for tour in result if tour.depot != depot]
            if own and self.remaining() > 0:
                result = others + self._improved(own, others)
        return result

    def _improved(self, own: list[Tour], others: list[Tour]) -> list[Tour]:
        places = [own[0].depot, *sorted(stop for tour in own for stop in tour.stops)]
        local = {place: index for index, place in enumerate(places)}
        fleet, depots = self.network.fleet.copy(), self.network.depots[places[:1]]
        fleet["count"] -= np.bincount([tour.vehicle for tour in others], minlength=len(fleet))
        depots["capacity"], depots["opening_cost"] = math.inf, 0
        network = self.network._replace(
            distance=self.network.distance[np.ix_(places, places)],
            places=self.network.places[places],
            depots=depots,
            fleet=fleet,
        )
        start = [Tour(0, tour.vehicle, tuple(local[stop] for stop in tour.stops)) for tour in own]
        walk = Walk(network, start, self.generator, _RULES, neighbours=_NEIGHBOURS)
        if not walk.feasible:
            fresh = savings_routes(network)
            if sum(len(tour.stops) for tour in fresh) == walk.size:
                walk.load(fresh)
        self._search(walk)
        if not walk.tally.best_routes:
            return own
        return [
            Tour(places[0], t.vehicle, tuple(places[s] for s in t.stops)) for t in walk.best_tours()
        ]

    def _search(self, walk: Walk) -> None:
        network = walk.network
        edge = walk.tally.mean_edge * network.fleet["rate"].mean() or 1.0
        per_load = edge / (network.places["demand"].mean() or 1.0)
        walk.rules = walk.rules._replace(
            penalty_min=1e-3 * min(1, per_load),
            time_penalty_min=1e-3,
            penalty_max=1e6 * max(1, per_load),
        )
        walk.set_penalties(3 * per_load, 0, 3 * network.fleet["rate"].mean())

        def anneal() -> None:
            for temperature in _TEMPERATURES * edge:
                if self.remaining() > 0:
                    walk.anneal(ALL, temperature, self.moves * walk.size // len(_TEMPERATURES))

        def travel() -> None:
            for _ in range(_UPHILL_SWEEPS):
                walk.sweep(walk.best_cost * (1 + _DEVIATION))
            while walk.sweep(0.0):
                pass

        def eject() -> None:
            for _ in range(self.ejections):
                if self.remaining() > 0:
                    walk.eject(_MOST_EJECTED, walk.size)

        def improves(routine: Callable[[], None]) -> bool:
            before = walk.best_cost
            walk.restore_best()
            routine()
            return walk.best_cost < before and self.remaining() > 0

        if walk.size < 2 or not (walk.tally.best_routes or improves(anneal)):
            return
        # A routine that has just failed on the best solution is not tried on it again.
        failed: set[Callable[[], None]] = set()
        for routine in cycle(routines := (anneal, travel, eject)):
            while improves(routine):
                failed.clear()
            failed.add(routine)
            if len(failed) == len(routines):
                return
