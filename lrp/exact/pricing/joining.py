"""Joins a forward and a backward path at a customer that both end at."""

import math
from typing import NamedTuple

import numpy as np

from lrp.exact.pricing.labels import LabelStore, PricingRules, cut_cost
from lrp.toolkit.compiling.jit import inlined, kernel, record

# A backward label: its cost without what the meeting customer adds, the least such cost up to
# here, and the least load from here on.
ENTRY = record(label=int, cost=float, least_cost=float, least_load=float)
MEETING = record(gain=float, forward=int, backward=int)


class LabelIndex(NamedTuple):
    """The undominated labels of a store, grouped by their customer."""

    entries: np.ndarray
    starts: np.ndarray


def new_index(store: LabelStore) -> LabelIndex:
    return LabelIndex(
        np.zeros(len(store.labels), ENTRY), np.zeros(len(store.buckets) + 2, np.int64)
    )


@kernel
def arrange(rules: PricingRules, store: LabelStore, index: LabelIndex) -> None:
    """Fill the index from the store's labels."""
    entries, starts, labels = index.entries, index.starts, store.labels[: store.counters[0].count]
    for at in range(len(starts)):
        starts[at] = 0
    for number in range(1, len(labels)):
        starts[labels[number].at + 2] += labels[number].cost < math.inf
    for at in range(1, len(starts)):
        starts[at] += starts[at - 1]
    for number in range(1, len(labels)):
        label = labels[number]
        if label.cost < math.inf:
            stop, entry = rules.stops[label.at], entries[starts[label.at + 1]]
            paid = cut_cost(
                rules.cut_costs, ~label.low & stop.counts_low, ~label.high & stop.counts_high
            )
            entry.label, entry.cost = number, label.cost + stop.dual - paid
            starts[label.at + 1] += 1
    for at in range(len(rules.stops)):
        cost = load = math.inf
        for k in range(starts[at], starts[at + 1]):
            entries[k].least_cost = cost = min(cost, entries[k].cost)
        for k in range(starts[at + 1] - 1, starts[at] - 1, -1):
            entries[k].least_load = load = min(load, labels[entries[k].label].load)


@kernel
def join(
    rules: PricingRules,
    forward: tuple[LabelStore, LabelIndex],
    backward: tuple[LabelStore, LabelIndex],
    base: float,
    meetings: np.ndarray,
    first: int,
    work: int,
) -> int:
    """Find each customer's route of the greatest gain, from `first` on; say where to go on.

    The gain is minus the reduced cost, divided by `base` plus the load. Every route has a customer
    at which it passes half the limit of load, or else it is met at its last customer.
    """
    (store, index), (other, others) = forward, backward
    limit = rules.limits.load
    for at in range(first, len(meetings)):
        if work < 0:
            return at
        stop, best, start = rules.stops[at], meetings[at], others.starts[at]
        best.gain = 0.0
        for k in range(index.starts[at], index.starts[at + 1]):
            head = store.labels[index.entries[k].label]
            room = stop.load + (limit - head.load if 2 * head.load > limit else 0.0)
            low, high = start, others.starts[at + 1]
            while low < high:
                middle = (low + high) // 2
                if others.entries[middle].least_load <= room:
                    low = middle + 1
                else:
                    high = middle
            for j in range(low - 1, start - 1, -1):
                entry = others.entries[j]
                if head.cost + entry.least_cost >= -best.gain * (base + head.load):
                    break
                work -= 2
                tail = other.labels[entry.label]
                weight, cost = base + head.load + tail.load - stop.load, head.cost + entry.cost
                if cost >= -best.gain * weight or tail.load > room:
                    continue
                if _fit(rules, head, tail):
                    odd_low = head.low & (tail.low ^ stop.counts_low)
                    cost += cut_cost(
                        rules.cut_costs, odd_low, head.high & (tail.high ^ stop.counts_high)
                    )
                    if cost < -best.gain * weight:
                        best.gain = -cost / weight
                        best.forward, best.backward = index.entries[k].label, entry.label
    return len(meetings)


@inlined
def _fit(rules: PricingRules, head: np.record, tail: np.record) -> bool:
    """Whether two paths that meet at a customer make a route within all limits but the load."""
    stop, limits = rules.stops[head.at], rules.limits
    return (
        head.memory & tail.memory == 1
        and head.time + tail.time - stop.service <= limits.time
        and head.length + tail.length <= limits.length
        and head.light + tail.light - stop.light <= limits.light
    )


@kernel
def trace(forward: np.ndarray, backward: np.ndarray, meeting: np.ndarray, stops: np.ndarray) -> int:
    """Write the customers of the route at `meeting[0]`, and return their number."""
    size, label = 0, meeting[0].forward
    while label:
        stops[size], label, size = forward[label].at, forward[label].parent, size + 1
    for k in range(size // 2):
        stops[k], stops[size - 1 - k] = stops[size - 1 - k], stops[k]
    label = backward[meeting[0].backward].parent
    while label:
        stops[size], label, size = backward[label].at, backward[label].parent, size + 1
    return size
