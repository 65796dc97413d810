"""Chooses a region of a plan, and cuts it out."""

from typing import NamedTuple

import numpy as np

from lrp.lns.plans.priced import Residual, residual_beside, used_by
from lrp.lns.plans.routes import NO_ROUTES, RouteArrays, part_of, starts_of
from lrp.lns.preparation.problem import SearchProblem
from lrp.toolkit.network import Network

_ROUNDING = 1 + 1e-12  # the same loads, summed in another order, must still fit


class Region(NamedTuple):
    """The routes on which one job works."""

    routes: np.ndarray  # a mask over the plan's routes
    # Depots at which another worker is busy. If both used up the slack, one's gain would be lost.
    shared: np.ndarray
    part: int = 0  # its number among the regions of a `divided` plan
    parts: int = 1  # how many those are


class Cut(NamedTuple):
    """A plan split into the routes of a region and all the others."""

    inside: RouteArrays
    outside: RouteArrays
    residual: Residual  # what the routes inside may use


def cut(problem: SearchProblem, plan: RouteArrays, region: Region | None) -> Cut:
    """Split a plan at a region. With no region, all routes are inside."""
    if region is None:
        return Cut(plan, NO_ROUTES, residual_beside(problem, NO_ROUTES))
    inside = part_of(plan, region.routes)
    outside = part_of(plan, ~region.routes)
    residual = residual_beside(problem, outside)
    used = used_by(problem, inside)
    if region.parts > 1:
        residual = _with_part_of_slack(residual, used, region)
    return Cut(inside, outside, _without_slack(residual, used, region.shared))


def _with_part_of_slack(residual: Residual, used: Residual, region: Region) -> Residual:
    """Give the routes an equal part of all that is spare, so that all regions' results fit."""
    # Of routes and vehicles that do not divide evenly, the first regions get one more.
    rounding = region.parts - 1 - region.part
    return Residual(
        capacity=used.capacity + (residual.capacity - used.capacity) / region.parts,
        routes=used.routes + (residual.routes - used.routes + rounding) // region.parts,
        vehicles=used.vehicles + (residual.vehicles - used.vehicles + rounding) // region.parts,
    )


def _without_slack(residual: Residual, used: Residual, depots: np.ndarray) -> Residual:
    """At these depots, let the routes have no more than they use now."""
    shared = np.isin(np.arange(len(residual.routes)), depots)
    capacity = np.minimum(residual.capacity, used.capacity * _ROUNDING)
    return residual._replace(
        capacity=np.where(np.resize(shared, len(capacity)), capacity, residual.capacity),
        routes=np.where(shared, np.minimum(residual.routes, used.routes), residual.routes),
    )


def routes_by_place(network: Network, plan: RouteArrays) -> np.ndarray:
    """Return the number of the route that visits each place; 0 where none does."""
    routes = np.zeros(len(network.places), int)
    routes[plan.stops] = np.repeat(np.arange(len(plan.routes)), plan.routes["size"])
    return routes


def region_around(
    problem: SearchProblem, plan: RouteArrays, centre: int, customers: float, busy: np.ndarray
) -> np.ndarray:
    """A mask of the routes nearest to `centre` that have so many `customers` together.

    A route with a place that is `busy` is left out.
    """
    starts = starts_of(plan)
    sizes = plan.routes["size"]
    distances = problem.distances(centre, plan.stops)
    # A route is as far as its mean customer and its nearest one together.
    far = np.add.reduceat(distances, starts) / sizes + np.minimum.reduceat(distances, starts)
    free = np.flatnonzero(~np.logical_or.reduceat(busy[plan.stops], starts))
    order = free[np.argsort(far[free], kind="stable")]
    mask = np.zeros(len(sizes), bool)
    mask[order[: 1 + np.searchsorted(np.cumsum(sizes[order]), customers)]] = True
    return mask


def divided(
    problem: SearchProblem, plan: RouteArrays, parts: int, generator: np.random.Generator
) -> list[Region]:
    """Divide all routes at random into up to so many compact regions of about equal size."""
    sizes = plan.routes["size"]
    taken = np.zeros(len(problem.network.places), bool)
    masks = []
    for left in range(parts, 0, -1):
        free = plan.stops[~taken[plan.stops]]
        if not len(free):
            break
        masks.append(region_around(problem, plan, generator.choice(free), len(free) / left, taken))
        taken[plan.stops[np.repeat(masks[-1], sizes)]] = True
    no_depots = np.zeros(0, int)
    return [Region(mask, no_depots, part, len(masks)) for part, mask in enumerate(masks)]
