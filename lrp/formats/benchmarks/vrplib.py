"""VRPLIB: the CVRP, TSPLIB's distances, and PyVRP's dialect for fleets and times."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np

from lrp.formats.benchmarks.depot_values import require_zero
from lrp.formats.benchmarks.finite_limits import finite_capacity, listed_fleet
from lrp.formats.benchmarks.keyed import Dialect, KeyedFile, split
from lrp.formats.benchmarks.rows import join_rows
from lrp.formats.numerals import spell
from lrp.formats.text import located
from lrp.model.errors import InputError, unknown
from lrp.model.fields import MAX_MAGNITUDE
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
        "vehicles_max_distance": 2, "depot": 0, "edge_weight": 0, "time_window": 3, "prize": 2,
        "release_time": 2, "vehicles_reload_depot": 2, "vehicles_allowed_clients": 0,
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
_CUT_TO_TENTHS = ("VRPTW", "PCVRPTW", "MTVRPTWR")  # the types whose sets have that convention
_TYPES = (
    *("CVRP", "DCVRP", "ACVRP", "HFVRP", "MDVRP", "CVRPTW", "HFVRPTW", "MDVRPTW", "SDVRPTW"),
    *_CUT_TO_TENTHS,
)
DIMACS_REMARK = (
    "distances are cut to one decimal, as is usual for this TYPE; --rounding changes that"
)
_PESSOA = re.compile(r"Modified by Sadykov, Pessoa and Uchoa.*PyVRP", re.IGNORECASE)
_EARLIER_HEAD = ["name", "type", "dimension", "edge_weight_type"]


def parse(text: str, path: Path) -> Instance:
    file = split(text, path, _DIALECT)
    size = file.count("dimension")
    if (kind := file.word("type", "CVRP")) not in _TYPES:
        raise InputError(f"TYPE is {kind}, and that problem is not modelled")
    if "TW" in kind and "time_window" not in file.sections:
        raise InputError(
            f"TYPE is {kind}, but TIME_WINDOW_SECTION is missing; is the file truncated?"
        )
    weights = file.word("edge_weight_type", "EUC_2D")
    if weights not in (*_RULES, "EXPLICIT"):
        raise InputError(f"EDGE_WEIGHT_TYPE {weights} is not modelled")
    if weights != "EXPLICIT" and "edge_weight" in file.sections:
        raise InputError(
            "EDGE_WEIGHT_SECTION counts only under EDGE_WEIGHT_TYPE : EXPLICIT; "
            "write that, or remove the section"
        )
    has_points = weights != "EXPLICIT" or "node_coord" in file.sections
    points = file.column("node_coord", size) if has_points else [(None, None)] * size
    depots = _depots(file, size, kind)
    customers = sorted(set(range(size)) - set(depots))
    order = depots + customers
    matrix = _matrix(file, size)[np.ix_(order, order)] if weights == "EXPLICIT" else None
    types, listed, clients = _fleet(file, depots, size)
    rule = (
        "dimacs" if weights == "EUC_2D" and kind in _CUT_TO_TENTHS else _RULES.get(weights, "exact")
    )
    remarks = [DIMACS_REMARK if rule == "dimacs" else EXACT_REMARK] * (weights == "EUC_2D")
    if owner := _hundredfold(file):
        remarks.append(f"the vehicles' costs are divided by 100, as in {owner}")

    windows = (
        file.column("time_window", size) if "time_window" in file.sections else [(0.0, None)] * size
    )
    columns = {
        "demand": file.column("demand", size),
        "service_time": file.column("service_time", size, 0.0),
        "release_time": file.column("release_time", size, 0.0),
        "skip_cost": file.column("prize", size, math.inf),
    }
    _check_depots(file, size, depots)

    def place(item: type, node: int, **fields: Any) -> Any:
        with located(f"{path}, node {node + 1}"):
            start, end = windows[node]
            end = None if end == MAX_MAGNITUDE else end  # which stands for no end in our own files
            return item(
                *points[node], id=str(node + 1), window_start=start, window_end=end, **fields
            )

    def customer(node: int) -> Customer:
        allowed = [number for number, own in enumerate(clients) if own is None or node in own]
        fields = {name: column[node] for name, column in columns.items()}
        return place(
            Customer,
            node,
            **fields,
            allowed_vehicles=None if len(allowed) == len(types) else allowed,
        )

    return Instance(
        [place(Depot, node) for node in depots],
        list(map(customer, customers)),
        types,
        rounding=rule,
        matrix=matrix,
        listed_vehicles=listed,
        remarks=tuple(remarks),
    )


def _depots(file: KeyedFile, size: int, kind: str) -> list[int]:
    if kind == "SDVRPTW" and "depot" not in file.sections:
        return [0]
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


def _check_depots(file: KeyedFile, size: int, depots: list[int]) -> None:
    """Refuse a depot's value in a section for customers. The key SERVICE_TIME is theirs alone."""
    for name in ("demand", "service_time", "release_time", "prize"):
        if name in file.sections:
            values = file.column(name, size)
            for node in depots:
                with located(f"{file.path}, {name.upper()}_SECTION, node {node + 1}"):
                    require_zero(**{name: values[node]})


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


def _fleet(
    file: KeyedFile, depots: list[int], nodes: int
) -> tuple[list[VehicleType], list[int], list[frozenset[int] | None]]:
    """The types, each listed vehicle's type, and the nodes that each type may serve if not all."""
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
        _max_durations(file, size),
        file.column("vehicles_max_distance", size, math.inf),
        [depots.index(home - 1) if home and len(depots) > 1 else None for home in homes],
    )
    reloading, clients = _reloading(file, size, depots, homes), _allowed_clients(file, size, nodes)
    fleet = [
        VehicleType(
            load,
            fixed / scale,
            rate / scale,
            1 if limited else None,
            time,
            max_distance=far,
            depot=home,
            max_trips=None if reloads else 1,
        )
        for (load, fixed, rate, time, far, home), reloads in zip(vehicles, reloading)
    ]
    types, listed = merge_vehicles(fleet, clients)
    return types, listed if len(types) > 1 else [], list(dict(zip(listed, clients)).values())


def _max_durations(file: KeyedFile, size: int) -> list[float]:
    """Each vehicle's limit. In the classic files, DISTANCE limits travel and service together."""
    limit = file.number("distance")
    durations = file.column("vehicles_max_duration", size, limit or math.inf)
    if limit and set(durations) != {limit}:
        with located(f"{file.path}, line {file.specifications['distance'].line}"):
            raise InputError(
                "DISTANCE and VEHICLES_MAX_DURATION both limit a route's duration, and differ; "
                "remove one, or write VEHICLES_MAX_DISTANCE for a limit on the distance"
            )
    return durations


def _reloading(file: KeyedFile, size: int, depots: list[int], homes: list[float]) -> list[bool]:
    """For each vehicle, whether it may reload."""
    stations = file.column("vehicles_reload_depot", size, 0)
    for vehicle, (station, home) in enumerate(zip(stations, homes), 1):
        if station and station != (home or (depots[0] + 1 if len(depots) == 1 else 0)):
            raise InputError(
                f"vehicle {vehicle} reloads at {station:g}; only its own depot is modelled"
            )
    return list(map(bool, stations))


def _allowed_clients(file: KeyedFile, size: int, nodes: int) -> list[frozenset[int] | None]:
    if (rows := file.sections.get("vehicles_allowed_clients")) is None:
        return [None] * size
    lists = {}
    for row in rows:
        vehicle, *clients = file.numbers(row, "a value of VEHICLES_ALLOWED_CLIENTS_SECTION")
        with located(f"{file.path}, line {row.line}"):
            if vehicle in lists or vehicle not in range(1, size + 1):
                raise InputError(f"the vehicle {vehicle:g} is repeated, or not within 1 to {size}")
            for client in (c for c in clients if not (c.is_integer() and 1 <= c <= nodes)):
                raise InputError(f"the node {client:g} is not within 1 to {nodes}")
        lists[vehicle] = frozenset(int(client) - 1 for client in clients)
    if len(lists) < size:
        raise InputError(
            f"VEHICLES_ALLOWED_CLIENTS_SECTION has {len(lists)} rows of {size}; "
            "is the file truncated?"
        )
    return [lists[vehicle] for vehicle in sorted(lists)]


def render(instance: Instance) -> str:
    fleet, m = listed_fleet(instance), len(instance.depots)
    plain = VehicleType(fleet[0].capacity, max_duration=fleet[0].max_duration)
    uniform = len(instance.vehicle_types) == 1 and vars(fleet[0]) | {"id": ""} == vars(plain)
    uniform = uniform and "allowed vehicles" not in instance.features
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
    sections |= _further_sections(instance, fleet)
    if "TIME_WINDOW" in sections:
        head["TYPE"] = f"{head['TYPE']}TW"
    if explicit:
        head["EDGE_WEIGHT_FORMAT"] = "FULL_MATRIX"
    text = "".join(f"{key} : {value}\n" for key, value in head.items())
    for name, rows in sections.items():
        text += f"{name}_SECTION\n" + join_rows([i, *row] for i, row in enumerate(rows, 1))
    if explicit:
        text += "EDGE_WEIGHT_SECTION\n" + join_rows(instance.distance_matrix())
    return text + "DEPOT_SECTION\n" + join_rows([i + 1] for i in range(m)) + "-1\nEOF\n"


def _further_sections(instance: Instance, fleet: list[VehicleType]) -> dict[str, list[Any]]:
    """The sections for times, prizes, reloads and allowed clients, as far as they can be stated."""
    m, customers, sections = len(instance.depots), instance.customers, {}
    if any(place.window_start or place.window_end < math.inf for place in instance.places):
        sections["TIME_WINDOW"] = [
            [p.window_start, min(p.window_end, MAX_MAGNITUDE)] for p in instance.places
        ]
    if "release times" in instance.features:
        sections["RELEASE_TIME"] = [[0]] * m + [[customer.release_time] for customer in customers]
    if all(customer.skip_cost < math.inf for customer in customers):
        sections["PRIZE"] = [[0]] * m + [[customer.skip_cost] for customer in customers]
    if all(v.max_trips is None and (m == 1 or v.depot is not None) for v in fleet):
        sections["VEHICLES_RELOAD_DEPOT"] = [[int(vehicle.depot or 0) + 1] for vehicle in fleet]
    if "allowed vehicles" in instance.features:
        numbers = {id(vehicle): number for number, vehicle in enumerate(instance.vehicle_types)}
        lists = [
            (node, customer.allowed_vehicles) for node, customer in enumerate(customers, m + 1)
        ]
        sections["VEHICLES_ALLOWED_CLIENTS"] = [
            [node for node, own in lists if own is None or numbers[id(vehicle)] in own]
            for vehicle in fleet
        ]
    return sections
