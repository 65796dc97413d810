"""The sparse graph: short edges, edges at a depot, and edges of the best solutions so far."""

import math

from lrp.papers.granular.state import (
    SPARE,
    USED,
    Rules,
    State,
    end_of,
    export,
    feasible,
    may_open,
    start_of,
)
from lrp.papers.granular.tolerances import BETTER
from lrp.toolkit.compiling.jit import inlined, kernel


@inlined
def _threshold(s: State) -> float:
    return s.tally[0].sparsification * s.tally[0].mean_edge


@inlined
def _is_elite(s: State, tail: int, head: int) -> bool:
    for partner in s.elite[tail]:
        if partner == head:
            return True
    return False


@inlined
def in_graph(s: State, tail: int, head: int) -> bool:
    """Whether the edge between two places is in the sparse graph."""
    at_depot = min(tail, head) < len(s.depots)
    return at_depot or s.distance[tail, head] <= _threshold(s) or _is_elite(s, tail, head)


@inlined
def _add(s: State, count: int, tail: int, head: int) -> int:
    s.arcs[count].tail, s.arcs[count].head = tail, head
    return count + 1


@inlined
def _within_reach(s: State, number: int, customer: int) -> bool:
    route = s.routes[number]
    trip = s.distance[route.depot, customer] + s.distance[customer, route.depot]
    return trip + s.places[customer].service <= route.max_duration


@kernel
def list_arcs(s: State, rules: Rules) -> None:
    """List the arcs that drive the moves.

    Where all new edges must be in the graph, a move at the end of a route is already found from
    its new edge between customers, so only the spare routes get arcs at their depot.
    """
    tally = s.tally[0]
    first = len(s.depots)
    threshold = _threshold(s)
    count = 0
    for tail in range(first, len(s.places)):
        s.first_arc[tail] = count
        for head in s.near[tail]:
            if s.distance[tail, head] > threshold:
                break
            count = _add(s, count, tail, head)
        for head in s.elite[tail]:
            if head and s.distance[tail, head] > threshold:
                count = _add(s, count, tail, head)
    tally.short_arcs = s.first_arc[len(s.places)] = count
    for number in range(tally.slots):
        role = s.routes[number].role
        wanted = (role == SPARE and may_open(s, number)) or (role == USED and not rules.all_edges)
        if wanted and count + 2 * (len(s.places) - first) <= len(s.arcs):
            for customer in range(first, len(s.places)):
                if not rules.duration_filter or _within_reach(s, number, customer):
                    count = _add(s, count, start_of(s, number), customer)
                    count = _add(s, count, customer, end_of(s, number))
    tally.arcs = count
    tally.stale = 0
    tally.memos_void = tally.clock


@inlined
def _remember(s: State, tail: int, head: int) -> None:
    if not _is_elite(s, tail, head):
        for index in range(s.elite.shape[1] - 1, 0, -1):
            s.elite[tail, index] = s.elite[tail, index - 1]
        s.elite[tail, 0] = head


@kernel
def admit_edges(s: State) -> None:
    """Put the edges of the current solution in the graph."""
    for customer in range(len(s.depots), len(s.places)):
        following = s.nodes[customer].next
        if following < len(s.places):
            _remember(s, customer, following)
            _remember(s, following, customer)
    s.tally[0].stale = 1


@kernel
def note_best(s: State, rules: Rules) -> bool:
    """Keep the current solution if it is feasible and the best so far, and say whether it is."""
    tally = s.tally[0]
    if not (feasible(s) and tally.cost < tally.best_cost * BETTER):
        return False
    tally.best_cost = tally.cost
    tally.best_routes = export(s, s.best)
    if tally.sparsification < math.inf:
        admit_edges(s)
    if rules.moving_threshold:
        tally.mean_edge = tally.length / (len(s.best.stops) + tally.routes)
    return True
