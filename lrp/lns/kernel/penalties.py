"""Steers the penalties. Each depot has its own, since room is dearer in some places."""

from typing import NamedTuple

from lrp.lns.kernel.costs import broken, missing_roads, overtime, totals
from lrp.lns.kernel.state import State, anchor, incomplete, kind_of, simple
from lrp.toolkit.chance import below
from lrp.toolkit.jit import inlined, kernel

_DEPOT_FACTOR = 2  # a depot may be overfull so much more often than a route, and adapts faster


class Bounds(NamedTuple):
    """The range of the penalties, in the order of `state.PENALTIES`."""

    least_depot: float
    most_depot: float
    least_load: float
    most_load: float
    least_time: float
    most_time: float
    least_road: float
    most_road: float


@inlined
def adapt_penalties(s: State, bounds: Bounds, share: float, step: float) -> None:
    """For the routes of the last iteration, so that each limit is broken a `share` of the time."""
    for index in range(s.tally[0].touched):
        route = s.routes[s.old_routes[index].stamp]
        if route.size == 0:
            continue
        site, capacity = s.depots[route.depot], kind_of(s, route.vehicle).capacity
        pace = step / site.routes
        load = site.load_penalty * (1 + pace * ((route.load > capacity) - share))
        site.load_penalty = min(max(load, bounds.least_load), bounds.most_load)
        if not simple(s):
            late = overtime(s, route.vehicle, totals(route)) > 0
            time = site.time_penalty * (1 + pace * (late - share))
            site.time_penalty = min(max(time, bounds.least_time), bounds.most_time)
        if incomplete(s):
            astray = missing_roads(s, route.vehicle, totals(route)) > 0
            road = site.road_penalty * (1 + pace * (astray - share))
            site.road_penalty = min(max(road, bounds.least_road), bounds.most_road)
        # A depot with much room to spare tells nothing of what its room is worth.
        if site.load + route.load / 2 > site.capacity:
            load = site.penalty * (
                1 + _DEPOT_FACTOR * pace * (site.overfull - min(0.9, _DEPOT_FACTOR * share))
            )
            site.penalty = min(max(load, bounds.least_depot), bounds.most_depot)


@kernel
def offender(s: State, otherwise: int) -> int:
    """A customer of a route that breaks a limit, or whose depot does."""
    active = s.tally[0].active
    first = below(s.random, active)
    for index in range(first, first + active):
        number = s.slots[index - active * (index >= active)]
        route = s.routes[number]
        if s.depots[route.depot].overfull or broken(s, route):
            node = s.nodes[anchor(s, number)].next
            for _ in range(below(s.random, route.size)):
                node = s.nodes[node].next
            return int(node)
    return otherwise
