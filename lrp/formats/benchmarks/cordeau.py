"""Cordeau's format, for one depot or several, with or without time windows."""

import math
from typing import NamedTuple

from lrp.formats.benchmarks.depot_values import require_zero
from lrp.formats.benchmarks.finite_limits import (
    any_window,
    finite_capacity,
    finite_count,
    finite_window,
)
from lrp.formats.benchmarks.rows import MAX_CELLS, Rows, join_rows
from lrp.model.errors import InputError
from lrp.model.fields import MAX_MAGNITUDE
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType

# The types of problem, by their numbers in the header.
_VRP = 0
_MDVRP = 2
_VRPTW = 4
_MDVRPTW = 6
_OTHER_PROBLEMS = {
    1: "the periodic VRP",
    3: "the site-dependent VRP",
    5: "the periodic VRP with time windows",
    7: "the site-dependent VRP with time windows",
}
_COLUMNS = ("id", "x", "y", "service time", "demand")


class _Place(NamedTuple):
    """The row of a customer or a depot."""

    number: float
    x: float
    y: float
    service_time: float
    demand: float
    visits: float
    combinations: list[float]  # the depots that may serve it, each as a power of two
    window: dict[str, float]


def parse(rows: Rows) -> Instance:
    """The instance in the rows of a file.

    The first number, the type of problem, may be left out of type 2, as some copies do.
    """
    sizes = ("vehicles", "customers", "depots")
    if len(rows.rows[0].cells) == len(sizes):
        kind: float = _MDVRP
        vehicles, n, m = rows.take("the header", *sizes)
    else:
        kind, vehicles, n, m = rows.take("the header", "type", *sizes)
    single_depot = kind in (_VRP, _VRPTW)
    has_windows = kind in (_VRPTW, _MDVRPTW)
    with rows.here():
        if kind not in (_VRP, _MDVRP, _VRPTW, _MDVRPTW):
            problem = _OTHER_PROBLEMS.get(int(kind), "an unknown problem")
            raise InputError(f"type {kind:g} is {problem}; only types 0, 2, 4 and 6 are read")
        if single_depot and m != 1:
            raise InputError(
                f"type {kind:g} has one depot, not {m:g}; for several, write type {kind + 2:g}"
            )
    max_routes = rows.count(vehicles, "vehicles")
    customer_count = rows.count(n, "customers")
    depot_count = rows.count(m, "depots")
    vehicle = _vehicle(rows, depot_count)

    customer_ids: set[float] = set()
    depot_ids: set[float] = set()

    def customer(index: int) -> Customer:
        row = _place(rows, f"customer {index + 1}", has_windows)
        with rows.here():
            _require_one_visit_from_any_depot(row, depot_count)
            name = rows.new_id(row.number, customer_ids)
            return Customer(
                row.x, row.y, row.demand, service_time=row.service_time, id=name, **row.window
            )

    def depot(index: int) -> Depot:
        row = _place(rows, f"depot {index + 1}", has_windows)
        with rows.here():
            require_zero(service_time=row.service_time, demand=row.demand)
            name = rows.new_id(row.number, depot_ids)
            return Depot(row.x, row.y, max_routes=max_routes, id=name, **row.window)

    # A single depot comes first, as number 0. Otherwise the depots follow the customers.
    if single_depot and rows.peek("the depot", "id")[0] == 0:
        depots = [depot(0)]
        customers = [customer(index) for index in range(customer_count)]
    else:
        customers = [customer(index) for index in range(customer_count)]
        depots = [depot(index) for index in range(depot_count)]
    rows.finish()
    return Instance(depots, customers, [vehicle])


def _vehicle(rows: Rows, depot_count: int) -> VehicleType:
    """Read each depot's limits on a route, which must all be the same."""
    fleet = set()
    for _ in range(depot_count):
        duration, capacity = rows.take("a depot's limits", "duration", "capacity")
        with rows.here():
            fleet.add(VehicleType(capacity, max_duration=duration or math.inf))
            if len(fleet) > 1:
                raise InputError("vehicles that differ from depot to depot are not modelled")
    return fleet.pop()


def _place(rows: Rows, what: str, has_windows: bool) -> _Place:
    """Read a row. If it has no window, it may end after the demand or after the visits."""
    values = rows.take(what, *_COLUMNS, further="a value after the demand")
    number, x, y, service_time, demand, *rest = values
    place = _Place(number, x, y, service_time, demand, visits=1, combinations=[], window={})
    if not has_windows and len(rest) < 2:
        return place._replace(visits=rest[0]) if rest else place
    window_size = 2 if has_windows else 0
    with rows.here():
        if len(rest) < 2 + window_size or len(rest) != 2 + rest[1] + window_size:
            ending = "the start and end of its time window"
            if not has_windows:
                ending = "nothing; time windows need type 4 or 6 in the header"
            raise InputError(
                f"after its demand, {what} needs the number of its visits, the number of its "
                f"visit combinations, that many combinations, and then {ending}"
            )
    window = {}
    if has_windows:
        *rest, start, end = rest
        # The largest number stands for no end in the files that we write.
        window = {"window_start": start, "window_end": math.inf if end == MAX_MAGNITUDE else end}
    visits, _, *combinations = rest
    return place._replace(visits=visits, combinations=combinations, window=window)


def _require_one_visit_from_any_depot(row: _Place, depot_count: int) -> None:
    if row.visits > 1:
        raise InputError(f"{row.visits:g} visits to one customer are not modelled; write 1")
    if row.combinations and len(set(row.combinations)) < depot_count:
        raise InputError(
            f"the visit combinations allow only {len(set(row.combinations))} of the {depot_count} "
            "depots; list them all, or use the column allowed_depots in tables of your own"
        )


def render(instance: Instance) -> str:
    """The instance as the text of a file: of type 6 if a place has a time window, or else of 2."""
    vehicle = instance.vehicle_types[0]
    customer_count = len(instance.customers)
    depot_count = len(instance.depots)
    routes = max(finite_count(instance, depot.max_routes) for depot in instance.depots)
    duration = vehicle.max_duration if vehicle.max_duration < math.inf else 0
    has_windows = any_window(instance)
    if has_windows and customer_count * depot_count > MAX_CELLS:
        raise InputError(
            "with windows, the cordeau format lists every depot for each customer, which is more "
            f"than the limit of {MAX_CELLS:,} numbers; write json"
        )

    def ending(place: Customer | Depot, visits: list[int]) -> list[float]:
        return [*visits, *finite_window(place)] if has_windows else []

    rows: list[list[float | None]] = [
        [_MDVRPTW if has_windows else _MDVRP, routes, customer_count, depot_count]
    ]
    rows += [[duration, finite_capacity(instance, vehicle)]] * depot_count
    from_any_depot = [1, depot_count, *(2**depot for depot in range(depot_count))]
    for number, customer in enumerate(instance.customers, 1):
        values = [customer.x, customer.y, customer.service_time, customer.demand]
        rows.append([number, *values, *ending(customer, from_any_depot)])
    for number, depot in enumerate(instance.depots, customer_count + 1):
        rows.append([number, depot.x, depot.y, 0, 0, *ending(depot, [0, 0])])
    return join_rows(rows)
