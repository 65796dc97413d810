"""Brings the numbers of all tables to one unit of each kind of load, of travel and of money."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from lrp.formats.tables.columns.vocabulary import OWNERSHIP, PART_OF
from lrp.formats.tables.faults import Faults, Refusal
from lrp.formats.tables.numbers import amounts, periods
from lrp.formats.tables.numbers.amounts import Amounts
from lrp.formats.tables.units import (
    CLOCK,
    DIGITS,
    DOTTED,
    HOUR,
    KM,
    LENGTH,
    MONEY,
    TIME,
    Unit,
    long_period,
)
from lrp.model.fields import LOAD_KINDS, Values
from lrp.model.items import FIELDS

Columns = Mapping[str, Amounts]  # by names such as "vehicles.capacity" and "distances"
_ROUND_MINUTES = (0, 10, 15, 20, 30, 40, 45)  # decimals by which 8.30 is likely to be 8:30
_MOST_HOURS = 48  # for a time of day above this, hours are not offered as the unit
_MOST_PER_METRE = 0.02  # a cost above this is more likely one per km


def to_days(columns: Columns, working_days: periods.WorkingDays, faults: Faults) -> list[str]:
    """Convert the figures for longer periods to a day, in place, and return remarks on that."""
    loads = [each for kind in LOAD_KINDS for each in _measured_in(columns, f"load{kind}")]
    others = [*_fixed_costs(columns), *_measured_in(columns, "distance")]
    remarks: list[str] = []
    for column in [*loads, *others, *_measured_in(columns, "time")]:
        with faults.at(column.file):
            if column.meaning == "service_time" and any(map(long_period, column.units)):
                raise Refusal(column.fault("is for a period", "give the time of one stop"))
            remarks += periods.to_a_day(column, working_days)
    for load in loads:
        periods.drop_bare_periods(load)
    return remarks


def to_common_units(
    columns: Columns, on_globe: bool, may_have_durations: bool, faults: Faults
) -> dict[str, str]:
    """Convert the columns in place, and return the label of each unit that is known.

    Each kind of unit is checked whatever faults another has. A table that could not be read
    `may_have_durations`, so that hours do not seem to lack a speed.
    """
    found: dict[str, Unit | None] = {}
    for kind in LOAD_KINDS:
        name = f"load{kind}"
        with faults.at(""):
            found[name] = amounts.to_one_unit(_measured_in(columns, name), "load", None)
    if "load" in found:  # it is missing if the loads' units have a fault
        with faults.at(""):
            for handling in _measured_in(columns, "load_rate"):
                _per_unit_of_load(handling, found["load"])
    with faults.at(""):
        found |= _travel(columns, on_globe, may_have_durations)
    labels = {name: unit.label for name, unit in found.items() if unit}
    rates = [c for unit in ("rate", "time_rate", "load_rate") for c in _measured_in(columns, unit)]
    with faults.at(""):
        labels["cost"] = amounts.to_one_currency([*_fixed_costs(columns), *rates])
    return {name: label for name, label in labels.items() if label}


def _some(columns: Columns, *names: str) -> list[Amounts]:
    return [columns[name] for name in names if name in columns]


def _fixed_costs(columns: Columns) -> list[Amounts]:
    return [*_measured_in(columns, "cost"), *_some(columns, f"vehicles.{OWNERSHIP}")]


def _measured_in(columns: Columns, unit: str) -> list[Amounts]:
    """The columns, but for coordinates, whose fields have this unit.

    The results come in the unit of the first: that of the demands, and otherwise the vehicles'.
    """
    tables = ["vehicles", "customers", "depots", "orders"]
    if unit.startswith("load"):
        tables = ["orders", "customers", "vehicles", "depots"]
    names = [
        f"{table}.{field.name}"
        for table in tables
        for field in FIELDS[PART_OF.get(table, "customers")].values()
        if field.unit == unit and field.values is not Values.COORDINATE
    ]
    # The name of a second window's column ends in its number.
    keys = (key for name in names for key in columns if name in (key, key.rpartition(".")[0]))
    return _some(columns, *keys)


def _per_unit_of_load(handling: Amounts, load: Unit | None) -> None:
    """Convert a cost per tonne, say, to one per unit of the first kind of load."""
    pers = [unit and unit.per for unit in handling.units]
    pers = [per if per and per.kind != "unit" else None for per in pers]
    for per in dict.fromkeys(filter(None, pers)):
        if load is None or per.kind != load.kind:
            cause = f"is per {per}, but the first demand is in {load or 'no unit'}"
            raise Refusal(handling.fault(cause, "give the cost per unit of that demand"))
    handling.scale(load.size / per.size if per and load else 1.0 for per in pers)


def _travel(columns: Columns, on_globe: bool, may_have_durations: bool) -> dict[str, Unit | None]:
    """Convert distances, times, speeds and rates, and return the units of the first two."""
    rates = _measured_in(columns, "rate")
    speeds = [each for each in _measured_in(columns, "speed") if np.isfinite(each.values).any()]
    speed_parts = [amounts.parts_of(each, LENGTH, TIME, "km/h") for each in speeds]
    rate_parts = [amounts.parts_of(each, MONEY, LENGTH, "per km") for each in rates]
    plane = _some(columns, "customers.x", "customers.y", "depots.x", "depots.y")
    if "distances" in columns:
        amounts.to_one_unit(plane, "distance", LENGTH)
    globe = [Amounts("", "lat, lon", np.ones(1), [KM])] if on_globe else []
    lengths = [*(_some(columns, "distances") or globe or plane), *_measured_in(columns, "distance")]
    times = [*_measured_in(columns, "time"), *_some(columns, "durations")]
    is_timed = bool(speeds) or "durations" in columns or may_have_durations
    if not is_timed and any(unit.kind == LENGTH for each in times for unit in each.stated()):
        lengths += times  # with no speed, a route's duration is its length
        times = []
    hints = [top for top, _ in speed_parts] + [_single(per) for _, per in rate_parts]
    distance = amounts.to_one_unit(lengths, "distance", LENGTH, hints)
    if distance and distance.size < KM.size:  # roads may come in metres, but rates seldom do
        rates_in_doubt = [rate for rate in rates if not _suits_metres(rate)]
        _check_bare_rates(speeds, rates_in_doubt, [*lengths, *globe, *hints], distance)
    else:
        _check_bare_rates(speeds, rates, [*lengths, *hints], distance)

    clocks = _measured_in(columns, "clock")
    wages = [each for each in _measured_in(columns, "time_rate") if np.nansum(each.values)]
    time = _to_one_time([*times, *clocks], wages, [per for _, per in speed_parts])
    if not is_timed and (time or (wages and (distance or wages[0].stated()))):
        _refuse_hours_without_speed(
            [*_some(columns, "vehicles.max_duration", "vehicles.break_after"), *clocks, *wages]
        )
    for speed in speeds:
        _convert_speed(speed, distance, time, [*times, *clocks])
    for rate in rates:
        pers = (unit and unit.per for unit in rate.units)
        rate.scale(distance.size / per.size if per and distance else 1 for per in pers)
    clock = CLOCK if any(CLOCK in each.units for each in clocks) else None
    return {"distance": distance, "time": time if is_timed else None, "clock": clock}


def _check_bare_rates(
    speeds: list[Amounts], rates: list[Amounts], lengths: list[Amounts], distance: Unit | None
) -> None:
    """A speed or a rate with no unit is in that of the `distance`, unless another is as likely."""
    stated = [unit for column in lengths for unit in column.stated()]
    other = next((unit for unit in stated if distance and unit.size != distance.size), None)
    if not (distance and other):
        return
    cause = f"does not say whether it is for {distance} or {other.label}"
    faults = [
        each.fault(cause, each.giving_unit("km/h", "mph")) for each in speeds if each.is_bare()
    ]
    for rate in filter(_lacks_per, rates):
        faults.append(rate.fault(cause, rate.giving_unit("per km", "per mile", "per m")))
    if faults:
        raise Refusal(*faults)


def _suits_metres(rate: Amounts) -> bool:
    """Whether each figure is tiny, or is the 1 that makes the cost the distance itself."""
    return not ((rate.values > _MOST_PER_METRE) & (rate.values != 1)).any()


def _lacks_per(rate: Amounts) -> bool:
    """Whether some figure of a cost per distance names no distance."""
    return any(value > 0 and not (u and u.per) for value, u in zip(rate.values, rate.units))


def _to_one_time(times: list[Amounts], wages: list[Amounts], hints: list[Amounts]) -> Unit | None:
    """Convert lengths of time and times of day to one unit, and return it.

    If any has a unit, each needs one. If time is paid for, all comes in the unit of the wage.
    """
    # A clock time gives way to any unit that is written out.
    ranked = sorted([*times, *hints], key=lambda column: column in times and _is_clock(column))
    if not (unit := amounts.common_unit(ranked, "time", TIME)):
        return None
    if bare := [column for column in times if column.is_bare()]:
        first = next(column for column in [*times, *hints] if column.stated())
        source = f"'{first.title}'" if first.meaning else first.file
        cause = f"has numbers with no unit, while {source} has times in {first.stated()[0]}"
        raise Refusal(*(c.fault(cause, c.giving_unit(*_usual_units(c))) for c in bare))
    for wage in wages:
        pers = [(own and own.per) or HOUR for own in wage.units]
        unit = next((own.per for own in wage.stated() if own.per), HOUR)
        if any(per.kind != TIME for per in pers):
            raise Refusal(wage.fault(f"is per {unit}", "write a cost per hour"))
        wage.scale(unit.size / per.size for per in pers)
    for column in times:
        column.convert(unit)
    return unit


def _is_clock(column: Amounts) -> bool:
    return _is_time_of_day(column) and CLOCK in column.units


def _is_time_of_day(column: Amounts) -> bool:
    return column.meaning.startswith(("window", "shift", "release"))


def _usual_units(column: Amounts) -> tuple[str, ...]:
    if _is_time_of_day(column):
        times = column.values[np.isfinite(column.values)]
        if (times > _MOST_HOURS).any():
            return DIGITS.label, "min", "s"
        minutes = np.round(times % 1 * 100)
        is_like_a_clock = minutes.any() and np.isin(minutes, _ROUND_MINUTES).all()
        return (DOTTED.label, "h", "min") if is_like_a_clock else ("h", DOTTED.label, "min")
    return ("h", "min", "s") if column.meaning == "max_duration" else ("min", "h", "s")


def _convert_speed(
    speed: Amounts, distance: Unit | None, time: Unit | None, times: Sequence[Amounts]
) -> None:
    """Convert to `distance` per `time`."""
    if speed.is_bare() and any(unit.size != 1 for column in times for unit in column.stated()):
        cause = "has no unit, and times are not all in hours"
        raise Refusal(speed.fault(cause, speed.giving_unit("km/h", "mph")))
    length = distance.size if distance else 1
    span = time.size if time else 1
    speed.scale(u.size / length * span / u.per.size if u and u.per else 1.0 for u in speed.units)


def _single(per: Amounts) -> Amounts:
    """A rate per 100 km says that distances are in km."""

    def one(unit: Unit) -> Unit:
        label = unit.label.lstrip("0123456789")
        return unit._replace(size=unit.size / int(unit.label.removesuffix(label) or 1), label=label)

    return replace(per, units=[unit and one(unit) for unit in per.units])


def _refuse_hours_without_speed(columns: list[Amounts]) -> None:
    if column := next((each for each in columns if np.isfinite(each.values).any()), None):
        verb = "prices" if column.meaning == "cost_per_hour" else "limits"
        way_on = "add a column 'speed (km/h)' to the vehicles, or a table of durations"
        raise Refusal(column.fault(f"{verb} time, but nothing says how long driving takes", way_on))
