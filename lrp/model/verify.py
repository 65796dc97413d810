"""Prices a solution from scratch, and has each rule check it. It shares no code with the search."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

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
    time_cost: float = 0.0
    handling_cost: float = 0.0
    skip_cost: float = 0.0
    unserved: tuple[int, ...] = ()  # the optional customers that are left out

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def cost(self) -> float:
        """The total cost; infinite for an infeasible solution."""
        return sum(self.costs.values()) if self.feasible else math.inf

    @property
    def costs(self) -> dict[str, float]:
        """The cost by kind, of an infeasible solution too."""
        return {
            "depots": self.opening_cost,
            "vehicles": self.vehicle_cost,
            "travel": self.travel_cost,
            "time": self.time_cost,
            "handling": self.handling_cost,
            "skipped": self.skip_cost,
        }


def verify(instance: Instance, solution: Solution) -> Verdict:
    """Price `solution` and list every constraint that it breaks. Empty routes are not driven."""
    violations: list[Violation] = []
    trips, from_depot = [], defaultdict(list)
    for number, route in enumerate(solution.routes, 1):
        broken = list(_unknown_indices(instance, number, route))
        if route.customers and not broken:
            trips.append(trip := drive(instance, route, number))
            from_depot[route.depot].append(trip)
            for rule in CONSTRAINTS:
                broken += rule.check_route(instance, trip)
        violations += (replace(violation, route=number) for violation in broken)
    visits = Counter(customer for route in solution.routes for customer in route.customers)
    violations += _wrong_visits(instance, visits)
    unserved = [
        i for i, c in enumerate(instance.customers) if c.skip_cost < math.inf and not visits[i]
    ]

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
        time_cost=math.fsum(trip.time_cost for trip in trips),
        handling_cost=math.fsum(
            instance.depots[d].handling_cost * q for d, q in depot_loads.items()
        ),
        skip_cost=math.fsum(instance.customers[customer].skip_cost for customer in unserved),
        unserved=tuple(unserved),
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
    if route.reloads and not all(
        a < b for a, b in pairwise([0, *route.reloads, len(route.customers)])
    ):
        message = f"route {number} has reloads {list(route.reloads)}, which leave a trip empty"
        yield Violation("unknown index", 1, message)


def _wrong_visits(instance: Instance, visits: Counter[int]) -> Iterator[Violation]:
    for customer in range(len(instance.customers)):
        if (count := visits[customer]) != 1:
            name = f"customer {instance.label('customers', customer)}"
            if count:
                yield Violation("repeated visit", count - 1, f"{name} is visited {count} times")
            elif instance.customers[customer].skip_cost == math.inf:
                yield Violation("missing visit", 1, f"{name} is not visited")
