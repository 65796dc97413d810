"""Shares of a route's cost for each depot and customer, which add up to at most that cost.

Give each customer a height: its distance from the depot. A route climbs at least to its highest
customer and, unless it is open, comes down again. A part of that climb, and the vehicle, are shared
by load. Of each leg, less that part of its climb, each end bears half; and a customer's two legs
cost at least its two cheapest. This holds for any heights, so it needs no triangle inequality.
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lrp.exact.problem import layers_of
from lrp.model.instance import Instance
from lrp.model.reach import shortest_ways
from lrp.toolkit.compiling.jit import kernel

_BLOCK = 5_000_000  # steps between two looks at the clock
_DISTANCE_STEPS = 20  # what it costs to find one distance, in such steps


class _Lengths(NamedTuple):
    """The lengths that each customer bears. A table has a line for each depot, or one for all."""

    height: np.ndarray  # the part of it that is shared by load
    cheapest_leg: np.ndarray
    second_leg: np.ndarray


class Shares:
    """Makes tables of shares, with a line for each depot and a column for each customer."""

    def __init__(self, instance: Instance, check_time: Callable[[], None]) -> None:
        self._instance = instance
        self._check_time = check_time
        self._customers = np.arange(len(instance.depots), len(instance.places))
        self._demands = np.array([customer.demand for customer in instance.customers])

    def of_vehicles(self) -> np.ndarray:
        """The shares of the vehicles' fixed costs alone, which need no distances and no clock."""
        nothing = np.zeros((1, len(self._demands)))
        return self._priced(_Lengths(nothing, nothing, nothing), check_time=lambda: None)

    def of_routes(self, radial: float) -> np.ndarray:
        """The shares of whole routes. The part `radial` of a climb is shared by load."""
        legs, heights = self._depot_tables
        return self._priced(self._lengths(legs, heights, radial), self._check_time)

    def of_pooled_routes(self, radial: float) -> np.ndarray:
        """Shares as in `of_routes`, but from each customer's nearest depot: quicker and weaker."""
        legs, heights = (table.min(axis=0, keepdims=True) for table in self._depot_tables)
        return self._priced(self._lengths(legs, heights, radial), self._check_time)

    def _lengths(self, legs: np.ndarray, heights: np.ndarray, radial: float) -> _Lengths:
        """Find each customer's two cheapest legs, given its direct `legs` to the depots."""
        heights = radial * np.where(heights < math.inf, heights, 0)
        by_customer = np.ascontiguousarray(heights.T)
        # A depot bears no half of its legs, and may be both neighbours of a customer.
        first = np.ascontiguousarray((legs - heights).T)
        second = first.copy()
        size = max(1, _BLOCK // (len(first) * (len(heights) + _DISTANCE_STEPS)))
        for start in range(0, len(first), size):
            self._check_time()
            block = self._apart(self._customers[start : start + size, None], self._customers)
            _cheapest_legs(
                np.ascontiguousarray(block), start, heights=by_customer, first=first, second=second
            )
        return _Lengths(heights, first.T, second.T)

    def _apart(self, origins: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """The distances between places, in whichever direction is shorter."""
        travel = self._instance.travel
        there = travel(origins, ends)
        return there if self._instance.symmetric else np.minimum(there, travel(ends, origins))

    @cached_property
    def _depot_tables(self) -> tuple[np.ndarray, np.ndarray]:
        """For each depot and customer, the direct leg and the customer's height."""
        legs, heights = np.empty((2, len(self._instance.depots), len(self._customers)))
        for depot in range(len(legs)):
            self._check_time()
            legs[depot] = heights[depot] = self._apart(np.array(depot), self._customers)
            if legs[depot].max() == math.inf:
                heights[depot] = shortest_ways(self._apart, [depot], self._customers)
        return legs, heights

    def _priced(self, lengths: _Lengths, check_time: Callable[[], None]) -> np.ndarray:
        """The shares with each customer's cheapest vehicle."""
        demands, fleet = self._demands, self._instance.vehicle_types
        costs = np.full((len(self._instance.depots), len(demands)), math.inf)
        whole = math.fsum(demands)
        for depot, number, capacity in layers_of(self._instance):
            check_time()
            vehicle = fleet[number]
            height, first, second = (table[min(depot, len(table) - 1)] for table in lengths)
            loads = demands / (min(capacity, whole) or 1)
            if vehicle.return_to_depot:
                length = 2 * loads * height + (first + second)
            else:  # the route only climbs, and its last customer has one leg
                length = loads * height + (first + np.minimum(second, 0))
            able = (demands <= capacity) & (length < math.inf)
            own = loads[able] * vehicle.fixed_cost + vehicle.cost_per_distance * length[able]
            costs[depot, able] = np.minimum(costs[depot, able], own)
        return costs


@kernel
def _cheapest_legs(
    lengths: np.ndarray, start: int, heights: np.ndarray, first: np.ndarray, second: np.ndarray
) -> None:
    """Lower `first` and `second` to each customer's two cheapest half legs, for each depot.

    `lengths` has the distances of the customers from number `start` on.
    """
    for row in range(len(lengths)):
        one = start + row
        own = heights[one]
        least, following = first[one], second[one]
        for other in range(len(heights)):
            length = lengths[row, other] if other != one else math.inf
            theirs = heights[other]
            for depot in range(len(own)):
                half = (length - abs(own[depot] - theirs[depot])) / 2
                following[depot] = min(following[depot], max(least[depot], half))
                least[depot] = min(least[depot], half)
