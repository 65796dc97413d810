"""Follows a route stop by stop, for the resources whose totals depend on the order or the vehicle.

A changed route is summarised at once, since its cost is needed. The journal does not hold
summaries: undoing an iteration only marks them as out of date, and they are made again when they
are next read. `kernel/long_routes` spares most of that work in a long route.
"""

from typing import Any

import numpy as np

from lrp.lns.kernel.all_resources import (
    count_leg,
    end_tail,
    extend_head,
    join_summaries,
    prepend_to_tail,
    start_head,
)
from lrp.lns.kernel.costs import add_customer, penalised_cost
from lrp.lns.kernel.state import (
    PARTLY,
    WHOLLY,
    State,
    anchor,
    arriving,
    drives_home,
    has_trips,
    leaving,
)
from lrp.lns.kernel.whole_routes import finish_alone, finish_as_it_is, needs_all_stops
from lrp.lns.resources.missing_roads import without_markers
from lrp.lns.resources.trips import count_reloads
from lrp.toolkit.compiling.intrinsics import copy_of
from lrp.toolkit.compiling.jit import inlined, subroutine

_MOST_WHOLLY = 64  # customers; a route with more is summarised partly


@inlined
def _true_length(s: State, length: float) -> float:
    return without_markers(s.resources.missing_roads, length)


@inlined
def advance(
    s: State, route: np.record, head: np.record, last: int, stop: int, length: float, reloads: int
) -> None:
    """Extend a head from its `last` place to a stop so far away; by the depot if it `reloads`."""
    if has_trips(s) and reloads:
        last = _reload(s, route, head, last)
        length = arriving(s, stop, route.depot)
    extend_head(s.resources, route, head, last, stop, _true_length(s, length), False)


@inlined
def _reload(s: State, route: np.record, head: np.record, last: int) -> int:
    """Extend a head to the depot, and return the depot's place."""
    length = _true_length(s, leaving(s, last, route.depot))
    extend_head(s.resources, route, head, last, route.depot, length, True)
    return int(route.depot)


@inlined
def meet(
    s: State,
    route: np.record,
    head: np.record,
    tail: np.record,
    last: int,
    first: int,
    length: float,
    reloads: int,
) -> None:
    """Set the route's totals from a head, which this may change, and a tail.

    The leg between them leads from the place `last` to the place `first`, and has this `length`.
    """
    if has_trips(s) and reloads:
        last = _reload(s, route, head, last)
        length = arriving(s, first, route.depot)
    elif first == route.depot and not drives_home(s, route):
        first = last
        length = 0.0
    join_summaries(s.resources, route, head, tail, last, first, _true_length(s, length))


@inlined
def retreat(
    s: State, route: np.record, tail: np.record, stop: int, first: int, length: float, reloads: int
) -> None:
    """Put a stop before a tail that begins at the place `first`."""
    if has_trips(s) and reloads:
        length = _true_length(s, arriving(s, first, route.depot))
        prepend_to_tail(s.resources, route, tail, route.depot, first, length, True)
        first = int(route.depot)
        length = leaving(s, stop, route.depot)
    elif first == route.depot and not drives_home(s, route):
        first = stop
        length = 0.0
    prepend_to_tail(s.resources, route, tail, stop, first, _true_length(s, length), False)


@inlined
def _follow(s: State, total: Any, number: int, keeping: bool) -> None:
    """Count the route's stops into `total`, an empty record with a depot and a vehicle.

    If `keeping`, each node gets its head and its tail. The two are made in one loop, from both
    ends, since each is a chain of steps that wait for each other.
    """
    home = anchor(s, number)
    head = copy_of(s.heads[0])
    tail = copy_of(s.tails[0])
    end = copy_of(s.tails[0])
    start_head(s.resources, total, head)
    end_tail(s.resources, total, tail, drives_home(s, total))
    end_tail(s.resources, total, end, drives_home(s, total))
    if keeping:
        s.heads[home], s.tails[home] = head, tail
    front = back = s.nodes[home]
    for _ in range(s.routes[number].size):
        node = s.nodes[front.next]
        advance(s, total, head, front.place, node.place, front.edge, node.reloads)
        add_customer(s, total, node.place, 1)
        total.length += front.edge
        _count_way(s, total, front.place, node.place, node.reloads)
        front = node
        if keeping:
            node = s.nodes[back.prev]
            retreat(s, total, tail, node.place, back.place, node.edge, back.reloads)
            back = node
            s.heads[front.place], s.tails[back.place] = head, tail
    total.length += front.edge
    total.last = front.place
    count_leg(s.resources, total, front.place, total.depot, 1)
    meet(s, total, head, end, front.place, total.depot, front.edge, 0)
    if needs_all_stops(s):
        finish_as_it_is(s, total, number)


@inlined
def _count_way(s: State, total: np.record, last: int, stop: int, reloads: int) -> None:
    """Count the leg from `last` to a stop, or the two legs by the depot if the stop `reloads`."""
    if has_trips(s) and reloads:
        count_reloads(s.resources.trips, total, 1)
        count_leg(s.resources, total, last, total.depot, 1)
        last = int(total.depot)
    count_leg(s.resources, total, last, stop, 1)


@subroutine
def summarise(s: State, number: int) -> None:
    """Count a route's totals again, and make the summaries at its nodes."""
    route = s.routes[number]
    total = copy_of(s.empty_route[0])
    total.depot = route.depot
    total.vehicle = route.vehicle
    total.stamp = route.stamp
    total.pressure = route.pressure
    _follow(s, total, number, s.directed)
    s.routes[number] = total
    s.marks[number].summarised = WHOLLY
    if may_summarise_partly(s) and total.size > _MOST_WHOLLY:
        _mark_as_long(s, number)


@inlined
def may_summarise_partly(s: State) -> bool:
    """Whether a head and a tail tell all about a changed route that its record does not."""
    return s.directed and not has_trips(s) and not needs_all_stops(s)


@inlined
def _mark_as_long(s: State, number: int) -> None:
    """Have the summaries of this route, which are all known now, kept by `kernel/long_routes`."""
    route, mark = s.routes[number], s.marks[number]
    mark.summarised = PARTLY
    mark.depot = route.depot
    mark.vehicle = route.vehicle
    mark.changed = at = anchor(s, number)
    for _ in range(route.size + 1):
        s.known[at].head = s.known[at].tail = 1
        at = s.nodes[at].next


@subroutine
def followed_cost(s: State, number: int, vehicle: int, customer: int) -> float:
    """The route's penalised cost with another vehicle, and a `customer`'s load unless it is -1."""
    route = s.routes[number]
    total = copy_of(s.empty_route[0])
    total.depot = route.depot
    total.vehicle = vehicle
    total.pressure = route.pressure
    _follow(s, total, number, False)
    if customer >= 0:
        add_customer(s, total, customer, 1)
    return penalised_cost(s, total)


@inlined
def summarise_alone(s: State, route: np.record, customer: int) -> None:
    """Set the totals that depend on the order, in the record of a route with this one customer."""
    head, tail = copy_of(s.heads[0]), copy_of(s.tails[0])
    start_head(s.resources, route, head)
    end_tail(s.resources, route, tail, drives_home(s, route))
    advance(s, route, head, route.depot, customer, arriving(s, customer, route.depot), 0)
    meet(s, route, head, tail, customer, route.depot, leaving(s, customer, route.depot), 0)
    if needs_all_stops(s):
        finish_alone(s, route, customer)
