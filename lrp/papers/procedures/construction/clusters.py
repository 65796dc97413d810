"""Cuts the giant tour into clusters that one vehicle each can serve, the largest vehicles first."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from lrp.toolkit.network import Network


class Cluster(NamedTuple):
    stops: tuple[int, ...]
    vehicle: int


def largest_first(network: Network) -> list[int]:
    fleet = network.fleet
    order = np.lexsort((fleet["rate"], fleet["fixed_cost"], -fleet["capacity"]))
    return [vehicle for vehicle in order.tolist() if fleet["count"][vehicle]]


def partitions(
    network: Network, tours: Sequence[Sequence[int]], reserve: float
) -> Iterator[tuple[Cluster, ...]]:
    """The distinct clusterings from every start that the fleet and the depots' routes can hold.

    A cluster's duration leaves `reserve` for the trips from and to a depot.
    """
    seen, most = set(), network.depots["max_routes"].sum()
    for clusters in (each for tour in tours for each in _cuts(network, tour, reserve)):
        key = frozenset((frozenset(stops), vehicle) for stops, vehicle in clusters)
        if len(clusters) <= most and hash(key) not in seen:
            seen.add(hash(key))
            yield clusters


def _cuts(network: Network, tour: Sequence[int], reserve: float) -> Iterator[tuple[Cluster, ...]]:
    n, twice = len(tour), [*tour, *tour]
    loads = np.concatenate([[0], network.places["demand"][twice].cumsum()])
    served = np.concatenate([[0], network.places["service"][twice].cumsum()])
    driven = np.concatenate([[0], network.distance[twice[:-1], twice[1:]].cumsum()])
    sizes, starts = {}, np.arange(n)
    for vehicle in largest_first(network):
        kind = network.fleet[vehicle]
        room = min(kind.capacity, network.depots["capacity"].max())
        by_load = np.searchsorted(loads, loads[:n] + room, "right") - 1 - starts
        deadline = driven[:n] + served[:n] + kind.max_duration - reserve
        by_time = np.searchsorted(driven + served[1:], deadline, "right") - starts
        sizes[vehicle] = np.minimum(by_load, np.maximum(by_time, 1)).tolist()

    @cache
    def cluster(start: int, size: int, vehicle: int) -> Cluster:
        return Cluster(tuple(twice[start : start + size]), vehicle)

    for first in range(n):
        clusters, done = [], 0
        for vehicle, fitting in sizes.items():
            for _ in range(network.fleet["count"][vehicle]):
                start = (first + done) % n
                if not (size := min(fitting[start], n - done)):
                    break
                clusters.append(cluster(start, size, vehicle))
                done += size
        if done == n:
            yield tuple(clusters)
