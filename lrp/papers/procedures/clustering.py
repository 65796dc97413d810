"""The initial hybrid procedure: a giant tour, clusters from every start, depots for the best."""

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from lrp.papers.procedures.assignment import assign, lower_bound
from lrp.papers.procedures.clusters import Cluster, partitions
from lrp.papers.procedures.tours import Heuristic, lengths_from_depots, short_tour
from lrp.toolkit.network import Network, Tour, customers_of


def route_through(
    network: Network, depot: int, vehicle: int, stops: Sequence[int], heuristic: Heuristic
) -> Tour:
    return Tour(depot, vehicle, tuple(short_tour(network.distance, [depot, *stops], heuristic)[1:]))


def depot_lengths(network: Network, stops: Sequence[int]) -> np.ndarray:
    lengths = np.empty(len(network.depots))
    lengths_from_depots(
        network.distance, np.array(stops), np.empty(len(stops) + 1, np.int64), lengths
    )
    return lengths


def cluster_routes(
    network: Network,
    heuristic: Heuristic,
    assignments: int,
    duration_reserve: float,
    overtime_penalty: float,
    remaining: Callable[[], float],
) -> list[Tour]:
    """The routes of the best start, which may be too long in duration; none if no start fits.

    Starts are tried in the order of their lower bounds, until none can win or `assignments` of
    them have been solved.
    """
    tour = short_tour(network.distance, customers_of(network).tolist(), heuristic)
    m = len(network.depots)

    @cache
    def priced(cluster: Cluster) -> tuple[np.ndarray, float]:
        kind, places = network.fleet[cluster.vehicle], network.places[list(cluster.stops)]
        lengths = depot_lengths(network, cluster.stops)
        overtime = np.maximum(0, lengths + places["service"].sum() - kind.max_duration)
        return kind.fixed_cost + kind.rate * lengths + overtime_penalty * overtime, places[
            "demand"
        ].sum()

    def tables(clusters: Sequence[Cluster]) -> tuple[np.ndarray, np.ndarray]:
        costs, loads = zip(*map(priced, clusters))
        return np.ascontiguousarray(np.transpose(costs)), np.array(loads)

    starts, half_time = [], remaining() / 2 if remaining() < math.inf else 0
    # Which way round a symmetric tour comes out is chance, so it is cut in both directions.
    tours = [tour, tour[::-1]] if network.symmetric else [tour]
    for clusters in partitions(network, tours, duration_reserve * network.distance[:m, m:].min()):
        starts.append((lower_bound(network, *tables(clusters)), clusters))
        if remaining() < half_time:
            break

    least, best = math.inf, []
    for bound, clusters in sorted(starts)[:assignments]:
        if bound >= least * (1 - 1e-9) or remaining() <= 0:
            break
        if found := assign(network, *tables(clusters), least, remaining()):
            least, best = found[0], list(zip(found[1], clusters))
    return [route_through(network, depot, c.vehicle, c.stops, heuristic) for depot, c in best]
