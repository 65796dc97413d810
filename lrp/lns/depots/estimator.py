"""Ranks sets of depots by a cheap estimate that respects their capacity.

The estimate is the opening costs plus a transport problem in which a unit of demand pays its
share of a round trip.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from lrp.lns.depots.delivery import delivery_costs
from lrp.lns.depots.depot_annealing import DepotData, SearchState, anneal_sets, price_sets
from lrp.lns.depots.least_size import ANY_SIZE, SetSize
from lrp.lns.depots.transport import TransportProblem, new_flows, transport
from lrp.lns.plans.priced import DepotSet
from lrp.lns.preparation.problem import SearchProblem
from lrp.lns.resources.home_depot import ANYWHERE
from lrp.toolkit.network import customers_of

_POINTS = 256  # more customers than this are gathered into so many groups
_CRUMB = 1e-5  # the demand that a customer without any counts as, as a share of the mean
_SWAP_PARTNERS = 8  # the nearest closed depots for which an open one may be swapped
_STAGES = 40  # the temperatures of a survey
_HOT, _COLD = 0.3, 0.03  # in mean opening costs


class PricedSets(NamedTuple):
    open: np.ndarray  # a row for each set, with True for each of its depots
    transport: np.ndarray  # with a premium if route limits leave little to spare


class Estimator:
    """Estimates sets of depots for one instance. `near` has each place's nearest customers.

    Neighbouring customers are gathered into groups by their numbers, so neighbours in number must
    be neighbours in space. A `weight` below is the factor on the cost of transport in an estimate.
    """

    def __init__(self, problem: SearchProblem, near: np.ndarray) -> None:
        network = problem.network
        customers, depots, fleet = customers_of(network), network.depots, network.fleet
        m, demands = len(depots), network.places["demand"][customers]
        demand, usable = float(demands.sum()), fleet[fleet["count"] > 0]
        carried = np.clip(usable["capacity"], 1e-300, demand or 1.0)
        homes = problem.resources.home_depot.home[fleet["count"] > 0]
        there = (homes == ANYWHERE) | (homes == np.arange(m)[:, None])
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
        costs = delivery_costs(problem, near, firsts, demands) / loads
        self.demands = demands
        self.demand, self.opening = loads.sum(), depots["opening_cost"].copy()
        self.room = np.minimum(room, 2 * self.demand)
        self.free: DepotSet = frozenset(np.flatnonzero(self.opening == 0).tolist())
        self._problem = TransportProblem(np.ascontiguousarray(costs.T), loads, self.room)
        nearest = np.argsort(network.distance[:m, :m], kind="stable")
        limited = depots["max_routes"] * (carried.max() * depots["max_routes"] <= self.room)
        self._depots = DepotData(self.opening, nearest, limited * 1.0, len(customers))
        self._state = self._new_state(0)
        self._known: dict[DepotSet, tuple[float, np.ndarray]] = {}

    def _new_state(self, seed: int) -> SearchState:
        m, random = len(self.room), np.array([seed], np.uint64)
        sets, prices = np.ones((2, m), bool), np.zeros((2, m))
        return SearchState(sets, prices, np.zeros(m, int), random, new_flows(self._problem))

    def _weighted(self, weight: float) -> DepotData:
        """The depots with opening costs that stand to transport as this weight says."""
        return self._depots._replace(opening=self.opening / weight)

    def row_of(self, depots: DepotSet) -> np.ndarray:
        """The set as a mask of one row."""
        return np.isin(np.arange(len(self.room)), list(depots))[None]

    def totals(self, sets: PricedSets, weight: float) -> np.ndarray:
        """The estimate of each set."""
        return (sets.open * self.opening).sum(axis=1) + weight * sets.transport

    def priced(self, rows: np.ndarray) -> PricedSets:
        """Solve the transport problem for each row of a mask of open depots."""
        costs = np.zeros(len(rows))
        price_sets(self._problem, self._depots, self._state, math.inf, rows, costs)
        return PricedSets(rows, costs)

    def transport_of(self, depots: DepotSet) -> tuple[float, np.ndarray]:
        """The cost of transport, and what a unit of each depot's room is worth."""
        if depots not in self._known:
            prices, chosen = np.zeros(len(self.room)), np.array(sorted(depots))
            cost = transport(self._problem, chosen, prices, math.inf, self._state.flows)
            self._known[depots] = cost, prices
        return self._known[depots]

    def holds(self, depots: DepotSet) -> bool:
        """Whether the depots have room for the demand, if orders could be split."""
        return bool(depots) and self.transport_of(depots)[0] < math.inf

    def servers(self, depots: DepotSet) -> np.ndarray:
        """For each customer, the depot that the transport problem gives it."""
        chosen = np.array(sorted(depots))
        costs = self._problem.costs[:, chosen] + self.transport_of(depots)[1][chosen] * (1 - 1e-6)
        return chosen[costs.argmin(axis=1)][self._groups]

    def survey(
        self,
        weight: float,
        steps: int,
        seed: int,
        hurry: Callable[[], float],
        least: SetSize = ANY_SIZE,
    ) -> PricedSets:
        """Anneal over sets of depots for so many steps, and return the sets that it accepts.

        `hurry` gives the share of the schedule that should be over by now, so that the survey ends
        in time. Only sets of the `least` size or more count. Threads may call this at the same
        time.
        """
        state, depots = self._new_state(seed), self._weighted(weight)
        depots = depots._replace(least_room=least.room * (1 - 1e-12), least_depots=least.depots)
        scale, count = depots.opening[depots.opening > 0].mean(), 1 + steps // _STAGES
        rows, costs = [state.open[:1].copy()], [np.full(1, math.inf)]
        price_sets(self._problem, depots, state, math.inf, rows[0], costs[0])
        for stage in range(_STAGES):
            if (progress := max(stage / _STAGES, hurry())) >= 1 and stage > 3:
                break
            found = PricedSets(np.zeros((count, len(self.room)), bool), np.zeros(count))
            heat = scale * _HOT * (_COLD / _HOT) ** progress
            size = anneal_sets(self._problem, depots, state, heat, *found)
            rows.append(found.open[:size])
            costs.append(found.transport[:size])
        return PricedSets(np.concatenate(rows), np.concatenate(costs))

    def around(self, depots: DepotSet, weight: float, margin: float) -> PricedSets:
        """The sets one drop, addition or swap away, unless estimated dearer by the `margin`."""
        steps, own = list(self._steps(depots)), self.row_of(depots)
        rows = own.repeat(len(steps), axis=0)
        for row, step in zip(rows, steps):
            row[step] ^= True
        cost, self._state.prices[0] = self.transport_of(depots)
        if margin < math.inf:
            cost = self.priced(own).transport[0]
        limit = cost + (self.opening[list(depots)].sum() + margin) / weight
        costs = np.zeros(len(rows))
        price_sets(self._problem, self._weighted(weight), self._state, limit, rows, costs)
        return PricedSets(rows, costs)

    def _steps(self, depots: DepotSet) -> Iterator[list[int]]:
        """Yield the depots to flip for each drop, addition and swap."""
        yield from ([depot] for depot in range(len(self.room)) if depot not in self.free)
        leaving = sorted(depots - self.free)
        for depot in leaving:
            partners = [
                other for other in self._depots.nearest[depot].tolist() if other not in depots
            ]
            most = max(_SWAP_PARTNERS, 4 * _SWAP_PARTNERS // len(leaving))
            yield from ([depot, other] for other in partners[:most])
