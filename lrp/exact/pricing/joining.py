"""Joins a forward and a backward path at a customer that both end at."""

import math
from typing import NamedTuple

import numpy as np

from lrp.exact.pricing.labels import LabelStore, PricingRules, cut_cost, new_store
from lrp.toolkit.compiling.jit import inlined, kernel, record

# A backward label: its cost without what the meeting customer adds, the least such cost up to
# here, and the least load from here on.
ENTRY = record(label=int, cost=float, least_cost=float, least_load=float)
MEETING = record(gain=float, forward=int, backward=int)
_PAIR_WORK = 2  # of trying two labels together, in the units of the labelling's work


class LabelIndex(NamedTuple):
    """The undominated labels of a store, grouped by their customer."""

    entries: np.ndarray
    starts: np.ndarray


class Side(NamedTuple):
    """The labels of one direction, and their index."""

    store: LabelStore
    by_customer: LabelIndex


def new_side(customers: int, size: int) -> Side:
    """Return an empty side with room for `size` labels."""
    store = new_store(customers, size)
    index = LabelIndex(np.zeros(len(store.labels), ENTRY), np.zeros(customers + 2, np.int64))
    return Side(store, index)


@kernel
def arrange(rules: PricingRules, side: Side) -> None:
    """Fill a side's index from its labels, by a counting sort on their customers."""
    entries, starts = side.by_customer
    labels = side.store.labels[: side.store.counters[0].count]
    for at in range(len(starts)):
        starts[at] = 0
    for number in range(1, len(labels)):
        starts[labels[number].at + 2] += 1 if labels[number].cost < math.inf else 0
    for at in range(1, len(starts)):
        starts[at] += starts[at - 1]
    for number in range(1, len(labels)):
        label = labels[number]
        if label.cost < math.inf:
            stop, entry = rules.stops[label.at], entries[starts[label.at + 1]]
            paid = cut_cost(
                rules.cut_costs, ~label.low & stop.counts_low, ~label.high & stop.counts_high
            )
            entry.label = number
            entry.cost = label.cost + stop.dual - paid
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
    forward: Side,
    backward: Side,
    base: float,
    meetings: np.ndarray,
    first: int,
    work: int,
) -> int:
    """Find each customer's route of the greatest gain, from `first` on; say where to go on.

    The gain is minus the reduced cost, divided by `base` plus the load. Every route has a customer
    at which it passes half the limit of load, or else it is met at its last customer.
    """
    head_labels, heads = forward.store.labels, forward.by_customer
    tail_labels, tails = backward.store.labels, backward.by_customer
    limit = rules.limits.load
    for at in range(first, len(meetings)):
        if work < 0:
            return at
        stop, best = rules.stops[at], meetings[at]
        start = tails.starts[at]
        best.gain = 0.0
        for k in range(heads.starts[at], heads.starts[at + 1]):
            head = head_labels[heads.entries[k].label]
            room = stop.load + (limit - head.load if 2 * head.load > limit else 0.0)
            end = _end_of_fitting(tails, at, room)
            for j in range(end - 1, start - 1, -1):
                entry = tails.entries[j]
                if head.cost + entry.least_cost >= -best.gain * (base + head.load):
                    break
                work -= _PAIR_WORK
                tail = tail_labels[entry.label]
                weight = base + head.load + tail.load - stop.load
                cost = head.cost + entry.cost
                if cost >= -best.gain * weight or tail.load > room:
                    continue
                if _fit(rules, head, tail):
                    odd_low = head.low & (tail.low ^ stop.counts_low)
                    odd_high = head.high & (tail.high ^ stop.counts_high)
                    cost += cut_cost(rules.cut_costs, odd_low, odd_high)
                    if cost < -best.gain * weight:
                        best.gain = -cost / weight
                        best.forward, best.backward = heads.entries[k].label, entry.label
    return len(meetings)


@inlined
def _end_of_fitting(index: LabelIndex, at: int, room: float) -> int:
    """The customer's first entry from which on every load is above `room`, by bisection."""
    low, high = index.starts[at], index.starts[at + 1]
    while low < high:
        middle = (low + high) // 2
        if index.entries[middle].least_load <= room:
            low = middle + 1
        else:
            high = middle
    return low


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
    size = 0
    label = meeting[0].forward
    while label:
        stops[size] = forward[label].at
        label = forward[label].parent
        size += 1
    for k in range(size // 2):
        stops[k], stops[size - 1 - k] = stops[size - 1 - k], stops[k]
    label = backward[meeting[0].backward].parent
    while label:
        stops[size] = backward[label].at
        label = backward[label].parent
        size += 1
    return size
