"""Refuses the solutions that a working solution cannot hold."""

import math
from collections import Counter

from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.solution import Route, Solution


def checked_routes(instance: Instance, solution: Solution) -> list[Route]:
    """The routes that have customers. Faults for which the kernel has no penalty are refused."""
    routes = [route for route in solution.routes if route.customers]
    visited = [customer for route in routes for customer in route.customers]
    everyone = set(range(len(instance.customers)))
    left_out = (instance.customers[customer] for customer in everyone.difference(visited))
    lacks_some = any(customer.skip_cost == math.inf for customer in left_out)
    if lacks_some or len(everyone.intersection(visited)) < len(visited):
        raise InputError("a working solution must visit each customer once, unless it is optional")
    route_limits = [depot.max_routes for depot in instance.depots]
    _check_counts("depot", [route.depot for route in routes], route_limits)
    counts = [vehicle.count for vehicle in instance.vehicle_types]
    _check_counts("vehicle type", [route.vehicle_type for route in routes], counts)
    for route in routes:
        if not all(0 < position < len(route.customers) for position in route.reloads):
            raise InputError(f"a route has reloads {list(route.reloads)}, which leave a trip empty")
    return routes


def _check_counts(what: str, used: list[int], limits: list[int | None]) -> None:
    """Refuse a depot or a vehicle type that is `used` by more routes than it may have."""
    for number, count in Counter(used).items():
        most = limits[number] if 0 <= number < len(limits) else 0
        if most is not None and count > most:
            raise InputError(f"{what} {number} has {count} routes, but may have {most}")
