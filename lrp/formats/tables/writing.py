"""An instance as the tables that read back as it."""

import math
from typing import Any

import numpy as np

from lrp.formats.tables.columns import SPELLINGS
from lrp.model.instance import Instance
from lrp.model.items import LATER_FIELDS, stated
from lrp.model.travel import GREAT_CIRCLE

_PARTS = {"customers": "customers", "depots": "depots", "vehicles": "vehicle_types"}
_UNITS = {
    "{load}": "demand capacity load",
    "{distance}": "x y max_distance distance distance_so_far distances",
    "{time}": "service_time max_duration duration arrival durations",
    "{cost}": "opening_cost fixed_cost cost",
    "{distance}/{time}": "speed",
}


def titled(name: str, instance: Instance) -> str:
    """With the user's unit, if that is known."""
    for pattern, names in _UNITS.items():
        if name in names.split() and all(
            key in instance.units for key in pattern[1:-1].split("}/{")
        ):
            return f"{name} ({pattern.format_map(instance.units)})"
    return name


def tabulate(instance: Instance) -> dict[str, list[list[Any]]]:
    axes = {"lat": "y", "lon": "x"} if instance.rounding == GREAT_CIRCLE else {"x": "x", "y": "y"}
    explicit = instance.matrix is not None or instance.rounding not in ("exact", GREAT_CIRCLE)
    ids = {
        table: [
            item.id or f"{table[0].upper()}{i}" for i, item in enumerate(getattr(instance, part))
        ]
        for table, part in _PARTS.items()
    }
    if (explicit or instance.durations is not None) and set(ids["depots"]) & set(ids["customers"]):
        ids["depots"] = [f"depot {name}" for name in ids["depots"]]
    tables = {}
    for table, part in _PARTS.items():
        items = getattr(instance, part)
        unused = {*LATER_FIELDS, "x", "y", "lat", "lon"}
        unused -= {name for item in items for name in stated(item) if name in LATER_FIELDS}
        fields = {"id": "id"} | (
            axes if table != "vehicles" and instance.coordinates is not None else {}
        )
        fields |= {name: name for name in SPELLINGS[table] if name not in unused}
        tables[table] = [
            [name if explicit and name in axes else titled(name, instance) for name in fields]
        ]
        for name, item in zip(ids[table], items):
            values = vars(item) | {"id": name}
            if values.get("depot") is not None:
                values["depot"] = ids["depots"][values["depot"]]
            tables[table].append([_shown(values[field]) for field in fields.values()])
    places = ids["depots"] + ids["customers"]
    for name, matrix in (
        ("distances", instance.distance_matrix() if explicit else None),
        ("durations", instance.durations),
    ):
        if matrix is not None:
            corner = titled(name, instance).replace(name, "id")
            rows = np.where(np.isinf(matrix), np.array("inf", object), matrix).tolist()
            tables[name] = [[corner, *places], *([each, *row] for each, row in zip(places, rows))]
    return tables


def _shown(value: Any) -> Any:
    return (
        ("yes" if value else "no")
        if isinstance(value, bool)
        else None
        if value == math.inf
        else value
    )
