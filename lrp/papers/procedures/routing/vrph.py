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
_NEIGHBOURS = 12  # of a customer in the graph
_TEMPERATURES = np.geomspace(0.4, 0.02, 20)  # in mean edge costs
_DEVIATION = 0.01  # the share by which record-to-record travel may stay above the record
_UPHILL_SWEEPS = 10  # of that travel, before it descends
_MOST_EJECTED = 13  # customers in one trial of ejection
# The scale of a penalty is a mean edge's cost for a mean demand, or the cost of driving for a time.
_FIRST_PENALTY = 3  # times that scale
_LEAST_PENALTY = 1e-3  # times the scale or 1, whichever is less
_MOST_PENALTY = 1e6  # times the scale or 1, whichever is more


@dataclass
class Vrph:
    """Procedure VRPH with its settings. Call it with routes to get them back improved."""

    network: Network
    generator: np.random.Generator
    remaining: Callable[[], float]  # returns the seconds that are left
    moves: int  # of one annealing, for each customer
    ejections: int = 0  # trials, for each customer

    def __call__(self, tours: Sequence[Tour], depots: Iterable[int] | None = None) -> list[Tour]:
        """Return the routes, with those of the given depots, or of all, improved."""
        if depots is None:
            depots = (tour.depot for tour in tours)
        result = list(tours)
        for depot in sorted(set(depots)):
            own = [tour for tour in result if tour.depot == depot]
            others = [tour for tour in result if tour.depot != depot]
            if own and self.remaining() > 0:
                result = others + self._improved(own, others)
        return result

    def _improved(self, own: list[Tour], others: list[Tour]) -> list[Tour]:
        """Improve the `own` routes of one depot, with the vehicles that the `others` leave."""
        depot = own[0].depot
        places = [depot, *sorted(stop for tour in own for stop in tour.stops)]
        local = {place: index for index, place in enumerate(places)}
        network = self._network_at(places, others)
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
            Tour(depot, tour.vehicle, tuple(places[stop] for stop in tour.stops))
            for tour in walk.best_tours()
        ]

    def _network_at(self, places: list[int], others: list[Tour]) -> Network:
        """The network of a depot, which is the first of `places`, and its customers alone."""
        fleet = self.network.fleet.copy()
        fleet["count"] -= np.bincount([tour.vehicle for tour in others], minlength=len(fleet))
        depots = self.network.depots[places[:1]]
        depots["capacity"] = math.inf
        depots["opening_cost"] = 0
        return self.network._replace(
            distance=self.network.distance[np.ix_(places, places)],
            places=self.network.places[places],
            depots=depots,
            fleet=fleet,
        )

    def _search(self, walk: Walk) -> None:
        """Run the three routines in turn, until none of them improves the best solution."""
        rate = walk.network.fleet["rate"].mean()
        edge = (walk.tally.mean_edge * rate) or 1.0
        per_load = edge / (walk.network.places["demand"].mean() or 1.0)
        walk.rules = walk.rules._replace(
            penalty_min=_LEAST_PENALTY * min(1, per_load),
            time_penalty_min=_LEAST_PENALTY,
            penalty_max=_MOST_PENALTY * max(1, per_load),
        )
        walk.set_penalties(route=_FIRST_PENALTY * per_load, depot=0, duration=_FIRST_PENALTY * rate)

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

        if walk.size < 2:
            return
        # The other routines need a feasible solution to start from.
        if not walk.tally.best_routes and not improves(anneal):
            return
        routines = (anneal, travel, eject)
        # A routine that has just failed on the best solution is not tried on it again.
        failed: set[Callable[[], None]] = set()
        for routine in cycle(routines):
            while improves(routine):
                failed.clear()
            failed.add(routine)
            if len(failed) == len(routines):
                return
