"""Cordeau's MDVRP format."""

import math

from lrp.formats.benchmarks.finite_limits import finite_capacity, finite_count
from lrp.formats.benchmarks.rows import Rows, join_rows
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType

_MDVRP = 2
_OTHER_PROBLEMS = {
    0: "the VRP",
    1: "the periodic VRP",
    3: "the site-dependent VRP",
    4: "the VRP with time windows",
    5: "the periodic VRP with time windows",
    6: "the MDVRP with time windows",
    7: "the site-dependent VRP with time windows",
}


def parse(rows: Rows) -> Instance:
    """The first number, the type of problem, may be left out, as some copies do."""
    names = ("type", "vehicles", "customers", "depots")[-len(rows.rows[0].cells) :]
    kind, vehicles, n, m = [_MDVRP, *rows.take("the header", *names)][-4:]
    with rows.here():
        if kind != _MDVRP:
            problem = _OTHER_PROBLEMS.get(int(kind), "an unknown problem")
            raise InputError(f"type {kind:g} is {problem}, which is not modelled; only type 2 is")
    max_routes = rows.count(vehicles, "vehicles")
    customer_count, depot_count = rows.count(n, "customers"), rows.count(m, "depots")

    fleet = set()
    for _ in range(depot_count):
        duration, capacity = rows.take("a depot's limits", "duration", "capacity")
        with rows.here():
            fleet.add(VehicleType(capacity, max_duration=duration or math.inf))
            if len(fleet) > 1:
                raise InputError("vehicles that differ from depot to depot are not modelled")

    customers, depots = [], []
    seen: set[float] = set()
    for i in range(customer_count):
        columns = ("id", "x", "y", "service time", "demand")
        name, x, y, service, demand = rows.take(f"customer {i + 1}", *columns, spare=True)
        with rows.here():
            customers.append(Customer(x, y, demand, service, rows.new_id(name, seen)))
    seen.clear()
    for i in range(depot_count):
        name, x, y, _, _ = rows.take(f"depot {i + 1}", *columns, spare=True)
        with rows.here():
            depots.append(Depot(x, y, max_routes=max_routes, id=rows.new_id(name, seen)))
    rows.finish()
    return Instance(depots, customers, list(fleet))


def render(instance: Instance) -> str:
    vehicle, n, m = instance.vehicle_types[0], len(instance.customers), len(instance.depots)
    routes = max(finite_count(instance, depot.max_routes) for depot in instance.depots)
    duration = vehicle.max_duration if vehicle.max_duration < math.inf else 0
    return join_rows(
        [
            [_MDVRP, routes, n, m],
            *[[duration, finite_capacity(instance, vehicle)]] * m,
            *([i, c.x, c.y, c.service_time, c.demand] for i, c in enumerate(instance.customers, 1)),
            *([i, d.x, d.y, 0, 0] for i, d in enumerate(instance.depots, n + 1)),
        ]
    )
