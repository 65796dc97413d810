"""A tabu search in one neighbourhood, down to a local minimum."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from lrp.papers.granular.tolerances import BETTER
from lrp.papers.granular.walk import Walk
from lrp.toolkit.network import Plan


class Minimum(NamedTuple):
    """The solution with the least F2 that a tabu descent visited."""

    plan: Plan
    value: float  # F2, which is F1 if it is feasible
    feasible: bool


def tabu_descent(
    walk: Walk,
    kinds: int,
    *,
    patience: int,
    steps: Iterable[int],
    after_step: Callable[[], None],
) -> Minimum | None:
    """The best solution visited, once `patience` steps find no better; None with no step.

    It takes a step for each item of `steps`, at most. The walk stays where the search ended.
    """
    minimum = None
    idle = 0
    for _ in steps:
        walk.tabu_step(kinds)
        value = walk.value
        if minimum is None or value < minimum.value * BETTER:
            minimum = Minimum(walk.save(), value, walk.feasible)
            idle = 0
        else:
            idle += 1
        after_step()
        if idle >= patience:
            break
    return minimum
