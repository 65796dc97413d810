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
_LOCAL_SHARE = 0.5  # of the steps; the others may reach any depot on the map
_LOCAL_PATIENCE = 0.5  # the chance that a local step passes over a depot for a farther one
# The rows of `open` and of `prices` in a `SearchState`.
_PRESENT = 0
_TRIED = 1


class _Step(NamedTuple):
    """How many depots a step closes, and how many it opens."""

    closed: int
    opened: int


_ADD = _Step(closed=0, opened=1)
_DROP = _Step(closed=1, opened=0)
_SWAP = _Step(closed=1, opened=1)
_SPLIT = _Step(closed=1, opened=2)
_MERGE = _Step(closed=2, opened=1)
_SWAP_TWO = _Step(closed=2, opened=2)
# Each entry is equally likely.
_STEPS = (_ADD, _DROP, _DROP, _SWAP, _SWAP, _SWAP, _SPLIT, _MERGE, _MERGE, _SWAP_TWO)


class DepotData(NamedTuple):
    """The depots' opening costs, and the rules that a set of them must keep."""

    opening_costs: np.ndarray
    free: np.ndarray  # a mask of those that stay open
    nearest: np.ndarray  # for each depot, all depots from the nearest to the farthest
    binding_routes: np.ndarray  # the route limit where that bounds a depot's load, or else 0
    customers: int
    most_depots: int
    covers: np.ndarray  # masks of depots: some customer can be served only from those of a row
    penalty: float  # for each depot beyond the most, and each cover that has no open depot
    least_room: float = 0.0  # a set with less, or with fewer depots, is not considered
    least_depots: int = 0


class SearchState(NamedTuple):
    """The present set of depots in row 0 of `open` and `prices`, and the one on trial in row 1."""

    open: np.ndarray  # masks of depots
    prices: np.ndarray  # of a unit of each depot's room
    sinks: np.ndarray  # room for the numbers of a set's depots, which `transport` is given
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
    count = 0
    opening, moving = _price(problem, depots, s, _PRESENT, math.inf)
    cost = opening + moving
    for _ in range(len(visited)):
        for depot in range(len(depots.opening_costs)):
            s.open[_TRIED, depot] = s.open[_PRESENT, depot]
            s.prices[_TRIED, depot] = s.prices[_PRESENT, depot]
        _change(problem, depots, s)
        limit = cost - temperature * math.log(1.0 - uniform(s.random))
        opening, moving = _price(problem, depots, s, _TRIED, limit)
        if opening + moving < limit:
            cost = opening + moving
            transports[count] = moving
            for depot in range(len(depots.opening_costs)):
                s.open[_PRESENT, depot] = visited[count, depot] = s.open[_TRIED, depot]
                s.prices[_PRESENT, depot] = s.prices[_TRIED, depot]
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
        for depot in range(len(depots.opening_costs)):
            s.open[_TRIED, depot] = sets[row, depot]
            s.prices[_TRIED, depot] = s.prices[_PRESENT, depot]
        opening, moving = _price(problem, depots, s, _TRIED, limit)
        transports[row] = moving if opening + moving < limit else math.inf


@inlined
def _price(
    problem: TransportProblem, depots: DepotData, s: SearchState, row: int, limit: float
) -> tuple[float, float]:
    """The opening costs and the transport of one row of the state, or a bound above the `limit`."""
    opening = routes = room = demand = 0.0
    count = 0
    for depot in range(len(depots.opening_costs)):
        if s.open[row, depot]:
            opening += depots.opening_costs[depot]
            s.sinks[count] = depot
            count += 1
            routes += depots.binding_routes[depot]
            room += problem.room[depot]
    if room < depots.least_room or count < depots.least_depots:
        return opening, math.inf
    faults = max(0, count - depots.most_depots)
    for cover in depots.covers:
        if not _is_covered(cover, s.open[row]):
            faults += 1
    if _may_skip(problem, depots):
        s.sinks[count] = len(depots.opening_costs)
        room += problem.room[-1]
        count += 1
    for load in problem.loads:
        demand += load
    # Few routes with little to spare must be packed so well that they make detours.
    spare = max(0.0, room / demand - 1) * depots.customers / max(routes, 1.0)
    factor = 1 + _PACKING * routes / depots.customers / (spare + _PACKING)
    cutoff = (limit - opening - faults * depots.penalty) / factor
    moving = factor * transport(problem, s.sinks[:count], s.prices[row], cutoff, s.flows)
    return opening, moving + faults * depots.penalty


@inlined
def _may_skip(problem: TransportProblem, depots: DepotData) -> bool:
    """Whether the transport problem has a last depot that stands for leaving customers out."""
    return len(problem.room) > len(depots.opening_costs)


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
        unchanged = s.open[_TRIED, depot] == s.open[_PRESENT, depot]
        if unchanged and s.open[_TRIED, depot] == is_open and not depots.free[depot]:
            chosen = depot
            if uniform(s.random) > patience:
                break
    if chosen >= 0:
        s.open[_TRIED, chosen] = not is_open
        s.prices[_TRIED, chosen] = s.prices[_PRESENT, centre]


@inlined
def _change(problem: TransportProblem, depots: DepotData, s: SearchState) -> None:
    """Close up to two depots and open up to two; then open more until the demand fits."""
    m = len(depots.opening_costs)
    centre = below(s.random, m)
    # A step that is not local passes over as many depots as half of all, in the mean.
    patience = _LOCAL_PATIENCE if uniform(s.random) < _LOCAL_SHARE else 1 - 2 / (m + 2)
    step = _STEPS[below(s.random, len(_STEPS))]
    for _ in range(step.closed):
        _flip_near(depots, s, centre, True, patience)
    for _ in range(step.opened):
        _flip_near(depots, s, centre, False, patience)
    demand = -problem.room[-1] if _may_skip(problem, depots) else 0.0
    for load in problem.loads:
        demand += load
    for _ in range(m):
        room = 0.0
        count = 0
        for depot in range(m):
            if s.open[_TRIED, depot]:
                room += problem.room[depot]
                count += 1
        if room >= max(demand, depots.least_room) and count >= depots.least_depots:
            break
        _flip_near(depots, s, centre, False, patience)
