"""Which columns share a unit, and what they must say about it."""

import math
from collections.abc import Mapping

import numpy as np

from lrp.formats.tables import amounts, periods
from lrp.formats.tables.amounts import Amounts
from lrp.formats.tables.columns import PART_OF
from lrp.formats.tables.headers.unused import way_out
from lrp.formats.tables.options import Options
from lrp.formats.tables.units import KM, LENGTH, MONEY, PER_ROW, TIME, Unit
from lrp.model.fields import Values
from lrp.model.items import FIELDS

Columns = Mapping[str, Amounts]  # by names such as "vehicles.capacity" and "distances"


def reconcile(
    columns: Columns, on_globe: bool, options: Options
) -> tuple[dict[str, str], list[str]]:
    """Convert the columns in place. Each kind of unit is checked whatever faults another has.

    Returns the label of each unit that is known, and remarks on what was converted.
    """
    loads, fixed = _measured_in(columns, "load"), _measured_in(columns, "cost")
    limits = [
        *_measured_in(columns, "time", Values.LIMIT),
        *_measured_in(columns, "distance", Values.LIMIT),
    ]
    dated = [*loads, *fixed, *limits]
    remarks = list(periods.to_days(dated, options.days_per_year)) if options.days_per_year else []
    options.converted_periods, faults, labels = bool(remarks), options.faults, {}
    with faults.at(""):
        periods.check_one_period([*loads, *fixed])
        periods.warn_of_periods(dated)
    periods.drop_bare_periods(loads)
    with faults.at(""):
        labels["load"] = _label(amounts.to_one_unit(loads, "load", None))
    with faults.at(""):
        labels |= _travel(columns, on_globe)
    for column in fixed:
        with faults.at(""):
            _check_fixed_cost(column)
    with faults.at(""):
        labels["cost"] = amounts.to_one_currency([*fixed, *_measured_in(columns, "rate")])
    return {name: label for name, label in labels.items() if label}, remarks


def _some(columns: Columns, *names: str) -> list[Amounts]:
    return [columns[name] for name in names if name in columns]


def _measured_in(columns: Columns, unit: str, *kinds: Values) -> list[Amounts]:
    """The columns, but for coordinates, whose fields have this unit and, if given, these values.

    The results come in the unit of the first: that of the demands, and otherwise the vehicles'.
    """
    tables = ("customers", "vehicles") if unit == "load" else ("vehicles", "customers")
    names = [
        f"{table}.{field.name}"
        for table in (*tables, "depots")
        for field in FIELDS[PART_OF[table]].values()
        if field.unit == unit and field.values in (kinds or set(Values) - {Values.COORDINATE})
    ]
    return _some(columns, *names)


def _label(unit: Unit | None) -> str:
    return unit.label if unit else ""


def _check_fixed_cost(column: Amounts) -> None:
    for unit in column.stated():
        if unit.per and unit.per.label not in PER_ROW:
            raise column.error(
                f"is a cost per {unit.per}, which is not modelled; {way_out(column.title)}"
            )


def _travel(columns: Columns, on_globe: bool) -> dict[str, str]:
    """Convert distances, times, speeds and rates, and return the labels of the first two."""
    rates = _measured_in(columns, "rate")
    speeds = [each for each in _measured_in(columns, "speed") if np.isfinite(each.values).any()]
    speed_parts = [amounts.parts_of(each, LENGTH, TIME, "km/h") for each in speeds]
    rate_parts = [amounts.parts_of(each, MONEY, LENGTH, "per km") for each in rates]
    plane = _some(columns, "customers.x", "customers.y", "depots.x", "depots.y")
    if "distances" in columns:
        amounts.to_one_unit(plane, "distance", LENGTH)
    globe = [Amounts("", "lat, lon", np.ones(1), [KM])] if on_globe else []
    lengths = _some(columns, "distances") or globe or plane
    lengths = [*lengths, *_measured_in(columns, "distance")]
    hints = [top for top, _ in speed_parts] + [_single(per) for _, per in rate_parts]
    times = [*_measured_in(columns, "time"), *_some(columns, "durations")]
    timed = bool(speeds) or "durations" in columns
    if not timed and any(unit.kind == LENGTH for each in times for unit in each.stated()):
        lengths, times = lengths + times, []
    distance = amounts.to_one_unit(lengths, "distance", LENGTH, hints)
    time = amounts.to_one_unit(times, "time", TIME, [per for _, per in speed_parts])
    if time and not timed:
        _refuse_hours_without_speed(columns)
    for speed in speeds:
        amounts.speed_in(speed, distance, time, times)
    for rate in rates:
        rate.scale(
            distance.size / u.per.size if u and u.per and distance else 1.0 for u in rate.units
        )
    return {"distance": _label(distance), "time": _label(time if timed else None)}


def _single(per: Amounts) -> Amounts:
    """A rate per 100 km says that distances are in km."""

    def one(unit: Unit) -> Unit:
        label = unit.label.lstrip("0123456789")
        return unit._replace(size=unit.size / int(unit.label.removesuffix(label) or 1), label=label)

    return Amounts(per.place, per.title, per.values, [unit and one(unit) for unit in per.units])


def _refuse_hours_without_speed(columns: Columns) -> None:
    limit = columns.get("vehicles.max_duration")
    if limit and (limit.values < math.inf).any():
        raise limit.error(
            "limits time, but nothing says how long driving takes; add a column 'speed (km/h)' to "
            "the vehicles, or a table of durations"
        )
