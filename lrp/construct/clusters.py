"""Cuts the giant tour into clusters that one vehicle each can serve, the largest vehicles first."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lrp.search.network import Network


class Cluster(NamedTuple):
    start: int  # a position in the giant tour
    size: int
    vehicle: int


def largest_first(network: Network) -> list[int]:
    fleet = network.fleet
    order = np.lexsort((fleet["rate"], fleet["fixed_cost"], -fleet["capacity"]))
    return [vehicle for vehicle in order.tolist() if fleet["count"][vehicle]]


def partitions(
    network: Network, tour: Sequence[int], reserve: float
) -> Iterator[tuple[Cluster, ...]]:
    """The distinct clusterings from every start that the fleet and the depots' routes can hold.

    A cluster's duration leaves `reserve` for the trips from and to a depot.
    """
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

    seen, most = set(), network.depots["max_routes"].sum()
    for first in range(n):
        clusters, done = [], 0
        for vehicle, fitting in sizes.items():
            for _ in range(network.fleet["count"][vehicle]):
                start = (first + done) % n
                if not (size := min(fitting[start], n - done)):
                    break
                clusters.append(Cluster(start, size, vehicle))
                done += size
        # One cluster of all customers is the same from every start.
        key = frozenset(clusters) if len(clusters) > 1 else None
        if done == n and len(clusters) <= most and key not in seen:
            seen.add(key)
            yield tuple(clusters)
