"""Finds the huge numbers that people write in a matrix for "no road"."""

import math

import numpy as np

from lrp.lns.preparation.roads import longest_in
from lrp.model.instance import Instance

_JUMP = 20  # a huge number is at least so many times every ordinary distance
_SAMPLE = 200_000  # about the most entries of the matrix in which such a jump is sought


def least_huge_distance(instance: Instance) -> float:
    """The least of the distances that lie far above all others, and that no plan seems to need.

    People write such numbers for "no road". A distance between two towns is not among them, since
    the shorter roads must join all places. The result is infinite if there is no such distance.
    """
    table = instance.matrix
    if table is None:
        return math.inf
    sample = table[:: 1 + len(table) ** 2 // _SAMPLE]
    values = np.unique(np.r_[sample[sample < math.inf], longest_in(table)])
    values = values[values > 0]
    for before_jump in np.flatnonzero(values[1:] > _JUMP * values[:-1]):
        bound = _JUMP * values[before_jump]
        if _joins_all(table, bound) and _joins_all(table.T, bound):
            return float(min(row.min(initial=math.inf, where=row >= bound) for row in table))
    return math.inf


def _joins_all(table: np.ndarray, bound: float) -> bool:
    """Whether roads shorter than `bound` lead from the first place to every other."""
    reached = np.arange(len(table)) == 0
    waiting = [0]
    while waiting and not reached.all():
        found = np.flatnonzero((table[waiting.pop()] < bound) & ~reached)
        reached[found] = True
        waiting += found.tolist()
    return bool(reached.all())
