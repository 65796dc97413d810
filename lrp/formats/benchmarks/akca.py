"""Akca's CLRP format. Its bounds on the cost are no part of the instance."""

from lrp.formats.benchmarks.finite_limits import finite_capacity
from lrp.formats.benchmarks.rows import Rows, join_rows
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType

_ROUNDING = ("exact", "ceil", "round")
_REMARK = "the depots' numbers of vehicles are not taken as limits, as is usual for this format"


def parse(rows: Rows) -> Instance:
    names = "customers", "depots", "vehicle capacity", "cost of a route", "cost of a unit"
    n, m, capacity, route_cost, unit_cost = rows.take("the first line", *names)
    n, m = rows.count(n, "customers"), rows.count(m, "depots")
    with rows.here():
        vehicle = VehicleType(capacity, route_cost)
        if unit_cost:
            raise InputError("a cost for each unit carried is not modelled")
    *_, flag = rows.take("the second line", "lower bound", "upper bound", "rounding")
    with rows.here():
        if flag not in (0, 1, 2):
            raise InputError(f"the rounding is {flag:g}; expected 0, 1 or 2")
    customers, depots, seen = [], [], set[float]()
    for index in range(n):
        name, *values = rows.take(f"customer {index + 1}", "id", "x", "y", "demand")
        with rows.here():
            customers.append(Customer(values[0], values[1], values[2], id=rows.new_id(name, seen)))
    seen.clear()
    remarks: tuple[str, ...] = ()
    for index in range(m):
        columns = "id", "x", "y", "opening cost", "capacity", "vehicles"
        name, x, y, cost, room, vehicles = rows.take(f"depot {index + 1}", *columns)
        if vehicles < n:
            remarks = (_REMARK,)
        with rows.here():
            depots.append(Depot(x, y, room, cost, id=rows.new_id(name, seen)))
    rows.finish()
    return Instance(depots, customers, [vehicle], _ROUNDING[int(flag)], remarks=remarks)


def render(instance: Instance) -> str:
    vehicle, n = instance.vehicle_types[0], len(instance.customers)
    flag = _ROUNDING.index(instance.rounding) if instance.rounding in _ROUNDING else 0
    return join_rows([
        [n, len(instance.depots), finite_capacity(instance, vehicle), vehicle.fixed_cost, 0],
        [0, 0, flag],
        *([i, c.x, c.y, c.demand] for i, c in enumerate(instance.customers, 1)),
        *(
            [i, d.x, d.y, d.opening_cost, finite_capacity(instance, d), n]
            for i, d in enumerate(instance.depots, n + 1)
        ),
    ])  # fmt: skip
