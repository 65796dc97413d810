"""Lists a route's stops for the two resources that need them all: `schedule` and `function`."""

import numpy as np

from lrp.lns.kernel.all_resources import with_costs
from lrp.lns.kernel.costs import reduce_to_driven
from lrp.lns.kernel.state import (
    RELOAD_BEFORE,
    RELOAD_BEHIND,
    State,
    anchor,
    drives_home,
    has_function,
    has_trips,
)
from lrp.lns.resources.function import call_function, copy_answer, number_of
from lrp.lns.resources.schedule import time_route
from lrp.toolkit.compiling.intrinsics import copy_of
from lrp.toolkit.compiling.jit import inlined

_NOBODY = -1  # no node has this number


@inlined
def needs_all_stops(s: State) -> bool:
    """Whether a route's record is right only after one of the functions here has finished it."""
    return has_function(s) or s.resources.schedule is not None


@inlined
def _list(s: State, count: int, place: int) -> int:
    """Add a place to the first `count` stops, and return their new number."""
    if s.resources.schedule is not None:
        s.visits[np.uint64(count)] = place
    if has_function(s):
        s.stops[np.uint64(count)] = number_of(s.resources.function, place)
    return count + 1


@inlined
def _finish(s: State, route: np.record, count: int) -> None:
    """Give the record what follows from the first `count` stops."""
    time_route(s.resources.schedule, route, s.visits, count, drives_home(s, route))
    if has_function(s):
        driven = copy_of(route)
        reduce_to_driven(s, driven)
        s.calls[0].size = count
        added = with_costs(s.resources, 0.0, driven)
        call_function(s.resources.function, driven, s.stops, s.calls, added)
        copy_answer(s.resources.function, route, driven)


@inlined
def finish_inserted(
    s: State, route: np.record, number: int, customer: int, after: int, reloads: int
) -> None:
    """Finish the record of a route's stops with a customer behind the node `after`.

    `route` has all other totals of those stops.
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
    _finish(s, route, count)


@inlined
def finish_as_it_is(s: State, route: np.record, number: int) -> None:
    """Finish the record of a route's own stops."""
    finish_inserted(s, route, number, _NOBODY, _NOBODY, 0)


@inlined
def finish_alone(s: State, route: np.record, customer: int) -> None:
    """Finish the record of a route with this one customer."""
    _finish(s, route, _list(s, 0, customer))
