"""The move 2-opt*: two routes exchange their tails."""

from lrp.lns.kernel.moves.rebuilding import list_customers, rebuild, turn_listed
from lrp.lns.kernel.state import State, anchor
from lrp.toolkit.compiling.jit import subroutine
from lrp.toolkit.compiling.random_numbers import below, uniform

_PARTNERS = 12  # the second route is that of one of so many nearest customers


@subroutine
def swap_tails(s: State, seed: int) -> None:
    """Let a near customer of another route follow `seed`, with what comes after or before it."""
    other = s.near[seed, below(s.random, min(_PARTNERS, s.near.shape[1]))]
    one, two = s.nodes[seed].route, s.nodes[other].route
    if one == two or s.nodes[other].next == other:
        return
    forward = s.directed or uniform(s.random) < 0.5
    # `scratch` gets the first route, which is cut behind the seed; then the second route's tail,
    # which begins with `other`; and then the second route's head.
    second_tail = list_customers(s, s.nodes[anchor(s, one)].next, True, 0)
    first_tail = 1
    while s.scratch[first_tail - 1] != seed:
        first_tail += 1
    second_head = list_customers(s, other, forward, second_tail)
    beside = s.nodes[other].prev if forward else s.nodes[other].next
    end = list_customers(s, beside, not forward, second_head)
    # That head was listed from its far end, so turn it round.
    turn_listed(s, second_head, end)
    rebuild(s, one, ((0, first_tail), (second_tail, second_head)))
    rebuild(s, two, ((second_head, end), (first_tail, second_tail)))
