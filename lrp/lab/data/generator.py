"""Seeded random instances. `python -m lrp.lab.data.generator` rewrites the samples."""

import math
from dataclasses import dataclass, replace
from functools import reduce
from typing import Annotated, Any

import numpy as np

from lrp.formats import instance_json
from lrp.formats.saving import save
from lrp.locations import DATA
from lrp.model.errors import InputError, unknown
from lrp.model.instance import Instance, check_size
from lrp.model.items import Customer, Depot, VehicleType
from lrp.toolkit.parameters import Checked, Count, Positive, Range, Share, Size

PROBLEMS = ("clrp", "lrph", "mdvrp", "hfvrp", "cvrp")
_WITH_ONE_DEPOT = ("hfvrp", "cvrp")
_SAMPLE_SIZES = ((12, 3), (30, 4), (60, 6))  # customers, depots
# The problems with time windows, each with the one whose places and demands it has.
# A problem's position here, as in PROBLEMS, is part of the seed.
WITH_WINDOWS = {
    "lrptw": "clrp",
    "mdvrptw": "mdvrp",
    "vrptw": "hfvrp",
    "sdvrptw": "hfvrp",
    "pcvrptw": "hfvrp",
    "mtvrptw": "hfvrp",
}
_USUAL_DEPOTS = 10
_LEAST_DEMAND = 5
_MOST_DEMAND = 20
_MEAN_DEMAND = (_LEAST_DEMAND + _MOST_DEMAND) / 2
_SIDE = 100  # of the square map, for up to _CUSTOMERS_ON_MAP customers; for more it grows
_CUSTOMERS_ON_MAP = 100
_INLAND = (0.1, 0.9)  # the shares of the side between which towns and depots lie
_CUSTOMERS_PER_TOWN = 25
_TOWN_RADIUS = 6  # the standard deviation of a customer's coordinates around its town
_FIXED_COST = 30  # of the usual vehicle, where depots are chosen or the fleet is mixed
_MDVRP_SERVICE_TIME = 5
_MDVRP_DURATION = 2.6  # the limit on a route, in sides of the map
_WINDOW_SERVICE_TIME = 10
_SHORTEST_DAY = 480
_SHARE_WITH_WINDOW = 2 / 3
_USUAL_WINDOW_WIDTH = 0.2  # as a share of the day
_HALF_WIDTHS = (0.05, 0.15)  # the range of half a window at the usual width, in days
_LEAST_ROUTE_SIZE = 4  # with less, the smallest vehicles could not carry the largest order
Tightness = Annotated[float, Range(0.001, 1, "between 0.001 and 1")]


@dataclass(frozen=True)
class _Controls(Checked):
    customers: Size
    depots: Size
    seed: Count
    clustering: Share
    route_size: Positive
    vehicle_tightness: Tightness = 1.0
    depot_tightness: Tightness = 1.0
    window_width: Tightness = _USUAL_WINDOW_WIDTH

    @property
    def capacity(self) -> float:
        """The capacity of the usual vehicle."""
        return _MEAN_DEMAND * self.route_size


def generate(
    problem: str,
    customers: int = 100,
    depots: int | None = None,
    seed: int = 1,
    *,
    clustering: float = 0.5,
    route_size: float = 8,
    vehicle_tightness: float | None = None,
    depot_tightness: float | None = None,
    window_width: float | None = None,
) -> Instance:
    """A random instance, the same for the same arguments.

    `clustering` is the share of the customers who lie in towns, and `route_size` the mean number
    that fill a vehicle. A tightness is the demand as a share of the capacity of the whole fleet, or
    of all depots. `window_width` is the mean window as a share of the day.
    """
    base = WITH_WINDOWS.get(problem, problem)
    if base not in PROBLEMS:
        raise unknown("problem", problem, [*PROBLEMS, *WITH_WINDOWS])
    optional = {
        "vehicle_tightness": vehicle_tightness,
        "depot_tightness": depot_tightness,
        "window_width": window_width,
    }
    given = {name: value for name, value in optional.items() if value is not None}
    if depots is None:
        depots = 1 if base in _WITH_ONE_DEPOT else _USUAL_DEPOTS
    controls = _Controls(
        customers=customers,
        depots=depots,
        seed=seed,
        clustering=clustering,
        route_size=route_size,
        **given,
    )
    check_size(controls.customers + controls.depots)
    if base in _WITH_ONE_DEPOT and controls.depots != 1:
        raise InputError(f"{problem} has one depot; leave out the number of depots")
    if base in (*_WITH_ONE_DEPOT, "mdvrp") and depot_tightness:
        raise InputError(f"{problem} has depots of any capacity, so they have no tightness")
    if problem not in WITH_WINDOWS and window_width:
        raise InputError(f"{problem} has no windows; lrptw and vrptw have")
    if controls.route_size < _LEAST_ROUTE_SIZE:
        raise InputError(f"{problem} needs a route size of {_LEAST_ROUTE_SIZE} or more")

    instance = _classic(base, controls)
    if problem in WITH_WINDOWS:
        instance = _with_windows(problem, instance, controls)
    if depot_tightness:
        instance = _with_tight_depots(instance, controls.depot_tightness)
    if vehicle_tightness:
        instance = _with_tight_fleet(instance, controls.vehicle_tightness)
    return instance


def _with_tight_depots(instance: Instance, tightness: float) -> Instance:
    """The capacities and the rents change by one factor."""
    demand = sum(customer.demand for customer in instance.customers)
    factor = demand / tightness / sum(depot.capacity for depot in instance.depots)
    depots = [
        replace(
            depot,
            capacity=math.ceil(factor * depot.capacity),
            opening_cost=round(factor * depot.opening_cost),
        )
        for depot in instance.depots
    ]
    return replace(instance, depots=depots)


def _with_tight_fleet(instance: Instance, tightness: float) -> Instance:
    """The fleet keeps its mix. It takes the place of the depots' limits on routes."""
    fleet = instance.vehicle_types
    if any(vehicle.max_trips != 1 for vehicle in fleet):
        raise InputError("with several trips, the capacity of the fleet sets no tightness")
    demand = sum(customer.demand for customer in instance.customers)
    shares = np.array([vehicle.count or 1 for vehicle in fleet])
    capacities = np.array([vehicle.capacity for vehicle in fleet])
    # All but the last few vehicles are added at once.
    surely_needed = max(0, demand / tightness - 3 * capacities.sum())
    counts = np.ceil(shares * surely_needed / (shares @ capacities)).astype(int)
    while counts @ capacities < demand / tightness:
        counts[np.argmin(counts / shares)] += 1
    fleet = [replace(vehicle, count=int(count)) for vehicle, count in zip(fleet, counts)]
    depots = [replace(depot, max_routes=None) for depot in instance.depots]
    return replace(instance, depots=depots, vehicle_types=fleet)


def _classic(problem: str, controls: _Controls) -> Instance:
    """An instance without windows. From 100 customers on, the density stays the same."""
    rng = np.random.default_rng([controls.seed, PROBLEMS.index(problem), controls.customers])
    side = _SIDE * max(1.0, math.sqrt(controls.customers / _CUSTOMERS_ON_MAP))
    points = _customer_points(rng, side, controls)
    demands = rng.integers(_LEAST_DEMAND, _MOST_DEMAND + 1, controls.customers).tolist()
    service_time = _MDVRP_SERVICE_TIME if problem == "mdvrp" else 0
    customers = [
        Customer(x, y, demand=demand, service_time=service_time)
        for (x, y), demand in zip(points, demands)
    ]

    capacity = controls.capacity
    routes = math.ceil(sum(demands) / capacity)
    if problem in _WITH_ONE_DEPOT:
        fleet = _mixed_fleet(capacity, routes) if problem == "hfvrp" else [VehicleType(capacity)]
        return Instance([Depot(side / 2, side / 2)], customers, fleet)
    sites = (rng.uniform(*_INLAND, (controls.depots, 2)) * side).round(1).tolist()
    if problem == "mdvrp":
        depots = [Depot(x, y, max_routes=2 + routes // controls.depots) for x, y in sites]
        vehicle = VehicleType(capacity, max_duration=_MDVRP_DURATION * side)
        return Instance(depots, customers, [vehicle])
    # A depot holds two to three times its share of the demand, and at least the largest vehicle's.
    drawn = rng.uniform(2, 3, controls.depots) * sum(demands) / controls.depots
    rooms = np.maximum(drawn, 1.5 * capacity).round()
    rents = (rooms * rng.uniform(0.3, 0.6, controls.depots)).round()
    depots = [
        Depot(x, y, capacity=room, opening_cost=rent)
        for (x, y), room, rent in zip(sites, rooms, rents)
    ]
    if problem == "lrph":
        return Instance(depots, customers, _mixed_fleet(capacity, routes))
    return Instance(depots, customers, [VehicleType(capacity, _FIXED_COST)])


def _customer_points(
    rng: np.random.Generator, side: float, controls: _Controls
) -> list[list[float]]:
    """Draw each customer's x and y: near a town, or anywhere on the map."""
    count = controls.customers
    towns = rng.uniform(*_INLAND, (2 + count // _CUSTOMERS_PER_TOWN, 2)) * side
    points = rng.uniform(0, side, (count, 2))
    # The customers in towns are spread evenly over the list.
    urban_so_far = np.floor(np.arange(count + 1) * controls.clustering + 0.5)
    urban = np.flatnonzero(np.diff(urban_so_far))
    centres = towns[rng.integers(len(towns), size=len(urban))]
    points[urban] = centres + rng.normal(0, _TOWN_RADIUS, (len(urban), 2))
    return points.round(1).tolist()


def _mixed_fleet(capacity: float, routes: int) -> list[VehicleType]:
    """Large, usual and small vehicles, for a demand that fills so many usual ones."""
    return [
        VehicleType(1.5 * capacity, 1.5 * _FIXED_COST, 1.2, count=1 + routes // 3),
        VehicleType(capacity, _FIXED_COST, 1.0, count=1 + routes // 2),
        VehicleType(0.6 * capacity, 0.5 * _FIXED_COST, 0.8, count=1 + routes // 2),
    ]


def _with_windows(problem: str, base: Instance, controls: _Controls) -> Instance:
    """Two in three customers get a window, which a route from the nearest depot can meet."""
    m, n = controls.depots, controls.customers
    rng = np.random.default_rng([controls.seed, list(WITH_WINDOWS).index(problem), n, 1])
    places = np.arange(m, m + n)
    from_depot = reduce(np.minimum, (base.travel(depot, places) for depot in range(m)))
    day = math.ceil(max(_SHORTEST_DAY, 3 * from_depot.max()))
    middles = rng.uniform(from_depot, day - from_depot - _WINDOW_SERVICE_TIME)
    widening = controls.window_width / _USUAL_WINDOW_WIDTH
    halves = rng.uniform(*_HALF_WIDTHS, n) * widening * day
    has_window = rng.random(n) < _SHARE_WITH_WINDOW
    customers = []
    for index, customer in enumerate(base.customers):
        fields: dict[str, Any] = {"service_time": _WINDOW_SERVICE_TIME}
        if has_window[index]:
            fields["window_start"] = max(0, math.floor(middles[index] - halves[index]))
            fields["window_end"] = math.ceil(middles[index] + halves[index])
        if problem == "sdvrptw":
            fields["allowed_vehicles"] = [[0], [0, 1], None][rng.integers(3)]
        elif problem == "pcvrptw":
            fields["skip_cost"] = round(customer.demand * rng.uniform(0.5, 2))
        elif problem == "mtvrptw":
            departure = middles[index] - from_depot[index]
            fields["release_time"] = math.floor(rng.uniform(0, 0.6) * departure)
        customers.append(replace(customer, **fields))
    hours: dict[str, Any] = {"window_end": day, "max_routes": None}
    depots = [replace(depot, **hours) for depot in base.depots]
    return Instance(depots, customers, _fleet_with_windows(problem, controls))


def _fleet_with_windows(problem: str, controls: _Controls) -> list[VehicleType]:
    capacity = controls.capacity
    if problem == "sdvrptw":
        count = 2 + controls.customers // 4
        return [VehicleType(share * capacity, count=count) for share in (0.6, 1, 1.5)]
    if problem == "mtvrptw":
        return [VehicleType(0.5 * capacity, count=2 + controls.customers // 7, max_trips=None)]
    return [VehicleType(capacity, _FIXED_COST if problem == "lrptw" else 0)]


def samples() -> dict[str, Instance]:
    """Generate the bundled samples, by names such as clrp-12."""
    instances = {}
    for problem in (*PROBLEMS, *WITH_WINDOWS):
        has_one_depot = WITH_WINDOWS.get(problem, problem) in _WITH_ONE_DEPOT
        for customers, depots in _SAMPLE_SIZES:
            instance = generate(problem, customers, 1 if has_one_depot else depots)
            instances[f"{problem}-{customers}"] = instance
    return instances


if __name__ == "__main__":
    for name, instance in samples().items():
        save(DATA / "samples" / f"{name}.json", instance_json.render(instance))
