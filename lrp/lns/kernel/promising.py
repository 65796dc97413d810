"""Chooses the positions of an insertion for which a variant's function is called.

Nothing is known of the function, so each annealing learns how little an insertion can add to it:
for each number of stops behind the position, `slopes` has the least cost for a unit of detour that
has been seen. Positions that could not win even at that slope are passed over. Now and then a
random position is priced in any case, so that a slope that is too high is found out.
"""

import math

import numpy as np

from lrp.lns.kernel.state import State, anchor, arriving, leaving
from lrp.lns.resources.function import faults_of
from lrp.toolkit.compiling.jit import inlined


@inlined
def longest_promising(s: State, customer: int, number: int, count: int) -> float:
    """The longest of the customer's `count` shortest detours in the route."""
    size = s.routes[number].size
    if size < 2 * count:
        return math.inf
    shortest = s.keys
    for rank in range(count):
        shortest[rank] = math.inf
    at = np.uint32(anchor(s, number))
    for _ in range(size + 1):
        node = s.nodes[at]
        detour = (
            arriving(s, customer, node.place)
            + leaving(s, customer, s.nodes[node.next].place)
            - node.edge
        )
        # It sinks to its rank, with no branch to mispredict.
        for rank in range(count):
            known = shortest[rank]
            shortest[rank] = known if known < detour else detour
            detour = detour if known < detour else known
        at = node.next
    return shortest[count - 1]


@inlined
def least_rise(s: State, detour: float, behind: int) -> float:
    """The least that this detour is likely to add to the function, with so many stops behind it."""
    slope = s.slopes[np.uint64(min(behind, len(s.slopes) - 1))]
    return slope * detour if slope < math.inf else 0.0


@inlined
def learn_rise(s: State, detour: float, behind: int, rise: float) -> None:
    """Take in what an insertion with this detour has added to the function."""
    s.counters[0].saving = max(s.counters[0].saving, -rise)
    index = np.uint64(min(behind, len(s.slopes) - 1))
    if detour > 0 and rise < s.slopes[index] * detour:
        s.slopes[index] = max(0.0, rise / detour)


@inlined
def function_refund(s: State, waiting: int) -> float:
    """What so many further insertions may save: some cost, and the changed routes' penalties."""
    refund = waiting * s.counters[0].saving
    for index in range(s.counters[0].touched):
        route = s.routes[s.touched_routes[index]]
        if route.size:
            penalty = (1 + route.pressure) * s.penalties[route.depot].function
            refund += penalty * faults_of(s.resources.function, route)
    return refund
