"""Makes a depot, a customer or a vehicle of each row."""

import math
from collections.abc import Iterator
from typing import Any

from lrp.formats.tables.building.references import LISTS, home_of
from lrp.formats.tables.columns.vocabulary import PART_OF
from lrp.formats.tables.faults import Fault, Faults, Kind
from lrp.formats.tables.numbers.records import Records, answer
from lrp.formats.tables.words import Ids
from lrp.model.errors import InputError
from lrp.model.fields import Values
from lrp.model.items import FIELDS, Customer, Depot, VehicleType, check_on_globe

_KINDS: dict[str, type] = {"customers": Customer, "depots": Depot, "vehicles": VehicleType}
_BREAK = ("break_after", "break_length")
_ANY_TIME = 1.0  # that either field of the break may have
_AXES = {"lat": "y", "lon": "x"}


def items_of(records: Records, depots: Ids, faults: Faults) -> list[Any]:
    """The item of each row, but for its lists. A row with a fault gets an item of defaults."""
    table = records.table
    items = []
    firsts: dict[str, int] = {}
    for number, row in zip(table.numbers.tolist(), _rows(records)):
        try:
            items.append(_item(row, records, depots))
        except InputError:
            items.append(_KINDS[table.name]())
            for fields in _apart(row):  # to find all that are wrong
                with faults.at(table.file, number, next(iter(fields)), kind=Kind.OUT_OF_RANGE):
                    _item(fields, records, depots)
        name = row.get("id")
        if name == "" and table.name != "vehicles":
            faults.append(Fault(Kind.MISSING, table.file, "id is empty", row=number, column="id"))
        elif name and firsts.setdefault(name, number) != number:
            cause = f"the id '{name}' is repeated from row {firsts[name]}"
            faults.append(Fault(Kind.REPEATED, table.file, cause, row=number, column="id"))
    return items


def _apart(row: dict[str, Any]) -> list[dict[str, Any]]:
    """Each of the row's fields alone, but for those of the break, which need each other."""
    parts = [{field: value} for field, value in row.items() if field not in _BREAK]
    of_break = {field: value for field, value in row.items() if field in _BREAK}
    return [*parts, of_break] if of_break else parts


def _rows(records: Records) -> Iterator[dict[str, Any]]:
    """Yield the fields that each row gives."""
    declared = FIELDS[PART_OF[records.table.name]]
    numbers = {_AXES.get(f, f): own.by_row().tolist() for f, own in records.amounts.items()}
    numbers = {field: values for field, values in numbers.items() if field in declared}
    texts = {f: own for f, own in records.texts.items() if f in declared and f not in LISTS}
    of_break = {f: own.texts() for f, own in records.table.columns.items() if f in _BREAK}
    for index in range(len(records.table.numbers)):
        row = {field: own[index] for field, own in numbers.items() if not math.isnan(own[index])}
        # An unreadable cell has its fault already. As an empty one, it would get a second.
        if row.keys() & of_break.keys() and row.get("break_after") != math.inf:
            row = {field: _ANY_TIME for field, own in of_break.items() if own[index]} | row
        if index in records.windows:
            row["windows"] = records.windows[index]
        yield row | {field: own[index] for field, own in texts.items()}


def _item(row: dict[str, Any], records: Records, depots: Ids) -> Any:
    table = records.table
    fields = dict(row)
    for name in row.keys() & records.texts.keys():
        declared = FIELDS[PART_OF[table.name]][name]
        if declared.choices:
            fields[name] = row[name].lower()
        elif declared.values is Values.YES_NO:
            fields[name] = answer(row[name], name) if row[name] else declared.default
        elif declared.values is Values.REFERENCE:
            fields[name] = home_of(row[name], depots)
    if "plate" in table.columns:
        fields.setdefault("count", 1)
    item = _KINDS[table.name](**fields)
    if "lat" in table.columns:
        check_on_globe(item)
    return item
