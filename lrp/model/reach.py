"""Finds a customer whom no vehicle can serve, even on the shortest way there and back."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.items import Customer, VehicleType
from lrp.model.screening import PARTIAL_PLAN, usable_fleet

Measure = Callable[..., np.ndarray]  # of the legs between two arrays of places
Fault = tuple[np.ndarray, Callable[[int], str]]  # a mask of customers, and the reason for one
_MOST_NAMED = 5  # customers, or vehicle types, in a message
_MOST_SEARCHED = 2000  # customers times depots, up to which each depot has shortest ways of its own
ADVICE = f"Change the limit or the roads, or take the customer out. {PARTIAL_PLAN}"
# The features by which a customer can be out of a depot's reach.
LIMITING = {
    "duration limits",
    "distance limits",
    "missing roads",
    "time windows",
    "release times",
    "allowed vehicles",
    "allowed depots",
    "several kinds of load",
}


class Unreachable(NamedTuple):
    """The customers whom no vehicle can serve, and the reason for the first of them."""

    customers: list[int]
    reason: str


def out_of_reach(instance: Instance) -> str | None:
    """Say in words which customers no plan can serve and why; None if each can be served alone."""
    found = unreachable(instance)
    if not found:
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
                stuck &= ~reach.servable(vehicle, depot)
                if not stuck.any():
                    return None
    customers = np.flatnonzero(stuck).tolist()
    reasons = []
    for vehicle in fleet[:_MOST_NAMED]:
        label = instance.label("vehicle_types", reach.position_of(vehicle))
        subject = "a vehicle" if len(fleet) == 1 else f"type {label}"
        reasons.append(f"{subject} {reach.reason(vehicle, customers[0])}")
    name = instance.label("customers", customers[0])
    return Unreachable(customers, f"no vehicle can serve customer {name}: {'; '.join(reasons)}")


class Reach:
    """Which customers a vehicle could serve alone from a depot.

    With `detours`, a trip takes the shortest way through other customers, and what it cannot serve
    is proved to be out of reach. On a large instance it may then start at any depot, to save time.
    """

    def __init__(self, instance: Instance, detours: bool = False) -> None:
        self._instance = instance
        self._detours = detours
        self._distances = cache(partial(self._there_and_back, partial(_distances, instance)))
        self._durations = cache(partial(self._there_and_back, partial(_durations, instance)))
        self._field = cache(lambda name: np.array([getattr(c, name) for c in instance.customers]))
        self._barred = cache(self._barring)
        self._positions = {id(vehicle): i for i, vehicle in enumerate(instance.vehicle_types)}

    def position_of(self, vehicle: VehicleType) -> int:
        """The position of this very vehicle type in the instance, which may have equal ones."""
        return self._positions[id(vehicle)]

    def depots_of(self, vehicle: VehicleType) -> list[int]:
        """The positions of the depots at which the vehicle may start."""
        return self._instance.usable_depots if vehicle.depot is None else [int(vehicle.depot)]

    def servable(self, vehicle: VehicleType, depot: int) -> np.ndarray:
        """A mask of the customers whom the vehicle could serve alone from this depot."""
        return ~np.logical_or.reduce([mask for mask, _ in self._faults(vehicle, depot)])

    def reason(self, vehicle: VehicleType, customer: int) -> str:
        """Say what keeps the vehicle from a customer, seen from the nearest allowed depot."""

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

    def _there_and_back(self, way: Measure, depots: Sequence[int]) -> list[np.ndarray]:
        """For each customer, the measure of the way from the depots to it, and of the way back."""
        customers = np.arange(len(self._instance.depots), len(self._instance.places))
        ways: list[Measure] = [way, lambda origins, ends: way(ends, origins)]
        if self._detours:
            return [shortest_ways(each, depots, customers) for each in ways]
        return [each(depots[0], customers) for each in ways]

    def _starts(self, vehicle: VehicleType, depot: int) -> tuple[int, ...]:
        """The depots from which the ways are measured that count for this one."""
        depots = self.depots_of(vehicle)
        if self._detours and len(depots) * len(self._instance.customers) > _MOST_SEARCHED:
            return tuple(depots)
        return (depot,)

    def _faults(self, vehicle: VehicleType, depot: int) -> Iterator[Fault]:
        instance, field = self._instance, self._field
        position = self.position_of(vehicle)
        yield self._barred("allowed_vehicles", position), lambda _: "is not allowed"
        yield self._barred("allowed_depots", depot), lambda _: "starts at no depot that is allowed"

        starts = self._starts(vehicle, depot)
        out, back = self._distances(starts)
        distances = out + back if vehicle.return_to_depot else out
        yield np.isinf(distances), lambda _: "has no road there or back"
        for kind in LOAD_KINDS[: instance.load_kinds]:
            needs = np.maximum(field("demand" + kind), field("pickup" + kind))
            yield self._beyond(vehicle, "capacity" + kind, needs, unit="load" + kind)
        yield self._beyond(vehicle, "max_distance", distances, unit="distance")

        if instance.durations is not None:
            out, back = self._durations(starts)
        speed = vehicle.speed or 1
        driving_out = out / speed
        driving = driving_out + back / speed if vehicle.return_to_depot else driving_out
        time_out = driving_out + _resting(vehicle, driving_out)
        # From the start of the service to the end of the route.
        rest = field("service_time") + (back / speed if vehicle.return_to_depot else 0)
        whole = driving_out + rest + _resting(vehicle, driving)
        yield self._beyond(vehicle, "max_duration", whole, unit="time")
        if instance.scheduled:
            site = instance.depots[depot]
            leaves = np.maximum(field("release_time"), max(vehicle.shift_start, site.window_start))
            serves = np.maximum(leaves + time_out, field("window_start"))
            if "several windows" in instance.features:
                serves = np.array(list(map(_next_start, instance.customers, serves)))
            done = np.maximum(serves + rest, leaves + whole)
            at_depot = done if vehicle.return_to_depot else leaves
            yield self._late(serves, field("window_end"), what="is there", end="the window ends")
            yield self._late(done, vehicle.shift_end, what="is done", end="its shift ends")
            yield self._late(at_depot, site.window_end, what="is at its depot", end="that closes")

    def _beyond(self, vehicle: VehicleType, name: str, needs: np.ndarray, unit: str) -> Fault:
        limit = getattr(vehicle, name)

        def reason(customer: int) -> str:
            need = f"{needs[customer]:.6g} {self._instance.units.get(unit, '')}".rstrip()
            return f"needs at least {need}, and its {name} is {limit:.6g}"

        return needs > limit * (1 + TOLERANCE), reason

    def _late(self, times: np.ndarray, limit: np.ndarray | float, what: str, end: str) -> Fault:
        limits = np.broadcast_to(limit, times.shape)

        def reason(customer: int) -> str:
            earliest = self._instance.clock(times[customer])
            latest = self._instance.clock(limits[customer])
            return f"{what} at {earliest} at the earliest, and {end} at {latest}"

        return times > limits * (1 + TOLERANCE), reason


def _resting(vehicle: VehicleType, driving: np.ndarray) -> np.ndarray:
    """The least time that the breaks take in so much driving."""
    finite = np.where(np.isfinite(driving), driving, 0.0)
    return np.floor(finite / vehicle.break_after * (1 - TOLERANCE)) * vehicle.break_length


def _next_start(customer: Customer, time: float) -> float:
    """The first time from this one on that lies in no gap between the customer's windows."""
    starts = (start for start, end in customer.windows if time <= end * (1 + TOLERANCE))
    return max(time, next(starts, time))


def _distances(instance: Instance, origins: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The distances, which are also infinite where only the table of durations lacks a road."""
    distances = instance.travel(origins, ends)
    if instance.durations is None:
        return distances
    return np.where(np.isinf(instance.durations[origins, ends]), math.inf, distances)


def _durations(instance: Instance, origins: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The travel times, which are also infinite where only the distances lack a road."""
    assert instance.durations is not None
    missing = np.isinf(instance.travel(origins, ends))
    return np.where(missing, math.inf, instance.durations[origins, ends])


def shortest_ways(way: Measure, depots: Sequence[int], customers: np.ndarray) -> np.ndarray:
    """The length of the shortest way to each of the `customers`, from any of the `depots`.

    A way leads through customers only. This is Dijkstra's algorithm.
    """
    least = np.min([way(depot, customers) for depot in depots], axis=0)
    settled = np.zeros(len(customers))  # infinite for those whose way is known
    while True:
        pending = least + settled
        nearest = int(pending.argmin())
        if pending[nearest] == math.inf:
            return least
        settled[nearest] = math.inf
        least = np.minimum(least, least[nearest] + way(customers[nearest], customers))
