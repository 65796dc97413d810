"""Reads a user's own tables, step by step."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from lrp.formats.tables.building.instance import Further, Numbers, build, points_of
from lrp.formats.tables.building.orders import Calendar, calendar_of
from lrp.formats.tables.cells.finding import DAILY, MAIN, Source
from lrp.formats.tables.columns import loads, matching, questions
from lrp.formats.tables.columns.flags import Flags
from lrp.formats.tables.columns.table import Table, table_of
from lrp.formats.tables.columns.vocabulary import LOADS
from lrp.formats.tables.faults import Fault, Faults, Kind, flag, typed
from lrp.formats.tables.flat_orders import customers_with
from lrp.formats.tables.matrices.reading import read_matrices
from lrp.formats.tables.numbers import converting, periods
from lrp.formats.tables.numbers.amounts import Amounts
from lrp.formats.tables.numbers.records import Records, decimal_mark, records_of
from lrp.formats.tables.numbers.working_days import working_days
from lrp.formats.tables.options import Options
from lrp.formats.tables.sources import Sorted, sort
from lrp.model.errors import warn
from lrp.model.instance import check_matrix_size, check_size
from lrp.model.period import Period

_NEEDED = {"vehicles": ["capacity"], "orders": ["date", "customer"], "days": ["date", "weight"]}


def parse(sources: Sequence[Source], place: str, options: Options) -> tuple[Period, Further]:
    """The period that the tables give, and the columns that a variant of the problem reads.

    Without a table of orders, the period has no days, and its base is the instance. One refusal
    reports all the faults, and `place` stands in it for the tables as a whole.
    """
    faults = Faults()
    flags = Flags(options)
    found = sort(sources, flags, options.many_days, faults)
    tables = _columns(found, place, options, flags, faults)
    records = {
        name: records_of(table, _filled(table, found), decimal_mark(table), faults)
        for name, table in tables.items()
    }
    if not tables.keys() >= set(MAIN):
        faults.raise_if_any()
    numbers = _numbers(records, found, options, flags, faults)
    flags.check_all_were_used(place, faults)
    period, further = build(numbers, faults)
    ignored = list(dict.fromkeys(flags.dropped))
    remarks = list(period.base.remarks)
    if ignored:
        remarks.append(f"ignored: {', '.join(ignored)}")
    return replace(period, base=replace(period.base, remarks=remarks), ignored=ignored), further


def _columns(
    found: Sorted, place: str, options: Options, flags: Flags, faults: Faults
) -> dict[str, Table]:
    """The tables that could be read, with each column matched to its field."""
    tables = {}
    for name in sorted(found.tables, key=(*MAIN, *DAILY).index):
        with faults.at(found.tables[name].place):
            tables[name] = table_of(found.tables[name].open(), name, flags, faults)
            matching.give_headings(tables[name], flags, list(options.further.get(name, ())), faults)
    loaded = tables.get("orders" if "orders" in found.tables else "customers")
    if loaded:
        holders = [tables[name] for name in ("depots", "vehicles") if name in tables]
        loads.name_shared_loads(loaded, holders)
    for table in tables.values():
        matching.match(table, flags, faults)
    is_unreadable = "customers" in found.tables and "customers" not in tables
    if "orders" in tables and not is_unreadable:
        customers = customers_with(tables["orders"], tables.get("customers"), faults)
        if customers:
            tables = {"customers": customers} | tables
    if loaded and tables.keys() >= set(MAIN):
        loads.align(loaded, tables["vehicles"], tables["depots"], flags, faults)
    _check_size(tables, found, place, faults)
    _check_presence(found, place, faults)
    for table in tables.values():
        _check_columns(table, loaded, found, faults)
        questions.check_caption(table, faults)
    return tables


def _check_size(tables: Mapping[str, Table], found: Sorted, place: str, faults: Faults) -> None:
    """Refuse too many places at once, since their cells and their matrices would be read next."""
    places = sum(len(tables[name].numbers) for name in ("depots", "customers") if name in tables)
    before = len(faults)
    with faults.at(place, kind=Kind.OUT_OF_RANGE):
        check_size(places)
        if found.matrices or found.replies:
            check_matrix_size(places, "a table of distances or durations")
    if len(faults) > before:
        faults.raise_if_any()


def _check_presence(found: Sorted, place: str, faults: Faults) -> None:
    lacking = [name for name in MAIN if name not in found.tables]
    if "orders" in found.tables and "customers" in lacking:
        lacking.remove("customers")
    if "days" in found.tables and "orders" not in found.tables:
        lacking.append("orders")
    for name in lacking:
        cause = f"there is no table of {name} ({name}.csv, or a sheet of that name)"
        faults.append(Fault(Kind.MISSING, place, cause))


def _check_columns(table: Table, loaded: Table | None, found: Sorted, faults: Faults) -> None:
    """Note the rows and the columns that the table lacks, and the loads that it should not have."""
    needed = list(_NEEDED.get(table.name, ()))
    fields = table.columns.keys()
    if table is loaded and not fields & set(LOADS):
        needed.append("demand")
    if table.name == "customers" and table is not loaded:
        needed.append("id")
        load_titles = [table.columns[field].title for field in LOADS if field in fields]
        for title in load_titles:
            cause = f"'{title}' gives the customers a load, but the orders give each day's"
            fault = table.fault(Kind.NOT_UNDERSTOOD, cause, title)
            faults.append(fault._replace(flags=flag("ignore", f"customers.{title}")))
    questions.require(table, needed, faults)
    if not len(table.numbers):
        faults.append(table.fault(Kind.MISSING, f"there are no {table.name} below the header"))
    axes = [axis for axis in ("x", "y", "lat", "lon") if axis in fields]
    is_whole = axes in (["x", "y"], ["lat", "lon"]) or (not axes and found.may_have_roads)
    if table.name in ("customers", "depots") and not is_whole:
        cause = (
            "places need the columns x and y, or lat and lon, or a table of distances; found "
            + (", ".join(axes) or "none of these")
        )
        way_on = (
            f"name one with {typed('column', 'HEADER=lat')}, or one that has both in each cell "
            f"with {typed('column', 'HEADER=lat,lon')}"
        )
        faults.append(table.fault(Kind.MISSING, cause, way_on=way_on))
        for axis in axes:
            del table.columns[axis]


def _filled(table: Table, found: Sorted) -> set[str]:
    """The fields that need a value in each row. With pickups, a customer need have no delivery."""
    axes = set() if found.may_have_roads else {"x", "y", "lat", "lon"}
    if table.name == "vehicles":
        return {"capacity"}
    return axes if "pickup" in table.columns else {*axes, "demand"}


def _numbers(
    tables: Mapping[str, Records], found: Sorted, options: Options, flags: Flags, faults: Faults
) -> Numbers:
    """Read the matrices and the dates, and convert all amounts to common units and to one day."""
    depots, customers = tables["depots"], tables["customers"]
    kinds = [{"x", "lat"}.intersection(own.table.columns) for own in (depots, customers)]
    if all(kinds) and kinds[0] != kinds[1]:
        cause = "of the customers and the depots, one has x and y and the other lat and lon"
        faults.append(depots.table.fault(Kind.NO_SENSE, cause, way_on="use one kind"))
    on_globe = all(kind == {"lat"} for kind in kinds)
    ids = depots.ids + customers.ids
    points = points_of(tables) if on_globe else None
    before = len(faults)
    matrices = read_matrices(found.matrices, found.replies, ids, points, flags, faults)
    has_lost_roads = found.has_refused_json or len(faults) > before
    periods.split_off_ownership(tables["vehicles"].amounts)
    calendar = None
    if "orders" in tables:
        calendar = calendar_of(tables["orders"], tables.get("days"), faults)

    columns: dict[str, Amounts] = {}
    for name, records in tables.items():
        columns |= {f"{name}.{field}": amounts for field, amounts in records.amounts.items()}
        for number, further in enumerate(records.further_windows, 2):
            columns |= {f"{name}.{field}.{number}": own for field, own in further.amounts.items()}
    # What depends on a calendar or a matrix that has a fault is not judged.
    has_calendar = calendar or "orders" not in found.tables
    year_faults = faults if has_calendar or options.days_per_year else Faults()
    remarks = converting.to_days(columns, partial(_year, options, calendar), year_faults)
    if options.days_per_year and not remarks and not faults:
        warn(
            "--days-per-year changes nothing, since no column is per year, month or week; "
            "say so in its header, as in 'opening_cost (per year)'"
        )
    units = converting.to_common_units(columns | matrices, on_globe, has_lost_roads, faults)
    return Numbers(tables, matrices, units, calendar, remarks)


def _year(options: Options, calendar: Calendar | None) -> float:
    """The working days of a year."""
    if options.days_per_year:
        return options.days_per_year
    return working_days(calendar.labels, calendar.weights) if calendar else working_days([], None)
