"""A descent that looks only at the customers whose neighbours on their route have changed.

A move is an exchange of two stretches, or a new route for one. Its detour is worked out first, and
only a move that could pay for that is made and priced by the kernel of `lns`.
"""

import math
from typing import NamedTuple

import numpy as np

from lrp.blocks.kernel.changes import Stretch, make_exchange, make_new_route
from lrp.blocks.kernel.totals import adds_excess
from lrp.lns.kernel.costs import breaks_a_limit, penalised_cost, plain_cost
from lrp.lns.kernel.edits import begin, commit, undo
from lrp.lns.kernel.state import State, anchor, leaving
from lrp.lns.resources.resource import above
from lrp.papers.granular.neighbourhoods import NAMES
from lrp.toolkit.compiling.jit import inlined, kernel, subroutine

_NEIGHBOURS = 12  # a customer is brought beside each of so many nearest ones
_DEPOTS = 3  # a new route may start at so many nearest depots that are allowed
_BETTER = 1e-10  # of the costs and penalties that a move touches; a smaller gain is only rounding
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
_INSERTION = NAMES["insertion"]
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
    route = int(s.nodes[customer].route)
    at = _list(s, d.listed[0], d.loads[0], customer)
    for other in s.near[customer, :_NEIGHBOURS]:
        if s.nodes[other].next != other and _improve_with(s, d, route, at, other):
            return True
    if d.kinds & _INSERTION and _improve_alone(s, d, Stretch(route, at, at + 1)):
        return True
    tail = Stretch(route, at, s.routes[route].size)
    return d.kinds & _TWO_OPT != 0 and _improve_alone(s, d, tail)


@inlined
def _improve_with(s: State, d: Descent, route: int, at: int, other: int) -> bool:
    """Make the first move that gains by bringing the customer `at` this position to the `other`."""
    other_route = int(s.nodes[other].route)
    other_at = _list(s, d.listed[1], d.loads[1], other)
    hope = _hope(s, d, route, other_route)
    for move in _MOVES:
        kind, first, last, other_first, other_last, turning = move
        if not kind & d.kinds:
            continue
        one = _stretch(s, route, at, first, last)
        two = _stretch(s, other_route, other_at, other_first, other_last)
        reverse = turning != 0
        if route == other_route and kind == _TWO_OPT:
            # Within one route, the stretch between the two is driven backwards.
            behind = int(first > 0)
            one = two = Stretch(route, min(at, other_at) + behind, max(at, other_at) + behind)
            if not reverse or one.stop - one.start < 2:
                continue
            least = s.fleet[s.routes[route].vehicle].rate * _turning_detour(s, d.listed[0], one)
        elif _are_valid(one, two):
            least = _least_change(s, d, one, two, reverse)
        else:
            continue
        if least < hope or (reverse and not d.symmetric):
            begin(s)
            make_exchange(s, one, two, reverse)
            if _kept_if_it_gains(s, d.strict):
                return True
    return False


@subroutine
def _improve_alone(s: State, d: Descent, own: Stretch) -> bool:
    """Give the stretch the first new route that gains, and say whether there was one."""
    route = s.routes[own.route]
    row = d.listed[0]
    first, last = row[own.start + 1], row[own.stop]
    left = _detour(s, row, own, row, Stretch(own.route, 0, 0), False)
    is_whole = own.stop - own.start == route.size
    hope = _hope(s, d, own.route, own.route)
    tried = 0
    for depot in s.near_depots[first]:
        if not s.depots[depot].allowed:
            continue
        detour = left + leaving(s, depot, first) + leaving(s, last, depot)
        relieves = s.depots[route.depot].overfull != 0 and depot != route.depot
        for vehicle in range(len(s.fleet)):
            kind = s.fleet[vehicle]
            is_plain = kind.rate == s.fleet[route.vehicle].rate and not (is_whole or relieves)
            if is_plain and kind.fixed_cost + kind.rate * detour >= hope:
                continue
            begin(s)
            if not make_new_route(s, own, depot, vehicle):
                undo(s)
            elif _kept_if_it_gains(s, d.strict):
                return True
        tried += 1
        if tried == _DEPOTS:
            break
    return False


@subroutine
def _kept_if_it_gains(s: State, strict: bool) -> bool:
    """Keep the open iteration if it lowers the value and is allowed, or else undo it."""
    counters = s.counters[0]
    if counters.change < 0 and counters.change < -_BETTER * _size_of_touched(s):
        too_few = s.depot_limit and counters.depots < counters.fewest_depots
        too_many = s.depot_limit and counters.depots > counters.most_depots
        if not (strict and (too_few or too_many or adds_excess(s))):
            commit(s)
            return True
    undo(s)
    return False


@inlined
def _size_of_touched(s: State) -> float:
    """The size of the amounts that the open iteration has added and taken off."""
    size = s.counters[0].depot_penalty if s.depot_limit else 0.0
    for route in s.old_routes[: s.counters[0].touched]:
        if route.size:
            site = s.depots[route.depot]
            size += abs(penalised_cost(s, route)) + site.rent
            size += s.penalties[route.depot].depot_load * site.load if site.overfull else 0.0
    return size


@inlined
def _stretch(s: State, route: int, at: int, first: int, last: int) -> Stretch:
    """The stretch at these offsets from a position. Its start is below 0 if there is none."""
    size = s.routes[route].size
    start = 0 if first == -_END else at + first
    stop = size if last == _END else at + last
    return Stretch(route, start if stop <= size else -1, stop)


@inlined
def _are_valid(one: Stretch, two: Stretch) -> bool:
    """Whether both stretches exist and, if they are of one route, have a customer between them."""
    are_apart = one.route != two.route or one.stop < two.start or two.stop < one.start
    return min(one.start, two.start) >= 0 and are_apart


@inlined
def _least_change(s: State, d: Descent, one: Stretch, two: Stretch, reverse: bool) -> float:
    """What an exchange costs in length, with the penalties for load that two routes then have."""
    size, other_size = one.stop - one.start, two.stop - two.start
    leaves_one_empty = size == s.routes[one.route].size and other_size == 0
    leaves_two_empty = other_size == s.routes[two.route].size and size == 0
    detour = _detour(s, d.listed[0], one, d.listed[1], two, reverse)
    detour += _detour(s, d.listed[1], two, d.listed[0], one, reverse)
    least = s.fleet[s.routes[one.route].vehicle].rate * detour
    if one.route != two.route:
        shifted = d.loads[0, one.stop] - d.loads[0, one.start]
        shifted -= d.loads[1, two.stop] - d.loads[1, two.start]
        least += _overload_penalty(s, d, one.route, -shifted)
        least += _overload_penalty(s, d, two.route, shifted)
    # An empty route saves its vehicle, and perhaps a rent.
    return -math.inf if (leaves_one_empty or leaves_two_empty) and least < math.inf else least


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
def _turning_detour(s: State, row: np.ndarray, own: Stretch) -> float:
    """What driving a stretch backwards adds at its two ends."""
    before, first = row[own.start], row[own.start + 1]
    last, behind = row[own.stop], row[own.stop + 1]
    added = leaving(s, before, last) + leaving(s, first, behind)
    return added - leaving(s, before, first) - leaving(s, last, behind)


@inlined
def _detour(
    s: State, row: np.ndarray, own: Stretch, other_row: np.ndarray, other: Stretch, reverse: bool
) -> float:
    """What a route's legs to and from its `own` stretch grow by, if the `other` takes its place."""
    before, behind = row[own.start], row[own.stop + 1]
    old = new = leaving(s, before, behind)
    if own.start < own.stop:
        old = leaving(s, before, row[own.start + 1]) + leaving(s, row[own.stop], behind)
    if other.start < other.stop:
        first, last = other_row[other.start + 1], other_row[other.stop]
        if reverse:
            first, last = last, first
        new = leaving(s, before, first) + leaving(s, last, behind)
    return new - old
