"""Cuts the giant tour into clusters that one vehicle each can serve, the largest vehicles first."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from lrp.toolkit.network import Network


class Cluster(NamedTuple):
    """Consecutive customers of the giant tour, and the vehicle type that serves them."""

    stops: tuple[int, ...]
    vehicle: int


def largest_first(network: Network) -> list[int]:
    """Return the types that have vehicles: the largest first, and of equals the cheapest."""
    fleet = network.fleet
    order = np.lexsort((fleet["rate"], fleet["fixed_cost"], -fleet["capacity"]))
    return [vehicle for vehicle in order.tolist() if fleet["count"][vehicle]]


def partitions(
    network: Network, tours: Sequence[Sequence[int]], reserve: float
) -> Iterator[tuple[Cluster, ...]]:
    """The distinct clusterings from every start that the fleet and the depots' routes can hold.

    A cluster's duration leaves `reserve` for the trips from and to a depot.
    """
    seen = set()  # holds hashes, since the sets of all starts would take much memory
    most = network.depots["max_routes"].sum()
    for tour in tours:
        for clusters in _cuts(network, tour, reserve):
            key = hash(frozenset((frozenset(stops), vehicle) for stops, vehicle in clusters))
            if len(clusters) <= most and key not in seen:
                seen.add(key)
                yield clusters


def _cluster_sizes(network: Network, tour: Sequence[int], reserve: float) -> dict[int, list[int]]:
    """For each vehicle type, the largest first: the customers it can serve from each position."""
    n = len(tour)
    twice = [*tour, *tour]  # a cluster may run on past the tour's end
    loads = np.concatenate([[0], network.places["demand"][twice].cumsum()])
    served = np.concatenate([[0], network.places["service"][twice].cumsum()])
    driven = np.concatenate([[0], network.distance[twice[:-1], twice[1:]].cumsum()])
    starts = np.arange(n)
    sizes = {}
    for vehicle in largest_first(network):
        vehicle_type = network.fleet[vehicle]
        room = min(vehicle_type.capacity, network.depots["capacity"].max())
        by_load = np.searchsorted(loads, loads[:n] + room, "right") - 1 - starts
        deadline = driven[:n] + served[:n] + vehicle_type.max_duration - reserve
        by_time = np.searchsorted(driven + served[1:], deadline, "right") - starts
        sizes[vehicle] = np.minimum(by_load, np.maximum(by_time, 1)).tolist()
    return sizes


def _cuts(network: Network, tour: Sequence[int], reserve: float) -> Iterator[tuple[Cluster, ...]]:
    """Yield the clusters from each first customer from which the fleet can serve the whole tour."""
    n = len(tour)
    twice = [*tour, *tour]
    sizes = _cluster_sizes(network, tour, reserve)

    @cache
    def cluster(start: int, size: int, vehicle: int) -> Cluster:
        return Cluster(tuple(twice[start : start + size]), vehicle)

    for first in range(n):
        clusters = []
        done = 0
        for vehicle, fitting in sizes.items():
            for _ in range(network.fleet["count"][vehicle]):
                start = (first + done) % n
                size = min(fitting[start], n - done)
                if not size:
                    break
                clusters.append(cluster(start, size, vehicle))
                done += size
        if done == n:
            yield tuple(clusters)
