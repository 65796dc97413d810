"""Splitting: a chain of customers becomes a route of its own (thesis, section 2.3.2)."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.construction.clusters import largest_first
from lrp.papers.procedures.routing.routes import depot_lengths, load_of, reordered
from lrp.papers.procedures.routing.tours import Heuristic
from lrp.papers.procedures.routing.vrph import Vrph
from lrp.toolkit.network import Network, Tour

Tried = set[frozenset[int]]  # the customers of each route that splitting has tried


def _edge_lengths(network: Network, tour: Tour) -> np.ndarray:
    return network.distance[[tour.depot, *tour.stops], [*tour.stops, tour.depot]]


def split(walk: Walk, vrph: Vrph, *, heuristic: Heuristic, edges: int, tried: Tried) -> None:
    """Cut a chain out of the best solution's untried route with the longest edge, as a new route.

    Each pair of the route's `edges` longest edges is tried.
    """
    network = walk.network
    tours = walk.best_tours()
    fresh = [tour for tour in tours if frozenset(tour.stops) not in tried and len(tour.stops) > 1]
    if not fresh or vrph.remaining() <= 0:
        return
    route = max(fresh, key=lambda tour: _edge_lengths(network, tour).max())
    tried.add(frozenset(route.stops))
    longest = np.argsort(-_edge_lengths(network, route), kind="stable")[:edges]
    for first, last in combinations(sorted(longest), 2):
        rest = route._replace(stops=route.stops[:first] + route.stops[last:])
        others = [tour for tour in [*tours, rest] if tour != route and tour.stops]
        new = _new_route(walk, others, route.stops[first:last])
        if new:
            new = reordered(network, new, heuristic)
            walk.load(vrph([*others, new], {route.depot, new.depot}))


def _new_route(walk: Walk, others: Sequence[Tour], chain: tuple[int, ...]) -> Tour | None:
    """The chain with the best usable depot and the smallest spare vehicle that hold it, if any."""
    network = walk.network
    depots, fleet = walk.state.depots, network.fleet
    load = load_of(network, chain)
    shipped = np.zeros(len(depots))
    routes = np.zeros(len(depots))
    for tour in others:
        shipped[tour.depot] += load_of(network, tour.stops)
        routes[tour.depot] += 1
    fits = (
        (shipped + load <= depots["capacity"])
        & (routes < depots["max_routes"])
        & (depots["allowed"] > 0)
    )
    used = Counter(tour.vehicle for tour in others)
    spare = [
        vehicle
        for vehicle in largest_first(network)
        if used[vehicle] < fleet["count"][vehicle] and fleet["capacity"][vehicle] >= load
    ]
    if not spare or not fits.any():
        return None
    lengths = depot_lengths(network, chain)
    best_depot = min(np.flatnonzero(fits).tolist(), key=lambda depot: lengths[depot])
    return Tour(best_depot, spare[-1], chain)
