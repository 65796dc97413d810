"""Finds a customer whom no vehicle can serve, even on the shortest way there and back."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.items import VehicleType
from lrp.model.screening import PARTIAL_PLAN, usable_fleet

Measure = Callable[..., np.ndarray]  # of the legs between two arrays of places
Fault = tuple[np.ndarray, Callable[[int], str]]  # a mask of customers, and the reason for one
_MOST_NAMED = 5
_MOST_SEARCHED = 2000  # customers times depots, up to which each depot has shortest ways of its own
ADVICE = f"Change the limit or the roads, or take the customer out. {PARTIAL_PLAN}"
# The features by which a customer can be out of a depot's reach.
LIMITING = {
    *("duration limits", "distance limits", "missing roads", "time windows", "release times"),
    *("allowed vehicles", "allowed depots", "several kinds of load"),
}


class Unreachable(NamedTuple):
    """The customers whom no vehicle can serve, and the reason for the first of them."""

    customers: list[int]
    reason: str


def out_of_reach(instance: Instance) -> str | None:
    """Say in words which customers no plan can serve and why; None if each can be served alone."""
    if not (found := unreachable(instance)):
        return None
    others = [instance.label("customers", customer) for customer in found.customers[1:]]
    return f"{found.reason}. {naming_others(others)}{ADVICE}"


def naming_others(others: Sequence[str]) -> str:
    """The sentence that names further customers who are out of reach, if there are any."""
    if not others:
        return ""
    named = [*others[: _MOST_NAMED - 1], "..."] if len(others) >= _MOST_NAMED else others
    return f"Nor can {len(others)} more be served: {', '.join(named)}. "


def unreachable(instance: Instance) -> Unreachable | None:
    """The customers who must be served and cannot be; None if each can be served alone."""
    fleet = usable_fleet(instance)
    if not (fleet and instance.features & LIMITING):
        return None
    stuck = np.array([customer.skip_cost == math.inf for customer in instance.customers])
    # A detour may be shorter than the direct way, so that is only a first look.
    for detours in (False, True):
        reach = Reach(instance, detours)
        for vehicle in fleet:
            for depot in reach.depots_of(vehicle):
                if not (stuck := stuck & ~reach.servable(vehicle, depot)).any():
                    return None
    customers = np.flatnonzero(stuck).tolist()
    reasons = [f"{_name(v, fleet)} {reach.reason(v, customers[0])}" for v in fleet[:_MOST_NAMED]]
    name = instance.label("customers", customers[0])
    return Unreachable(customers, f"no vehicle can serve customer {name}: {'; '.join(reasons)}")


def _name(vehicle: VehicleType, fleet: Sequence[VehicleType]) -> str:
    return "a vehicle" if len(fleet) == 1 else f"type {vehicle.id or fleet.index(vehicle)}"


class Reach:
    """Which customers a vehicle could serve alone from a depot.

    With `detours`, a trip takes the shortest way through other customers, and what it cannot serve
    is proved to be out of reach. On a large instance it may then start at any depot, to save time.
    """

    def __init__(self, instance: Instance, detours: bool = False) -> None:
        self._instance, self._detours = instance, detours
        self._legs = cache(partial(_legs, instance, detours))
        self._field = cache(lambda name: np.array([getattr(c, name) for c in instance.customers]))
        self._barred = cache(self._barring)
        self._numbers = {id(vehicle): i for i, vehicle in enumerate(instance.vehicle_types)}

    def depots_of(self, vehicle: VehicleType) -> list[int]:
        return self._instance.usable_depots if vehicle.depot is None else [int(vehicle.depot)]

    def servable(self, vehicle: VehicleType, depot: int) -> np.ndarray:
        """For each customer, whether no limit is in the way."""
        return ~np.logical_or.reduce([mask for mask, _ in self._faults(vehicle, depot)])

    def reason(self, vehicle: VehicleType, customer: int) -> str:
        """What is in the way from the nearest depot that may serve the customer."""

        def rank(depot: int) -> tuple[bool, float]:
            far = self._instance.travel(depot, len(self._instance.depots) + customer)
            return self._barred("allowed_depots", depot)[customer], float(far)

        faults = self._faults(vehicle, min(self.depots_of(vehicle), key=rank))
        return next(reason(customer) for mask, reason in faults if mask[customer])

    def _barring(self, field: str, position: int) -> np.ndarray:
        if field.replace("_", " ") not in self._instance.features:
            return np.zeros(len(self._instance.customers), bool)
        lists = (getattr(customer, field) for customer in self._instance.customers)
        return np.array([own is not None and position not in own for own in lists])

    def _faults(self, vehicle: VehicleType, depot: int) -> Iterator[Fault]:
        instance, field = self._instance, self._field
        yield (
            self._barred("allowed_vehicles", self._numbers[id(vehicle)]),
            lambda _: "is not allowed",
        )
        yield self._barred("allowed_depots", depot), lambda _: "starts at no depot that is allowed"
        many = (
            self._detours
            and len(self.depots_of(vehicle)) * len(instance.customers) > _MOST_SEARCHED
        )
        starts = tuple(self.depots_of(vehicle)) if many else (depot,)
        out, back = self._legs(starts, False)
        distances = out + back if vehicle.return_to_depot else out
        yield np.isinf(distances), lambda _: "has no road there or back"
        out, back = self._legs(starts, True) if instance.durations is not None else (out, back)
        out, speed = out / (vehicle.speed or 1), vehicle.speed or 1
        rest = field("service_time") + (back / speed if vehicle.return_to_depot else 0)
        for kind in LOAD_KINDS[: instance.load_kinds]:
            needs = np.maximum(field("demand" + kind), field("pickup" + kind))
            yield self._beyond(vehicle, "capacity" + kind, needs, "load" + kind)
        yield self._beyond(vehicle, "max_distance", distances, "distance")
        yield self._beyond(vehicle, "max_duration", out + rest, "time")
        if instance.scheduled:
            site = instance.depots[depot]
            leaves = np.maximum(field("release_time"), max(vehicle.shift_start, site.window_start))
            starts_at = np.maximum(leaves + out, field("window_start"))
            at_depot = starts_at + rest if vehicle.return_to_depot else leaves
            yield self._late(starts_at, field("window_end"), "is there", "the window ends")
            yield self._late(starts_at + rest, vehicle.shift_end, "is done", "its shift ends")
            yield self._late(at_depot, site.window_end, "is at its depot", "that closes")

    def _beyond(self, vehicle: VehicleType, name: str, needs: np.ndarray, unit: str) -> Fault:
        limit, label = getattr(vehicle, name), f" {self._instance.units.get(unit, '')}".rstrip()
        return (
            needs > limit * (1 + TOLERANCE),
            lambda c: f"needs at least {needs[c]:.6g}{label}, and its {name} is {limit:.6g}",
        )

    def _late(self, times: np.ndarray, limit: np.ndarray | float, what: str, end: str) -> Fault:
        limits, clock = np.broadcast_to(limit, times.shape), self._instance.clock
        return (
            times > limits * (1 + TOLERANCE),
            lambda c: (
                f"{what} at {clock(times[c])} at the earliest, and {end} at {clock(limits[c])}"
            ),
        )


def _legs(
    instance: Instance, detours: bool, depots: Sequence[int], in_time: bool
) -> list[np.ndarray]:
    """For each customer, the distance or time from the depots to it, and that of the way back."""

    def there(origins: np.ndarray, ends: np.ndarray) -> np.ndarray:
        distances = instance.travel(origins, ends)
        if instance.durations is None:
            return distances
        times = instance.durations[origins, ends]
        return np.where(np.isinf(distances + times), math.inf, times if in_time else distances)

    customers = np.arange(len(instance.depots), len(instance.places))
    ways: list[Measure] = [there, lambda a, b: there(b, a)]
    if detours:
        return [shortest_ways(way, depots, customers) for way in ways]
    return [way(depots[0], customers) for way in ways]


def shortest_ways(way: Measure, depots: Sequence[int], customers: np.ndarray) -> np.ndarray:
    """Dijkstra's algorithm from all the depots at once, through customers only."""
    least = np.min([way(depot, customers) for depot in depots], axis=0)
    done = np.zeros(len(customers))
    while (least + done)[nearest := int((least + done).argmin())] < math.inf:
        done[nearest] = math.inf
        least = np.minimum(least, least[nearest] + way(customers[nearest], customers))
    return least
