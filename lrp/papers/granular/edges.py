"""The edges that a move adds and drops: they decide whether it is granular, and whether tabu."""

from lrp.papers.granular.graph import in_graph
from lrp.papers.granular.moves import Move, stretch
from lrp.papers.granular.state import Rules, State
from lrp.papers.granular.tolerances import NOISE
from lrp.toolkit.compiling.jit import inlined

NO_EDGE = -1
Edges = tuple[int, int, int, int]  # each is tail * places + head


@inlined
def _code(s: State, rules: Rules, tail: int, head: int) -> int:
    if tail == head:
        return NO_EDGE
    if rules.symmetric and tail > head:
        return head * len(s.places) + tail
    return tail * len(s.places) + head


@inlined
def _seams(
    s: State, rules: Rules, left: int, right: int, start: int, stop: int, flip: bool
) -> tuple[int, int]:
    """The edges that tie the stretch between `start` and `stop` in between `left` and `right`."""
    filling = stretch(s, start, stop, flip)
    before, after = s.nodes[left].place, s.nodes[right].place
    if filling.size == 0:
        return _code(s, rules, before, after), NO_EDGE
    return _code(s, rules, before, filling.first), _code(s, rules, filling.last, after)


@inlined
def exchanged(s: State, rules: Rules, move: Move) -> tuple[Edges, Edges]:
    """The edges at the move's seams afterwards, and before."""
    left1, right1, left2, right2, flip = move
    new1 = _seams(s, rules, left1, right1, left2, right2, flip)
    new2 = _seams(s, rules, left2, right2, left1, right1, flip)
    old1 = _seams(s, rules, left1, right1, left1, right1, False)
    old2 = _seams(s, rules, left2, right2, left2, right2, False)
    return new1 + new2, old1 + old2


@inlined
def absent_from(edge: int, others: Edges) -> bool:
    """Whether this is a true edge that is not among the `others`."""
    return (
        edge != NO_EDGE
        and edge != others[0]
        and edge != others[1]
        and edge != others[2]
        and edge != others[3]
    )


@inlined
def inspect(s: State, rules: Rules, move: Move, change: float) -> tuple[bool, bool]:
    """Whether a move that changes F2 by `change` may be made, and whether it is tabu."""
    new, old = exchanged(s, rules, move)
    fresh = tabu = False
    for edge in new:
        if absent_from(edge, old):
            tail, head = divmod(edge, len(s.places))
            if rules.all_edges and not in_graph(s, tail, head):
                return False, False
            fresh = True
            tabu = tabu or s.tabu[tail, head] > s.tally[0].iteration
    if rules.tabu_added:
        for edge in old:
            if absent_from(edge, new):
                tail, head = divmod(edge, len(s.places))
                tabu = tabu or s.tabu[tail, head] > s.tally[0].iteration
    # With no new edge a move only exchanges vehicles, and nothing would stop it being undone.
    allowed = fresh or change < -NOISE * s.tally[0].cost
    return allowed, tabu
