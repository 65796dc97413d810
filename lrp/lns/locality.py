"""Numbers customers so that near ones are near in memory, which large matrices need."""

import math

import numpy as np

from lrp.model.instance import Instance

_BLOCK = 128  # rows and columns of a piece of a matrix that stays in the processor's cache


def spatial_order(instance: Instance, avoided: float = math.inf) -> np.ndarray:
    """The places: first the depots as they are, and then the customers, near ones together.

    Distances of `avoided` or more say nothing about where a place lies.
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
    if len(places) <= 4:
        return places.tolist()

    def distances(origin: int) -> np.ndarray:
        row = instance.travel(origin, places)
        return np.where(row < avoided, row, 0.0)

    from_one = distances(places[distances(places[0]).argmax()])
    from_other = distances(places[from_one.argmax()])
    places = places[np.argsort(from_one - from_other, kind="stable")]
    half = len(places) // 2
    return _bisect(instance, places[:half], avoided) + _bisect(instance, places[half:], avoided)
