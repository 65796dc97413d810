"""Gathers the rows of `orders` into days."""

import math
from typing import NamedTuple

import numpy as np

from lrp.formats.tables.cells.sheets import Cell, as_text
from lrp.formats.tables.columns.vocabulary import LOADS
from lrp.formats.tables.faults import Fault, Faults, Kind
from lrp.formats.tables.numbers.dates import Dates, is_date
from lrp.formats.tables.numbers.records import Records
from lrp.formats.tables.words import Ids
from lrp.model.errors import InputError
from lrp.model.fields import MAX_MAGNITUDE
from lrp.model.orders import GAPS, Day
from lrp.model.windows import gaps_of

_OPEN_ENDS = {"window_start": 0.0, "window_end": math.inf}


class Calendar(NamedTuple):
    """The days of the orders, in the order of their dates, or else in that of the table."""

    labels: list[str]
    weights: list[float] | None  # None without a table of days
    day_of_order: np.ndarray
    dates: Dates


def calendar_of(orders: Records, days: Records | None, faults: Faults) -> Calendar | None:
    """The days that the orders name. None if there is a fault in the dates or the weights."""
    tables = [each.table for each in (orders, days) if each]
    before = len(faults)
    if any("date" not in table.columns for table in tables) or not len(tables[0].numbers):
        return None
    ordered = list(map(as_text, orders.table.columns["date"].cells))
    listed = list(map(as_text, days.table.columns["date"].cells)) if days else []
    dates = Dates([*ordered, *listed], listed)
    labels = [  # by table, of each different cell
        table.read_cells(
            table.columns["date"], lambda cell: dates.label(as_text(cell)), faulty="", faults=faults
        )
        for table in tables
    ]
    if len(faults) > before:
        return None
    names = list(dict.fromkeys(labels[0]))
    if all(map(is_date, names)):
        names.sort()
    positions = {name: position for position, name in enumerate(names)}
    day_of_order = np.array([positions[label] for label in labels[0]])
    weights = _weights(days, labels[1], names, faults) if days else None
    calendar = Calendar(names, weights, day_of_order[tables[0].columns["date"].codes], dates)
    return calendar if len(faults) == before else None


def days_of(
    orders: Records, known: Records, calendar: Calendar | None, faults: Faults
) -> list[Day]:
    """The orders of each day of the calendar, by the `known` customers."""
    for name in orders.amounts:
        check_range(orders, name, faults)
    if "customer" not in orders.texts or not any(known.ids):
        return []
    customers = _customers(orders, known.ids, faults)
    if calendar is None:
        return []
    labels = calendar.labels
    weights = calendar.weights or [1.0] * len(labels)
    days = calendar.day_of_order
    order = np.lexsort((customers, days))
    values = _values(orders) | _windows(orders, known, customers, faults)
    rows_of_days = np.split(order, np.searchsorted(days[order], np.arange(1, len(labels))))
    return [
        Day(label, weight, customers[rows], {name: own[rows] for name, own in values.items()})
        for label, weight, rows in zip(labels, weights, rows_of_days)
    ]


def check_range(records: Records, name: str, faults: Faults) -> None:
    """Note the rows whose amount of this field is negative or too large."""
    column = records.amounts[name]
    table = records.table
    values = column.by_row()
    most = math.inf if name == "window_end" else MAX_MAGNITUDE
    rows = np.flatnonzero((values < 0) | (values > most))
    if len(rows):
        cause = f"{column.title} is {values[rows[0]]:g}; it must be between 0 and {MAX_MAGNITUDE:g}"
        row = int(table.numbers[rows[0]])
        faults.append(
            Fault(
                Kind.OUT_OF_RANGE, table.file, cause, row=row, column=column.title, rows=len(rows)
            )
        )


def _customers(orders: Records, names: list[str], faults: Faults) -> np.ndarray:
    """The position of each order's customer."""
    column = orders.table.columns["customer"]
    ids = Ids(names)

    def position(cell: Cell) -> int:
        if not (text := as_text(cell)):
            raise InputError("customer is empty")
        place = ids.place(text)
        if place is None:
            error = ids.unknown("customer", text)
            raise InputError(f"{error} Add it to the customers, or mend its id")
        return place

    positions = orders.table.read_cells(
        column, position, faulty=0, faults=faults, kind=Kind.UNKNOWN_ID
    )
    return np.array(positions, int)[column.codes]


def _values(orders: Records) -> dict[str, np.ndarray]:
    """What each order gives of a customer's fields; not a number where the customer's own holds."""
    values = {name: column.by_row() for name, column in orders.amounts.items()}
    return values | {name: np.nan_to_num(own) for name, own in values.items() if name in LOADS}


def _windows(
    orders: Records, known: Records, customers: np.ndarray, faults: Faults
) -> dict[str, np.ndarray]:
    """Each order's own window, which replaces its customer's; not a number if it has none.

    An empty start or end sets no limit. If the orders have no column for it, the customer's holds.
    """
    if not orders.amounts.keys() & _OPEN_ENDS.keys():
        return {}
    windows = {name: orders.by_row(name) for name in _OPEN_ENDS}
    given = ~np.isnan(list(windows.values())).all(axis=0)
    for name, open_end in _OPEN_ENDS.items():
        ends = windows[name] if name in orders.amounts else known.by_row(name)[customers]
        windows[name] = np.where(given, np.where(np.isnan(ends), open_end, ends), math.nan)
    rows = np.flatnonzero(windows["window_start"] > windows["window_end"])
    if len(rows):
        cause = "the order gives one end of a window, which lies beyond the customer's other end"
        row = int(orders.table.numbers[rows[0]])
        way_on = "give the orders both ends"
        faults.append(
            Fault(
                Kind.NO_SENSE,
                orders.table.file,
                cause,
                row=row,
                column="window",
                way_on=way_on,
                rows=len(rows),
            )
        )
    if orders.windows or known.windows:
        windows[GAPS] = _gaps(known)[customers]
        if orders.amounts.keys() >= _OPEN_ENDS.keys():
            windows[GAPS] = np.where(given, _gaps(orders), windows[GAPS])
    return windows


def _gaps(records: Records) -> np.ndarray:
    """For each row, the set of the gaps between its windows."""
    gaps = np.full(len(records.table.numbers), frozenset(), object)
    for row, windows in records.windows.items():
        gaps[row] = gaps_of(windows)
    return gaps


def _weights(days: Records, labels: list[str], names: list[str], faults: Faults) -> list[float]:
    """The weight of each of the `names`. `labels` has that of each different date of the `days`."""
    table = days.table
    weights = dict.fromkeys(names, 1.0)
    rows: dict[str, int] = {}
    if "weight" in days.amounts:
        check_range(days, "weight", faults)
    given = np.nan_to_num(days.by_row("weight"), nan=1.0).tolist()
    for number, code, weight in zip(table.numbers.tolist(), table.columns["date"].codes, given):
        with faults.at(table.file, number, "date", kind=Kind.UNKNOWN_ID):
            label = labels[code]
            if label not in weights:
                raise InputError(f"no order has the date '{label}'; mend it, or remove the row")
            if rows.setdefault(label, number) != number:
                raise InputError(f"the date '{label}' is repeated from row {rows[label]}")
            weights[label] = weight
    if not any(weights.values()):
        way_on = "a weight is the number of days that a row means"
        faults.append(table.fault(Kind.NO_SENSE, "every weight is 0", way_on=way_on))
    return list(weights.values())
