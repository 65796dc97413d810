"""Searches the networks for those that an estimate ranks first, of all and of each size.

The room and the reach that every day needs come before the estimate: a network that lacks them
ranks last.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from lrp.designing.choice import Choice, best_of_each_size
from lrp.designing.needs import Needs, masks_of
from lrp.model.instance import Instance
from lrp.model.period import Network

_MOST_LISTED = 300  # up to so many networks are all estimated; beyond, a local search finds some
_WORK = 5e8  # of a local search: the points of the estimate, times the depots of all its networks
_FEWEST_STEPS = 6  # that a local search may make whatever the work
_USUAL_STEPS = 30  # for which the work is to last
_MOST_PARTNERS = 30  # the nearest sites for which a depot may be swapped
_FEWEST_PARTNERS = 3  # the same if the work is short
_BEST_EXPANDED = 4  # so many of the best networks have all their neighbours estimated
_RESTARTS = 4  # for each size
_KEPT = 64  # networks in the ranking
_KEPT_OF_A_SIZE = 4  # that it has of each size in any case


class Estimate(Protocol):
    """Prices networks for a mean day of the period."""

    points: int  # that it assigns to depots in order to price one network

    def running_costs(self, networks: np.ndarray) -> np.ndarray:
        """Return for each row of a mask of depots the cost apart from the rent."""


class Merit(NamedTuple):
    """How a network ranks by its estimate: the lower, the better."""

    doubtful: float  # the weight of the days for which the network seems to lack room or reach
    cost: float  # of a mean day


class Screening:
    """A search of the networks. `ranked` has the likeliest that may be chosen, the best first."""

    def __init__(self, base: Instance, needs: Needs, choice: Choice, estimate: Estimate) -> None:
        self._base = base
        self._needs = needs
        self._choice = choice
        self._estimate = estimate
        self._rents = np.array([depot.opening_cost for depot in base.depots])
        self._work = 0.0
        self._expanded: set[Network] = set()  # those whose neighbours have all been estimated
        self.merits: dict[Network, Merit] = {}
        self.ranked: list[Network] = []

    def search(self, starts: Iterable[Network], seed: int, sizes: Sequence[int] = ()) -> None:
        """Look for the best networks from these `starts`, and for the best of these `sizes`."""
        if self._choice.how_many() <= _MOST_LISTED:
            self._price(self._choice.every())
            return
        self._price(map(self._resized, starts))
        self._expand(sizes)
        # The best of a size may share no depot with the one that single swaps lead to.
        rng = np.random.default_rng(seed)
        wanted = self._wanted(sizes)
        for _ in range(_RESTARTS):
            for size in wanted:
                self._descend(self._mixed(size, rng))
        self._expand(sizes)

    def neighbours(self, network: Network) -> list[Network]:
        """The allowed networks one drop, addition or swap away, the likeliest first."""
        flips = sorted(self._choice.sites - self._choice.forced)
        return self._by_merit([*(network ^ {site} for site in flips), *self._swaps(network)])

    def merit(self, network: Network) -> Merit:
        """The merit of any network, which is estimated if it has not been."""
        self._price([network])
        return self.merits[network]

    def _wanted(self, sizes: Sequence[int]) -> list[int]:
        return sorted({*self._choice.sizes_beside(self.ranked[0]), *sizes})

    def _expand(self, sizes: Sequence[int]) -> None:
        """Estimate the neighbours of the best networks and of each size's best, until all are."""
        while self._work < _WORK or len(self._expanded) < _FEWEST_STEPS:
            wanted = [self.ranked[0], *best_of_each_size(self.ranked, self._wanted(sizes))]
            wanted += self.ranked[:_BEST_EXPANDED]
            network = next((each for each in wanted if each not in self._expanded), None)
            if network is None:
                return
            self._expanded.add(network)
            self.neighbours(network)

    def _descend(self, network: Network) -> None:
        """Make the best swap again and again, as long as it gains and the work allows."""
        while self._work < _WORK:
            swaps = self._by_merit(self._swaps(network))
            if not swaps or self.merits[swaps[0]] >= self.merit(network):
                return
            network = swaps[0]

    def _mixed(self, size: int, rng: np.random.Generator) -> Network:
        """A network of this size, drawn from the depots of the likeliest networks."""
        forced = self._choice.forced
        sites = sorted(frozenset().union(*self.ranked) - forced)
        return forced.union(rng.permutation(sites)[: size - len(forced)].tolist())

    def _swaps(self, network: Network) -> Iterator[Network]:
        """Yield the networks in which one depot has given way to a site near it."""
        others = np.array(sorted(self._choice.sites - network), int)
        affordable = _WORK / _USUAL_STEPS / (self._estimate.points * len(network) ** 2)
        partners = int(np.clip(affordable, _FEWEST_PARTNERS, _MOST_PARTNERS))
        for depot in sorted(network):
            near = others[np.argsort(self._base.travel(depot, others), kind="stable")[:partners]]
            yield from (network - {depot} | {other} for other in near.tolist())

    def _by_merit(self, networks: Iterable[Network]) -> list[Network]:
        allowed = list(filter(self._choice.allows, networks))
        self._price(allowed)
        return sorted(allowed, key=self.merits.__getitem__)

    def _resized(self, network: Network) -> Network:
        """An allowed network, made of this one by the best additions or drops, one at a time."""
        choice = self._choice
        network = choice.forced | (network & choice.sites)
        while not choice.allows(network):
            is_small = len(network) < choice.sizes[0]
            flips = choice.sites - network if is_small else network - choice.forced
            steps = [network ^ {depot} for depot in sorted(flips)]
            self._price(steps)
            steps.sort(key=self.merits.__getitem__)
            # Once the work is spent, all the steps that are still needed are made at once.
            needed = choice.sizes[0] - len(network) if is_small else len(network) - choice.sizes[-1]
            made = steps[:1] if self._work < _WORK else steps[:needed]
            network ^= frozenset().union(*(network ^ step for step in made))
        return network

    def _price(self, networks: Iterable[Network]) -> None:
        fresh = [network for network in dict.fromkeys(networks) if network not in self.merits]
        if not fresh:
            return
        rows = masks_of(fresh, len(self._rents))
        self._work += self._estimate.points * int(rows.sum())
        doubts = (self._needs.doubtful(rows) @ self._needs.urgencies).round(9)
        costs = rows @ self._rents + self._estimate.running_costs(rows)
        self.merits.update(zip(fresh, map(Merit, doubts.tolist(), costs.tolist())))

        allowed = filter(self._choice.allows, fresh)
        ranked = sorted([*self.ranked, *allowed], key=self.merits.__getitem__)
        of_sizes = best_of_each_size(ranked, set(map(len, ranked)), _KEPT_OF_A_SIZE)
        kept = {*ranked[:_KEPT], *of_sizes}
        self.ranked = [network for network in ranked if network in kept]
