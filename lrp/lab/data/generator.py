"""Seeded random instances. `python -m lrp.lab.data.generator` rewrites the samples."""

import math

import numpy as np

from lrp.formats import instance_json
from lrp.formats.saving import save
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType
from lrp.toolkit.locations import DATA

PROBLEMS = ("clrp", "lrph", "mdvrp", "hfvrp")
SAMPLE_SIZES = ((12, 3), (30, 4), (60, 6))  # customers, depots
_CAPACITY = 100


def generate(problem: str, customers: int, depots: int, seed: int) -> Instance:
    """Half of the customers lie in towns. From 100 customers on, the density stays the same."""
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


def samples() -> dict[str, Instance]:
    return {
        f"{p}-{n}": generate(p, n, depots, seed=1) for p in PROBLEMS for n, depots in SAMPLE_SIZES
    }


if __name__ == "__main__":
    for name, instance in samples().items():
        save(DATA / "samples" / f"{name}.json", instance_json.render(instance))
