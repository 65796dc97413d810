"""The pool of routes, against a dictionary."""

import numpy as np
import pytest
from interpreted import without_compiling

from lrp.lns.kernel.pool import POOL_ENTRY, add_entries, new_pool

# Two depots and four customers give twelve pairs of a depot and two stops, which recur here.
_RNG = np.random.default_rng(0)
ROUTES = [
    (int(_RNG.integers(2)), (2 + _RNG.permutation(4)[:2]).tolist(), _RNG.random())
    for _ in range(60)
]
SIZES = (4, 16)


def pooled(size):
    """The depot, the stops and the cost of each route that a pool of this size keeps."""
    words = np.random.default_rng(1).integers(2**63, size=7, dtype=np.uint64)
    pool, given = new_pool(words, size), np.zeros(len(ROUTES), POOL_ENTRY)
    given["depot"], stops, given["cost"] = zip(*ROUTES)
    given["size"] = 2
    given["start"] = 2 * np.arange(len(ROUTES))
    add_entries(pool, given, np.array(stops, np.uint32).ravel())
    kept = pool.entries[: pool.used["entries"][0]][["depot", "start", "cost"]].tolist()
    return [(depot, pool.stops[start : start + 2].tolist(), cost) for depot, start, cost in kept]


def cheapest_orders(size):
    """The cheapest route of each of the first so many sets of a depot and its stops."""
    sets = {}
    for depot, stops, cost in ROUTES:
        sets.setdefault(frozenset([depot, *stops]), []).append((depot, stops, cost))
    return [min(routes, key=lambda route: route[-1]) for routes in sets.values()][:size]


@pytest.mark.parametrize("size", SIZES)
def test_a_pool_keeps_the_cheapest_order_of_each_set_for_which_it_has_room(size):
    assert pooled(size) == cheapest_orders(size)


@pytest.mark.slow
def test_it_does_so_without_compiling():
    cases = [(size,) for size in SIZES]
    assert without_compiling(pooled, cases) == list(map(cheapest_orders, SIZES))
