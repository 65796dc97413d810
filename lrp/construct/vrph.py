"""Procedure VRPH: improves the routes of one depot at a time, as a problem of their own.

Savings gives a start; annealing, record-to-record travel and, on request, ejection follow in turn
until none of them improves. Only feasible solutions are visited.
"""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from lrp.construct.savings import savings_routes
from lrp.search.granular.neighbourhoods import ALL
from lrp.search.granular.state import Rules
from lrp.search.granular.walk import Walk
from lrp.search.network import Network, Tour

K = eval(os.environ.get("K", "{}"))
_RULES = Rules(all_edges=False, strict=True, moving_threshold=False, penalty_period=1 << 60)
_NEIGHBOURS = K.get("nb", 12)
_TEMPERATURES = np.geomspace(K.get("hot", 0.4), K.get("cold", 0.04), 20)  # in mean edge costs
_DEVIATION = 0.01  # from the record
_UPHILL_SWEEPS = K.get("up", 10)
_TRAVELS = K.get("tr", 2)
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
        fresh = savings_routes(network)
        if sum(len(tour.stops) for tour in fresh) == walk.size:
            walk.load(fresh)
        if not walk.tally.best_routes:
            return own
        self._search(walk)
        return [
            Tour(places[0], t.vehicle, tuple(places[s] for s in t.stops)) for t in walk.best_tours()
        ]

    def _search(self, walk: Walk) -> None:
        before = math.inf
        while walk.best_cost < before and walk.size > 1:
            before = walk.best_cost
            walk.restore_best()
            edge = (
                walk.tally.length
                / (walk.size + walk.tally.routes)
                * walk.network.fleet["rate"].mean()
            )
            for temperature in _TEMPERATURES * edge:
                if self.remaining() <= 0:
                    return
                walk.anneal(ALL, temperature, self.moves * walk.size // len(_TEMPERATURES))
            walk.restore_best()
            for _ in range(_TRAVELS):
                for _ in range(_UPHILL_SWEEPS):
                    walk.sweep(walk.best_cost * (1 + _DEVIATION))
                while walk.sweep(0.0):
                    pass
            for _ in range(self.ejections):
                if self.remaining() > 0:
                    walk.eject(_MOST_EJECTED, walk.size)
