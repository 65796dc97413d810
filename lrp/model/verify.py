"""Prices a solution from scratch. It shares no code with the search."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from lrp.model.instance import TOLERANCE, Instance
from lrp.model.solution import Route, Solution


@dataclass(frozen=True)
class Violation:
    kind: str
    amount: float
    message: str


@dataclass(frozen=True)
class Trip:
    """What one route carries, drives and costs."""

    route: Route
    load: float
    distance: float
    duration: float
    fixed_cost: float
    travel_cost: float
    number: int = 0  # the route's place in its solution, from 1, as all output shows it


@dataclass(frozen=True)
class Verdict:
    trips: tuple[Trip, ...]
    depot_loads: dict[int, float]  # of the open depots
    opening_cost: float
    vehicle_cost: float
    travel_cost: float
    violations: tuple[Violation, ...]

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def cost(self) -> float:
        """The total cost; infinite for an infeasible solution."""
        return (
            self.opening_cost + self.vehicle_cost + self.travel_cost if self.feasible else math.inf
        )


def verify(instance: Instance, solution: Solution) -> Verdict:
    """Price `solution` and list every constraint that it breaks. Empty routes are not driven."""
    violations: list[Violation] = []
    trips = []
    for number, route in enumerate(solution.routes, 1):
        if strangers := list(_unknown_indices(instance, number, route)):
            violations += strangers
        elif route.customers:
            trips.append(trip := _drive(instance, number, route))
            violations += _broken_by(instance, trip)
    violations += _visits(instance, solution)

    depot_loads = {}
    for number, depot in enumerate(instance.depots):
        loads = [trip.load for trip in trips if trip.route.depot == number]
        if loads or depot.force == "open":
            name = f"depot {instance.label('depots', number)}"
            depot_loads[number] = math.fsum(loads)
            violations += _over("depot capacity", name, depot_loads[number], depot.capacity)
            violations += _over("route limit", name, len(loads), depot.max_routes)
            if depot.force == "closed":
                violations.append(Violation("closed depot", 1, f"{name} is forced closed"))
    for kind, used in Counter(trip.route.vehicle_type for trip in trips).items():
        name = f"vehicle type {instance.label('vehicle_types', kind)}"
        violations += _over("fleet size", name, used, instance.vehicle_types[kind].count)

    return Verdict(
        tuple(trips),
        depot_loads,
        opening_cost=math.fsum(instance.depots[number].opening_cost for number in depot_loads),
        vehicle_cost=math.fsum(trip.fixed_cost for trip in trips),
        travel_cost=math.fsum(trip.travel_cost for trip in trips),
        violations=tuple(violations),
    )


def places_of(instance: Instance, route: Route) -> list[int]:
    """In driving order, from the depot; it comes last again if the vehicle returns."""
    back = [route.depot] * instance.vehicle_types[route.vehicle_type].return_to_depot
    return [route.depot, *(len(instance.depots) + c for c in route.customers), *back]


def _drive(instance: Instance, number: int, route: Route) -> Trip:
    stops, vehicle = places_of(instance, route), instance.vehicle_types[route.vehicle_type]
    distance = math.fsum(instance.travel(stops[:-1], stops[1:]).tolist())
    driving = distance
    if instance.timed:
        driving = math.fsum(instance.travel_time(stops[:-1], stops[1:], vehicle).tolist())
    visited = [instance.customers[c] for c in route.customers]
    return Trip(
        route,
        load=math.fsum(customer.demand for customer in visited),
        distance=distance,
        duration=driving + math.fsum(customer.service_time for customer in visited),
        fixed_cost=vehicle.fixed_cost,
        travel_cost=vehicle.cost_per_distance * distance if distance < math.inf else distance,
        number=number,
    )


def _broken_by(instance: Instance, trip: Trip) -> Iterator[Violation]:
    route, name = trip.route, f"route {trip.number}"
    vehicle = instance.vehicle_types[route.vehicle_type]
    yield from _over("vehicle capacity", name, trip.load, vehicle.capacity)
    if vehicle.depot not in (None, route.depot):
        kind = instance.label("vehicle_types", route.vehicle_type)
        start = instance.label("depots", route.depot)
        yield Violation(
            "home depot", 1, f"{name} leaves depot {start}, not the home of type {kind}"
        )
    if trip.distance + trip.duration < math.inf:
        yield from _over("duration limit", name, trip.duration, vehicle.max_duration)
        yield from _over("distance limit", name, trip.distance, vehicle.max_distance)
        return
    for pair in pairwise(places_of(instance, route)):
        if instance.travel(*pair) + instance.travel_time(*pair, vehicle) == math.inf:
            start, end = map(instance.place_name, pair)
            yield Violation("no road", 1, f"{name} has no road from {start} to {end}")


def _over(kind: str, name: str, used: float, limit: float | None) -> Iterator[Violation]:
    if limit is not None and used > limit * (1 + TOLERANCE):
        yield Violation(
            kind, used - limit, f"{name} exceeds the {kind}: {used:.10g} > {limit:.10g}"
        )


def _unknown_indices(instance: Instance, number: int, route: Route) -> Iterator[Violation]:
    for kind, indices, size in (
        ("depot", [route.depot], len(instance.depots)),
        ("vehicle type", [route.vehicle_type], len(instance.vehicle_types)),
        ("customer", route.customers, len(instance.customers)),
    ):
        for index in indices:
            if not 0 <= index < size:
                message = f"route {number} names {kind} {index}, outside 0 to {size - 1}"
                yield Violation("unknown index", 1, message)


def _visits(instance: Instance, solution: Solution) -> Iterator[Violation]:
    visits = Counter(customer for route in solution.routes for customer in route.customers)
    for customer in range(len(instance.customers)):
        if (count := visits[customer]) != 1:
            name = f"customer {instance.label('customers', customer)}"
            if count:
                yield Violation("repeated visit", count - 1, f"{name} is visited {count} times")
            else:
                yield Violation("missing visit", 1, f"{name} is not visited")
