"""Chooses the days on which networks are compared, and carries their results over to the period.

The days are split into strata of alike days, again and again, by their size and by where their
orders lie. Each stratum has one day in the sample, which stands for it. A few days in a far region
soon are a stratum of their own, and so count for just what they are.
"""

import heapq
import math
from collections.abc import Sequence

import numpy as np

from lrp.designing.needs import Needs
from lrp.model.period import Period

_LANDMARKS = 16  # the places from which a day's orders are measured
_UNEXPLAINED = 0.1  # the scatter between days of the same profile, as a share of that profile
_ROUNDING = 1e-9  # the share of a squared weight that may be left over from sums of floats
_TIE_BREAK = 1e-18  # of a cut's balance, so that a stratum of equal days is cut in the middle


class Sample:
    """The servable days in an `order` of which each beginning is a fair sample.

    The `peaks` come first.
    """

    def __init__(self, period: Period, needs: Needs, seed: int) -> None:
        self._weights = period.weights
        self._profiles = _profiles(period)
        self._chances = needs.urgencies
        self._rng = np.random.default_rng(seed)
        self.peaks = needs.peaks()
        # For each day, the earlier one that stands for it as long as it is not in the sample.
        self._deputies: dict[int, int] = {}
        usual = self._stratified(np.setdiff1d(needs.servable, self.peaks))
        self.order = [*self.peaks, *usual]

    def stands_for(self, days: Sequence[int], power: int = 1) -> np.ndarray:
        """The weight that each of these days has with those of the days that it stands for.

        The weights are raised to this `power` before they are summed.
        """
        if not days:
            return np.zeros(0)
        weights = self._weights**power
        chosen = set(days)
        orphaned = 0.0  # the weight that no chosen day is like
        for day in reversed(self.order):
            if day in chosen:
                continue
            if day in self._deputies:
                weights[self._deputies[day]] += weights[day]
            else:
                orphaned += weights[day]
        own = weights[list(days)]
        shares = own / own.sum() if own.any() else np.full(len(own), 1 / len(own))
        return own + orphaned * shares

    def variance(self, days: Sequence[int], values: np.ndarray) -> float:
        """The variance of the period's total, if the `values` of these days stand for the others.

        It is 0 if there are no others. The scatter within a stratum is judged by the day of the
        sample that is most like its own; with no such day, by its own value.
        """
        own = self._weights[list(days)]
        # For each day, the factor by which the variance within its stratum enters the total's.
        exposures = (self.stands_for(days) - own) ** 2 + self.stands_for(days, power=2) - own**2
        profiles = self._profiles[list(days)]
        total = 0.0
        for index in np.flatnonzero(exposures > _ROUNDING * own**2):
            distances = np.square(profiles - profiles[index]).sum(axis=1)
            distances[own == 0] = math.inf
            distances[index] = math.inf
            alike = values[distances.argmin()] if distances.min() < math.inf else 0.0
            total += exposures[index] * (values[index] - alike) ** 2 / 2
        return float(total)

    def _stratified(self, days: np.ndarray) -> list[int]:
        """Order these days by always splitting the stratum that adds most to the error."""
        if not len(days):
            return []
        order = [self._drawn(days)]
        strata = [(0.0, order[0], days)]
        while strata:
            _, chosen, stratum = heapq.heappop(strata)
            if len(stratum) == 1:
                continue
            kept, other = self._halves(stratum)
            if chosen in other:
                kept, other = other, kept
            drawn = self._drawn(other)
            order.append(drawn)
            self._deputies[drawn] = chosen
            for day, half in ((chosen, kept), (drawn, other)):
                heapq.heappush(strata, (-self._spread(half), day, half))
        return order

    def _drawn(self, days: np.ndarray) -> int:
        chances = self._chances[days]
        return int(self._rng.choice(days, p=chances / chances.sum()))

    def _spread(self, days: np.ndarray) -> float:
        """About the standard error of the stratum's total, if one of its days stands for it."""
        weights, profiles = self._chances[days], self._profiles[days]
        mean = np.average(profiles, axis=0, weights=weights)
        variance = np.average(np.square(profiles - mean).sum(axis=1), weights=weights)
        variance += _UNEXPLAINED**2 * np.square(mean).sum()
        # A day that has nearly all of the stratum's weight leaves little to be guessed.
        return math.sqrt(variance * max(0.0, weights.sum() ** 2 - weights @ weights))

    def _halves(self, days: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Cut across the direction in which the days differ most, where that parts them best."""
        weights, profiles = self._chances[days], self._profiles[days]
        centred = profiles - np.average(profiles, axis=0, weights=weights)
        _, directions = np.linalg.eigh((weights * centred.T) @ centred)
        along = centred @ directions[:, -1]
        order = np.argsort(along, kind="stable")
        below = np.cumsum(weights[order])[:-1]
        balance = below * (weights.sum() - below)
        gains = np.cumsum((weights * along)[order])[:-1] ** 2 / balance + _TIE_BREAK * balance
        cut = 1 + int(gains.argmax())
        return days[order[:cut]], days[order[cut:]]


def _profiles(period: Period) -> np.ndarray:
    """A row for each day: its size, and what it takes to carry its orders from each landmark.

    A stop's size is its share of a mean day, in stops and in each kind of load.
    """
    distances = _from_landmarks(period)
    distances = np.r_[distances / (distances.mean() or 1.0), np.ones((1, distances.shape[1]))]
    mean_stops = np.mean([len(day.customers) for day in period.days])
    mean_loads = {
        name: np.mean([day.values[name].sum() for day in period.days])
        for name in period.days[0].values
        if name.startswith(("demand", "pickup"))
    }
    profiles = []
    for day in period.days:
        shares = [day.values[name] / mean for name, mean in mean_loads.items() if mean]
        sizes = np.mean([np.full(len(day.customers), 1 / mean_stops), *shares], axis=0)
        profiles.append(distances[:, day.customers] @ sizes)
    return np.array(profiles)


def _from_landmarks(period: Period) -> np.ndarray:
    """The distances to all customers from a few of those who order, each far from the others."""
    base = period.base
    places = np.arange(len(base.depots), len(base.places))
    ordering = np.unique(np.concatenate([day.customers for day in period.days]))
    rows: list[np.ndarray] = []
    landmark = ordering[0]
    for _ in range(min(_LANDMARKS, len(ordering))):
        row = base.travel(places[landmark], places)
        rows.append(np.minimum(row, row.max(initial=0, where=row < math.inf)))
        landmark = ordering[np.min(rows, axis=0)[ordering].argmax()]
    return np.array(rows)
