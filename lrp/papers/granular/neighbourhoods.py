"""The moves of each neighbourhood that bring a given arc into the solution."""

from lrp.papers.granular.moves import Move
from lrp.papers.granular.state import State, end_of, start_of
from lrp.toolkit.jit import inlined

# Bits, so that a set of neighbourhoods is their sum.
INSERTION, SWAP, TWO_OPT, DOUBLE_INSERTION, DOUBLE_SWAP = 1, 2, 4, 8, 16
FIVE = (INSERTION, SWAP, TWO_OPT, DOUBLE_INSERTION, DOUBLE_SWAP)
ALL = sum(FIVE)
BETWEEN_ROUTES = 32  # added to a set, it forbids a double swap within one route
NAMES = dict(zip(("insertion", "swap", "two-opt", "double-insertion", "double-swap"), FIVE))


@inlined
def variants(kind: int) -> int:
    return 2 if kind <= SWAP else 4


@inlined
def _before(s: State, node: int, count: int) -> int:
    """The node that has `count` customers between it and `node`, or -1."""
    if s.nodes[node].position <= count:
        return -1
    for _ in range(count + 1):
        node = s.nodes[node].prev
    return node


@inlined
def _after(s: State, node: int, count: int) -> int:
    if s.nodes[node].position + count > s.routes[s.nodes[node].route].size:
        return -1
    for _ in range(count + 1):
        node = s.nodes[node].next
    return node


@inlined
def _none() -> Move:
    return Move(-1, -1, -1, -1, False)


@inlined
def propose(s: State, kinds: int, kind: int, variant: int, tail: int, head: int) -> Move:
    """`tail` is a customer or the start of a route, `head` a customer or an end."""
    same = s.nodes[tail].route == s.nodes[head].route
    if kind == TWO_OPT:
        return _reversal(s, variant, tail, head) if same else _crossing(s, variant, tail, head)
    if same and kind == DOUBLE_SWAP and kinds & BETWEEN_ROUTES:
        return _none()
    moved = 1 if kind <= SWAP else 2
    returned = moved if kind == SWAP or kind == DOUBLE_SWAP else 0
    # Even variants bring the tail to the head, odd ones the head to the tail; the last two flip.
    mover = head if variant & 1 else tail
    if mover >= len(s.places):
        return _none()
    if variant == 0 or variant == 3:
        right1 = _after(s, mover, 0)
        left1 = _before(s, right1, moved)
    else:
        left1 = _before(s, mover, 0)
        right1 = _after(s, left1, moved)
    left2 = tail if variant & 1 else _before(s, head, returned)
    right2 = _after(s, tail, returned) if variant & 1 else head
    if min(left1, right1, left2, right2) < 0:
        return _none()
    if (
        same
        and s.nodes[right1].position > s.nodes[left2].position
        and s.nodes[right2].position > s.nodes[left1].position
    ):
        return _none()
    return Move(left1, right1, left2, right2, variant > 1)


@inlined
def _reversal(s: State, variant: int, tail: int, head: int) -> Move:
    left, right = (_before(s, tail, 0), head) if variant else (tail, _after(s, head, 0))
    if variant > 1 or min(left, right) < 0 or s.nodes[head].position <= s.nodes[tail].position + 1:
        return _none()
    return Move(left, right, left, right, True)


@inlined
def _crossing(s: State, variant: int, tail: int, head: int) -> Move:
    """Two routes exchange their ends, their beginnings, or one's end for the other's beginning."""
    a, b = s.nodes[tail].route, s.nodes[head].route
    if variant == 0:
        move = Move(tail, end_of(s, a), _before(s, head, 0), end_of(s, b), False)
    elif variant == 1:
        move = Move(start_of(s, a), _after(s, tail, 0), start_of(s, b), head, False)
    elif variant == 2:
        move = Move(tail, end_of(s, a), start_of(s, b), _after(s, head, 0), True)
    else:
        move = Move(_before(s, tail, 0), end_of(s, a), start_of(s, b), head, True)
    return move if move.right2 >= 0 else _none()
