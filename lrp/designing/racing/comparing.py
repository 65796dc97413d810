"""Compares networks on the days on which both were routed, with the same effort and seeds."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from lrp.designing.needs import Needs
from lrp.designing.runs import Fleet, Request, Routed, Router
from lrp.designing.sampling import Sample
from lrp.model.period import Network

FEW_DAYS = 8  # up to so many days are always routed whole, and are repeated with further seeds
DISTINCT = 2  # errors by which two costs must differ to be told apart
_ROUNDING = 1e-14  # the share of a cost that sums of floats may be off by
_USUAL_NOISE = 0.02  # the scatter between seeds that is assumed until it has been measured
_COST_KINDS = ("depots", "handling", "vehicles", "travel", "time", "skipped")  # as they are listed


class Difference(NamedTuple):
    """How much more one network costs over the period than another."""

    value: float
    error: float  # its standard error

    @property
    def is_clear(self) -> bool:
        """Whether the two can be told apart."""
        return abs(self.value) > DISTINCT * self.error


class _BestPlans(NamedTuple):
    runs: int  # of the network, when the plans were chosen
    by_day: dict[int, Routed]


class Results:
    """The plans that networks have for the days of one period, and how the networks compare."""

    def __init__(self, router: Router, needs: Needs, sample: Sample) -> None:
        self.router = router
        self.needs = needs
        self.sample = sample
        self.period = router.period
        self.weights = router.period.weights
        self.has_few_days = len(needs.servable) <= FEW_DAYS
        self.suspect_days: set[int] = set()  # on which a likely network has found no plan
        self._noise = _USUAL_NOISE  # between seeds, as a share of the cost of a day's routes
        self._skip_variance = 0.0  # between seeds, of a day's skip costs
        self._plans: dict[Network, _BestPlans] = {}

    def plans(self, network: Network) -> dict[int, Routed]:
        """The best plan for each day on which the network has one, in the order of the days."""
        runs = self.router.runs[network]
        if network not in self._plans or self._plans[network].runs != runs:
            by_day = {}
            for day in sorted(self.router.days_of(network)):
                if served := self._served(network, day):
                    by_day[day] = min(served, key=self.router.cost_with_ownership)
            self._plans[network] = _BestPlans(runs, by_day)
        return self._plans[network].by_day

    def failures(self, network: Network) -> dict[int, str]:
        """The days that the network is known not to serve, each with the reason."""
        failed = self.router.days_of(network) - self.plans(network).keys()
        own = {day: self.router.results[Request(network, day)].failure for day in failed}
        return dict(sorted((self.needs.hopeless | own).items()))

    def untried(self, network: Network) -> set[int]:
        """The days that count as failed only because they are too much for the sites on offer.

        A network with a site that may not be chosen, as today's can have, might serve them.
        """
        return set() if network <= self.needs.sites else set(self.needs.hopeless)

    def open_doubts(self, network: Network) -> list[int]:
        """The days on which the network is presumed to fail, though it has not been tried there."""
        days = self.needs.doubtful_days(network) | self.suspect_days
        return sorted(days - self.router.days_of(network))

    def lost_days(self, network: Network) -> list[int]:
        """The days that the network fails or is presumed to fail."""
        return sorted([*self.failures(network), *self.open_doubts(network)])

    def lost_weight(self, network: Network) -> float:
        """The weight of the `lost_days`. A day of no weight counts a little."""
        return round(float(self.needs.urgencies[self.lost_days(network)].sum()), 9)

    def is_whole(self, network: Network) -> bool:
        """Whether the network has been tried on every day that some network may serve."""
        return len(self.router.days_of(network)) == len(self.needs.servable)

    def ranked(self, networks: Iterable[Network], reference: Network) -> list[Network]:
        """The networks, the best first: by their lost days, and then by cost beside `reference`."""

        def rank(network: Network) -> tuple[float, float, bool, list[int]]:
            days = self.common_days(network, reference)
            more = self._further_cost(network, reference, days) if days else math.inf
            return self.lost_weight(network), more, network != reference, sorted(network)

        return sorted(networks, key=rank)

    def common_days(self, network: Network, other: Network) -> list[int]:
        """The days on which both networks have a plan."""
        return sorted(self.plans(network).keys() & self.plans(other).keys())

    def stands_for(self, days: Sequence[int], network: Network, other: Network) -> np.ndarray:
        """The weights that the common days of two networks have in their difference."""
        if self.is_whole(network) and self.is_whole(other):
            return self.weights[list(days)]
        return self.sample.stands_for(days)

    def difference(self, network: Network, other: Network) -> Difference:
        """How much more `network` costs than `other`, judged by the days on which both have a plan.

        The error has the scatter between seeds, and that of the days which were not routed.
        """
        days = self.common_days(network, other)
        if not days:
            return Difference(math.nan, math.nan)
        own = self.plans(network)
        theirs = self.plans(other)
        scatters = [self._variance(network, day) + self._variance(other, day) for day in days]
        variance = self.weights[days] ** 2 @ scatters
        if not (self.is_whole(network) and self.is_whole(other)):
            gaps = np.array([own[day].cost - theirs[day].cost for day in days])
            variance += self.sample.variance(days, gaps) + self._fleet_error(own, theirs, days) ** 2
        rounding = _ROUNDING * (1 + self.weights[days] @ [theirs[day].cost for day in days])
        error = max(math.sqrt(variance), rounding)
        return Difference(self._further_cost(network, other, days), error)

    def fleet(self, plans: Iterable[Routed]) -> Fleet:
        """The vehicles that these plans need. A vehicle stays at its depot from day to day."""
        needed: Fleet = Counter()
        for plan in plans:
            needed |= plan.vehicles
        return needed

    def ownership(self, plans: Iterable[Routed]) -> float:
        """What it costs for one day to have the vehicles that these plans need."""
        if not self.period.ownership_costs.any():  # it saves counting the vehicles
            return 0.0
        return self.router.ownership(self.fleet(plans))

    def total(self, network: Network) -> dict[str, float]:
        """The costs by kind of all the days on which the network has a plan."""
        plans = self.plans(network)
        totals = {
            kind: math.fsum(self.weights[day] * plan.costs[kind] for day, plan in plans.items())
            for kind in _COST_KINDS
        }
        totals["vehicles"] += self.ownership(plans.values()) * self.weights[list(plans)].sum()
        return totals

    def measure_noise(self, network: Network, days: Sequence[int]) -> None:
        """Route these days again with another seed, to learn how much a day's cost scatters."""
        days = [day for day in days if self.weights[day] and self._served(network, day)]
        self.router.route(Request(network, day, repeat=1) for day in days)
        shares = []
        skips = []
        for day in days:
            first = self.router.results[Request(network, day)]
            second = self.router.results[Request(network, day, repeat=1)]
            if second.solution is not None and first.running_cost:
                shares.append((first.running_cost - second.running_cost) / first.running_cost)
                skips.append(first.costs["skipped"] - second.costs["skipped"])
        # The difference of two runs has twice the variance of one.
        self._skip_variance = float(np.square(skips).mean() / 2) if skips else 0.0
        self._noise = math.sqrt(np.square(shares).mean() / 2) if shares else _USUAL_NOISE

    def _served(self, network: Network, day: int) -> list[Routed]:
        """The runs that have found a plan. Of many days, each counts with its first seed alone."""
        runs: list[Routed] = []
        while routed := self.router.results.get(Request(network, day, repeat=len(runs))):
            runs.append(routed)
            if not self.has_few_days:
                break
        return [run for run in runs if run.solution is not None]

    def _further_cost(self, network: Network, other: Network, days: Sequence[int]) -> float:
        """How much more `network` costs over the period, carried over from their common `days`."""
        own = self.plans(network)
        theirs = self.plans(other)
        weights = self.stands_for(days, network, other)
        gaps = [own[day].cost - theirs[day].cost for day in days]
        own_fleet = self.ownership(own[day] for day in days)
        their_fleet = self.ownership(theirs[day] for day in days)
        return float(weights @ gaps + weights.sum() * (own_fleet - their_fleet))

    def _variance(self, network: Network, day: int) -> float:
        """The variance between seeds of the network's cost on this day."""
        runs = self._served(network, day)
        if len(runs) == 1:
            of_skips = 0.0 if runs[0].serves_all else self._skip_variance
            return (self._noise * runs[0].running_cost) ** 2 + of_skips
        costs = list(map(self.router.cost_with_ownership, runs))
        return float(np.var(costs, ddof=1)) / len(runs)

    def _fleet_error(
        self, own: dict[int, Routed], theirs: dict[int, Routed], days: Sequence[int]
    ) -> float:
        """By how much the cost of two fleets may err if only these days are looked at.

        That is as much as they understate `theirs`, and at least one vehicle that either has.
        """
        missed = self.ownership(theirs.values()) - self.ownership(theirs[day] for day in days)
        kinds = [kind for _, kind in self.fleet([*own.values(), *theirs.values()])]
        return self.period.ownership_costs[kinds].max(initial=missed) * float(self.weights.sum())
