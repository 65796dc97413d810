"""Labelling: all paths from a depot to half a vehicle's load that no other path dominates.

A path is an ng-path: it remembers a customer for as long as it stays among those who have that
customer as a neighbour, and may not return to one that it remembers. Labels are stored in about the
order of their load, and each customer draws its own from the stretch that it has not yet seen.
"""

import math
from typing import NamedTuple

import numpy as np

from lrp.toolkit.compiling.jit import inlined, kernel, record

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
    dual=float, load=float, service=float, light=int,
    counts_low=int, counts_high=int, keeps_low=int, keeps_high=int,
)  # fmt: skip
# `front` heads the labels that may still dominate, cheapest first. `clean` is the one that
# dominates every later label above the cost `floor`, as far as its resources allow.
BUCKET = record(seen=int, front=int, clean=int, floor=float)
COUNTERS = record(count=int, sources=int, level=float, turn=int, work=int)


class Limits(NamedTuple):
    """The most that a route may use. `light` counts visits to customers of next to no load."""

    load: float
    time: float
    length: float
    light: int


class Direction(NamedTuple):
    """The legs in one direction. A table has a row for each end, and a column for each origin."""

    cost: np.ndarray
    time: np.ndarray
    length: np.ndarray
    first: np.ndarray  # rows: the cost, time and length of the leg at the depot


class PricingRules(NamedTuple):
    """What the labelling of one layer needs to know."""

    stops: np.ndarray
    limits: Limits
    near: np.ndarray  # each customer, and then its neighbours
    position: np.ndarray  # in a customer's row of `near`, or -1
    cut_costs: np.ndarray  # for each byte of the two words, the sum of its cuts' prices
    compared: int  # a mask on what dominance compares: -1 for a proof, 0 for a heuristic


class LabelStore(NamedTuple):
    """The labels of one direction, with a bucket for each customer."""

    labels: np.ndarray
    buckets: np.ndarray
    counters: np.ndarray
    batch: np.ndarray


def new_store(customers: int, size: int) -> LabelStore:
    labels = np.zeros(size + customers + _BATCH, LABEL)
    return LabelStore(
        labels, np.zeros(customers, BUCKET), np.zeros(1, COUNTERS), np.zeros(_BATCH, np.int64)
    )


def clear(store: LabelStore) -> None:
    """Forget all labels but number 0, which stands for the depot."""
    store.counters[0], store.buckets[:] = (1, 1, 0.0, 0, 0), (0, 0, 0, math.inf)


@kernel
def extend(way: Direction, rules: PricingRules, store: LabelStore, work: int) -> int:
    """Extend labels for about so much `work`, and return DONE, PAUSED or FULL."""
    counters, n = store.counters[0], len(store.buckets)
    work, levels = work + counters.work, _LEVELS if rules.compared else _ROUGH_LEVELS
    while True:
        while counters.turn < n:
            if counters.count + _BATCH >= len(store.labels):
                return FULL
            if counters.work > work:
                return PAUSED
            bucket = store.buckets[counters.turn]
            if not bucket.seen and rules.stops[counters.turn].load <= counters.level:
                bucket.seen = 1
                _start_label(way, rules, store, counters.turn)
            _extend_to(way, rules, store, counters.turn)
            counters.turn += 1
        lowest = math.inf
        for at in range(n):
            if store.buckets[at].seen < counters.sources:
                lowest = min(
                    lowest, store.labels[store.buckets[at].seen].load + rules.stops[at].load
                )
        if lowest == math.inf:
            return DONE
        counters.turn = 0
        if lowest > counters.level:
            counters.level = max(lowest, counters.level + rules.limits.load / levels)


@inlined
def cut_cost(cut_costs: np.ndarray, low: int, high: int) -> float:
    """The sum of the dual prices of the subset-row cuts whose bits are set in the two words."""
    total, byte = 0.0, 0
    while low | high:
        total += cut_costs[0, byte, low & 255] + cut_costs[1, byte, high & 255]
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
def _start_label(way: Direction, rules: PricingRules, store: LabelStore, at: int) -> None:
    """Make the label of the path from the depot straight to the customer `at`."""
    stop, new, limits = rules.stops[at], store.labels[store.counters[0].count], rules.limits
    new.cost, new.load, new.light = way.first[0, at] - stop.dual, stop.load, stop.light
    new.time = way.first[1, at] + stop.service if limits.time < math.inf else 0.0
    new.length = way.first[2, at] if limits.length < math.inf else 0.0
    new.at, new.parent, new.memory = at, 0, 1
    new.low, new.high = stop.counts_low, stop.counts_high
    if new.cost < math.inf and _within(new, limits):
        _keep_undominated(rules, store)


@inlined
def _extend_to(way: Direction, rules: PricingRules, store: LabelStore, at: int) -> None:
    """Extend to `at` the labels that bring it no further than the present level."""
    labels, bucket, stop, counters = (
        store.labels,
        store.buckets[at],
        rules.stops[at],
        store.counters[0],
    )
    limits, costs, clean = rules.limits, way.cost[at], labels[bucket.clean]
    plain = limits.time == limits.length == math.inf and not limits.light & rules.compared
    heaviest = clean.load if rules.compared else 0.0
    floor = bucket.floor + stop.dual if plain else math.inf
    source, end = bucket.seen, min(counters.sources, bucket.seen + _BATCH)
    count, least = 0, math.inf
    while source < end and labels[source].load + stop.load <= counters.level:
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
    counters.work += source - bucket.seen + 8 * count + 1
    bucket.seen = source

    for source in store.batch[: count if rules.compared else min(count, 3)]:
        old, new = labels[source], labels[counters.count]
        new.cost, new.load = old.cost + costs[old.at] - stop.dual, old.load + stop.load
        if (
            plain
            and new.cost >= bucket.floor
            and (new.load >= labels[bucket.clean].load or not rules.compared)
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
        new.cost += cut_cost(
            rules.cut_costs, old.low & stop.counts_low, old.high & stop.counts_high
        )
        new.low = old.low & stop.keeps_low ^ stop.counts_low
        new.high = old.high & stop.keeps_high ^ stop.counts_high
        new.at, new.parent, new.memory = at, source, memory
        _keep_undominated(rules, store)


@inlined
def _dominates(rules: PricingRules, one: np.record, other: np.record) -> bool:
    """Whether `one` dominates `other`, leaving the load aside."""
    if one.memory & ~other.memory & rules.compared:
        return False
    if one.time > other.time or one.length > other.length:
        return False
    if one.light > other.light and rules.compared:
        return False
    low, high = one.low & ~other.low & rules.compared, one.high & ~other.high & rules.compared
    return one.cost + cut_cost(rules.cut_costs, low, high) <= other.cost


@inlined
def _keep_undominated(rules: PricingRules, store: LabelStore) -> None:
    """Keep the new label, which stands after the last one, unless it is dominated."""
    labels, counters = store.labels, store.counters[0]
    index = counters.count
    new = labels[index]
    bucket, before, steps = store.buckets[new.at], 0, 0
    other = bucket.front
    while other and labels[other].cost <= new.cost:
        steps += 2
        if labels[other].load <= new.load and _dominates(rules, labels[other], new):
            counters.work += steps
            return
        before, other = other, labels[other].next
    if before:
        labels[before].next = index
    else:
        bucket.front = index
    # Later labels have more load, so one that is covered need not dominate any more.
    before = index
    while other:
        steps += 2
        if not _dominates(rules, new, labels[other]):
            labels[before].next = other
            before = other
        elif new.load <= labels[other].load:
            labels[other].cost = math.inf
        other = labels[other].next
    labels[before].next = 0
    counters.work += steps
    counters.count += 1
    if 2 * new.load <= rules.limits.load:
        counters.sources = counters.count
    if not new.memory & ~1 & rules.compared:
        floor = new.cost + cut_cost(
            rules.cut_costs, new.low & rules.compared, new.high & rules.compared
        )
        if floor < bucket.floor:
            bucket.floor, bucket.clean = floor, index
