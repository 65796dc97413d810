"""Swapping: a route moves to another depot (thesis, section 4.3.3)."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.construction.clustering import depot_lengths, route_through
from lrp.papers.procedures.routing.tours import Heuristic
from lrp.papers.procedures.routing.vrph import Vrph
from lrp.toolkit.network import Network, Tour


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
