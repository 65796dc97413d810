"""The pool of routes that all workers fill, and from which regions are recombined."""

import numpy as np

from lrp.lns.kernel.pool import ENTRY, absorb, empty, new_pool
from lrp.lns.outcomes import DepotSet, starts_of
from lrp.lns.recombination import Offer
from lrp.toolkit.network import Network, Plan, widened

_ENTRIES = 1 << 18
_OFFERED = 60  # routes for each customer of a region


class Memory:
    def __init__(self, network: Network, generator: np.random.Generator) -> None:
        self._network, self._job = network, 0
        self.words = generator.integers(
            2**63, size=len(network.places) + len(network.fleet), dtype=np.uint64
        )
        self._pool = new_pool(self.words, _ENTRIES)

    def add(self, plan: Plan, entries: np.ndarray, stops: np.ndarray) -> None:
        """The routes with which a job ended, and those that it met."""
        pool, self._job = self._pool, self._job + 1
        used = pool.used[0]
        if used.entries > 0.85 * len(pool.entries) or used.stops > 0.85 * len(pool.stops):
            self._forget()
        last = _entries_of(plan)
        last["seen"] = last["kept"] = entries["seen"] = self._job
        absorb(pool, last[last["fine"] == 0], plan.stops.astype(np.uint32))
        absorb(pool, entries, stops)

    def _forget(self) -> None:
        entries = self._pool.entries[: self._pool.used[0].entries]
        entries, stops = entries[_likeliest(entries)[: len(entries) // 2]], self._pool.stops.copy()
        empty(self._pool)
        absorb(self._pool, entries, stops)

    def offer(self, region: Plan, depots: DepotSet) -> Offer:
        """The routes of these depots that stay within the region's customers."""
        pool, inside = self._pool, np.zeros(len(self._network.places), bool)
        inside[region.stops] = inside[list(depots)] = True
        entries, stops = pool.entries[: pool.used[0].entries], pool.stops[: pool.used[0].stops]
        whole = np.logical_and.reduceat(inside[stops], entries["start"]) & inside[entries["depot"]]
        entries = entries[whole]
        entries = entries[_likeliest(entries)[: _OFFERED * len(region.stops)]]
        sizes = entries["size"]
        shift = np.repeat(entries["start"] - np.cumsum(sizes) + sizes, sizes)
        visits = np.concatenate([region.stops, stops[shift + np.arange(len(shift))]])
        every = np.empty(len(region.legs) + len(entries), ENTRY)
        every[: len(region.legs)], every[len(region.legs) :] = _entries_of(region), entries
        return Offer(every, visits, len(region.legs))


def _entries_of(plan: Plan) -> np.ndarray:
    entries = widened(plan.legs, ENTRY)
    entries["start"] = starts_of(plan)
    return entries


def _likeliest(entries: np.ndarray) -> np.ndarray:
    return np.argsort(-(entries["kept"] << 32) - entries["seen"], kind="stable")
