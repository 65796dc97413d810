"""Reads one table of customers, depots or vehicles into columns of text and of amounts."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from lrp.formats.numerals import usual_mark
from lrp.formats.tables import clocks, loads, units
from lrp.formats.tables.amounts import Amounts
from lrp.formats.tables.columns import (
    CLOCKS,
    COSTS,
    LIMITS,
    LOADS,
    PLATES,
    TEXTS,
    TIMES,
    UNITLESS,
    Heading,
    plain,
)
from lrp.formats.tables.faults import Faults
from lrp.formats.tables.headers import matching
from lrp.formats.tables.headers.naming import column_flag
from lrp.formats.tables.options import Options
from lrp.formats.tables.sheets import Cell, Measure, Sheet, as_text
from lrp.model.errors import InputError, warn
from lrp.model.fields import MAX_MAGNITUDE

_PLACED = ("customers", "depots")
_UNLIMITED = ("inf", "infinity", "unlimited", "none", "no limit", "∞")
_ANSWERS = dict.fromkeys(["yes", "y", "true", "1", "si", "sí", "ja", "oui", "wahr"], True)
_ANSWERS |= dict.fromkeys(["no", "n", "false", "0", "nein", "non", "falsch"], False)


@dataclass
class Records:
    sheet: Sheet
    numbers: list[int]  # of the rows
    headings: dict[str, Heading]
    texts: dict[str, list[str]]
    amounts: dict[str, Amounts]
    axes: str  # "x, y", "lat, lon" or ""
    single: bool  # whether each row is one vehicle, as plates show
    load_kinds: dict[str, loads.Kind]  # of each column of loads, before they are aligned

    @property
    def load_numbers(self) -> bool:
        """Whether the user has numbered the kinds of load, as in `demand_2`."""
        return any(
            each.name in LOADS and each.name not in loads.BY_KIND for each in self.headings.values()
        )

    def check_range(self, column: Amounts, faults: Faults) -> None:
        """Note each row whose amount in this column is negative or too large."""
        most = math.inf if column.meaning == "window_end" else MAX_MAGNITUDE
        for row in np.flatnonzero((column.values < 0) | (column.values > most)):
            with faults.at(self.sheet.at(self.numbers[row])):
                raise InputError(
                    f"{column.title} is {column.values[row]:g}; it must be between 0 and "
                    f"{MAX_MAGNITUDE:g}"
                )


def answer(text: str, what: str) -> bool:
    if text.lower() not in _ANSWERS:
        raise InputError(f"{what} is '{text[:40]}'; write yes or no")
    return _ANSWERS[text.lower()]


def read_records(sheet: Sheet, name: str, has_distances: bool, options: Options) -> Records:
    """The faults go to `options`. A faulty cell counts as empty, and a faulty column as absent."""
    table, faults = matching.split_at_header(sheet, name, options), options.faults
    columns, axes = matching.match_columns(table, name, top := sheet.at(table.top), options), ""
    with faults.at(top):
        axes = matching.axes_of(table, columns, not has_distances and name in _PLACED)
    with faults.at(top):
        if not table.rows:
            raise InputError(f"there are no {name} below the header")
    headings = {field: table.headings[index] for field, index in columns.items()}
    stated: dict[str, units.Unit | None] = {}
    for field in (field for field in headings if field not in TEXTS):
        with faults.at(top):
            stated[field] = _unit_of(headings[field], field)
    single_valued = [field for field in stated if "," not in str(headings[field].name)]
    numeric = [cell for field in single_valued for cell in table.cells(columns[field])]
    bare = list(map(cache(units.bare_number), (cell for cell in numeric if isinstance(cell, str))))
    marks = dict.fromkeys(single_valued, usual_mark(bare, sheet.delimiter))
    # With pickups, a customer need not have a delivery.
    required = {
        None if "pickup" in columns else matching.required_in(name, options),
        *(() if has_distances else axes.split(", ")),
    }

    def amount(cell: Cell, field: str) -> tuple[float, units.Unit | None]:
        cell = matching.own_part(cell, field, headings[field])
        cell = clocks.time_of_day(cell, field) if field in CLOCKS else cell
        return _amount(cell, field, stated[field], marks.get(field, "."), field in required)

    # A long table repeats its texts. A number may carry the unit of its format, so it is not kept.
    known_amount, known_text = lru_cache(2**16)(amount), lru_cache(2**16)(as_text)
    numbers, texts = list[int](), {field: list[str]() for field in columns if field in TEXTS}
    found: dict[str, list[tuple[float, units.Unit | None]]] = {field: [] for field in stated}
    for number, cells in table.rows:
        row = {field: cells[i] if i < len(cells) else "" for field, i in columns.items()}
        with faults.at(place := sheet.at(number)):
            if sheet.delimiter:
                _check_width(cells, table.titles, max(columns.values(), default=0))
            if all(cell == "" for cell in row.values()):
                continue
            if number == table.rows[-1][0] and numbers and _is_total(cells):
                raise InputError(
                    "this looks like a row of totals; remove it, or give it another id"
                )
            numbers.append(number)
            for field, column in texts.items():
                column.append(known_text(row[field]))
            for field, entries in found.items():
                try:
                    read = known_amount if isinstance(row[field], str) else amount
                    entries.append(read(row[field], field))
                except InputError:
                    entries.append((math.nan, None))
                    with faults.at(place):
                        raise
    kept = set(numbers) if name in options.further.values else set()
    options.further.read(name, sheet, table.titles, [r for r in table.rows if r[0] in kept], faults)
    amounts = {}
    for field, each in found.items():
        values, own = np.array([value for value, _ in each]), [unit for _, unit in each]
        amounts[field] = Amounts(sheet.name, headings[field].title, values, own, field)
        _warn_of_two_units(amounts[field], stated[field], table.cells(columns[field]))
    single = any(plain(each.title) in PLATES.split() for each in table.headings.values())
    kinds = {f: loads.kind_of(headings[f], table.cells(columns[f])) for f in headings if f in LOADS}
    return Records(sheet, numbers, headings, texts, amounts, axes, single, kinds)


def _unit_of(column: Heading, field: str) -> units.Unit | None:
    if field in UNITLESS or not column.remark:
        return None
    if field in LOADS and (not column.unit or column.unit.kind == units.MONEY):
        # "per vehicle" or "per year" names no unit of load.
        if column.unit and not column.unit.label and (per := column.unit.per):
            return (
                units.SOME_LOAD._replace(per=per)
                if per.label in units.PER_ROW
                else units.counted(column.remark)
            )
        return units.counted(column.remark)
    if not column.unit:
        raise InputError(
            f"'{column.remark}' in '{column.title}' is no unit that lrp knows; take it out, write "
            f"another, or give the unit with {column_flag(column.title, f'{field} (UNIT)')}"
        )
    return units.MINUTE if field in TIMES and column.remark.lower() == "m" else column.unit


def _shown_unit(cell: Cell, field: str) -> units.Unit | None:
    """The unit in a cell's number format, unless a format for the whole sheet has put it there."""
    if not isinstance(cell, Measure) or field in UNITLESS:
        return None
    unit = units.MINUTE if field in TIMES and cell.unit.label == "m" else cell.unit
    return unit if (unit.kind == units.MONEY) == (field in COSTS) else None


def _warn_of_two_units(column: Amounts, stated: units.Unit | None, cells: list[Cell]) -> None:
    for shown in filter(None, {_shown_unit(cell, column.meaning) for cell in cells}):
        if stated and stated.label and shown.label != stated.label:
            warn(
                f"{column.place}: the cells of '{column.title}' are formatted as {shown}, but are "
                f"read as {stated}. If that is wrong, add "
                + column_flag(column.title, f"{column.meaning} ({shown})")
            )


def _amount(
    cell: Cell, name: str, stated: units.Unit | None, mark: str | None, required: bool
) -> tuple[float, units.Unit | None]:
    if isinstance(cell, str) and name in LIMITS and cell.lower() in _UNLIMITED:
        return math.inf, None
    if cell == "" and not required:
        return math.nan, None
    if name == "count" and isinstance(cell, str) and cell.lower() in _ANSWERS:
        return float(_ANSWERS[cell.lower()]), None
    value, unit = units.parse_amount(cell, mark, name) if isinstance(cell, str) else (cell, None)
    if not (unit or (stated and stated.label)):
        unit = _shown_unit(cell, name)
    if value != value:
        raise InputError(f"{name} is not a number")
    if unit and name in UNITLESS and (name != "count" or unit.kind not in ("unit", "pc", "piece")):
        raise InputError(f"{name} is '{as_text(cell)[:40]}', which is not a plain number")
    if name in CLOCKS and unit is units.CLOCK:
        return value, unit
    if name in TIMES and value:
        return value, units.of_time(unit, stated, name)
    if unit and stated and unit.kind == stated.kind == units.MONEY:
        unit = unit._replace(size=unit.size * stated.size, per=unit.per or stated.per)
    elif unit and stated and stated.per and not unit.per and name in LOADS:
        unit = unit._replace(per=stated.per)
    return value, None if name in UNITLESS else unit or stated


def _is_total(cells: list[Cell]) -> bool:
    return any(
        plain(as_text(cell)) in ("total", "totals", "grandtotal", "sum") for cell in cells[:50]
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
