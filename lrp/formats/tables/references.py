"""The columns in which a customer lists, by their ids, the vehicles or depots that may serve it."""

from collections.abc import Mapping, Sequence
from typing import Any

from lrp.formats.tables.faults import Faults
from lrp.formats.tables.further_columns import FurtherColumns
from lrp.formats.tables.matrices.cells import Ids
from lrp.formats.tables.records import Records
from lrp.model.errors import InputError, unknown
from lrp.model.items import JOINED_IDS, VehicleType, merge_vehicles

LISTS = {"allowed_vehicles": "vehicles", "allowed_depots": "depots"}  # each with its table
SEPARATOR = ";"


def check_lists(records: Mapping[str, Records], faults: Faults) -> None:
    customers = records["customers"]
    for field, table in LISTS.items():
        ids = Ids(records[table].texts.get("id", []))
        for number, text in zip(customers.numbers, customers.texts.get(field, ())):
            with faults.at(customers.sheet.at(number)):
                _rows(text, ids, field)


def _rows(text: str, ids: Ids, field: str) -> frozenset[int] | None:
    """The rows that a cell lists; None for all."""
    if ids.place(text) is None and text.lower() in ("", "any", "all"):
        return None
    if not ids.names:
        raise InputError(f"{field} is '{text[:40]}', but the {LISTS[field]} have no column id")
    names = [text] if ids.place(text) is not None else text.split(SEPARATOR)
    rows = set()
    for name in filter(None, map(str.strip, names)):
        parts = [name] if ids.place(name) is not None else name.replace(JOINED_IDS, ",").split(",")
        for part in filter(None, map(str.strip, parts)):
            if (row := ids.place(part)) is None:
                raise unknown(f"{LISTS[field][:-1]} in {field}:", part, filter(None, ids.names))
            rows.add(row)
    return frozenset(rows) or None


def merged_and_listed(
    vehicles: Sequence[VehicleType],
    ownership: Sequence[float],
    records: Mapping[str, Records],
    further: FurtherColumns,
) -> tuple[list[VehicleType], list[float], list[dict[str, Any]]]:
    """The vehicle types, their cost of `ownership`, and each customer's lists as positions.

    Equal vehicles make one type, unless some customer allows one of them and not the other, or
    they differ in that cost or in a `further` column.
    """
    customers, lists = records["customers"], {}
    for field in LISTS.keys() & customers.texts.keys():
        ids = Ids(records[LISTS[field]].texts.get("id", []))
        lists[field] = [_rows(text, ids, field) for text in customers.texts[field]]
    distinct = [rows for rows in dict.fromkeys(lists.get("allowed_vehicles", ())) if rows]
    traits = (
        (*(row in rows for rows in distinct), ownership[row], *further.traits("vehicles", row))
        for row in range(len(vehicles))
    )
    types, type_of = merge_vehicles(vehicles, traits)
    further.merge("vehicles", type_of)
    if "allowed_vehicles" in lists:
        lists["allowed_vehicles"] = [
            r and frozenset(type_of[row] for row in r) for r in lists["allowed_vehicles"]
        ]
    listed = [
        {field: own[row] for field, own in lists.items()} for row in range(len(customers.numbers))
    ]
    return types, [ownership[type_of.index(number)] for number in range(len(types))], listed
