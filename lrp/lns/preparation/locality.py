"""Numbers customers so that near ones are near in memory, which large matrices need."""

import math

import numpy as np

from lrp.model.instance import Instance

_VIA = 8  # the way round a missing road leads by one of so many places nearest to its start
_SMALLEST_SPLIT = 5  # fewer places keep their order
_BLOCK = 128  # rows and columns of a piece of a matrix that stays in the processor's cache


def spatial_order(instance: Instance, avoided: float = math.inf) -> np.ndarray:
    """The places: first the depots as they are, and then the customers, near ones together.

    Distances of `avoided` or more count as missing roads.
    """
    first = len(instance.depots)
    return np.r_[:first, _bisect(instance, np.arange(first, len(instance.places)), avoided)]


def reordered(table: np.ndarray, order: np.ndarray) -> np.ndarray:
    """A copy of a square table with its rows and its columns in this order."""
    result = np.empty_like(table)
    for row, source in zip(result, order):
        table[source].take(order, out=row, mode="clip")
    return result


def transposed(table: np.ndarray) -> np.ndarray:
    """A contiguous copy of the transpose, made several times faster than NumPy makes it."""
    result = np.empty_like(table)
    for start in range(0, len(table), _BLOCK):
        result[:, start : start + _BLOCK] = table[start : start + _BLOCK].T
    return result


def _bisect(instance: Instance, places: np.ndarray, avoided: float) -> list[int]:
    """Split at the median between two far places, again and again. It needs no coordinates."""
    if len(places) < _SMALLEST_SPLIT:
        return places.tolist()

    def distances(origin: int) -> np.ndarray:
        row = instance.travel(origin, places)
        gaps = np.flatnonzero(row >= avoided)
        if len(gaps):
            # Where there is no road, the way round by one of the nearest places tells the distance.
            via = np.argsort(row, kind="stable")[:_VIA]
            ways = (row[via, None] + instance.travel(places[via, None], places[gaps])).min(axis=0)
            row[gaps] = np.where(ways < avoided, ways, row.max(initial=0, where=row < avoided))
        return row

    from_one = distances(places[distances(places[0]).argmax()])
    from_other = distances(places[from_one.argmax()])
    places = places[np.argsort(from_one - from_other, kind="stable")]
    half = len(places) // 2
    return _bisect(instance, places[:half], avoided) + _bisect(instance, places[half:], avoided)
