"""Taillard's HFVRP format."""

from typing import Any

from lrp.formats.benchmarks.depot_values import require_zero
from lrp.formats.benchmarks.finite_limits import finite_capacity, finite_count
from lrp.formats.benchmarks.rows import Rows, join_rows
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType, merge_vehicles


def parse(rows: Rows) -> Instance:
    n = rows.count(rows.take("the header", "customers")[0], "customers")
    seen: set[float] = set()
    places = []
    for i in range(n + 1):
        name, x, y, demand = rows.take(f"place {i}", "id", "x", "y", "demand")
        with rows.here():
            if i == 0:
                require_zero(demand=demand)
            places.append(Customer(x, y, demand, id=rows.new_id(name, seen)))

    fleet = []
    for i in range(rows.count(rows.take("the number of types", "types")[0], "vehicle types")):
        columns = ("capacity", "fixed cost", "cost per distance", "fewest", "most")
        values: list[Any] = rows.take(f"vehicle type {i}", *columns)
        capacity, fixed_cost, rate, fewest, most = values
        with rows.here():
            if fewest:
                raise InputError("a least number of vehicles is not modelled")
            fleet.append(VehicleType(capacity, fixed_cost, rate, most))
    rows.finish()
    depot = Depot(places[0].x, places[0].y, id=places[0].id)
    return Instance([depot], places[1:], merge_vehicles(fleet)[0])


def render(instance: Instance) -> str:
    fleet = [
        [
            finite_capacity(instance, vehicle),
            vehicle.fixed_cost,
            vehicle.cost_per_distance,
            0,
            finite_count(instance, vehicle.count),
        ]
        for vehicle in instance.vehicle_types
    ]
    return join_rows(
        [
            [len(instance.customers)],
            [0, instance.depots[0].x, instance.depots[0].y, 0],
            *([i, c.x, c.y, c.demand] for i, c in enumerate(instance.customers, 1)),
            [len(fleet)],
            *fleet,
        ]
    )
