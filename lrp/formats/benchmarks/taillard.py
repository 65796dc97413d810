"""Taillard's HFVRP format."""

from lrp.formats.benchmarks.depot_values import require_zero
from lrp.formats.benchmarks.finite_limits import finite_capacity, finite_count
from lrp.formats.benchmarks.rows import Rows, join_rows
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType, merge_vehicles

_FLEET_COLUMNS = ("capacity", "fixed cost", "cost per distance", "fewest", "most")


def parse(rows: Rows) -> Instance:
    """The instance in the rows of a file: the depot, the customers and then the vehicle types."""
    (customer_count,) = rows.take("the header", "customers")
    seen: set[float] = set()
    places = []
    for index in range(1 + rows.count(customer_count, "customers")):
        number, x, y, demand = rows.take(f"place {index}", "id", "x", "y", "demand")
        with rows.here():
            if index == 0:
                require_zero(demand=demand)
            places.append(Customer(x, y, demand, id=rows.new_id(number, seen)))

    (type_count,) = rows.take("the number of types", "types")
    fleet = []
    for index in range(rows.count(type_count, "vehicle types")):
        values = rows.take(f"vehicle type {index}", *_FLEET_COLUMNS)
        capacity, fixed_cost, rate, fewest, most = values
        with rows.here():
            if fewest:
                raise InputError("a least number of vehicles is not modelled")
            fleet.append(VehicleType(capacity, fixed_cost, cost_per_distance=rate, count=most))
    rows.finish()
    first, *customers = places
    types, _ = merge_vehicles(fleet)
    return Instance([Depot(first.x, first.y, id=first.id)], customers, types)


def render(instance: Instance) -> str:
    """The instance as the text of a file, with its first depot."""
    depot = instance.depots[0]
    rows: list[list[float | None]] = [[len(instance.customers)], [0, depot.x, depot.y, 0]]
    for number, customer in enumerate(instance.customers, 1):
        rows.append([number, customer.x, customer.y, customer.demand])
    rows.append([len(instance.vehicle_types)])
    for vehicle in instance.vehicle_types:
        capacity = finite_capacity(instance, vehicle)
        most = finite_count(instance, vehicle.count)
        rows.append([capacity, vehicle.fixed_cost, vehicle.cost_per_distance, 0, most])
    return join_rows(rows)
