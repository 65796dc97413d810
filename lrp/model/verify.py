"""Prices a solution from scratch, and has each rule check it. It shares no code with the search."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from lrp.model.constraints.constraint import Violation
from lrp.model.constraints.listing import CONSTRAINTS
from lrp.model.instance import Instance
from lrp.model.solution import Route, Solution
from lrp.model.trips import Trip, drive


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
    trips, from_depot = [], defaultdict(list)
    for number, route in enumerate(solution.routes, 1):
        if strangers := list(_unknown_indices(instance, number, route)):
            violations += strangers
        elif route.customers:
            trips.append(trip := drive(instance, route, number))
            from_depot[route.depot].append(trip)
            for rule in CONSTRAINTS:
                violations += rule.check_route(instance, trip)
    violations += _visits(instance, solution)

    depot_loads = {}
    for number, depot in enumerate(instance.depots):
        if (own := from_depot[number]) or depot.force == "open":
            depot_loads[number] = math.fsum(trip.load for trip in own)
            for rule in CONSTRAINTS:
                violations += rule.check_depot(instance, number, own)
    for rule in CONSTRAINTS:
        violations += rule.check_plan(instance, trips)

    return Verdict(
        tuple(trips),
        depot_loads,
        opening_cost=math.fsum(instance.depots[number].opening_cost for number in depot_loads),
        vehicle_cost=math.fsum(trip.fixed_cost for trip in trips),
        travel_cost=math.fsum(trip.travel_cost for trip in trips),
        violations=tuple(violations),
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
