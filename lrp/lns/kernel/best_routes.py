"""A copy of the best feasible routes. Only those changed since the previous best are copied."""

import math
from typing import NamedTuple

import numpy as np

from lrp.lns.kernel.state import State, anchor
from lrp.toolkit.compiling.jit import inlined, kernel


class BestRoutes(NamedTuple):
    next: np.ndarray  # for each node, the one that follows it
    routes: np.ndarray
    dirty: np.ndarray  # the numbers of the routes that have changed since


def new_best_routes(s: State) -> BestRoutes:
    return BestRoutes(np.zeros(len(s.nodes), int), s.routes.copy(), s.slots.copy())


@inlined
def feasible(s: State) -> bool:
    return s.counters[0].infeasible + s.counters[0].overfull == 0


@inlined
def mark_dirty(s: State, best: BestRoutes) -> None:
    """Note the routes that this iteration has changed."""
    counters = s.counters[0]
    for index in range(counters.touched):
        number = s.old_routes[index].stamp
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
    counters.dirty = 0
    counters.best_cost = counters.cost if feasible(s) else math.inf
