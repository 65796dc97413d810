"""Anneals over sets of depots, each priced by its opening costs and a transport problem."""

import math
from typing import NamedTuple

import numpy as np

from lrp.lns.depots.transport import Flows, Problem, transport
from lrp.toolkit.chance import below, uniform
from lrp.toolkit.jit import inlined, kernel

_PACKING = 0.02  # mean demands to spare in a route, at which packing has half its greatest cost


class Sites(NamedTuple):
    opening: np.ndarray  # those that cost nothing stay open
    nearest: np.ndarray  # for each depot, all depots from the nearest to the farthest
    limited: np.ndarray  # the route limit where that is what bounds a depot's load, or else 0
    customers: int
    least_room: float = 0.0  # a set with less, or with fewer depots, is not considered
    least_depots: int = 0


class Walker(NamedTuple):
    """Row 0 of `open` and `prices` is the present set, and row 1 the one being tried."""

    open: np.ndarray
    prices: np.ndarray
    listed: np.ndarray
    random: np.ndarray
    flows: Flows


@kernel
def wander(
    problem: Problem,
    sites: Sites,
    w: Walker,
    temperature: float,
    visited: np.ndarray,
    transports: np.ndarray,
) -> int:
    """A step for each row of `visited`. The sets accepted go there; their number is returned."""
    m, count = len(sites.opening), 0
    opening, moving = _price(problem, sites, w, 0, math.inf)
    cost = opening + moving
    for _ in range(len(visited)):
        for depot in range(m):
            w.open[1, depot], w.prices[1, depot] = w.open[0, depot], w.prices[0, depot]
        _change(problem, sites, w)
        limit = cost - temperature * math.log(1.0 - uniform(w.random))
        opening, moving = _price(problem, sites, w, 1, limit)
        if opening + moving < limit:
            cost, transports[count] = opening + moving, moving
            for depot in range(m):
                w.open[0, depot] = visited[count, depot] = w.open[1, depot]
                w.prices[0, depot] = w.prices[1, depot]
            count += 1
    return count


@kernel
def price_sets(
    problem: Problem,
    sites: Sites,
    w: Walker,
    limit: float,
    sets: np.ndarray,
    transports: np.ndarray,
) -> None:
    """Each starts from the walker's present prices. Transport is infinite above the `limit`."""
    for row in range(len(sets)):
        for depot in range(len(sites.opening)):
            w.open[1, depot], w.prices[1, depot] = sets[row, depot], w.prices[0, depot]
        opening, moving = _price(problem, sites, w, 1, limit)
        transports[row] = moving if opening + moving < limit else math.inf


@inlined
def _price(
    problem: Problem, sites: Sites, w: Walker, row: int, limit: float
) -> tuple[float, float]:
    opening, count, routes, room, demand = 0.0, 0, 0.0, 0.0, 0.0
    for depot in range(len(sites.opening)):
        if w.open[row, depot]:
            opening += sites.opening[depot]
            w.listed[count] = depot
            count += 1
            routes += sites.limited[depot]
            room += problem.room[depot]
    if room < sites.least_room or count < sites.least_depots:
        return opening, math.inf
    for load in problem.loads:
        demand += load
    # Few routes with little to spare must be packed so well that they make detours.
    spare = max(0.0, room / demand - 1) * sites.customers / max(routes, 1.0)
    factor = 1 + _PACKING * routes / sites.customers / (spare + _PACKING)
    cutoff = (limit - opening) / factor
    return opening, factor * transport(problem, w.listed[:count], w.prices[row], cutoff, w.flows)


@inlined
def _flip_near(sites: Sites, w: Walker, centre: int, state: bool, patience: float) -> None:
    """Flip one of the depots that are in this `state`, the nearer to `centre` the likelier."""
    chosen = -1
    for depot in sites.nearest[centre]:
        if w.open[0, depot] == state == w.open[1, depot] and sites.opening[depot] > 0:
            chosen = depot
            if uniform(w.random) > patience:
                break
    if chosen >= 0:
        w.open[1, chosen] = not state
        w.prices[1, chosen] = w.prices[0, centre]


@inlined
def _change(problem: Problem, sites: Sites, w: Walker) -> None:
    """Close up to two depots and open up to two; then open more until the demand fits."""
    m = len(sites.opening)
    centre = below(w.random, m)
    patience = 0.5 if uniform(w.random) < 0.5 else 1 - 2 / (m + 2)
    draw = below(w.random, 10)
    closed = 0 if draw < 1 else 1 if draw < 7 else 2
    opened = 1 if draw == 0 else 0 if draw < 3 else 1 if draw < 6 or 6 < draw < 9 else 2
    for _ in range(closed):
        _flip_near(sites, w, centre, True, patience)
    for _ in range(opened):
        _flip_near(sites, w, centre, False, patience)
    demand = 0.0
    for load in problem.loads:
        demand += load
    for _ in range(m):
        room, count = 0.0, 0
        for depot in range(m):
            room += w.open[1, depot] * problem.room[depot]
            count += w.open[1, depot]
        if room >= max(demand, sites.least_room) and count >= sites.least_depots:
            break
        _flip_near(sites, w, centre, False, patience)
