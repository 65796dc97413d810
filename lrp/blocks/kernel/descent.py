"""A descent that looks only at the customers whose neighbours on their route have changed.

Each move is an exchange of two stretches. Its detour is worked out first, and only a move that
could pay for that is made and priced by the kernel of `lns`.
"""

import math
from typing import NamedTuple

import numpy as np

from lrp.blocks.kernel.changes import make_exchange
from lrp.blocks.kernel.totals import adds_excess
from lrp.lns.kernel.costs import breaks_a_limit, penalised_cost, plain_cost
from lrp.lns.kernel.edits import begin, commit, undo
from lrp.lns.kernel.state import State, anchor
from lrp.lns.resources.resource import above
from lrp.papers.granular.neighbourhoods import NAMES
from lrp.toolkit.compiling.jit import inlined, kernel, subroutine

_NEIGHBOURS = 12  # a customer is brought beside each of so many nearest ones
_BETTER = 1e-10  # of the cost; a smaller gain is only rounding
_END = 1 << 30  # an offset that reaches to the end of a route, or to its start
# A row for each move of a customer and a near one: its neighbourhood, the start and the stop of the
# stretch as offsets from the first's position, those from the second's, and if they turn round.
_MOVES = np.array(
    [
        (NAMES["insertion"], 0, 1, 1, 1, 0),
        (NAMES["insertion"], 0, 1, 0, 0, 0),
        (NAMES["swap"], 0, 1, 1, 2, 0),
        (NAMES["swap"], 0, 1, -1, 0, 0),
        (NAMES["swap"], 0, 1, 0, 1, 0),
        (NAMES["two-opt"], 1, _END, 0, _END, 0),
        (NAMES["two-opt"], -_END, 0, -_END, 1, 0),
        (NAMES["two-opt"], 1, _END, -_END, 1, 1),
        (NAMES["two-opt"], -_END, 0, 0, _END, 1),
        (NAMES["double-insertion"], 0, 2, 1, 1, 0),
        (NAMES["double-insertion"], -1, 1, 0, 0, 0),
        (NAMES["double-insertion"], 0, 2, 0, 0, 1),
        (NAMES["double-insertion"], -1, 1, 1, 1, 1),
        (NAMES["double-swap"], 0, 2, 1, 3, 0),
        (NAMES["double-swap"], -1, 1, -2, 0, 0),
    ]
)
_TWO_OPT = NAMES["two-opt"]


class Descent(NamedTuple):
    """What a descent is asked for, and what it remembers."""

    kinds: int  # a bit for each neighbourhood
    strict: bool
    by_length: bool  # whether a route's plain cost is its fixed cost and its length at its rate
    symmetric: bool
    # For each customer, the nodes before and behind it when it last had no move that gained.
    settled: np.ndarray
    listed: np.ndarray  # two rows, each with room for a route's places from its depot and back
    loads: np.ndarray  # for each entry of those, the load of the customers up to and with it


@kernel
def descend(s: State, d: Descent, most: int) -> int:
    """Make moves that lower the value until none is found, but at `most` so many; count them."""
    made = 0
    is_active = True
    while is_active:
        is_active = False
        for customer in range(len(s.depots), len(s.places)):
            node = s.nodes[customer]
            settled = d.settled[customer]
            if node.next == customer or (settled[0] == node.prev and settled[1] == node.next):
                continue
            if _improve(s, d, customer):
                made += 1
                is_active = True
                if made == most:
                    return made
            else:
                settled[0], settled[1] = node.prev, node.next
    return made


@inlined
def _list(s: State, row: np.ndarray, loads: np.ndarray, customer: int) -> int:
    """Write the places of the customer's route into the row, and return its position there."""
    number = s.nodes[customer].route
    node = s.nodes[anchor(s, number)]
    position = 0
    load = 0.0
    for index in range(s.routes[number].size + 2):
        row[index] = node.place
        load += s.places[node.place].demand
        loads[index] = load
        position = index - 1 if node.place == customer else position
        node = s.nodes[node.next]
    return position


@subroutine
def _improve(s: State, d: Descent, customer: int) -> bool:
    """Make the first move of this customer that gains, and say whether there was one."""
    one = int(s.nodes[customer].route)
    at = _list(s, d.listed[0], d.loads[0], customer)
    for other in s.near[customer, :_NEIGHBOURS]:
        if s.nodes[other].next == other:
            continue
        two = int(s.nodes[other].route)
        other_at = _list(s, d.listed[1], d.loads[1], other)
        hope = _hope(s, d, one, two)
        for move in _MOVES:
            if not move[0] & d.kinds:
                continue
            start, stop = _stretch(at, move[1], move[2], s.routes[one].size)
            other_start, other_stop = _stretch(other_at, move[3], move[4], s.routes[two].size)
            reverse = move[5] != 0
            if one == two and move[0] == _TWO_OPT:
                if not reverse:
                    continue
                # Within one route, the stretch between the two is driven backwards.
                behind = int(move[1] > 0)
                start = other_start = min(at, other_at) + behind
                stop = other_stop = max(at, other_at) + behind
                detour = _turning_detour(s, d.listed[0], start, stop)
            elif min(start, other_start) < 0 or (
                one == two and not (stop < other_start or other_stop < start)
            ):
                continue
            else:
                detour = _detour(
                    s, d.listed[0], start, stop, d.listed[1], other_start, other_stop, reverse
                )
                detour += _detour(
                    s, d.listed[1], other_start, other_stop, d.listed[0], start, stop, reverse
                )
            empties = stop - start == s.routes[one].size and other_start == other_stop
            empties |= other_stop - other_start == s.routes[two].size and start == stop
            least = s.fleet[s.routes[one].vehicle].rate * detour
            if one != two:
                shifted = d.loads[0, stop] - d.loads[0, start]
                shifted -= d.loads[1, other_stop] - d.loads[1, other_start]
                least += _overload_penalty(s, d, one, -shifted) + _overload_penalty(
                    s, d, two, shifted
                )
            may_gain = least < hope
            if not (may_gain or empties or (reverse and not d.symmetric)):
                continue
            begin(s)
            make_exchange(s, one, start, stop, two, other_start, other_stop, reverse)
            if _gains(s, d.strict):
                commit(s)
                return True
            undo(s)
    return False


@inlined
def _gains(s: State, strict: bool) -> bool:
    counters = s.counters[0]
    if not counters.change < -_BETTER * abs(counters.cost):
        return False
    too_few = s.depot_limit and counters.depots < counters.fewest_depots
    return not (strict and (too_few or adds_excess(s)))


@inlined
def _stretch(at: int, first: int, last: int, size: int) -> tuple[int, int]:
    """The start and the stop at these offsets. The start is -1 if they pass an end of the route."""
    start = 0 if first == -_END else at + first
    stop = size if last == _END else at + last
    return start if stop <= size else -1, stop


@inlined
def _hope(s: State, d: Descent, one: int, two: int) -> float:
    """The most that a move of these routes can gain but by its length; infinite if unknown."""
    first, second = s.routes[one], s.routes[two]
    same_rate = s.fleet[first.vehicle].rate == s.fleet[second.vehicle].rate
    is_overfull = s.depots[first.depot].overfull or s.depots[second.depot].overfull
    if not d.by_length or not same_rate or (is_overfull and first.depot != second.depot):
        return math.inf
    hope = 0.0
    for route in (first, second):
        if breaks_a_limit(s, route):
            hope += penalised_cost(s, route) - plain_cost(s, route)
    return hope


@inlined
def _overload_penalty(s: State, d: Descent, number: int, more: float) -> float:
    """The route's penalty for load if it carries so much `more`; infinite if that is forbidden."""
    route = s.routes[number]
    excess = above(route.load + more, s.fleet[route.vehicle].capacity)
    if d.strict and excess > 0 and more > 0:
        return math.inf
    return s.penalties[route.depot].load * excess


@inlined
def _turning_detour(s: State, row: np.ndarray, start: int, stop: int) -> float:
    """What driving a stretch backwards adds at its two ends."""
    before, first, last, behind = row[start], row[start + 1], row[stop], row[stop + 1]
    added = s.distance[before, last] + s.distance[first, behind]
    return added - s.distance[before, first] - s.distance[last, behind]


@inlined
def _detour(
    s: State,
    row: np.ndarray,
    start: int,
    stop: int,
    other_row: np.ndarray,
    other_start: int,
    other_stop: int,
    reverse: bool,
) -> float:
    """What a route's legs to and from a stretch grow by, if another stretch takes its place."""
    before, behind = row[start], row[stop + 1]
    old = new = s.distance[before, behind]
    if start < stop:
        old = s.distance[before, row[start + 1]] + s.distance[row[stop], behind]
    if other_start < other_stop:
        first, last = other_row[other_start + 1], other_row[other_stop]
        if reverse:
            first, last = last, first
        new = s.distance[before, first] + s.distance[last, behind]
    return new - old
