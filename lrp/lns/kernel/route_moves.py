"""Changes to whole routes. One may precede the ruin, which then mends what it broke."""

import math

from lrp.lns.kernel.costs import cost_of, crowding, rent_due, running_cost, totals
from lrp.lns.kernel.edits import clear, insert, open_route, remove, restore, withdraw
from lrp.lns.kernel.recreate import best_vehicle
from lrp.lns.kernel.state import State, anchor, rich
from lrp.toolkit.chance import below, uniform
from lrp.toolkit.jit import inlined, kernel

_PARTNERS = 12  # a move's second route is that of one of so many nearest customers
_MOST_MOVED = 8  # a depot with more routes is not closed in one move
_RIVALS = 3  # the nearest open depots that compete for a route whose depot closes


@kernel
def append(s: State, number: int, start: int, stop: int) -> None:
    """Add `scratch[start:stop]` to the end of a withdrawn route."""
    for index in range(start, stop):
        insert(s, number, s.scratch[index], s.nodes[anchor(s, number)].prev)


@inlined
def _spell(s: State, first: int, forward: bool, count: int) -> int:
    """Continue `scratch[:count]` with the customers from `first` up to the depot."""
    while first < len(s.places):
        s.scratch[count] = first
        count += 1
        first = s.nodes[first].next if forward else s.nodes[first].prev
    return count


@inlined
def _partner(s: State, seed: int) -> int:
    return s.near[seed, below(s.random, min(_PARTNERS, s.near.shape[1]))]


@kernel
def swap_tails(s: State, seed: int) -> None:
    """Let a near customer of another route follow `seed`, with what comes after or before it."""
    other = _partner(s, seed)
    one, two = s.nodes[seed].route, s.nodes[other].route
    if one == two or s.nodes[other].next == other:
        return
    forward = uniform(s.random) < 0.5
    count = _spell(s, s.nodes[anchor(s, one)].next, True, 0)
    head = 1
    while s.scratch[head - 1] != seed:
        head += 1
    middle = _spell(s, other, forward, count)
    end = _spell(s, s.nodes[other].prev if forward else s.nodes[other].next, not forward, middle)
    for index in range((end - middle) // 2):
        left, right = middle + index, end - 1 - index
        s.scratch[left], s.scratch[right] = s.scratch[right], s.scratch[left]
    for side in range(2):
        number = two if side else one
        withdraw(s, number)
        clear(s, number, s.routes[number].depot, s.routes[number].vehicle)
        append(s, number, middle if side else 0, end if side else head)
        append(s, number, head if side else count, count if side else middle)
        restore(s, number)


@kernel
def cheapest_cut(s: State, number: int, depot: int) -> tuple[float, int]:
    """The route's length from `depot` with its ring of customers cut best, and its new start."""
    home = s.nodes[anchor(s, number)]
    ring, least, start = 0.0, math.inf, -1
    returns = not rich(s) or s.fleet[s.routes[number].vehicle].returns != 0
    tail, head = home.prev, home.next
    for _ in range(s.routes[number].size):
        ring += s.distance[tail, head]
        detour = (
            (s.distance[tail, depot] if returns else 0.0)
            + s.arriving[head, depot]
            - s.distance[tail, head]
        )
        if detour < least:
            least, start = detour, head
        tail, head = head, s.nodes[head].next
    return ring + least, start


@kernel
def rehome(s: State, number: int, depot: int) -> None:
    """Drive a route from `depot`. The caller minds the route limit."""
    _, start = cheapest_cut(s, number, depot)
    tail = _spell(s, start, True, 0)
    _spell(s, s.nodes[anchor(s, number)].next, True, tail)
    size = s.routes[number].size
    withdraw(s, number)
    clear(s, number, depot, s.routes[number].vehicle)
    append(s, number, 0, size)
    restore(s, number)


@inlined
def _near_depot(s: State, customer: int, closing: int) -> int:
    """An allowed depot that may have another route, the nearer the likelier; or -1.

    It is never the depot `closing`. Depots that are not open yet are drawn more evenly.
    """
    chosen = -1
    for depot in s.homes[customer]:
        site = s.depots[depot]
        if site.allowed and site.routes < site.max_routes and depot != closing:
            chosen = depot
            if uniform(s.random) < (0.2 if rent_due(s, depot) else 0.6):
                break
    return chosen


@kernel
def change_depot(s: State, seed: int) -> None:
    """Move the seed's route to a near depot. If that overfills it, a route moves the other way."""
    number, depot = s.nodes[seed].route, _near_depot(s, seed, -1)
    former = s.routes[number].depot
    if depot < 0:
        return
    rehome(s, number, depot)
    if depot != former and s.depots[depot].load > s.depots[depot].capacity:
        least, chosen = math.inf, -1
        for other in s.slots[: s.tally[0].active]:
            if other != number and s.routes[other].depot == depot:
                cost = cheapest_cut(s, other, former)[0] - s.routes[other].length
                if cost < least and uniform(s.random) < 0.7:
                    least, chosen = cost, other
        if chosen >= 0:
            rehome(s, chosen, former)


@kernel
def close_depot(s: State, seed: int) -> None:
    """Move each route of the seed's depot to one near depot, or to an open one that suits it."""
    former = s.routes[s.nodes[seed].route].depot
    heir = _near_depot(s, seed, former)
    if heir < 0 or s.depots[former].routes > _MOST_MOVED:
        return
    for number in s.slots[: s.tally[0].active]:
        route = s.routes[number]
        if route.depot != former:
            continue
        least, chosen, rivals = math.inf, -1, 0
        homes = s.homes[s.nodes[anchor(s, number)].next]
        for rank in range(-1, len(homes)):
            depot = heir if rank < 0 else homes[rank]
            site = s.depots[depot]
            if (rank < 0 or site.routes) and site.routes < site.max_routes and depot != former:
                cost = s.fleet[route.vehicle].rate * cheapest_cut(s, number, depot)[0]
                if (cost := cost + crowding(s, depot, route.load)) < least:
                    least, chosen = cost, depot
                rivals += 1
                if rivals > _RIVALS:
                    break
        if chosen >= 0:
            rehome(s, number, chosen)


@kernel
def _set_vehicle(s: State, number: int, vehicle: int) -> None:
    withdraw(s, number)
    s.routes[number].vehicle = vehicle
    restore(s, number)


@kernel
def _shed(s: State, number: int, customer: int) -> None:
    """Remove customers, from this one on, until the route's vehicle holds the rest."""
    route, forward = s.routes[number], uniform(s.random) < 0.5
    withdraw(s, number)
    while route.size and route.load > s.fleet[route.vehicle].capacity:
        following = s.nodes[customer].next if forward else s.nodes[customer].prev
        if customer < len(s.places):
            remove(s, number, customer)
        customer = following
    restore(s, number)


@kernel
def change_vehicle(s: State, seed: int) -> None:
    """Give the seed's route a spare vehicle of another type, or that of a near route."""
    number, vehicle = s.nodes[seed].route, below(s.random, len(s.fleet))
    if s.fleet[vehicle].used >= s.fleet[vehicle].count or uniform(s.random) < 0.3:
        partner = s.near[seed, int(uniform(s.random) ** 2 * s.near.shape[1])]
        other = s.nodes[partner].route
        if other == number or s.nodes[partner].next == partner:
            return
        vehicle = s.routes[other].vehicle
        _set_vehicle(s, other, s.routes[number].vehicle)
        _shed(s, other, partner)
    _set_vehicle(s, number, vehicle)
    _shed(s, number, seed)


@kernel
def start_route(s: State) -> None:
    """Give a removed customer a route of its own, which greedy insertion would seldom pay for."""
    tally = s.tally[0]
    index, vehicle = below(s.random, tally.removed), below(s.random, len(s.fleet))
    customer = s.removed[index]
    depot = _near_depot(s, customer, -1)
    if depot >= 0 and s.fleet[vehicle].used < s.fleet[vehicle].count:
        tally.removed -= 1
        s.removed[index] = s.removed[tally.removed]
        number = open_route(s, depot, vehicle)
        insert(s, number, customer, anchor(s, number))
        restore(s, number)


@kernel
def refit_vehicles(s: State) -> None:
    """Give each changed route its cheapest vehicle: a spare one, or another changed route's."""
    for index in range(s.tally[0].touched):
        number = s.old_routes[index].stamp
        one = s.routes[number]
        if one.size == 0:
            continue
        vehicle = best_vehicle(s, one.vehicle, totals(one))
        if vehicle != one.vehicle:
            _set_vehicle(s, number, vehicle)
        for earlier in range(index):
            other = s.old_routes[earlier].stamp
            two, mine = s.routes[other], one.vehicle
            if two.size and two.vehicle != mine:
                gain = _saving(s, number, two.vehicle) + _saving(s, other, mine)
                if gain > 0:
                    _set_vehicle(s, number, two.vehicle)
                    _set_vehicle(s, other, mine)


@inlined
def _saving(s: State, number: int, vehicle: int) -> float:
    route = s.routes[number]
    return cost_of(s, route) - running_cost(s, vehicle, totals(route))
