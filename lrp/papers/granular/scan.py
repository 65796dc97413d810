"""The scan for the best move.

A step changes one or two routes, so most moves cost what they did before. Each arc keeps a memo of
its cheapest move in each neighbourhood, and is priced again only if that could now win.
"""

import math

import numpy as np

from lrp.papers.granular.edges import inspect
from lrp.papers.granular.moves import Change, Move, no_move, price_routes, weigh, with_depots
from lrp.papers.granular.neighbourhoods import (
    BETWEEN_ROUTES,
    DOUBLE_SWAP,
    FIVE,
    SWAP,
    propose,
    variants,
)
from lrp.papers.granular.state import DEPOT_LOAD, LOAD, TIME, Rules, State, penalised
from lrp.papers.granular.tolerances import BETTER, NOISE
from lrp.toolkit.compiling.jit import inlined, kernel

_ALMOST_ALL = 1 - 1e-9  # of an excess: to take away so much mends it, but for rounding


@kernel
def best_move(s: State, rules: Rules, kinds: int, start: int, stop: int, least: float) -> Move:
    """The allowed move with the least change of F2 below `least`, from `arcs[start:stop]`.

    A tabu move is allowed if it gives a new best solution. A move to an infeasible solution that
    is no better than the best pays the detour penalty.
    """
    tally = s.tally[0]
    chosen = no_move()
    evaluations = 0
    to_best = tally.best_cost * BETTER - penalised(s)
    detour = rules.detour_penalty * tally.step * math.sqrt(tally.routes)
    # A node that has moved as often as most costs about `frequency_penalty` mean edges.
    n = len(s.best.stops)
    repeat = rules.frequency_penalty * tally.mean_edge * n / (2 * (tally.iteration + n))
    per_load, per_time = s.penalties[LOAD].factor, s.penalties[TIME].factor
    if (kinds & BETWEEN_ROUTES) != tally.between_routes:
        tally.between_routes = kinds & BETWEEN_ROUTES
        tally.memos_void = tally.clock + 1
    tally.clock += 1
    for number in range(len(FIVE)):
        kind, memos = FIVE[number], s.memos[number]
        # With `all_edges`, the arcs at depots are those of empty routes, with nothing to swap.
        barren = rules.all_edges and (kind == SWAP or kind == DOUBLE_SWAP)
        last = min(stop, tally.short_arcs) if barren else stop
        # A neighbourhood that is not among the `kinds` gets an empty range.
        for index in range(start, last if kinds & kind else start):
            arc, memo = s.arcs[np.uint64(index)], memos[np.uint64(index)]
            one, two = s.routes[s.nodes[arc.tail].route], s.routes[s.nodes[arc.head].route]
            if memo.written > max(one.changed, two.changed, tally.memos_void):
                bound = _lower_bound(s, memo, one, two)
                # Moves that stay infeasible and give no record pay the detour penalty too.
                if bound >= least or (
                    bound + detour >= least and bound >= to_best and _beyond_repair(s, one, two)
                ):
                    continue
            cost = weighed = math.inf
            for variant in range(variants(kind)):
                move = propose(s, kinds, kind, variant, arc.tail, arc.head)
                if move.left1 < 0:
                    continue
                evaluations += 1
                change = price_routes(s, move)
                value = weigh(s, rules, change)
                if value == math.inf or _idle(s, rules, move, change):
                    continue
                cost = min(cost, change.cost)
                weighed = min(weighed, value)
                if one.depot != two.depot:
                    change = with_depots(s, move, change)
                    value = weigh(s, rules, change)
                if value < least:
                    feasible = _ends_feasible(s, change)
                    record = value < to_best
                    charged = value if feasible or record else value + detour
                    if value > 0 and rules.frequency_penalty > 0:
                        charged += repeat * _times_moved(s, move)
                    if charged < least:
                        allowed, tabu = inspect(s, rules, move, value)
                        if allowed and (not tabu or (feasible and record)):
                            chosen, least = move, charged
            memo.written = tally.clock
            memo.cost, memo.value = cost, weighed
            memo.per_load, memo.per_time = per_load, per_time
    tally.evaluations += evaluations
    return chosen


@inlined
def _times_moved(s: State, move: Move) -> int:
    return s.nodes[s.nodes[move.left1].next].moved + s.nodes[s.nodes[move.left2].next].moved


@inlined
def _idle(s: State, rules: Rules, move: Move, change: Change) -> bool:
    """Whether the rules forbid the move because it stays within a route and gains nothing."""
    return (
        not rules.idle_moves
        and change.cost > -NOISE * s.tally[0].mean_edge
        and s.nodes[move.left1].route == s.nodes[move.left2].route
    )


@inlined
def _lower_bound(s: State, memo: np.record, one: np.record, two: np.record) -> float:
    """Bound the change of F2 by the memo's moves, under the present penalties and depot loads.

    The least change is concave in the penalty factors, and no move can mend more than its two
    routes and their depots break.
    """
    per_load, per_time = s.penalties[LOAD].factor, s.penalties[TIME].factor
    bound = memo.value
    if (per_load != memo.per_load or per_time != memo.per_time) and bound < math.inf:
        share = per_load / memo.per_load if per_load < memo.per_load else 1.0
        share = min(share, per_time / memo.per_time if per_time < memo.per_time else 1.0)
        bound = (1 - share) * memo.cost + share * bound
        bound -= (per_load - share * memo.per_load) * (one.overload + two.overload)
        bound -= (per_time - share * memo.per_time) * (one.overtime + two.overtime)
    if one.depot != two.depot:
        bound -= _relief(s, one.depot) + _relief(s, two.depot)
    return bound


@inlined
def _overflow(s: State, number: int) -> float:
    depot = s.depots[np.uint64(number)]
    return max(0.0, depot.load - depot.capacity)


@inlined
def _relief(s: State, number: int) -> float:
    """The most that one move can save at a depot, by closing it or by ending its overflow."""
    depot = s.depots[np.uint64(number)]
    closing = depot.opening_cost if depot.routes == 1 else 0.0
    return closing + s.penalties[DEPOT_LOAD].factor * _overflow(s, number)


@inlined
def _beyond_repair(s: State, one: np.record, two: np.record) -> bool:
    """Whether some limit is broken elsewhere, so that no move of these routes ends feasible."""
    overflow = _overflow(s, one.depot) + _overflow(s, two.depot) if one.depot != two.depot else 0.0
    return (
        one.overload + two.overload < s.penalties[LOAD].excess * _ALMOST_ALL
        or one.overtime + two.overtime < s.penalties[TIME].excess * _ALMOST_ALL
        or overflow < s.penalties[DEPOT_LOAD].excess * _ALMOST_ALL
    )


@inlined
def _ends_feasible(s: State, change: Change) -> bool:
    return (
        change.overload <= -s.penalties[LOAD].excess * _ALMOST_ALL
        and change.overtime <= -s.penalties[TIME].excess * _ALMOST_ALL
        and change.overflow <= -s.penalties[DEPOT_LOAD].excess * _ALMOST_ALL
    )
