"""Seeded random instances. `python -m lrp.lab.data.generator` rewrites the samples."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from lrp.formats import instance_json
from lrp.formats.saving import save
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType
from lrp.toolkit.locations import DATA

PROBLEMS = ("clrp", "lrph", "mdvrp", "hfvrp")
SAMPLE_SIZES = ((12, 3), (30, 4), (60, 6))  # customers, depots
# The problems with time windows, each with the one whose places and demands it has.
WITH_WINDOWS = {"lrptw": "clrp", "mdvrptw": "mdvrp"}
WITH_WINDOWS |= dict.fromkeys(("vrptw", "sdvrptw", "pcvrptw", "mtvrptw"), "hfvrp")
_CAPACITY, _DAY, _SERVICE = 100, 480, 10


def generate(problem: str, customers: int, depots: int, seed: int) -> Instance:
    """Half of the customers lie in towns. From 100 customers on, the density stays the same."""
    if problem in WITH_WINDOWS:
        return _with_windows(
            problem, generate(WITH_WINDOWS[problem], customers, depots, seed), seed
        )
    rng = np.random.default_rng([seed, PROBLEMS.index(problem), customers])
    side = 100 * max(1.0, math.sqrt(customers / 100))
    towns = rng.uniform(0.1, 0.9, (2 + customers // 25, 2)) * side
    points = rng.uniform(0, side, (customers, 2))
    points[::2] = towns[rng.integers(len(towns), size=len(points[::2]))] + rng.normal(
        0, 6, points[::2].shape
    )
    demands = rng.integers(5, 21, customers)
    total, service = int(demands.sum()), 5 * (problem == "mdvrp")
    visits = [
        Customer(x, y, demand, service)
        for (x, y), demand in zip(points.round(1).tolist(), demands.tolist())
    ]

    routes = math.ceil(total / _CAPACITY)
    sites = (rng.uniform(0.1, 0.9, (depots, 2)) * side).round(1).tolist()
    fleet = [
        VehicleType(1.5 * _CAPACITY, 45, 1.2, count=1 + routes // 3),
        VehicleType(_CAPACITY, 30, 1.0, count=1 + routes // 2),
        VehicleType(0.6 * _CAPACITY, 15, 0.8, count=1 + routes // 2),
    ]
    if problem == "hfvrp":
        return Instance([Depot(side / 2, side / 2)], visits, fleet)
    if problem == "mdvrp":
        homes = [Depot(x, y, max_routes=2 + routes // depots) for x, y in sites]
        return Instance(homes, visits, [VehicleType(_CAPACITY, max_duration=2.6 * side)])
    rooms = np.maximum(rng.uniform(2, 3, depots) * total / depots, 1.5 * _CAPACITY).round()
    costs = (rooms * rng.uniform(0.3, 0.6, depots)).round()
    homes = [Depot(x, y, room, cost) for (x, y), room, cost in zip(sites, rooms, costs)]
    return Instance(homes, visits, fleet if problem == "lrph" else [VehicleType(_CAPACITY, 30)])


def _with_windows(problem: str, base: Instance, seed: int) -> Instance:
    """Two in three customers get a window, which a route from the nearest depot can meet."""
    rng = np.random.default_rng([seed, list(WITH_WINDOWS).index(problem), len(base.customers), 1])
    m, n = len(base.depots), len(base.customers)
    near = base.travel(np.arange(m)[:, None], np.arange(m, m + n)).min(axis=0)
    day = math.ceil(max(_DAY, 3 * near.max()))
    middles, halves = rng.uniform(near, day - near - _SERVICE), rng.uniform(0.05, 0.15, n) * day
    fields: list[dict[str, Any]] = [{"service_time": _SERVICE} for _ in range(n)]
    for index in np.flatnonzero(rng.random(n) < 2 / 3).tolist():
        start, end = (
            max(0, math.floor(middles[index] - halves[index])),
            math.ceil(middles[index] + halves[index]),
        )
        fields[index] |= {"window_start": start, "window_end": end}
    routes = 2 + n // 4
    fleet = [VehicleType(_CAPACITY, 30 * (problem == "lrptw"))]
    if problem == "sdvrptw":
        fleet = [VehicleType(share * _CAPACITY, count=routes) for share in (0.6, 1, 1.5)]
    elif problem == "mtvrptw":
        fleet = [VehicleType(0.5 * _CAPACITY, count=2 + n // 7, max_trips=None)]
    for index, own in enumerate(fields):
        if problem == "sdvrptw":
            own["allowed_vehicles"] = [[0], [0, 1], None][rng.integers(3)]
        elif problem == "pcvrptw":
            own["skip_cost"] = round(base.customers[index].demand * rng.uniform(0.5, 2))
        elif problem == "mtvrptw":
            own["release_time"] = math.floor(rng.uniform(0, 0.6) * (middles[index] - near[index]))
    hours: dict[str, Any] = {"window_end": day, "max_routes": None}
    depots = [replace(depot, **hours) for depot in base.depots]
    return Instance(depots, [replace(c, **own) for c, own in zip(base.customers, fields)], fleet)


def samples() -> dict[str, Instance]:
    problems = (*PROBLEMS, *WITH_WINDOWS)
    return {
        f"{p}-{n}": generate(p, n, depots, seed=1) for p in problems for n, depots in SAMPLE_SIZES
    }


if __name__ == "__main__":
    for name, instance in samples().items():
        save(DATA / "samples" / f"{name}.json", instance_json.render(instance))
