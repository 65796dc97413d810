"""An instance as the tables that read back as it."""

import math
from typing import Any

import numpy as np

from lrp.formats.tables.building.references import LISTS, SEPARATOR
from lrp.formats.tables.columns.vocabulary import CLOCKS, PART_OF, SPELLINGS, columns_with
from lrp.formats.tables.units import counted, parse_unit
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.items import stated
from lrp.model.travel import GREAT_CIRCLE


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
    if name in (*CLOCKS, "departure", "end"):
        return f"{name} ({units['time']})" if "time" in units and "clock" not in units else name
    if name == "cost_per_hour" and units.get("time", "h") != "h":
        return f"{name} (per {units['time']})"
    if name == "cost_per_distance" and units.get("distance", "km") != "km":
        return f"{name} (per {units['distance']})"
    for pattern, names in _UNITS.items():
        if name in names and all(key in instance.units for key in pattern[1:-1].split("}/{")):
            shown = name.rstrip("_234") if _kinds_differ(instance) else name
            return f"{shown} ({pattern.format_map(instance.units)})"
    return name


def _kinds_differ(instance: Instance) -> bool:
    """Whether each kind of load has a demand, a capacity, and a unit that is unlike the others."""
    labels = [instance.units.get(f"load{kind}", "") for kind in LOAD_KINDS[: instance.load_kinds]]
    kinds = {(parse_unit(label) or counted(label)).kind for label in labels if label}
    used = {name for vehicle in instance.vehicle_types for name in stated(vehicle)}
    limited = all(f"capacity{kind}" in used for kind in LOAD_KINDS[: instance.load_kinds])
    delivered = {name for customer in instance.customers for name in stated(customer)}
    return (
        len(kinds) == len(labels)
        and limited
        and all(f"demand{k}" in delivered for k in LOAD_KINDS[: len(labels)])
    )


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
        order = sorted(
            SPELLINGS[table], key=lambda name: list(SPELLINGS[table]).index(name.rstrip("_234"))
        )
        fields |= {name: name for name in order if name in used}
        tables[table] = [
            [name if explicit and name in axes else titled(name, instance) for name in fields]
        ]
        for name, item in zip(ids[table], items):
            values = vars(item) | {"id": name}
            if values.get("depot") is not None:
                values["depot"] = ids["depots"][values["depot"]]
            for field in LISTS.keys() & fields.keys():
                values[field] = SEPARATOR.join(
                    ids[LISTS[field]][each] for each in values[field] or ()
                )
            for field in fields.keys() & set(CLOCKS):
                values[field] = _time_of_day(values[field], instance)
            if values.get("max_trips", 1) is None:
                values["max_trips"] = "unlimited"
            tables[table].append([_shown(values[field]) for field in fields.values()])
        if names := instance.names.get(part):
            tables[table][0].append("name")
            for row, item in zip(tables[table][1:], items):
                row.append(names.get(item.id, ""))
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


def _time_of_day(time: float, instance: Instance) -> float | str | None:
    """As h:mm if the instance has clock times. The next day's hours go on from 24."""
    unit = parse_unit(instance.units.get("time", ""))
    if time in (0, math.inf) or "clock" not in instance.units or not unit:
        return time or None
    minutes, seconds = divmod(round(3600 * unit.size * time, 6), 60)
    text = "{:02.0f}:{:02.0f}".format(*divmod(minutes, 60))
    if seconds:
        text += f":{seconds:09.6f}".rstrip("0").rstrip(".")
    return text


def _shown(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return None if value == math.inf else value
