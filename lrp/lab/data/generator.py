"""Seeded random instances. `python -m lrp.lab.data.generator` rewrites the samples."""

import math
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np

from lrp.formats import instance_json
from lrp.formats.saving import save
from lrp.locations import DATA
from lrp.model.errors import InputError, unknown
from lrp.model.instance import Instance, check_size
from lrp.model.items import Customer, Depot, VehicleType
from lrp.toolkit.parameters import Checked, Count, Positive, Range, Share, Size

PROBLEMS = ("clrp", "lrph", "mdvrp", "hfvrp")
SAMPLE_SIZES = ((12, 3), (30, 4), (60, 6))  # customers, depots
# The problems with time windows, each with the one whose places and demands it has.
WITH_WINDOWS = {"lrptw": "clrp", "mdvrptw": "mdvrp"}
WITH_WINDOWS |= dict.fromkeys(("vrptw", "sdvrptw", "pcvrptw", "mtvrptw"), "hfvrp")
_MEAN_DEMAND, _DAY, _SERVICE = 12.5, 480, 10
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
    window_width: Tightness = 0.2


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
    if (base := WITH_WINDOWS.get(problem, problem)) not in PROBLEMS:
        raise unknown("problem", problem, [*PROBLEMS, *WITH_WINDOWS])
    optional = {
        "vehicle_tightness": vehicle_tightness,
        "depot_tightness": depot_tightness,
        "window_width": window_width,
    }
    given = {name: value for name, value in optional.items() if value is not None}
    c = _Controls(
        customers,
        (1 if base == "hfvrp" else 10) if depots is None else depots,
        seed,
        clustering,
        route_size,
        **given,
    )
    check_size(c.customers + c.depots)
    for wrong, cause in (
        (base == "hfvrp" and c.depots != 1, "has one depot; leave out the number of depots"),
        (
            base in ("hfvrp", "mdvrp") and depot_tightness,
            "has depots of any capacity, so they have no tightness",
        ),
        (base == problem and window_width, "has no windows; lrptw and vrptw have"),
        (c.route_size < _LEAST_ROUTE_SIZE, f"needs a route size of {_LEAST_ROUTE_SIZE} or more"),
    ):
        if wrong:
            raise InputError(f"{problem} {cause}")
    instance = _classic(base, c)
    instance = instance if base == problem else _with_windows(problem, instance, c)
    if depot_tightness:
        instance = _with_tight_depots(instance, c.depot_tightness)
    return _with_tight_fleet(instance, c.vehicle_tightness) if vehicle_tightness else instance


def _with_tight_depots(instance: Instance, tightness: float) -> Instance:
    """The capacities and the rents change by one factor."""
    demand = sum(customer.demand for customer in instance.customers)
    factor = demand / tightness / sum(depot.capacity for depot in instance.depots)
    depots = [
        replace(
            d, capacity=math.ceil(factor * d.capacity), opening_cost=round(factor * d.opening_cost)
        )
        for d in instance.depots
    ]
    return replace(instance, depots=depots)


def _with_tight_fleet(instance: Instance, tightness: float) -> Instance:
    """The fleet keeps its mix. It takes the place of the depots' limits on routes."""
    fleet, demand = instance.vehicle_types, sum(customer.demand for customer in instance.customers)
    if any(vehicle.max_trips != 1 for vehicle in fleet):
        raise InputError("with several trips, the capacity of the fleet sets no tightness")
    shares, counts = np.array([vehicle.count or 1 for vehicle in fleet]), np.zeros(len(fleet), int)
    while counts @ [vehicle.capacity for vehicle in fleet] < demand / tightness:
        counts[np.argmin(counts / shares)] += 1
    fleet = [replace(vehicle, count=int(count)) for vehicle, count in zip(fleet, counts)]
    depots = [replace(depot, max_routes=None) for depot in instance.depots]
    return replace(instance, depots=depots, vehicle_types=fleet)


def _classic(problem: str, c: _Controls) -> Instance:
    """An instance without windows. From 100 customers on, the density stays the same."""
    customers, depots, seed, capacity = c.customers, c.depots, c.seed, _MEAN_DEMAND * c.route_size
    rng = np.random.default_rng([seed, PROBLEMS.index(problem), customers])
    side = 100 * max(1.0, math.sqrt(customers / 100))
    towns = rng.uniform(0.1, 0.9, (2 + customers // 25, 2)) * side
    points = rng.uniform(0, side, (customers, 2))
    urban = np.flatnonzero(np.diff(np.floor(np.arange(customers + 1) * c.clustering + 0.5)))
    points[urban] = towns[rng.integers(len(towns), size=len(urban))] + rng.normal(
        0, 6, (len(urban), 2)
    )
    demands = rng.integers(5, 21, customers)
    total, service = int(demands.sum()), 5 * (problem == "mdvrp")
    visits = [
        Customer(x, y, demand, service)
        for (x, y), demand in zip(points.round(1).tolist(), demands.tolist())
    ]

    routes = math.ceil(total / capacity)
    sites = (rng.uniform(0.1, 0.9, (depots, 2)) * side).round(1).tolist()
    fleet = [
        VehicleType(1.5 * capacity, 45, 1.2, count=1 + routes // 3),
        VehicleType(capacity, 30, 1.0, count=1 + routes // 2),
        VehicleType(0.6 * capacity, 15, 0.8, count=1 + routes // 2),
    ]
    if problem == "hfvrp":
        return Instance([Depot(side / 2, side / 2)], visits, fleet)
    if problem == "mdvrp":
        homes = [Depot(x, y, max_routes=2 + routes // depots) for x, y in sites]
        return Instance(homes, visits, [VehicleType(capacity, max_duration=2.6 * side)])
    rooms = np.maximum(rng.uniform(2, 3, depots) * total / depots, 1.5 * capacity).round()
    costs = (rooms * rng.uniform(0.3, 0.6, depots)).round()
    homes = [Depot(x, y, room, cost) for (x, y), room, cost in zip(sites, rooms, costs)]
    return Instance(homes, visits, fleet if problem == "lrph" else [VehicleType(capacity, 30)])


def _with_windows(problem: str, base: Instance, c: _Controls) -> Instance:
    """Two in three customers get a window, which a route from the nearest depot can meet."""
    seed, capacity, width = c.seed, _MEAN_DEMAND * c.route_size, c.window_width / 0.2
    rng = np.random.default_rng([seed, list(WITH_WINDOWS).index(problem), len(base.customers), 1])
    m, n = len(base.depots), len(base.customers)
    near = base.travel(np.arange(m)[:, None], np.arange(m, m + n)).min(axis=0)
    day = math.ceil(max(_DAY, 3 * near.max()))
    middles, halves = (
        rng.uniform(near, day - near - _SERVICE),
        rng.uniform(0.05, 0.15, n) * width * day,
    )
    fields: list[dict[str, Any]] = [{"service_time": _SERVICE} for _ in range(n)]
    for index in np.flatnonzero(rng.random(n) < 2 / 3).tolist():
        start, end = (
            max(0, math.floor(middles[index] - halves[index])),
            math.ceil(middles[index] + halves[index]),
        )
        fields[index] |= {"window_start": start, "window_end": end}
    routes = 2 + n // 4
    fleet = [VehicleType(capacity, 30 * (problem == "lrptw"))]
    if problem == "sdvrptw":
        fleet = [VehicleType(share * capacity, count=routes) for share in (0.6, 1, 1.5)]
    elif problem == "mtvrptw":
        fleet = [VehicleType(0.5 * capacity, count=2 + n // 7, max_trips=None)]
    for index, own in enumerate(fields):
        if problem == "sdvrptw":
            own["allowed_vehicles"] = [[0], [0, 1], None][rng.integers(3)]
        elif problem == "pcvrptw":
            own["skip_cost"] = round(base.customers[index].demand * rng.uniform(0.5, 2))
        elif problem == "mtvrptw":
            own["release_time"] = math.floor(rng.uniform(0, 0.6) * (middles[index] - near[index]))
    hours: dict[str, Any] = {"window_end": day, "max_routes": None}
    depots = [replace(depot, **hours) for depot in base.depots]
    return Instance(depots, [replace(x, **own) for x, own in zip(base.customers, fields)], fleet)


def samples() -> dict[str, Instance]:
    problems = (*PROBLEMS, *WITH_WINDOWS)
    return {
        f"{p}-{n}": generate(p, n, 1 if "hfvrp" in (p, WITH_WINDOWS.get(p)) else depots)
        for p in problems
        for n, depots in SAMPLE_SIZES
    }


if __name__ == "__main__":
    for name, instance in samples().items():
        save(DATA / "samples" / f"{name}.json", instance_json.render(instance))
