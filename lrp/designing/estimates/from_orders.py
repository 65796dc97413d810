"""The first estimate of a network, before any day is routed: that with which `lns` chooses depots.

It is a transport problem in which each order pays its share of a round trip. The days of a sample
stand for the whole period.
"""

import math
from dataclasses import replace

import numpy as np

from lrp.designing.choice import Choice
from lrp.designing.sampling import Sample
from lrp.lns.depots.estimator import STEPS_PER_DEPOT, Estimator
from lrp.lns.depots.location_model import MOST_GROUPS
from lrp.lns.preparation.problem import problem_of
from lrp.model.items import Depot
from lrp.model.period import Network, Period

_WEIGHT = 1.0  # of the transport problem in an estimate
_MOST_POINTS = 3000  # of all the days together
_MOST_DAYS = 32


class OrdersEstimate:
    """Prices networks by the orders of the first days of the `sample`."""

    def __init__(self, period: Period, sample: Sample, choice: Choice) -> None:
        order = sample.order[:_MOST_DAYS]
        sizes = np.cumsum([min(len(period.days[day].customers), MOST_GROUPS) for day in order])
        days = order[: np.searchsorted(sizes, _MOST_POINTS, side="right")]
        self.points = int(sizes[len(days) - 1])
        weights = sample.stands_for(days)
        self._shares = weights / (weights.sum() or 1.0)
        depots = [_unforced(depot, site, choice) for site, depot in enumerate(period.base.depots)]
        self._survey_steps = STEPS_PER_DEPOT * len(choice.sites)
        self._estimators: list[Estimator] = []
        self._scales: list[float] = []
        for number in days:
            day = period.with_ownership(period.instance(number))
            problem = problem_of(replace(day, depots=depots, min_depots=0, max_depots=None))
            self._estimators.append(Estimator(problem, _WEIGHT))
            self._scales.append(problem.network.scale)
        # Of the networks that lack room on every day, the cheapest to rent is to come first.
        self._ceiling = 1e9 * (1 + math.fsum(depot.opening_cost for depot in period.base.depots))

    def running_costs(self, networks: np.ndarray) -> np.ndarray:
        """Return the cost of each row of a mask of depots, but for a part that all share."""
        transports = [
            estimator.priced(networks).transport / scale
            for estimator, scale in zip(self._estimators, self._scales)
        ]
        return _WEIGHT * self._shares @ np.minimum(transports, self._ceiling)

    def starts(self, seed: int) -> list[Network]:
        """The best networks that annealings find for a peak day, and for the most usual day."""
        peak = 0
        usual = int(self._shares.argmax())
        estimators = [self._estimators[day] for day in dict.fromkeys([peak, usual])]
        return [
            estimator.likeliest(estimator.survey(seed, steps=self._survey_steps))[0]
            for estimator in estimators
        ]


def _unforced(depot: Depot, site: int, choice: Choice) -> Depot:
    """The depot as the estimate takes it: free of rent if it must open, and empty if it may not."""
    if site not in choice.sites:
        return replace(depot, force="", capacity=0, max_routes=None)
    return replace(depot, force="", opening_cost=0 if site in choice.forced else depot.opening_cost)
