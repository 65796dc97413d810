"""The sets of depots that wait for a trial, in the order of their estimates."""

import math
from collections.abc import Callable

import numpy as np

from lrp.lns.depots.estimator import Estimator, PricedSets, set_of
from lrp.lns.plans.priced import DepotSet

_MOST_SETS = 4000


class Shortlist:
    """The sets of depots that may get a trial, and what the trials have shown of the estimate."""

    def __init__(self, estimator: Estimator) -> None:
        self._estimator = estimator
        self._rows: dict[bytes, int] = {}  # by a set's mask, its row in the arrays
        self._open = np.zeros((0, len(estimator.room)), bool)
        self._estimates = np.zeros(0)
        self._tried = np.zeros(0, bool)
        self._errors: dict[int, float] = {}  # by how much a set's best trial passed its estimate

    @property
    def has_no_plan(self) -> bool:
        """Whether no trial has found a plan yet."""
        return not self._errors

    def consider(self, sets: PricedSets, most: int = _MOST_SETS) -> None:
        """Add the likeliest of these sets."""
        costs = self._estimator.totals(sets)
        is_single = len(costs) == 1  # a set that is asked for alone enters even a full list
        fresh: list[int] = []
        for index in np.argsort(costs, kind="stable")[: np.isfinite(costs).sum()]:
            if len(fresh) >= most or (len(self._rows) >= _MOST_SETS and not is_single):
                break
            key = sets.open[index].tobytes()
            if key not in self._rows:
                self._rows[key] = len(self._rows)
                fresh.append(index)
        self._open = np.r_[self._open, sets.open[fresh]]
        self._estimates = np.r_[self._estimates, costs[fresh]]
        self._tried = np.r_[self._tried, np.zeros(len(fresh), bool)]

    def _row(self, depots: DepotSet) -> int | None:
        """The set's row, which is added if need be; None if the set cannot hold the demand."""
        chosen = self._estimator.row_of(depots)
        if chosen.tobytes() not in self._rows:
            self.consider(self._estimator.priced(chosen))
        return self._rows.get(chosen.tobytes())

    def learn(self, depots: DepotSet, cost: float) -> None:
        """Take in the cost of the plan that a trial has found."""
        row = self._row(depots)
        if row is not None:
            self._tried[row] = True
            self._errors[row] = min(self._errors.get(row, math.inf), cost - self._estimates[row])

    def expected(self, depots: DepotSet) -> float:
        """The set's estimate, plus what the trials have cost beyond theirs in the median."""
        row = self._row(depots)
        if row is None:
            return math.inf
        error = np.median(list(self._errors.values())) if self._errors else 0.0
        return float(self._estimates[row] + error)

    def pick(self, margin: float, admits: Callable[[np.ndarray], np.ndarray]) -> DepotSet | None:
        """The untried set with the least estimate, unless that trails the best by the `margin`.

        `admits` says for each row of a mask of open depots whether that set may be picked.
        """
        estimates = np.where(admits(self._open), self._estimates, math.inf)
        waiting = np.where(self._tried, math.inf, estimates)
        if not waiting.min() < estimates.min() + margin:
            return None
        row = waiting.argmin()
        self._tried[row] = True
        return set_of(self._open[row])
