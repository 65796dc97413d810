"""Checks and examines a matrix of distances or durations. Infinity in it means "no road"."""

import math
from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from lrp.model.errors import InputError
from lrp.model.fields import MAX_MAGNITUDE

# Squares of this side stay in the processor's cache, and are compared several times faster.
_BLOCK = 128


def checked_matrix(given: Any, size: int, what: str) -> np.ndarray:
    """The table as an array with zeros on its diagonal. `what` is "distance" or "duration".

    None, not a number and infinity all mean that there is no road. Raises `InputError` if the table
    does not have `size` rows and columns, or has a negative or a huge number.
    """
    try:
        matrix = np.ascontiguousarray(given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"the {what} matrix must be a square table of numbers") from None
    if matrix.shape != (size, size):
        raise InputError(f"the {what} matrix has shape {matrix.shape}, for {size} places")
    longest = matrix.max(axis=1)
    if np.isnan(longest).any():
        matrix = np.where(np.isnan(matrix), math.inf, matrix)
    suspect = (matrix.min(axis=1) < 0) | np.isnan(longest) | (longest > MAX_MAGNITUDE)
    for row in np.flatnonzero(suspect):
        wrong = (matrix[row] < 0) | ((matrix[row] > MAX_MAGNITUDE) & (matrix[row] < math.inf))
        if wrong.any():
            column = wrong.argmax()
            raise InputError(
                f"the {what} from place {row} to place {column} is {matrix[row, column]:g}; "
                f"it must be between 0 and {MAX_MAGNITUDE:g}, or inf for no road"
            )
    if matrix.diagonal().any() or not matrix.flags.writeable:
        matrix = matrix.copy()
        np.fill_diagonal(matrix, 0.0)
    return matrix


def is_symmetric(matrix: np.ndarray) -> bool:
    """Whether the matrix equals its transpose."""
    blocks = [slice(first, first + _BLOCK) for first in range(0, len(matrix), _BLOCK)]
    pairs = combinations_with_replacement(blocks, 2)
    return all(np.array_equal(matrix[one, other], matrix[other, one].T) for one, other in pairs)


def count_missing_roads(matrices: Sequence[np.ndarray], depot_count: int) -> int:
    """How many ordered pairs of places have no road in some matrix.

    The first `depot_count` places are depots. No route drives between two, so such
    a pair does not count.
    """
    rows: set[int] = set()
    for matrix in matrices:
        rows.update(np.flatnonzero(np.isinf(matrix.max(axis=1))))
    count = 0
    for row in rows:
        missing = np.logical_or.reduce([np.isinf(matrix[row]) for matrix in matrices])
        first = depot_count if row < depot_count else 0
        count += int(missing[first:].sum())
    return count
