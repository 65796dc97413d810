"""A user's own data: tables of customers, depots and vehicles, and perhaps of distances."""

import difflib
import itertools
import math
from collections.abc import Iterable, Mapping
from typing import Any

from lrp.formats.numerals import parse_number, usual_mark
from lrp.formats.tables.columns import SPELLINGS, column_name, plain, refuse_unmodelled
from lrp.formats.tables.distance_table import read_distances
from lrp.formats.tables.sheets import Cell, Sheet, as_text
from lrp.formats.text import located
from lrp.model.errors import InputError, warn
from lrp.model.instance import (
    MAX_PLACES,
    Customer,
    Depot,
    Instance,
    VehicleType,
    check_on_globe,
    merge_vehicles,
)
from lrp.model.travel import GREAT_CIRCLE

TABLES = ("customers", "depots", "vehicles", "distances")
_KINDS: dict[str, type] = {"customers": Customer, "depots": Depot, "vehicles": VehicleType}
_REQUIRED = {"customers": "demand", "vehicles": "capacity"}
_OTHER_NAMES = {"clients": "customers", "fleet": "vehicles", "distancematrix": "distances"}
_LIMITS = ("capacity", "count", "max_routes", "max_duration")
_MOST_TITLE_ROWS = 20


def table_name(title: str) -> str | None:
    """The table that a file stem or sheet title names."""
    name = _OTHER_NAMES.get(plain(title), plain(title))
    return next((table for table in TABLES if name in (table, table[:-1])), None)


def by_table(named: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Pick the tables out of titled things, and insist on the three that are required."""
    found: dict[str, Any] = {}
    for title, thing in named:
        if table := table_name(title):
            if table in found:
                raise InputError(f"there are two tables of {table}; keep one")
            found[table] = thing
        elif difflib.get_close_matches(plain(title), ["distances"], cutoff=0.7):
            warn(f"'{title}' is not read; name it 'distances' if it holds the distance matrix")
    for table in _KINDS.keys() - found.keys():
        raise InputError(f"there is no table of {table} ({table}.csv, or a sheet of that name)")
    return found


def parse(sheets: Mapping[str, Sheet]) -> Instance:
    given = "distances" in sheets
    customers, axes = _read_table(sheets["customers"], "customers", given)
    depots, depot_axes = _read_table(sheets["depots"], "depots", given)
    vehicles, _ = _read_table(sheets["vehicles"], "vehicles", given)
    if axes and depot_axes and axes != depot_axes:
        raise InputError(f"customers are placed by {axes} but depots by {depot_axes}; use one kind")
    matrix = None
    if given:
        ids = [place.id for place in (*depots, *customers)]
        for name in {depot.id for depot in depots} & {customer.id for customer in customers}:
            raise InputError(
                f"'{name}' is the id of a depot and of a customer, so {sheets['distances'].name} "
                "cannot tell them apart"
            )
        matrix = read_distances(sheets["distances"], ids)
    rounding = GREAT_CIRCLE if axes == depot_axes == "lat, lon" else "exact"
    return Instance(depots, customers, merge_vehicles(vehicles)[0], rounding, matrix)


def _read_table(sheet: Sheet, table: str, has_matrix: bool) -> tuple[list[Any], str]:
    """The items of a table, and which coordinates they have: "x, y", "lat, lon" or ""."""
    header_row, header, rows = _find_header(sheet, table)
    with located(sheet.at(header_row)):
        columns = _columns(header, table)
        axes = _axes(columns, table, has_matrix)
        if has_matrix and table != "vehicles" and "id" not in columns:
            raise InputError("a column 'id' is needed to match the rows to the distance matrix")
        if not rows:
            raise InputError(f"there are no {table} below the header")
    numeric = [index for name, index in columns.items() if name not in ("id", "force")]
    texts = [cells[index] for _, cells in rows for index in numeric if index < len(cells)]
    mark = usual_mark([text for text in texts if isinstance(text, str)], sheet.delimiter)

    items: list[Any] = []
    first_seen: dict[str, int] = {}
    for number, cells in rows:
        with located(sheet.at(number)):
            if sheet.delimiter:
                _check_width(cells, header, max(columns.values()))
            row = {name: cells[i] if i < len(cells) else "" for name, i in columns.items()}
            if all(cell == "" for cell in row.values()):
                continue
            if number == rows[-1][0] and items and _is_total(cells):
                raise InputError(
                    "this looks like a row of totals; remove it, or give it another id"
                )
            item = _KINDS[table](**_values(row, table, mark, has_matrix))
            if axes == "lat, lon":
                check_on_globe(item)
            if item.id and first_seen.setdefault(item.id, number) != number:
                raise InputError(f"the id '{item.id}' is repeated from row {first_seen[item.id]}")
            items.append(item)
    return items, axes


def _is_total(cells: list[Cell]) -> bool:
    return any(
        plain(as_text(cell)) in ("total", "totals", "grandtotal", "sum") for cell in cells[:50]
    )


def _find_header(sheet: Sheet, table: str) -> tuple[int, list[str], list[tuple[int, list[Cell]]]]:
    """The header is the first of the top rows to name the most columns."""
    rows = list(itertools.islice(sheet.rows, MAX_PLACES + _MOST_TITLE_ROWS + 2))
    with located(sheet.name):
        scores = [
            len({column_name(as_text(cell), table) for cell in cells[:1000]} - {None})
            for _, cells in rows[:_MOST_TITLE_ROWS]
        ]
        if not any(scores):
            raise InputError(f"found no header; the columns are {', '.join(SPELLINGS[table])}")
        top = scores.index(max(scores))
        if len(rows) - top - 1 > MAX_PLACES:
            raise InputError(f"there are more rows than the limit of {MAX_PLACES:,} places")
    return rows[top][0], [as_text(cell) for cell in rows[top][1]], rows[top + 1 :]


def _columns(header: list[str], table: str) -> dict[str, int]:
    refuse_unmodelled(header)
    candidates: dict[str | None, list[int]] = {}
    for index, title in enumerate(header):
        candidates.setdefault(column_name(title, table), []).append(index)
    columns = {}
    for name, spellings in SPELLINGS[table].items():
        ranked = sorted(
            (spellings.split().index(plain(header[i])), i) for i in candidates.get(name, [])
        )
        if len(ranked) > 1 and (ranked[0][0] == ranked[1][0] or (ranked[0][0] and name != "id")):
            first, second = (header[index] for _, index in ranked[:2])
            raise InputError(f"both '{first}' and '{second}' could be the column {name}; keep one")
        if ranked:
            columns[name] = ranked[0][1]
    absent = {
        plain(name): name for name in SPELLINGS[table] if name not in columns and len(name) > 3
    }
    for title in (header[index] for index in candidates.get(None, [])[:1000]):
        if near := difflib.get_close_matches(plain(title), absent, n=1, cutoff=0.85):
            raise InputError(f"unknown column '{title}'. Did you mean '{absent[near[0]]}'?")
    if skipped := [t for i, t in enumerate(header) if t and i not in columns.values()]:
        warn(f"columns of {table} that are not used: {', '.join(skipped[:10])}")
    if table in _REQUIRED and _REQUIRED[table] not in columns:
        raise InputError(f"there is no column '{_REQUIRED[table]}' among {', '.join(header[:20])}")
    return columns


def _axes(columns: dict[str, int], table: str, has_matrix: bool) -> str:
    axes = ", ".join(name for name in ("x", "y", "lat", "lon") if name in columns)
    if axes in ("x, y", "lat, lon") or (not axes and (has_matrix or table == "vehicles")):
        return axes
    raise InputError(
        "places need the columns x and y, or lat and lon, or a table of distances; "
        f"found {axes or 'none of these'}"
    )


def _check_width(cells: list[Cell], header: list[str], last_used: int) -> None:
    named = max(index for index, title in enumerate(header) if title) + 1
    if any(cells[named:]) and len(cells) > len(header):
        raise InputError(
            f"the row has {len(cells)} cells but the header {len(header)}; "
            "is a comma in an id or a number not quoted?"
        )
    if len(cells) <= last_used:
        raise InputError(
            f"the row has {len(cells)} cells but the header {named}; "
            "is a cell missing, or the file truncated?"
        )


def _values(row: dict[str, Cell], table: str, mark: str | None, has_matrix: bool) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name, cell in row.items():
        field = {"lat": "y", "lon": "x"}.get(name, name)
        required = name == _REQUIRED.get(table) or (field in ("x", "y") and not has_matrix)
        if name == "id":
            if cell == "" and table != "vehicles":
                raise InputError("id is empty")
            values[name] = as_text(cell)
        elif name == "force":
            values[name] = as_text(cell).lower()
        elif not isinstance(cell, str):
            values[field] = cell
        elif name in _LIMITS and cell.lower() in ("inf", "infinity", "unlimited", "none"):
            values[field] = math.inf
        elif cell or required:
            values[field] = parse_number(cell, mark, name)
    return values


def tabulate(instance: Instance) -> dict[str, list[list[Any]]]:
    """The tables that read back as `instance`."""
    axes = {"lat": "y", "lon": "x"} if instance.rounding == GREAT_CIRCLE else {"x": "x", "y": "y"}
    parts = {"customers": "customers", "depots": "depots", "vehicles": "vehicle_types"}
    tables = {}
    for table, part in parts.items():
        fields = {"id": "id"}
        if table != "vehicles" and instance.coordinates is not None:
            fields |= axes
        fields |= {name: name for name in SPELLINGS[table] if name not in ("x", "y", "lat", "lon")}
        rows: list[list[Any]] = [list(fields)]
        for index, item in enumerate(getattr(instance, part)):
            values = vars(item) | {"id": item.id or f"{table[0].upper()}{index}"}
            rows.append([_shown(values[field]) for field in fields.values()])
        tables[table] = rows
    if instance.matrix is not None or instance.rounding not in ("exact", GREAT_CIRCLE):
        depots, customers = tables["depots"][1:], tables["customers"][1:]
        if {row[0] for row in depots} & {row[0] for row in customers}:
            for row in depots:
                row[0] = f"depot {row[0]}"
        ids = [row[0] for row in depots + customers]
        distances = instance.distance_matrix().tolist()
        tables["distances"] = [["id", *ids], *([name, *row] for name, row in zip(ids, distances))]
    return tables


def _shown(value: Any) -> Any:
    return None if value == math.inf else value
