"""Ranks sets of depots by a cheap estimate that respects their capacity.

The estimate is the opening costs plus a transport problem in which a unit of demand pays its
share of a round trip.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from lrp.lns.depots.delivery import delivery_costs
from lrp.lns.depots.needs import ANY_SIZE, Size
from lrp.lns.depots.transport import Problem, new_flows, transport
from lrp.lns.depots.wandering import Sites, Walker, price_sets, wander
from lrp.lns.outcomes import DepotSet
from lrp.lns.roads import Roads
from lrp.toolkit.network import Network, customers_of

_POINTS = 256  # more customers than this are gathered into so many groups
_CRUMB = 1e-5  # of the mean demand
_SWAP_PARTNERS = 8
_STAGES = 40
_HOT, _COLD = 0.3, 0.03  # in mean opening costs


class Sets(NamedTuple):
    open: np.ndarray  # a row for each set
    transport: np.ndarray  # with a premium if route limits leave little to spare


class Estimator:
    """Customers must be numbered so that neighbours in number are neighbours in space."""

    def __init__(self, network: Network, roads: Roads, near: np.ndarray) -> None:
        customers, depots, fleet = customers_of(network), network.depots, network.fleet
        m, demands = len(depots), network.places["demand"][customers]
        demand, usable = float(demands.sum()), fleet[fleet["count"] > 0]
        carried = np.clip(usable["capacity"], 1e-300, demand or 1.0)
        there = (usable["home"] < 0) | (usable["home"] == np.arange(m)[:, None])
        room = np.minimum(depots["capacity"], carried.max() * depots["max_routes"])
        room = np.minimum(room, (there * carried * usable["count"]).sum(axis=1))
        # Customers with no demand must be served too: each has a crumb, for which all have room.
        crumbs = np.where(demands > 0, 0.0, _CRUMB * demands.mean() or 1.0)
        demands = demands + crumbs
        room += there.any(axis=1) * crumbs.sum() * (1 if demand else 2)

        count = min(_POINTS, len(customers))
        self._groups = np.arange(len(customers)) * count // len(customers)
        firsts = np.searchsorted(self._groups, np.arange(count))
        loads = np.add.reduceat(demands, firsts)
        costs = delivery_costs(network, roads, near, firsts, demands) / loads
        self.demands = demands
        self.demand, self.opening = loads.sum(), depots["opening_cost"].copy()
        self.room = np.minimum(room, 2 * self.demand)
        self.free: DepotSet = frozenset(np.flatnonzero(self.opening == 0).tolist())
        self._problem = Problem(np.ascontiguousarray(costs.T), loads, self.room)
        nearest = np.argsort(network.distance[:m, :m], kind="stable")
        limited = depots["max_routes"] * (carried.max() * depots["max_routes"] <= self.room)
        self._sites = Sites(self.opening, nearest, limited * 1.0, len(customers))
        self._walker = self._new_walker(0)
        self._known: dict[DepotSet, tuple[float, np.ndarray]] = {}

    def _new_walker(self, seed: int) -> Walker:
        m, random = len(self.room), np.array([seed], np.uint64)
        sets, prices = np.ones((2, m), bool), np.zeros((2, m))
        return Walker(sets, prices, np.zeros(m, int), random, new_flows(self._problem))

    def _weighted(self, weight: float) -> Sites:
        return self._sites._replace(opening=self.opening / weight)

    def row_of(self, depots: DepotSet) -> np.ndarray:
        return np.isin(np.arange(len(self.room)), list(depots))[None]

    def totals(self, sets: Sets, weight: float) -> np.ndarray:
        return (sets.open * self.opening).sum(axis=1) + weight * sets.transport

    def priced(self, rows: np.ndarray) -> Sets:
        costs = np.zeros(len(rows))
        price_sets(self._problem, self._sites, self._walker, math.inf, rows, costs)
        return Sets(rows, costs)

    def solved(self, depots: DepotSet) -> tuple[float, np.ndarray]:
        """The cost of transport, and what a unit of each depot's room is worth."""
        if depots not in self._known:
            prices, chosen = np.zeros(len(self.room)), np.array(sorted(depots))
            cost = transport(self._problem, chosen, prices, math.inf, self._walker.flows)
            self._known[depots] = cost, prices
        return self._known[depots]

    def holds(self, depots: DepotSet) -> bool:
        return bool(depots) and self.solved(depots)[0] < math.inf

    def servers(self, depots: DepotSet) -> np.ndarray:
        """For each customer, the depot that the transport problem gives it."""
        chosen = np.array(sorted(depots))
        costs = self._problem.costs[:, chosen] + self.solved(depots)[1][chosen] * (1 - 1e-6)
        return chosen[costs.argmin(axis=1)][self._groups]

    def survey(
        self,
        weight: float,
        steps: int,
        seed: int,
        hurry: Callable[[], float],
        least: Size = ANY_SIZE,
    ) -> Sets:
        """The sets that an annealing passes. `hurry` is the least progress that it must make.

        Only sets of the `least` size or more count. Threads may call this at the same time.
        """
        walker, sites = self._new_walker(seed), self._weighted(weight)
        sites = sites._replace(least_room=least.room * (1 - 1e-12), least_depots=least.depots)
        scale, count = sites.opening[sites.opening > 0].mean(), 1 + steps // _STAGES
        rows, costs = [walker.open[:1].copy()], [np.full(1, math.inf)]
        price_sets(self._problem, sites, walker, math.inf, rows[0], costs[0])
        for stage in range(_STAGES):
            if (progress := max(stage / _STAGES, hurry())) >= 1 and stage > 3:
                break
            found = Sets(np.zeros((count, len(self.room)), bool), np.zeros(count))
            heat = scale * _HOT * (_COLD / _HOT) ** progress
            size = wander(self._problem, sites, walker, heat, *found)
            rows.append(found.open[:size])
            costs.append(found.transport[:size])
        return Sets(np.concatenate(rows), np.concatenate(costs))

    def around(self, depots: DepotSet, weight: float, margin: float) -> Sets:
        """The sets one drop, addition or swap away, unless estimated dearer by the `margin`."""
        steps, own = list(self._steps(depots)), self.row_of(depots)
        rows = own.repeat(len(steps), axis=0)
        for row, step in zip(rows, steps):
            row[step] ^= True
        cost, self._walker.prices[0] = self.solved(depots)
        if margin < math.inf:
            cost = self.priced(own).transport[0]
        limit = cost + (self.opening[list(depots)].sum() + margin) / weight
        costs, sites = np.zeros(len(rows)), self._weighted(weight)
        price_sets(self._problem, sites, self._walker, limit, rows, costs)
        return Sets(rows, costs)

    def _steps(self, depots: DepotSet) -> Iterator[list[int]]:
        yield from ([depot] for depot in range(len(self.room)) if depot not in self.free)
        leaving = sorted(depots - self.free)
        for depot in leaving:
            partners = [
                other for other in self._sites.nearest[depot].tolist() if other not in depots
            ]
            most = max(_SWAP_PARTNERS, 4 * _SWAP_PARTNERS // len(leaving))
            yield from ([depot, other] for other in partners[:most])
