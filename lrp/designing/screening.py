"""Ranks networks without routing them, by the estimate with which `lns` chooses depots.

The estimate is a network's rent plus a transport problem, here averaged over a few usual days. The
room and the reach that every day needs come first: a network that lacks them ranks last.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lrp.designing.needs import Needs, Network
from lrp.lns.depots.estimator import Estimator
from lrp.lns.preparation.locality import spatial_order
from lrp.lns.preparation.problem import problem_of
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.period import Period
from lrp.toolkit.network import nearest_customers

_QUANTILES = (1 / 6, 1 / 2, 5 / 6)  # of the days' sizes, at which the estimate is made
_WEIGHT = 1.0  # of the transport problem in an estimate
_MOST_LISTED = 5000  # up to so many networks are all estimated; beyond, a local search finds some
_SURVEY_STEPS = 150  # for each site
_PARTNERS = 10  # the nearest other sites for which a depot may be swapped
_BEST_EXPANDED, _MOST_EXPANSIONS = 6, 300
_MOST_SIZES = 12
_NEAR_SIZES = 2  # with no limit given, so many depots fewer and more than the best are considered


class Choice(NamedTuple):
    """Which networks may be chosen."""

    sites: Network  # those that are not closed
    forced: Network
    sizes: range
    is_limited: bool  # whether the user has asked for these sizes

    @classmethod
    def of(cls, base: Instance) -> "Choice":
        forced = frozenset(n for n, depot in enumerate(base.depots) if depot.force == "open")
        sites = forced.union(base.usable_depots)
        most = min(len(sites), base.max_depots or len(sites))
        if not sites:
            raise InputError("no depot may be used: each is forced closed or allows no routes")
        if not (sizes := range(max(1, len(forced), base.min_depots), most + 1)):
            raise InputError(
                f"no network has that number of depots: {len(forced)} are forced open, and "
                f"{len(sites)} may be used"
            )
        return cls(sites, forced, sizes, bool(base.min_depots or base.max_depots))

    def allows(self, network: Network) -> bool:
        return self.forced <= network <= self.sites and len(network) in self.sizes

    def how_many(self) -> int:
        free = len(self.sites - self.forced)
        return sum(math.comb(free, size - len(self.forced)) for size in self.sizes)

    def every(self) -> Iterator[Network]:
        for size in self.sizes:
            chosen = combinations(sorted(self.sites - self.forced), size - len(self.forced))
            yield from map(self.forced.union, chosen)


class Merit(NamedTuple):
    """The lower, the better."""

    doubtful: float  # the weight of the days for which the network seems to lack room or reach
    cost: float  # of a usual day, but for a part that is the same for all networks


class Screening:
    def __init__(self, period: Period, needs: Needs, choice: Choice, seed: int) -> None:
        self._needs, self.choice, self._base = needs, choice, period.base
        # A day of no weight must be served all the same.
        self._weights = np.maximum(period.weights, 1e-9)
        self._rents = np.array([depot.opening_cost for depot in period.base.depots])
        self.merits: dict[Network, Merit] = {}
        by_size = needs.servable[np.argsort(needs.sizes[needs.servable], kind="stable")]
        shares = np.cumsum(self._weights[by_size]) / self._weights[by_size].sum()
        usual = dict.fromkeys(by_size[np.searchsorted(shares, _QUANTILES)].tolist())
        self._estimators = [_estimator(period.instance(day), choice) for day in usual]
        if choice.how_many() <= _MOST_LISTED:
            self._estimate(choice.every())
        else:
            peak, _ = _estimator(period.instance(needs.peaks()[0]), choice)
            self._survey(peak, seed)
            self._descend()

    def ranked(self) -> list[Network]:
        return sorted(self.merits, key=lambda network: (self.merits[network], sorted(network)))

    def sizes(self) -> list[int]:
        """The numbers of depots for which the best network is wanted."""
        best, sizes = len(min(self.merits, key=self.merits.__getitem__)), self.choice.sizes
        near = [n for n in sizes if self.choice.is_limited or abs(n - best) <= _NEAR_SIZES]
        return sorted(sorted(near, key=lambda size: abs(size - best))[:_MOST_SIZES])

    def neighbours(self, network: Network) -> list[Network]:
        """The allowed networks one drop, addition or swap away, the likeliest first."""
        others, found = np.array(sorted(self.choice.sites - network), int), list[Network]()
        for depot in sorted(network):
            near = others[np.argsort(self._base.travel(depot, others), kind="stable")[:_PARTNERS]]
            found += [network - {depot}, *(network - {depot} | {other} for other in near.tolist())]
        found += [network | {other} for other in others.tolist()]
        self._estimate(found := list(filter(self.choice.allows, found)))
        return sorted(found, key=self.merits.__getitem__)

    def _estimate(self, networks: Iterable[Network]) -> None:
        fresh = [network for network in dict.fromkeys(networks) if network not in self.merits]
        rows = np.zeros((len(fresh), len(self._rents)), bool)
        for row, network in zip(rows, fresh):
            row[list(network)] = True
        transports = [each.priced(rows).transport / scale for each, scale in self._estimators]
        # Of the networks that lack room on every day, the cheapest to rent comes first.
        costs = rows @ self._rents + _WEIGHT * np.minimum(
            transports, 1e9 * (1 + self._rents.sum())
        ).mean(axis=0)
        for network, cost in zip(fresh, costs.tolist()):
            doubtful = self._weights[list(self._needs.doubtful_days(network))].sum()
            self.merits[network] = Merit(float(doubtful), cost)

    def _survey(self, estimator: Estimator, seed: int) -> None:
        """Estimate an annealing's best network, and what greedy steps make of it at each size."""
        choice = self.choice
        sets = estimator.survey(_WEIGHT, _SURVEY_STEPS * len(choice.sites), seed, lambda: 0.0)
        best = np.flatnonzero(sets.open[estimator.totals(sets, _WEIGHT).argmin()]).tolist()
        start = choice.forced | choice.sites.intersection(best) or choice.sites
        self._estimate([start])
        ends = choice.sizes[0], choice.sizes[-1]
        for end in ends if choice.is_limited else ():
            network = start
            while len(network) != end:
                flips = choice.sites - network if len(network) < end else network - choice.forced
                self._estimate(steps := [network ^ {depot} for depot in sorted(flips)])
                network = min(steps, key=self.merits.__getitem__)
        self.merits = {k: merit for k, merit in self.merits.items() if choice.allows(k)}

    def _descend(self) -> None:
        """Estimate the neighbours of the best networks and of each size's best, until all are."""
        expanded: set[Network] = set()
        while len(expanded) < _MOST_EXPANSIONS:
            ranked = self.ranked()
            wanted = ranked[:_BEST_EXPANDED] + best_of_each_size(ranked, self.sizes(), 1)
            if not (fresh := [each for each in dict.fromkeys(wanted) if each not in expanded]):
                return
            expanded.add(fresh[0])
            self.neighbours(fresh[0])


def best_of_each_size(ranked: Sequence[Network], sizes: Iterable[int], count: int) -> list[Network]:
    """The first so many of the `ranked` networks for each of these numbers of depots."""
    return [n for size in sizes for n in [n for n in ranked if len(n) == size][:count]]


def _estimator(day: Instance, choice: Choice) -> tuple[Estimator, float]:
    """The day's estimator, and the factor by which its costs exceed the instance's."""
    depots = [
        replace(depot, force="", opening_cost=0 if number in choice.forced else depot.opening_cost)
        if number in choice.sites
        else replace(depot, force="", capacity=0, max_routes=None)
        for number, depot in enumerate(day.depots)
    ]
    day = replace(day, depots=depots, min_depots=0, max_depots=None)
    problem = problem_of(day, spatial_order(day, math.inf))
    near = nearest_customers(problem.network, _PARTNERS)
    return Estimator(problem, near, _WEIGHT), problem.network.scale
