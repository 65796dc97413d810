"""Short tours through a set of places: LKH by way of elkai, or 2-opt and Or-opt of our own."""

from collections.abc import Sequence
from importlib.util import find_spec
from typing import Literal

import numpy as np

from lrp.papers.granular.tolerances import NOISE
from lrp.toolkit.compiling.jit import inlined, kernel

Heuristic = Literal["lkh", "builtin"]
# LKH takes integers, and aborts the process on large ones.
_LKH_RANGE = 1e6
# Beyond this many places one call of LKH takes many seconds, and cannot be interrupted.
_LKH_MOST = 700
_LONGEST_CHAIN = 3  # of the places that Or-opt moves together


def available(heuristic: Heuristic) -> Heuristic:
    """Return the heuristic that will run in place of this one: without elkai, the built-in one."""
    return heuristic if find_spec("elkai") else "builtin"


def length_of(distance: np.ndarray, ring: Sequence[int]) -> float:
    """Return the length of a closed tour through these places."""
    return float(distance[ring, [*ring[1:], ring[0]]].sum())


def short_tour(distance: np.ndarray, places: Sequence[int], heuristic: Heuristic) -> list[int]:
    """A tour that begins with the first of `places` and is no longer than their own order."""
    rings = [list(places)]
    for ring in (np.array(places), _nearest_first(distance, places)):
        improve(distance, ring)
        rings.append(ring.tolist())
    if available(heuristic) == "lkh" and 3 < len(places) <= _LKH_MOST:
        known_length = min(length_of(distance, ring) for ring in rings)
        rings.insert(1, _lkh(distance, places, known_length))  # of equal tours, the first wins
    return min(rings, key=lambda ring: length_of(distance, ring))


def _lkh(distance: np.ndarray, places: Sequence[int], known_length: float) -> list[int]:
    import elkai

    # No better tour has an edge this long, and a longer one would round all others to 0.
    block = np.minimum(distance[np.ix_(places, places)], known_length)
    whole = np.rint(block / (block.max() or 1.0) * _LKH_RANGE).astype(int)
    order = elkai.DistanceMatrix(whole.tolist()).solve_tsp(runs=1)[:-1]
    return [places[index] for index in np.roll(order, -order.index(0))]


def _nearest_first(distance: np.ndarray, places: Sequence[int]) -> np.ndarray:
    ring = np.array(places)
    for done in range(1, len(ring)):
        nearest = done + distance[ring[done - 1], ring[done:]].argmin()
        ring[done], ring[nearest] = ring[nearest], ring[done]
    return ring


@inlined
def _reverse(ring: np.ndarray, first: int, last: int) -> None:
    for offset in range((last - first + 1) // 2):
        ring[first + offset], ring[last - offset] = ring[last - offset], ring[first + offset]


@kernel
def improve(distance: np.ndarray, ring: np.ndarray) -> float:
    """Bring a tour to a local minimum, leaving its first place where it is; return its length."""
    length = 0.0
    for index in range(len(ring)):
        length += distance[ring[index - 1], ring[index]]
    while True:
        gain = _two_opt(distance, ring, NOISE * length) + _or_opt(distance, ring, NOISE * length)
        if gain == 0:
            return length
        length = max(0.0, length - gain)


@inlined
def _two_opt(d: np.ndarray, ring: np.ndarray, noise: float) -> float:
    """Reverse each stretch b..c, between a and e, that gains by it; return the whole gain."""
    size = len(ring)
    gained = 0.0
    for first in range(1, size - 1):
        turning = 0.0  # what the stretch gains when driven the other way
        for last in range(first + 1, size):
            a, b = ring[first - 1], ring[first]
            c, e = ring[last], ring[(last + 1) % size]
            turning += d[ring[last - 1], c] - d[c, ring[last - 1]]
            gain = (d[a, b] + d[c, e]) - (d[a, c] + d[b, e]) + turning
            if gain > noise:
                _reverse(ring, first, last)
                gained += gain
                turning = -turning
    return gained


@inlined
def _or_opt(d: np.ndarray, ring: np.ndarray, noise: float) -> float:
    """Move each short chain b..c to the first edge (u, v) where it gains; return the whole gain."""
    size = len(ring)
    gained = 0.0
    for count in range(1, _LONGEST_CHAIN + 1):
        for first in range(1, size - count + 1):
            last = first + count - 1
            a, b = ring[first - 1], ring[first]
            c, e = ring[last], ring[(last + 1) % size]
            for at in range(size):
                u, v = ring[at], ring[(at + 1) % size]
                gain = (d[a, b] + d[c, e] + d[u, v]) - (d[a, e] + d[u, b] + d[c, v])
                if gain > noise and not first - 1 <= at <= last:
                    # Three reversals exchange the stretch from `start` to `cut` with the next.
                    start, cut, stop = (first, last, at) if at > last else (at + 1, first - 1, last)
                    _reverse(ring, start, cut)
                    _reverse(ring, cut + 1, stop)
                    _reverse(ring, start, stop)
                    gained += gain
                    break
    return gained


@kernel
def lengths_from_depots(
    distance: np.ndarray, stops: np.ndarray, ring: np.ndarray, lengths: np.ndarray
) -> None:
    """Write into `lengths`, for each depot, the length of a short tour through it and `stops`.

    The `ring` is working space for one place more than there are stops.
    """
    for depot in range(len(lengths)):
        cut, least = 0, np.inf
        for index in range(len(stops)):
            tail, head = stops[index - 1], stops[index]
            detour = distance[tail, depot] + distance[depot, head] - distance[tail, head]
            if detour < least:
                cut, least = index, detour
        ring[0] = depot
        for index in range(len(stops)):
            ring[index + 1] = stops[(cut + index) % len(stops)]
        lengths[depot] = improve(distance, ring)
