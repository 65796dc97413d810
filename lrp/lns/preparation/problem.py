"""An instance as `lns` sees it: renumbered, scaled, and with its capacities in whole orders."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from lrp.lns.preparation.function import CompiledFunction
from lrp.lns.preparation.geometry import (
    Geometry,
    distances_in,
    geometry_of,
    lacks_table,
    nearest_points,
    tree_order,
)
from lrp.lns.preparation.loads import Loads, loads_of
from lrp.lns.preparation.locality import reordered, spatial_order
from lrp.lns.preparation.roads import Roads, roads_of
from lrp.lns.preparation.sampling import fitted_to_function
from lrp.lns.resources.listing import DEPOT_LIMIT, prepare_resources
from lrp.model.instance import Instance
from lrp.toolkit.compiling.jit import record
from lrp.toolkit.network import VEHICLE, Network, nearest_customers, network_of, widened
from lrp.toolkit.route_function import RouteFunction

_NEIGHBOURS = 96  # the most customers in a row of `near`
_SAMPLED = 300  # places, whose distances give the scale where there is no matrix
_VEHICLE = record(VEHICLE, returns=int)  # `returns` is 0 if the vehicle's routes are open


class SearchProblem(NamedTuple):
    """An instance and all the arrays that `lns` derives from it. No search changes them."""

    instance: Instance
    order: np.ndarray  # for each place of the network, that of the instance
    network: Network  # a vehicle's capacity there is that of all its trips
    geometry: Geometry | None  # if there is one, the network's table of distances is empty
    near: np.ndarray  # for each place, the nearest other customers
    roads: Roads
    loads: Loads
    trips: np.ndarray  # the most that each vehicle type makes
    skip_costs: np.ndarray  # for each place; infinite unless it is an optional customer
    free: np.ndarray  # a mask of the depots that count as open in every plan, as they cost nothing
    dearest: float  # what a customer could at worst add to the cost
    function: CompiledFunction | None = None  # a variant's, which prices each route
    # Under it, for customers spread evenly over their numbers, what each costs from each depot.
    shares: np.ndarray | None = None
    resources: Any = None  # a `Resources`, once they have been prepared from the rest

    def distances(self, starts: Any, ends: Any) -> np.ndarray:
        """The network's distances between places, given as indices that broadcast together."""
        if self.geometry is None:
            return self.network.distance[starts, ends]
        return distances_in(self.geometry, starts, ends)

    def round_trips(self, depots: Any, places: Any) -> np.ndarray:
        """The distances there and back. A missing road counts as long as the way round it."""
        there = self.distances(depots, places)
        back = there if self.network.symmetric else self.distances(places, depots)
        both = there + back
        return both if self.roads.marker == math.inf else np.fmod(both, self.roads.marker)

    def of_vehicles(self, field: str) -> np.ndarray:
        """A numeric field of the instance's vehicle types. No limit is an infinite one."""
        values = (getattr(each, field) for each in self.instance.vehicle_types)
        return np.array([math.inf if value is None else value for value in values], float)

    def of_places(self, field: str) -> np.ndarray:
        """A numeric field of the places, in the network's order; 0 for those that lack it."""
        return np.array([getattr(each, field, 0.0) for each in self.instance.places])[self.order]

    @property
    def depot_range(self) -> tuple[int, int]:
        """The fewest and the most depots that a plan may have."""
        return self.instance.min_depots, self.instance.max_depots or len(self.network.depots)

    @property
    def depot_penalty(self) -> float:
        """The penalty for each depot beyond that range. It is more than a depot could ever save."""
        skipping = self.skip_costs[np.isfinite(self.skip_costs)].sum()
        return self.dearest * len(self.order) + self.network.depots["opening_cost"].sum() + skipping

    @property
    def has_shifts(self) -> bool:
        """Whether a limit on time or distance may end a route before its vehicle is full."""
        limit = min(self.resources.duration.limit.min(), self.resources.distance.limit.min())
        return limit < math.inf or self.instance.scheduled


def problem_of(
    instance: Instance, avoided: float = math.inf, function: RouteFunction | None = None
) -> SearchProblem:
    """Return the instance as `lns` sees it, with customers that lie together numbered together.

    Roads as long as `avoided` or longer count as missing. A variant's `function` prices the routes.
    """
    order = tree_order(instance) if lacks_table(instance) else spatial_order(instance, avoided)
    return problem_in_order(instance, order, avoided, function)


def problem_in_order(
    instance: Instance,
    order: np.ndarray,
    avoided: float = math.inf,
    function: RouteFunction | None = None,
) -> SearchProblem:
    """Return the instance as `lns` sees it, with the places in the given `order`."""
    is_computed = function is None and lacks_table(instance)
    distance, durations = (
        (_sample(instance), None) if is_computed else _tables(instance, order, avoided)
    )
    network = network_of(instance, distance)
    loads = loads_of(instance, order)
    most = len(instance.customers)
    trips = np.array([min(vehicle.max_trips or most, most) for vehicle in instance.vehicle_types])
    fleet = widened(network.fleet, _VEHICLE)
    fleet["returns"] = [vehicle.return_to_depot for vehicle in instance.vehicle_types]
    fleet["capacity"] = loads.vehicles[:, 0] * trips
    network.depots["capacity"] = loads.depots[:, 0]
    symmetric = instance.symmetric and durations is None
    network = network._replace(places=network.places[order], fleet=fleet, symmetric=symmetric)
    roads = roads_of(instance, network, durations)
    if is_computed:
        geometry = geometry_of(instance, order, network.scale)
        near = nearest_points(geometry, len(instance.depots), _NEIGHBOURS)
        network = network._replace(distance=np.zeros((0, 0)))
    else:
        geometry = None
        near = nearest_customers(network, _NEIGHBOURS)
    skip_costs = np.array([getattr(place, "skip_cost", math.inf) for place in instance.places])
    if DEPOT_LIMIT in instance.features:
        # Under a limit, a depot takes up a place even if it costs nothing.
        free = np.array([depot.force == "open" for depot in instance.depots])
    else:
        free = network.depots["opening_cost"] == 0
    problem = SearchProblem(
        instance,
        order,
        network,
        geometry=geometry,
        near=near,
        roads=roads,
        loads=loads,
        trips=trips,
        skip_costs=skip_costs[order] * network.scale,
        free=free,
        dearest=_dearest(instance, network, roads),
    )
    if function is None:
        return problem._replace(resources=prepare_resources(problem))
    problem = problem._replace(function=CompiledFunction(_drivable(problem, function)))
    return fitted_to_function(problem._replace(resources=prepare_resources(problem)))


def _drivable(problem: SearchProblem, function: RouteFunction) -> RouteFunction:
    """The function with data in which each missing road is as long as the way round it."""
    data = function.data
    roads = problem.roads
    if roads.marker == math.inf:
        return function
    starts, ends = np.nonzero(problem.network.distance >= roads.marker)
    way_round = problem.network.distance[starts, ends] - roads.marker
    places = function.places[problem.order]
    missing = places[starts], places[ends]
    distance = time = data.distance.copy()
    distance[missing] = way_round / problem.network.scale
    if data.time is not data.distance:
        time = data.time.copy()
        time[missing] = way_round / roads.per_time
    distance.flags.writeable = time.flags.writeable = False
    return replace(function, data=data._replace(distance=distance, time=time))


def _sample(instance: Instance) -> np.ndarray:
    """A table of the distances among some places, which stands in for all when sizes are measured.

    It has the first depot first, and the places that lie farthest out.
    """
    coordinates = instance.coordinates
    assert coordinates is not None
    spread = np.linspace(0, len(coordinates) - 1, _SAMPLED, dtype=int)
    places = np.r_[spread, coordinates.argmin(axis=0), coordinates.argmax(axis=0)]
    return instance.travel(places[:, None], places)


def _tables(
    instance: Instance, order: np.ndarray, avoided: float
) -> tuple[np.ndarray, np.ndarray | None]:
    """New tables of the distances, infinite where a road is missing, and of any durations."""
    if instance.matrix is None:
        first = len(instance.depots)
        customers = [instance.customers[place - first] for place in order[first:]]
        distance = replace(instance, customers=customers, durations=None).distance_matrix()
    else:
        distance = reordered(instance.matrix, order)
    durations = None
    if instance.durations is not None:
        durations = reordered(instance.durations, order)
        distance[np.isinf(durations)] = math.inf
    if avoided < math.inf:
        distance[distance >= avoided] = math.inf
    return distance, durations


def _dearest(instance: Instance, network: Network, roads: Roads) -> float:
    """The most that a customer adds to the cost, on a route of its own from the farthest depot."""
    wage = max(vehicle.cost_per_hour for vehicle in instance.vehicle_types)
    hourly = wage * network.scale / roads.per_time
    driving = 2 * roads.round_trip * (network.fleet["rate"].max() + hourly)
    handling = max(depot.handling_cost for depot in instance.depots) * network.scale
    handling *= network.places["demand"].max()
    total = driving + network.fleet["fixed_cost"].max() + handling
    return total or 1.0
