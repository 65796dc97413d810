"""Ranks sets of depots by a cheap estimate that respects their capacity.

The estimate is the opening costs plus a transport problem in which a unit of demand pays its
share of a round trip.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from lrp.lns.annealer import DepotSet
from lrp.toolkit.network import Network, customers_of
from lrp.toolkit.transport import transport_bound, workspace

_POINTS = 256  # more customers than this are gathered into so many groups
_SWAP_PARTNERS = 8


class Estimator:
    """Customers must be numbered so that neighbours in number are neighbours in space."""

    def __init__(self, network: Network, trips: np.ndarray) -> None:
        customers, depots, fleet = customers_of(network), network.depots, network.fleet
        m, demands = len(depots), network.places["demand"][customers]
        self._demand = float(demands.sum())
        usable = fleet[fleet["count"] > 0]
        self._room = np.minimum(depots["capacity"], usable["capacity"].max() * depots["max_routes"])
        self._room = np.minimum(self._room, 2 * self._demand + 1)
        if (usable["home"] >= 0).any():
            there = (usable["home"] < 0) | (usable["home"] == np.arange(m)[:, None])
            carried = np.minimum(usable["capacity"], self._demand + 1) * usable["count"]
            self._room = np.minimum(self._room, there @ carried)
        self._opening = depots["opening_cost"].copy()
        self.free: DepotSet = frozenset(np.flatnonzero(self._opening == 0).tolist())

        # Each customer's share of a route's trip to the depot and back.
        carried = np.clip(usable["capacity"], 1e-300, self._demand or 1.0)
        per_unit = np.median(usable["rate"] / carried)
        shares = (
            demands * per_unit if self._demand else np.full(len(demands), per_unit / len(demands))
        )
        groups = np.linspace(
            0, len(customers), min(_POINTS, len(customers)), endpoint=False
        ).astype(int)
        self._costs = np.ascontiguousarray(np.add.reduceat(trips * shares, groups, axis=1))
        self._loads = np.add.reduceat(demands, groups)
        self._nearest = np.argsort(network.distance[:m, :m], kind="stable").tolist()
        self._known: dict[DepotSet, tuple[float, float, np.ndarray]] = {}
        self._work = workspace(m, len(groups))

    @property
    def evaluations(self) -> int:
        return len(self._known)

    def holds(self, depots: DepotSet) -> bool:
        return bool(depots) and self._room[list(depots)].sum() >= self._demand

    def _parts(self, depots: DepotSet) -> tuple[float, float, np.ndarray]:
        if depots not in self._known:
            chosen, prices = np.array(sorted(depots)), np.zeros(len(self._room))
            transport = transport_bound(
                self._costs, self._loads, self._room, chosen, prices, self._work
            )
            self._known[depots] = self._opening[chosen].sum(), transport, prices
        return self._known[depots]

    def cost(self, depots: DepotSet, weight: float) -> float:
        """`weight` is how much of the round trips the routes are taken to drive."""
        opening, transport, _ = self._parts(depots)
        return opening + weight * transport

    def prices(self, depots: DepotSet) -> np.ndarray:
        return self._parts(depots)[2]

    def neighbours(self, depots: DepotSet) -> Iterator[DepotSet]:
        """The sets one drop, addition or swap away that can hold the demand."""
        closed = [depot for depot in range(len(self._room)) if depot not in depots]
        leaving = sorted(depots - self.free)
        sets = [depots - {depot} for depot in leaving] + [depots | {depot} for depot in closed]
        for depot in leaving:
            partners = [other for other in self._nearest[depot] if other not in depots]
            most = max(_SWAP_PARTNERS, 4 * _SWAP_PARTNERS // len(leaving))
            sets += [depots - {depot} | {other} for other in partners[:most]]
        return filter(self.holds, sets)

    def greedy(self, weight: float, noise: np.ndarray) -> DepotSet:
        """Add the depot that saves most for its cost, until all demand fits and none saves."""
        chosen, serving = set(self.free), self._costs.max(axis=0)
        for depot in chosen:
            serving = np.minimum(serving, self._costs[depot])
        while len(chosen) < len(self._room):
            savings = weight * np.maximum(serving - self._costs, 0).sum(axis=1)
            net = self._opening * noise - savings
            lacking = self._demand - self._room[list(chosen)].sum()
            if lacking > 0:
                net = (net - min(net.min(), 0) + self._opening.mean()) / np.clip(
                    self._room, 1e-300, lacking
                )
            net[list(chosen)] = math.inf
            if chosen and lacking <= 0 <= net.min():
                break
            chosen.add(depot := int(net.argmin()))
            serving = np.minimum(serving, self._costs[depot])
        return frozenset(chosen)

    def splinters(self, depots: DepotSet, weight: float) -> Iterator[DepotSet]:
        """Sets with small depots in place of a large one, which single steps do not reach."""
        for large in sorted(depots - self.free):
            chosen, small = set(depots - {large}), self._room <= self._room[large] / 2
            small[list(depots)] = False
            while small.any() and not self.holds(frozenset(chosen)):
                serving = self._costs[list(chosen or depots)].min(axis=0)
                savings = weight * np.maximum(serving - self._costs, 0).sum(axis=1)
                ratios = (self._opening - savings) / np.maximum(self._room, 1e-300)
                chosen.add(depot := int(np.where(small, ratios, math.inf).argmin()))
                small[depot] = False
            if len(chosen) > len(depots) and self.holds(frozenset(chosen)):
                yield frozenset(chosen)

    def descend(
        self,
        depots: DepotSet,
        weight: float,
        generator: np.random.Generator,
        enough: Callable[[], bool],
    ) -> DepotSet:
        """A local minimum of the estimate, or the best set when `enough` says so."""
        while not enough():
            others, here = list(self.neighbours(depots)), self.cost(depots, weight)
            for index in generator.permutation(len(others)):
                if self.cost(others[index], weight) < here:
                    depots = others[index]
                    break
                if enough():
                    return depots
            else:
                break
        return depots

    def ranked(self, weight: float) -> list[DepotSet]:
        """All sets priced so far, the best first."""
        return sorted(self._known, key=lambda depots: self.cost(depots, weight))
