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
_BATCH = 2048  # the most labels that are extended to a customer in one turn
_ROUGH_BATCH = 3  # the most of those that the heuristic goes on with
_LEVELS = 1000  # the steps in which the load rises to its limit
_ROUGH_LEVELS = 60  # the same for the heuristic
# Work is counted in looks at a label. An extension and a test of dominance are worth so many.
_EXTENSION_WORK = 8
_DOMINANCE_WORK = 2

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
# Of the `count` labels, the first `sources` may be extended, up to the load `level`. It is the
# `turn` of one customer to draw on them.
COUNTERS = record(count=int, sources=int, level=float, turn=int, work=int)
LEG = record(cost=float, time=float, length=float)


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
    first: np.ndarray  # the `LEG` between the depot and each customer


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
    """Return a store with room for `size` labels. It must be cleared before each labelling."""
    return LabelStore(
        labels=np.zeros(size + customers + _BATCH, LABEL),
        buckets=np.zeros(customers, BUCKET),
        counters=np.zeros(1, COUNTERS),
        batch=np.zeros(_BATCH, np.int64),
    )


def clear(store: LabelStore) -> None:
    """Forget all labels but number 0, which stands for the depot."""
    store.counters[:] = 0
    store.counters["count"] = store.counters["sources"] = 1
    store.buckets[:] = 0
    store.buckets["floor"] = math.inf


@kernel
def extend(way: Direction, rules: PricingRules, store: LabelStore, work: int) -> int:
    """Extend labels for about so much `work`, and return DONE, PAUSED or FULL."""
    counters = store.counters[0]
    n = len(store.buckets)
    pause_at = counters.work + work
    levels = _LEVELS if rules.compared else _ROUGH_LEVELS
    while True:
        while counters.turn < n:
            if counters.count + _BATCH >= len(store.labels):
                return FULL
            if counters.work > pause_at:
                return PAUSED
            bucket = store.buckets[counters.turn]
            if not bucket.seen and rules.stops[counters.turn].load <= counters.level:
                bucket.seen = 1
                _start_label(way, rules, store, counters.turn)
            _extend_to(way, rules, store, counters.turn)
            counters.turn += 1
        lowest = math.inf
        for at in range(n):
            unseen = store.buckets[at].seen
            if unseen < counters.sources:
                lowest = min(lowest, store.labels[unseen].load + rules.stops[at].load)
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
        low >>= 8
        high >>= 8
        byte += 1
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
    stop, leg = rules.stops[at], way.first[at]
    limits = rules.limits
    new = store.labels[store.counters[0].count]
    new.cost = leg.cost - stop.dual
    new.load, new.light = stop.load, stop.light
    new.time = leg.time + stop.service if limits.time < math.inf else 0.0
    new.length = leg.length if limits.length < math.inf else 0.0
    new.at = at
    new.parent = 0
    new.memory = 1
    new.low, new.high = stop.counts_low, stop.counts_high
    if new.cost < math.inf and _within(new, limits):
        _keep_undominated(rules, store)


@inlined
def _plain(rules: PricingRules) -> bool:
    """Whether dominance compares no resource but the load, so that a bucket's `floor` holds."""
    limits = rules.limits
    counts_light = limits.light & rules.compared
    return limits.time == math.inf and limits.length == math.inf and not counts_light


@inlined
def _gather(way: Direction, rules: PricingRules, store: LabelStore, at: int) -> int:
    """Put in the batch the unseen labels that are worth extending to `at`; return their number."""
    labels, counters = store.labels, store.counters[0]
    bucket, stop = store.buckets[at], rules.stops[at]
    costs = way.cost[at]
    heaviest = labels[bucket.clean].load if rules.compared else 0.0
    floor = bucket.floor + stop.dual if _plain(rules) else math.inf
    source = bucket.seen
    end = min(counters.sources, source + _BATCH)
    count = 0
    least = math.inf
    while source < end and labels[source].load + stop.load <= counters.level:
        old = labels[source]
        cost = old.cost + costs[old.at]
        if cost < floor or (old.load + stop.load < heaviest and cost < math.inf):
            position = rules.position[old.at, at]
            if position < 0 or not old.memory >> position & 1:
                store.batch[count] = source
                if cost < least:  # the cheapest goes first, as it dominates most
                    least = cost
                    store.batch[count] = store.batch[0]
                    store.batch[0] = source
                count += 1
        source += 1
    counters.work += source - bucket.seen + _EXTENSION_WORK * count + 1
    bucket.seen = source
    return count


@inlined
def _memory_at(rules: PricingRules, old: np.record, at: int) -> int:
    """What a path still remembers when it has gone on to `at`, in the bits of that customer."""
    memory = 1
    bits = old.memory
    bit = 0
    while bits:
        position = rules.position[at, rules.near[old.at, bit]]
        # This sets the bit if the old one is set and `at` has that neighbour, without a branch.
        memory |= (bits & (position > 0)) << max(position, 0)
        bits >>= 1
        bit += 1
    return memory


@inlined
def _extend_to(way: Direction, rules: PricingRules, store: LabelStore, at: int) -> None:
    """Extend to `at` the labels that bring it no further than the present level."""
    labels, counters = store.labels, store.counters[0]
    bucket, stop = store.buckets[at], rules.stops[at]
    limits, costs = rules.limits, way.cost[at]
    plain = _plain(rules)
    count = _gather(way, rules, store, at)
    if not rules.compared:
        count = min(count, _ROUGH_BATCH)
    for source in store.batch[:count]:
        old, new = labels[source], labels[counters.count]
        new.cost = old.cost + costs[old.at] - stop.dual
        new.load = old.load + stop.load
        if (
            plain
            and new.cost >= bucket.floor
            and (new.load >= labels[bucket.clean].load or not rules.compared)
        ):
            continue
        new.light = old.light + stop.light
        new.time = new.length = 0.0
        if limits.time < math.inf:
            new.time = old.time + way.time[at, old.at] + stop.service
        if limits.length < math.inf:
            new.length = old.length + way.length[at, old.at]
        if not _within(new, limits):
            continue
        new.memory = _memory_at(rules, old, at)
        new.cost += cut_cost(
            rules.cut_costs, old.low & stop.counts_low, old.high & stop.counts_high
        )
        new.low = (old.low & stop.keeps_low) ^ stop.counts_low
        new.high = (old.high & stop.keeps_high) ^ stop.counts_high
        new.at, new.parent = at, source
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
    low = one.low & ~other.low & rules.compared
    high = one.high & ~other.high & rules.compared
    return one.cost + cut_cost(rules.cut_costs, low, high) <= other.cost


@inlined
def _keep_undominated(rules: PricingRules, store: LabelStore) -> None:
    """Keep the new label, which stands after the last one, unless it is dominated."""
    labels, counters = store.labels, store.counters[0]
    index = counters.count
    new = labels[index]
    bucket = store.buckets[new.at]
    before = steps = 0
    other = bucket.front
    while other and labels[other].cost <= new.cost:
        steps += _DOMINANCE_WORK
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
        steps += _DOMINANCE_WORK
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
    remembers_others = new.memory & ~1 & rules.compared
    if not remembers_others:
        floor = new.cost + cut_cost(
            rules.cut_costs, new.low & rules.compared, new.high & rules.compared
        )
        if floor < bucket.floor:
            bucket.floor, bucket.clean = floor, index
