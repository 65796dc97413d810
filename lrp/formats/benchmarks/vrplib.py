"""VRPLIB: the CVRP and PyVRP's HFVRP dialect. vrplib splits the text; this module validates."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from vrplib.parse import parse_vrplib

from lrp.formats.benchmarks.finite_limits import finite_capacity, listed_fleet
from lrp.formats.benchmarks.rows import Row, join_rows
from lrp.formats.numerals import parse_number, spell, usual_mark
from lrp.formats.text import located
from lrp.model.errors import InputError, warn
from lrp.model.instance import Customer, Depot, Instance, VehicleType, check_size, merge_vehicles

KEYWORD = re.compile(r"^[ \t]*(DIMENSION[ \t]*:|NODE_COORD_SECTION|NAME[ \t]*:)", re.I | re.M)
_COST_SCALE = 100  # the dialect stores both vehicle costs times this
_SPECIFICATIONS = {
    *("dimension", "capacity", "vehicles", "distance", "vehicles_max_duration", "service_time"),
    *("type", "edge_weight_type", "edge_weight_format"),
}
_IGNORED = {"name", "comment", "node_coord_type", "display_data_type", "display_data"}
_SECTION_WIDTHS = {
    "node_coord": 3,
    "demand": 2,
    "service_time": 2,
    "capacity": 2,
    "vehicles_fixed_cost": 2,
    "vehicles_unit_distance_cost": 2,
    "vehicles_max_duration": 2,
    "depot": 0,
    "edge_weight": 0,
}
_PLAIN_NAMES = {"time_window": "time windows", "backhaul": "backhauls", "prize": "prizes"}


@dataclass
class _File:
    """The specifications and sections of a file, each with its line for error messages."""

    path: Path
    specifications: dict[str, Row] = field(default_factory=dict)
    sections: dict[str, list[Row]] = field(default_factory=dict)
    mark: str | None = "."

    def word(self, name: str, default: str) -> str:
        row = self.specifications.get(name)
        return row.cells[0].upper() if row else default

    def number(self, name: str) -> float | None:
        if name not in self.specifications:
            return None
        return self.numbers(self.specifications[name], name.upper())[0]

    def numbers(self, row: Row, what: str) -> list[float]:
        with located(f"{self.path}, line {row.line}"):
            return [parse_number(cell, self.mark, what) for cell in row.cells]

    def column(self, name: str, size: int, default: float | None = None) -> list[Any]:
        """The values of a section in the order of their ids, or one value for all."""
        title = f"{name.upper()}_SECTION"
        if name not in self.sections:
            value = self.number(name) if name in self.specifications else default
            if value is None:
                raise InputError(f"{title} is missing; is the file truncated?")
            return [value] * size
        values: dict[float, Any] = {}
        for row in self.sections[name]:
            with located(f"{self.path}, line {row.line}"):
                if len(row.cells) != (width := _SECTION_WIDTHS[name]):
                    raise InputError(f"a row of {title} has {width} values, not {len(row.cells)}")
                key, *rest = self.numbers(row, f"a value of {title}")
                if key in values or not (key.is_integer() and 1 <= key <= size):
                    raise InputError(f"the id {key:g} is repeated, or not within 1 to {size}")
                if name != "node_coord" and rest[0] < 0:
                    raise InputError(f"{name} is {rest[0]:g}, but it cannot be negative")
                values[key] = rest if len(rest) > 1 else rest[0]
        if len(values) < size:
            raise InputError(f"{title} has {len(values)} rows of {size}; is the file truncated?")
        return [values[key] for key in sorted(values)]


def _split(text: str, path: Path) -> _File:
    file = _File(path)
    section: list[Row] | None = None
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.replace(";", " ").strip()
        if not line or line.startswith("#"):
            continue
        if line.upper() == "EOF":
            break
        with located(f"{path}, line {number}"):
            if line.upper().rstrip(": \t").endswith("_SECTION"):
                name = line.lower().rstrip(": \t").removesuffix("_section")
                _require_modelled(name, name in _SECTION_WIDTHS, name in file.sections)
                section = file.sections.setdefault(name, [])
            elif ":" in line:
                name, value = (part.strip() for part in line.split(":", 1))
                name = name.lower()
                _require_modelled(name, name in _SPECIFICATIONS, name in file.specifications)
                file.specifications[name] = Row(number, [value])
                if name == "dimension":
                    check_size(file.number(name) or 0)
            elif section is not None:
                section.append(Row(number, line.split()))
            elif file.specifications:
                raise InputError("expected 'KEY : value' or the name of a section")
            else:
                warn(f"{path}: skipped the text on line {number}")
    cells = [cell for rows in file.sections.values() for row in rows for cell in row.cells]
    file.mark = usual_mark(cells, " ")
    return file


def _require_modelled(name: str, modelled: bool, repeated: bool) -> None:
    if name in _IGNORED:
        return
    if not modelled:
        raise InputError(f"not modelled: {_PLAIN_NAMES.get(name, 'the key')} ({name.upper()[:40]})")
    if repeated:
        raise InputError(f"{name.upper()} is given twice")


def parse(text: str, path: Path) -> Instance:
    file = _split(text, path)
    size = _count(file, "dimension")
    if (kind := file.word("type", "CVRP")) not in ("CVRP", "DCVRP", "ACVRP", "HFVRP", "MDVRP"):
        plain = "time windows are" if "TW" in kind else "that problem is"
        raise InputError(f"TYPE is {kind}, and {plain} not modelled")
    weights = file.word("edge_weight_type", "EUC_2D")
    rules = {"EUC_2D": "exact", "EXACT_2D": "exact", "CEIL_2D": "ceil", "FLOOR_2D": "floor"}
    if weights not in (*rules, "EXPLICIT"):
        raise InputError(f"EDGE_WEIGHT_TYPE {weights} is not modelled")
    has_points = weights != "EXPLICIT" or "node_coord" in file.sections
    points = file.column("node_coord", size) if has_points else [(None, None)] * size
    demands, services = file.column("demand", size), file.column("service_time", size, 0.0)

    depots = _depots(file, size)
    customers = sorted(set(range(size)) - set(depots))
    order = depots + customers
    matrix = _matrix(file, size)[np.ix_(order, order)] if weights == "EXPLICIT" else None
    types, listed = _fleet(file)
    return Instance(
        [Depot(points[i][0], points[i][1], id=str(i + 1)) for i in depots],
        [
            Customer(points[i][0], points[i][1], demands[i], services[i], str(i + 1))
            for i in customers
        ],
        types,
        rounding=rules.get(weights, "exact"),
        matrix=matrix,
        listed_vehicles=listed,
    )


def _count(file: _File, name: str) -> int:
    value = file.number(name)
    if value is None:
        raise InputError(f"{name.upper()} is missing")
    if not (value.is_integer() and 1 <= value <= 100_000):
        raise InputError(f"{name.upper()} is {value:g}; expected a whole number, 1 to 100,000")
    return int(value)


def _depots(file: _File, size: int) -> list[int]:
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


def _matrix(file: _File, size: int) -> np.ndarray:
    layout = file.word("edge_weight_format", "FULL_MATRIX")
    expected = {"FULL_MATRIX": size * size, "LOWER_ROW": size * (size - 1) // 2}
    if layout not in expected:
        raise InputError(f"EDGE_WEIGHT_FORMAT {layout} is not read; use FULL_MATRIX or LOWER_ROW")
    rows = file.sections.get("edge_weight", [])
    values = [value for row in rows for value in file.numbers(row, "a distance")]
    if len(values) != expected[layout]:
        raise InputError(f"EDGE_WEIGHT_SECTION has {len(values)} values, not {expected[layout]}")
    widths = [size] * size if layout == "FULL_MATRIX" else list(range(1, size))
    body = join_rows(np.split(np.array(values), np.cumsum(widths)[:-1]))
    header = f"DIMENSION: {size}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    if size == 1:
        return np.zeros((1, 1))
    return np.array(parse_vrplib(f"{header}EDGE_WEIGHT_SECTION\n{body}")["edge_weight"], float)


def _fleet(file: _File) -> tuple[list[VehicleType], list[int]]:
    limited = "vehicles" in file.specifications
    if not limited and any(name.startswith(("capacity", "vehicles")) for name in file.sections):
        raise InputError("VEHICLES is missing")
    size = _count(file, "vehicles") if limited else 1
    vehicles = zip(
        file.column("capacity", size),
        file.column("vehicles_fixed_cost", size, 0.0),
        file.column("vehicles_unit_distance_cost", size, _COST_SCALE),
        file.column("vehicles_max_duration", size, file.number("distance") or math.inf),
    )
    types, listed = merge_vehicles(
        VehicleType(load, fixed / _COST_SCALE, rate / _COST_SCALE, 1 if limited else None, duration)
        for load, fixed, rate, duration in vehicles
    )
    return types, listed if len(types) > 1 else []


def render(instance: Instance) -> str:
    fleet, m = listed_fleet(instance), len(instance.depots)
    plain = VehicleType(fleet[0].capacity, max_duration=fleet[0].max_duration)
    uniform = len(instance.vehicle_types) == 1 and vars(fleet[0]) | {"id": ""} == vars(plain)
    explicit = instance.matrix is not None or instance.rounding != "exact"
    head = {
        "NAME": "instance",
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
        sections["VEHICLES_FIXED_COST"] = [[round(v.fixed_cost * _COST_SCALE, 9)] for v in fleet]
        sections["VEHICLES_UNIT_DISTANCE_COST"] = [
            [round(vehicle.cost_per_distance * _COST_SCALE, 9)] for vehicle in fleet
        ]
    if explicit:
        head["EDGE_WEIGHT_FORMAT"] = "FULL_MATRIX"
    text = "".join(f"{key} : {value}\n" for key, value in head.items())
    for name, rows in sections.items():
        text += f"{name}_SECTION\n" + join_rows([i, *row] for i, row in enumerate(rows, 1))
    if explicit:
        text += "EDGE_WEIGHT_SECTION\n" + join_rows(instance.distance_matrix())
    return text + "DEPOT_SECTION\n" + join_rows([i + 1] for i in range(m)) + "-1\nEOF\n"
