"""Steers the penalties. Each depot has its own, since room is dearer in some places."""

import numpy as np

from lrp.lns.kernel.all_resources import adapt_route_penalties, with_penalties
from lrp.lns.kernel.costs import breaks_a_limit, reduce_to_driven
from lrp.lns.kernel.state import State, anchor
from lrp.toolkit.compiling.intrinsics import copy_of
from lrp.toolkit.compiling.jit import inlined, kernel, subroutine
from lrp.toolkit.compiling.random_numbers import below

_DEPOT_FACTOR = 2  # a depot may be overfull so much more often than a route, and adapts faster
_MOST_OVERFULL = 0.9  # but for no more than this share of the time
_PRESSURE_RISE = 1.03  # the factor on the penalties of a changed route that breaks a limit
_PRESSURE_FALL = 0.99  # and on those of one that keeps them all


@inlined
def adapt_penalties(s: State, bounds: np.ndarray, share: float, step: float) -> None:
    """Let the last iteration's routes move their depots' penalties, within the `bounds`.

    A penalty rises when its limit is broken and falls when it is kept, by such amounts that it
    settles where the limit is broken a `share` of the time.
    """
    for index in range(s.counters[0].touched):
        route = copy_of(s.routes[s.touched_routes[index]])
        if route.size == 0:
            continue
        site = s.depots[route.depot]
        penalties = s.penalties[route.depot]
        rate = step / site.routes
        reduce_to_driven(s, route)
        adapt_route_penalties(s.resources, penalties, route, bounds, share, rate)
        further = s.resources.further_loads is not None and site.overfull != 0
        # A depot with much room to spare tells nothing of what its room is worth.
        if site.load + route.load / 2 > site.capacity or further:
            surplus = site.overfull - min(_MOST_OVERFULL, _DEPOT_FACTOR * share)
            penalty = penalties.depot_load * (1 + _DEPOT_FACTOR * rate * surplus)
            least, greatest = bounds[0], bounds[1]
            penalties.depot_load = min(max(penalty, least.depot_load), greatest.depot_load)


@inlined
def adapt_pressures(s: State, most: float) -> None:
    """Make excess dearer on each changed route that has some, and cheaper on the others.

    With one penalty for all routes, a last bit of excess stays where it is least. Pressure moves
    it on from route to route, until it reaches one that has room. A route's penalties count up to
    `most` more times.
    """
    for index in range(s.counters[0].touched):
        route = s.routes[s.touched_routes[index]]
        factor = _PRESSURE_RISE if breaks_a_limit(s, route) else _PRESSURE_FALL
        route.pressure = min(max((1 + route.pressure) * factor - 1, 0.0), most)


@kernel
def total_penalty(s: State, penalties: np.ndarray) -> float:
    """What the present routes would pay for their own limits under these penalties."""
    total = 0.0
    for number in s.slots[: s.counters[0].active]:
        route = copy_of(s.routes[number])
        reduce_to_driven(s, route)
        total = with_penalties(s.resources, total, route, penalties[route.depot])
    return total


@subroutine
def offender(s: State, otherwise: int) -> int:
    """A customer of a route that breaks a limit, or whose depot does; else `otherwise`."""
    active = s.counters[0].active
    first = below(s.random, active)
    for index in range(first, first + active):
        number = s.slots[index if index < active else index - active]
        route = s.routes[number]
        if s.depots[route.depot].overfull or breaks_a_limit(s, route):
            node = s.nodes[anchor(s, number)].next
            for _ in range(below(s.random, route.size)):
                node = s.nodes[node].next
            return int(node)
    return otherwise
