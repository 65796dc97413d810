"""Finds a customer whom no vehicle can serve, even on the shortest way there and back."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, partial, reduce
from typing import Any, NamedTuple

import numpy as np

from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import MAX_MATRIX_PLACES, Instance
from lrp.model.items import Customer, VehicleType
from lrp.model.screening import PARTIAL_PLAN, usable_fleet
from lrp.model.travel import METRIC_RULES
from lrp.model.windows import gaps_of

Measure = Callable[..., np.ndarray]  # of the legs between two arrays of places
Way = Callable[[Instance, Any, Any], np.ndarray]  # the same, on any instance
Fault = tuple[np.ndarray, Callable[[int], str]]  # a mask of customers, and the reason for an entry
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
    required = np.flatnonzero([customer.skip_cost == math.inf for customer in instance.customers])
    customers = unservable(instance, fleet, among=required).tolist()
    if not customers:
        return None
    reach = Reach(instance, detours=True)
    reasons = []
    for vehicle in fleet[:_MOST_NAMED]:
        label = instance.label("vehicle_types", reach.position_of(vehicle))
        subject = "a vehicle" if len(fleet) == 1 else f"type {label}"
        reasons.append(f"{subject} {reach.reason(vehicle, customers[0])}")
    name = instance.label("customers", customers[0])
    return Unreachable(customers, f"no vehicle can serve customer {name}: {'; '.join(reasons)}")


def unservable(instance: Instance, fleet: Sequence[VehicleType], among: np.ndarray) -> np.ndarray:
    """Of these positions of customers, those that no vehicle of the fleet can serve."""
    # A detour may be shorter than the direct way, so that is only a first look.
    for detours in (False, True):
        reach = Reach(instance, detours)
        for vehicle in fleet:
            for depot in reach.depots_of(vehicle):
                if not len(among):
                    return among
                among = among[~reach.servable(vehicle, depot, among)]
    return among


class Reach:
    """Which customers a vehicle could serve alone from a depot.

    With `detours`, a trip takes the shortest way through other customers, and what it cannot serve
    is proved to be out of reach. On a large instance it may then start at any depot, to save time.
    Only the shortest ways are kept, so the memory does not grow with depots times customers.
    """

    def __init__(self, instance: Instance, detours: bool = False) -> None:
        self._instance = instance
        has_roads = instance.matrix is not None or instance.durations is not None
        self._detours = detours and (has_roads or instance.rounding not in METRIC_RULES)
        self._everyone = np.arange(len(instance.customers))
        self._shortest = cache(self._shortest_there_and_back)
        self._field = cache(lambda name: np.array([getattr(c, name) for c in instance.customers]))
        self._lists = cache(partial(_Lists, instance.customers))
        self._positions = {id(vehicle): i for i, vehicle in enumerate(instance.vehicle_types)}

    def position_of(self, vehicle: VehicleType) -> int:
        """The position of this very vehicle type in the instance, which may have equal ones."""
        return self._positions[id(vehicle)]

    def depots_of(self, vehicle: VehicleType) -> list[int]:
        """The positions of the depots at which the vehicle may start."""
        return self._instance.usable_depots if vehicle.depot is None else [int(vehicle.depot)]

    def servable(
        self, vehicle: VehicleType, depot: int, among: np.ndarray | None = None
    ) -> np.ndarray:
        """A mask of the customers whom the vehicle could serve alone from this depot.

        It is of all customers, or of those whose positions are given as `among`.
        """
        faults = self._faults(vehicle, depot, self._everyone if among is None else among)
        return ~np.logical_or.reduce([mask for mask, _ in faults])

    def reason(self, vehicle: VehicleType, customer: int) -> str:
        """Say what keeps the vehicle from a customer, seen from the nearest allowed depot."""
        allowed = self._instance.customers[customer].allowed_depots

        def rank(depot: int) -> tuple[bool, float]:
            far = self._instance.travel(depot, len(self._instance.depots) + customer)
            return allowed is not None and depot not in allowed, float(far)

        nearest = min(self.depots_of(vehicle), key=rank)
        faults = self._faults(vehicle, nearest, np.array([customer]))
        return next(reason(0) for mask, reason in faults if mask[0])

    def _barred(self, field: str, position: int, among: np.ndarray) -> np.ndarray:
        if field.replace("_", " ") not in self._instance.features:
            return np.zeros(len(among), bool)
        return self._lists(field).lacking(position)[among]

    def _there_and_back(
        self, way: Way, vehicle: VehicleType, depot: int, among: np.ndarray
    ) -> list[np.ndarray]:
        """For these customers, the measure of the way from the depot to each, and of that back."""
        instance = self._instance
        if self._detours:
            return [own[among] for own in self._shortest(way, self._starts(vehicle, depot))]
        places = len(instance.depots) + among
        out = way(instance, depot, places)
        return [out, out if self._is_symmetric else way(instance, places, depot)]

    @property
    def _is_symmetric(self) -> bool:
        return self._instance.symmetric and self._instance.durations is None

    def _shortest_there_and_back(self, way: Way, depots: Sequence[int]) -> list[np.ndarray]:
        """For all customers, the measure of the shortest way from the depots, and of that back."""
        instance = self._instance
        places = len(instance.depots) + self._everyone
        if len(instance.places) > MAX_MATRIX_PLACES:
            # The search is quadratic, and legs that are rounded down may add up to nothing.
            return [np.zeros(len(places))] * 2
        out = shortest_ways(partial(way, instance), depots, places)
        if self._is_symmetric:
            return [out, out]
        return [out, shortest_ways(lambda start, ends: way(instance, ends, start), depots, places)]

    def _starts(self, vehicle: VehicleType, depot: int) -> tuple[int, ...]:
        """The depots from which the shortest ways are measured that count for this one."""
        depots = self.depots_of(vehicle)
        if len(depots) * len(self._instance.customers) > _MOST_SEARCHED:
            return tuple(depots)
        return (depot,)

    @cached_property
    def _gaps(self) -> tuple[np.ndarray, np.ndarray]:
        """Where the gaps between each customer's windows start, and where they end.

        Both have a row for each customer, which is filled up with gaps that never come.
        """
        gaps = [sorted(gaps_of(customer.windows)) for customer in self._instance.customers]
        table = np.full((len(gaps), max(map(len, gaps)), 2), math.inf)
        for row, own in zip(table, gaps):
            if own:
                row[: len(own)] = own
        return table[..., 0], table[..., 1]

    def _next_starts(self, times: np.ndarray, among: np.ndarray) -> np.ndarray:
        """For these customers, the first times from the given ones on that lie in no gap."""
        starts, ends = (own[among] for own in self._gaps)
        has_begun = times[:, None] > starts * (1 + TOLERANCE)
        return np.maximum(times, ends.max(axis=1, where=has_begun, initial=0))

    def _faults(self, vehicle: VehicleType, depot: int, among: np.ndarray) -> Iterator[Fault]:
        instance = self._instance

        def field(name: str) -> np.ndarray:
            return self._field(name)[among]

        position = self.position_of(vehicle)
        yield self._barred("allowed_vehicles", position, among), lambda _: "is not allowed"
        elsewhere = self._barred("allowed_depots", depot, among)
        yield elsewhere, lambda _: "starts at no depot that is allowed"

        out, back = self._there_and_back(_distances, vehicle, depot, among)
        distances = out + back if vehicle.return_to_depot else out
        yield np.isinf(distances), lambda _: "has no road there or back"
        for kind in LOAD_KINDS[: instance.load_kinds]:
            needs = np.maximum(field("demand" + kind), field("pickup" + kind))
            yield self._beyond(vehicle, "capacity" + kind, needs, unit="load" + kind)
        yield self._beyond(vehicle, "max_distance", distances, unit="distance")

        if instance.durations is not None:
            out, back = self._there_and_back(_durations, vehicle, depot, among)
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
                serves = self._next_starts(serves, among)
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


class _Lists:
    """The customers' lists in one field, such as `allowed_depots`, turned round."""

    def __init__(self, customers: Sequence[Customer], field: str) -> None:
        lists = [getattr(customer, field) for customer in customers]
        self._has_list = np.array([own is not None for own in lists])
        self._naming: dict[int, list[int]] = defaultdict(list)
        for customer, own in enumerate(lists):
            for position in own or ():
                self._naming[position].append(customer)

    def lacking(self, position: int) -> np.ndarray:
        """A mask of the customers who have a list, and this position not in it."""
        mask = self._has_list.copy()
        mask[self._naming[position]] = False
        return mask


def _resting(vehicle: VehicleType, driving: np.ndarray) -> np.ndarray:
    """The least time that the breaks take in so much driving."""
    if not vehicle.break_length:
        return np.zeros(len(driving))
    finite = np.where(np.isfinite(driving), driving, 0.0)
    return np.floor(finite / vehicle.break_after * (1 - TOLERANCE)) * vehicle.break_length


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
    least = reduce(np.minimum, (way(depot, customers) for depot in depots))
    settled = np.zeros(len(customers))  # infinite for those whose way is known
    while True:
        pending = least + settled
        nearest = int(pending.argmin())
        if pending[nearest] == math.inf:
            return least
        settled[nearest] = math.inf
        least = np.minimum(least, least[nearest] + way(customers[nearest], customers))
