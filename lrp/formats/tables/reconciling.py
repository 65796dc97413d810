"""Which columns share a unit, and what they must say about it."""

from collections.abc import Callable, Mapping

import numpy as np

from lrp.formats.tables import amounts, periods
from lrp.formats.tables.amounts import Amounts
from lrp.formats.tables.columns import OWNERSHIP, PART_OF
from lrp.formats.tables.headers.unused import way_out
from lrp.formats.tables.options import Options
from lrp.formats.tables.units import CLOCK, HOUR, KM, LENGTH, MONEY, PER_ROW, PER_STOP, TIME, Unit
from lrp.model.fields import LOAD_KINDS, Values
from lrp.model.items import FIELDS

Columns = Mapping[str, Amounts]  # by names such as "vehicles.capacity" and "distances"


def reconcile(
    columns: Columns, on_globe: bool, options: Options, working_days: Callable[[], float] | None
) -> tuple[dict[str, str], list[str]]:
    """Convert the columns in place. Each kind of unit is checked whatever faults another has.

    With `working_days`, which gives those of a year, longer periods are converted to a day.
    Returns the label of each unit that is known, and remarks on what was converted.
    """
    by_kind = {f"load{kind}": _measured_in(columns, f"load{kind}") for kind in LOAD_KINDS}
    loads = [each for kind in by_kind.values() for each in kind]
    fixed = [*_measured_in(columns, "cost"), *_some(columns, f"vehicles.{OWNERSHIP}")]
    limits = [
        *_measured_in(columns, "time", Values.LIMIT),
        *_measured_in(columns, "distance", Values.LIMIT),
    ]
    dated = [*loads, *fixed, *limits]
    faults, remarks, labels = options.faults, list[str](), dict[str, str]()
    with faults.at(""):
        if working_days:
            remarks += periods.to_days(dated, working_days)
        periods.check_one_period([*loads, *fixed])
        periods.warn_of_periods(dated)
    options.converted_periods = bool(remarks)
    periods.drop_bare_periods(loads)
    for name, kind in by_kind.items():
        with faults.at(""):
            labels[name] = _label(unit := amounts.to_one_unit(kind, "load", None))
            for handling in _measured_in(columns, "load_rate") if name == "load" else ():
                _per_unit_of_load(handling, unit)
    with faults.at(""):
        labels |= _travel(columns, on_globe)
    for column in fixed:
        with faults.at(""):
            _check_fixed_cost(column)
    rates = [
        each for unit in ("rate", "time_rate", "load_rate") for each in _measured_in(columns, unit)
    ]
    with faults.at(""):
        labels["cost"] = amounts.to_one_currency([*fixed, *rates])
    return {name: label for name, label in labels.items() if label}, remarks


def _some(columns: Columns, *names: str) -> list[Amounts]:
    return [columns[name] for name in names if name in columns]


def _measured_in(columns: Columns, unit: str, *kinds: Values) -> list[Amounts]:
    """The columns, but for coordinates, whose fields have this unit and, if given, these values.

    The results come in the unit of the first: that of the demands, and otherwise the vehicles'.
    """
    tables: tuple[str, ...] = (
        ("customers", "vehicles") if unit.startswith("load") else ("vehicles", "customers")
    )
    tables = (
        ("orders", *tables, "depots") if unit.startswith("load") else (*tables, "depots", "orders")
    )
    names = [
        f"{table}.{field.name}"
        for table in tables
        for field in FIELDS[PART_OF.get(table, "customers")].values()
        if field.unit == unit and field.values in (kinds or set(Values) - {Values.COORDINATE})
    ]
    return _some(columns, *names)


def _label(unit: Unit | None) -> str:
    return unit.label if unit else ""


def _per_unit_of_load(handling: Amounts, load: Unit | None) -> None:
    """Convert a cost per tonne, say, to one per unit of the first kind of load."""
    pers = [
        unit.per if unit and unit.per and unit.per.kind != "unit" else None
        for unit in handling.units
    ]
    for per in dict.fromkeys(filter(None, pers)):
        if load is None or per.kind != load.kind:
            raise handling.error(
                f"is per {per}, but the first demand is in {load or 'no unit'}; "
                "give the cost per unit of that demand"
            )
    handling.scale(load.size / per.size if per and load else 1.0 for per in pers)


def _check_fixed_cost(column: Amounts) -> None:
    for unit in column.stated():
        if (
            unit.per
            and unit.per.label not in (PER_STOP if column.meaning == "skip_cost" else ())
            and unit.per.label not in PER_ROW
        ):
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
    clocks = _measured_in(columns, "clock")
    wages = [each for each in _measured_in(columns, "time_rate") if np.nansum(each.values)]
    time = _to_one_time(times, clocks, wages, [per for _, per in speed_parts])
    if (time or (wages and (distance or wages[0].stated()))) and not timed:
        _refuse_hours_without_speed(columns, [*clocks, *wages])
    for speed in speeds:
        amounts.speed_in(speed, distance, time, [*times, *clocks])
    for rate in rates:
        rate.scale(
            distance.size / u.per.size if u and u.per and distance else 1.0 for u in rate.units
        )
    clock = {"clock": CLOCK.label} if any(CLOCK in each.units for each in clocks) else {}
    return {"distance": _label(distance), "time": _label(time if timed else None)} | clock


def _to_one_time(
    lengths: list[Amounts], clocks: list[Amounts], wages: list[Amounts], hints: list[Amounts]
) -> Unit | None:
    """Convert lengths of time and times of day to one unit, and return it.

    Plain times of day are in the unit of the lengths. If time is paid for, all then comes in the
    unit that the wage is for.
    """
    plain = [each for each in clocks if CLOCK not in each.units]
    stated = any(each.stated() for each in [*lengths, *plain])
    # A speed's hours say nothing against a length in minutes, unless some number has no unit.
    unit = amounts.to_one_unit(
        [*lengths, *plain], "time", TIME, [] if plain and stated and _all_stated(lengths) else hints
    )
    for column in (each for each in clocks if CLOCK in each.units):
        if column.is_bare():
            raise column.error("has both clock times and plain numbers; write all as h:mm")
        unit = unit or HOUR
        column.scale((own or unit).size / unit.size for own in column.units)
    for wage in wages if unit else ():
        pers = [own and own.per for own in wage.units]
        base = next(filter(None, pers), HOUR)
        if any(per and per.kind != TIME for per in pers):
            raise wage.error(f"is per {base}; write a cost per hour")
        assert unit
        for column in [*lengths, *clocks]:
            column.scale([unit.size / base.size])
        wage.scale(base.size / (per or HOUR).size for per in pers)
        unit = base
    return unit


def _all_stated(columns: list[Amounts]) -> bool:
    return not any(each.is_bare() for each in columns)


def _single(per: Amounts) -> Amounts:
    """A rate per 100 km says that distances are in km."""

    def one(unit: Unit) -> Unit:
        label = unit.label.lstrip("0123456789")
        return unit._replace(size=unit.size / int(unit.label.removesuffix(label) or 1), label=label)

    return Amounts(per.place, per.title, per.values, [unit and one(unit) for unit in per.units])


def _refuse_hours_without_speed(columns: Columns, others: list[Amounts]) -> None:
    for column in [*_some(columns, "vehicles.max_duration"), *others]:
        if np.isfinite(column.values).any():
            verb = "prices" if column.meaning == "cost_per_hour" else "limits"
            raise column.error(
                f"{verb} time, but nothing says how long driving takes; add a column "
                "'speed (km/h)' to the vehicles, or a table of durations"
            )
