"""An instance as the search for a proof sees it. Customers are numbered from 0."""

import math
from typing import NamedTuple

import numpy as np

from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.instance import Instance

# A little wider than the verifier's tolerance, so that rounding cannot exclude a feasible plan.
LIMIT_FACTOR = 1 + 1.001 * TOLERANCE
TINY = 1e-300  # keeps a load or a capacity of zero out of a divisor
_MOST_CUSTOMERS = 700  # for column generation
_MOST_LAYERS = 2000  # for column generation
_CUSTOMER_COST = 1000  # the unit of cost is such that a plan costs about so much for each customer
_CEILING_MARGIN = 1.01


class Layer(NamedTuple):
    """The routes of one vehicle type from one depot. Each layer is priced on its own."""

    depot: int
    vehicle: int
    capacity: float


def layers_of(instance: Instance) -> list[Layer]:
    """Every pair of a depot and a vehicle type that may have a route."""
    layers = []
    for vehicle_number, vehicle in enumerate(instance.vehicle_types):
        for depot_number, depot in enumerate(instance.depots):
            at_home = vehicle.depot in (None, depot_number)
            if at_home and vehicle.count != 0 and depot.max_routes != 0:
                capacity = min(depot.capacity, vehicle.capacity) * LIMIT_FACTOR
                layers.append(Layer(depot_number, vehicle_number, capacity))
    return layers


def suits_column_generation(instance: Instance) -> bool:
    """Whether column generation may give a bound in minutes."""
    return len(instance.customers) <= _MOST_CUSTOMERS and len(layers_of(instance)) <= _MOST_LAYERS


def fewest_depots(room: np.ndarray, demand: float) -> int:
    """The least number of depots whose capacities, given as `room`, hold the demand."""
    return int(np.searchsorted(np.cumsum(np.sort(room)[::-1]), demand)) + 1


class ExactProblem:
    """An instance's numbers as arrays, with costs divided by `unit`. No depot may be forced."""

    def __init__(self, instance: Instance, scale: float) -> None:
        """`scale` is about the cost of a plan; it sets the unit of cost."""
        unit = scale / len(instance.customers) / _CUSTOMER_COST
        self.instance = instance
        self.unit = unit
        self.m = len(instance.depots)
        self.n = len(instance.customers)
        self.demands = np.array([customer.demand for customer in instance.customers])
        self.demand = math.fsum(self.demands)
        # Each depot's opening cost, and its capacity.
        self.opening = np.array([depot.opening_cost for depot in instance.depots]) / unit
        self.room = np.array([depot.capacity for depot in instance.depots]) * LIMIT_FACTOR

        self.layers = layers_of(instance)
        self.depot_of = np.array([layer.depot for layer in self.layers], int)
        self.vehicle_of = np.array([layer.vehicle for layer in self.layers], int)
        self.largest_capacity = max((layer.capacity for layer in self.layers), default=0.0)

        self.fleet = instance.vehicle_types
        self.fixed = np.array([vehicle.fixed_cost for vehicle in self.fleet]) / unit
        self.rates = np.array([vehicle.cost_per_distance for vehicle in self.fleet]) / unit
        self.returns = np.array([vehicle.return_to_depot for vehicle in self.fleet])

        self.distance = self.times = instance.distance_matrix()
        if instance.durations is not None:
            self.times = instance.durations
            self.distance = np.where(np.isinf(self.times), math.inf, self.distance)
        self.symmetric = instance.symmetric and np.array_equal(self.times, self.times.T)

    def reversible(self, vehicle: int) -> bool:
        """Whether a route of this vehicle type is the same in both directions."""
        return bool(self.symmetric and self.returns[vehicle])

    def vehicles_for(self, load: float) -> int:
        """The fewest vehicles of the largest capacity that carry the load."""
        if load > 0 and self.largest_capacity > 0:
            return math.ceil(load / self.largest_capacity)
        return 0

    @property
    def whole_costs(self) -> bool:
        """Whether every plan costs a whole number, so that a bound may be rounded up."""
        prices = [depot.opening_cost for depot in self.instance.depots]
        prices += [vehicle.fixed_cost for vehicle in self.fleet]
        prices += [vehicle.cost_per_distance for vehicle in self.fleet]
        return all(np.array_equal(np.floor(part), part) for part in (prices, self.distance))

    @property
    def ceiling(self) -> float:
        """A cost above that of every plan."""
        longest = self.distance[np.isfinite(self.distance)].max()
        most = self.opening.sum() + self.n * (self.fixed + 2 * longest * self.rates).max()
        return _CEILING_MARGIN * most + 1
