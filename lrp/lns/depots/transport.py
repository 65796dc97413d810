"""Solves a transport problem with few depots exactly, by shortest paths between the depots."""

import math
from typing import NamedTuple

import numpy as np

from lrp.toolkit.compiling.jit import inlined, kernel, record

_SINK = record(
    excess=float,  # its load less its room
    held=int,  # the points of which it serves some part
    settled=int,  # whether the search has found its distance
)
_TOLERANCE = 1e-9  # the share of all room that is only a rounding error
# Far more than are ever needed; a limit only so that rounding cannot cause a hang.
_MOST_PATHS = 20  # for each depot and each point


class TransportProblem(NamedTuple):
    """Each point, a group of customers, has a load that depots of limited room must serve."""

    costs: np.ndarray  # of a unit, for each point and depot
    loads: np.ndarray
    room: np.ndarray


class Flows(NamedTuple):
    """The work space of `transport`.

    Its sinks are the chosen depots, numbered from 0. A last point, which costs nothing, takes up
    the room that the others leave.
    """

    costs: np.ndarray  # of a unit, for each point and sink
    sinks: np.ndarray
    points: np.ndarray  # for each sink, those that it serves
    amounts: np.ndarray  # and how much of each
    prices: np.ndarray  # of a unit of each sink's room
    distances: np.ndarray  # for each sink, the reduced cost of the way from an overfull one
    via: np.ndarray  # the sink before, times the number of points, plus the position in it


def new_flows(problem: TransportProblem) -> Flows:
    """Return a work space that is large enough for any set of the problem's depots."""
    points = len(problem.loads) + 1
    depots = len(problem.room)
    return Flows(
        costs=np.zeros((points, depots)),
        sinks=np.zeros(depots, _SINK),
        points=np.zeros((depots, points), np.int64),
        amounts=np.zeros((depots, points)),
        prices=np.zeros(depots),
        distances=np.zeros(depots),
        via=np.zeros(depots, np.int64),
    )


@kernel
def transport(
    problem: TransportProblem, depots: np.ndarray, prices: np.ndarray, cutoff: float, f: Flows
) -> float:
    """The least cost, or a lower bound above `cutoff`; infinite if the depots lack room.

    `prices`, of a unit of each depot's room, are a guess on entry and the duals on return.
    """
    k = len(depots)
    slack = 0.0
    for sink in range(k):
        f.sinks[sink].excess = -problem.room[depots[sink]]
        f.sinks[sink].held = 0
        f.prices[sink] = prices[depots[sink]]
        slack += problem.room[depots[sink]]
    tiny = _TOLERANCE * slack
    for load in problem.loads:
        slack -= load
    if k == 0 or slack < -tiny:
        return math.inf
    bound = _assign(problem, depots, max(slack, 0.0), f)
    for _ in range(_MOST_PATHS * (k + len(problem.loads))):
        if bound > cutoff:
            break
        end = _search(f, k, tiny)
        if end < 0:
            break
        for sink in range(k):
            rise = max(0.0, f.distances[end] - f.distances[sink])
            f.prices[sink] += rise
            bound += rise * f.sinks[sink].excess
        _augment(f, end)
    lowest = math.inf
    for sink in range(k):
        lowest = min(lowest, f.prices[sink])
    for sink in range(k):
        prices[depots[sink]] = f.prices[sink] - lowest
    return bound


@inlined
def _give(f: Flows, sink: int, point: int, amount: float) -> None:
    """Let a sink serve this much more of a point."""
    held = f.sinks[sink].held
    position = 0
    while position < held and f.points[sink, position] != point:
        position += 1
    if position == held:
        f.points[sink, held] = point
        f.amounts[sink, held] = 0.0
        f.sinks[sink].held += 1
    f.amounts[sink, position] += amount
    f.sinks[sink].excess += amount


@inlined
def _assign(problem: TransportProblem, depots: np.ndarray, slack: float, f: Flows) -> float:
    """Give each point to its cheapest depot at the present prices; return their dual bound."""
    bound = 0.0
    last = len(problem.loads)  # the point that takes up the spare room
    for point in range(last):
        least, chosen = math.inf, 0
        for sink in range(len(depots)):
            cost = f.costs[point, sink] = problem.costs[point, np.uint64(depots[sink])]
            if cost + f.prices[sink] < least:
                least, chosen = cost + f.prices[sink], sink
        held = f.sinks[chosen].held
        f.points[chosen, held] = point
        f.amounts[chosen, held] = problem.loads[point]
        f.sinks[chosen].held += 1
        f.sinks[chosen].excess += problem.loads[point]
        bound += least * problem.loads[point]
    lowest, cheapest = math.inf, 0
    for sink in range(len(depots)):
        bound -= f.prices[sink] * problem.room[depots[sink]]
        if f.prices[sink] < lowest:
            lowest, cheapest = f.prices[sink], sink
    bound += lowest * slack
    for sink in range(len(depots)):
        amount = min(slack, -f.sinks[sink].excess)
        if f.prices[sink] == lowest and amount > 0:
            _give(f, sink, last, amount)
            slack -= amount
    if slack > 0:
        _give(f, cheapest, last, slack)
    return bound


@inlined
def _search(f: Flows, k: int, tiny: float) -> int:
    """Dijkstra's algorithm from the overfull sinks. Return the nearest one with room, or -1."""
    for sink in range(k):
        f.distances[sink] = 0.0 if f.sinks[sink].excess > tiny else math.inf
        f.sinks[sink].settled = 0
        f.via[sink] = -1
    while True:
        least, here = math.inf, -1
        for sink in range(k):
            if f.distances[sink] < least and not f.sinks[sink].settled:
                least, here = f.distances[sink], sink
        if here < 0 or f.sinks[here].excess < 0:
            return here
        f.sinks[here].settled = 1
        for position in range(f.sinks[here].held):
            costs = f.costs[f.points[here, position]]
            via = here * len(f.costs) + position
            base = least - costs[here] - f.prices[here]
            for sink in range(k):
                distance = max(least, base + costs[sink] + f.prices[sink])
                # Both are always written, so that this innermost loop has no branch.
                better = distance < f.distances[sink]
                f.distances[sink] = distance if better else f.distances[sink]
                f.via[sink] = via if better else f.via[sink]


@inlined
def _augment(f: Flows, end: int) -> None:
    """Pass as much load as possible along the shortest path to the sink `end`."""
    amount = -f.sinks[end].excess
    sink = end
    while f.via[sink] >= 0:
        giver, position = divmod(f.via[sink], len(f.costs))
        before, former = divmod(f.via[giver], len(f.costs))
        # Rounding can send a point by way of a depot that holds a crumb of it. The crumb would
        # limit this step and every later one, so the point goes directly, at the same cost.
        if before >= 0 and f.points[before, former] == f.points[giver, position]:
            f.via[sink] = f.via[giver]
        else:
            amount = min(amount, f.amounts[giver, position])
            sink = giver
    amount = min(amount, f.sinks[sink].excess)
    sink = end
    while f.via[sink] >= 0:
        giver, position = divmod(f.via[sink], len(f.costs))
        _give(f, sink, f.points[giver, position], amount)
        f.amounts[giver, position] -= amount
        f.sinks[giver].excess -= amount
        if f.amounts[giver, position] <= 0:
            f.sinks[giver].held -= 1
            last = f.sinks[giver].held
            f.points[giver, position] = f.points[giver, last]
            f.amounts[giver, position] = f.amounts[giver, last]
        sink = giver
