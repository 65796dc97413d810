"""The moves 2-opt* and CROSS: two routes exchange their tails, or the first part of their tails.

In short routes the ruin can mend much, so tails are swapped whatever that costs. Rebuilding long
routes takes as long as an iteration, so there the new edges must be short and the loads nearly fit.
"""

from lrp.lns.kernel.moves.rebuilding import list_customers, rebuild, turn_listed
from lrp.lns.kernel.state import State, leaving, vehicle_of
from lrp.toolkit.compiling.jit import inlined, subroutine
from lrp.toolkit.compiling.random_numbers import below, uniform
from lrp.toolkit.network import TINY

_PARTNERS = 12  # the second route is that of one of so many nearest customers
_TRIES = 6  # of those, in one iteration
_SPARE = 2  # a move may overload a route by the demand of so many customers, for the ruin to mend
_SHORT = 8  # customers; a longer route is treated as a long one, the likelier the longer it is
_SHORTEST = 2  # customers that the seed's route gives away in a CROSS exchange


@subroutine
def swap_tails(s: State, seed: int, most: float) -> None:
    """Let a near customer of another route follow `seed`, if the new edges cost `most` at most.

    That customer brings along what comes after it or, if routes may be turned, what comes before.
    """
    node = s.nodes[seed]
    route = s.routes[node.route]
    is_blind = uniform(s.random) * route.size * route.size < _SHORT * _SHORT
    longest = most / (vehicle_of(s, route).rate + TINY)
    for _ in range(1 if is_blind else _TRIES):
        other = s.near[seed, below(s.random, min(_PARTNERS, s.near.shape[1]))]
        partner = s.nodes[other]
        if partner.route == node.route or partner.next == other:
            continue
        forward = s.directed or uniform(s.random) < 0.5
        beside = s.nodes[partner.prev if forward else partner.next]
        old = node.edge + (beside.edge if forward else partner.edge)
        new = leaving(s, seed, other) + leaving(s, beside.place, s.nodes[node.next].place)
        if not is_blind and new - old > longest:
            continue
        # `scratch` gets the first route's tail, which begins behind the seed, and then the second
        # route's, which begins with `other`.
        middle = list_customers(s, node.next, True, 0)
        end = list_customers(s, other, forward, middle)
        first_cut, second_cut = middle, end
        if not is_blind:
            least_gain, most_gain = -_room(s, partner.route), _room(s, node.route)
            if not least_gain <= _demand(s, middle, end) - _demand(s, 0, middle) <= most_gain:
                left = longest - (new - old)
                first_cut, second_cut = _best_cuts(s, (middle, end), (least_gain, most_gain), left)
        if first_cut >= 0:
            _exchange(s, seed, other, forward, (middle, end), (first_cut, second_cut))
            return


@inlined
def _exchange(
    s: State, seed: int, other: int, forward: bool, ends: tuple[int, int], cuts: tuple[int, int]
) -> None:
    """Exchange the parts before the `cuts` of the two tails in `scratch` that have these `ends`."""
    one, two = s.nodes[seed].route, s.nodes[other].route
    middle, end = ends
    first_cut, second_cut = cuts
    # The heads are listed from their far ends, and then turned round.
    between_heads = list_customers(s, seed, False, end)
    beside = s.nodes[other].prev if forward else s.nodes[other].next
    heads_end = list_customers(s, beside, not forward, between_heads)
    turn_listed(s, end, between_heads)
    turn_listed(s, between_heads, heads_end)
    rebuild(s, one, ((end, between_heads), (middle, second_cut), (first_cut, middle)))
    rebuild(s, two, ((between_heads, heads_end), (0, first_cut), (second_cut, end)))


@inlined
def _demand(s: State, start: int, stop: int) -> float:
    """The demand of the customers in `scratch[start:stop]`."""
    total = 0.0
    for index in range(start, stop):
        total += s.places[s.scratch[index]].demand
    return total


@inlined
def _room(s: State, number: int) -> float:
    """The load that a move may add to the route."""
    route = s.routes[number]
    free = max(0.0, vehicle_of(s, route).capacity - route.load)
    return free + _SPARE * route.load / route.size


@inlined
def _best_cuts(
    s: State, ends: tuple[int, int], gain: tuple[float, float], longest: float
) -> tuple[int, int]:
    """Where to cut the two tails in `scratch` that have these `ends`; or -1 twice.

    The parts before the cuts change routes. The load that the first route gains by that must lie
    in the range `gain`. Of such cuts, these add the least distance, and less than `longest`.
    """
    middle, end = ends
    least, most = gain
    best_first = best_second = -1
    first, second = 0, middle
    gained = 0.0
    while first < middle - 1 and second < end - 1:
        # The lighter part grows, so that the two stay about equal.
        if gained > 0:
            gained -= s.places[s.scratch[first]].demand
            first += 1
        else:
            gained += s.places[s.scratch[second]].demand
            second += 1
        if least <= gained <= most and first >= _SHORTEST:
            given, kept = s.scratch[first - 1], s.scratch[first]
            taken, left = s.scratch[second - 1], s.scratch[second]
            new = leaving(s, given, left) + leaving(s, taken, kept)
            added = new - s.nodes[given].edge - leaving(s, taken, left)
            if added < longest:
                longest, best_first, best_second = added, first, second
    return best_first, best_second
