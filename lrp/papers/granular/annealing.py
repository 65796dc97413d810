"""Random moves on the sparse graph, accepted by the rule of simulated annealing."""

import math

from lrp.papers.granular.edges import inspect
from lrp.papers.granular.graph import list_arcs, note_best
from lrp.papers.granular.moves import Move, apply, no_move, price, weigh
from lrp.papers.granular.neighbourhoods import FIVE, propose, variants
from lrp.papers.granular.penalties import end_iteration
from lrp.papers.granular.state import Rules, State
from lrp.toolkit.compiling.jit import inlined, kernel
from lrp.toolkit.compiling.random_numbers import below, uniform

_DRAWS = 50  # an iteration passes if so many draws give no granular move
_DEPOT_SHARE = 0.1  # of the draws, which the many arcs at depots would otherwise swamp
_HOPELESS = 30  # temperatures: a move that raises F2 by more is refused without a draw


@inlined
def _draw(s: State, kinds: int) -> Move:
    """Draw one of these neighbourhoods, an arc, and one of the moves that bring the arc in."""
    tally = s.tally[0]
    kind = 0
    while not kinds & kind:
        kind = FIVE[below(s.random, len(FIVE))]
    start, stop = 0, tally.short_arcs
    if stop == 0 or (tally.arcs > stop and uniform(s.random) < _DEPOT_SHARE):
        start, stop = stop, tally.arcs
    if start == stop:
        return no_move()
    arc = s.arcs[start + below(s.random, stop - start)]
    return propose(s, kinds, kind, below(s.random, variants(kind)), arc.tail, arc.head)


@kernel
def anneal(s: State, rules: Rules, kinds: int, temperature: float, iterations: int) -> bool:
    """Try a random move in each iteration, and return whether there was a new best solution.

    At an infinite temperature every move is made.
    """
    improved = False
    for _iteration in range(iterations):
        if s.tally[0].stale:
            list_arcs(s, rules)
        for _attempt in range(_DRAWS):
            move = _draw(s, kinds)
            if move.left1 < 0:
                continue
            change = weigh(s, rules, price(s, move))
            hopeless = change > _HOPELESS * temperature or change == math.inf
            if hopeless and not rules.all_edges:
                break
            allowed, _ = inspect(s, rules, move, change)
            if not allowed:
                continue
            if change <= 0 or (
                not hopeless and uniform(s.random) < math.exp(-change / temperature)
            ):
                apply(s, move)
                improved |= note_best(s, rules)
            break
        end_iteration(s, rules)
    return improved
