"""Swapping: a route moves to another depot (thesis, section 4.3.3)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.routing.routes import depot_lengths, reordered, separation
from lrp.papers.procedures.routing.tours import Heuristic
from lrp.papers.procedures.routing.vrph import Vrph
from lrp.toolkit.network import Network, Tour


class _Swap(NamedTuple):
    lengthening: float
    route: Tour
    depot: int  # to which it moves


def swap_depots(
    walk: Walk, vrph: Vrph, *, heuristic: Heuristic, repeats: int, tried: set[Tour]
) -> None:
    """Try routes of the best solution at the nearest other depot that may have one more.

    Those that the change lengthens least come first; `tried` keeps them from coming again, until
    all have had their turn.
    """
    for _ in range(repeats):
        tours = walk.best_tours()
        swap = min(_untried_swaps(walk.network, tours, tried), default=None)
        if swap is None:
            tried.clear()
            return
        tried.add(_unordered(swap.route))
        moved = reordered(walk.network, swap.route._replace(depot=swap.depot), heuristic)
        swapped = [moved if tour == swap.route else tour for tour in tours]
        walk.load(vrph(swapped, {swap.route.depot, swap.depot}))


def _unordered(route: Tour) -> Tour:
    """The route in a form that is the same for every order of its customers."""
    return route._replace(stops=tuple(sorted(route.stops)))


def _untried_swaps(network: Network, tours: Sequence[Tour], tried: set[Tour]) -> Iterator[_Swap]:
    def apart(route: Tour, depot: int) -> float:
        return separation(network, route.stops, [depot])

    routes = Counter(tour.depot for tour in tours)
    limits = network.depots["max_routes"]
    roomy = {depot for depot, limit in enumerate(limits) if routes[depot] < limit}
    for route in tours:
        others = roomy - {route.depot}
        if others and _unordered(route) not in tried:
            nearest = min(others, key=partial(apart, route))
            lengths = depot_lengths(network, route.stops)
            yield _Swap(lengths[nearest] - lengths[route.depot], route, nearest)
