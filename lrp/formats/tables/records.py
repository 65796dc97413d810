"""Reads one table of customers, depots or vehicles into columns of text and of amounts."""

import difflib
import itertools
import math
from dataclasses import dataclass

import numpy as np

from lrp.formats.numerals import is_number, usual_mark
from lrp.formats.tables import units
from lrp.formats.tables.amounts import Amounts
from lrp.formats.tables.columns import PLATES, SPELLINGS, TEXTS, Heading, heading, plain
from lrp.formats.tables.sheets import Cell, Rows, Sheet, as_text
from lrp.formats.tables.unused import Ignored, refuse_if_it_matters, way_out
from lrp.formats.text import located
from lrp.model.errors import InputError, warn
from lrp.model.instance import MAX_PLACES

_REQUIRED = {"customers": "demand", "vehicles": "capacity"}
_LIMITS = ("capacity", "count", "max_routes", "max_duration", "max_distance")
_UNLIMITED = ("inf", "infinity", "unlimited", "none", "no limit", "∞")
_TIMES, _LOADS = ("service_time", "max_duration"), ("demand", "capacity")
_UNITLESS = ("lat", "lon", "count", "max_routes")
_ANSWERS = dict.fromkeys(["yes", "y", "true", "1", "si", "sí", "ja", "oui", "wahr"], True)
_ANSWERS |= dict.fromkeys(["no", "n", "false", "0", "nein", "non", "falsch"], False)
_MOST_TITLE_ROWS = 20


@dataclass
class Records:
    sheet: Sheet
    numbers: list[int]  # of the rows
    headings: dict[str, Heading]
    texts: dict[str, list[str]]
    amounts: dict[str, Amounts]
    axes: str  # "x, y", "lat, lon" or ""
    single: bool  # whether each row is one vehicle, as plates show


def answer(text: str, what: str) -> bool:
    if text.lower() not in _ANSWERS:
        raise InputError(f"{what} is '{text[:40]}'; write yes or no")
    return _ANSWERS[text.lower()]


def read_records(sheet: Sheet, table: str, has_distances: bool, ignored: Ignored) -> Records:
    top, header, rows = _find_header(sheet, table)
    with located(sheet.at(top)):
        columns = _columns(header, rows, table, ignored)
        axes = _axes(columns, table, has_distances)
        if not rows:
            raise InputError(f"there are no {table} below the header")
        headings = {name: heading(header[index], table) for name, index in columns.items()}
        stated = {n: _unit_of(h) for n, h in headings.items() if n not in TEXTS}
    numeric = [cells[columns[n]] for _, cells in rows for n in stated if columns[n] < len(cells)]
    mark = usual_mark(
        [units.bare_number(c) for c in numeric if isinstance(c, str)], sheet.delimiter
    )
    required = {_REQUIRED.get(table), *(() if has_distances else axes.split(", "))}

    numbers, texts = list[int](), {name: list[str]() for name in columns if name in TEXTS}
    found: dict[str, list[tuple[float, units.Unit | None]]] = {name: [] for name in stated}
    for number, cells in rows:
        with located(sheet.at(number)):
            if sheet.delimiter:
                _check_width(cells, header, max(columns.values(), default=0))
            row = {name: cells[i] if i < len(cells) else "" for name, i in columns.items()}
            if all(cell == "" for cell in row.values()):
                continue
            if number == rows[-1][0] and numbers and _is_total(cells):
                raise InputError(
                    "this looks like a row of totals; remove it, or give it another id"
                )
            numbers.append(number)
            for name, column in texts.items():
                column.append(as_text(row[name]))
            for name, unit in stated.items():
                found[name].append(_amount(row[name], name, unit, mark, name in required))
    amounts = {
        name: Amounts(
            sheet.name, headings[name].title, np.array([v for v, _ in each]), [u for _, u in each]
        )
        for name, each in found.items()
    }
    single = any(plain(title) in PLATES.split() and title not in ignored for title in header)
    return Records(sheet, numbers, headings, texts, amounts, axes, single)


def _unit_of(column: Heading) -> units.Unit | None:
    if column.name in _UNITLESS or not column.remark:
        return None
    if column.name in _LOADS and (not column.unit or column.unit.kind == units.MONEY):
        # "per vehicle" or "per day" names no unit of load.
        each = column.remark.lower() in ("per vehicle", "per day", "per trip", "per route")
        return None if each else units.counted(column.remark)
    if not column.unit:
        raise InputError(
            f"'{column.remark}' in '{column.title}' is no unit that lrp knows; "
            f"take it out, or write another"
        )
    return units.MINUTE if column.name in _TIMES and column.remark.lower() == "m" else column.unit


def _amount(
    cell: Cell, name: str, stated: units.Unit | None, mark: str | None, required: bool
) -> tuple[float, units.Unit | None]:
    if isinstance(cell, str) and name in _LIMITS and cell.lower() in _UNLIMITED:
        return math.inf, None
    if cell == "" and not required:
        return math.nan, None
    if name == "count" and isinstance(cell, str) and cell.lower() in _ANSWERS:
        return float(_ANSWERS[cell.lower()]), None
    value, unit = units.parse_amount(cell, mark, name) if isinstance(cell, str) else (cell, None)
    if value != value:
        raise InputError(f"{name} is not a number")
    if unit and name in _UNITLESS and (name != "count" or unit.kind not in ("unit", "pc", "piece")):
        raise InputError(f"{name} is '{as_text(cell)[:40]}', which is not a plain number")
    if name in _TIMES and value:
        return value, units.of_time(unit, stated, name)
    if unit and stated and unit.kind == stated.kind == units.MONEY:
        unit = unit._replace(size=unit.size * stated.size, per=unit.per or stated.per)
    return value, None if name in _UNITLESS else unit or stated


def _is_total(cells: list[Cell]) -> bool:
    return any(
        plain(as_text(cell)) in ("total", "totals", "grandtotal", "sum") for cell in cells[:50]
    )


def _find_header(sheet: Sheet, table: str) -> tuple[int, list[str], Rows]:
    """The header is the first of the top rows to name the most columns. Units below it join it."""
    rows = list(itertools.islice(sheet.rows, MAX_PLACES + _MOST_TITLE_ROWS + 3))

    def score(cells: list[Cell]) -> int:
        found = (heading(as_text(cell), table) for cell in cells[:1000])
        return len({each.name for each in found if each.spelling} - {None})

    with located(sheet.name):
        if not any(scores := [score(cells) for _, cells in rows[:_MOST_TITLE_ROWS]]):
            raise InputError(f"found no header; the columns are {', '.join(SPELLINGS[table])}")
        (top, cells), *rows = rows[scores.index(max(scores)) :]
        header = [as_text(cell) for cell in cells]
        if rows and (below := _row_of_units(header, rows[0][1], table)):
            header, rows = [f"{t} ({u})" if u else t for t, u in zip(header, below)], rows[1:]
        if len(rows) > MAX_PLACES:
            raise InputError(f"there are more rows than the limit of {MAX_PLACES:,} places")
    return top, header, rows


def _row_of_units(header: list[str], cells: list[Cell], table: str) -> list[str]:
    """A unit or nothing for each title; an empty list if this is a row of data."""
    texts = [as_text(cell).strip("()[] ") for cell in cells] + [""] * len(header)
    names = [heading(title, table).name for title in header]
    # A title that is merged over both rows is repeated.
    below = [u if n not in TEXTS and u != t and t else "" for t, n, u in zip(header, names, texts)]
    used = [text for text, name in zip(below, names) if name and text]
    known = any(units.parse_unit(text) or text.lower() in ("deg", "degrees", "°") for text in used)
    return below if known and not any(is_number(t) or units.is_amount(t) for t in used) else []


def _columns(header: list[str], rows: Rows, table: str, ignored: Ignored) -> dict[str, int]:
    found = {i: heading(title, table) for i, title in enumerate(header) if title not in ignored}
    columns = {}
    for name, spellings in SPELLINGS[table].items():
        order = spellings.split()
        ranked = sorted(
            (order.index(h.spelling) if h.spelling in order else len(order), i)
            for i, h in found.items()
            if h.name == name
        )
        if len(ranked) > 1 and (ranked[0][0] == ranked[1][0] or (ranked[0][0] and name != "id")):
            first, second = (header[index] for _, index in ranked[:2])
            raise InputError(
                f"both '{first}' and '{second}' could be the column {name}, and lrp models one; "
                f"keep one, or leave one out with --ignore '{second}'"
            )
        if ranked:
            columns[name] = ranked[0][1]
    _check_count(found, columns)
    absent = {plain(n): n for n in SPELLINGS[table] if n not in columns and len(n) > 3}
    skipped = [(i, h) for i, h in found.items() if h.title and i not in columns.values()][:1000]
    for index, each in (pair for pair in skipped if pair[1].name != "id"):
        if near := difflib.get_close_matches(plain(each.title), absent, n=1, cutoff=0.85):
            raise InputError(
                f"unknown column '{each.title}'. Did you mean '{absent[near[0]]}'? "
                f"If not, {way_out(each.title)}"
            )
        refuse_if_it_matters(each.title, [cells[index] for _, cells in rows if index < len(cells)])
    if skipped:
        warn(f"columns of {table} that are not used: {', '.join(h.title for _, h in skipped[:10])}")
    if table in _REQUIRED and _REQUIRED[table] not in columns:
        raise InputError(f"there is no column '{_REQUIRED[table]}' among {', '.join(header[:20])}")
    return columns


def _check_count(found: dict[int, Heading], columns: dict[str, int]) -> None:
    typed = "id" in columns and not any(h.spelling in PLATES.split() for h in found.values())
    if "count" in columns and (count := found[columns["count"]]).spelling == "number" and not typed:
        raise InputError(
            f"'{count.title}' may be a vehicle's fleet number or how many there are; "
            "name it 'fleet number' or 'count'"
        )


def _axes(columns: dict[str, int], table: str, has_distances: bool) -> str:
    axes = ", ".join(name for name in ("x", "y", "lat", "lon") if name in columns)
    if axes in ("x, y", "lat, lon") or (not axes and (has_distances or table == "vehicles")):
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
