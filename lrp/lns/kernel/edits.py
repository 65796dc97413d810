"""Changes to routes, with a journal that undoes an iteration in the time it took to make.

A route is changed between `withdraw` and `restore`, which keep every total up to date.
"""

import numpy as np

from lrp.lns.kernel.costs import (
    broken,
    cost_of,
    crowding,
    plain_cost,
    rent_due,
    time_added,
    time_of,
    totals,
)
from lrp.lns.kernel.state import State, anchor, kind_of, rich
from lrp.toolkit.jit import inlined


@inlined
def _count(s: State, route: np.record, sign: int) -> None:
    if route.size:
        site = s.depots[route.depot]
        site.routes += sign
        site.load = site.load + sign * route.load if site.routes else 0.0
        kind_of(s, route.vehicle).used += sign


@inlined
def restore(s: State, number: int) -> None:
    """Count a withdrawn route again."""
    route = s.routes[number]
    if route.size:
        s.tally[0].change += cost_of(s, route) + crowding(s, route.depot, route.load)
        s.tally[0].change += rent_due(s, route.depot)
    _count(s, route, 1)


@inlined
def touch(s: State, number: int) -> None:
    route, tally = s.routes[number], s.tally[0]
    s.old_routes[tally.touched] = route
    s.old_routes[tally.touched].stamp = number
    tally.touched += route.stamp != tally.iteration
    route.stamp = tally.iteration


@inlined
def withdraw(s: State, number: int) -> None:
    route = s.routes[number]
    touch(s, number)
    if route.size:
        s.tally[0].change += crowding(s, route.depot, -route.load) - cost_of(s, route)
        _count(s, route, -1)
        s.tally[0].change -= rent_due(s, route.depot)


@inlined
def journal(s: State, number: int) -> None:
    node, tally = s.nodes[number], s.tally[0]
    # Written always and kept if new: a branch here would be mispredicted half of the time.
    s.old_nodes[tally.journalled] = node
    s.old_nodes[tally.journalled].stamp = number
    tally.journalled += node.stamp != tally.iteration
    node.stamp = tally.iteration


@inlined
def link(s: State, tail: int, head: int) -> float:
    """Join two journalled nodes, and return the length of the new edge."""
    start, end = s.nodes[tail], s.nodes[head]
    start.next, end.prev = head, tail
    start.edge = s.distance[start.place, end.place]
    return start.edge


@inlined
def open_route(s: State, depot: int, vehicle: int) -> int:
    """An empty route, which counts against no limit until it has a customer."""
    tally = s.tally[0]
    number = s.slots[tally.active]
    tally.active += 1
    touch(s, number)
    clear(s, number, depot, vehicle)
    return number


@inlined
def clear(s: State, number: int, depot: int, vehicle: int) -> None:
    route, home = s.routes[number], anchor(s, number)
    route.depot, route.vehicle, route.size = depot, vehicle, 0
    route.load = route.length = route.service = 0.0
    journal(s, home)
    s.nodes[home].place, s.nodes[home].route = depot, number
    link(s, home, home)


@inlined
def _note_way_home(s: State, number: int) -> None:
    route, last = s.routes[number], s.nodes[s.nodes[anchor(s, number)].prev]
    route.back, route.back_time = last.edge, time_of(s, last.place, route.depot)


@inlined
def insert(s: State, number: int, customer: int, after: int) -> None:
    route, before = s.routes[number], s.nodes[after].next
    journal(s, after)
    journal(s, customer)
    journal(s, before)
    route.length -= s.nodes[after].edge
    route.length += link(s, after, customer) + link(s, customer, before)
    route.load += s.places[customer].demand
    route.service += s.places[customer].service
    route.size += 1
    s.nodes[customer].route = number
    if rich(s):
        route.service += time_added(s, s.nodes[after].place, customer, s.nodes[before].place)
        _note_way_home(s, number)


@inlined
def remove(s: State, number: int, customer: int) -> None:
    """Take a customer out, to be inserted again. It then points to itself."""
    route, node, tally = s.routes[number], s.nodes[customer], s.tally[0]
    journal(s, node.prev)
    journal(s, customer)
    journal(s, node.next)
    route.length -= s.nodes[node.prev].edge + node.edge
    route.length += link(s, node.prev, node.next)
    route.load -= s.places[customer].demand
    route.service -= s.places[customer].service
    route.size -= 1
    if rich(s):
        route.service -= time_added(s, s.nodes[node.prev].place, customer, s.nodes[node.next].place)
        _note_way_home(s, number)
    node.next = customer
    s.removed[tally.removed] = customer
    tally.removed += 1


@inlined
def begin(s: State) -> None:
    tally = s.tally[0]
    tally.iteration += 1
    tally.journalled = tally.touched = tally.removed = 0
    tally.change, tally.settled = 0.0, tally.active


@inlined
def undo(s: State) -> None:
    tally = s.tally[0]
    for index in range(tally.journalled):
        s.nodes[s.old_nodes[index].stamp] = s.old_nodes[index]
    for index in range(tally.touched):
        number = s.old_routes[index].stamp
        _count(s, s.routes[number], -1)
        s.routes[number] = s.old_routes[index]
        _count(s, s.routes[number], 1)
    tally.active = tally.settled


@inlined
def _settle(s: State, route: np.record, sign: int) -> None:
    """The totals that only a kept iteration needs."""
    if route.size:
        tally, site = s.tally[0], s.depots[route.depot]
        tally.cost += sign * plain_cost(s, route.vehicle, totals(route))
        tally.broken += sign * broken(s, route)
        tally.overfull += (site.load > site.capacity) - site.overfull
        site.overfull = site.load > site.capacity
        tally.cost += site.rent * ((site.routes > 0) - site.paid)
        site.paid = site.routes > 0


@inlined
def commit(s: State) -> None:
    """Keep the iteration, and give back the slots of routes that it emptied."""
    tally = s.tally[0]
    for index in range(tally.touched):
        number = s.old_routes[index].stamp
        _settle(s, s.old_routes[index], -1)
        _settle(s, s.routes[number], 1)
        if s.routes[number].size == 0:
            tally.active -= 1
            position, last = s.marks[number].position, s.slots[tally.active]
            s.slots[position], s.slots[tally.active] = last, number
            s.marks[last].position, s.marks[number].position = position, tally.active
