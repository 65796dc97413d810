"""The initial hybrid procedure: a giant tour, clusters from every start, depots for the best."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from lrp.papers.procedures.construction.assignment import Assignment, assign, lower_bound
from lrp.papers.procedures.construction.clusters import Cluster, partitions
from lrp.papers.procedures.parameter_groups import Construction
from lrp.papers.procedures.routing.routes import depot_lengths, reordered
from lrp.papers.procedures.routing.tours import short_tour
from lrp.toolkit.network import Network, Tour, customers_of

_AS_DEAR = 1 - 1e-9  # of a cost: a start whose bound is so high cannot beat it


class _Start(NamedTuple):
    """One way to cut the giant tour, with a lower bound on the cost of its assignment."""

    bound: float
    clusters: tuple[Cluster, ...]


class _AssignedStart(NamedTuple):
    assignment: Assignment
    clusters: tuple[Cluster, ...]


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
    prices = _ClusterPrices(network, p.overtime_penalty)
    starts = _bounded_starts(network, p, prices=prices, remaining=remaining)

    wanted = max(1, p.screened_starts)
    best: list[_AssignedStart] = []
    for bound, clusters in sorted(starts)[: max(p.assignments, wanted)]:
        cutoff = best[-1].assignment.cost if len(best) == wanted else math.inf
        if bound >= cutoff * _AS_DEAR or remaining() <= 0:
            break
        costs, loads = prices.tables(clusters)
        assignment = assign(network, costs, loads, cutoff=cutoff, seconds=remaining())
        if assignment:
            best = sorted([*best, _AssignedStart(assignment, clusters)])[:wanted]

    @cache
    def route(depot: int, cluster: Cluster) -> Tour:
        return reordered(network, Tour(depot, cluster.vehicle, cluster.stops), p.tour)

    return [list(map(route, start.assignment.depots, start.clusters)) for start in best]


class _ClusterPrices:
    """Prices each distinct cluster once, as a route from each depot."""

    def __init__(self, network: Network, overtime_penalty: float) -> None:
        self._network = network
        self._overtime_penalty = overtime_penalty
        self._known: dict[Cluster, tuple[np.ndarray, float]] = {}

    def tables(self, clusters: Sequence[Cluster]) -> tuple[np.ndarray, np.ndarray]:
        """Return the clusters' costs, with a line for each depot, and their loads."""
        costs, loads = zip(*map(self._costs_and_load, clusters))
        return np.ascontiguousarray(np.transpose(costs)), np.array(loads)

    def _costs_and_load(self, cluster: Cluster) -> tuple[np.ndarray, float]:
        if cluster not in self._known:
            vehicle_type = self._network.fleet[cluster.vehicle]
            places = self._network.places[list(cluster.stops)]
            lengths = depot_lengths(self._network, cluster.stops)
            overtime = np.maximum(0, lengths + places["service"].sum() - vehicle_type.max_duration)
            costs = vehicle_type.fixed_cost + vehicle_type.rate * lengths
            self._known[cluster] = costs + self._overtime_penalty * overtime, places["demand"].sum()
        return self._known[cluster]


def _bounded_starts(
    network: Network, p: Construction, *, prices: _ClusterPrices, remaining: Callable[[], float]
) -> list[_Start]:
    """Cut the giant tour from every customer, for at most half of the time that it leaves."""
    tour = short_tour(network.distance, customers_of(network).tolist(), p.tour)
    half_time = remaining() / 2 if remaining() < math.inf else 0
    # Which way round a symmetric tour comes out is chance, so it is cut in both directions.
    tours = [tour, tour[::-1]] if network.symmetric else [tour]
    depots = len(network.depots)
    reserve = p.duration_reserve * network.distance[:depots, depots:].min()
    starts = []
    for clusters in partitions(network, tours, reserve):
        costs, loads = prices.tables(clusters)
        starts.append(_Start(lower_bound(network, costs, loads), clusters))
        if remaining() < half_time:
            break
    return starts
