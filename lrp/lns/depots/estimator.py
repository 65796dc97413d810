"""Ranks sets of depots by a cheap estimate that respects their capacity.

The estimate is the opening costs plus a transport problem in which a unit of demand pays its
share of a round trip.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from lrp.lns.depots.coverage import covers_of, reach_of
from lrp.lns.depots.delivery import delivery_costs
from lrp.lns.depots.depot_annealing import DepotData, SearchState, anneal_sets, price_sets
from lrp.lns.depots.least_size import ANY_SIZE, SetSize
from lrp.lns.depots.transport import TransportProblem, new_flows, transport
from lrp.lns.plans.priced import DepotSet
from lrp.lns.preparation.huge_costs import least_huge_cost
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

    def __init__(self, problem: SearchProblem, near: np.ndarray, weight: float) -> None:
        """`weight` is the usual one, under which handling and skipping are to count in full."""
        network, reach = problem.network, reach_of(problem)
        customers, depots, m = customers_of(network), network.depots, len(network.depots)
        demands = network.places["demand"][customers]
        # Customers with no demand must be served too: each has a crumb, for which all have room.
        crumbs = np.where(demands > 0, 0.0, _CRUMB * demands.mean() or 1.0)
        room, limited = _room_of(problem, crumbs.sum())
        skip_costs, demands = problem.skip_costs[customers], demands + crumbs
        optional = np.isfinite(skip_costs)

        count = min(_POINTS, len(customers))
        self._groups = np.arange(len(customers)) * count // len(customers)
        firsts = np.searchsorted(self._groups, np.arange(count))
        loads = np.add.reduceat(demands, firsts)
        costs, least = (
            each / loads for each in delivery_costs(problem, near, firsts, demands, reach)
        )
        shipped = np.add.reduceat(demands - crumbs, firsts) / loads
        costs += problem.resources.handling.price[:, None] * shipped / weight
        self.demands = demands[~optional] if not optional.all() else 0 * demands
        self.demand, self.opening = loads.sum(), depots["opening_cost"].copy()
        self.room = np.minimum(room, 2 * self.demand)
        self.free: DepotSet = frozenset(np.flatnonzero(problem.free).tolist())
        self._problem = TransportProblem(np.ascontiguousarray(costs.T), loads, self.room)
        if optional.any():
            savings = np.add.reduceat(np.where(optional, skip_costs, 0), firsts) / weight
            self._add_skipping(np.add.reduceat(demands * optional, firsts), savings, least)
            self._groups = self._groups + count * optional
        self._fewest, most = problem.depot_range
        self._depots = DepotData(
            opening=self.opening,
            free=problem.free,
            nearest=np.argsort(network.distance[:m, :m], kind="stable"),
            limited=depots["max_routes"] * (limited <= self.room) * 1.0,
            customers=len(customers),
            most_depots=most,
            covers=covers_of(reach, ~optional),
            penalty=2 * (self.opening.sum() / weight + costs.max(axis=0) @ loads) + problem.dearest,
            least_depots=max(self._fewest, int(optional.any())),
        )
        # What a depot saves, roughly. It sets a survey's temperature if no rent can.
        self._unrented_scale = 0.1 * (costs.mean(axis=0) - costs.min(axis=0)) @ loads / most
        self._huge = self.opening >= least_huge_cost(problem)
        self._state = self._new_state(0)
        self._known: dict[DepotSet, tuple[float, np.ndarray]] = {}

    def _add_skipping(self, loads: np.ndarray, skip_costs: np.ndarray, least: np.ndarray) -> None:
        """Make each group's optional `loads` a point of their own, which a last depot skips.

        `least` is what a unit costs even from the group's midst, which the costs leave out.
        """
        costs, whole, room = self._problem
        prices = np.maximum(skip_costs / np.maximum(loads, 1e-300) - least, 0)
        never = np.full(len(loads), 10 * max(prices.max(), costs.max()) + 1)
        costs = np.r_[np.c_[costs, never], np.c_[costs, prices]]
        self._problem = TransportProblem(
            costs, np.r_[np.maximum(whole - loads, 0), loads], np.r_[room, loads.sum()]
        )

    def _new_state(self, seed: int) -> SearchState:
        m, sinks, random = len(self.room), len(self._problem.room), np.array([seed], np.uint64)
        sets, prices = np.ones((2, m), bool), np.zeros((2, sinks))
        return SearchState(sets, prices, np.zeros(sinks, int), random, new_flows(self._problem))

    def _sinks(self, depots: DepotSet) -> np.ndarray:
        """The depots in order, and the one that skips customers if there is such."""
        return np.array([*sorted(depots), *range(len(self.room), len(self._problem.room))], int)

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
        cost, prices = self._solved(depots)
        return cost, prices[: len(self.room)]

    def _solved(self, depots: DepotSet) -> tuple[float, np.ndarray]:
        if depots not in self._known:
            prices, chosen = np.zeros(len(self._problem.room)), self._sinks(depots)
            cost = transport(self._problem, chosen, prices, math.inf, self._state.flows)
            self._known[depots] = cost, prices
        return self._known[depots]

    def holds(self, depots: DepotSet) -> bool:
        """Whether the depots are as many as may be, and have room if orders could be split."""
        allowed = max(1, self._fewest) <= len(depots) <= self._depots.most_depots
        return allowed and self.transport_of(depots)[0] < math.inf

    def servers(self, depots: DepotSet) -> np.ndarray:
        """For each customer, the depot that the transport problem gives it."""
        chosen = self._sinks(depots)
        costs = self._problem.costs[:, chosen] + self._solved(depots)[1][chosen] * (1 - 1e-6)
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
        fewest = max(depots.least_depots, min(least.depots, depots.most_depots))
        depots = depots._replace(least_room=least.room * (1 - 1e-12), least_depots=fewest)
        count = 1 + steps // _STAGES
        rows, costs = [state.open[:1].copy()], [np.full(1, math.inf)]
        price_sets(self._problem, depots, state, math.inf, rows[0], costs[0])
        # At the heat of a huge rent, sets of equal rent would all look alike.
        rents = depots.opening[(depots.opening > 0) & ~self._huge]
        scale = rents.mean() if len(rents) else self._unrented_scale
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
        cost, self._state.prices[0] = self._solved(depots)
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


def _room_of(problem: SearchProblem, crumbs: float) -> tuple[np.ndarray, np.ndarray]:
    """What each depot can ship of the first kind of load, and what its route limit alone allows."""
    depots, fleet, loads = problem.network.depots, problem.network.fleet, problem.loads
    demand, usable = (
        float(problem.network.places["demand"][len(depots) :].sum()),
        fleet[fleet["count"] > 0],
    )
    carried = np.clip(usable["capacity"], 1e-300, demand or 1.0)
    homes = problem.resources.home_depot.home[fleet["count"] > 0]
    there = (homes == ANYWHERE) | (homes == np.arange(len(depots))[:, None])
    limited = carried.max() * depots["max_routes"]
    room = np.minimum(
        np.minimum(depots["capacity"], limited), (there * carried * usable["count"]).sum(axis=1)
    )
    room += there.any(axis=1) * crumbs * (1 if demand else 2)
    # A further kind limits the first as it would if all orders had the same mix, unless by that
    # measure the depots could not hold the demand.
    for total, capacities in list(zip(loads.demands.sum(axis=0), loads.depots.T))[1:]:
        tighter = np.minimum(room, capacities / total * (demand + crumbs)) if total else room
        room = tighter if tighter.sum() >= demand + crumbs else room
    return room, limited
