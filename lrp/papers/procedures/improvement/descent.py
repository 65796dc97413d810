"""A tabu search in one neighbourhood, down to a local minimum."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from lrp.papers.granular.walk import Walk
from lrp.toolkit.network import Plan


class Minimum(NamedTuple):
    plan: Plan
    value: float  # F2, which is F1 if it is feasible
    feasible: bool


def tabu_descent(
    walk: Walk,
    kinds: int,
    patience: int,
    steps: Iterable[int],
    after_step: Callable[[], None],
) -> Minimum | None:
    """The best solution visited, once `patience` steps find no better; None with no step.

    The walk stays where the search ended.
    """
    minimum, idle = None, 0
    for _ in steps:
        walk.tabu_step(kinds)
        idle, value = idle + 1, walk.value
        if minimum is None or value < minimum.value * (1 - 1e-10):
            minimum, idle = Minimum(walk.save(), value, walk.feasible), 0
        after_step()
        if idle >= patience:
            break
    return minimum
