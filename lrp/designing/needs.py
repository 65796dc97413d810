"""What each day needs of a network, as far as that can be told without routing it."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.errors import InputError
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.period import Period
from lrp.model.reach import Reach, out_of_reach
from lrp.model.screening import PARTIAL_PLAN, screen, usable_fleet

Network = frozenset[int]  # the positions of its depots


def with_network(instance: Instance, network: Network) -> Instance:
    """The instance with the network's depots forced open, and all others closed."""
    depots = [
        replace(depot, force="open" if number in network else "closed")
        for number, depot in enumerate(instance.depots)
    ]
    return replace(instance, depots=depots, min_depots=0, max_depots=None)


def obstacle(instance: Instance) -> str | None:
    """Why the instance provably has no plan; None if no reason is plain."""
    try:
        screen(instance)
    except InputError as error:
        reason: str | None = str(error)
    else:
        reason = out_of_reach(instance)
    return reason and reason.removesuffix(f". {PARTIAL_PLAN}").split(". Change the limit")[0]


class Needs:
    """The room and the reach that each day calls for. Each day is looked at once.

    `hopeless` has, for each day that not even all the `sites` together can serve, the reason.
    """

    def __init__(self, period: Period, sites: Network) -> None:
        self.hopeless: dict[int, str] = {}
        shape = len(period.days), len(LOAD_KINDS)
        self.loads, self._required = np.zeros(shape), np.zeros(shape)
        covers: dict[bytes, set[int]] = {}
        for number in range(len(period.days)):
            day = with_network(period.instance(number), sites)
            demands = np.array([customer.of_each_kind("demand") for customer in day.customers])
            needed = np.array([customer.skip_cost == math.inf for customer in day.customers])
            self.loads[number], self._required[number] = demands.sum(0), demands[needed].sum(0)
            if reason := obstacle(day):
                self.hopeless[number] = reason
            else:
                for cover in _covers(day, needed):
                    covers.setdefault(cover.tobytes(), set()).add(number)
        self.servable = np.setdiff1d(np.arange(len(period.days)), list(self.hopeless))
        self._required[list(self.hopeless)] = 0
        self._covers = np.frombuffer(b"".join(covers), bool).reshape(-1, len(period.base.depots))
        self._covered_days = list(covers.values())
        self._rooms = _rooms(period.base)
        # A day's size is its stops and its loads, each as a share of the mean.
        parts = np.c_[[len(day.customers) for day in period.days], self.loads]
        parts = parts[:, parts.any(axis=0)]
        self.sizes = (parts / parts.mean(axis=0)).mean(axis=1)

    def doubtful_days(self, network: Network) -> set[int]:
        """The servable days on which the depots lack room, or cannot reach a customer directly."""
        depots = list(network)
        room = self._rooms[depots].sum(axis=0) * (1 + TOLERANCE)
        days = set(np.flatnonzero((self._required > room).any(axis=1)).tolist())
        for cover in np.flatnonzero(~self._covers[:, depots].any(axis=1)):
            days |= self._covered_days[cover]
        return days

    def peaks(self) -> list[int]:
        """The servable days with the most of each kind of load, and the largest day."""
        measures = np.c_[self.loads[:, self.loads.any(axis=0)], self.sizes][self.servable]
        return list(dict.fromkeys(self.servable[measures.argmax(axis=0)].tolist()))


def _covers(day: Instance, needed: np.ndarray) -> Iterator[np.ndarray]:
    """Masks of depots: some `needed` customer can be reached only from those of a mask."""
    reach, reached = Reach(day), np.zeros((len(day.customers), len(day.depots)), bool)
    for vehicle in usable_fleet(day):
        for depot in reach.depots_of(vehicle):
            reached[:, depot] |= reach.servable(vehicle, depot)
    # A customer whom only a detour reaches says nothing about single depots.
    yield from reached[needed & reached.any(axis=1)]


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
    return rooms
