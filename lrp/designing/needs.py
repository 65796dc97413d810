"""What each day needs of a network, as far as that can be told without routing it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.fields import LOAD_KINDS, MAX_MAGNITUDE
from lrp.model.instance import Instance
from lrp.model.orders import Day
from lrp.model.period import Network, Period
from lrp.model.reach import LIMITING, Reach, unreachable
from lrp.model.screening import shortage, usable_fleet
from lrp.model.trips import DrivenRoute

_NO_LIMIT = 1e6 * MAX_MAGNITUDE  # the room of a depot with no capacity; infinity times 0 is not 0
_WEIGHTLESS = 1e-6  # what a day of no weight counts as, since it must be served all the same


class _DayReach(NamedTuple):
    """Which depots reach the customers of one day."""

    customers: np.ndarray  # sorted
    depots: np.ndarray  # for each customer, those that reach all its stops, as packed bits


def obstacle(instance: Instance) -> str | None:
    """Why the instance provably has no plan; None if no reason is plain."""
    if reason := shortage(instance):
        return reason
    found = unreachable(instance)
    return found.reason if found else None


def masks_of(networks: Sequence[Network], sites: int) -> np.ndarray:
    """A row for each network, with True for each of its depots among so many `sites`."""
    rows = np.zeros((len(networks), sites), bool)
    for row, network in zip(rows, networks):
        row[list(network)] = True
    return rows


def delivered(driven: DrivenRoute, kind: int) -> float:
    """What the route delivers of the kind of load with this number; 0 if its day has none."""
    return driven.loads[kind] if kind < len(driven.loads) else 0.0


class Needs:
    """The room and the reach that each day calls for. Each day is looked at once.

    `hopeless` has, for each day that not even all the `sites` together can serve, the reason.
    `stranded` has, for each customer whom no site reaches, the first day on which that is so.
    """

    def __init__(self, period: Period, sites: Network) -> None:
        self._period, self.sites = period, sites
        self.hopeless: dict[int, str] = {}
        self.stranded: dict[int, int] = {}
        self.urgencies = np.maximum(period.weights, _WEIGHTLESS)  # of serving each day
        self.rooms = _rooms(period.base)  # for each depot and kind of load
        shape = len(period.days), len(LOAD_KINDS)
        self.loads = np.zeros(shape)
        self._required = np.zeros(shape)  # the loads of the stops that may not be skipped
        self._reaches: dict[int, _DayReach] = {}  # of the days on which some site lacks reach
        # A cover is a mask of the only depots that reach some customer who must be served. On each
        # of its days, a network needs one of them.
        self._days_by_cover: dict[bytes, set[int]] = {}
        for number in range(len(period.days)):
            self._look_at(number)
        self.servable = np.setdiff1d(np.arange(len(period.days)), list(self.hopeless))
        covers = self._days_by_cover
        self._covers = np.frombuffer(b"".join(covers), bool).reshape(-1, len(self.rooms))
        self._covered_days = masks_of(list(map(frozenset, covers.values())), len(period.days))
        self._doubts: dict[Network, frozenset[int]] = {}

    def _look_at(self, number: int) -> None:
        """Note the loads of this day, and either why it is hopeless or what it needs."""
        period = self._period
        stops = period.days[number]
        day = period.instance_of(stops, self.sites)
        may_split = period.has_joint_orders(number)
        if may_split and obstacle(day):
            stops = period.stops_apart(number, self.sites) or stops
            day = period.instance_of(stops, self.sites)
        demands = np.array([customer.of_each_kind("demand") for customer in day.customers])
        self.loads[number] = demands.sum(axis=0)
        if found := unreachable(day):
            self.hopeless[number] = found.reason
            for customer in stops.customers[found.customers].tolist():
                self.stranded.setdefault(customer, number)
            return
        if reason := shortage(day):
            self.hopeless[number] = reason
            return
        required = np.array([customer.skip_cost == math.inf for customer in day.customers])
        self._required[number] = demands[required].sum(axis=0)
        has_homes = any(vehicle.depot is not None for vehicle in period.base.vehicle_types)
        if may_split or has_homes:  # a network that lacks the large vehicles gets smaller stops
            day = _without_capacities(day)
        within = _within_reach(day)
        partly = ~within[:, list(self.sites)].all(axis=1)  # the stops that some site cannot reach
        if partly.any():
            self._reaches[number] = _by_customer(stops, within)
        for cover in within[required & partly]:
            self._days_by_cover.setdefault(cover.tobytes(), set()).add(number)

    def doubtful(self, networks: np.ndarray) -> np.ndarray:
        """A mask of the servable days on which each network lacks room or reach.

        Each row of `networks` is a mask of depots, and gets a row of the result.
        """
        rooms = networks @ self.rooms * (1 + TOLERANCE)
        lacks_room = (self._required > rooms[:, None]).any(axis=2)
        uncovered = networks.astype(np.float32) @ self._covers.T == 0
        missed = uncovered.any(axis=0)  # the covers that some network has no depot of
        lacks_reach = uncovered[:, missed].astype(np.float32) @ self._covered_days[missed] > 0
        return lacks_room | lacks_reach

    def doubtful_days(self, network: Network) -> frozenset[int]:
        """The servable days on which the depots lack room, or cannot reach a customer directly."""
        if network not in self._doubts:
            [days] = self.doubtful(masks_of([network], len(self.rooms)))
            self._doubts[network] = frozenset(np.flatnonzero(days).tolist())
        return self._doubts[network]

    def reaching(self, day: int, customers: np.ndarray) -> np.ndarray:
        """A mask of the depots that reach each of these customers on that day."""
        if day not in self._reaches:
            return np.ones(len(self.rooms), bool)
        reach = self._reaches[day]
        shared = np.bitwise_and.reduce(reach.depots[np.searchsorted(reach.customers, customers)])
        return np.unpackbits(shared, count=len(self.rooms)).astype(bool)

    def peaks(self) -> list[int]:
        """The servable days with the most of each kind of load, and that with the most stops."""
        if not len(self.servable):
            return []
        stops = [len(day.customers) for day in self._period.days]
        measures = np.c_[self.loads[:, self.loads.any(axis=0)], stops][self.servable]
        return list(dict.fromkeys(self.servable[measures.argmax(axis=0)].tolist()))


def _by_customer(stops: Day, within: np.ndarray) -> _DayReach:
    """Join the rows of `within` for each customer's stops, which lie next to each other."""
    customers, firsts = np.unique(stops.customers, return_index=True)
    return _DayReach(customers, np.packbits(np.logical_and.reduceat(within, firsts), axis=1))


def _without_capacities(day: Instance) -> Instance:
    unlimited: dict[str, Any] = {f"capacity{kind}": math.inf for kind in LOAD_KINDS}
    return replace(day, vehicle_types=[replace(own, **unlimited) for own in day.vehicle_types])


def _within_reach(day: Instance) -> np.ndarray:
    """For each stop and depot, whether a vehicle could drive there and back alone."""
    reached = np.zeros((len(day.customers), len(day.depots)), bool)
    if not day.features & LIMITING:
        return ~reached
    reach = Reach(day)
    for vehicle in usable_fleet(day):
        for depot in reach.depots_of(vehicle):
            if not reached[:, depot].all():
                reached[:, depot] |= reach.servable(vehicle, depot)
    # A customer whom only a detour reaches says nothing about single depots.
    return reached | ~reached.any(axis=1, keepdims=True)


def _rooms(base: Instance) -> np.ndarray:
    """What each depot can ship of each kind of load, within its capacity and its routes."""
    fleet = [vehicle for vehicle in base.vehicle_types if vehicle.count != 0]
    rooms = np.array([depot.of_each_kind("capacity") for depot in base.depots])
    for number, depot in enumerate(base.depots):
        own = [vehicle for vehicle in fleet if vehicle.depot in (None, number)]
        if not own or depot.max_routes == 0:
            rooms[number] = 0
        elif depot.max_routes and all(vehicle.max_trips for vehicle in own):
            loads = [np.multiply(each.of_each_kind("capacity"), each.max_trips) for each in own]
            rooms[number] = np.minimum(rooms[number], np.max(loads, axis=0) * depot.max_routes)
    return np.minimum(rooms, _NO_LIMIT)
