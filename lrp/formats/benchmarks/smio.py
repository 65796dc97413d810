"""The format of the SMIO-Hexaly location-routing challenge."""

import re
from pathlib import Path

from lrp.formats.benchmarks.finite_limits import finite_capacity, finite_count
from lrp.formats.benchmarks.keyed import Dialect, split
from lrp.formats.benchmarks.rows import join_rows
from lrp.formats.numerals import spell
from lrp.model.errors import InputError
from lrp.model.instance import Instance, check_size
from lrp.model.items import Customer, Depot, VehicleType

KEYWORD = re.compile(r"^[ \t]*(CUSTOMER_SECTION|DISTANCE_FORMAT[ \t]*:|DEPOTS[ \t]*:)", re.I | re.M)
_DIALECT = Dialect(
    {"customers", "depots", "vehicle_capacity", "route_fixed_cost", "distance_format"},
    {"depot": 6, "customer": 4, "distance": 0},
    {"name", "comment"},
)


def parse(text: str, path: Path) -> Instance:
    file = split(re.sub(r"#.*", "", text), path, _DIALECT)
    n, m = file.count("customers"), file.count("depots")
    check_size(n + m)
    if (form := file.word("distance_format", "COORDS")) not in ("COORDS", "FULL_MATRIX"):
        raise InputError(f"DISTANCE_FORMAT is {form}; expected COORDS or FULL_MATRIX")
    depots = [
        Depot(x, y, room, cost, most, str(number))
        for number, (x, y, cost, room, most) in enumerate(file.column("depot", m), 1)
    ]
    customers = [
        Customer(x, y, demand, id=str(number))
        for number, (x, y, demand) in enumerate(file.column("customer", n, first=m + 1), m + 1)
    ]
    vehicle = VehicleType(
        *(file.column(key, 1)[0] for key in ("vehicle_capacity", "route_fixed_cost"))
    )
    if form == "COORDS":
        if "distance" in file.sections:
            raise InputError(
                "DISTANCE_SECTION counts only under DISTANCE_FORMAT : FULL_MATRIX; "
                "write that, or remove the section"
            )
        return Instance(depots, customers, [vehicle], "tenths")
    matrix = file.stream("distance", (n + m) ** 2).reshape(n + m, n + m)
    return Instance(depots, customers, [vehicle], matrix=matrix)


def render(instance: Instance) -> str:
    vehicle, m = instance.vehicle_types[0], len(instance.depots)
    explicit = instance.matrix is not None or instance.rounding != "tenths"
    head = {
        "NAME": "instance",
        "CUSTOMERS": len(instance.customers),
        "DEPOTS": m,
        "VEHICLE_CAPACITY": spell(finite_capacity(instance, vehicle)),
        "ROUTE_FIXED_COST": spell(vehicle.fixed_cost),
        "DISTANCE_FORMAT": "FULL_MATRIX" if explicit else "COORDS",
    }
    depots = join_rows(
        [
            i,
            d.x,
            d.y,
            d.opening_cost,
            finite_capacity(instance, d),
            finite_count(instance, d.max_routes),
        ]
        for i, d in enumerate(instance.depots, 1)
    )
    customers = join_rows([i, c.x, c.y, c.demand] for i, c in enumerate(instance.customers, m + 1))
    matrix = "DISTANCE_SECTION\n" + join_rows(instance.distance_matrix()) if explicit else ""
    keys = "".join(f"{key} : {value}\n" for key, value in head.items())
    return f"{keys}DEPOT_SECTION\n{depots}CUSTOMER_SECTION\n{customers}{matrix}EOF\n"
