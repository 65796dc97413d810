"""The format of the SMIO-Hexaly location-routing challenge."""

import re
from pathlib import Path

from lrp.formats.benchmarks.finite_limits import finite_capacity, finite_count
from lrp.formats.benchmarks.keyed import Dialect, split
from lrp.formats.benchmarks.rows import join_rows
from lrp.formats.numerals import spell
from lrp.model.errors import InputError
from lrp.model.instance import Instance, check_matrix_size, check_size
from lrp.model.items import Customer, Depot, VehicleType

KEYWORD = re.compile(r"^[ \t]*(CUSTOMER_SECTION|DISTANCE_FORMAT[ \t]*:|DEPOTS[ \t]*:)", re.I | re.M)
_DIALECT = Dialect(
    specifications={
        "customers",
        "depots",
        "vehicle_capacity",
        "route_fixed_cost",
        "distance_format",
    },
    widths={"depot": 6, "customer": 4, "distance": 0},
    ignored={"name", "comment"},
)


def parse(text: str, path: Path) -> Instance:
    """The instance in the text of the file at `path`, with its distances in tenths or as given."""
    file = split(re.sub(r"#.*", "", text), path, _DIALECT)
    customer_count = file.count("customers")
    depot_count = file.count("depots")
    size = customer_count + depot_count
    check_size(size)
    form = file.word("distance_format", "COORDS")
    if form not in ("COORDS", "FULL_MATRIX"):
        raise InputError(f"DISTANCE_FORMAT is {form}; expected COORDS or FULL_MATRIX")
    if form == "FULL_MATRIX":
        check_matrix_size(size)
    depots = [
        Depot(x, y, capacity=capacity, opening_cost=cost, max_routes=routes, id=str(number))
        for number, (x, y, cost, capacity, routes) in enumerate(
            file.column("depot", depot_count), 1
        )
    ]
    first = depot_count + 1
    rows = file.column("customer", customer_count, first=first)
    customers = [Customer(*row, id=str(number)) for number, row in enumerate(rows, first)]
    (capacity,) = file.column("vehicle_capacity", 1)
    (route_cost,) = file.column("route_fixed_cost", 1)
    vehicle = VehicleType(capacity, route_cost)
    if form == "COORDS":
        if "distance" in file.sections:
            raise InputError(
                "DISTANCE_SECTION counts only under DISTANCE_FORMAT : FULL_MATRIX; "
                "write that, or remove the section"
            )
        return Instance(depots, customers, [vehicle], rounding="tenths")
    matrix = file.stream("distance", size * size).reshape(size, size)
    return Instance(depots, customers, [vehicle], matrix=matrix)


def render(instance: Instance) -> str:
    """The instance as the text of a file, with its first vehicle type."""
    vehicle = instance.vehicle_types[0]
    explicit = instance.matrix is not None or instance.rounding != "tenths"
    head = {
        "NAME": "instance",
        "CUSTOMERS": len(instance.customers),
        "DEPOTS": len(instance.depots),
        "VEHICLE_CAPACITY": spell(finite_capacity(instance, vehicle)),
        "ROUTE_FIXED_COST": spell(vehicle.fixed_cost),
        "DISTANCE_FORMAT": "FULL_MATRIX" if explicit else "COORDS",
    }
    text = "".join(f"{key} : {value}\n" for key, value in head.items())
    text += "DEPOT_SECTION\n"
    for number, depot in enumerate(instance.depots, 1):
        limits = finite_capacity(instance, depot), finite_count(instance, depot.max_routes)
        text += join_rows([[number, depot.x, depot.y, depot.opening_cost, *limits]])
    text += "CUSTOMER_SECTION\n" + join_rows(
        [number, customer.x, customer.y, customer.demand]
        for number, customer in enumerate(instance.customers, len(instance.depots) + 1)
    )
    if explicit:
        text += "DISTANCE_SECTION\n" + join_rows(instance.distance_matrix())
    return text + "EOF\n"
