"""Orders and measures the customers of one route in a network."""

from collections.abc import Sequence

import numpy as np

from lrp.papers.procedures.routing.tours import (
    Heuristic,
    length_of,
    lengths_from_depots,
    short_tour,
)
from lrp.toolkit.network import Network, Tour


def reordered(network: Network, tour: Tour, heuristic: Heuristic) -> Tour:
    """Return the route with its customers in the order of a short tour from its depot."""
    ring = short_tour(network.distance, [tour.depot, *tour.stops], heuristic)
    return tour._replace(stops=tuple(ring[1:]))


def depot_lengths(network: Network, stops: Sequence[int]) -> np.ndarray:
    """Return, for each depot, the length of a short route from it through these customers."""
    lengths = np.empty(len(network.depots))
    ring = np.empty(len(stops) + 1, np.int64)
    lengths_from_depots(network.distance, np.array(stops), ring, lengths)
    return lengths


def load_of(network: Network, stops: Sequence[int]) -> float:
    """Return the sum of these customers' demands."""
    return network.places["demand"][list(stops)].sum()


def overtime(network: Network, tour: Tour) -> float:
    """Return by how much a route's driving and service pass its vehicle's duration limit, or 0."""
    length = length_of(network.distance, [tour.depot, *tour.stops])
    service = network.places["service"][list(tour.stops)].sum()
    return max(0.0, length + service - network.fleet["max_duration"][tour.vehicle])


def separation(network: Network, one: Sequence[int], two: Sequence[int]) -> float:
    """Return the squared distance between the centres of gravity of two groups of places.

    It is worked out from distances alone, so an instance needs no coordinates.
    """

    def spread(origins: Sequence[int], ends: Sequence[int]) -> float:
        return float(np.square(network.distance[np.ix_(origins, ends)]).mean())

    return spread(one, two) - (spread(one, one) + spread(two, two)) / 2
