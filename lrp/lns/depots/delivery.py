"""Estimates what it costs to serve a group of neighbouring customers from each depot.

A route drives out to the group, serves customers until its vehicle is full or its shift is over,
and drives back. The group pays for the share of such routes that it takes up. Where shifts fill
the routes, a far depot is dear twice over: each trip is longer, and more trips are needed.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from lrp.lns.preparation.problem import SearchProblem
from lrp.lns.resources.home_depot import ANYWHERE
from lrp.toolkit.network import TINY, customers_of

_HOP_RANKS = slice(0, 3)  # the way to the next stop is as long as that to these nearest customers
_LEAST_CARRIED = 1e-9  # the share of all load that even a vehicle with no room counts as carrying
_MIDST = -1  # the row of a table that is for a depot in the group's midst


def delivery_costs(
    problem: SearchProblem,
    firsts: np.ndarray,
    weights: np.ndarray,
    reach: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Return what each depot pays for each group beyond the cost from its midst, and that cost.

    `firsts` has the first customer of each group, and a customer's `weights` entry says how much
    it counts in the group's mean distance. `reach` says for each depot whether it can serve each
    customer.
    """
    network = problem.network
    groups = _Groups(problem, firsts, weights)
    counts = network.fleet["count"]
    by_type = [groups.served_by(vehicle) for vehicle in np.flatnonzero(counts).tolist()]
    routes = np.array([service.routes for service in by_type])
    costs = np.array([service.costs for service in by_type])
    costs += routes * _scarcity(counts[counts > 0], routes, costs)[:, None, None]
    least = costs.min(axis=0)
    midst = least[_MIDST]
    further = least[:_MIDST] - midst
    if problem.shares is not None:
        # The model still says which depots reach a group, but a variant's function what they cost.
        sampled = problem.shares[firsts * len(problem.shares) // len(weights)].T * groups.sizes
        midst = sampled.min(axis=0)
        further = sampled - midst
    share = np.array([np.add.reduceat(row * weights, firsts) for row in reach])
    share /= np.add.reduceat(weights, firsts)
    reached = np.isfinite(least[:_MIDST]) & (share > 0)
    if not reach.all():
        # The part of a group that a depot cannot serve may have to go to the dearest that can.
        further = np.where(reached, further, 0)
        further += (1 - share) * (further.max(axis=0) - further)
    # A group that no vehicle reaches is worth opening any depot for.
    ceiling = 2 * (network.depots["opening_cost"].max() + further.max(initial=0, where=reached))
    return np.where(reached, further, ceiling), midst


class _Ways(NamedTuple):
    """Tables of the distance or of the time that it takes to drive to a group's customers."""

    mean: np.ndarray
    longest: np.ndarray


class _Service(NamedTuple):
    """Tables of the routes of one vehicle type that a group takes up, and of their cost."""

    routes: np.ndarray
    costs: np.ndarray


class _Groups:
    """The groups' totals, and the trips to them.

    A table has a column for each group and a row for each depot. Its last row is for a depot in the
    group's midst.
    """

    def __init__(self, problem: SearchProblem, firsts: np.ndarray, weights: np.ndarray) -> None:
        self._problem = problem
        self._firsts = firsts
        self._weights = weights
        network = problem.network
        customers = customers_of(network)
        first = len(network.depots)

        steps = problem.distances(customers[:, None], problem.near[first:, _HOP_RANKS])
        steps = np.fmod(steps, problem.roads.marker)
        self._hops = self._summed(steps.mean(axis=1) if steps.size else np.zeros(len(customers)))
        self.sizes = self._summed(np.ones(len(customers)))
        carried = np.maximum(problem.loads.demands, problem.loads.pickups)
        self._loads = self._summed(carried[first:, : problem.instance.load_kinds].T)
        self._services = self._summed(problem.resources.duration.service[first:])
        _, _, opens, closes = problem.resources.windows.stops[first:].T
        self._span = TINY + closes.max() - opens.min()  # of all customers' windows

        # These are keyed by whether the vehicle returns to its depot.
        ends = set(network.fleet["returns"].tolist())
        self._lengths = {end: self._ways(problem.distances, end) for end in ends}
        durations = problem.roads.durations
        times = (lambda starts, ends: durations[starts, ends]) if len(durations) else None
        self._times = {end: self._ways(times, end) for end in ends}

    def _summed(self, values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, self._firsts, axis=-1)

    def _ways(self, between: Callable[[Any, Any], np.ndarray] | None, returns: bool) -> _Ways:
        """The ways out, and back if the vehicle `returns`; zeros if nothing measures them."""
        network = self._problem.network
        marker = self._problem.roads.marker
        customers = customers_of(network)
        mean, longest = np.zeros((2, len(network.depots) + 1, len(self._firsts)))
        if between is None:
            return _Ways(mean, longest)
        weights = self._summed(self._weights)
        for depot in range(len(network.depots)):
            each = between(depot, customers)
            if returns:
                each = each + (each if network.symmetric else between(customers, depot))
            if marker < np.inf:
                each = np.fmod(each, marker)
            mean[depot] = self._summed(each * self._weights) / weights
            longest[depot] = np.maximum.reduceat(each, self._firsts)
        return _Ways(mean, longest)

    def served_by(self, vehicle: int) -> _Service:
        """What it takes to serve each group with vehicles of this type alone."""
        problem = self._problem
        kind = problem.network.fleet[vehicle]
        timing = problem.resources.windows.vehicles[vehicle]
        sizes, hops = self.sizes, self._hops
        shift = self._shifts(vehicle)
        length = self._lengths[kind.returns].mean
        time = self._times[kind.returns].mean
        # A table of durations is in units of distance, so there a hop takes about its length.
        work = self._services + (1 if len(problem.roads.durations) else timing.pace) * hops

        # However little a trip leaves of a limit, a route serves one customer.
        time_left = np.maximum(shift - timing.pace * length - time, TINY + work / sizes)
        time_left = np.minimum(time_left, self._span + work / sizes)
        range_left = problem.resources.distance.limit[vehicle] - length
        range_left = np.maximum(range_left, TINY + hops / sizes)
        trips = np.maximum(work / time_left, hops / range_left)
        trips = np.maximum(trips, self._trips_by_load(vehicle))

        driving = timing.pace * length + time
        routes = trips
        if problem.trips[vehicle] > 1:
            busy = work + trips * (driving + timing.reload)
            by_time = np.minimum(busy / np.maximum(shift, TINY), trips)
            routes = np.maximum(trips / problem.trips[vehicle], by_time)
        costs = routes * (kind.fixed_cost + kind.rate * length) + kind.rate * hops
        costs += (trips - routes) * kind.rate * length
        costs += timing.hourly * (work + trips * driving)
        costs[self._ruled_out(vehicle)] = np.inf
        return _Service(routes, costs)

    def _ruled_out(self, vehicle: int) -> np.ndarray:
        """A table of where the type is away from home, or cannot reach all of a group."""
        resources = self._problem.resources
        returns = self._problem.network.fleet[vehicle].returns
        longest = self._lengths[returns].longest
        driving = resources.duration.pace[vehicle] * longest + self._times[returns].longest
        late = driving + self._services / self.sizes > self._shifts(vehicle)
        home = resources.home_depot.home[vehicle]
        away = (home != ANYWHERE) & (home != np.arange(len(longest))[:, None])
        ruled_out = late | away | (longest > resources.distance.limit[vehicle])
        ruled_out[_MIDST] = False
        return ruled_out

    def _trips_by_load(self, vehicle: int) -> np.ndarray:
        """A table of the trips that the groups take up, in the kind of load that needs most."""
        loads = self._problem.loads
        trips = []
        for kind, own in enumerate(self._loads):
            if total := own.sum():
                rooms = np.r_[loads.depots[:, kind], np.inf]
                carried = np.minimum(loads.vehicles[vehicle, kind], rooms)[:, None]
                trips.append(own / np.clip(carried, _LEAST_CARRIED * total, total))
        return np.max(trips, axis=0) if trips else self.sizes / self.sizes.sum()

    def _shifts(self, vehicle: int) -> np.ndarray:
        """A column with the longest that a route can take from each depot, and from the midst."""
        timetable = self._problem.resources.windows
        timing = timetable.vehicles[vehicle]
        _, _, opens, closes = timetable.stops[: len(self._problem.network.depots)].T
        spans = np.minimum(np.r_[closes, np.inf], timing.shift_end)
        spans -= np.maximum(np.r_[opens, 0], timing.shift_start)
        return np.clip(spans, 0, timing.limit)[:, None]


def _scarcity(counts: np.ndarray, routes: np.ndarray, costs: np.ndarray) -> np.ndarray:
    """For each type, what one more vehicle would save if the cheap types are too few."""
    needed = routes[:, _MIDST].sum(axis=1)
    totals = costs[:, _MIDST].sum(axis=1)
    order = np.argsort(totals, kind="stable")
    done = np.cumsum(counts[order] / needed[order])
    marginal = order[min(int(np.searchsorted(done, 1)), len(order) - 1)]
    return np.maximum(totals[marginal] - totals, 0) / needed
