"""Moves whole trips between two routes. No distance changes if the two have one depot."""

from lrp.lns.kernel.edits import clear, journal, open_route, restore, withdraw
from lrp.lns.kernel.moves.rebuilding import append, list_customers
from lrp.lns.kernel.state import State, anchor
from lrp.lns.resources.trips import most_reloads
from lrp.toolkit.compiling.jit import inlined, subroutine
from lrp.toolkit.compiling.random_numbers import below, uniform

_NEW_ROUTE = 0.1  # the share of the moves that give the trips to a spare vehicle


@inlined
def may_reload(s: State, seed: int) -> bool:
    return most_reloads(s.resources.trips, s.routes[s.nodes[seed].route]) > 0


@subroutine
def exchange_trips(s: State, seed: int) -> None:
    """Move the seed's trip to another route, swap it for a trip there, or swap all from it on."""
    one = int(s.nodes[seed].route)
    two = _partner(s, one)
    if two < 0:
        return
    middle = list_customers(s, s.nodes[anchor(s, one)].next, True, 0)
    end = list_customers(s, s.nodes[anchor(s, two)].next, True, middle)
    at = 0
    while s.scratch[at] != seed:
        at += 1
    first, last = _trip_around(s, at, 0, middle)
    other_first, other_last = _trip_around(s, middle + below(s.random, end - middle), middle, end)
    kind = below(s.random, 4)
    if kind == 0:
        last, other_last = middle, end
    elif kind == 1:
        other_last = other_first
    elif kind == 2:
        other_first = other_last
    # Each piece begins a trip wherever it lands, unless that is the start of a route.
    for index in (0, middle):
        if index < end:
            journal(s, s.scratch[index])
            s.nodes[s.scratch[index]].reloads = 1
    for side in range(2):
        number = two if side else one
        withdraw(s, number)
        clear(s, number, s.routes[number].depot, s.routes[number].vehicle)
        append(s, number, middle if side else 0, other_first if side else first)
        append(s, number, first if side else other_first, last if side else other_last)
        append(s, number, other_last if side else last, end if side else middle)
        restore(s, number)


@inlined
def _partner(s: State, number: int) -> int:
    """Another route of the same depot, which may be a new one; or -1."""
    route = s.routes[number]
    site, kind = s.depots[route.depot], s.fleet[route.vehicle]
    if uniform(s.random) < _NEW_ROUTE and kind.used < kind.count and site.routes < site.max_routes:
        return open_route(s, route.depot, route.vehicle)
    for _ in range(4):
        other = s.slots[below(s.random, s.counters[0].active)]
        if other != number and s.routes[other].depot == route.depot:
            return other
    return -1


@inlined
def _trip_around(s: State, at: int, start: int, stop: int) -> tuple[int, int]:
    """Where the trip with `scratch[at]` begins and ends, in the route `scratch[start:stop]`."""
    first, last = at, min(at + 1, stop)
    while first > start and not s.nodes[s.scratch[first]].reloads:
        first -= 1
    while last < stop and not s.nodes[s.scratch[last]].reloads:
        last += 1
    return first, last
