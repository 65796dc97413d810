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
from lrp.model.items import Depot
from lrp.model.period import Network, Period
from lrp.toolkit.network import nearest_customers

_WEIGHT = 1.0  # of the transport problem in an estimate
_POINTS_OF_A_DAY = 256  # the most into which the estimator gathers a day's stops
_MOST_POINTS = 3000  # of all the days together
_MOST_DAYS = 32  # that stand for the period
_SURVEY_STEPS = 150  # for each site
_NEAR = 10  # the nearest customers that the estimator knows of each
_NO_ROOM_FACTOR = 1e9  # a day for which a network lacks room costs so many times all the rents


class OrdersEstimate:
    """Prices networks by the orders of the first days of the `sample`."""

    def __init__(self, period: Period, sample: Sample, choice: Choice) -> None:
        order = sample.order[:_MOST_DAYS]
        stops = [len(period.days[day].customers) for day in order]
        sizes = np.cumsum(np.minimum(stops, _POINTS_OF_A_DAY))
        days = order[: np.searchsorted(sizes, _MOST_POINTS, side="right")]
        self.points = int(sizes[len(days) - 1])
        weights = sample.stands_for(days)
        self._shares = weights / (weights.sum() or 1.0)
        depots = [_offered(depot, site, choice) for site, depot in enumerate(period.base.depots)]
        self._estimators: list[Estimator] = []
        self._scales: list[float] = []
        for number in days:
            day = period.with_ownership(period.instance(number))
            day = replace(day, depots=depots, min_depots=0, max_depots=None)
            problem = problem_of(day, spatial_order(day, math.inf))
            near = nearest_customers(problem.network, _NEAR)
            self._estimators.append(Estimator(problem, near, _WEIGHT))
            self._scales.append(problem.network.scale)
        # Of the networks that lack room on every day, the cheapest to rent is to come first.
        rents = math.fsum(depot.opening_cost for depot in period.base.depots)
        self._ceiling = _NO_ROOM_FACTOR * (1 + rents)
        self._steps = _SURVEY_STEPS * len(choice.sites)

    def running_costs(self, networks: np.ndarray) -> np.ndarray:
        """The cost of a mean day for each row of a mask of depots, apart from the rent.

        It lacks a part that is the same for all networks.
        """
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


def _offered(depot: Depot, site: int, choice: Choice) -> Depot:
    """The depot for an estimator that knows no forcing: free if forced open, empty if closed."""
    if site in choice.forced:
        return replace(depot, force="", opening_cost=0)
    if site in choice.sites:
        return replace(depot, force="")
    return replace(depot, force="", capacity=0, max_routes=None)
