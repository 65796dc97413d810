"""The scan for the best move, and the tabu step."""

import math

from lrp.papers.granular.edges import exchanged, inspect, only_in
from lrp.papers.granular.graph import list_arcs, note_best
from lrp.papers.granular.moves import Change, Move, apply, price, weigh
from lrp.papers.granular.neighbourhoods import DOUBLE_SWAP, FIVE, SWAP, propose, variants
from lrp.papers.granular.penalties import end_iteration
from lrp.papers.granular.state import LOAD, STOCK, TIME, Rules, State, penalised
from lrp.toolkit.chance import below
from lrp.toolkit.jit import inlined, kernel


@kernel
def best_move(
    s: State, rules: Rules, kinds: int, start: int, stop: int, least: float
) -> tuple[Move, float]:
    """The allowed move with the least change of F2 below `least`, from `arcs[start:stop]`.

    A tabu move is allowed if it gives a new best solution. A move to an infeasible solution that
    is no better than the best pays the detour penalty.
    """
    tally = s.tally[0]
    chosen, evaluations = Move(-1, -1, -1, -1, False), 0
    to_best = tally.best_cost * (1 - 1e-10) - penalised(s)
    detour = rules.detour_penalty * tally.largest_step * math.sqrt(tally.routes)
    for kind in FIVE:
        # The arcs at depots are then those of empty routes, which have nothing to swap.
        barren = rules.all_edges and (kind == SWAP or kind == DOUBLE_SWAP)
        arcs = s.arcs[start : min(stop, tally.short_arcs) if barren else stop]
        for variant in range(variants(kind) if kinds & kind else 0):
            for arc in arcs:
                move = propose(s, kinds, kind, variant, arc.tail, arc.head)
                if move.left1 < 0:
                    continue
                change = price(s, move)
                value = weigh(s, rules, change)
                evaluations += 1
                if value < least:
                    allowed, tabu = inspect(s, rules, move, value)
                    sound, record = _stays_feasible(s, change), value < to_best
                    value += 0.0 if sound or record else detour
                    if allowed and value < least and (not tabu or (sound and record)):
                        chosen, least = move, value
    tally.evaluations += evaluations
    return chosen, least


@inlined
def _stays_feasible(s: State, change: Change) -> bool:
    return (
        change.overload <= -s.penalties[LOAD].excess * (1 - 1e-9)
        and change.overtime <= -s.penalties[TIME].excess * (1 - 1e-9)
        and change.overflow <= -s.penalties[STOCK].excess * (1 - 1e-9)
    )


@kernel
def tabu_step(s: State, rules: Rules, kinds: int) -> bool:
    """Make the best allowed move, even a bad one, and forbid its undoing. True for a new best."""
    tally = s.tally[0]
    if tally.stale:
        list_arcs(s, rules)
    move, _ = best_move(s, rules, kinds, 0, tally.arcs, math.inf)
    if move.left1 >= 0:
        tenure = rules.tenure_min + below(s.random, rules.tenure_max - rules.tenure_min + 1)
        new, old = exchanged(s, rules, move)
        for edge in old:
            if only_in(edge, new):
                s.tabu[edge // len(s.places), edge % len(s.places)] = tally.iteration + 1 + tenure
        before = penalised(s)
        apply(s, move)
        tally.largest_step = max(tally.largest_step, abs(penalised(s) - before))
    end_iteration(s, rules)
    return note_best(s, rules)


@kernel
def descent_step(s: State, rules: Rules, kinds: int) -> bool:
    """Make the best move if it lowers F2."""
    tally = s.tally[0]
    if tally.stale:
        list_arcs(s, rules)
    move, _ = best_move(s, rules, kinds, 0, tally.arcs, -1e-10 * penalised(s))
    if move.left1 >= 0:
        apply(s, move)
        note_best(s, rules)
    return move.left1 >= 0


@kernel
def sweep(s: State, rules: Rules, kinds: int, ceiling: float) -> bool:
    """Make each customer's best move that lowers F2 or keeps it under `ceiling`. True if any."""
    moved = False
    for customer in range(len(s.depots), len(s.places)):
        if s.tally[0].stale:
            list_arcs(s, rules)
        value = penalised(s)
        start, stop = s.first_arc[customer], s.first_arc[customer + 1]
        move, _ = best_move(s, rules, kinds, start, stop, max(ceiling - value, -1e-10 * value))
        if move.left1 >= 0:
            apply(s, move)
            note_best(s, rules)
            moved = True
    return moved
