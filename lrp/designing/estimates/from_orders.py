"""The first estimate of a network, before any day is routed: that with which `lns` chooses depots.

It is a transport problem in which each order pays its share of a round trip. The days of a sample
stand for the whole period.
"""

import math
from dataclasses import replace

import numpy as np

from lrp.designing.choice import Choice
from lrp.designing.sampling import Sample
from lrp.lns.depots.estimator import Estimator
from lrp.lns.preparation.locality import spatial_order
from lrp.lns.preparation.problem import problem_of
from lrp.model.period import Network, Period
from lrp.toolkit.network import nearest_customers

_WEIGHT = 1.0  # of the transport problem in an estimate
_POINTS_OF_A_DAY = 256  # the most into which the estimator gathers a day's stops
_MOST_POINTS = 3000  # of all the days together
_MOST_DAYS = 32
_SURVEY_STEPS = 150  # for each site
_NEAR = 10  # the nearest customers that the estimator knows of each


class OrdersEstimate:
    """Prices networks by the orders of the first days of the `sample`."""

    def __init__(self, period: Period, sample: Sample, choice: Choice) -> None:
        order = sample.order[:_MOST_DAYS]
        sizes = np.cumsum([min(len(period.days[d].customers), _POINTS_OF_A_DAY) for d in order])
        days = order[: np.searchsorted(sizes, _MOST_POINTS, side="right")]
        self.points = int(sizes[len(days) - 1])
        weights = sample.stands_for(days)
        self._shares = weights / (weights.sum() or 1.0)
        depots = [
            replace(depot, force="", opening_cost=0 if n in choice.forced else depot.opening_cost)
            if n in choice.sites
            else replace(depot, force="", capacity=0, max_routes=None)
            for n, depot in enumerate(period.base.depots)
        ]
        self._estimators, self._scales = list[Estimator](), list[float]()
        for number in days:
            day = period.with_ownership(period.instance(number))
            day = replace(day, depots=depots, min_depots=0, max_depots=None)
            problem = problem_of(day, spatial_order(day, math.inf))
            near = nearest_customers(problem.network, _NEAR)
            self._estimators.append(Estimator(problem, near, _WEIGHT))
            self._scales.append(problem.network.scale)
        # Of the networks that lack room on every day, the cheapest to rent is to come first.
        self._ceiling = 1e9 * (1 + math.fsum(depot.opening_cost for depot in period.base.depots))
        self._steps = _SURVEY_STEPS * len(choice.sites)

    def running_costs(self, networks: np.ndarray) -> np.ndarray:
        """For each row of a mask of depots, its cost but for a part that is the same for all."""
        transports = [
            estimator.priced(networks).transport / scale
            for estimator, scale in zip(self._estimators, self._scales)
        ]
        return _WEIGHT * self._shares @ np.minimum(transports, self._ceiling)

    def starts(self, seed: int) -> list[Network]:
        """The best networks that annealings find for a peak day, and for the most usual day."""
        found = []
        for index in dict.fromkeys([0, int(self._shares.argmax())]):
            estimator = self._estimators[index]
            sets = estimator.survey(_WEIGHT, self._steps, seed, lambda: 0.0)
            best = sets.open[estimator.totals(sets, _WEIGHT).argmin()]
            found.append(frozenset(np.flatnonzero(best).tolist()))
        return found
