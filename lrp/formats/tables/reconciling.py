"""Which columns share a unit, and what they must say about it."""

import math
from collections.abc import Mapping

import numpy as np

from lrp.formats.tables import amounts
from lrp.formats.tables.amounts import Amounts
from lrp.formats.tables.units import KM, LENGTH, MONEY, TIME, Unit

Columns = Mapping[str, Amounts]  # by names such as "vehicles.capacity" and "distances"


def reconcile(columns: Columns, on_globe: bool) -> dict[str, str]:
    """Convert the columns in place, and return the label of each unit that is known."""

    def some(*names: str) -> list[Amounts]:
        return [columns[name] for name in names if name in columns]

    loads = some("customers.demand", "vehicles.capacity", "depots.capacity")
    fixed, rates = (
        some("vehicles.fixed_cost", "depots.opening_cost"),
        some("vehicles.cost_per_distance"),
    )
    speeds = [column for column in some("vehicles.speed") if np.isfinite(column.values).any()]
    speed_parts = [amounts.parts_of(each, LENGTH, TIME, "km/h") for each in speeds]
    rate_parts = [amounts.parts_of(each, MONEY, LENGTH, "per km") for each in rates]
    amounts.check_one_period([*loads, *fixed])
    for column in fixed:
        for unit in column.stated():
            if unit.per and unit.per.label not in amounts.PER_ROW:
                raise column.error(
                    f"is a cost per {unit.per}, which is not modelled; remove it, or go on "
                    f"without it with --ignore '{column.title}'"
                )

    load = amounts.to_one_unit(loads, "load", None)
    plane = some("customers.x", "customers.y", "depots.x", "depots.y")
    if "distances" in columns:
        amounts.to_one_unit(plane, "distance", LENGTH)
    globe = [Amounts("", "lat, lon", np.ones(1), [KM])] if on_globe else []
    lengths = [*(some("distances") or globe or plane), *some("vehicles.max_distance")]
    hints = [top for top, _ in speed_parts] + [_single(per) for _, per in rate_parts]
    times = some("vehicles.max_duration", "customers.service_time", "durations")
    timed = bool(speeds) or "durations" in columns
    if not timed and any(unit.kind == LENGTH for each in times for unit in each.stated()):
        lengths, times = lengths + times, []
    distance = amounts.to_one_unit(lengths, "distance", LENGTH, hints)
    time = amounts.to_one_unit(times, "time", TIME, [per for _, per in speed_parts])
    if time and not timed:
        _refuse_hours_without_speed(columns)
    for speed in speeds:
        amounts.speed_in(speed, distance, time, times)
    currency = amounts.to_one_currency([*fixed, *rates])
    for rate in rates:
        rate.scale(
            distance.size / u.per.size if u and u.per and distance else 1.0 for u in rate.units
        )
    found = {"load": load, "distance": distance, "time": time if timed else None}
    labels = {name: unit.label for name, unit in found.items() if unit}
    return labels | ({"cost": currency} if currency else {})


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
