"""The scan for the best move.

A step changes one or two routes, so most moves cost what they did before. Each arc keeps a memo of
its cheapest move in each neighbourhood, and is priced again only if that could now win.
"""

import math

import numpy as np

from lrp.papers.granular.edges import inspect
from lrp.papers.granular.moves import Change, Move, price_routes, weigh, with_depots
from lrp.papers.granular.neighbourhoods import DOUBLE_SWAP, FIVE, SWAP, propose, variants
from lrp.papers.granular.state import LOAD, STOCK, TIME, Rules, State, penalised
from lrp.toolkit.compiling.jit import inlined, kernel

_ALMOST_ALL = 1 - 1e-9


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
    detour = rules.detour_penalty * tally.step * math.sqrt(tally.routes)
    # A node that has moved as often as most costs about `frequency_penalty` mean edges.
    n = len(s.best.stops)
    repeat = rules.frequency_penalty * tally.mean_edge * n / (2 * (tally.iteration + n))
    per_load, per_time = s.penalties[LOAD].factor, s.penalties[TIME].factor
    if kinds // (2 * DOUBLE_SWAP) != tally.memo_flags:
        tally.memo_flags, tally.listed = kinds // (2 * DOUBLE_SWAP), tally.clock + 1
    tally.clock += 1
    for number in range(len(FIVE)):
        kind, memos = FIVE[number], s.memos[number]
        # The arcs at depots are then those of empty routes, which have nothing to swap.
        barren = rules.all_edges and (kind == SWAP or kind == DOUBLE_SWAP)
        last = min(stop, tally.short_arcs) if barren else stop
        for index in range(start, last if kinds & kind else start):
            arc, memo = s.arcs[np.uint64(index)], memos[np.uint64(index)]
            one, two = s.routes[s.nodes[arc.tail].route], s.routes[s.nodes[arc.head].route]
            if memo.written > max(one.changed, two.changed, tally.listed):
                bound = _lower_bound(s, memo, one, two)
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
                cost, weighed = min(cost, change.cost), min(weighed, value)
                if one.depot != two.depot:
                    change = with_depots(s, move, change)
                    value = weigh(s, rules, change)
                if value < least:
                    sound, record = _stays_feasible(s, change), value < to_best
                    charged = value if sound or record else value + detour
                    if value > 0 and rules.frequency_penalty > 0:
                        charged += repeat * _times_moved(s, move)
                    if charged < least:
                        allowed, tabu = inspect(s, rules, move, value)
                        if allowed and (not tabu or (sound and record)):
                            chosen, least = move, charged
            memo.written, memo.cost, memo.value = tally.clock, cost, weighed
            memo.per_load, memo.per_time = per_load, per_time
    tally.evaluations += evaluations
    return chosen, least


@inlined
def _times_moved(s: State, move: Move) -> int:
    return s.nodes[s.nodes[move.left1].next].moved + s.nodes[s.nodes[move.left2].next].moved


@inlined
def _idle(s: State, rules: Rules, move: Move, change: Change) -> bool:
    return (
        not rules.idle_moves
        and change.cost > -1e-10 * s.tally[0].mean_edge
        and s.nodes[move.left1].route == s.nodes[move.left2].route
    )


@inlined
def _lower_bound(s: State, memo: np.record, one: np.record, two: np.record) -> float:
    """On the change of F2 by the memo's moves, under today's penalties and depot loads.

    The least change is concave in the penalty factors, and no move can mend more than its two
    routes and their depots break.
    """
    per_load, per_time, bound = s.penalties[LOAD].factor, s.penalties[TIME].factor, memo.value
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
def _overflow(s: State, depot: int) -> float:
    site = s.depots[np.uint64(depot)]
    return max(0.0, site.load - site.capacity)


@inlined
def _relief(s: State, depot: int) -> float:
    site = s.depots[np.uint64(depot)]
    closing = site.opening_cost if site.routes == 1 else 0.0
    return closing + s.penalties[STOCK].factor * _overflow(s, depot)


@inlined
def _beyond_repair(s: State, one: np.record, two: np.record) -> bool:
    """Whether some limit is broken elsewhere, so that no move of these routes ends feasible."""
    overflow = _overflow(s, one.depot) + _overflow(s, two.depot) if one.depot != two.depot else 0.0
    return (
        one.overload + two.overload < s.penalties[LOAD].excess * _ALMOST_ALL
        or one.overtime + two.overtime < s.penalties[TIME].excess * _ALMOST_ALL
        or overflow < s.penalties[STOCK].excess * _ALMOST_ALL
    )


@inlined
def _stays_feasible(s: State, change: Change) -> bool:
    return (
        change.overload <= -s.penalties[LOAD].excess * _ALMOST_ALL
        and change.overtime <= -s.penalties[TIME].excess * _ALMOST_ALL
        and change.overflow <= -s.penalties[STOCK].excess * _ALMOST_ALL
    )
