"""An instance as the tables that read back as it."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from lrp.formats.tables.building.references import LISTS, SEPARATOR
from lrp.formats.tables.columns.vocabulary import (
    CLOCKS,
    PART_OF,
    SPELLINGS,
    columns_with,
    without_kind,
)
from lrp.formats.tables.units import parse_unit, unit_of_load
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.items import Item, stated
from lrp.model.travel import GREAT_CIRCLE

Grid = list[list[Any]]  # a header, and then the rows


def _measured_in(unit: str) -> tuple[str, ...]:
    return columns_with(lambda field: field.unit == unit)


# The columns that have each unit: the fields, and those of the tables of a plan.
_UNITS = {
    **{f"{{load{kind}}}": (*_measured_in(f"load{kind}"), f"load{kind}") for kind in LOAD_KINDS},
    "{distance}": (*_measured_in("distance"), "distance", "distance_so_far", "distances"),
    "{time}": (*_measured_in("time"), "duration", "waiting", "durations"),
    "{cost}": (*_measured_in("cost"), "cost", "handling"),
    "{distance}/{time}": _measured_in("speed"),
}


def titled(name: str, instance: Instance) -> str:
    """The name with the user's unit, if that is known. Units then tell the kinds of load apart."""
    units = instance.units
    if name in (*CLOCKS, "window", "windows", "breaks", "departure", "end"):
        return f"{name} ({units['time']})" if "time" in units and "clock" not in units else name
    if name == "cost_per_hour" and units.get("time", "h") != "h":
        return f"{name} (per {units['time']})"
    if name == "cost_per_distance" and units.get("distance", "km") != "km":
        return f"{name} (per {units['distance']})"
    for pattern, names in _UNITS.items():
        if name in names and all(key in instance.units for key in pattern[1:-1].split("}/{")):
            shown = without_kind(name) if _kinds_differ(instance) else name
            return f"{shown} ({pattern.format_map(instance.units)})"
    return name


def _kinds_differ(instance: Instance) -> bool:
    """Whether each kind of load has a demand, a capacity, and a unit that is unlike the others."""
    kinds = LOAD_KINDS[: instance.load_kinds]
    labels = [instance.units.get(f"load{kind}", "") for kind in kinds]
    different = {unit_of_load(label).kind for label in labels if label}
    limited = _stated_fields(instance.vehicle_types)

    def is_delivered(kind: str) -> bool:
        return not kind or any(getattr(each, f"demand{kind}") for each in instance.customers)

    are_used = all(f"capacity{kind}" in limited and is_delivered(kind) for kind in kinds)
    return are_used and len(different) == len(kinds)


def _stated_fields(items: Iterable[Item]) -> set[str]:
    return {name for item in items for name in stated(item)}


def tabulate(instance: Instance) -> dict[str, Grid]:
    """The instance's customers, depots and vehicles as tables, and its matrices if it needs any."""
    ids = _ids(instance)
    tables = {table: _items_table(instance, table, ids) for table in PART_OF}
    matrices = {
        "distances": instance.distance_matrix() if _needs_distances(instance) else None,
        "durations": instance.durations,
    }
    places = ids["depots"] + ids["customers"]
    for name, matrix in matrices.items():
        if matrix is not None:
            corner = titled(name, instance).replace(name, "id")
            rows = np.where(np.isinf(matrix), np.array("inf", object), matrix).tolist()
            tables[name] = [[corner, *places], *([each, *row] for each, row in zip(places, rows))]
    return tables


def _needs_distances(instance: Instance) -> bool:
    """Whether the coordinates alone would read back as other distances."""
    return instance.matrix is not None or instance.rounding not in ("exact", GREAT_CIRCLE)


def _ids(instance: Instance) -> dict[str, list[str]]:
    """The ids of each table. For a matrix, those of depots and customers must differ."""
    ids = {}
    for table, part in PART_OF.items():
        items = enumerate(getattr(instance, part))
        ids[table] = [item.id or f"{table[0].upper()}{position}" for position, item in items]
    has_matrix = _needs_distances(instance) or instance.durations is not None
    if has_matrix and set(ids["depots"]) & set(ids["customers"]):
        ids["depots"] = [f"depot {name}" for name in ids["depots"]]
    return ids


def _items_table(instance: Instance, table: str, ids: dict[str, list[str]]) -> Grid:
    items = getattr(instance, PART_OF[table])
    axes = {"lat": "y", "lon": "x"} if instance.rounding == GREAT_CIRCLE else {"x": "x", "y": "y"}
    fields = {"id": "id"}  # by the names of their columns
    if table != "vehicles" and instance.coordinates is not None:
        fields |= axes
    # The columns are in the order of the vocabulary, with the kinds of one load side by side.
    usual = list(SPELLINGS[table])
    order = sorted(usual, key=lambda name: usual.index(without_kind(name)))
    used = _stated_fields(items) - {"x", "y"}
    fields |= {name: name for name in order if name in used}
    if "windows" in used:
        fields = {name: own for name, own in fields.items() if not name.startswith("window_")}
        fields["window"] = "window"
    # Beside a table of distances, the coordinates are not in its unit.
    unitless = axes if _needs_distances(instance) else {}
    header = [name if name in unitless else titled(name, instance) for name in fields]
    rows = []
    for name, item in zip(ids[table], items):
        values = vars(item) | {"id": name}
        if "window" in fields:
            values["window"] = _windows(item, instance)
        rows.append([_cell(field, values[field], instance, ids) for field in fields.values()])
    if names := instance.names.get(PART_OF[table]):
        header.append("name")
        for row, item in zip(rows, items):
            row.append(names.get(item.id, ""))
    return [header, *rows]


def _windows(customer: Item, instance: Instance) -> str:
    """All the customer's windows in one cell."""

    def written(time: float) -> str:
        if time == math.inf:
            return ""
        shown = _time_of_day(time, instance) or ("00:00" if "clock" in instance.units else 0.0)
        return shown if isinstance(shown, str) else np.format_float_positional(shown, trim="-")

    limits = [span for span in customer.all_windows if span != (0, math.inf)]
    return "; ".join(f"{written(start)}-{written(end)}" for start, end in limits)


def _cell(field: str, value: Any, instance: Instance, ids: dict[str, list[str]]) -> Any:
    """The value of a field as a user would write it; None for an empty cell."""
    if field == "depot" and value is not None:
        return ids["depots"][value]
    if field in LISTS:
        return SEPARATOR.join(ids[LISTS[field]][position] for position in value or ())
    if field == "max_trips" and value is None:
        return "unlimited"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value == math.inf:
        return None
    return _time_of_day(value, instance) if field in CLOCKS else value


def _time_of_day(time: float, instance: Instance) -> float | str | None:
    """As h:mm if the instance has clock times. The next day's hours go on from 24."""
    unit = parse_unit(instance.units.get("time", ""))
    if time == 0 or "clock" not in instance.units or not unit:
        return time or None
    minutes, seconds = divmod(round(3600 * unit.size * time, 6), 60)
    text = "{:02.0f}:{:02.0f}".format(*divmod(minutes, 60))
    if seconds:
        text += f":{seconds:09.6f}".rstrip("0").rstrip(".")
    return text
