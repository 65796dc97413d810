"""Shares out the cost of the period among the customers. The shares add up to the total."""

import math

import numpy as np

from lrp.model.instance import Instance
from lrp.model.period import Day
from lrp.model.verify import Verdict

RULE = (
    "A route's cost is shared among its stops, half by their first kind of load and half by their "
    "distance from the depot. Each customer pays its own handling and skipped orders. A depot's "
    "rent is shared by the load that it ships over the period. The rent of a depot that ships "
    "nothing is spread over all customers, in proportion to their other costs."
)


class Allocation:
    """Adds up the days. The arrays' rows are customers, and their columns are depots."""

    def __init__(self, base: Instance) -> None:
        self._base, shape = base, (len(base.customers), len(base.depots))
        self.visits, self.loads = np.zeros(shape), np.zeros(shape)
        self.routes, self.handling, self.skipped, self.skips = np.zeros((4, shape[0]))

    def add(self, day: Day, instance: Instance, verdict: Verdict) -> None:
        demands = np.array([customer.demand for customer in instance.customers])
        for trip in verdict.trips:
            stops, depot = np.array(trip.route.customers), trip.route.depot
            own, far = day.customers[stops], instance.travel(depot, len(instance.depots) + stops)
            # A stop with no direct road from the depot counts as far as the route drives to it.
            far = np.where(far < math.inf, far, [visit.distance for visit in trip.schedule])
            far = np.minimum(far, trip.distance)
            self.routes[own] += (
                day.weight * trip.cost * (_shares(demands[stops]) + _shares(far)) / 2
            )
            self.handling[own] += day.weight * instance.depots[depot].handling_cost * demands[stops]
            self.visits[own, depot] += day.weight
            self.loads[own, depot] += day.weight * demands[stops]
        for stop in verdict.unserved:
            self.skipped[day.customers[stop]] += day.weight * instance.customers[stop].skip_cost
            self.skips[day.customers[stop]] += day.weight

    def rents(self, due: dict[int, float]) -> np.ndarray:
        """Each customer's share of the rents that are `due` for the period, by depot."""
        shares, idle = np.zeros(len(self.routes)), 0.0
        for depot, rent in due.items():
            if (visits := self.visits[:, depot]).any():
                loads = self.loads[:, depot]
                shares += rent * _shares(loads if loads.any() else visits)
            else:
                idle += rent
        return shares + idle * _shares(shares + self.routes + self.handling + self.skipped)


def _shares(amounts: np.ndarray) -> np.ndarray:
    """Each amount's share of their sum; equal shares if that is 0."""
    return amounts / amounts.sum() if amounts.any() else np.full(len(amounts), 1 / len(amounts))
