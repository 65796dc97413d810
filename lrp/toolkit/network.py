"""An instance and a solution as arrays, for kernels.

A place is a depot or a customer, and places are numbered depots first. A network holds only the
classic features of an instance; a solver that supports more adds the rest itself.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.instance import Instance
from lrp.model.solution import Route, Solution
from lrp.toolkit.compiling.jit import record

PLACE = record(demand=float, service=float)
DEPOT = record(capacity=float, opening_cost=float, max_routes=int)
VEHICLE = record(capacity=float, fixed_cost=float, rate=float, count=int, max_duration=float)
ROUTE_HEADER = record(depot=int, vehicle=int, size=int)  # `size` is its number of customers
# Half of the verifier's tolerance, so that rounding cannot make the two disagree.
SLACK = 1 + TOLERANCE / 2
TINY = 1e-300  # keeps a divisor above zero
_OUT_OF_LINE = 1000  # times the median distance
_SAMPLED_ROWS = 100  # of the matrix, from which that median is taken
_LONGEST_UNSCALED = 1e6  # a longest distance from 1 to this is left as it is
_SCALED_EXPONENT = 2  # any other is brought to about this power of ten
_MOST_EXPONENT = 100  # of the scale, so that scaled costs stay finite
_BLOCK_ROWS = 256  # of the matrix, which are copied at a time


class Network(NamedTuple):
    """The distances, and a record for each place, depot and vehicle type."""

    distance: np.ndarray
    places: np.ndarray
    depots: np.ndarray
    fleet: np.ndarray
    symmetric: bool
    scale: float  # distances, times and costs are the instance's, multiplied by this


class Tour(NamedTuple):
    """A route whose stops are numbered as places, where a `Route` numbers customers from 0."""

    depot: int
    vehicle: int
    stops: tuple[int, ...]


class Plan(NamedTuple):
    """A solution, or a part of one, in two arrays."""

    stops: np.ndarray  # the places of one route after those of the other
    routes: np.ndarray  # a `ROUTE_HEADER`, or a record that extends it, for each route


def network_of(instance: Instance, distance: np.ndarray | None = None) -> Network:
    """The instance as arrays. A given `distance` replaces its matrix, and is scaled in place."""
    if distance is None:
        distance = instance.distance_matrix()
    scale = _scale(_longest_road(distance))
    if scale != 1:
        if distance is instance.matrix:
            distance = distance.copy()
        distance *= scale
    customers = len(instance.customers)

    def most(count: int | None) -> int:
        return customers if count is None else min(customers, count)

    places = [(0.0, 0.0)] * len(instance.depots)
    places += [(c.demand, c.service_time * scale) for c in instance.customers]
    depots = [
        (d.capacity * SLACK, d.opening_cost * scale, most(d.max_routes)) for d in instance.depots
    ]
    fleet = [
        (
            v.capacity * SLACK,
            v.fixed_cost * scale,
            v.cost_per_distance,
            most(v.count),
            v.max_duration * scale * SLACK,
        )
        for v in instance.vehicle_types
    ]
    return Network(
        distance=distance,
        places=np.array(places, PLACE),
        depots=np.array(depots, DEPOT),
        fleet=np.array(fleet, VEHICLE),
        symmetric=instance.symmetric,
        scale=scale,
    )


def _longest_road(distance: np.ndarray) -> float:
    """The longest distance, but for those so far out of line that they stand for "no road"."""
    sample = distance[:: 1 + len(distance) // _SAMPLED_ROWS]
    sample = sample[sample < math.inf]
    limit = _OUT_OF_LINE * np.median(sample[sample > 0]) if sample.any() else math.inf
    longest = float(distance.max())
    return longest if longest < limit else float(sample[sample <= limit].max())


def _scale(longest: float) -> float:
    """Bring extreme units to the size of the benchmarks, for which temperatures are stated."""
    if longest == 0 or 1 <= longest <= _LONGEST_UNSCALED:
        return 1.0
    return 10.0 ** min(_SCALED_EXPONENT - round(math.log10(longest)), _MOST_EXPONENT)


def customers_of(network: Network) -> np.ndarray:
    """The places that are customers."""
    return np.arange(len(network.depots), len(network.places))


def nearest_customers(network: Network, most: int) -> np.ndarray:
    """A table with a row for each place: a customer's has its `most` nearest others, in order."""
    first = len(network.depots)
    size = len(network.places)
    most = min(most, size - first - 1)
    nearest = np.zeros((size, most), np.uint32)
    if most == 0:
        return nearest
    for start in range(first, size, _BLOCK_ROWS):
        block = slice(start, start + _BLOCK_ROWS)
        rows = network.distance[block, first:].copy()
        np.fill_diagonal(rows[:, start - first :], np.inf)
        chosen = np.sort(np.argpartition(rows, most - 1)[:, :most])
        order = np.argsort(np.take_along_axis(rows, chosen, 1), kind="stable")
        nearest[block] = np.take_along_axis(chosen, order, 1) + first
    return nearest


def widened(source: np.ndarray, kind: np.dtype) -> np.ndarray:
    """A copy of the records with the further fields of `kind`, at zero."""
    result = np.zeros(len(source), kind)
    for name in source.dtype.names or ():
        result[name] = source[name]
    return result


def plan_of(tours: Iterable[Tour]) -> Plan:
    """Pack the tours that have stops into the two arrays of a plan."""
    used = [tour for tour in tours if tour.stops]
    return Plan(
        np.array([stop for tour in used for stop in tour.stops], np.int64),
        np.array([(tour.depot, tour.vehicle, len(tour.stops)) for tour in used], ROUTE_HEADER),
    )


def tours_of(plan: Plan) -> list[Tour]:
    """Unpack a plan into a tour for each of its routes."""
    stops = plan.stops.tolist()
    tours = []
    start = 0
    for depot, vehicle, size, *_ in plan.routes.tolist():
        tours.append(Tour(depot, vehicle, tuple(stops[start : start + size])))
        start += size
    return tours


def solution_of(network: Network, tours: Sequence[Tour]) -> Solution:
    """The solution that has a route for each of these tours."""
    first = len(network.depots)
    return Solution(
        [Route(tour.depot, tour.vehicle, [stop - first for stop in tour.stops]) for tour in tours]
    )


def tours_from(network: Network, solution: Solution) -> list[Tour]:
    """A tour for each route of the solution that has customers."""
    first = len(network.depots)
    return [
        Tour(route.depot, route.vehicle_type, tuple(first + c for c in route.customers))
        for route in solution.routes
        if route.customers
    ]
