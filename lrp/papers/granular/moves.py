"""One shape for all five moves: two stretches of customers change places.

A stretch is what lies strictly between two nodes of a route, and may be empty. If both are the
same stretch, the move reverses it.
"""

import math
from typing import NamedTuple

import numpy as np

from lrp.papers.granular.state import (
    DEPOT_LOAD,
    LOAD,
    TIME,
    Rules,
    State,
    join,
    node_at,
    refresh,
    total,
)
from lrp.toolkit.compiling.jit import inlined, kernel


class Move(NamedTuple):
    """Two stretches that change places, each given by the nodes before and after it."""

    left1: int  # negative if there is no such move
    right1: int
    left2: int
    right2: int
    flip: bool  # both stretches arrive reversed


class Change(NamedTuple):
    """What a move adds to F1, and to the excess of vehicle loads, durations and depot loads."""

    cost: float
    overload: float
    overtime: float
    overflow: float


class Stretch(NamedTuple):
    """The totals of some consecutive customers of a route."""

    size: int
    first: int  # the places at its ends, in the direction in which it arrives
    last: int
    length: float
    load: float
    service: float


@inlined
def no_move() -> Move:
    """Return the value that stands for no move."""
    return Move(-1, -1, -1, -1, False)


@inlined
def stretch(s: State, left: int, right: int, flip: bool) -> Stretch:
    """Return what lies strictly between two nodes, driven backwards if `flip`."""
    before = node_at(s, left)
    after = node_at(s, right)
    first, last = s.nodes[before.next], s.nodes[after.prev]
    size = after.position - before.position - 1
    load = last.load - before.load
    service = last.service - before.service
    if flip:
        return Stretch(size, last.place, first.place, last.reverse - first.reverse, load, service)
    return Stretch(size, first.place, last.place, last.length - first.length, load, service)


@inlined
def _lengthening(s: State, left: int, right: int, arriving: Stretch) -> float:
    """By how much a route grows if a stretch replaces what lies between two of its nodes."""
    before = node_at(s, left)
    after = node_at(s, right)
    if arriving.size == 0:
        return s.distance[before.place, after.place] - (after.length - before.length)
    ends = s.distance[before.place, np.uint32(arriving.first)]
    ends += s.distance[np.uint32(arriving.last), after.place]
    return ends + arriving.length - (after.length - before.length)


@inlined
def route_change(
    s: State, number: int, size: int, length: float, load: float, service: float
) -> Change:
    """Return the change if a route's totals grow by these amounts."""
    route = s.routes[np.uint64(number)]
    length += route.length
    cost = route.fixed_cost + route.rate * length if route.size + size else 0.0
    overload = max(0.0, route.load + load - route.capacity)
    overtime = max(0.0, length + route.service + service - route.max_duration)
    return Change(cost - route.cost, overload - route.overload, overtime - route.overtime, 0.0)


@inlined
def depot_change(s: State, number: int, size: int, load: float) -> Change:
    """Return the change if a depot serves `size` more customers, with `load` more demand."""
    depot = s.depots[number]
    opens = int(depot.size + size > 0) - int(depot.size > 0)  # 1 if it opens, -1 if it closes
    overflow = max(0.0, depot.load + load - depot.capacity) - max(0.0, depot.load - depot.capacity)
    return Change(depot.opening_cost * opens, 0.0, 0.0, overflow)


@inlined
def plus(a: Change, b: Change) -> Change:
    """Return the sum of two changes."""
    return Change(
        a.cost + b.cost, a.overload + b.overload, a.overtime + b.overtime, a.overflow + b.overflow
    )


@inlined
def price_routes(s: State, move: Move) -> Change:
    """The part of a move's change that depends on its two routes alone."""
    one = stretch(s, move.left1, move.right1, move.flip)
    two = stretch(s, move.left2, move.right2, move.flip)
    a, b = node_at(s, move.left1).route, node_at(s, move.left2).route
    longer1 = _lengthening(s, move.left1, move.right1, two)
    longer2 = _lengthening(s, move.left2, move.right2, one)
    if a == b:
        longer = longer1 if move.left1 == move.left2 else longer1 + longer2
        return route_change(s, a, 0, longer, 0.0, 0.0)
    size = two.size - one.size
    load = two.load - one.load
    service = two.service - one.service
    return plus(
        route_change(s, a, size, longer1, load, service),
        route_change(s, b, -size, longer2, -load, -service),
    )


@inlined
def with_depots(s: State, move: Move, change: Change) -> Change:
    """Add to the change of a move's routes what the move does to their depots."""
    home1 = s.routes[node_at(s, move.left1).route].depot
    home2 = s.routes[node_at(s, move.left2).route].depot
    if home1 == home2:
        return change
    one = stretch(s, move.left1, move.right1, False)
    two = stretch(s, move.left2, move.right2, False)
    size = two.size - one.size
    load = two.load - one.load
    at_depots = plus(depot_change(s, home1, size, load), depot_change(s, home2, -size, -load))
    return plus(change, at_depots)


@inlined
def price(s: State, move: Move) -> Change:
    """Return the whole change by a move, without making it."""
    return with_depots(s, move, price_routes(s, move))


@inlined
def weigh(s: State, rules: Rules, change: Change) -> float:
    """Turn a change into that of F2. Under strict rules it is infinite if any excess grows."""
    if rules.strict and max(change.overload, change.overtime, change.overflow) > 0:
        return math.inf
    return (
        change.cost
        + s.penalties[LOAD].factor * change.overload
        + s.penalties[TIME].factor * change.overtime
        + s.penalties[DEPOT_LOAD].factor * change.overflow
    )


@inlined
def _copy_out(s: State, left: int, right: int, flip: bool, count: int) -> int:
    """Append a stretch to the `count` nodes in the scratch array, and return their new number."""
    node = s.nodes[right].prev if flip else s.nodes[left].next
    while node != (left if flip else right):
        s.scratch[count] = node
        count += 1
        node = s.nodes[node].prev if flip else s.nodes[node].next
    return count


@inlined
def _copy_in(s: State, left: int, right: int, start: int, stop: int) -> None:
    """Link the nodes `scratch[start:stop]` in between two nodes."""
    for node in s.scratch[start:stop]:
        join(s, left, node)
        left = node
    join(s, left, right)


@kernel
def apply(s: State, move: Move) -> None:
    """Make a move, and bring all totals up to date."""
    a, b = s.nodes[move.left1].route, s.nodes[move.left2].route
    middle = _copy_out(s, move.left1, move.right1, move.flip, 0)
    end = _copy_out(s, move.left2, move.right2, move.flip, middle)
    _copy_in(s, move.left1, move.right1, middle, end)
    _copy_in(s, move.left2, move.right2, 0, middle)
    refresh(s, a)
    if b != a:
        refresh(s, b)
    total(s)
