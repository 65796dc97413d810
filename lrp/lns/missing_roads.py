"""Puts missing roads into a matrix of distances, and finds huge numbers that may stand for them.

The search may drive a missing road for a penalty, as it may overload a vehicle. Such a road counts
as long as the way round it by a third place. Its entry in the matrix is that length plus a number
larger than any route, so that one sum tells both a route's length and how many of its roads are
missing.
"""

import math

import numpy as np

from lrp.model.instance import Instance

_VIA = 6  # the way round a missing road leads by one of so many places nearest to its start
_VIA_FROM_DEPOT = 200  # or, from a depot, also by one of so many places all over the map
_JUMP = 20  # a huge number is at least so many times every ordinary distance


def mark_missing(distance: np.ndarray, depots: int, symmetric: bool) -> tuple[float, float]:
    """Replace the infinite entries in place. Return the longest road and the number added.

    That number is infinite if no route could need a missing road: none runs between two depots.
    """
    maxima = distance.max(axis=1)
    starts = np.flatnonzero(np.isinf(maxima))
    maxima[starts] = [_longest(distance[start]) for start in starts]
    longest = float(maxima.max()) or 1.0
    missing, needed = 2.0 ** math.ceil(math.log2(4 * longest * (len(distance) + 1))), False
    spread = np.arange(depots, len(distance), 1 + len(distance) // _VIA_FROM_DEPOT)
    # Customers come first: the way to a depot by a customer's neighbour is hardly longer.
    for start in starts[::-1]:
        row = distance[start]
        ends = np.flatnonzero(np.isinf(row))
        via = np.argpartition(row, min(_VIA, len(row) - 1))[: _VIA + 1]
        via = np.r_[via, spread] if start < depots else via
        way_round = (row[via, None] + distance[via[:, None], ends]).min(axis=0, initial=2 * longest)
        driven = (ends >= depots) | (start >= depots)
        row[ends] = way_round + missing * driven
        needed |= bool(driven.any())
        if symmetric:
            distance[ends, start] = row[ends]
    return longest, missing if needed else math.inf


def least_huge_distance(instance: Instance) -> float:
    """The least of the distances that lie far above all others, and that no plan seems to need.

    People write such numbers for "no road". A distance between two towns is not among them, since
    the shorter roads must join all places. The result is infinite if there is no such distance.
    """
    if (table := instance.matrix) is None:
        return math.inf
    sample = table[:: 1 + len(table) ** 2 // 200_000]
    largest = table.max()
    if largest == math.inf:
        largest = max(map(_longest, table))
    values = np.unique(np.r_[sample[sample < math.inf], largest])
    values = values[values > 0]
    for above in np.flatnonzero(values[1:] > _JUMP * values[:-1]):
        bound = _JUMP * values[above]
        if _joins_all(table, bound) and _joins_all(table.T, bound):
            return float(min(row.min(initial=math.inf, where=row >= bound) for row in table))
    return math.inf


def _longest(row: np.ndarray) -> float:
    return row.max(initial=0, where=row < math.inf)


def _joins_all(table: np.ndarray, bound: float) -> bool:
    """Whether roads shorter than `bound` lead from the first place to every other."""
    reached, waiting = np.arange(len(table)) == 0, [0]
    while waiting and not reached.all():
        found = np.flatnonzero((table[waiting.pop()] < bound) & ~reached)
        reached[found] = True
        waiting += found.tolist()
    return bool(reached.all())
