"""Prodhon's CLRP format: one stream of numbers."""

from lrp.formats.benchmarks.finite_limits import finite_capacity
from lrp.formats.benchmarks.rows import Row, Rows, join_rows
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType


def parse(rows: Rows) -> Instance:
    """The instance in the numbers of a file, however they are cut into rows."""
    rows.rows = [Row(row.line, [cell]) for row in rows for cell in row.cells]

    def number(what: str) -> float:
        return rows.take(what, what)[0]

    def amount(what: str) -> float:
        value = number(what)
        with rows.here():
            if value < 0:
                raise InputError(f"{what} is {value:g}, but it cannot be negative")
        return value

    def points(kind: str, count: int) -> list[tuple[float, float]]:
        return [(number(f"x of {kind} {i}"), number(f"y of {kind} {i}")) for i in range(count)]

    customer_count = rows.count(number("the number of customers"), "customers")
    depot_count = rows.count(number("the number of depots"), "depots")
    depot_points = points("depot", depot_count)
    customer_points = points("customer", customer_count)
    vehicle_capacity = amount("the vehicle capacity")
    capacities = [amount(f"the capacity of depot {i}") for i in range(depot_count)]
    demands = [amount(f"the demand of customer {i}") for i in range(customer_count)]
    opening_costs = [amount(f"the opening cost of depot {i}") for i in range(depot_count)]
    route_cost = amount("the cost of a route")
    flag = number("the distance flag")
    with rows.here():
        if flag not in (0, 1):
            raise InputError(f"the distance flag is {flag:g}; expected 0 or 1")
    rows.finish()
    return Instance(
        [Depot(*xy, size, cost) for xy, size, cost in zip(depot_points, capacities, opening_costs)],
        [Customer(*xy, demand) for xy, demand in zip(customer_points, demands)],
        [VehicleType(vehicle_capacity, route_cost)],
        rounding="exact" if flag else "ceil100",
    )


def render(instance: Instance) -> str:
    """The instance as the text of a file, with its first vehicle type."""
    vehicle = instance.vehicle_types[0]
    blocks: list[list[list[float | None]]] = [
        [[len(instance.customers)], [len(instance.depots)]],
        [[depot.x, depot.y] for depot in instance.depots],
        [[customer.x, customer.y] for customer in instance.customers],
        [[finite_capacity(instance, vehicle)]],
        [[finite_capacity(instance, depot)] for depot in instance.depots],
        [[customer.demand] for customer in instance.customers],
        [[depot.opening_cost] for depot in instance.depots],
        [[vehicle.fixed_cost]],
        [[0 if instance.rounding == "ceil100" else 1]],
    ]
    return "\n".join(map(join_rows, blocks))
