"""Moves and removals. A route is given by its slot, and a stretch by positions in it."""

import math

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
from lrp.lns.kernel.moves.rebuilding import append, list_customers, turn_listed
from lrp.lns.kernel.skipping import is_skipped
from lrp.lns.kernel.state import State, anchor, outside_slot
from lrp.toolkit.compiling.jit import inlined, kernel, subroutine


@inlined
def _empty(s: State, number: int) -> None:
    withdraw(s, number)
    clear(s, number, s.routes[number].depot, s.routes[number].vehicle)


@subroutine
def make_exchange(
    s: State,
    one: int,
    start: int,
    stop: int,
    two: int,
    other_start: int,
    other_stop: int,
    reverse: bool,
) -> None:
    """Let two stretches change places, in the open iteration. One with itself stays in place."""
    size = list_customers(s, s.nodes[anchor(s, one)].next, True, 0)
    end = size
    if two != one:
        end = list_customers(s, s.nodes[anchor(s, two)].next, True, size)
        other_start += size
        other_stop += size
    elif other_start < start:
        start, stop, other_start, other_stop = other_start, other_stop, start, stop
    is_itself = two == one and start == other_start and stop == other_stop
    if reverse:
        turn_listed(s, start, stop)
        if not is_itself:
            turn_listed(s, other_start, other_stop)
    _empty(s, one)
    append(s, one, 0, start)
    append(s, one, other_start, other_stop)
    if two != one:
        append(s, one, stop, size)
        restore(s, one)
        _empty(s, two)
        append(s, two, size, other_start)
    elif not is_itself:
        append(s, one, stop, other_start)
    if not is_itself:
        append(s, two, start, stop)
    append(s, two, other_stop, end)
    restore(s, two)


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
def exchange(s: State, stretches: np.ndarray, reverse: bool, keeping: bool) -> float:
    """Price an exchange, and make it if `keeping`. A row has a route, a start and a stop."""
    one, two = stretches[0], stretches[1]
    begin(s)
    make_exchange(s, one[0], one[1], one[2], two[0], two[1], two[2], reverse)
    return _ended(s, keeping)


@kernel
def hand_over(
    s: State, number: int, start: int, stop: int, depot: int, vehicle: int, keeping: bool
) -> float:
    """Price giving a stretch a new route, and do so if `keeping`; infinite if none is to spare."""
    begin(s)
    size = list_customers(s, s.nodes[anchor(s, number)].next, True, 0)
    _empty(s, number)
    append(s, number, 0, start)
    append(s, number, stop, size)
    restore(s, number)
    site, kind = s.depots[depot], s.fleet[vehicle]
    if site.routes >= site.max_routes or kind.used >= kind.count:
        undo(s)
        return math.inf
    new = open_route(s, depot, vehicle)
    append(s, new, start, stop)
    restore(s, new)
    return _ended(s, keeping)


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
