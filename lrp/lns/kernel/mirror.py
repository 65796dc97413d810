"""A copy of the best feasible routes. Only those changed since the previous best are copied."""

import math
from typing import NamedTuple

import numpy as np

from lrp.lns.kernel.state import State, anchor
from lrp.toolkit.jit import inlined, kernel


class Mirror(NamedTuple):
    next: np.ndarray
    routes: np.ndarray
    dirty: np.ndarray


def new_mirror(s: State) -> Mirror:
    return Mirror(np.zeros(len(s.nodes), int), s.routes.copy(), s.slots.copy())


@inlined
def feasible(s: State) -> bool:
    return s.tally[0].broken + s.tally[0].overfull == 0


@inlined
def mark_dirty(s: State, best: Mirror) -> None:
    tally = s.tally[0]
    for index in range(tally.touched):
        number = s.old_routes[index].stamp
        if not s.marks[number].dirty:
            s.marks[number].dirty = 1
            best.dirty[tally.dirty] = number
            tally.dirty += 1


@kernel
def keep_best(s: State, best: Mirror) -> None:
    tally = s.tally[0]
    for number in best.dirty[: tally.dirty]:
        s.marks[number].dirty = 0
        best.routes[number] = s.routes[number]
        node = anchor(s, number)
        for _ in range(s.routes[number].size):
            best.next[node] = s.nodes[node].next
            node = s.nodes[node].next
    tally.dirty = 0
    tally.best_cost = tally.cost if feasible(s) else math.inf
