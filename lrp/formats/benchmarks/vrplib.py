"""Reads VRPLIB: the CVRP, TSPLIB's distances, and PyVRP's dialect for fleets and times."""

import math
import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lrp.formats.benchmarks.depot_values import require_zero
from lrp.formats.benchmarks.keyed import Dialect, KeyedFile, split
from lrp.formats.text import located
from lrp.model.errors import InputError, unknown
from lrp.model.fields import MAX_MAGNITUDE
from lrp.model.instance import Instance, check_matrix_size
from lrp.model.items import Customer, Depot, VehicleType, merge_vehicles

KEYWORD = re.compile(r"^[ \t]*(DIMENSION[ \t]*:|NODE_COORD_SECTION|NAME[ \t]*:)", re.I | re.M)
_DIALECT = Dialect(
    specifications={
        "dimension", "capacity", "vehicles", "distance", "service_time", "type",
        "vehicles_max_duration", "vehicles_max_distance", "vehicles_fixed_cost",
        "vehicles_unit_distance_cost", "edge_weight_type", "edge_weight_format",
    },
    widths={
        "node_coord": 3, "demand": 2, "service_time": 2, "capacity": 2, "vehicles_depot": 2,
        "vehicles_fixed_cost": 2, "vehicles_unit_distance_cost": 2, "vehicles_max_duration": 2,
        "vehicles_max_distance": 2, "depot": 0, "edge_weight": 0, "time_window": 3, "prize": 2,
        "release_time": 2, "vehicles_reload_depot": 2, "vehicles_allowed_clients": 0,
    },
    ignored={"name", "comment", "node_coord_type", "display_data_type", "display_data"},
)  # fmt: skip
_RULES = {
    "EUC_2D": "exact",
    "EXACT_2D": "exact",
    "CEIL_2D": "ceil",
    "FLOOR_2D": "floor",
    "ATT": "att",
    "GEO": "geo",
}
# In a symmetric matrix, one triangle column by column is the other row by row.
_LOWER_BY_ROWS = ("LOWER_ROW", "LOWER_DIAG_ROW", "UPPER_COL", "UPPER_DIAG_COL")
_TRIANGLES = (*_LOWER_BY_ROWS, "UPPER_ROW", "UPPER_DIAG_ROW", "LOWER_COL", "LOWER_DIAG_COL")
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
_HEAD_OF_1_0_0 = ["name", "type", "dimension", "edge_weight_type"]  # as that release wrote it
END_OF_DEPOTS = -1  # closes the list in DEPOT_SECTION


class _Fleet(NamedTuple):
    types: list[VehicleType]
    listed: list[int]  # the type of each vehicle; empty if there is one type
    clients: list[frozenset[int] | None]  # the nodes that each type may serve; None for all


def parse(text: str, path: Path) -> Instance:
    """The instance in the text of the file at `path`. A place's id is the number of its node."""
    file = split(text, path, _DIALECT)
    size = file.count("dimension")
    kind = file.word("type", "CVRP")
    if kind not in _TYPES:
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
    if weights == "EXPLICIT":
        check_matrix_size(size)
    has_points = weights != "EXPLICIT" or "node_coord" in file.sections
    points = file.column("node_coord", size) if has_points else [(None, None)] * size
    depots = _depots(file, size, kind)
    customers = sorted(set(range(size)) - set(depots))
    order = depots + customers
    matrix = _matrix(file, size)[np.ix_(order, order)] if weights == "EXPLICIT" else None
    fleet = _fleet(file, depots, size)
    rule = _RULES.get(weights, "exact")
    remarks = []
    if weights == "EUC_2D" and kind in _CUT_TO_TENTHS:
        rule = "dimacs"
        remarks.append(DIMACS_REMARK)
    elif weights == "EUC_2D":
        remarks.append(EXACT_REMARK)
    if owner := _hundredfold(file):
        remarks.append(f"the vehicles' costs are divided by 100, as in {owner}")

    windows: list[Any] = [(0.0, None)] * size
    if "time_window" in file.sections:
        windows = file.column("time_window", size)
    columns = {
        "demand": file.column("demand", size),
        "service_time": file.column("service_time", size, 0.0),
        "release_time": file.column("release_time", size, 0.0),
        "prize": file.column("prize", size, math.inf),
    }
    _check_depots(file, columns, depots)
    columns["skip_cost"] = columns.pop("prize")

    def place(item: type, node: int, **fields: Any) -> Any:
        with located(f"{path}, node {node + 1}"):
            start, end = windows[node]
            end = None if end == MAX_MAGNITUDE else end  # which stands for no end in our own files
            return item(
                *points[node], id=str(node + 1), window_start=start, window_end=end, **fields
            )

    def customer(node: int) -> Customer:
        fields = {name: column[node] for name, column in columns.items()}
        allowed = [number for number, own in enumerate(fleet.clients) if own is None or node in own]
        if len(allowed) < len(fleet.types):
            fields["allowed_vehicles"] = allowed
        return place(Customer, node, **fields)

    return Instance(
        [place(Depot, node) for node in depots],
        list(map(customer, customers)),
        fleet.types,
        rounding=rule,
        matrix=matrix,
        listed_vehicles=fleet.listed,
        remarks=tuple(remarks),
    )


def _depots(file: KeyedFile, size: int, kind: str) -> list[int]:
    if kind == "SDVRPTW" and "depot" not in file.sections:
        return [0]
    depots: dict[int, None] = {}
    for row in file.sections.get("depot", []):
        for value in file.numbers(row, "a depot"):
            if value == END_OF_DEPOTS:
                continue
            with located(f"{file.path}, line {row.line}"):
                if not _is_node(value, size):
                    raise InputError(f"depot {value:g} is not within 1 to {size}")
            depots[int(value) - 1] = None
    if not depots:
        raise InputError("DEPOT_SECTION is missing or empty; is the file truncated?")
    return list(depots)


def _is_node(number: float, size: int) -> bool:
    return number.is_integer() and 1 <= number <= size


def _check_depots(file: KeyedFile, columns: dict[str, list[Any]], depots: list[int]) -> None:
    """Refuse a depot's value in a section for customers. The key SERVICE_TIME is theirs alone."""
    for name, values in columns.items():
        if name in file.sections:
            for node in depots:
                with located(f"{file.path}, {name.upper()}_SECTION, node {node + 1}"):
                    require_zero(**{name: values[node]})


def _matrix(file: KeyedFile, size: int) -> np.ndarray:
    layout = file.word("edge_weight_format", "FULL_MATRIX")
    if layout == "FULL_MATRIX":
        return file.stream("edge_weight", size * size).reshape(size, size)
    if layout not in _TRIANGLES:
        raise unknown("EDGE_WEIGHT_FORMAT", layout, ["FULL_MATRIX", *_TRIANGLES])
    offset = 0 if "DIAG" in layout else 1  # of the triangle from the diagonal
    side = size - offset
    values = file.stream("edge_weight", side * (side + 1) // 2)
    if layout in _LOWER_BY_ROWS:
        rows, columns = np.tril_indices(size, -offset)
    else:
        rows, columns = np.triu_indices(size, offset)
    matrix = np.zeros((size, size))
    matrix[rows, columns] = matrix[columns, rows] = values
    return matrix


def _hundredfold(file: KeyedFile) -> str | None:
    """Whose convention it is, if this file stores the vehicles' costs times 100."""
    if _PESSOA.search(file.word("comment", "")):
        return "the pessoa set"
    is_of_1_0_0 = (
        file.word("name", "") == "INSTANCE"
        and file.word("type", "") == "HFVRP"
        and list(file.specifications)[: len(_HEAD_OF_1_0_0)] == _HEAD_OF_1_0_0
        and "comment" not in file.specifications
        and {"capacity", "vehicles_fixed_cost", "vehicles_unit_distance_cost"} <= set(file.sections)
    )
    return "the files of lrp 1.0.0" if is_of_1_0_0 else None


def _fleet(file: KeyedFile, depots: list[int], nodes: int) -> _Fleet:
    """Read the vehicles, and make one type of those that are equal."""
    limited = "vehicles" in file.specifications
    if not limited and any(name.startswith(("capacity", "vehicles")) for name in file.sections):
        raise InputError("VEHICLES is missing")
    size = file.count("vehicles") if limited else 1
    scale = 100 if _hundredfold(file) else 1
    homes = file.column("vehicles_depot", size, 0)
    if strangers := set(homes) - {0, *(depot + 1 for depot in depots)}:
        raise InputError(f"VEHICLES_DEPOT_SECTION names {min(strangers):g}, which is no depot")
    capacities = file.column("capacity", size)
    fixed_costs = file.column("vehicles_fixed_cost", size, 0.0)
    rates = file.column("vehicles_unit_distance_cost", size, scale)
    max_durations = _max_durations(file, size)
    max_distances = file.column("vehicles_max_distance", size, math.inf)
    reloading = _reloading(file, depots, homes)
    clients = _allowed_clients(file, size, nodes)
    vehicles = [
        VehicleType(
            capacity=capacities[index],
            fixed_cost=fixed_costs[index] / scale,
            cost_per_distance=rates[index] / scale,
            count=1 if limited else None,
            max_duration=max_durations[index],
            max_distance=max_distances[index],
            depot=depots.index(home - 1) if home and len(depots) > 1 else None,
            max_trips=None if reloading[index] else 1,
        )
        for index, home in enumerate(homes)
    ]
    types, listed = merge_vehicles(vehicles, clients)
    clients_by_type = dict(zip(listed, clients))
    return _Fleet(types, listed if len(types) > 1 else [], list(clients_by_type.values()))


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


def _reloading(file: KeyedFile, depots: list[int], homes: list[float]) -> list[bool]:
    """For each vehicle, whether it may reload."""
    stations = file.column("vehicles_reload_depot", len(homes), 0)
    only_depot = depots[0] + 1 if len(depots) == 1 else None
    for vehicle, (station, home) in enumerate(zip(stations, homes), 1):
        if station and station != (home or only_depot):
            raise InputError(
                f"vehicle {vehicle} reloads at {station:g}; only its own depot is modelled"
            )
    return list(map(bool, stations))


def _allowed_clients(file: KeyedFile, size: int, nodes: int) -> list[frozenset[int] | None]:
    rows = file.sections.get("vehicles_allowed_clients")
    if rows is None:
        return [None] * size
    lists = {}
    for row in rows:
        vehicle, *clients = file.numbers(row, "a value of VEHICLES_ALLOWED_CLIENTS_SECTION")
        with located(f"{file.path}, line {row.line}"):
            if vehicle in lists or vehicle not in range(1, size + 1):
                raise InputError(f"the vehicle {vehicle:g} is repeated, or not within 1 to {size}")
            if strangers := [client for client in clients if not _is_node(client, nodes)]:
                raise InputError(f"the node {strangers[0]:g} is not within 1 to {nodes}")
        lists[vehicle] = frozenset(int(client) - 1 for client in clients)
    if len(lists) < size:
        raise InputError(
            f"VEHICLES_ALLOWED_CLIENTS_SECTION has {len(lists)} rows of {size}; "
            "is the file truncated?"
        )
    return [lists[vehicle] for vehicle in sorted(lists)]
