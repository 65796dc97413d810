"""Chooses the routes in which a position for a customer is sought."""

import numpy as np

from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.state import State
from lrp.lns.resources.allowed import is_barred
from lrp.toolkit.compiling.jit import inlined
from lrp.toolkit.compiling.random_numbers import below

_MOST_CHANGED = 128  # the latest so many; loading a plan changes all its routes at once
_NEARBY_ROUTES = 2  # drawn through the wider neighbours: a route may pass by on its way out


@inlined
def gather_candidates(s: State, settings: Settings, customer: int) -> int:
    """Put into `scratch` the changed routes, the near ones and a few by chance; say how many."""
    counters = s.counters[0]
    counters.scan += 1
    scan = counters.scan
    count = min(counters.touched, _MOST_CHANGED)
    for index in range(count):
        s.scratch[index] = s.touched_routes[counters.touched - count + index]
        s.marks[s.scratch[index]].seen = scan
    known = s.near.shape[1]
    if s.resources.allowed is None:
        for rank in range(min(settings.near_customers, known)):
            count = _add(s, s.nodes[s.near[customer, rank]].route, scan, count)
    else:
        count = _add_allowed(s, customer, settings.near_customers, scan, count)
    for _ in range(min(_NEARBY_ROUTES, known)):
        count = _add(s, s.nodes[s.near[customer, below(s.random, known)]].route, scan, count)
    for _ in range(settings.far_routes):
        count = _add(s, s.slots[below(s.random, counters.active)], scan, count)
    return count


@inlined
def _add(s: State, number: int, scan: int, count: int) -> int:
    """Add a route to `scratch[:count]` unless this scan has seen it; return the new count."""
    mark = s.marks[np.uint64(number)]
    # Written always and counted if new: a branch here could not be predicted.
    s.scratch[np.uint64(count)] = number
    count += mark.seen != scan
    mark.seen = scan
    return count


@inlined
def _add_allowed(s: State, customer: int, wanted: int, scan: int, count: int) -> int:
    """Add the routes of the `wanted` nearest customers whose vehicles may serve this one."""
    for rank in range(s.near.shape[1]):
        if wanted == 0:
            break
        number = s.nodes[s.near[customer, rank]].route
        if not is_barred(s.resources.allowed, s.routes[number], customer):
            count = _add(s, number, scan, count)
            wanted -= 1
    return count
