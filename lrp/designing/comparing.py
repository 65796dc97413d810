"""Compares networks on the days on which both were routed, with the same effort and seeds."""

import math
from collections.abc import Iterable

import numpy as np

from lrp.designing.needs import Needs, Network
from lrp.designing.runs import Request, Routed, Router
from lrp.designing.sampling import Estimate, stands_for, total_of_sample

FEW_DAYS = 8  # up to so many days are always routed whole, and are repeated with further seeds


class Results:
    """What is known of the networks of one period."""

    def __init__(self, router: Router, needs: Needs) -> None:
        self.router, self.needs, self.period = router, needs, router.period
        self.weights = router.period.weights
        self.suspect_days: set[int] = set()  # on which a likely network has found no plan

    def rent(self, network: Network) -> float:
        """Of one day."""
        return math.fsum(self.period.base.depots[depot].opening_cost for depot in network)

    def repeats(self, network: Network, day: int) -> list[Routed]:
        found: list[Routed] = []
        while routed := self.router.results.get(Request(network, day, len(found))):
            found.append(routed)
        return found

    def plans(self, network: Network) -> dict[int, Routed]:
        """The best plan for each day on which the network has one."""
        served = {day: _served(self.repeats(network, day)) for day in self.needs.servable.tolist()}
        return {day: min(own, key=lambda plan: plan.cost) for day, own in served.items() if own}

    def failures(self, network: Network) -> dict[int, str]:
        """The days that the network is known not to serve, each with the reason."""
        tried = {day: self.repeats(network, day) for day in self.needs.servable.tolist()}
        own = {day: runs[0].failure for day, runs in tried.items() if runs and not _served(runs)}
        return dict(sorted((self.needs.hopeless | own).items()))

    def open_doubts(self, network: Network) -> list[int]:
        """The days on which the network is presumed to fail, though it has not been tried there."""
        days = self.needs.doubtful_days(network) | self.suspect_days
        return sorted(day for day in days if not self.repeats(network, day))

    def lost_weight(self, network: Network) -> float:
        """Of the days that it fails or is presumed to fail. A day of no weight counts a little."""
        days = [*self.failures(network), *self.open_doubts(network)]
        return round(float(np.maximum(self.weights[days], 1e-6).sum()), 9)

    def ranked(self, networks: Iterable[Network], reference: Network) -> list[Network]:
        """The best first: by the days that they lose, and then by their cost beside `reference`."""

        def rank(network: Network) -> tuple[float, float, bool, list[int]]:
            more = self.difference(network, reference).value
            return self.lost_weight(network), more, network != reference, sorted(network)

        return sorted(networks, key=rank)

    def common_days(
        self, network: Network, other: Network, theirs: "Results | None" = None
    ) -> list[int]:
        return sorted(self.plans(network).keys() & (theirs or self).plans(other).keys())

    def difference(
        self, network: Network, other: Network, theirs: "Results | None" = None
    ) -> Estimate:
        """How much more `network` costs over the period than `other`, on the days that both serve.

        `other` may be a network of `theirs`, the results of the same days with other demands. With
        many days, the error comes from the scatter between days. With few, all are routed, and it
        comes from the scatter between seeds.
        """
        theirs = theirs or self
        rent = self.rent(network) - theirs.rent(other)
        if not (days := self.common_days(network, other, theirs)):
            return Estimate(rent * self.weights.sum(), math.nan)
        pairs = [_paired(self.repeats(network, day), theirs.repeats(other, day)) for day in days]
        gaps = np.array([own.min() - rival.min() for own, rival in pairs])
        weights = stands_for(days, self.needs, self.weights)
        # Rent is due even on the days that no network serves.
        idle = rent * self.weights[list(self.needs.hopeless)].sum()
        value, error = total_of_sample(gaps, weights)
        if len(self.needs.servable) <= FEW_DAYS:
            error = math.sqrt(
                weights**2 @ [_variance(own) + _variance(rival) for own, rival in pairs]
            )
        return Estimate(value + idle, error)

    def total(self, network: Network) -> dict[str, float]:
        """The costs by kind of a network routed on every day. A lost day costs only its rent."""
        plans = self.plans(network)
        totals = {"depots": self.rent(network) * float(self.weights.sum())}
        for kind in ("handling", "vehicles", "travel", "time", "skipped"):
            totals[kind] = math.fsum(
                self.weights[day] * plan.costs[kind] for day, plan in plans.items()
            )
        return totals


def _served(runs: Iterable[Routed]) -> list[Routed]:
    return [run for run in runs if run.solution]


def _paired(own: list[Routed], rival: list[Routed]) -> tuple[np.ndarray, np.ndarray]:
    """The costs of equally many runs of two networks on one day."""
    one, other = ([run.cost for run in _served(runs)] for runs in (own, rival))
    return np.array(one[: len(other)]), np.array(other[: len(one)])


def _variance(costs: np.ndarray) -> float:
    """Of the mean of these costs; not a number if there is only one."""
    return costs.var(ddof=1) / len(costs) if len(costs) > 1 else math.nan
