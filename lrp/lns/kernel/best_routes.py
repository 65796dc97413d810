"""A copy of the best feasible routes. Only those changed since the previous best are copied."""

import math
from typing import NamedTuple

import numpy as np

from lrp.lns.kernel.state import State, anchor, has_trips
from lrp.toolkit.compiling.jit import inlined, kernel


class BestRoutes(NamedTuple):
    """The best routes of an annealing so far, under the numbers that they had in its `State`."""

    next: np.ndarray  # for each node, the one that follows it
    reloads: np.ndarray  # for each customer, whether a further trip begins with it
    routes: np.ndarray
    dirty: np.ndarray  # the numbers of the routes that have changed since


def new_best_routes(s: State) -> BestRoutes:
    """Return room for the best routes of this state."""
    return BestRoutes(
        next=np.zeros(len(s.nodes), int),
        reloads=np.zeros(len(s.nodes), bool),
        routes=s.routes.copy(),
        dirty=s.slots.copy(),
    )


@inlined
def feasible(s: State) -> bool:
    """Whether the routes keep every limit, as of the last iteration that was kept."""
    counters = s.counters[0]
    if s.depot_limit and not counters.fewest_depots <= counters.depots <= counters.most_depots:
        return False
    return counters.infeasible + counters.overfull == 0


@inlined
def mark_dirty(s: State, best: BestRoutes) -> None:
    """Note the routes that this iteration has changed."""
    counters = s.counters[0]
    for index in range(counters.touched):
        number = s.touched_routes[index]
        if not s.marks[number].dirty:
            s.marks[number].dirty = 1
            best.dirty[counters.dirty] = number
            counters.dirty += 1


@kernel
def keep_best(s: State, best: BestRoutes) -> None:
    """Make the present routes the best. If they are infeasible, any feasible ones beat them."""
    counters = s.counters[0]
    for number in best.dirty[: counters.dirty]:
        s.marks[number].dirty = 0
        best.routes[number] = s.routes[number]
        node = anchor(s, number)
        for _ in range(s.routes[number].size):
            best.next[node] = s.nodes[node].next
            node = s.nodes[node].next
            if has_trips(s):
                best.reloads[node] = s.nodes[node].reloads
    counters.dirty = 0
    counters.best_cost = counters.cost if feasible(s) else math.inf
