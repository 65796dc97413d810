"""VRPLIB: the CVRP, TSPLIB's distances, and PyVRP's dialect for fleets."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np

from lrp.formats.benchmarks.finite_limits import finite_capacity, listed_fleet
from lrp.formats.benchmarks.keyed import Dialect, KeyedFile, split
from lrp.formats.benchmarks.rows import join_rows
from lrp.formats.numerals import spell
from lrp.formats.text import located
from lrp.model.errors import InputError, unknown
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType, merge_vehicles

KEYWORD = re.compile(r"^[ \t]*(DIMENSION[ \t]*:|NODE_COORD_SECTION|NAME[ \t]*:)", re.I | re.M)
_DIALECT = Dialect(
    {
        *("dimension", "capacity", "vehicles", "distance", "service_time", "type"),
        *("vehicles_max_duration", "vehicles_max_distance", "vehicles_fixed_cost"),
        *("vehicles_unit_distance_cost", "edge_weight_type", "edge_weight_format"),
    },
    {
        "node_coord": 3, "demand": 2, "service_time": 2, "capacity": 2, "vehicles_depot": 2,
        "vehicles_fixed_cost": 2, "vehicles_unit_distance_cost": 2, "vehicles_max_duration": 2,
        "vehicles_max_distance": 2, "depot": 0, "edge_weight": 0,
    },
    {"name", "comment", "node_coord_type", "display_data_type", "display_data"},
)  # fmt: skip
_RULES = {"EUC_2D": "exact", "EXACT_2D": "exact", "CEIL_2D": "ceil", "FLOOR_2D": "floor"}
_RULES |= {"ATT": "att", "GEO": "geo"}
# Whether a layout has the diagonal, and whether its stream is the lower triangle row by row.
_TRIANGLES = {
    f"{half}{'_DIAG' * diagonal}_{way}": (diagonal, (half == "LOWER") == (way == "ROW"))
    for half in ("UPPER", "LOWER") for diagonal in (False, True) for way in ("ROW", "COL")
}  # fmt: skip
EXACT_REMARK = "EUC_2D is read as exact; --rounding round gives TSPLIB's whole numbers"
_PESSOA = re.compile(r"Modified by Sadykov, Pessoa and Uchoa.*PyVRP", re.IGNORECASE)
_EARLIER_HEAD = ["name", "type", "dimension", "edge_weight_type"]


def parse(text: str, path: Path) -> Instance:
    file = split(text, path, _DIALECT)
    size = file.count("dimension")
    if (kind := file.word("type", "CVRP")) not in ("CVRP", "DCVRP", "ACVRP", "HFVRP", "MDVRP"):
        plain = "time windows are" if "TW" in kind else "that problem is"
        raise InputError(f"TYPE is {kind}, and {plain} not modelled")
    weights = file.word("edge_weight_type", "EUC_2D")
    if weights not in (*_RULES, "EXPLICIT"):
        raise InputError(f"EDGE_WEIGHT_TYPE {weights} is not modelled")
    has_points = weights != "EXPLICIT" or "node_coord" in file.sections
    points = file.column("node_coord", size) if has_points else [(None, None)] * size
    demands, services = file.column("demand", size), file.column("service_time", size, 0.0)

    depots = _depots(file, size)
    customers = sorted(set(range(size)) - set(depots))
    order = depots + customers
    matrix = _matrix(file, size)[np.ix_(order, order)] if weights == "EXPLICIT" else None
    types, listed = _fleet(file, depots)
    remarks = [EXACT_REMARK] * (weights == "EUC_2D")
    if owner := _hundredfold(file):
        remarks.append(f"the vehicles' costs are divided by 100, as in {owner}")
    return Instance(
        [Depot(points[i][0], points[i][1], id=str(i + 1)) for i in depots],
        [
            Customer(points[i][0], points[i][1], demands[i], services[i], str(i + 1))
            for i in customers
        ],
        types,
        rounding=_RULES.get(weights, "exact"),
        matrix=matrix,
        listed_vehicles=listed,
        remarks=tuple(remarks),
    )


def _depots(file: KeyedFile, size: int) -> list[int]:
    depots: dict[int, None] = {}
    for row in file.sections.get("depot", []):
        for value in file.numbers(row, "a depot"):
            with located(f"{file.path}, line {row.line}"):
                if value != -1 and not (value.is_integer() and 1 <= value <= size):
                    raise InputError(f"depot {value:g} is not within 1 to {size}")
            if value != -1:
                depots[int(value) - 1] = None
    if not depots:
        raise InputError("DEPOT_SECTION is missing or empty; is the file truncated?")
    return list(depots)


def _matrix(file: KeyedFile, size: int) -> np.ndarray:
    layout = file.word("edge_weight_format", "FULL_MATRIX")
    if layout == "FULL_MATRIX":
        return file.stream("edge_weight", size * size).reshape(size, size)
    if layout not in _TRIANGLES:
        raise unknown("EDGE_WEIGHT_FORMAT", layout, ["FULL_MATRIX", *_TRIANGLES])
    diagonal, lower = _TRIANGLES[layout]
    values = file.stream("edge_weight", size * (size + (1 if diagonal else -1)) // 2)
    rows, columns = (
        np.tril_indices(size, diagonal - 1) if lower else np.triu_indices(size, 1 - diagonal)
    )
    matrix = np.zeros((size, size))
    matrix[rows, columns] = matrix[columns, rows] = values
    return matrix


def _hundredfold(file: KeyedFile) -> str | None:
    """Whose convention it is, if this file stores the vehicles' costs times 100."""
    if _PESSOA.search(file.word("comment", "")):
        return "the pessoa set"
    head = file.word("name", ""), file.word("type", ""), list(file.specifications)[:4]
    costs = {"capacity", "vehicles_fixed_cost", "vehicles_unit_distance_cost"} <= set(file.sections)
    earlier = head == ("INSTANCE", "HFVRP", _EARLIER_HEAD) and "comment" not in file.specifications
    return "the files of lrp 1.0.0" if earlier and costs else None


def _fleet(file: KeyedFile, depots: list[int]) -> tuple[list[VehicleType], list[int]]:
    limited = "vehicles" in file.specifications
    if not limited and any(name.startswith(("capacity", "vehicles")) for name in file.sections):
        raise InputError("VEHICLES is missing")
    size, scale = file.count("vehicles") if limited else 1, 100 if _hundredfold(file) else 1
    homes = file.column("vehicles_depot", size, 0)
    for home in set(homes) - {0, *(depot + 1 for depot in depots)}:
        raise InputError(f"VEHICLES_DEPOT_SECTION names {home:g}, which is no depot")
    vehicles = zip(
        file.column("capacity", size),
        file.column("vehicles_fixed_cost", size, 0.0),
        file.column("vehicles_unit_distance_cost", size, scale),
        file.column("vehicles_max_duration", size, file.number("distance") or math.inf),
        file.column("vehicles_max_distance", size, math.inf),
        [depots.index(home - 1) if home and len(depots) > 1 else None for home in homes],
    )
    count = 1 if limited else None
    types, listed = merge_vehicles(
        VehicleType(load, fixed / scale, rate / scale, count, time, max_distance=far, depot=home)
        for load, fixed, rate, time, far, home in vehicles
    )
    return types, listed if len(types) > 1 else []


def render(instance: Instance) -> str:
    fleet, m = listed_fleet(instance), len(instance.depots)
    plain = VehicleType(fleet[0].capacity, max_duration=fleet[0].max_duration)
    uniform = len(instance.vehicle_types) == 1 and vars(fleet[0]) | {"id": ""} == vars(plain)
    explicit = instance.matrix is not None or instance.rounding != "exact"
    head = {
        "NAME": "instance",
        "COMMENT": "Written by lrp",  # which tells it from the files of release 1.0.0
        "TYPE": "CVRP" if uniform else "HFVRP",
        "DIMENSION": len(instance.places),
        "EDGE_WEIGHT_TYPE": "EXPLICIT" if explicit else "EUC_2D",
    }
    sections: dict[str, list[Any]] = {}
    if instance.coordinates is not None:
        sections["NODE_COORD"] = instance.coordinates.tolist()
    sections["DEMAND"] = [[0]] * m + [[c.demand] for c in instance.customers]
    if any(customer.service_time for customer in instance.customers):
        sections["SERVICE_TIME"] = [[0]] * m + [[c.service_time] for c in instance.customers]
    if len({vehicle.max_duration for vehicle in fleet}) == 1 and plain.max_duration < math.inf:
        head["DISTANCE"] = spell(plain.max_duration)
    elif all(vehicle.max_duration < math.inf for vehicle in fleet):
        sections["VEHICLES_MAX_DURATION"] = [[vehicle.max_duration] for vehicle in fleet]
    if uniform:
        head["CAPACITY"] = spell(finite_capacity(instance, plain))
    else:
        head["VEHICLES"] = len(fleet)
        sections["CAPACITY"] = [[finite_capacity(instance, vehicle)] for vehicle in fleet]
        sections["VEHICLES_FIXED_COST"] = [[v.fixed_cost] for v in fleet]
        sections["VEHICLES_UNIT_DISTANCE_COST"] = [[vehicle.cost_per_distance] for vehicle in fleet]
        if all(vehicle.max_distance < math.inf for vehicle in fleet):
            sections["VEHICLES_MAX_DISTANCE"] = [[vehicle.max_distance] for vehicle in fleet]
        if all(vehicle.depot is not None for vehicle in fleet):
            sections["VEHICLES_DEPOT"] = [[int(vehicle.depot or 0) + 1] for vehicle in fleet]
    if explicit:
        head["EDGE_WEIGHT_FORMAT"] = "FULL_MATRIX"
    text = "".join(f"{key} : {value}\n" for key, value in head.items())
    for name, rows in sections.items():
        text += f"{name}_SECTION\n" + join_rows([i, *row] for i, row in enumerate(rows, 1))
    if explicit:
        text += "EDGE_WEIGHT_SECTION\n" + join_rows(instance.distance_matrix())
    return text + "DEPOT_SECTION\n" + join_rows([i + 1] for i in range(m)) + "-1\nEOF\n"
