"""The initial hybrid procedure: a giant tour, clusters from every start, depots for the best."""

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from lrp.papers.procedures.construction.assignment import assign, lower_bound
from lrp.papers.procedures.construction.clusters import Cluster, partitions
from lrp.papers.procedures.parameter_groups import Construction
from lrp.papers.procedures.routing.tours import Heuristic, lengths_from_depots, short_tour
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


def best_starts(
    network: Network, p: Construction, remaining: Callable[[], float]
) -> list[list[Tour]]:
    """The routes of the best start, or of the `screened_starts` best; they may take too long.

    Starts are tried in the order of their lower bounds, until none can win or `assignments` of
    them have been solved.
    """
    if not p.assign_opening_costs:
        network = network._replace(depots=network.depots.copy())
        network.depots["opening_cost"] = 0
    tour = short_tour(network.distance, customers_of(network).tolist(), p.tour)
    m = len(network.depots)

    @cache
    def priced(cluster: Cluster) -> tuple[np.ndarray, float]:
        kind, places = network.fleet[cluster.vehicle], network.places[list(cluster.stops)]
        lengths = depot_lengths(network, cluster.stops)
        overtime = np.maximum(0, lengths + places["service"].sum() - kind.max_duration)
        costs = kind.fixed_cost + kind.rate * lengths + p.overtime_penalty * overtime
        return costs, places["demand"].sum()

    def tables(clusters: Sequence[Cluster]) -> tuple[np.ndarray, np.ndarray]:
        costs, loads = zip(*map(priced, clusters))
        return np.ascontiguousarray(np.transpose(costs)), np.array(loads)

    starts, half_time = [], remaining() / 2 if remaining() < math.inf else 0
    # Which way round a symmetric tour comes out is chance, so it is cut in both directions.
    tours = [tour, tour[::-1]] if network.symmetric else [tour]
    reserve = p.duration_reserve * network.distance[:m, m:].min()
    for clusters in partitions(network, tours, reserve):
        starts.append((lower_bound(network, *tables(clusters)), clusters))
        if remaining() < half_time:
            break

    wanted, best = max(1, p.screened_starts), list[tuple[float, list[int], Sequence[Cluster]]]()
    for bound, clusters in sorted(starts)[: max(p.assignments, wanted)]:
        cutoff = best[-1][0] if len(best) == wanted else math.inf
        if bound >= cutoff * (1 - 1e-9) or remaining() <= 0:
            break
        if found := assign(network, *tables(clusters), cutoff, remaining()):
            best = sorted([*best, (*found, clusters)])[:wanted]

    @cache
    def route(depot: int, cluster: Cluster) -> Tour:
        return route_through(network, depot, cluster.vehicle, cluster.stops, p.tour)

    return [list(map(route, depots, clusters)) for _, depots, clusters in best]
