"""Akca's CLRP format. Its bounds on the cost are no part of the instance."""

from lrp.formats.benchmarks.finite_limits import finite_capacity
from lrp.formats.benchmarks.rows import Rows, join_rows
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType

_ROUNDING = ("exact", "ceil", "round")  # by the flag on the second line
_DEPOT_COLUMNS = ("id", "x", "y", "opening cost", "capacity", "vehicles")
_REMARK = "the depots' numbers of vehicles are not taken as limits, as is usual for this format"


def parse(rows: Rows) -> Instance:
    """The instance in the rows of a file: two lines of figures, the customers and the depots."""
    columns = "customers", "depots", "vehicle capacity", "cost of a route", "cost of a unit"
    n, m, capacity, route_cost, unit_cost = rows.take("the first line", *columns)
    customer_count = rows.count(n, "customers")
    depot_count = rows.count(m, "depots")
    with rows.here():
        vehicle = VehicleType(capacity, route_cost)
        if unit_cost:
            raise InputError("a cost for each unit carried is not modelled")
    *_, flag = rows.take("the second line", "lower bound", "upper bound", "rounding")
    with rows.here():
        if flag not in (0, 1, 2):
            raise InputError(f"the rounding is {flag:g}; expected 0, 1 or 2")
    customers = []
    seen: set[float] = set()
    for index in range(customer_count):
        number, x, y, demand = rows.take(f"customer {index + 1}", "id", "x", "y", "demand")
        with rows.here():
            customers.append(Customer(x, y, demand, id=rows.new_id(number, seen)))
    depots = []
    seen.clear()
    remarks: tuple[str, ...] = ()
    for index in range(depot_count):
        number, x, y, cost, room, vehicles = rows.take(f"depot {index + 1}", *_DEPOT_COLUMNS)
        if vehicles < customer_count:
            remarks = (_REMARK,)
        with rows.here():
            name = rows.new_id(number, seen)
            depots.append(Depot(x, y, capacity=room, opening_cost=cost, id=name))
    rows.finish()
    return Instance(depots, customers, [vehicle], rounding=_ROUNDING[int(flag)], remarks=remarks)


def render(instance: Instance) -> str:
    """The instance as the text of a file, with its first vehicle type and with 0 for the bounds."""
    vehicle = instance.vehicle_types[0]
    count = len(instance.customers)
    flag = _ROUNDING.index(instance.rounding) if instance.rounding in _ROUNDING else 0
    rows: list[list[float | None]] = [
        [count, len(instance.depots), finite_capacity(instance, vehicle), vehicle.fixed_cost, 0],
        [0, 0, flag],
    ]
    for number, customer in enumerate(instance.customers, 1):
        rows.append([number, customer.x, customer.y, customer.demand])
    for number, depot in enumerate(instance.depots, count + 1):
        capacity = finite_capacity(instance, depot)
        rows.append([number, depot.x, depot.y, depot.opening_cost, capacity, count])
    return join_rows(rows)
