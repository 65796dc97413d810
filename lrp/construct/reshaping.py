"""Procedures that change whole routes: splitting, swapping of depots, and route reduction."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from lrp.construct.clustering import depot_lengths, route_through
from lrp.construct.clusters import largest_first
from lrp.construct.tours import Heuristic
from lrp.construct.vrph import Vrph
from lrp.search.granular.walk import Walk
from lrp.search.network import Network, Tour


def _inner_edges(network: Network, tour: Tour) -> np.ndarray:
    """The length of each edge of the tour, with those at the depot put last."""
    return np.array([-1, *network.distance[tour.stops[:-1], tour.stops[1:]], -1])


def split(walk: Walk, vrph: Vrph, heuristic: Heuristic, repeats: int, edges: int) -> None:
    """Cut a chain out of the best solution's route with the longest edge, as a new route.

    Each pair of the route's `edges` longest edges is tried; each repeat takes another route.
    """
    network, tried = walk.network, set()
    for _ in range(repeats):
        tours = walk.best_tours()
        fresh = [t for t in tours if frozenset(t.stops) not in tried and len(t.stops) > 1]
        if not fresh or vrph.remaining() <= 0:
            break
        route = max(fresh, key=lambda tour: _inner_edges(network, tour).max())
        tried.add(frozenset(route.stops))
        longest = np.argsort(-_inner_edges(network, route), kind="stable")[:edges]
        for first, last in combinations(sorted(longest), 2):
            rest = route._replace(stops=route.stops[:first] + route.stops[last:])
            others = [tour for tour in [*tours, rest] if tour != route and tour.stops]
            chain = route._replace(stops=route.stops[first:last])
            for new in _new_route(walk, others, chain, heuristic):
                walk.load(vrph([*others, new], {route.depot, new.depot}))


def _new_route(
    walk: Walk, others: Sequence[Tour], chain: Tour, heuristic: Heuristic
) -> Iterator[Tour]:
    """The chain from the best other depot with room, or else its own, if a vehicle is left."""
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
        depot = min(np.flatnonzero(fits).tolist(), key=lambda d: (d == chain.depot, lengths[d]))
        yield route_through(network, depot, spare[-1], chain.stops, heuristic)


def separation(network: Network, one: Sequence[int], two: Sequence[int]) -> float:
    """The squared distance between two centres of gravity, from distances alone."""

    def spread(a: Sequence[int], b: Sequence[int]) -> float:
        return float(np.square(network.distance[np.ix_(a, b)]).mean())

    return spread(one, two) - (spread(one, one) + spread(two, two)) / 2


def swap_depots(
    walk: Walk, vrph: Vrph, heuristic: Heuristic, repeats: int, tried: set[Tour]
) -> None:
    """Try routes of the best solution at the nearest other depot that may have one more.

    Those that the change lengthens least come first; `tried` keeps them from coming again.
    """
    network = walk.network
    for _ in range(repeats):
        tours, moves = walk.best_tours(), []
        routes = Counter(tour.depot for tour in tours)
        roomy = {d for d, site in enumerate(network.depots) if routes[d] < site.max_routes}
        for route in tours:
            if route._replace(stops=tuple(sorted(route.stops))) not in tried and roomy - {
                route.depot
            }:
                depot = min(
                    roomy - {route.depot}, key=lambda d: separation(network, route.stops, [d])
                )
                lengths = depot_lengths(network, route.stops)
                moves.append((lengths[depot] - lengths[route.depot], route, depot))
        if not moves:
            tried.clear()
            return
        _, route, depot = min(moves)
        tried.add(route._replace(stops=tuple(sorted(route.stops))))
        moved = route_through(network, depot, route.vehicle, route.stops, heuristic)
        walk.load(vrph([moved if tour == route else tour for tour in tours], {route.depot, depot}))


def reduce_routes(walk: Walk, vrph: Vrph) -> None:
    """Dissolve routes of one or two customers while there are more routes than the load needs."""
    network, tours = walk.network, walk.tours()
    demands = network.places["demand"]
    needed = max(1, math.ceil(demands.sum() / max(network.fleet["capacity"].max(), 1e-300)))
    short = sorted(
        (t for t in tours if len(t.stops) <= 2), key=lambda t: demands[list(t.stops)].sum()
    )
    loose = [stop for tour in short[: max(0, len(tours) - needed)] for stop in tour.stops]
    for stop in loose:
        walk.take_out(stop)
    for stop in loose:
        walk.put_back(stop, may_add_route=False)
    if loose:
        sites, changed = walk.state.depots, {t.depot for t in set(tours) ^ set(walk.tours())}
        walk.load(vrph(walk.tours(), {d for d in changed if sites[d].load <= sites[d].capacity}))
