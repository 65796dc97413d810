"""What each day needs of a network, as far as that can be told without routing it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.fields import LOAD_KINDS, MAX_MAGNITUDE
from lrp.model.instance import Instance
from lrp.model.period import Network, Period
from lrp.model.reach import LIMITING, Reach, unreachable
from lrp.model.screening import shortage, usable_fleet

_NO_LIMIT = 1e6 * MAX_MAGNITUDE  # the room of a depot with no capacity; infinity times 0 is not 0
_WEIGHTLESS = 1e-6  # what a day of no weight counts as, since it must be served all the same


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
        self.loads, self._required = np.zeros(shape), np.zeros(shape)
        # By day: its customers, and for each the depots that reach all its stops, as bits.
        self._reaches: dict[int, tuple[np.ndarray, np.ndarray]] = {}
        covers: dict[bytes, set[int]] = {}
        has_homes = any(vehicle.depot is not None for vehicle in period.base.vehicle_types)
        for number, stops in enumerate(period.days):
            day, may_split = period.instance_of(stops, sites), period.has_joint_orders(number)
            if may_split and obstacle(day) and (apart := period.stops_apart(number, sites)):
                stops, day = apart, period.instance_of(apart, sites)
            demands = np.array([customer.of_each_kind("demand") for customer in day.customers])
            needed = np.array([customer.skip_cost == math.inf for customer in day.customers])
            self.loads[number] = demands.sum(axis=0)
            if found := unreachable(day):
                self.hopeless[number] = found.reason
                for customer in stops.customers[found.customers].tolist():
                    self.stranded.setdefault(customer, number)
            elif reason := shortage(day):
                self.hopeless[number] = reason
            else:
                self._required[number] = demands[needed].sum(axis=0)
                # A network that lacks the large vehicles would get smaller stops.
                within = _within_reach(_without_capacities(day) if may_split or has_homes else day)
                if (partly := ~within[:, list(sites)].all(axis=1)).any():
                    customers, firsts = np.unique(stops.customers, return_index=True)
                    bits = np.packbits(np.logical_and.reduceat(within, firsts), axis=1)
                    self._reaches[number] = customers, bits
                for cover in within[needed & partly]:
                    covers.setdefault(cover.tobytes(), set()).add(number)
        self.servable = np.setdiff1d(np.arange(len(period.days)), list(self.hopeless))
        # On the days of a cover, some customer can be reached only from the depots of its mask.
        self._covers = np.frombuffer(b"".join(covers), bool).reshape(-1, len(self.rooms))
        self._covered_days = masks_of(list(map(frozenset, covers.values())), len(period.days))
        self._doubts: dict[Network, frozenset[int]] = {}

    def doubtful(self, networks: np.ndarray) -> np.ndarray:
        """For each row of a mask of depots, the servable days on which they lack room or reach."""
        rooms = networks @ self.rooms * (1 + TOLERANCE)
        days = (self._required > rooms[:, None]).any(axis=2)
        uncovered = networks.astype(np.float32) @ self._covers.T == 0
        lacking = uncovered.any(axis=0)
        return days | (uncovered[:, lacking].astype(np.float32) @ self._covered_days[lacking] > 0)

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
        ordering, bits = self._reaches[day]
        shared = np.bitwise_and.reduce(bits[np.searchsorted(ordering, customers)])
        return np.unpackbits(shared, count=len(self.rooms)).astype(bool)

    def peaks(self) -> list[int]:
        """The servable days with the most of each kind of load, and that with the most stops."""
        if not len(self.servable):
            return []
        stops = [len(day.customers) for day in self._period.days]
        measures = np.c_[self.loads[:, self.loads.any(axis=0)], stops][self.servable]
        return list(dict.fromkeys(self.servable[measures.argmax(axis=0)].tolist()))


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
        if own and depot.max_routes and all(vehicle.max_trips for vehicle in own):
            loads = [np.multiply(v.of_each_kind("capacity"), v.max_trips) for v in own]
            rooms[number] = np.minimum(rooms[number], np.max(loads, axis=0) * depot.max_routes)
        elif not own or depot.max_routes == 0:
            rooms[number] = 0
    return np.minimum(rooms, _NO_LIMIT)
