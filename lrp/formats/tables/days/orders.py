"""Gathers the rows of `orders` into days."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from lrp.formats.tables.columns import LOADS
from lrp.formats.tables.days.dates import is_date, labels_of
from lrp.formats.tables.faults import Faults
from lrp.formats.tables.matrices.cells import Ids
from lrp.formats.tables.records import Records
from lrp.model.errors import InputError, unknown
from lrp.model.orders import Day

_MOST_SUGGESTED = 20  # unknown customers for whom a likely id is looked for


class Calendar(NamedTuple):
    """The days of the orders, in the order of their dates, or else in that of the table."""

    labels: list[str]
    weights: list[float] | None  # None without a table of days
    day_of_order: np.ndarray


def check_customers(customers: Records, faults: Faults) -> None:
    """Beside a table of orders, the customers need ids and must have no loads of their own."""
    with faults.at(customers.sheet.name):
        if "id" not in customers.texts:
            raise InputError("there is no column 'id', by which the orders could name customers")
    for name in (name for name in customers.headings if name in LOADS):
        with faults.at(customers.sheet.name):
            title = customers.headings[name].title
            raise InputError(
                f"'{title}' gives the customers a load, but the orders give each day's; "
                "remove it from the customers"
            )


def calendar_of(records: Mapping[str, Records], faults: Faults) -> Calendar | None:
    """The days that the orders name. None if there is a fault in the dates or the weights."""
    orders, before = records["orders"], len(faults)
    dated = [each for name in ("orders", "days") if (each := records.get(name))]
    if any("date" not in each.texts for each in dated):
        return None
    places: dict[str, str] = {}
    for table in dated:
        places |= {k: at for k, at in _first_places(table, "date").items() if k not in places}
        for column in table.amounts.values():
            table.check_range(column, faults)
    labels = labels_of(places, faults)
    if len(faults) > before or not orders.numbers:
        return None
    names = list(dict.fromkeys(labels[text] for text in dict.fromkeys(orders.texts["date"])))
    if all(map(is_date, names)):
        names.sort()
    number_of = {name: number for number, name in enumerate(names)}
    days = np.array([number_of[labels[text]] for text in orders.texts["date"]])
    weights = _weights(records.get("days"), labels, names, faults)
    return Calendar(names, weights, days) if len(faults) == before else None


def days_of(records: Mapping[str, Records], calendar: Calendar | None, faults: Faults) -> list[Day]:
    """The orders of each day of the calendar. The list is empty after a fault."""
    orders, before = records["orders"], len(faults)
    if "customer" not in orders.texts:
        return []
    customers = _customers(orders, records["customers"].texts.get("id", []), faults)
    if calendar is None or len(faults) > before:
        return []
    labels, weights, days = calendar
    order, values = np.lexsort((customers, days)), _values(orders)
    rows_of_days = np.split(order, np.searchsorted(days[order], np.arange(1, len(labels))))
    return [
        Day(label, weight, customers[rows], {name: own[rows] for name, own in values.items()})
        for label, weight, rows in zip(labels, weights or [1.0] * len(labels), rows_of_days)
    ]


def _first_places(table: Records, column: str) -> dict[str, str]:
    """Each text of the column, with the place of the first row that has it."""
    rows: dict[str, int] = {}
    for number, text in zip(table.numbers, table.texts[column]):
        rows.setdefault(text, number)
    return {text: table.sheet.at(number) for text, number in rows.items()}


def _customers(orders: Records, names: Sequence[str], faults: Faults) -> np.ndarray:
    """The position of each order's customer."""
    ids, found, strangers = Ids(names), dict[str, int](), 0
    for text, place in _first_places(orders, "customer").items() if names else ():
        with faults.at(place):
            if not text:
                raise InputError("customer is empty")
            if (position := ids.place(text)) is None:
                strangers += 1
                error = unknown("customer", text, names if strangers <= _MOST_SUGGESTED else ())
                raise InputError(f"{error} Add it to the customers, or mend its id")
            found[text] = position
    return np.array([found.get(text, 0) for text in orders.texts["customer"]])


def _values(orders: Records) -> dict[str, np.ndarray]:
    """What each order gives of a customer's fields; not a number where the customer's own holds."""
    values = {name: column.values for name, column in orders.amounts.items()}
    values |= {name: np.nan_to_num(own) for name, own in values.items() if name in LOADS}
    if values.keys() & {"window_start", "window_end"}:
        empty = np.full(len(orders.numbers), math.nan)
        start, end = values.get("window_start", empty), values.get("window_end", empty)
        # An order's window replaces the customer's as a whole, even if it has only one end.
        given = ~(np.isnan(start) & np.isnan(end))
        values["window_start"] = np.where(given & np.isnan(start), 0.0, start)
        values["window_end"] = np.where(given & np.isnan(end), math.inf, end)
    return values


def _weights(
    table: Records | None, labels: Mapping[str, str], names: Sequence[str], faults: Faults
) -> list[float] | None:
    weights, rows = dict.fromkeys(names, 1.0), dict[str, int]()
    if table is None or "weight" not in table.amounts:
        return None
    given = table.amounts["weight"].values.tolist()
    for number, text, weight in zip(table.numbers, table.texts["date"], given):
        with faults.at(table.sheet.at(number)):
            if (label := labels[text]) not in weights:
                raise InputError(f"no order has the date '{text}'; mend it, or remove the row")
            if rows.setdefault(label, number) != number:
                raise InputError(f"the date '{text}' is repeated from row {rows[label]}")
            weights[label] = 1.0 if math.isnan(weight) else weight
    with faults.at(table.sheet.name):
        if not any(weights.values()):
            raise InputError("every weight is 0; a weight is the number of days that a row means")
    return list(weights.values())
