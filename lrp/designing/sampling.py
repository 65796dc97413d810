"""Chooses the days on which networks are compared, and carries their results over to the period."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lrp.designing.needs import Needs

_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples lie evenly between 0 and 1, however many there are


class Estimate(NamedTuple):
    value: float
    error: float  # its standard error; not a number if too few results are at hand to tell


def order_of_days(needs: Needs, weights: np.ndarray, seed: int) -> list[int]:
    """The servable days, the peaks first, so that each beginning of the list is a fair sample.

    The others are drawn evenly from small to large days, in proportion to their weights.
    """
    by_size = needs.servable[np.argsort(needs.sizes[needs.servable], kind="stable")]
    shares = np.cumsum(weights[by_size]) / (weights[by_size].sum() or 1)
    points = (np.random.default_rng(seed).random() + _GOLDEN * np.arange(20 * len(by_size))) % 1
    drawn = by_size[np.searchsorted(shares, points).clip(max=len(by_size) - 1)]
    return list(dict.fromkeys([*needs.peaks(), *drawn.tolist(), *by_size.tolist()]))


def stands_for(days: Sequence[int], needs: Needs, weights: np.ndarray) -> np.ndarray:
    """For each of these days, its weight and that of the other servable days nearest to it in size.

    So a peak day, which is in every sample, counts only for the few days that are like it.
    """
    others = np.setdiff1d(needs.servable, days)
    nearest = np.abs(needs.sizes[others, None] - needs.sizes[list(days)]).argmin(axis=1)
    return weights[list(days)] + np.bincount(nearest, weights[others], len(days))


def total_of_sample(values: np.ndarray, weights: np.ndarray) -> Estimate:
    """The weighted sum of one value for each day, with the error that their scatter implies."""
    scatter = values.std(ddof=1) if len(values) > 1 else math.nan
    return Estimate(float(weights @ values), float(scatter * np.linalg.norm(weights)))
