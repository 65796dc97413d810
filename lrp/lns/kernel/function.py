"""Calls a variant's function for a route, and chooses the positions for which that is done.

Nothing is known of the function, so each annealing learns how little an insertion can add to it:
for each number of stops behind the position, `slopes` has the least cost for a unit of detour that
has been seen. Positions that could not win even at that slope are passed over. Now and then a
random position is priced in any case, so that a slope that is too high is found out.
"""

import math

import numpy as np

from lrp.lns.kernel.all_resources import with_costs
from lrp.lns.kernel.costs import reduce_to_driven
from lrp.lns.kernel.state import RELOAD_BEFORE, RELOAD_BEHIND, State, anchor, has_trips
from lrp.lns.resources.function import call_function, copy_answer, faults_of, number_of
from lrp.toolkit.compiling.intrinsics import copy_of
from lrp.toolkit.compiling.jit import inlined


@inlined
def _list(s: State, count: int, place: int) -> int:
    """Add a place to the first `count` stops, and return their new number."""
    s.stops[np.uint64(count)] = number_of(s.resources.function, place)
    return count + 1


@inlined
def _call(s: State, route: np.record, count: int) -> None:
    """Give the record the function's answer for the first `count` stops."""
    driven = copy_of(route)
    reduce_to_driven(s, driven)
    s.calls[0].size = count
    added = with_costs(s.resources, 0.0, driven)
    call_function(s.resources.function, driven, s.stops, s.calls, added)
    copy_answer(s.resources.function, route, driven)


@inlined
def price_inserted(
    s: State, route: np.record, number: int, customer: int, after: int, reloads: int
) -> None:
    """Price the stops of a route with a customer behind the node `after`, if that is not -1.

    The answer goes into `route`, a record that has all other totals of those stops.
    """
    count = 0
    at = np.uint32(anchor(s, number))
    for remaining in range(s.routes[number].size, -1, -1):
        following = s.nodes[at].next
        reloading = has_trips(s) and s.nodes[following].reloads != 0
        if at == after:
            if has_trips(s) and reloads & RELOAD_BEFORE:
                count = _list(s, count, route.depot)
            count = _list(s, count, customer)
            reloading = has_trips(s) and reloads & RELOAD_BEHIND != 0
        if remaining:
            if reloading:
                count = _list(s, count, route.depot)
            count = _list(s, count, following)
        at = following
    _call(s, route, count)


@inlined
def price_alone(s: State, route: np.record, customer: int) -> None:
    """Price the record of a route with this one customer."""
    _call(s, route, _list(s, 0, customer))


@inlined
def longest_promising(s: State, customer: int, number: int, count: int) -> float:
    """The longest of the customer's `count` shortest detours in the route."""
    size = s.routes[number].size
    if size < 2 * count:
        return math.inf
    shortest = s.keys
    for rank in range(count):
        shortest[rank] = math.inf
    leaving, arriving = s.distance[customer], s.arriving[customer]
    at = np.uint32(anchor(s, number))
    for _ in range(size + 1):
        node = s.nodes[at]
        detour = arriving[node.place] + leaving[s.nodes[node.next].place] - node.edge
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
            refund += s.penalties[route.depot].function * faults_of(s.resources.function, route)
    return refund
