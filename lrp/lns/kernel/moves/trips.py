"""Moves whole trips between two routes. No distance changes if the two have one depot."""

from lrp.lns.kernel.edits import journal, open_route
from lrp.lns.kernel.moves.rebuilding import list_customers, rebuild
from lrp.lns.kernel.state import State, anchor
from lrp.lns.resources.trips import most_reloads
from lrp.toolkit.compiling.jit import inlined, subroutine
from lrp.toolkit.compiling.random_numbers import below, uniform

_NEW_ROUTE = 0.1  # the share of the moves that give the trips to a spare vehicle
_PARTNER_DRAWS = 4  # routes that are drawn in search of one from the same depot
# The kinds of exchange are equally likely. The last swaps one trip for one trip.
_SWAP_THE_REST = 0
_MOVE_BEFORE = 1  # the seed's trip goes before a trip of the other route
_MOVE_BEHIND = 2
_EXCHANGES = 4


@inlined
def may_reload(s: State, seed: int) -> bool:
    """Whether the vehicle of the seed's route may make more than one trip."""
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
    exchange = below(s.random, _EXCHANGES)
    if exchange == _SWAP_THE_REST:
        last, other_last = middle, end
    elif exchange == _MOVE_BEFORE:
        other_last = other_first
    elif exchange == _MOVE_BEHIND:
        other_first = other_last
    # Each piece begins a trip wherever it lands, unless that is the start of a route.
    for index in (0, middle):
        if index < end:
            journal(s, s.scratch[index])
            s.nodes[s.scratch[index]].reloads = 1
    rebuild(s, one, ((0, first), (other_first, other_last), (last, middle)))
    rebuild(s, two, ((middle, other_first), (first, last), (other_last, end)))


@inlined
def _partner(s: State, number: int) -> int:
    """Another route of the same depot, which may be a new one; or -1."""
    route = s.routes[number]
    site = s.depots[route.depot]
    kind = s.fleet[route.vehicle]
    if uniform(s.random) < _NEW_ROUTE and kind.used < kind.count and site.routes < site.max_routes:
        return open_route(s, route.depot, route.vehicle)
    for _ in range(_PARTNER_DRAWS):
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
