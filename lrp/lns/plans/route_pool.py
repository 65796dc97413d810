"""The pool of routes that all workers fill, and from which regions are recombined."""

import numpy as np

from lrp.lns.kernel.pool import POOL_ENTRY, RELOAD, add_entries, clear_pool, new_pool
from lrp.lns.plans.priced import DepotSet
from lrp.lns.plans.routes import RouteArrays, driven, joined, skipping, starts_of
from lrp.lns.plans.set_partitioning import Candidates
from lrp.lns.preparation.problem import SearchProblem
from lrp.toolkit.network import widened

_ENTRIES = 1 << 18  # the most routes in the pool
_FULL = 0.85  # the share of its room beyond which it forgets routes
_OFFERED = 60  # routes for each customer of a region


class RoutePool:
    """The feasible routes that annealings have met. When it is nearly full, it forgets half."""

    def __init__(self, problem: SearchProblem, generator: np.random.Generator) -> None:
        self._skip_costs = problem.skip_costs
        self._job = 0  # the number of the last one that added routes
        words = len(problem.network.places) + len(problem.network.fleet)
        self.hash_words = generator.integers(2**63, size=words, dtype=np.uint64)
        self._pool = new_pool(self.hash_words, _ENTRIES)

    def add(self, plan: RouteArrays, entries: np.ndarray, stops: np.ndarray) -> None:
        """Add the routes with which a job ended, and the entries of those that it met."""
        self._job += 1
        pool = self._pool
        used = pool.used[0]
        if used.entries > _FULL * len(pool.entries) or used.stops > _FULL * len(pool.stops):
            self._forget()
        plan = driven(plan)
        last = _entries_of(plan)
        last["seen"] = last["kept"] = entries["seen"] = self._job
        add_entries(pool, last[last["penalty"] == 0], _marked_stops(plan).astype(np.uint32))
        add_entries(pool, entries, stops)

    def _forget(self) -> None:
        """Drop the less likely half of the routes."""
        entries = self._pool.entries[: self._pool.used[0].entries]
        entries = entries[_likeliest(entries)[: len(entries) // 2]]
        stops = self._pool.stops.copy()
        clear_pool(self._pool)
        add_entries(self._pool, entries, stops)

    def candidates(self, region: RouteArrays, depots: DepotSet) -> Candidates:
        """The region's routes, and those of these depots that stay within its customers.

        Skipping each optional customer that the region now serves comes in between.
        """
        served = driven(region).stops
        optional = served[self._skip_costs[served] < np.inf]
        first = joined(region, skipping(optional, self._skip_costs))
        pooled = self._within(region, depots)
        pooled = pooled[_likeliest(pooled)[: _OFFERED * len(region.stops)]]
        entries = np.empty(len(first.routes) + len(pooled), POOL_ENTRY)
        entries[: len(first.routes)] = _entries_of(first)
        entries[len(first.routes) :] = pooled
        visits = np.concatenate([_marked_stops(first), self._stops_of(pooled)])
        return Candidates(
            entries=entries, stops=visits % RELOAD, reloads=visits >= RELOAD, own=len(region.routes)
        )

    def _within(self, region: RouteArrays, depots: DepotSet) -> np.ndarray:
        """The entries of the routes from these depots that visit only the region's customers."""
        inside = np.zeros(2 * RELOAD, bool)
        inside[region.stops] = inside[region.stops + RELOAD] = inside[list(depots)] = True
        used = self._pool.used[0]
        entries = self._pool.entries[: used.entries]
        stops = self._pool.stops[: used.stops]
        whole = np.logical_and.reduceat(inside[stops], entries["start"])
        return entries[whole & inside[entries["depot"]]]

    def _stops_of(self, entries: np.ndarray) -> np.ndarray:
        """The marked stops of these entries of the pool, of one route after the other."""
        sizes = entries["size"]
        shift = np.repeat(entries["start"] - np.cumsum(sizes) + sizes, sizes)
        return self._pool.stops[shift + np.arange(len(shift))]


def _marked_stops(plan: RouteArrays) -> np.ndarray:
    """The stops as a pool holds them, with `RELOAD` added where a further trip begins."""
    return np.where(plan.reloads, plan.stops + RELOAD, plan.stops)


def _entries_of(plan: RouteArrays) -> np.ndarray:
    entries = widened(plan.routes, POOL_ENTRY)
    entries["start"] = starts_of(plan)
    return entries


def _likeliest(entries: np.ndarray) -> np.ndarray:
    """The order in which routes that ended a job come first, and of each kind the latest."""
    # `kept` fills the upper half of the key, so it decides first.
    return np.argsort(-(entries["kept"] << 32) - entries["seen"], kind="stable")
