"""Estimates what it costs to serve a group of neighbouring customers from each depot.

A route drives out to the group, serves customers until its vehicle is full or its shift is over,
and drives back. The group pays for the share of such routes that it takes up. Where shifts fill
the routes, a far depot is dear twice over: each trip is longer, and more trips are needed.
"""

import numpy as np

from lrp.lns.preparation.problem import SearchProblem
from lrp.lns.resources.home_depot import ANYWHERE
from lrp.toolkit.network import customers_of

_TINY = 1e-300  # keeps a divisor above zero
_HOP_RANKS = slice(0, 3)  # the way to the next stop is as long as that to these nearest customers


def delivery_costs(
    problem: SearchProblem,
    near: np.ndarray,
    firsts: np.ndarray,
    weights: np.ndarray,
    reach: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """For each depot and group, the cost beyond that from the group's midst; and that cost itself.

    `firsts` has the first customer of each group, and a customer's `weights` entry says how much
    it counts in the group's mean distance. `near` has each place's nearest customers. `reach` says
    for each depot whether it can serve each customer.
    """
    network, groups = problem.network, _Groups(problem, near, firsts, weights)
    counts, m = network.fleet["count"], len(network.depots)
    routes, costs = map(np.array, zip(*map(groups.served_by, np.flatnonzero(counts).tolist())))
    costs += routes * _scarcity(counts[counts > 0], routes, costs)[:, None, None]
    least = costs.min(axis=0)
    share = np.add.reduceat(reach * weights, firsts, axis=1) / np.add.reduceat(weights, firsts)
    midst, least, reached = least[m], least[:m] - least[m], np.isfinite(least[:m]) & (share > 0)
    if not reach.all():
        # The part of a group that a depot cannot serve may have to go to the dearest that can.
        least = np.where(reached, least, 0)
        least += (1 - share) * (least.max(axis=0) - least)
    # A group that no vehicle reaches is worth opening any depot for.
    ceiling = 2 * (network.depots["opening_cost"].max() + least.max(initial=0, where=reached))
    return np.where(reached, least, ceiling), midst


class _Groups:
    """The groups' totals, and the trips to them.

    A table has a column for each group and a row for each depot. Its last row is for a depot in the
    group's midst.
    """

    def __init__(
        self,
        problem: SearchProblem,
        near: np.ndarray,
        firsts: np.ndarray,
        weights: np.ndarray,
    ) -> None:
        network, roads, self._resources = problem.network, problem.roads, problem.resources
        customers, m = customers_of(network), len(network.depots)
        self._network, self._roads, self._firsts, self._weights = network, roads, firsts, weights
        steps = np.fmod(network.distance[customers[:, None], near[m:, _HOP_RANKS]], roads.marker)
        self._hops = self._summed(steps.mean(axis=1) if steps.size else np.zeros(len(customers)))
        self._sizes = self._summed(np.ones(len(customers)))
        self._problem, kinds = problem, problem.instance.load_kinds
        self._loads = self._summed(
            np.maximum(problem.loads.demands, problem.loads.pickups)[m:, :kinds].T
        )
        self._services = self._summed(self._resources.duration.service[m:])
        windows = self._resources.windows.stops[m:]
        self._span = _TINY + windows[:, 3].max() - windows[:, 2].min()  # of all customers' windows
        self._ways = {
            returns: [self._trips(table, returns) for table in (network.distance, roads.durations)]
            for returns in set(network.fleet["returns"].tolist())
        }

    def _summed(self, values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, self._firsts, axis=-1)

    def _trips(self, table: np.ndarray, returns: bool) -> np.ndarray:
        """Tables of the mean and of the longest trip; zeros if `table` is empty."""
        m = len(self._network.depots)
        trips = np.zeros((2, m + 1, len(self._firsts)))
        if len(table):
            each = np.fmod(table[:m, m:] + returns * table[m:, :m].T, self._roads.marker)
            trips[0, :m] = self._summed(each * self._weights) / self._summed(self._weights)
            trips[1, :m] = np.maximum.reduceat(each, self._firsts, axis=1)
        return trips

    def served_by(self, vehicle: int) -> tuple[np.ndarray, np.ndarray]:
        """Tables of the routes of this vehicle type that a group takes up, and of their cost."""
        sizes, hops, timing = self._sizes, self._hops, self._resources.windows.vehicles[vehicle]
        kind, duration = self._network.fleet[vehicle], self._resources.duration
        pace, shift, reach = (
            duration.pace[vehicle],
            self._shifts(vehicle),
            self._resources.distance.limit[vehicle],
        )
        home = self._resources.home_depot.home[vehicle]
        (length, longest), (time, slowest) = self._ways[kind.returns]
        work = self._services + (1 if len(self._roads.durations) else pace) * hops
        # However little a trip leaves of a limit, a route serves one customer.
        time_left = np.maximum(shift - pace * length - time, _TINY + work / sizes)
        time_left = np.minimum(time_left, self._span + work / sizes)
        range_left = np.maximum(reach - length, _TINY + hops / sizes)
        routes = np.maximum(work / time_left, hops / range_left)
        trips = np.maximum(routes, self._trips_by_load(vehicle))
        if (most := self._problem.trips[vehicle]) > 1:
            busy = work + trips * (pace * length + time + timing.reload)
            routes = np.maximum(trips / most, np.minimum(busy / np.maximum(shift, _TINY), trips))
        else:
            routes = trips
        costs = routes * (kind.fixed_cost + kind.rate * length) + kind.rate * hops
        costs += (trips - routes) * kind.rate * length
        costs += timing.hourly * (work + trips * (pace * length + time))
        late = pace * longest + slowest + self._services / sizes > shift
        away = (home != ANYWHERE) & (home != np.arange(len(length))[:, None])
        costs[:-1][(late | away | (longest > reach))[:-1]] = np.inf
        return routes, costs

    def _trips_by_load(self, vehicle: int) -> np.ndarray:
        """A table of the trips that the groups take up, in the kind of load that needs most."""
        loads, trips = self._problem.loads, []
        for kind, own in enumerate(self._loads):
            if total := own.sum():
                rooms = np.r_[loads.depots[:, kind], np.inf]
                carried = np.minimum(loads.vehicles[vehicle, kind], rooms)[:, None]
                trips.append(own / np.clip(carried, 1e-9 * total, total))
        return np.max(trips, axis=0) if trips else self._sizes / self._sizes.sum()

    def _shifts(self, vehicle: int) -> np.ndarray:
        """A column with the longest that a route can take from each depot, and from the midst."""
        stops, timing = self._resources.windows.stops, self._resources.windows.vehicles[vehicle]
        opens, closes = stops[: len(self._network.depots), 2:].T
        spans = np.minimum(np.r_[closes, np.inf], timing.shift_end)
        spans -= np.maximum(np.r_[opens, 0], timing.shift_start)
        return np.clip(spans, 0, timing.limit)[:, None]


def _scarcity(counts: np.ndarray, routes: np.ndarray, costs: np.ndarray) -> np.ndarray:
    """For each type, what one more vehicle would save if the cheap types are too few."""
    needed, totals = routes[:, -1].sum(axis=1), costs[:, -1].sum(axis=1)
    order = np.argsort(totals, kind="stable")
    done = np.cumsum(counts[order] / needed[order])
    marginal = order[min(int(np.searchsorted(done, 1)), len(order) - 1)]
    return np.maximum(totals[marginal] - totals, 0) / needed
