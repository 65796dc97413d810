"""The networks from which a study may choose."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.period import Network

_MOST_SIZES = 12  # whose best network is wanted
_NEAR_SIZES = 2  # with no limit given, so many depots fewer and more than the best are considered


class Choice(NamedTuple):
    """Which networks may be chosen."""

    sites: Network  # those that are not closed
    forced: Network  # those that must be open
    sizes: range  # the allowed numbers of depots
    is_limited: bool  # whether the user has asked for these sizes

    @classmethod
    def of(cls, base: Instance) -> "Choice":
        """The choice that the instance's forced depots and its limits on their number leave."""
        forced = frozenset(n for n, depot in enumerate(base.depots) if depot.force == "open")
        sites = forced.union(base.usable_depots)
        most = min(len(sites), base.max_depots or len(sites))
        if not sites:
            raise InputError("no depot may be used: each is forced closed or allows no routes")
        sizes = range(max(1, len(forced), base.min_depots), most + 1)
        if not sizes:
            raise InputError(
                f"no network has that number of depots: {len(forced)} are forced open, and "
                f"{len(sites)} may be used"
            )
        is_limited = bool(base.min_depots or base.max_depots)
        return cls(sites=sites, forced=forced, sizes=sizes, is_limited=is_limited)

    def allows(self, network: Network) -> bool:
        """Whether the network may be chosen."""
        return self.forced <= network <= self.sites and len(network) in self.sizes

    def how_many(self) -> int:
        """The number of networks that may be chosen."""
        free = len(self.sites - self.forced)
        return sum(math.comb(free, size - len(self.forced)) for size in self.sizes)

    def every(self) -> Iterator[Network]:
        """Yield each network that may be chosen."""
        for size in self.sizes:
            chosen = combinations(sorted(self.sites - self.forced), size - len(self.forced))
            yield from map(self.forced.union, chosen)

    def sizes_beside(self, best: Network) -> list[int]:
        """The numbers of depots whose best network is wanted, if this is the best of all."""

        def distance(size: int) -> int:
            return abs(size - len(best))

        near = [size for size in self.sizes if self.is_limited or distance(size) <= _NEAR_SIZES]
        nearest = sorted(near, key=distance)[:_MOST_SIZES]
        return sorted(nearest)


def best_of_each_size(
    ranked: Sequence[Network], sizes: Iterable[int], count: int = 1
) -> list[Network]:
    """The first so many of the `ranked` networks for each of these numbers of depots."""
    best: list[Network] = []
    for size in sizes:
        best += [network for network in ranked if len(network) == size][:count]
    return best
