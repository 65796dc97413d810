"""Remembers feasible routes for set partitioning: the cheapest order of each set of stops."""

from typing import NamedTuple

import numpy as np

from lrp.lns.kernel.costs import breaks_a_limit, plain_cost
from lrp.lns.kernel.state import State, anchor
from lrp.model.instance import MAX_PLACES
from lrp.toolkit.compiling.jit import inlined, kernel, record, subroutine
from lrp.toolkit.network import ROUTE_HEADER

PRICED_ROUTE = record(
    ROUTE_HEADER,
    load=float,
    cost=float,  # the plain cost
    penalty=float,  # above 0 only if the route breaks a limit
    skipped=bool,  # whether it only stands for one customer that is left out, and is not driven
)
# This is added to a stop in the pool with which a further trip begins.
RELOAD = 1 << MAX_PLACES.bit_length()
POOL_ENTRY = record(
    PRICED_ROUTE,
    key="u8",
    start=int,  # in `stops`
    seen=int,  # the last job in which it turned up
    kept=int,  # the last job that ended with it
)
_STOPS_PER_ENTRY = 16  # a pool has room for so many in the mean


class Pool(NamedTuple):
    """A hash table of routes, keyed by their depot, their vehicle type and their set of stops."""

    entries: np.ndarray
    table: np.ndarray  # open addressing: an entry's number plus one, or zero
    stops: np.ndarray
    words: np.ndarray  # a random word for each place and vehicle type; their sum is a key
    used: np.ndarray  # one record, with the numbers of the `entries` and the `stops` in use


def new_pool(words: np.ndarray, entries: int) -> Pool:
    """An empty pool for so many `entries`, which must be a power of two."""
    return Pool(
        entries=np.zeros(entries, POOL_ENTRY),
        table=np.zeros(2 * entries, np.int32),
        stops=np.zeros(_STOPS_PER_ENTRY * entries + 2 * len(words), np.uint32),
        words=words,
        used=np.zeros(1, record(entries=int, stops=int)),
    )


def clear_pool(pool: Pool) -> None:
    """Forget all routes of the pool."""
    pool.table[:] = 0
    pool.used[:] = 0


@subroutine
def add_routes_to_pool(s: State, pool: Pool) -> None:
    """Add those of the present routes that keep their limits."""
    for number in s.slots[: s.counters[0].active]:
        route = s.routes[number]
        if not breaks_a_limit(s, route):
            node = anchor(s, number)
            for index in range(route.size):
                node = s.nodes[node].next
                s.scratch[index] = node + (RELOAD if s.nodes[node].reloads else 0)
            cost = plain_cost(s, route)
            _enter(pool, route.depot, route.vehicle, route.load, cost, s.scratch[: route.size])


@kernel
def add_entries(pool: Pool, entries: np.ndarray, stops: np.ndarray) -> None:
    """Add routes that are given as the `entries` and the `stops` of another pool."""
    for given in entries:
        visits = stops[given.start : given.start + given.size]
        number = _enter(pool, given.depot, given.vehicle, given.load, given.cost, visits)
        if number >= 0:
            entry = pool.entries[number]
            entry.seen = max(entry.seen, given.seen)
            entry.kept = max(entry.kept, given.kept)


@inlined
def _enter(
    pool: Pool, depot: int, vehicle: int, load: float, cost: float, visits: np.ndarray
) -> int:
    """Keep the route if it is new or cheaper. Return its entry, or -1 if the pool is full."""
    used = pool.used[0]
    key = pool.words[depot] + pool.words[len(pool.words) - 1 - vehicle]
    for place in visits:
        key += pool.words[place % RELOAD]
    mask = len(pool.table) - 1
    cell = np.int64(key & np.uint64(mask))
    while pool.table[cell] and pool.entries[pool.table[cell] - 1].key != key:
        cell = (cell + 1) & mask
    if not pool.table[cell]:
        if used.entries == len(pool.entries) or used.stops + len(visits) > len(pool.stops):
            return -1
        fresh = pool.entries[used.entries]
        fresh.key = key
        fresh.depot = depot
        fresh.vehicle = vehicle
        fresh.size = len(visits)
        fresh.start = used.stops
        fresh.load = load
        fresh.cost = np.inf
        fresh.seen = fresh.kept = 0
        used.entries += 1
        used.stops += len(visits)
        pool.table[cell] = used.entries
    entry = pool.entries[pool.table[cell] - 1]
    if cost < entry.cost:
        entry.cost = cost
        for index in range(len(visits)):
            pool.stops[entry.start + index] = visits[index]
    return pool.table[cell] - 1
