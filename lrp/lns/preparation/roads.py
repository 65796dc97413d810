"""Marks the missing roads in the matrix of distances, and brings travel times to its units."""

import math
from typing import NamedTuple

import numpy as np

from lrp.model.instance import Instance
from lrp.toolkit.network import Network

_VIA = 6  # the way round a missing road leads by one of so many places nearest to its start
_VIA_FROM_DEPOT = 200  # or, from a depot, also by one of so many places all over the map
_NEIGHBOURS = 20  # a route is likely to go on to one of so many nearest places
_OUT_OF_LINE = 100  # times the median duration
_SAMPLED_ROWS = 100  # about the most rows of a table from which a mean is taken


class Roads(NamedTuple):
    """The travel times of a network, and the sizes of its roads in the network's units."""

    durations: np.ndarray  # in units of distance; empty if there is no table, or no need for it
    per_time: float  # the units of distance that one of the instance's units of time counts as
    marker: float  # what the matrix adds to the length of a missing road; infinite if none is
    longest: float  # of the roads that exist
    round_trip: float  # about the longest, from the first depot and back
    missing_share: float  # of the roads between neighbouring places


def roads_of(instance: Instance, network: Network, durations: np.ndarray | None) -> Roads:
    """Return the network's roads. Its distances and the table of `durations` change in place."""
    distance = network.distance
    fleet = instance.vehicle_types
    longest, marker = mark_missing(distance, len(network.depots), network.symmetric)
    limits = [vehicle.max_duration for vehicle in fleet if vehicle.max_duration < math.inf]
    clocked = instance.scheduled or bool(instance.features & {"costs per hour", "breaks"})
    if durations is None or not (limits or clocked):
        durations = np.zeros((0, 0))
        per_time = float(network.scale * np.mean([vehicle.speed or 1.0 for vehicle in fleet]))
    else:
        if not clocked:
            # A time beyond every limit rules out the same routes however large it is.
            np.minimum(durations, 2 * max(limits) or 1.0, out=durations)
        per_time = _mean_speed(distance, durations, marker)
        durations *= per_time
        if marker < math.inf:
            # A missing road takes as long as the way round it is.
            np.subtract(distance, marker, out=durations, where=distance >= marker)
    out_and_back = float(distance[0].max() + distance[:, 0].max()) or 1.0
    return Roads(
        durations=durations,
        per_time=per_time,
        marker=marker,
        longest=longest,
        round_trip=min(out_and_back, 2 * longest),
        missing_share=_missing_share(distance, marker),
    )


def _sample(table: np.ndarray) -> np.ndarray:
    return table[:: 1 + len(table) // _SAMPLED_ROWS]


def _mean_speed(distance: np.ndarray, durations: np.ndarray, marker: float) -> float:
    """The distance for each unit of time on a sample of the roads that exist; 1 if unknown."""
    real = _sample(distance) < marker
    length = _sample(distance)[real].sum()
    times = _sample(durations)[real]
    if not length or not times.any():
        return 1.0
    # A huge number that stands for "no road" must not set the scale.
    longest = _OUT_OF_LINE * np.median(times[times > 0])
    return float(length / np.minimum(times, longest).sum())


def _missing_share(distance: np.ndarray, marker: float) -> float:
    """The share of the missing roads among the shortest ways from a sample of the places."""
    if marker == math.inf:
        return 0.0
    rows = _sample(distance)
    nearest = np.argsort(np.fmod(rows, marker), kind="stable")[:, : _NEIGHBOURS + 1]
    return float((np.take_along_axis(rows, nearest, axis=1) >= marker).mean())


def mark_missing(distance: np.ndarray, depot_count: int, symmetric: bool) -> tuple[float, float]:
    """Replace the infinite entries in place. Return the longest road and the marker.

    `resources/missing_roads` says what the entries then mean.
    The marker is infinite if no route could need a missing road: none runs between two depots.
    """
    maxima = distance.max(axis=1)
    starts = np.flatnonzero(np.isinf(maxima))
    maxima[starts] = [_longest_finite(distance[start]) for start in starts]
    longest = float(maxima.max()) or 1.0
    # A way round counts as two of the longest roads at most, so no route is as long as this.
    marker = 2.0 ** math.ceil(math.log2(4 * longest * (len(distance) + 1)))
    needed = False
    spread = np.arange(depot_count, len(distance), 1 + len(distance) // _VIA_FROM_DEPOT)
    # Customers come first: the way to a depot by a customer's neighbour is hardly longer.
    for start in starts[::-1]:
        row = distance[start]
        ends = np.flatnonzero(np.isinf(row))
        via = np.argpartition(row, min(_VIA, len(row) - 1))[: _VIA + 1]
        via = np.r_[via, spread] if start < depot_count else via
        way_round = (row[via, None] + distance[via[:, None], ends]).min(axis=0, initial=2 * longest)
        driven = (ends >= depot_count) | (start >= depot_count)
        row[ends] = np.where(driven, way_round + marker, way_round)
        needed |= bool(driven.any())
        if symmetric:
            distance[ends, start] = row[ends]
    return longest, marker if needed else math.inf


def longest_in(table: np.ndarray) -> float:
    """The greatest finite entry of a table. It makes no second table as large."""
    largest = table.max()
    return float(largest if largest < math.inf else max(map(_longest_finite, table)))


def _longest_finite(row: np.ndarray) -> float:
    return row.max(initial=0, where=row < math.inf)
