"""Moves that give a route another depot, close a depot, or start a route at one."""

import math

from lrp.lns.kernel.costs import depot_load_penalty, overfull, rent_due
from lrp.lns.kernel.edits import clear, insert, open_route, restore, withdraw
from lrp.lns.kernel.fleet import cheapest_vehicle
from lrp.lns.kernel.moves.rebuilding import append, list_customers
from lrp.lns.kernel.moves.turning import face_cheaper_way
from lrp.lns.kernel.state import State, anchor, arriving, drives_home, has_function, leaving
from lrp.lns.kernel.summaries import summarise
from lrp.lns.resources.home_depot import is_away
from lrp.toolkit.compiling.jit import inlined, subroutine
from lrp.toolkit.compiling.random_numbers import below, uniform

_MOST_MOVED = 8  # a depot with more routes is not closed in one move
_RIVALS = 3  # the nearest open depots that compete for a route whose depot closes
_TAKING_OPEN = 0.6  # the chance that a depot is taken and no farther one, if it has no rent due
_TAKING_CLOSED = 0.2  # the same if it has
_TAKING_ROUTE = 0.7  # the chance that a better route to send back is not passed over


@subroutine
def cheapest_cut(s: State, number: int, depot: int) -> tuple[float, int]:
    """The route's least length from another depot, and the customer with which it then begins.

    The customers keep their cyclic order, and the depot goes between the two where it adds least.
    Where the order matters, the route begins with the same customer as before.
    """
    home = s.nodes[anchor(s, number)]
    returns = drives_home(s, s.routes[number])
    ring = 0.0  # the length of the cycle through the customers alone
    least, start = math.inf, -1
    last, first = home.prev, home.next
    for _ in range(s.routes[number].size):
        ring += leaving(s, last, first)
        way_home = leaving(s, last, depot) if returns else 0.0
        detour = way_home + arriving(s, first, depot) - leaving(s, last, first)
        if detour < least and not (s.directed and start >= 0):
            least, start = detour, first
        last, first = first, s.nodes[first].next
    return ring + least, start


@subroutine
def move_route(s: State, number: int, depot: int) -> None:
    """Drive a route from `depot`, with a vehicle from there. The caller minds the route limit."""
    _, start = cheapest_cut(s, number, depot)
    count = list_customers(s, start, True, 0)
    list_customers(s, s.nodes[anchor(s, number)].next, True, count)
    size = s.routes[number].size
    withdraw(s, number)
    clear(s, number, depot, s.routes[number].vehicle)
    append(s, number, 0, size)
    route = s.routes[number]
    if is_away(s.resources.home_depot, route.vehicle, depot):
        if s.ordered:
            summarise(s, number)
        route.vehicle = cheapest_vehicle(s, number, route, -1)
    restore(s, number)
    if has_function(s) and not s.directed:
        face_cheaper_way(s, number)


@inlined
def _near_depot(s: State, customer: int, closing: int) -> int:
    """An allowed depot that may have another route, the nearer the likelier; or -1.

    It is never the depot `closing`. Depots that are not open yet are drawn more evenly.
    """
    chosen = -1
    for depot in s.near_depots[customer]:
        site = s.depots[depot]
        if site.allowed and site.routes < site.max_routes and depot != closing:
            chosen = depot
            if uniform(s.random) < (_TAKING_CLOSED if rent_due(s, depot) else _TAKING_OPEN):
                break
    return chosen


@subroutine
def change_depot(s: State, seed: int) -> None:
    """Move the seed's route to a near depot. If that overfills it, a route moves the other way."""
    number = s.nodes[seed].route
    depot = _near_depot(s, seed, -1)
    former = s.routes[number].depot
    if depot < 0:
        return
    move_route(s, number, depot)
    if depot != former and overfull(s, s.depots[depot]):
        least, chosen = math.inf, -1
        for other in s.slots[: s.counters[0].active]:
            if other != number and s.routes[other].depot == depot:
                length, _ = cheapest_cut(s, other, former)
                cost = length - s.routes[other].length
                if cost < least and uniform(s.random) < _TAKING_ROUTE:
                    least, chosen = cost, other
        if chosen >= 0:
            move_route(s, chosen, former)


@subroutine
def close_depot(s: State, seed: int) -> None:
    """Move each route of the seed's depot to one near depot, or to an open one that suits it."""
    former = s.routes[s.nodes[seed].route].depot
    successor = _near_depot(s, seed, former)
    if successor < 0 or s.depots[former].routes > _MOST_MOVED:
        return
    for number in s.slots[: s.counters[0].active]:
        if s.routes[number].depot == former:
            depot = _next_depot(s, number, successor)
            if depot >= 0:
                move_route(s, number, depot)


@inlined
def _next_depot(s: State, number: int, successor: int) -> int:
    """The best for a route whose depot closes, of `successor` and a few open depots; or -1."""
    route = s.routes[number]
    depots = s.near_depots[s.nodes[anchor(s, number)].next]
    least, chosen = math.inf, -1
    rivals = 0
    for rank in range(-1, len(depots)):
        depot = successor if rank < 0 else depots[rank]
        site = s.depots[depot]
        if (rank < 0 or site.routes) and site.routes < site.max_routes and depot != route.depot:
            length, _ = cheapest_cut(s, number, depot)
            cost = s.fleet[route.vehicle].rate * length + depot_load_penalty(s, depot, route.load)
            if cost < least:
                least, chosen = cost, depot
            rivals += 1
            if rivals > _RIVALS:
                break
    return chosen


@subroutine
def start_route(s: State) -> None:
    """Give a removed customer a route of its own, which greedy insertion would seldom pay for."""
    counters = s.counters[0]
    index = below(s.random, counters.removed)
    vehicle = below(s.random, len(s.fleet))
    customer = s.removed[index]
    depot = _near_depot(s, customer, -1)
    if depot >= 0 and s.fleet[vehicle].used < s.fleet[vehicle].count:
        counters.removed -= 1
        s.removed[index] = s.removed[counters.removed]
        number = open_route(s, depot, vehicle)
        insert(s, number, customer, anchor(s, number), 0)
        restore(s, number)
