"""Anneals over sets of depots, each priced by its opening costs and a transport problem.

If there are optional customers, the transport problem has one more depot, which is always open and
stands for leaving them out.
"""

import math
from typing import NamedTuple

import numpy as np

from lrp.lns.depots.transport import Flows, TransportProblem, transport
from lrp.toolkit.compiling.jit import inlined, kernel
from lrp.toolkit.compiling.random_numbers import below, uniform

_PACKING = 0.02  # mean demands to spare in a route, at which packing has half its greatest cost


class DepotData(NamedTuple):
    opening: np.ndarray
    free: np.ndarray  # a mask of those that stay open
    nearest: np.ndarray  # for each depot, all depots from the nearest to the farthest
    limited: np.ndarray  # the route limit where that is what bounds a depot's load, or else 0
    customers: int
    most_depots: int
    covers: np.ndarray  # masks of depots: some customer can be served only from those of a row
    penalty: float  # for each depot beyond the most, and each cover that has no open depot
    least_room: float = 0.0  # a set with less, or with fewer depots, is not considered
    least_depots: int = 0


class SearchState(NamedTuple):
    """Row 0 of `open` and `prices` is the present set, and row 1 the one being tried."""

    open: np.ndarray
    prices: np.ndarray
    listed: np.ndarray
    random: np.ndarray
    flows: Flows


@kernel
def anneal_sets(
    problem: TransportProblem,
    depots: DepotData,
    s: SearchState,
    temperature: float,
    visited: np.ndarray,
    transports: np.ndarray,
) -> int:
    """Make one step at this temperature for each row of `visited`, and return how many it accepts.

    The accepted sets go into `visited`, and their costs of transport into `transports`.
    """
    m, count = len(depots.opening), 0
    opening, moving = _price(problem, depots, s, 0, math.inf)
    cost = opening + moving
    for _ in range(len(visited)):
        for depot in range(m):
            s.open[1, depot], s.prices[1, depot] = s.open[0, depot], s.prices[0, depot]
        _change(problem, depots, s)
        limit = cost - temperature * math.log(1.0 - uniform(s.random))
        opening, moving = _price(problem, depots, s, 1, limit)
        if opening + moving < limit:
            cost, transports[count] = opening + moving, moving
            for depot in range(m):
                s.open[0, depot] = visited[count, depot] = s.open[1, depot]
                s.prices[0, depot] = s.prices[1, depot]
            count += 1
    return count


@kernel
def price_sets(
    problem: TransportProblem,
    depots: DepotData,
    s: SearchState,
    limit: float,
    sets: np.ndarray,
    transports: np.ndarray,
) -> None:
    """Write each set's cost of transport, or infinity if its estimate reaches the `limit`."""
    for row in range(len(sets)):
        for depot in range(len(depots.opening)):
            s.open[1, depot], s.prices[1, depot] = sets[row, depot], s.prices[0, depot]
        opening, moving = _price(problem, depots, s, 1, limit)
        transports[row] = moving if opening + moving < limit else math.inf


@inlined
def _price(
    problem: TransportProblem, depots: DepotData, s: SearchState, row: int, limit: float
) -> tuple[float, float]:
    """The opening costs and the transport of one row of the state, or a bound above the `limit`."""
    opening, count, routes, room, demand = 0.0, 0, 0.0, 0.0, 0.0
    for depot in range(len(depots.opening)):
        if s.open[row, depot]:
            opening += depots.opening[depot]
            s.listed[count] = depot
            count += 1
            routes += depots.limited[depot]
            room += problem.room[depot]
    if room < depots.least_room or count < depots.least_depots:
        return opening, math.inf
    faults = max(0, count - depots.most_depots)
    for cover in depots.covers:
        faults += not _is_covered(cover, s.open[row])
    if len(problem.room) > len(depots.opening):
        s.listed[count] = len(depots.opening)
        room, count = room + problem.room[-1], count + 1
    for load in problem.loads:
        demand += load
    # Few routes with little to spare must be packed so well that they make detours.
    spare = max(0.0, room / demand - 1) * depots.customers / max(routes, 1.0)
    factor = 1 + _PACKING * routes / depots.customers / (spare + _PACKING)
    cutoff = (limit - opening - faults * depots.penalty) / factor
    moving = factor * transport(problem, s.listed[:count], s.prices[row], cutoff, s.flows)
    return opening, moving + faults * depots.penalty


@inlined
def _is_covered(cover: np.ndarray, opened: np.ndarray) -> bool:
    for depot in range(len(cover)):
        if cover[depot] and opened[depot]:
            return True
    return False


@inlined
def _flip_near(
    depots: DepotData, s: SearchState, centre: int, is_open: bool, patience: float
) -> None:
    """Close an open depot or open a closed one, the nearer to `centre` the likelier.

    `patience` is the chance to pass over a depot for a farther one.
    """
    chosen = -1
    for depot in depots.nearest[centre]:
        if s.open[0, depot] == is_open == s.open[1, depot] and not depots.free[depot]:
            chosen = depot
            if uniform(s.random) > patience:
                break
    if chosen >= 0:
        s.open[1, chosen] = not is_open
        s.prices[1, chosen] = s.prices[0, centre]


@inlined
def _change(problem: TransportProblem, depots: DepotData, s: SearchState) -> None:
    """Close up to two depots and open up to two; then open more until the demand fits."""
    m = len(depots.opening)
    centre = below(s.random, m)
    patience = 0.5 if uniform(s.random) < 0.5 else 1 - 2 / (m + 2)
    draw = below(s.random, 10)
    closed = 0 if draw < 1 else 1 if draw < 7 else 2
    opened = 1 if draw == 0 else 0 if draw < 3 else 1 if draw < 6 or 6 < draw < 9 else 2
    for _ in range(closed):
        _flip_near(depots, s, centre, True, patience)
    for _ in range(opened):
        _flip_near(depots, s, centre, False, patience)
    demand = -problem.room[-1] if len(problem.room) > m else 0.0
    for load in problem.loads:
        demand += load
    for _ in range(m):
        room, count = 0.0, 0
        for depot in range(m):
            room += s.open[1, depot] * problem.room[depot]
            count += s.open[1, depot]
        if room >= max(demand, depots.least_room) and count >= depots.least_depots:
            break
        _flip_near(depots, s, centre, False, patience)
