"""Solves a transport problem with few depots exactly, by shortest paths between the depots."""

import math
from typing import NamedTuple

import numpy as np

from lrp.toolkit.compiling.jit import inlined, kernel, record

_SINK = record(excess=float, held=int, settled=int)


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

    costs: np.ndarray
    sinks: np.ndarray
    points: np.ndarray  # for each depot, those that it serves
    amounts: np.ndarray
    prices: np.ndarray
    reach: np.ndarray
    via: np.ndarray  # the depot before, times the number of points, plus the position in it


def new_flows(problem: TransportProblem) -> Flows:
    points, m = len(problem.loads) + 1, len(problem.room)
    return Flows(
        np.zeros((points, m)),
        np.zeros(m, _SINK),
        np.zeros((m, points), np.int64),
        np.zeros((m, points)),
        np.zeros(m),
        np.zeros(m),
        np.zeros(m, np.int64),
    )


@kernel
def transport(
    problem: TransportProblem, depots: np.ndarray, prices: np.ndarray, cutoff: float, f: Flows
) -> float:
    """The least cost, or a lower bound above `cutoff`; infinite if the depots lack room.

    `prices`, of a unit of each depot's room, are a guess on entry and the duals on return.
    """
    k, slack = len(depots), 0.0
    for sink in range(k):
        f.sinks[sink].excess, f.sinks[sink].held = -problem.room[depots[sink]], 0
        f.prices[sink] = prices[depots[sink]]
        slack += problem.room[depots[sink]]
    tiny = 1e-9 * slack
    for load in problem.loads:
        slack -= load
    if k == 0 or slack < -tiny:
        return math.inf
    bound = _assign(problem, depots, max(slack, 0.0), f)
    # Far more steps than are ever needed; a limit only so that rounding cannot cause a hang.
    for _ in range(20 * (k + len(problem.loads))):
        end = -1 if bound > cutoff else _search(f, k, tiny)
        if end < 0:
            break
        for sink in range(k):
            rise = max(0.0, f.reach[end] - f.reach[sink])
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
    position, held = 0, f.sinks[sink].held
    while position < held and f.points[sink, position] != point:
        position += 1
    if position == held:
        f.points[sink, held], f.amounts[sink, held] = point, 0.0
        f.sinks[sink].held += 1
    f.amounts[sink, position] += amount
    f.sinks[sink].excess += amount


@inlined
def _assign(problem: TransportProblem, depots: np.ndarray, slack: float, f: Flows) -> float:
    """Give each point to its cheapest depot at the present prices; return their dual bound."""
    bound, last, lowest, chosen = 0.0, len(problem.loads), math.inf, 0
    for point in range(last):
        least, chosen = math.inf, 0
        for sink in range(len(depots)):
            cost = f.costs[point, sink] = problem.costs[point, np.uint64(depots[sink])]
            if cost + f.prices[sink] < least:
                least, chosen = cost + f.prices[sink], sink
        held = f.sinks[chosen].held
        f.points[chosen, held], f.amounts[chosen, held] = point, problem.loads[point]
        f.sinks[chosen].held += 1
        f.sinks[chosen].excess += problem.loads[point]
        bound += least * problem.loads[point]
    for sink in range(len(depots)):
        bound -= f.prices[sink] * problem.room[depots[sink]]
        if f.prices[sink] < lowest:
            lowest, chosen = f.prices[sink], sink
    bound += lowest * slack
    for sink in range(len(depots)):
        amount = min(slack, -f.sinks[sink].excess)
        if f.prices[sink] == lowest and amount > 0:
            _give(f, sink, last, amount)
            slack -= amount
    if slack > 0:
        _give(f, chosen, last, slack)
    return bound


@inlined
def _search(f: Flows, k: int, tiny: float) -> int:
    """Dijkstra's algorithm from the overfull sinks. Return the nearest one with room, or -1."""
    for sink in range(k):
        f.reach[sink] = 0.0 if f.sinks[sink].excess > tiny else math.inf
        f.sinks[sink].settled, f.via[sink] = 0, -1
    while True:
        least, here = math.inf, -1
        for sink in range(k):
            if f.reach[sink] < least and not f.sinks[sink].settled:
                least, here = f.reach[sink], sink
        if here < 0 or f.sinks[here].excess < 0:
            return here
        f.sinks[here].settled = 1
        for position in range(f.sinks[here].held):
            costs, via = f.costs[f.points[here, position]], here * len(f.costs) + position
            base = least - costs[here] - f.prices[here]
            for sink in range(k):
                reach = max(least, base + costs[sink] + f.prices[sink])
                better = reach < f.reach[sink]
                f.reach[sink] = reach if better else f.reach[sink]
                f.via[sink] = via if better else f.via[sink]


@inlined
def _augment(f: Flows, end: int) -> None:
    """Pass as much load as possible along the shortest path to the sink `end`."""
    amount, sink = -f.sinks[end].excess, end
    while f.via[sink] >= 0:
        giver, position = divmod(f.via[sink], len(f.costs))
        before, former = divmod(f.via[giver], len(f.costs))
        # Rounding can send a point by way of a depot that holds a crumb of it. The crumb would
        # limit this step and every later one, so the point goes directly, at the same cost.
        if before >= 0 and f.points[before, former] == f.points[giver, position]:
            f.via[sink] = f.via[giver]
        else:
            sink, amount = giver, min(amount, f.amounts[giver, position])
    amount, sink = min(amount, f.sinks[sink].excess), end
    while f.via[sink] >= 0:
        giver, position = divmod(f.via[sink], len(f.costs))
        _give(f, sink, f.points[giver, position], amount)
        f.amounts[giver, position] -= amount
        f.sinks[giver].excess -= amount
        if f.amounts[giver, position] <= 0:
            last = f.sinks[giver].held = f.sinks[giver].held - 1
            f.points[giver, position] = f.points[giver, last]
            f.amounts[giver, position] = f.amounts[giver, last]
        sink = giver
