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
from lrp.model.trips import DrivenRoute, drive


@dataclass(frozen=True)
class Verdict:
    """What a solution costs, what each of its routes does, and which rules it breaks."""

    trips: tuple[DrivenRoute, ...]  # one for each route that has customers; the name is public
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
        """Whether the solution breaks no rule."""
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
    routes = []
    from_depot = defaultdict(list)
    for number, route in enumerate(solution.routes, 1):
        broken = list(_unknown_indices(instance, number, route))
        if route.customers and not broken:
            driven = drive(instance, route, number)
            routes.append(driven)
            from_depot[route.depot].append(driven)
            for rule in CONSTRAINTS:
                broken += rule.check_route(instance, driven)
        violations += (replace(violation, route=number) for violation in broken)
    visits = Counter(customer for route in solution.routes for customer in route.customers)
    violations += _wrong_visits(instance, visits)
    unserved = [
        position
        for position, customer in enumerate(instance.customers)
        if customer.skip_cost < math.inf and not visits[position]
    ]

    depot_loads = {}
    for position, depot in enumerate(instance.depots):
        own = from_depot[position]
        if own or depot.force == "open":
            depot_loads[position] = math.fsum(driven.load for driven in own)
            for rule in CONSTRAINTS:
                violations += rule.check_depot(instance, position, own)
    for rule in CONSTRAINTS:
        violations += rule.check_plan(instance, routes)

    return Verdict(
        trips=tuple(routes),
        depot_loads=depot_loads,
        opening_cost=math.fsum(instance.depots[depot].opening_cost for depot in depot_loads),
        vehicle_cost=math.fsum(driven.fixed_cost for driven in routes),
        travel_cost=math.fsum(driven.travel_cost for driven in routes),
        violations=tuple(violations),
        time_cost=math.fsum(driven.time_cost for driven in routes),
        handling_cost=math.fsum(
            instance.depots[depot].handling_cost * load for depot, load in depot_loads.items()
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
    bounds = [0, *route.reloads, len(route.customers)]
    if route.reloads and any(start >= end for start, end in pairwise(bounds)):
        message = f"route {number} has reloads {list(route.reloads)}, which leave a trip empty"
        yield Violation("unknown index", 1, message)


def _wrong_visits(instance: Instance, visits: Counter[int]) -> Iterator[Violation]:
    for customer in range(len(instance.customers)):
        count = visits[customer]
        if count != 1:
            name = f"customer {instance.label('customers', customer)}"
            if count:
                yield Violation("repeated visit", count - 1, f"{name} is visited {count} times")
            elif instance.customers[customer].skip_cost == math.inf:
                yield Violation("missing visit", 1, f"{name} is not visited")
