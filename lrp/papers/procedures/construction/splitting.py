"""Splitting: a chain of customers becomes a route of its own (thesis, section 2.3.2)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.construction.clustering import depot_lengths, route_through
from lrp.papers.procedures.construction.clusters import largest_first
from lrp.papers.procedures.routing.tours import Heuristic
from lrp.papers.procedures.routing.vrph import Vrph
from lrp.toolkit.network import Network, Tour

Tried = set[frozenset[int]]  # the customers of each route


def _edge_lengths(network: Network, tour: Tour) -> np.ndarray:
    return network.distance[[tour.depot, *tour.stops], [*tour.stops, tour.depot]]


def split(walk: Walk, vrph: Vrph, heuristic: Heuristic, edges: int, tried: Tried) -> None:
    """Cut a chain out of the best solution's untried route with the longest edge, as a new route.

    Each pair of the route's `edges` longest edges is tried.
    """
    network, tours = walk.network, walk.best_tours()
    fresh = [t for t in tours if frozenset(t.stops) not in tried and len(t.stops) > 1]
    if not fresh or vrph.remaining() <= 0:
        return
    route = max(fresh, key=lambda tour: _edge_lengths(network, tour).max())
    tried.add(frozenset(route.stops))
    longest = np.argsort(-_edge_lengths(network, route), kind="stable")[:edges]
    for first, last in combinations(sorted(longest), 2):
        rest = route._replace(stops=route.stops[:first] + route.stops[last:])
        others = [tour for tour in [*tours, rest] if tour != route and tour.stops]
        chain = route._replace(stops=route.stops[first:last])
        for new in _new_route(walk, others, chain, heuristic):
            walk.load(vrph([*others, new], {route.depot, new.depot}))


def _new_route(
    walk: Walk, others: Sequence[Tour], chain: Tour, heuristic: Heuristic
) -> Iterator[Tour]:
    """The chain from the best open depot with room, if a vehicle is left."""
    network, sites, fleet = walk.network, walk.state.depots, walk.network.fleet
    demands = network.places["demand"]
    load, used = demands[list(chain.stops)].sum(), Counter(tour.vehicle for tour in others)
    shipped, routes = np.zeros(len(sites)), np.zeros(len(sites))
    for tour in others:
        shipped[tour.depot] += demands[list(tour.stops)].sum()
        routes[tour.depot] += 1
    fits = (
        (shipped + load <= sites["capacity"])
        & (routes < sites["max_routes"])
        & (sites["allowed"] > 0)
    )
    spare = [
        v
        for v in largest_first(network)
        if used[v] < fleet["count"][v] and fleet["capacity"][v] >= load
    ]
    if spare and fits.any():
        lengths = depot_lengths(network, chain.stops)
        depot = min(np.flatnonzero(fits).tolist(), key=lambda d: lengths[d])
        yield route_through(network, depot, spare[-1], chain.stops, heuristic)
