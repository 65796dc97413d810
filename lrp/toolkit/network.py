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
_OUT_OF_LINE = 1000  # times the median distance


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
    distance = instance.distance_matrix() if distance is None else distance
    scale, n = _scale(_longest_road(distance)), len(instance.customers)
    if scale != 1:
        distance = np.multiply(
            distance, scale, out=None if distance is instance.matrix else distance
        )

    def most(count: int | None) -> int:
        return n if count is None else min(n, count)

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
    arrays = np.array(places, PLACE), np.array(depots, DEPOT), np.array(fleet, VEHICLE)
    return Network(distance, *arrays, instance.symmetric, scale)


def _longest_road(distance: np.ndarray) -> float:
    """The longest distance, but for those so far out of line that they stand for "no road"."""
    sample = distance[:: 1 + len(distance) // 100]
    sample = sample[sample < math.inf]
    limit = _OUT_OF_LINE * np.median(sample[sample > 0]) if sample.any() else math.inf
    longest = float(distance.max())
    return longest if longest < limit else float(sample[sample <= limit].max())


def _scale(longest: float) -> float:
    """Bring extreme units to the size of the benchmarks, for which temperatures are stated."""
    if longest == 0 or 1 <= longest <= 1e6:
        return 1.0
    return 10.0 ** min(2 - round(math.log10(longest)), 100)


def customers_of(network: Network) -> np.ndarray:
    """The places that are customers."""
    return np.arange(len(network.depots), len(network.places))


def nearest_customers(network: Network, most: int) -> np.ndarray:
    """For each customer's place, the nearest other customers in order."""
    first, size = len(network.depots), len(network.places)
    most = min(most, size - first - 1)
    nearest = np.zeros((size, most), np.uint32)
    for start in range(first, size if most else first, 256):
        rows = network.distance[start : start + 256, first:].copy()
        np.fill_diagonal(rows[:, start - first :], np.inf)
        chosen = np.sort(np.argpartition(rows, most - 1)[:, :most])
        order = np.argsort(np.take_along_axis(rows, chosen, 1), kind="stable")
        nearest[start : start + 256] = np.take_along_axis(chosen, order, 1) + first
    return nearest


def widened(source: np.ndarray, kind: np.dtype) -> np.ndarray:
    """A copy of the records with the further fields of `kind`, at zero."""
    result = np.zeros(len(source), kind)
    for name in source.dtype.names or ():
        result[name] = source[name]
    return result


def plan_of(tours: Iterable[Tour]) -> Plan:
    """Pack the tours that have stops."""
    used = [tour for tour in tours if tour.stops]
    return Plan(
        np.array([stop for tour in used for stop in tour.stops], np.int64),
        np.array([(tour.depot, tour.vehicle, len(tour.stops)) for tour in used], ROUTE_HEADER),
    )


def tours_of(plan: Plan) -> list[Tour]:
    stops, tours, start = plan.stops.tolist(), [], 0
    for depot, vehicle, size, *_ in plan.routes.tolist():
        tours.append(Tour(depot, vehicle, tuple(stops[start : start + size])))
        start += size
    return tours


def solution_of(network: Network, tours: Sequence[Tour]) -> Solution:
    first = len(network.depots)
    return Solution([Route(t.depot, t.vehicle, [s - first for s in t.stops]) for t in tours])


def tours_from(network: Network, solution: Solution) -> list[Tour]:
    """The routes of the solution that have customers."""
    first = len(network.depots)
    return [
        Tour(route.depot, route.vehicle_type, tuple(first + c for c in route.customers))
        for route in solution.routes
        if route.customers
    ]
