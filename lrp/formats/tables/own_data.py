"""A user's own data: tables of customers, depots and vehicles, and perhaps matrices."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from lrp.formats.tables import clocks, doubts, loads, periods, references
from lrp.formats.tables.amounts import Amounts
from lrp.formats.tables.columns import OWNERSHIP, PART_OF, plain
from lrp.formats.tables.days import orders
from lrp.formats.tables.days.working_days import working_days
from lrp.formats.tables.faults import Faults
from lrp.formats.tables.finding import MAIN, Tables
from lrp.formats.tables.matrices import replies
from lrp.formats.tables.matrices.cells import Ids
from lrp.formats.tables.matrices.source import matrix_named, read_others
from lrp.formats.tables.options import Options
from lrp.formats.tables.reconciling import reconcile
from lrp.formats.tables.records import Records, answer, read_records
from lrp.model.errors import InputError, unknown
from lrp.model.fields import Values
from lrp.model.instance import Instance, check_size
from lrp.model.items import FIELDS, Customer, Depot, VehicleType, check_on_globe
from lrp.model.period import Period
from lrp.model.travel import GREAT_CIRCLE

_KINDS: dict[str, type] = {"customers": Customer, "depots": Depot, "vehicles": VehicleType}
_FIELDS = {"lat": "y", "lon": "x"}
_MOST_DETOUR = 100  # road distance over great-circle kilometres; beyond it the roads are in metres


def parse(tables: Tables, source: object, options: Options) -> Period:
    """Raises one error with all the faults that the tables have. `source` names them in it.

    Without a table of orders, the period has no days, and its base is the instance.
    """
    options.loaded_table = "orders" if "orders" in tables.daily else "customers"
    faults, records = options.faults, _records(tables, source, options)
    daily = _daily_records(tables, records, source, options)
    if options.has_unread_orders and "customers" in records and not records["customers"].load_kinds:
        raise InputError(
            "the customers have no column 'demand', and the orders are for many days; "
            "lrp design reads those"
        )
    # Loads and windows are checked as the customers' own, whichever table they stand in.
    ordered = records | {"customers": daily["orders"]} if "orders" in daily else records
    axes = {table: records[table].axes for table in ("customers", "depots") if table in records}
    on_globe = set(axes.values()) == {"lat, lon"}
    with faults.at(source):
        if len(set(axes.values()) - {""}) > 1:
            raise InputError(
                "customers are placed by {} but depots by {}; use one kind".format(*axes.values())
            )
    with faults.at(source):
        if len(records) == len(MAIN):
            loads.align(ordered)
    ownership = None
    if "vehicles" in records:
        ownership = periods.split_off_ownership(records["vehicles"].amounts)
    if ownership:
        records["vehicles"].check_range(ownership, faults)
    before = len(faults)
    for table, each in records.items():
        _check_rows(each, table, faults)
    matrices = {}
    if len(axes) == 2:
        check_size(len(records["depots"].numbers) + len(records["customers"].numbers))
        matrices = _matrices(tables, records, on_globe and len(faults) == before, source, options)
    if len(records) == len(MAIN):
        _check_vehicles(records["vehicles"], _ids(records["depots"]), matrices, faults)
        references.check_lists(records, faults)
    every = records | daily
    columns = {f"{t}.{name}": each for t in every for name, each in every[t].amounts.items()}
    if ownership:
        columns[f"vehicles.{OWNERSHIP}"] = ownership
    calendar = orders.calendar_of(every, faults) if "orders" in every else None
    # A table of durations that could not be read must not make hours seem to lack one.
    lost = "durations" not in matrices and faults and _has_matrix(tables)
    stand_in = {"durations": Amounts("", "durations", np.zeros(0))} if lost else {}
    year = _year(calendar, "orders" in tables.daily, options)
    units, converted = reconcile(columns | stand_in | matrices, on_globe, options, year)
    if len(records) == len(MAIN):
        converted += clocks.past_midnight(records, units.get("time"), faults)
        if "orders" in daily and not faults:
            converted += clocks.past_midnight(ordered, units.get("time"), faults)
    days = []
    if {"orders", "customers"} <= every.keys():
        days = orders.days_of(every, calendar, faults)
    if faults and len(records) == len(MAIN):
        with faults.at(source):
            options.named.check_all_were_found()
    faults.raise_if_any()

    vehicles = list(_vehicles(records["vehicles"], _ids(records["depots"])))
    owning = np.nan_to_num(ownership.values).tolist() if ownership else [0.0] * len(vehicles)
    if not days:  # a plan for one day has each vehicle only for the sake of its route
        vehicles = [replace(v, fixed_cost=v.fixed_cost + own) for v, own in zip(vehicles, owning)]
        owning = [0.0] * len(vehicles)
    types, owning, lists = references.merged_and_listed(vehicles, owning, records, options.further)
    instance = Instance(
        [_item(row, "depots") for row in _rows(records["depots"])],
        [_item(row | own, "customers") for row, own in zip(_rows(records["customers"]), lists)],
        types,
        GREAT_CIRCLE if on_globe else "exact",
        matrices["distances"].values if "distances" in matrices else None,
        durations=matrices["durations"].values if "durations" in matrices else None,
        units=units,
        remarks=(*_remarks(every, matrices, units), *converted),
    )
    if on_globe and "distance" in units and "distances" in matrices:
        _check_scale(instance, matrices["distances"])
    doubts.degrees_as_plane(instance, records["customers"])
    doubts.single_vehicles(vehicles, records["vehicles"])
    for name, matrix in list(matrices.items())[:1]:
        doubts.roads_too_short(instance, name, matrix)
    return Period(instance, days, owning, list(dict.fromkeys(options.ignored.dropped)))


def _year(
    calendar: orders.Calendar | None, has_orders: bool, options: Options
) -> Callable[[], float] | None:
    """What gives the working days of a year; None if longer periods are not to be converted."""
    if given := options.days_per_year:
        return lambda: given
    if calendar:
        return lambda: working_days(calendar.labels, calendar.weights)
    if has_orders:  # their dates have a fault, so that no number will be used
        return lambda: 1.0
    return (lambda: working_days([], None)) if options.many_days else None


def _daily_records(
    tables: Tables, records: dict[str, Records], source: object, options: Options
) -> dict[str, Records]:
    """Of the orders and the days, as far as they are there and have a header."""
    daily = {}
    for name, sheet in tables.daily.items():
        with options.faults.at(source):
            if "orders" not in tables.daily:
                raise InputError("there is a table of days, but none of orders")
            daily[name] = read_records(sheet, name, False, options)
    if "orders" in daily and "customers" in records:
        orders.check_customers(records["customers"], options.faults)
    return daily


def _has_matrix(tables: Tables) -> bool:
    named = any(matrix_named(each.title) for each in tables.others)
    return named or bool(tables.replies or tables.present & {"distances", "durations"})


def _records(tables: Tables, source: object, options: Options) -> dict[str, Records]:
    """Of the main tables that are there and have a header."""
    records = {}
    for name in MAIN:
        with options.faults.at(source):
            if sheet := tables.main.get(name):
                records[name] = read_records(sheet, name, _has_matrix(tables), options)
            elif name not in tables.present:
                raise InputError(
                    f"there is no table of {name} ({name}.csv, or a sheet of that name)"
                )
    return records


def _ids(records: Records) -> list[str]:
    return records.texts.get("id", [""] * len(records.numbers))


def _matrices(
    tables: Tables, records: dict[str, Records], on_globe: bool, source: object, options: Options
) -> dict[str, Amounts]:
    both, points = (records["depots"], records["customers"]), None
    names = [name for each in both for name in _ids(each)]
    if any(len(set(_ids(each))) < len(each.numbers) and any(_ids(each)) for each in both):
        return {}  # a repeated id is a fault already, and leaves no way to match a matrix
    if on_globe:
        points = np.vstack([np.c_[t.amounts["lon"].values, t.amounts["lat"].values] for t in both])
    found = read_others(tables.others, names, options)
    for path, content in tables.replies.items():
        with options.faults.at(path):
            labels = [name or f"place {number}" for number, name in enumerate(names)]
            found += replies.read_reply(content, path, labels, points).items()
    matrices: dict[str, Amounts] = {}
    for name, matrix in found:
        with options.faults.at(source):
            if name not in options.ignored and matrices.setdefault(name, matrix) is not matrix:
                raise InputError(
                    f"there are two tables of {name}, "
                    f"{matrices[name].place} and {matrix.place}; keep one"
                )
    return matrices


def _rows(records: Records) -> Iterator[dict[str, Any]]:
    numbers = {
        _FIELDS.get(name, name): each.values.tolist() for name, each in records.amounts.items()
    }
    for index in range(len(records.numbers)):
        row = {name: each[index] for name, each in numbers.items() if not math.isnan(each[index])}
        yield row | {name: each[index] for name, each in records.texts.items()}


def _item(row: dict[str, Any], table: str) -> Any:
    """The depot, customer or vehicle type with these fields."""
    for name, field in FIELDS[PART_OF[table]].items():
        if field.choices and name in row:
            row = row | {name: row[name].lower()}
        elif field.values is Values.YES_NO and name in row:
            row = row | {name: answer(row[name], name) if row[name] else field.default}
    return _KINDS[table](**row)


def _check_rows(records: Records, table: str, faults: Faults) -> None:
    def check(fields: dict[str, Any]) -> None:
        item = _item({k: v for k, v in fields.items() if k not in references.LISTS}, table)
        if records.axes == "lat, lon":
            check_on_globe(item)

    first_seen: dict[str, int] = {}
    for number, row in zip(records.numbers, _rows(records)):
        try:
            check(row)
        except InputError:
            # Each alone, to find all that are wrong. A span may yet run past midnight.
            for field, value in row.items():
                with faults.at(records.sheet.at(number)):
                    check({field: value})
        with faults.at(records.sheet.at(number)):
            if (name := row.get("id")) == "" and table != "vehicles":
                raise InputError("id is empty")
            if name and first_seen.setdefault(name, number) != number:
                raise InputError(f"the id '{name}' is repeated from row {first_seen[name]}")


def _check_vehicles(
    records: Records, depots: list[str], matrices: dict[str, Amounts], faults: Faults
) -> None:
    ids, speed = Ids(depots), records.amounts.get("speed")
    timed = speed is not None and np.isfinite(speed.values).any()
    with faults.at(records.sheet.name):
        if speed and timed and "durations" in matrices:
            raise InputError(
                f"there is a speed and a table of durations; "
                f"choose with --ignore '{speed.title}' or --ignore durations"
            )
    for number, row in zip(records.numbers, _rows(records)):
        with faults.at(records.sheet.at(number)):
            if timed and "speed" not in row:
                raise InputError("speed is empty, though other vehicles have one")
        with faults.at(records.sheet.at(number)):
            home = row.get("depot", "")
            if home.lower() not in ("", "any", "all") and ids.place(home) is None:
                raise unknown("depot", home, filter(None, depots))


def _vehicles(records: Records, depots: list[str]) -> Iterator[VehicleType]:
    ids = Ids(depots)
    for vehicle in (_item(row, "vehicles") for row in _rows(records)):
        count = 1 if records.single and vehicle.count is None else vehicle.count
        yield replace(
            vehicle, depot=ids.place(vehicle.depot) if vehicle.depot else None, count=count
        )


def _check_scale(instance: Instance, distances: Amounts) -> None:
    if any(distances.units) or instance.coordinates is None:
        return
    everywhere = np.arange(len(instance.places))
    direct, road = (
        replace(instance, matrix=None).travel(0, everywhere),
        instance.travel(0, everywhere),
    )
    known = (direct > 0) & (road < 1e9)
    if (
        known.any()
        and instance.units["distance"] != "m"
        and np.median(road[known] / direct[known]) > _MOST_DETOUR
    ):
        raise distances.error(
            f"would be read in {instance.units['distance']}, but they look like metres; "
            "say which with a unit in the table's name or corner cell, such as (m)"
        )


def _remarks(
    records: dict[str, Records], matrices: dict[str, Amounts], units: dict[str, str]
) -> Iterator[str]:
    for table, each in records.items():
        read = [
            h.title if plain(h.title) == plain(name).rstrip("234") else f"{h.title} as {name}"
            for name, h in each.headings.items()
        ]
        if table == "vehicles" and "count" not in each.headings:
            read.append("one of each" if each.single else "any number of each")
        yield f"{table}: {', '.join(read)}"
    for name, matrix in matrices.items():
        yield f"{name}: {matrix.place}" + "".join(f", in {unit}" for unit in matrix.stated())
    if units:
        yield "units: " + ", ".join(
            f"{name.rstrip('_234')} in {label}" for name, label in units.items() if name != "clock"
        )
