"""A tabu search in one neighbourhood, down to a local minimum."""

import math
from collections.abc import Callable

from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.schedules import Counter, Sparsifier


def tabu_descent(
    walk: Walk,
    kinds: int,
    patience: int,
    counter: Counter,
    sparsifier: Sparsifier,
    watch: Callable[[], None] | None = None,
) -> None:
    """Tabu search to a local minimum: the best solution, once `patience` steps find no better."""
    least, minimum, idle = math.inf, None, 0
    for _ in counter:
        walk.tabu_step(kinds)
        idle += 1
        if watch:
            watch()
        if walk.value < least * (1 - 1e-10):
            least, minimum, idle = walk.value, walk.save(), 0
        sparsifier.advance()
        if idle >= patience:
            break
    if minimum is not None:
        walk.restore(minimum)
