"""The moves of each neighbourhood that bring a given arc into the solution."""

from lrp.papers.granular.moves import Move, no_move
from lrp.papers.granular.state import State, end_of, node_at, start_of
from lrp.toolkit.compiling.jit import inlined

# A `kind` is one neighbourhood. They are bits, so that a set of them, `kinds`, is their sum.
INSERTION = 1
SWAP = 2
TWO_OPT = 4
DOUBLE_INSERTION = 8
DOUBLE_SWAP = 16
FIVE = (INSERTION, SWAP, TWO_OPT, DOUBLE_INSERTION, DOUBLE_SWAP)
ALL = sum(FIVE)
BETWEEN_ROUTES = 32  # added to a set, it forbids a double swap within one route
NAMES = dict(zip(("insertion", "swap", "two-opt", "double-insertion", "double-swap"), FIVE))


@inlined
def variants(kind: int) -> int:
    """The number of ways in which a neighbourhood can bring an arc into the solution."""
    return 2 if kind <= SWAP else 4


@inlined
def _before(s: State, node: int, count: int) -> int:
    """The earlier node that has `count` customers, up to 2, between it and `node`; or -1."""
    if node < 0 or node_at(s, node).position <= count:
        return -1
    one = node_at(s, node).prev
    two = node_at(s, one).prev
    # The scan's speed is sensitive to the form of this line, and of its like in `_after`.
    return one if count == 0 else two if count == 1 else node_at(s, two).prev


@inlined
def _after(s: State, node: int, count: int) -> int:
    """The later node that has `count` customers, up to 2, between it and `node`; or -1."""
    if node < 0 or node_at(s, node).position + count > s.routes[node_at(s, node).route].size:
        return -1
    one = node_at(s, node).next
    two = node_at(s, one).next
    return one if count == 0 else two if count == 1 else node_at(s, two).next


@inlined
def propose(s: State, kinds: int, kind: int, variant: int, tail: int, head: int) -> Move:
    """Return one variant of the move of this `kind` that brings in an arc, or `no_move()`.

    The arc's `tail` is a customer or the start of a route, and its `head` a customer or an end.
    """
    same = node_at(s, tail).route == node_at(s, head).route
    if kind == TWO_OPT:
        return _reversal(s, variant, tail, head) if same else _crossing(s, variant, tail, head)
    if same and kind == DOUBLE_SWAP and kinds & BETWEEN_ROUTES:
        return no_move()
    moved = 1 if kind <= SWAP else 2
    returned = moved if kind == SWAP or kind == DOUBLE_SWAP else 0
    # Even variants bring the tail to the head, odd ones the head to the tail; the last two flip.
    mover = head if variant & 1 else tail
    if mover >= len(s.places):
        return no_move()
    if variant == 0 or variant == 3:
        right1 = _after(s, mover, 0)
        left1 = _before(s, right1, moved)
    else:
        left1 = _before(s, mover, 0)
        right1 = _after(s, left1, moved)
    left2 = tail if variant & 1 else _before(s, head, returned)
    right2 = _after(s, tail, returned) if variant & 1 else head
    if min(left1, right1, left2, right2) < 0:
        return no_move()
    if (
        same
        and node_at(s, right1).position > node_at(s, left2).position
        and node_at(s, right2).position > node_at(s, left1).position
    ):
        return no_move()
    return Move(left1, right1, left2, right2, variant > 1)


@inlined
def _reversal(s: State, variant: int, tail: int, head: int) -> Move:
    """Two-opt within a route: variant 0 reverses up to the head, and variant 1 from the tail."""
    left, right = (_before(s, tail, 0), head) if variant else (tail, _after(s, head, 0))
    if (
        variant > 1
        or min(left, right) < 0
        or node_at(s, head).position <= node_at(s, tail).position + 1
    ):
        return no_move()
    return Move(left, right, left, right, True)


@inlined
def _crossing(s: State, variant: int, tail: int, head: int) -> Move:
    """Two routes exchange their ends, their beginnings, or one's end for the other's beginning."""
    a, b = node_at(s, tail).route, node_at(s, head).route
    if variant == 0:
        move = Move(tail, end_of(s, a), _before(s, head, 0), end_of(s, b), False)
    elif variant == 1:
        move = Move(start_of(s, a), _after(s, tail, 0), start_of(s, b), head, False)
    elif variant == 2:
        move = Move(tail, end_of(s, a), start_of(s, b), _after(s, head, 0), True)
    else:
        move = Move(_before(s, tail, 0), end_of(s, a), start_of(s, b), head, True)
    return move if move.right2 >= 0 else no_move()
