"""The columns that name vehicles or depots by their ids."""

from collections.abc import Mapping
from functools import partial

from lrp.formats.tables.cells.sheets import Cell, as_text
from lrp.formats.tables.faults import Faults, Kind
from lrp.formats.tables.numbers.records import Records
from lrp.formats.tables.words import Ids
from lrp.model.errors import InputError, unknown
from lrp.model.items import JOINED_IDS

LISTS = {"allowed_vehicles": "vehicles", "allowed_depots": "depots"}  # each with its table
SEPARATOR = ";"
_ALL = ("", "any", "all")
Listed = frozenset[int] | None  # rows of a table; None for all


def lists_of(tables: Mapping[str, Records], faults: Faults) -> dict[str, list[Listed]]:
    """For each of the `LISTS` that the customers have, the rows that each customer allows."""
    table, lists = tables["customers"].table, {}
    for field in (field for field in LISTS if field in table.columns):
        column, ids = table.columns[field], Ids(tables[LISTS[field]].texts.get("id", []))
        read = partial(_rows, ids=ids, field=field)
        found = table.read_cells(column, read, None, faults, Kind.UNKNOWN_ID)
        lists[field] = [found[code] for code in column.codes.tolist()]
    return lists


def home_of(text: str, depots: Ids) -> int | None:
    """The position of the depot at which a vehicle is based; None if it may start anywhere."""
    if text and (home := depots.place(text)) is not None:
        return home
    if text.lower() not in _ALL:
        raise unknown("depot", text, filter(None, depots.names))
    return None


def _rows(cell: Cell, ids: Ids, field: str) -> Listed:
    text = as_text(cell)
    if text.lower() in _ALL and (not text or ids.place(text) is None):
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
