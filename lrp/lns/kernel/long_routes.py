"""Keeps the summaries of a long route only as far as they are read.

An iteration changes a route in few places, and those lie together. A change outdates the heads
behind it and the tails before it, and they are made again when a position needs them. So the
heads that are known always form the beginning of the route, and the known tails its end.
"""

import numpy as np

from lrp.lns.kernel.state import PARTLY, STALE, State, anchor
from lrp.lns.kernel.summaries import advance, may_summarise_partly, meet, retreat
from lrp.toolkit.compiling.intrinsics import copy_of
from lrp.toolkit.compiling.jit import inlined, subroutine


@inlined
def is_partly_summarised(s: State, number: int) -> bool:
    """Whether the route's heads and tails must be asked for with `know_around`."""
    return may_summarise_partly(s) and s.marks[number].summarised == PARTLY


@inlined
def note_change(s: State, number: int, before: int, behind: int) -> None:
    """Forget what a change between these two nodes of a route has outdated."""
    if is_partly_summarised(s, number):
        _forget_heads(s, behind)
        _forget_tails(s, before)
        s.marks[number].changed = before


@inlined
def note_arrival(s: State, customer: int) -> None:
    """Forget the summaries that a customer had before it was inserted."""
    if may_summarise_partly(s):
        s.known[customer].head = s.known[customer].tail = 0


@inlined
def note_undoing(s: State) -> None:
    """Forget the summaries that the iteration has outdated, now that it has been undone."""
    counters = s.counters[0]
    any_is_kept = False
    for index in range(counters.touched):
        number = s.touched_routes[index]
        if can_follow_change(s, number):
            any_is_kept = True
            s.marks[number].changed = anchor(s, number)
        else:
            s.marks[number].summarised = STALE
    if any_is_kept:
        for index in range(counters.journalled):
            _forget_heads(s, s.journalled_nodes[index])
            _forget_tails(s, s.journalled_nodes[index])


@inlined
def can_follow_change(s: State, number: int) -> bool:
    """Whether the route is partly summarised, for the depot and the vehicle that it has now."""
    route, mark = s.routes[number], s.marks[number]
    is_same = mark.depot == route.depot and mark.vehicle == route.vehicle
    return is_partly_summarised(s, number) and is_same


@subroutine
def follow_change(s: State, number: int) -> None:
    """Set the route's totals that depend on the order, from the summaries at its last change."""
    after = s.marks[number].changed
    node = s.nodes[after]
    know_around(s, number, after)
    head = copy_of(s.heads[after])
    end = s.nodes[node.next].place
    meet(s, s.routes[number], head, s.tails[node.next], node.place, end, node.edge, 0)


@inlined
def know_around(s: State, number: int, after: int) -> None:
    """Make the head at the node `after` and the tail at the next one, unless they are known."""
    _know_head(s, s.routes[number], after)
    _know_tail(s, s.routes[number], s.nodes[after].next)


@subroutine
def know_all(s: State, number: int) -> None:
    """Make all heads and tails of the route that are not known."""
    home = s.nodes[anchor(s, number)]
    _know_head(s, s.routes[number], home.prev)
    _know_tail(s, s.routes[number], home.next)


@inlined
def _know_head(s: State, route: np.record, wanted: int) -> None:
    at = np.uint32(wanted)
    while not s.known[at].head:
        at = s.nodes[at].prev
    head = copy_of(s.heads[at])
    while at != wanted:
        last = s.nodes[at]
        at = last.next
        advance(s, route, head, last.place, at, last.edge, 0)
        s.heads[at] = head
        s.known[at].head = 1


@inlined
def _know_tail(s: State, route: np.record, wanted: int) -> None:
    at = np.uint32(wanted)
    while not s.known[at].tail:
        at = s.nodes[at].next
    tail = copy_of(s.tails[at])
    while at != wanted:
        first = s.nodes[at]
        at = first.prev
        retreat(s, route, tail, at, first.place, s.nodes[at].edge, 0)
        s.tails[at] = tail
        s.known[at].tail = 1


@inlined
def _forget_heads(s: State, first: int) -> None:
    at = np.uint32(first)
    while at < len(s.places) and s.known[at].head:
        s.known[at].head = 0
        at = s.nodes[at].next


@inlined
def _forget_tails(s: State, last: int) -> None:
    at = np.uint32(last)
    while at < len(s.places) and s.known[at].tail:
        s.known[at].tail = 0
        at = s.nodes[at].prev
