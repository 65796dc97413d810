"""Remembers the feasible routes of good solutions, for set partitioning."""

from typing import NamedTuple

import numpy as np

from lrp.lns.kernel.state import State, anchor, excess, overtime, plain_cost, totals
from lrp.toolkit.jit import kernel, record

ENTRY = record(
    key="u8",
    depot=int,
    vehicle=int,
    size=int,
    start=int,  # in `stops`
    load=float,
    cost=float,
    score=float,  # the penalised cost of the best solution that held the route
)
ELITE = -1.0  # the score of routes that are always offered
_ENTRIES = 1 << 17


class Pool(NamedTuple):
    entries: np.ndarray
    table: np.ndarray  # open addressing: an entry's number plus one, or zero
    stops: np.ndarray
    words: np.ndarray  # a random word for each place and vehicle type; their sum is a key
    used: np.ndarray  # entries, and stops


def new_pool(s: State, generator: np.random.Generator) -> Pool:
    return Pool(
        np.zeros(_ENTRIES, ENTRY),
        np.zeros(4 * _ENTRIES, np.int32),
        np.zeros(24 * _ENTRIES, np.int32),
        generator.integers(2**63, size=len(s.places) + len(s.fleet), dtype=np.uint64),
        np.zeros(1, record(entries=int, stops=int)),
    )


@kernel
def penalised_cost(s: State) -> float:
    """Of the current routes, with the depots that they use."""
    tally = s.tally[0]
    cost = tally.cost
    for number in s.slots[: tally.active]:
        route = s.routes[number]
        kind = s.fleet[route.vehicle]
        cost += tally.load_penalty * excess(route.load, kind.capacity)
        cost += tally.time_penalty * overtime(s, route.vehicle, totals(route))
    for site in s.depots:
        if site.routes:
            cost += site.opening_cost + site.penalty * excess(site.load, site.capacity)
    return cost


@kernel
def harvest(s: State, pool: Pool, score: float) -> None:
    """Add the current routes. A full pool keeps its last quarter for elite ones."""
    used, share = pool.used[0], 1.0 if score == ELITE else 0.75
    for number in s.slots[: s.tally[0].active]:
        route = s.routes[number]
        kind = s.fleet[route.vehicle]
        if route.load > kind.capacity or overtime(s, route.vehicle, totals(route)) > 0:
            continue
        key, node = pool.words[len(s.places) + route.vehicle], anchor(s, number)
        for _ in range(route.size + 1):
            key += pool.words[s.nodes[node].place]
            node = s.nodes[node].next
        cell = np.int64(key % np.uint64(len(pool.table)))
        while pool.table[cell] and pool.entries[pool.table[cell] - 1].key != key:
            cell = (cell + 1) % len(pool.table)
        if not pool.table[cell]:
            if used.entries >= share * _ENTRIES or used.stops + route.size > share * len(
                pool.stops
            ):
                continue
            fresh = pool.entries[used.entries]
            fresh.key, fresh.depot, fresh.vehicle = key, route.depot, route.vehicle
            fresh.size, fresh.start, fresh.load = route.size, used.stops, route.load
            fresh.cost = fresh.score = np.inf
            used.entries += 1
            used.stops += route.size
            pool.table[cell] = used.entries
        entry, cost = (
            pool.entries[pool.table[cell] - 1],
            plain_cost(s, route.vehicle, totals(route)),
        )
        entry.score = min(entry.score, score)
        if cost < entry.cost:
            entry.cost = cost
            for index in range(route.size):
                node = pool.stops[entry.start + index] = s.nodes[node].next
