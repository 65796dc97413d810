"""Cuts a region out of a plan, and puts routes together again."""

from typing import NamedTuple

import numpy as np

from lrp.lns.kernel.pool import PRICED_ROUTE
from lrp.lns.plans.priced import NO_ROUTES, Residual, residual_beside
from lrp.toolkit.network import Network, Plan

_ROUNDING = 1 + 1e-12  # the same loads, summed in another order, must still fit


class Region(NamedTuple):
    """The routes on which one job works."""

    routes: np.ndarray  # a mask over the plan's routes
    # Depots at which another worker is busy. If both used up the slack, one's gain would be lost.
    shared: np.ndarray


class Cut(NamedTuple):
    inside: Plan
    outside: Plan
    residual: Residual  # what the routes inside may use


def cut(network: Network, plan: Plan, region: Region | None) -> Cut:
    """Split a plan at a region. With no region, all routes are inside."""
    if region is None:
        return Cut(plan, NO_ROUTES, residual_beside(network, NO_ROUTES.routes))
    inside, outside = part_of(plan, region.routes), part_of(plan, ~region.routes)
    residual = residual_beside(network, outside.routes)
    return Cut(inside, outside, _without_slack(residual, inside.routes, region.shared))


def _without_slack(residual: Residual, headers: np.ndarray, depots: np.ndarray) -> Residual:
    """At these depots, let the routes have no more than they use now."""
    m, capacity, routes = len(residual.routes), residual.capacity.copy(), residual.routes.copy()
    loads = np.bincount(headers["depot"], headers["load"], m) * _ROUNDING
    capacity[depots] = np.minimum(capacity, loads)[depots]
    routes[depots] = np.minimum(routes, np.bincount(headers["depot"], minlength=m))[depots]
    return residual._replace(capacity=capacity, routes=routes)


def starts_of(plan: Plan) -> np.ndarray:
    """Where each route begins in the plan's stops."""
    return np.cumsum(plan.routes["size"]) - plan.routes["size"]


def part_of(plan: Plan, routes: np.ndarray) -> Plan:
    """The routes for which the mask is true."""
    return Plan(plan.stops[np.repeat(routes, plan.routes["size"])], plan.routes[routes])


def joined(one: Plan, other: Plan) -> Plan:
    headers = np.empty(len(one.routes) + len(other.routes), PRICED_ROUTE)
    headers[: len(one.routes)], headers[len(one.routes) :] = one.routes, other.routes
    return Plan(np.concatenate([one.stops, other.stops]), headers)


def routes_by_place(network: Network, plan: Plan) -> np.ndarray:
    """For each customer's place, the number of its route."""
    routes = np.zeros(len(network.places), int)
    routes[plan.stops] = np.repeat(np.arange(len(plan.routes)), plan.routes["size"])
    return routes


def region_around(
    network: Network, plan: Plan, centre: int, customers: float, busy: np.ndarray
) -> np.ndarray:
    """A mask of the routes nearest to `centre` that have so many `customers` together.

    A route with a place that is `busy` is left out.
    """
    starts, sizes = starts_of(plan), plan.routes["size"]
    distances = network.distance[centre, plan.stops]
    far = np.add.reduceat(distances, starts) / sizes + np.minimum.reduceat(distances, starts)
    free = np.flatnonzero(~np.logical_or.reduceat(busy[plan.stops], starts))
    order = free[np.argsort(far[free], kind="stable")]
    mask = np.zeros(len(sizes), bool)
    mask[order[: 1 + np.searchsorted(np.cumsum(sizes[order]), customers)]] = True
    return mask
