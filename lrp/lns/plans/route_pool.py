"""The pool of routes that all workers fill, and from which regions are recombined."""

import numpy as np

from lrp.lns.kernel.pool import POOL_ENTRY, RELOAD, add_entries, clear_pool, new_pool
from lrp.lns.plans.priced import DepotSet
from lrp.lns.plans.routes import (
    RouteArrays,
    driven,
    joined,
    skipping,
    starts_of,
)
from lrp.lns.plans.set_partitioning import Candidates
from lrp.lns.preparation.problem import SearchProblem
from lrp.toolkit.network import widened

_ENTRIES = 1 << 18
_OFFERED = 60  # routes for each customer of a region


class RoutePool:
    def __init__(self, problem: SearchProblem, generator: np.random.Generator) -> None:
        network, self._skip_costs, self._job = problem.network, problem.skip_costs, 0
        self.hash_words = generator.integers(
            2**63, size=len(network.places) + len(network.fleet), dtype=np.uint64
        )
        self._pool = new_pool(self.hash_words, _ENTRIES)

    def add(self, plan: RouteArrays, entries: np.ndarray, stops: np.ndarray) -> None:
        """Add the routes with which a job ended, and the entries of those that it met."""
        pool, self._job = self._pool, self._job + 1
        used = pool.used[0]
        if used.entries > 0.85 * len(pool.entries) or used.stops > 0.85 * len(pool.stops):
            self._forget()
        last = _entries_of(plan := driven(plan))
        last["seen"] = last["kept"] = entries["seen"] = self._job
        add_entries(pool, last[last["penalty"] == 0], _marked_stops(plan).astype(np.uint32))
        add_entries(pool, entries, stops)

    def _forget(self) -> None:
        """Drop the less likely half of the routes."""
        entries = self._pool.entries[: self._pool.used[0].entries]
        entries, stops = entries[_likeliest(entries)[: len(entries) // 2]], self._pool.stops.copy()
        clear_pool(self._pool)
        add_entries(self._pool, entries, stops)

    def candidates(self, region: RouteArrays, depots: DepotSet) -> Candidates:
        """The region's routes, and those of these depots that stay within its customers.

        Skipping each optional customer that the region now serves comes in between.
        """
        pool, inside = self._pool, np.zeros(2 * RELOAD, bool)
        inside[region.stops] = inside[region.stops + RELOAD] = inside[list(depots)] = True
        entries, stops = pool.entries[: pool.used[0].entries], pool.stops[: pool.used[0].stops]
        whole = np.logical_and.reduceat(inside[stops], entries["start"]) & inside[entries["depot"]]
        entries = entries[whole]
        entries = entries[_likeliest(entries)[: _OFFERED * len(region.stops)]]
        sizes = entries["size"]
        shift = np.repeat(entries["start"] - np.cumsum(sizes) + sizes, sizes)
        served = driven(region).stops
        first = joined(
            region, skipping(served[self._skip_costs[served] < np.inf], self._skip_costs)
        )
        visits = np.concatenate([_marked_stops(first), stops[shift + np.arange(len(shift))]])
        every = np.empty(len(first.routes) + len(entries), POOL_ENTRY)
        every[: len(first.routes)], every[len(first.routes) :] = _entries_of(first), entries
        return Candidates(every, visits % RELOAD, visits >= RELOAD, len(region.routes))


def _marked_stops(plan: RouteArrays) -> np.ndarray:
    return plan.stops + RELOAD * plan.reloads


def _entries_of(plan: RouteArrays) -> np.ndarray:
    entries = widened(plan.routes, POOL_ENTRY)
    entries["start"] = starts_of(plan)
    return entries


def _likeliest(entries: np.ndarray) -> np.ndarray:
    """The order in which routes that ended a job come first, and of each kind the latest."""
    return np.argsort(-(entries["kept"] << 32) - entries["seen"], kind="stable")
