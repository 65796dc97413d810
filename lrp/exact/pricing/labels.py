"""Labelling: all paths from a depot to half a vehicle's load that no other path dominates.

A path is an ng-path: it remembers a customer for as long as it stays among those who have that
customer as a neighbour, and may not return to one that it remembers. Labels are stored in about the
order of their load, and each customer draws its own from the stretch that it has not yet seen.
"""

import math
from typing import NamedTuple

import numpy as np

from lrp.toolkit.jit import inlined, kernel, record

DONE, PAUSED, FULL = range(3)
WORD = 56  # subset-row cuts in each of a label's two words
_BATCH = 2048
_LEVELS, _ROUGH_LEVELS = 1000, 60  # of load

# `memory` has a bit for each neighbour of `at`, and bit 0 for `at` itself. `low` and `high` have
# a bit for each subset-row cut of which the path holds an odd number of customers.
LABEL = record(
    cost=float, load=float, at=np.int32, next=np.int32, memory=int, low=int, high=int,
    time=float, length=float, light=np.int32, parent=np.int32,
)  # fmt: skip
# `light` is 1 where the load alone would allow too many visits. The words say which cuts count
# this customer, and which remember across it.
STOP = record(
    prize=float, load=float, service=float, light=int,
    counts_low=int, counts_high=int, keeps_low=int, keeps_high=int,
)  # fmt: skip
# `front` heads the labels that may still dominate, cheapest first. `clean` is the one that
# dominates every later label above the cost `floor`, as far as its resources allow.
PILE = record(seen=int, front=int, clean=int, floor=float)
TALLY = record(count=int, sources=int, level=float, turn=int, work=int)


class Limits(NamedTuple):
    load: float
    time: float
    length: float
    light: int


class Way(NamedTuple):
    """Legs in one direction. A table has a row for each end, and a column for each origin."""

    cost: np.ndarray
    time: np.ndarray
    length: np.ndarray
    first: np.ndarray  # rows: the cost, time and length of the leg at the depot


class Rules(NamedTuple):
    stops: np.ndarray
    limits: Limits
    near: np.ndarray  # each customer, and then its neighbours
    position: np.ndarray  # in a customer's row of `near`, or -1
    tolls: np.ndarray  # for each byte of the two words, the sum of its cuts' prices
    careful: int  # a mask on what dominance compares: -1 for a proof, 0 for a heuristic


class Store(NamedTuple):
    labels: np.ndarray
    piles: np.ndarray
    tally: np.ndarray
    batch: np.ndarray


def new_store(customers: int, size: int) -> Store:
    labels = np.zeros(size + customers + _BATCH, LABEL)
    return Store(labels, np.zeros(customers, PILE), np.zeros(1, TALLY), np.zeros(_BATCH, np.int64))


def clear(store: Store) -> None:
    """Label 0 is the depot."""
    store.tally[0], store.piles[:] = (1, 1, 0.0, 0, 0), (0, 0, 0, math.inf)


@kernel
def extend(way: Way, rules: Rules, store: Store, work: int) -> int:
    """Go on for about so much work."""
    tally, n = store.tally[0], len(store.piles)
    work, levels = work + tally.work, _LEVELS if rules.careful else _ROUGH_LEVELS
    while True:
        while tally.turn < n:
            if tally.count + _BATCH >= len(store.labels):
                return FULL
            if tally.work > work:
                return PAUSED
            pile = store.piles[tally.turn]
            if not pile.seen and rules.stops[tally.turn].load <= tally.level:
                pile.seen = 1
                _set_out(way, rules, store, tally.turn)
            _draw(way, rules, store, tally.turn)
            tally.turn += 1
        lowest = math.inf
        for at in range(n):
            if store.piles[at].seen < tally.sources:
                lowest = min(lowest, store.labels[store.piles[at].seen].load + rules.stops[at].load)
        if lowest == math.inf:
            return DONE
        tally.turn = 0
        if lowest > tally.level:
            tally.level = max(lowest, tally.level + rules.limits.load / levels)


@inlined
def toll(tolls: np.ndarray, low: int, high: int) -> float:
    total, byte = 0.0, 0
    while low | high:
        total += tolls[0, byte, low & 255] + tolls[1, byte, high & 255]
        low, high, byte = low >> 8, high >> 8, byte + 1
    return total


@inlined
def _within(label: np.record, limits: Limits) -> bool:
    return (
        label.load <= limits.load
        and label.time <= limits.time
        and label.length <= limits.length
        and label.light <= limits.light
    )


@inlined
def _set_out(way: Way, rules: Rules, store: Store, at: int) -> None:
    stop, new, limits = rules.stops[at], store.labels[store.tally[0].count], rules.limits
    new.cost, new.load, new.light = way.first[0, at] - stop.prize, stop.load, stop.light
    new.time = way.first[1, at] + stop.service if limits.time < math.inf else 0.0
    new.length = way.first[2, at] if limits.length < math.inf else 0.0
    new.at, new.parent, new.memory = at, 0, 1
    new.low, new.high = stop.counts_low, stop.counts_high
    if new.cost < math.inf and _within(new, limits):
        _admit(rules, store)


@inlined
def _draw(way: Way, rules: Rules, store: Store, at: int) -> None:
    """Extend to `at` the labels that bring it no further than the present level."""
    labels, pile, stop, tally = store.labels, store.piles[at], rules.stops[at], store.tally[0]
    limits, costs, clean = rules.limits, way.cost[at], labels[pile.clean]
    plain = limits.time == limits.length == math.inf and not limits.light & rules.careful
    heaviest = clean.load if rules.careful else 0.0
    floor = pile.floor + stop.prize if plain else math.inf
    source, end = pile.seen, min(tally.sources, pile.seen + _BATCH)
    count, least = 0, math.inf
    while source < end and labels[source].load + stop.load <= tally.level:
        old = labels[source]
        cost = old.cost + costs[old.at]
        if cost < floor or (old.load + stop.load < heaviest and cost < math.inf):
            position = rules.position[old.at, at]
            if position < 0 or not old.memory >> position & 1:
                store.batch[count] = source
                if cost < least:  # the cheapest goes first, as it dominates most
                    least, store.batch[count], store.batch[0] = cost, store.batch[0], source
                count += 1
        source += 1
    tally.work += source - pile.seen + 8 * count + 1
    pile.seen = source

    for source in store.batch[: count if rules.careful else min(count, 3)]:
        old, new = labels[source], labels[tally.count]
        new.cost, new.load = old.cost + costs[old.at] - stop.prize, old.load + stop.load
        if (
            plain
            and new.cost >= pile.floor
            and (new.load >= labels[pile.clean].load or not rules.careful)
        ):
            continue
        new.time, new.length, new.light = 0.0, 0.0, old.light + stop.light
        if limits.time < math.inf:
            new.time = old.time + way.time[at, old.at] + stop.service
        if limits.length < math.inf:
            new.length = old.length + way.length[at, old.at]
        if not _within(new, limits):
            continue
        memory, bits, bit = 1, old.memory, 0
        while bits:
            position = rules.position[at, rules.near[old.at, bit]]
            memory |= (bits & (position > 0)) << max(position, 0)
            bits, bit = bits >> 1, bit + 1
        new.cost += toll(rules.tolls, old.low & stop.counts_low, old.high & stop.counts_high)
        new.low = old.low & stop.keeps_low ^ stop.counts_low
        new.high = old.high & stop.keeps_high ^ stop.counts_high
        new.at, new.parent, new.memory = at, source, memory
        _admit(rules, store)


@inlined
def _covers(rules: Rules, one: np.record, other: np.record) -> bool:
    """Whether `one` dominates `other`, but for the load."""
    if one.memory & ~other.memory & rules.careful:
        return False
    if one.time > other.time or one.length > other.length:
        return False
    if one.light > other.light and rules.careful:
        return False
    low, high = one.low & ~other.low & rules.careful, one.high & ~other.high & rules.careful
    return one.cost + toll(rules.tolls, low, high) <= other.cost


@inlined
def _admit(rules: Rules, store: Store) -> None:
    """Keep the label that stands after the last one, unless it is dominated."""
    labels, tally = store.labels, store.tally[0]
    index = tally.count
    new = labels[index]
    pile, before, steps = store.piles[new.at], 0, 0
    other = pile.front
    while other and labels[other].cost <= new.cost:
        steps += 2
        if labels[other].load <= new.load and _covers(rules, labels[other], new):
            tally.work += steps
            return
        before, other = other, labels[other].next
    if before:
        labels[before].next = index
    else:
        pile.front = index
    # Later labels have more load, so one that is covered need not dominate any more.
    before = index
    while other:
        steps += 2
        if not _covers(rules, new, labels[other]):
            labels[before].next = other
            before = other
        elif new.load <= labels[other].load:
            labels[other].cost = math.inf
        other = labels[other].next
    labels[before].next = 0
    tally.work += steps
    tally.count += 1
    if 2 * new.load <= rules.limits.load:
        tally.sources = tally.count
    if not new.memory & ~1 & rules.careful:
        floor = new.cost + toll(rules.tolls, new.low & rules.careful, new.high & rules.careful)
        if floor < pile.floor:
            pile.floor, pile.clean = floor, index
