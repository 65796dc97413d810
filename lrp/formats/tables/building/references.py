"""The columns that name vehicles or depots by their ids."""

from collections.abc import Mapping
from functools import partial

from lrp.formats.tables.cells.sheets import Cell, as_text
from lrp.formats.tables.faults import Faults, Kind
from lrp.formats.tables.numbers.records import Records
from lrp.formats.tables.words import Ids
from lrp.formats.text import excerpt
from lrp.model.errors import InputError
from lrp.model.items import JOINED_IDS

LISTS = {"allowed_vehicles": "vehicles", "allowed_depots": "depots"}  # each with its table
SEPARATOR = ";"
_ALL = ("", "any", "all")
Listed = frozenset[int] | None  # rows of a table; None for all


def lists_of(tables: Mapping[str, Records], faults: Faults) -> dict[str, list[Listed]]:
    """The rows that each customer allows, for each of the `LISTS` that the customers have."""
    table = tables["customers"].table
    lists = {}
    for field, target in LISTS.items():
        if field not in table.columns:
            continue
        column = table.columns[field]
        ids = Ids(tables[target].texts.get("id", []))
        read = partial(_rows, ids=ids, field=field)
        found = table.read_cells(column, read, faulty=None, faults=faults, kind=Kind.UNKNOWN_ID)
        lists[field] = [found[code] for code in column.codes.tolist()]
    return lists


def home_of(text: str, depots: Ids) -> int | None:
    """The position of the depot at which a vehicle is based; None if it may start anywhere."""
    home = depots.place(text) if text else None
    if home is not None:
        return home
    if text.lower() not in _ALL:
        raise depots.unknown("depot", text)
    return None


def _rows(cell: Cell, ids: Ids, field: str) -> Listed:
    text = as_text(cell)
    if text.lower() in _ALL and (not text or ids.place(text) is None):
        return None
    if not ids.names:
        raise InputError(f"{field} is '{excerpt(text)}', but the {LISTS[field]} have no column id")
    names = [text] if ids.place(text) is not None else text.split(SEPARATOR)
    rows = set()
    for name in filter(None, map(str.strip, names)):
        parts = [name] if ids.place(name) is not None else name.replace(JOINED_IDS, ",").split(",")
        for part in filter(None, map(str.strip, parts)):
            row = ids.place(part)
            if row is None:
                raise ids.unknown(f"{LISTS[field][:-1]} in {field}:", part)
            rows.add(row)
    return frozenset(rows) or None
