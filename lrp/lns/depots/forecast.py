"""Learns from the trials by how much the estimate errs, so as to say which set to try next.

The error is a Gaussian process: sets that share most depots err alike, and so do sets that have as
much transport, or as little room to spare. It is updated one trial at a time.
"""

import math
from collections.abc import Callable

import numpy as np

from lrp.lns.depots.estimator import Estimator, Sets
from lrp.lns.outcomes import DepotSet

_MOST_SETS = 4000
_LEVEL = 30.0  # by how many spreads all estimates may be off together
_WEIGHT_DOUBT = 0.2  # by how much the weight of transport may be off
_TIGHT = 0.015  # spare room, as a share of the demand, at which packing becomes dear
_OUTLIER = 8.0  # spreads behind the best trial, beyond which a cost teaches nothing more
_REACH = 4  # depots by which two sets differ when their errors have little in common
_NOISE = 0.6  # of one trial, in units of the spread


class Forecast:
    def __init__(self, estimator: Estimator, weight: float, spread: float) -> None:
        """`spread` is the standard deviation of the error."""
        self._estimator, self._weight, self._spread = estimator, weight, spread
        self._rows: dict[bytes, int] = {}
        self._open = np.zeros((0, len(estimator.room)), bool)
        self._traits = np.zeros((0, 3))
        # For each set, the cost expected and its variance, in units of the spread.
        self._mean, self._variance, self._tried = np.zeros(0), np.zeros(0), np.zeros(0, bool)
        self._prior = np.zeros(0)
        # For each trial: its set, its cost and deviation, and a row of the Cholesky factor.
        self._trials: list[tuple[int, float, float]] = []
        self._factor = np.zeros((0, 0))

    @property
    def untaught(self) -> bool:
        return not self._trials

    def consider(self, sets: Sets, most: int = _MOST_SETS) -> None:
        """Add the likeliest of these sets."""
        estimator, known = self._estimator, len(self._rows)
        costs = estimator.totals(sets, self._weight)
        fresh: list[int] = []
        for index in np.argsort(costs, kind="stable")[: np.isfinite(costs).sum()]:
            if len(fresh) >= most or (len(self._rows) >= _MOST_SETS and len(costs) > 1):
                break
            if (key := sets.open[index].tobytes()) not in self._rows:
                self._rows[key] = len(self._rows)
                fresh.append(index)
        rows = sets.open[fresh]
        slack = np.maximum((rows * estimator.room).sum(axis=1) / estimator.demand - 1, 0)
        moving = _WEIGHT_DOUBT * sets.transport[fresh] / self._spread
        traits = np.c_[np.full(len(rows), _LEVEL), moving, 2 * _TIGHT / (slack + _TIGHT)]
        self._open, self._traits = np.r_[self._open, rows], np.r_[self._traits, traits]
        factor = np.zeros((len(self._trials), len(rows)))
        for step, (row, _, deviation) in enumerate(self._trials):
            explained = np.einsum("i,ij", self._factor[:step, row], factor[:step])
            factor[step] = (self._covariance(row, known) - explained) / deviation
        variance = 1 + (traits**2).sum(axis=1) - (factor**2).sum(axis=0)
        self._factor = np.c_[self._factor, factor]
        self._prior = np.r_[self._prior, costs[fresh] / self._spread]
        self._variance = np.r_[self._variance, variance]
        self._tried = np.r_[self._tried, np.zeros(len(rows), bool)]
        self._update()

    def _update(self) -> None:
        """From the start, since a later trial may show that an earlier one was far out."""
        self._mean = self._prior.copy()
        worst = min((cost for _, cost, _ in self._trials), default=0.0) + _OUTLIER
        for (row, cost, deviation), line in zip(self._trials, self._factor):
            self._mean += (
                (min(cost, max(worst, self._mean[row])) - self._mean[row]) / deviation * line
            )

    def _covariance(self, row: int, first: int = 0) -> np.ndarray:
        apart = (self._open[first:] != self._open[row]).sum(axis=1)
        linear = np.einsum("ij,j", self._traits[first:], self._traits[row])
        return np.exp(-apart / _REACH) + linear

    def _row(self, depots: DepotSet) -> int | None:
        chosen = self._estimator.row_of(depots)
        if chosen.tobytes() not in self._rows:
            self.consider(self._estimator.priced(chosen))
        return self._rows.get(chosen.tobytes())

    def learn(self, depots: DepotSet, cost: float) -> None:
        if (row := self._row(depots)) is None:
            return
        for step, (tried, former, deviation) in enumerate(self._trials):
            if tried == row:
                self._trials[step] = (row, min(former, cost / self._spread), deviation)
                self._update()
                return
        deviation = math.sqrt(max(self._variance[row], 0) + _NOISE**2)
        explained = np.einsum("i,ij", self._factor[:, row], self._factor)
        line = (self._covariance(row) - explained) / deviation
        self._trials.append((row, cost / self._spread, deviation))
        self._factor, self._tried[row] = np.r_[self._factor, [line]], True
        self._variance -= line**2
        self._update()

    def expected(self, depots: DepotSet) -> float:
        row = self._row(depots)
        return math.inf if row is None else self._mean[row] * self._spread

    def pick(self, margin: float, admits: Callable[[np.ndarray], np.ndarray]) -> DepotSet | None:
        """The untried set that may be cheapest, unless even with luck it trails by the `margin`.

        `admits` says for each row of a mask of open depots whether that set may be picked.
        """
        luck = np.sqrt(np.maximum(self._variance, 0)) if self._trials else 0
        mean = np.where(admits(self._open), self._mean, math.inf)
        hope = np.where(self._tried, math.inf, mean - luck)
        if not hope.min() < mean.min() + margin:
            return None
        self._tried[row := hope.argmin()] = True
        return frozenset(np.flatnonzero(self._open[row]).tolist())
