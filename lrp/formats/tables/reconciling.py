"""Which columns share a unit, and what they must say about it."""

import math
from collections.abc import Mapping

import numpy as np

from lrp.formats.tables import amounts, periods
from lrp.formats.tables.amounts import Amounts
from lrp.formats.tables.headers.unused import way_out
from lrp.formats.tables.options import Options
from lrp.formats.tables.units import KM, LENGTH, MONEY, PER_ROW, TIME, Unit

Columns = Mapping[str, Amounts]  # by names such as "vehicles.capacity" and "distances"


def reconcile(
    columns: Columns, on_globe: bool, options: Options
) -> tuple[dict[str, str], list[str]]:
    """Convert the columns in place. Each kind of unit is checked whatever faults another has.

    Returns the label of each unit that is known, and remarks on what was converted.
    """
    loads = _some(columns, "customers.demand", "vehicles.capacity", "depots.capacity")
    fixed = _some(columns, "vehicles.fixed_cost", "depots.opening_cost")
    dated = [*loads, *fixed, *_some(columns, "vehicles.max_duration", "vehicles.max_distance")]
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
        rates = _some(columns, "vehicles.cost_per_distance")
        labels["cost"] = amounts.to_one_currency([*fixed, *rates])
    return {name: label for name, label in labels.items() if label}, remarks


def _some(columns: Columns, *names: str) -> list[Amounts]:
    return [columns[name] for name in names if name in columns]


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
    rates = _some(columns, "vehicles.cost_per_distance")
    speeds = [each for each in _some(columns, "vehicles.speed") if np.isfinite(each.values).any()]
    speed_parts = [amounts.parts_of(each, LENGTH, TIME, "km/h") for each in speeds]
    rate_parts = [amounts.parts_of(each, MONEY, LENGTH, "per km") for each in rates]
    plane = _some(columns, "customers.x", "customers.y", "depots.x", "depots.y")
    if "distances" in columns:
        amounts.to_one_unit(plane, "distance", LENGTH)
    globe = [Amounts("", "lat, lon", np.ones(1), [KM])] if on_globe else []
    lengths = _some(columns, "distances") or globe or plane
    lengths = [*lengths, *_some(columns, "vehicles.max_distance")]
    hints = [top for top, _ in speed_parts] + [_single(per) for _, per in rate_parts]
    times = _some(columns, "vehicles.max_duration", "customers.service_time", "durations")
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
