"""Steps that make the best move: of a tabu search, of a descent, and of a sweep."""

import math

from lrp.papers.granular.edges import absent_from, exchanged
from lrp.papers.granular.graph import list_arcs, note_best
from lrp.papers.granular.moves import apply
from lrp.papers.granular.penalties import end_iteration
from lrp.papers.granular.scan import best_move
from lrp.papers.granular.state import Rules, State, penalised
from lrp.papers.granular.tolerances import NOISE
from lrp.toolkit.compiling.jit import kernel
from lrp.toolkit.compiling.random_numbers import below


@kernel
def tabu_step(s: State, rules: Rules, kinds: int) -> bool:
    """Make the best allowed move, even a bad one, and forbid its undoing. True for a new best."""
    tally = s.tally[0]
    if tally.stale:
        list_arcs(s, rules)
    move = best_move(s, rules, kinds, 0, tally.arcs, math.inf)
    if move.left1 >= 0:
        tenure = rules.tenure_min + below(s.random, rules.tenure_max - rules.tenure_min + 1)
        new, old = exchanged(s, rules, move)
        for edge in old + new:
            if absent_from(edge, new) or (rules.tabu_added and absent_from(edge, old)):
                tail, head = divmod(edge, len(s.places))
                s.tabu[tail, head] = tally.iteration + 1 + tenure
        before = penalised(s)
        s.nodes[s.nodes[move.left1].next].moved += 1
        s.nodes[s.nodes[move.left2].next].moved += 1
        apply(s, move)
        step = abs(penalised(s) - before)
        tally.step = step if rules.latest_step else max(tally.step, step)
    end_iteration(s, rules)
    return note_best(s, rules)


@kernel
def descent_step(s: State, rules: Rules, kinds: int) -> bool:
    """Make the best move if it lowers F2, and return whether one was made."""
    tally = s.tally[0]
    if tally.stale:
        list_arcs(s, rules)
    move = best_move(s, rules, kinds, 0, tally.arcs, -NOISE * penalised(s))
    if move.left1 < 0:
        return False
    apply(s, move)
    note_best(s, rules)
    return True


@kernel
def sweep(s: State, rules: Rules, kinds: int, ceiling: float) -> bool:
    """Make each customer's best move that lowers F2 or keeps it under `ceiling`. True if any."""
    moved = False
    for customer in range(len(s.depots), len(s.places)):
        if s.tally[0].stale:
            list_arcs(s, rules)
        value = penalised(s)
        start, stop = s.first_arc[customer], s.first_arc[customer + 1]
        move = best_move(s, rules, kinds, start, stop, max(ceiling - value, -NOISE * value))
        if move.left1 >= 0:
            apply(s, move)
            note_best(s, rules)
            moved = True
    return moved
