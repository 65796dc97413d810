"""Moves and removals. A route is given by its slot, and a stretch by positions in it."""

import math
from typing import NamedTuple

import numpy as np

from lrp.lns.kernel.edits import (
    begin,
    clear,
    commit,
    journal,
    open_route,
    remove,
    restore,
    undo,
    withdraw,
)
from lrp.lns.kernel.moves.rebuilding import append, list_customers, rebuild
from lrp.lns.kernel.moves.turning import turn_stretch
from lrp.lns.kernel.skipping import is_skipped
from lrp.lns.kernel.state import State, anchor, outside_slot
from lrp.toolkit.compiling.jit import inlined, kernel, subroutine


class Stretch(NamedTuple):
    """A slice of the customers of the route in a slot."""

    route: int
    start: int
    stop: int


@inlined
def _empty(s: State, number: int) -> None:
    withdraw(s, number)
    clear(s, number, s.routes[number].depot, s.routes[number].vehicle)


@subroutine
def make_exchange(s: State, one: Stretch, two: Stretch, reverse: bool) -> None:
    """Let two stretches change places, in the open iteration. One with itself stays in place."""
    if two.route == one.route and two.start < one.start:
        one, two = two, one
    size = end = list_customers(s, s.nodes[anchor(s, one.route)].next, True, 0)
    offset = 0  # of the second route in `scratch`
    if two.route != one.route:
        offset = size
        end = list_customers(s, s.nodes[anchor(s, two.route)].next, True, size)
    other_start, other_stop = offset + two.start, offset + two.stop
    is_itself = one == two
    if reverse:
        turn_stretch(s, one.start, one.stop)
        if not is_itself:
            turn_stretch(s, other_start, other_stop)
    _empty(s, one.route)
    append(s, one.route, 0, one.start)
    append(s, one.route, other_start, other_stop)
    if two.route != one.route:
        append(s, one.route, one.stop, size)
        restore(s, one.route)
        _empty(s, two.route)
        append(s, two.route, size, other_start)
    elif not is_itself:
        append(s, one.route, one.stop, other_start)
    if not is_itself:
        append(s, two.route, one.start, one.stop)
    append(s, two.route, other_stop, end)
    restore(s, two.route)


@subroutine
def make_new_route(s: State, own: Stretch, depot: int, vehicle: int) -> bool:
    """Give a stretch a route of its own, in the open iteration; False if none is to spare."""
    size = list_customers(s, s.nodes[anchor(s, own.route)].next, True, 0)
    rebuild(s, own.route, ((0, own.start), (own.stop, size)))
    site, kind = s.depots[depot], s.fleet[vehicle]
    if site.routes >= site.max_routes or kind.used >= kind.count:
        return False
    new = open_route(s, depot, vehicle)
    append(s, new, own.start, own.stop)
    restore(s, new)
    return True


@inlined
def _ended(s: State, keeping: bool) -> float:
    """Keep or undo the open iteration, and return by how much it changes the value."""
    change = s.counters[0].change
    if keeping:
        commit(s)
    else:
        undo(s)
    return change


@kernel
def exchange(s: State, one: Stretch, two: Stretch, reverse: bool, keeping: bool) -> float:
    """Price an exchange, and make it if `keeping`."""
    begin(s)
    make_exchange(s, one, two, reverse)
    return _ended(s, keeping)


@kernel
def hand_over(s: State, own: Stretch, depot: int, vehicle: int, keeping: bool) -> float:
    """Price giving a stretch a new route, and do so if `keeping`; infinite if none is to spare."""
    begin(s)
    if make_new_route(s, own, depot, vehicle):
        return _ended(s, keeping)
    undo(s)
    return math.inf


@subroutine
def _take_out(s: State, customer: int) -> None:
    node = s.nodes[customer]
    if is_skipped(s, customer):
        journal(s, customer)
        s.counters[0].change -= s.skip_costs[customer]
    elif node.next != customer:
        number = int(node.route)
        withdraw(s, number)
        remove(s, number, customer)
        restore(s, number)
    node.route = outside_slot(s)


@kernel
def take_out(s: State, customers: np.ndarray) -> None:
    """Have these customers wait to be inserted."""
    begin(s)
    for customer in customers:
        _take_out(s, customer)
    commit(s)


@kernel
def savings(s: State, places: np.ndarray, found: np.ndarray) -> None:
    """Write for each of the places by how much taking it out alone would lower the value."""
    for index in range(len(places)):
        begin(s)
        _take_out(s, places[index])
        found[index] = -_ended(s, False)
