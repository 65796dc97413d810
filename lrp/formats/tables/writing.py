"""An instance as the tables that read back as it."""

import math
from typing import Any

import numpy as np

from lrp.formats.tables.columns import PART_OF, SPELLINGS, columns_with
from lrp.model.instance import Instance
from lrp.model.items import stated
from lrp.model.travel import GREAT_CIRCLE


def _measured_in(unit: str) -> tuple[str, ...]:
    return columns_with(lambda field: field.unit == unit)


# The columns that have each unit: the fields, and those of the tables of a plan.
_UNITS = {
    "{load}": (*_measured_in("load"), "load"),
    "{distance}": (*_measured_in("distance"), "distance", "distance_so_far", "distances"),
    "{time}": (*_measured_in("time"), "duration", "arrival", "durations"),
    "{cost}": (*_measured_in("cost"), "cost"),
    "{distance}/{time}": _measured_in("speed"),
}


def titled(name: str, instance: Instance) -> str:
    """With the user's unit, if that is known."""
    for pattern, names in _UNITS.items():
        if name in names and all(key in instance.units for key in pattern[1:-1].split("}/{")):
            return f"{name} ({pattern.format_map(instance.units)})"
    return name


def tabulate(instance: Instance) -> dict[str, list[list[Any]]]:
    axes = {"lat": "y", "lon": "x"} if instance.rounding == GREAT_CIRCLE else {"x": "x", "y": "y"}
    explicit = instance.matrix is not None or instance.rounding not in ("exact", GREAT_CIRCLE)
    ids = {
        table: [
            item.id or f"{table[0].upper()}{i}" for i, item in enumerate(getattr(instance, part))
        ]
        for table, part in PART_OF.items()
    }
    if (explicit or instance.durations is not None) and set(ids["depots"]) & set(ids["customers"]):
        ids["depots"] = [f"depot {name}" for name in ids["depots"]]
    tables = {}
    for table, part in PART_OF.items():
        items = getattr(instance, part)
        used = {name for item in items for name in stated(item)} - {"x", "y"}
        fields = {"id": "id"} | (
            axes if table != "vehicles" and instance.coordinates is not None else {}
        )
        fields |= {name: name for name in SPELLINGS[table] if name in used}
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
