"""The move 2-opt*: two routes exchange their tails."""

from lrp.lns.kernel.edits import clear, restore, withdraw
from lrp.lns.kernel.moves.rebuilding import append, list_customers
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
    forward = s.ordered or uniform(s.random) < 0.5
    count = list_customers(s, s.nodes[anchor(s, one)].next, True, 0)
    head = 1
    while s.scratch[head - 1] != seed:
        head += 1
    middle = list_customers(s, other, forward, count)
    end = list_customers(
        s, s.nodes[other].prev if forward else s.nodes[other].next, not forward, middle
    )
    for index in range((end - middle) // 2):
        left, right = middle + index, end - 1 - index
        s.scratch[left], s.scratch[right] = s.scratch[right], s.scratch[left]
    for side in range(2):
        number = two if side else one
        withdraw(s, number)
        clear(s, number, s.routes[number].depot, s.routes[number].vehicle)
        append(s, number, middle if side else 0, end if side else head)
        append(s, number, head if side else count, count if side else middle)
        restore(s, number)
