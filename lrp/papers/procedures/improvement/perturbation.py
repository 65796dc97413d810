"""The three-route perturbation: a customer moves to the second route, and one on to the third."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.routing.routes import separation
from lrp.toolkit.network import Network, Tour

_ROUTES = 3


class _Edit(NamedTuple):
    """What happens to one route. An array has an entry for each customer of the first route."""

    tour: Tour
    longer: np.ndarray | float
    arriving: np.ndarray | int | None = None
    leaving: np.ndarray | int | None = None

    def growth(self, amounts: np.ndarray) -> np.ndarray | float:
        """By how much the route's sum grows, of these amounts that the places have."""
        gained = 0.0 if self.arriving is None else amounts[self.arriving]
        lost = 0.0 if self.leaving is None else amounts[self.leaving]
        return gained - lost


def neighbouring_routes(
    network: Network, tours: Sequence[Tour], generator: np.random.Generator
) -> list[Tour]:
    """A random route, its nearest by centre of gravity, and that one's nearest."""
    chosen = [tours[int(generator.integers(len(tours)))]]
    while len(chosen) < min(_ROUTES, len(tours)):
        others = [tour for tour in tours if tour not in chosen]
        nearest = min(others, key=lambda tour: separation(network, chosen[-1].stops, tour.stops))
        chosen.append(nearest)
    return chosen


def random_routes(tours: Sequence[Tour], generator: np.random.Generator) -> list[Tour]:
    """Return three of the routes at random, or all if there are fewer."""
    return [tours[index] for index in generator.permutation(len(tours))[:_ROUTES]]


def perturb(walk: Walk, routes: Sequence[Tour]) -> None:
    """Make the move among these three of the current routes that gives the least F2.

    The edges that it drops become tabu. With fewer than three routes nothing happens.
    """
    if len(routes) < _ROUTES:
        return
    changed = _after_best_move(walk, routes)
    if changed:
        walk.forbid(_edges(routes) - _edges(changed))
        others = [tour for tour in walk.tours() if tour not in routes]
        walk.load([*others, *changed])


def _after_best_move(walk: Walk, routes: Sequence[Tour]) -> list[Tour]:
    """The three routes after the best move, or none if there is no move."""
    network = walk.network
    one, two, three = routes
    movers = np.array(one.stops)
    out_of_one = _removals(network, one)
    into_two = _detours(network, two, movers)
    out_of_two = _removals(network, two)
    into_three = _detours(network, three, np.array(two.stops))
    least = math.inf
    best: list[Tour] = []
    for index, passed_on in enumerate(two.stops):
        detours = into_two.copy()
        detours[:, index : index + 2] = math.inf  # these two edges go with the customer
        if detours.min() == math.inf:
            continue
        edits = [
            _Edit(one, -out_of_one, leaving=movers),
            _Edit(two, detours.min(axis=1) - out_of_two[index], arriving=movers, leaving=passed_on),
            _Edit(three, into_three[index].min(), arriving=passed_on),
        ]
        values = _values(walk, edits)
        if values.min() < least:
            least = values.min()
            position = int(values.argmin())
            mover = one.stops[position]
            best = [
                _without(one, mover),
                _without(_with(two, mover, int(detours[position].argmin())), passed_on),
                _with(three, passed_on, int(into_three[index].argmin())),
            ]
    return best


def _edges(tours: Sequence[Tour]) -> set[tuple[int, int]]:
    return {edge for tour in tours for edge in pairwise((tour.depot, *tour.stops, tour.depot))}


def _with(tour: Tour, customer: int, position: int) -> Tour:
    return tour._replace(stops=(*tour.stops[:position], customer, *tour.stops[position:]))


def _without(tour: Tour, customer: int) -> Tour:
    return tour._replace(stops=tuple(stop for stop in tour.stops if stop != customer))


def _detours(network: Network, tour: Tour, customers: np.ndarray) -> np.ndarray:
    """What an insertion adds to the length: a line for each customer, a column for each edge."""
    distance = network.distance
    tails = [tour.depot, *tour.stops]
    heads = [*tour.stops, tour.depot]
    column = customers[:, None]
    return distance[tails, column] + distance[column, heads] - distance[tails, heads]


def _removals(network: Network, tour: Tour) -> np.ndarray:
    """What the removal of each of its customers takes from the tour's length."""
    distance = network.distance
    stops = list(tour.stops)
    before = [tour.depot, *stops[:-1]]
    after = [*stops[1:], tour.depot]
    return distance[before, stops] + distance[stops, after] - distance[before, after]


def _values(walk: Walk, edits: Sequence[_Edit]) -> np.ndarray:
    """F2 after the edits, up to a constant, for each customer that may leave the first route."""
    state = walk.state
    factors = walk.penalties()
    values = np.zeros(1)
    shipped = {edit.tour.depot: state.depots[edit.tour.depot].load for edit in edits}
    for edit in edits:
        route = state.routes[state.nodes[edit.tour.stops[0]].route]
        load = edit.growth(state.places["demand"])
        service = edit.growth(state.places["service"])
        overtime = route.length + edit.longer + route.service + service - route.max_duration
        values = values + route.rate * edit.longer + factors.duration * np.maximum(0, overtime)
        values = values + factors.route * np.maximum(0, route.load + load - route.capacity)
        shipped[edit.tour.depot] = shipped[edit.tour.depot] + load
    overflow = sum(
        np.maximum(0, load - state.depots[depot].capacity) for depot, load in shipped.items()
    )
    return values + factors.depot * overflow
