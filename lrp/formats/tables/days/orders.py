"""Gathers the rows of `orders` into days, with one stop for each customer who has ordered."""

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np

from lrp.formats.tables.columns import LOADS
from lrp.formats.tables.days.dates import labels_of
from lrp.formats.tables.faults import Faults
from lrp.formats.tables.matrices.cells import Ids
from lrp.formats.tables.records import Records
from lrp.model.errors import InputError, unknown
from lrp.model.fields import MAX_MAGNITUDE
from lrp.model.period import Day

_MOST_SUGGESTED = 20  # unknown customers for whom a likely id is looked for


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


def days_of(records: Mapping[str, Records], faults: Faults) -> list[Day]:
    """The days in the order of their dates, or else in that of the table. Empty after a fault."""
    orders, before = records["orders"], len(faults)
    dated = [each for name in ("orders", "days") if (each := records.get(name))]
    if any("date" not in each.texts for each in dated) or "customer" not in orders.texts:
        return []
    places: dict[str, str] = {}
    for table in dated:
        places |= {k: at for k, at in _first_places(table, "date").items() if k not in places}
    labels = labels_of(places, faults)
    customers = _customers(orders, records["customers"].texts.get("id", []), faults)
    _check_amounts(dated, faults)
    if len(faults) > before or not len(customers):
        return []
    names = list(dict.fromkeys(labels[text] for text in dict.fromkeys(orders.texts["date"])))
    if all(re.fullmatch(r"\d{4}-\d\d-\d\d", name) for name in names):
        names.sort()
    number_of = {name: number for number, name in enumerate(names)}
    days = np.array([number_of[labels[text]] for text in orders.texts["date"]])
    weights = _weights(records.get("days"), labels, names, faults)

    order = np.lexsort((customers, days))
    days, customers = days[order], customers[order]
    firsts = np.flatnonzero(np.diff(days, prepend=-1) | np.diff(customers, prepend=-1))
    values = _merged(orders, order, firsts, faults)
    ends = np.searchsorted(days[firsts], np.arange(len(names) + 1))
    return [
        Day(name, weight, customers[firsts[own]], {k: v[own] for k, v in values.items()})
        for name, weight, own in zip(names, weights, map(slice, ends, ends[1:]))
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


def _check_amounts(tables: Sequence[Records], faults: Faults) -> None:
    for table in tables:
        for name, column in table.amounts.items():
            most = math.inf if name == "window_end" else MAX_MAGNITUDE
            for row in np.flatnonzero((column.values < 0) | (column.values > most)):
                with faults.at(table.sheet.at(table.numbers[row])):
                    raise InputError(
                        f"{column.title} is {column.values[row]:g}; it must be between 0 and "
                        f"{MAX_MAGNITUDE:g}"
                    )


def _merged(
    orders: Records, order: np.ndarray, firsts: np.ndarray, faults: Faults
) -> dict[str, np.ndarray]:
    """Each stop's values. `order` sorts the rows by stop, and `firsts` says where each stop begins.

    Loads add up. A stop has the longest service time of its orders, and the window that all share.
    """
    rows = {name: column.values[order] for name, column in orders.amounts.items()}
    stops = {k: np.add.reduceat(np.nan_to_num(v), firsts) for k, v in rows.items() if k in LOADS}
    if "service_time" in rows:
        stops["service_time"] = np.fmax.reduceat(rows["service_time"], firsts)
    if rows.keys() & {"window_start", "window_end"}:
        empty = np.full(len(order), math.nan)
        start = np.fmax.reduceat(rows.get("window_start", empty), firsts)
        end = np.fmin.reduceat(rows.get("window_end", empty), firsts)
        for row in order[firsts[end < start]]:
            with faults.at(orders.sheet.at(orders.numbers[row])):
                raise InputError(
                    "this customer's orders of the day are one stop, but their windows do not "
                    "overlap; give them one window"
                )
        # An order's window replaces the customer's as a whole, even if it has only one end.
        given = ~(np.isnan(start) & np.isnan(end))
        stops["window_start"] = np.where(given & np.isnan(start), 0.0, start)
        stops["window_end"] = np.where(given & np.isnan(end), math.inf, end)
    return stops


def _weights(
    table: Records | None, labels: Mapping[str, str], names: Sequence[str], faults: Faults
) -> list[float]:
    weights, rows = dict.fromkeys(names, 1.0), dict[str, int]()
    if table is None or "weight" not in table.amounts:
        return list(weights.values())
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
