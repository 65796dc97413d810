"""Routes as arrays, which is how all of `lns` hands them about, and their way to a `Solution`.

A customer that is left out counts as a route of its own, which is marked `skipped` and costs the
skip cost. So regions, crossing and set partitioning find every customer on exactly one route.
"""

from typing import NamedTuple

import numpy as np

from lrp.lns.kernel.pool import PRICED_ROUTE
from lrp.model.solution import Route, Solution


class RouteArrays(NamedTuple):
    """Some routes, or a whole plan, in three arrays."""

    stops: np.ndarray  # the places of one route after those of the other
    routes: np.ndarray  # a `PRICED_ROUTE` for each route
    reloads: np.ndarray  # for each stop, whether a further trip begins with it


def blank_routes(stops: int, routes: int) -> RouteArrays:
    """Return arrays of zeros for so many stops and routes."""
    return RouteArrays(
        stops=np.zeros(stops, np.int64),
        routes=np.zeros(routes, PRICED_ROUTE),
        reloads=np.zeros(stops, bool),
    )


NO_ROUTES = blank_routes(0, 0)


def starts_of(plan: RouteArrays) -> np.ndarray:
    """Where each route begins in the plan's stops."""
    return np.cumsum(plan.routes["size"]) - plan.routes["size"]


def part_of(plan: RouteArrays, routes: np.ndarray) -> RouteArrays:
    """The routes for which the mask is true."""
    stops = np.repeat(routes, plan.routes["size"])
    return RouteArrays(plan.stops[stops], plan.routes[routes], plan.reloads[stops])


def driven(plan: RouteArrays) -> RouteArrays:
    """The plan without the skipped customers."""
    return part_of(plan, ~plan.routes["skipped"]) if plan.routes["skipped"].any() else plan


def skipping(customers: np.ndarray, skip_costs: np.ndarray) -> RouteArrays:
    """The routes that stand for leaving these customers out. `skip_costs` is for each place."""
    plan = blank_routes(len(customers), len(customers))
    plan.stops[:] = customers
    plan.routes["cost"] = skip_costs[customers]
    plan.routes["size"] = 1
    plan.routes["skipped"] = True
    return plan


def joined(one: RouteArrays, other: RouteArrays) -> RouteArrays:
    """Return the routes of `one` followed by those of `other`."""
    headers = np.empty(len(one.routes) + len(other.routes), PRICED_ROUTE)
    headers[: len(one.routes)] = one.routes
    headers[len(one.routes) :] = other.routes
    return RouteArrays(
        stops=np.concatenate([one.stops, other.stops]),
        routes=headers,
        reloads=np.concatenate([one.reloads, other.reloads]),
    )


def arrays_of(routes: list[Route], places: np.ndarray) -> RouteArrays:
    """Pack routes that have customers, without their costs. `places` has each customer's place."""
    plan = blank_routes(sum(len(route.customers) for route in routes), len(routes))
    plan.stops[:] = places[[customer for route in routes for customer in route.customers]]
    plan.routes["depot"] = [route.depot for route in routes]
    plan.routes["vehicle"] = [route.vehicle_type for route in routes]
    plan.routes["size"] = [len(route.customers) for route in routes]
    for start, route in zip(starts_of(plan), routes):
        plan.reloads[[start + position for position in route.reloads]] = True
    return plan


def solution_of(plan: RouteArrays, customers: np.ndarray) -> Solution:
    """Unpack the routes that are driven. `customers` has the number of each place's customer."""
    plan = driven(plan)
    stops = customers[plan.stops].tolist()
    any_reloads = plan.reloads.any()
    headers = plan.routes[["depot", "vehicle", "size"]].tolist()
    routes = []
    for start, (depot, vehicle, size) in zip(starts_of(plan).tolist(), headers):
        own = slice(start, start + size)
        reloads = np.flatnonzero(plan.reloads[own]).tolist() if any_reloads else []
        routes.append(Route(depot, vehicle, stops[own], reloads=reloads))
    return Solution(routes)
