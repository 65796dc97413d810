"""The three-route perturbation: a customer moves to the second route, and one on to the third."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.swapping import separation
from lrp.toolkit.network import Network, Tour


def neighbouring_routes(
    network: Network, tours: Sequence[Tour], generator: np.random.Generator
) -> list[Tour]:
    """A random route, its nearest by centre of gravity, and that one's nearest."""
    chosen = [tours[int(generator.integers(len(tours)))]]
    while len(chosen) < min(3, len(tours)):
        others = [tour for tour in tours if tour not in chosen]
        chosen.append(min(others, key=lambda t: separation(network, chosen[-1].stops, t.stops)))
    return chosen


def random_routes(tours: Sequence[Tour], generator: np.random.Generator) -> list[Tour]:
    return [tours[index] for index in generator.permutation(len(tours))[:3]]


def perturb(walk: Walk, routes: Sequence[Tour]) -> None:
    """Make the move among these three of the current routes that gives the least F2."""
    if len(routes) < 3:
        return
    network, (one, two, three) = walk.network, routes
    first, second = np.array(one.stops), np.array(two.stops)
    into_two, into_three = _detours(network, two, first), _detours(network, three, second)
    out_of_one, out_of_two = _removals(network, one), _removals(network, two)
    least, best = math.inf, None
    for index, passed in enumerate(second):
        detours = into_two.copy()
        detours[:, index : index + 2] = math.inf
        if detours.min() == math.inf:
            continue
        values = _value(walk, [
            (one, -out_of_one, [(first, -1)]),
            (two, detours.min(axis=1) - out_of_two[index], [(first, 1), (passed, -1)]),
            (three, into_three[index].min(), [(passed, 1)]),
        ])  # fmt: skip
        if values.min() < least:
            mover = int(values.argmin())
            least, best = values.min(), (mover, detours[mover].argmin(), index)
    if best:
        mover, gap, index = best
        moved, passed = one.stops[mover], two.stops[index]
        changed = (
            _with(one, moved),
            _with(two, passed, moved, gap),
            _with(three, -1, passed, into_three[index].argmin()),
        )
        walk.forbid(_edges(routes) - _edges(changed))
        walk.load([*(tour for tour in walk.tours() if tour not in routes), *changed])


def _edges(tours: Sequence[Tour]) -> set[tuple[int, int]]:
    return {edge for t in tours for edge in pairwise((t.depot, *t.stops, t.depot))}


def _with(tour: Tour, leaving: int, arriving: int = -1, gap: int | np.integer = 0) -> Tour:
    stops = (*tour.stops[:gap], arriving, *tour.stops[gap:])
    return tour._replace(stops=tuple(stop for stop in stops if stop not in (leaving, -1)))


def _detours(network: Network, tour: Tour, customers: np.ndarray) -> np.ndarray:
    """For each customer, and each edge of the tour."""
    d, tails, heads = network.distance, [tour.depot, *tour.stops], [*tour.stops, tour.depot]
    return d[tails, customers[:, None]] + d[customers[:, None], heads] - d[tails, heads]


def _removals(network: Network, tour: Tour) -> np.ndarray:
    d, ring = network.distance, [tour.depot, *tour.stops, tour.depot]
    return d[ring[:-2], ring[1:-1]] + d[ring[1:-1], ring[2:]] - d[ring[:-2], ring[2:]]


def _value(walk: Walk, changes: Sequence[tuple[Tour, np.ndarray, list]]) -> np.ndarray:
    """F2 up to a constant, if each tour grows by this length and gains or loses these customers."""
    s, (per_load, per_stock, per_time) = walk.state, walk.penalties()
    value, shipped = np.zeros(1), {tour.depot: s.depots[tour.depot].load for tour, _, _ in changes}
    for tour, longer, customers in changes:
        route = s.routes[s.nodes[tour.stops[0]].route]
        load, service = (
            sum(sign * s.places[name][c] for c, sign in customers) for name in ("demand", "service")
        )
        overtime = route.length + longer + route.service + service - route.max_duration
        value = value + route.rate * longer + per_time * np.maximum(0, overtime)
        value = value + per_load * np.maximum(0, route.load + load - route.capacity)
        shipped[tour.depot] = shipped[tour.depot] + load
    return value + per_stock * sum(
        np.maximum(0, v - s.depots[d].capacity) for d, v in shipped.items()
    )
