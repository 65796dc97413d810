"""Reads the cells of a table's columns as amounts, each with its unit, or as texts."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import zip_longest
from typing import Any

import numpy as np

from lrp.formats.numerals import is_number, parse_number
from lrp.formats.tables import units
from lrp.formats.tables.cells.sheets import Cell, Measure, as_text, refuse_error_value
from lrp.formats.tables.columns.questions import ignoring
from lrp.formats.tables.columns.table import Column, Table
from lrp.formats.tables.columns.vocabulary import (
    ANSWERS,
    BOTH_AXES,
    CLOCKS,
    COSTS,
    LIMITS,
    LOADS,
    TEXTS,
    TIMES,
    UNITLESS,
    Heading,
    shown_meaning,
)
from lrp.formats.tables.faults import Fault, Faults, Kind, typed
from lrp.formats.tables.numbers import clocks, periods
from lrp.formats.tables.numbers.amounts import Amounts
from lrp.formats.tables.units import Unit
from lrp.formats.tables.words import plain
from lrp.formats.text import excerpt
from lrp.model.errors import InputError
from lrp.model.windows import Spans

_UNLIMITED = ("inf", "infinity", "unlimited", "none", "no limit", "∞")
# What the header of a number with no unit may say.
_NO_UNIT = re.compile(
    r"(per |/ ?)?(day|shift|depot|site|vehicle|unit|pc|piece|route|trip)s?|[ne#]|count|number", re.I
)
_MOST_WINDOWS = 24  # in one cell
_DEGREES = ("lat", "lon")
_NOTHING: tuple[float, Unit | None] = math.nan, None
_TWO_NUMBERS = re.compile(r"[(\[]? *(-?[\d.]+) *[,; ] *(-?[\d.]+) *[)\]]?")


@dataclass
class Records:
    """A table whose columns have been read. A faulty cell counts as empty."""

    table: Table
    texts: dict[str, list[str]] = field(default_factory=dict)  # of each row
    amounts: dict[str, Amounts] = field(default_factory=dict)
    # For a time of day that is written with dates, the parts of each different cell.
    moments: dict[str, list[clocks.Moment]] = field(default_factory=dict)

    # For the second window of the cells that have several, and so on, the window's columns alone.
    further_windows: list["Records"] = field(default_factory=list)
    # For each row with several windows, all of them. `Timeline` works that out.
    windows: dict[int, Spans] = field(default_factory=dict)

    @property
    def ids(self) -> list[str]:
        """The id of each row; empty if the table has none."""
        return self.texts.get("id", [""] * len(self.table.numbers))

    def by_row(self, name: str) -> np.ndarray:
        """A field's amount in each row; not a number where it is not given."""
        column = self.amounts.get(name)
        return column.by_row() if column else np.full(len(self.table.numbers), math.nan)


def answer(text: str, what: str) -> bool:
    """Whether a cell says yes."""
    if text.lower() not in ANSWERS:
        raise InputError(f"{what} is '{excerpt(text)}'; write yes or no")
    return ANSWERS[text.lower()]


def says_no(text: str) -> bool:
    """Whether a cell says no."""
    return ANSWERS.get(text.lower()) is False


def decimal_mark(table: Table) -> str | None:
    """The decimal mark that the table's numbers or its delimiter show."""

    def mark_without(fields: Sequence[str]) -> str | None:
        columns = (c for f, c in table.columns.items() if f not in fields)
        cells = [cell for own in columns if _holds_one_field(own.heading) for cell in own.cells]
        return units.usual_mark_of(cells, table.delimiter)

    mark = mark_without(TEXTS)
    # Where people write decimal commas, the coordinates may still come with a geocoder's points.
    if mark == "." and table.delimiter == ";" and mark_without([*TEXTS, *_DEGREES]) != ".":
        return None
    return mark


def records_of(table: Table, required: set[str], mark: str | None, faults: Faults) -> Records:
    """The table with each column read. The `required` fields may not have an empty cell."""
    first, *further = _by_window(table, faults)
    records = _records_of(replace(table, columns=table.columns | first), required, mark, faults)
    for columns in further:
        records.further_windows.append(
            _records_of(replace(table, columns=columns), set(), mark, faults)
        )
        records.further_windows[-1].texts = records.texts
    return records


def _by_window(table: Table, faults: Faults) -> list[dict[str, Column]]:
    """The window's columns with the first span of each cell, then with the second, and so on."""
    column = table.columns.get("window_start")
    if table.name == "depots" or column is None or _holds_one_field(column.heading):
        return [{}]

    def spans(cell: Cell) -> list[Any]:
        found = clocks.spans_in(cell) if isinstance(cell, str) else []
        if len(found) > _MOST_WINDOWS:
            raise InputError(f"'{column.title}' has more than the limit of {_MOST_WINDOWS} windows")
        return found or [cell]

    by_cell = table.read_cells(column, spans, faulty=[""], faults=faults)
    layers = [replace(column, cells=list(cells)) for cells in zip_longest(*by_cell, fillvalue="")]
    return [{"window_start": layer, "window_end": layer} for layer in layers] or [{}]


def _records_of(table: Table, required: set[str], mark: str | None, faults: Faults) -> Records:
    records = Records(table)
    for name, column in table.columns.items():
        if name in TEXTS:
            table.read_cells(
                column, partial(refuse_error_value, what=name), faulty=None, faults=faults
            )
            records.texts[name] = column.texts()
            continue
        reader = _Reader(name, column.heading, mark, name in required)
        meaning = shown_meaning(str(column.heading.meaning))
        if reader.has_unknown_unit:
            cause = f"'{column.heading.remark}' in '{column.title}' is no unit that lrp knows"
            if name in UNITLESS:
                cause = f"'{column.title}' says '{column.heading.remark}', but {name} has no unit"
            named = typed("column", f"{column.title}={meaning} (UNIT)")
            way_on = f"write a known one, as in {named}, with nothing in the brackets for no unit"
            faults.append(table.fault(Kind.UNIT, cause, column.title, way_on=way_on))
            continue
        unreadable = Faults()
        read = table.read_cells(column, reader.read, faulty=_NOTHING, faults=unreadable)
        faults += _with_a_way_on(unreadable, table, column)
        records.amounts[name] = Amounts(
            file=table.file,
            title=column.title,
            values=np.array([value for value, _ in read], float),
            units=[unit for _, unit in read],
            table=table.name,
            meaning=name if _holds_one_field(column.heading) else meaning,
            codes=column.codes,
        )
        faults += periods.mixed_with_none(records.amounts[name])
        if any(moment.date for moment in reader.moments.values()):
            records.moments[name] = [reader.moments.get(c, clocks.Moment("")) for c in column.cells]
    if "unit" in table.columns and "demand" in records.amounts:
        records.amounts["demand"] = _with_units(records.amounts["demand"], table.columns["unit"])
    return records


def _with_a_way_on(faults: Faults, table: Table, column: Column) -> list[Fault]:
    """Offer to drop a column that was matched by a synonym, if it holds no number or time.

    In an export, "Service" may be a carrier's tariff, and "Due date" that of the invoice.
    """
    own = column.heading
    meaning = shown_meaning(str(own.meaning))
    is_needed = meaning.startswith(("demand", "capacity")) or meaning in ("x", "y", *_DEGREES)
    if own.is_named or own.spelling == plain(meaning) or is_needed:
        return faults
    texts = map(as_text, column.filled)
    has_figures = any(is_number(text) or units.is_amount(text) or ":" in text for text in texts)
    if has_figures or not faults or len(faults) < len(column.filled):
        return faults
    cause = f"the column '{column.title}' was taken for the {meaning}, but {faults[0].cause}"
    fault = table.fault(Kind.NOT_UNDERSTOOD, cause, column.title)
    return [fault._replace(flags=ignoring(column.title, table.name))]


def further_values(table: Table, faults: Faults) -> dict[str, list[Any]]:
    """The columns that a variant reads: as numbers if they mostly are, and otherwise as text."""
    found = {}
    for name, column in table.further.items():
        texts = list(filter(None, column.texts()))
        is_numeric = sum(map(is_number, texts)) > len(texts) / 2
        mark = units.usual_mark_of(column.cells, table.delimiter)
        read = partial(_further_value, title=column.title, mark=mark, is_numeric=is_numeric)
        values = table.read_cells(column, read, faulty=None, faults=faults)
        found[name] = [values[code] for code in column.codes.tolist()]
    return found


def _further_value(cell: Cell, title: str, mark: str | None, is_numeric: bool) -> Any:
    refuse_error_value(cell, title)
    if not is_numeric or cell == "":
        return as_text(cell) or None
    return parse_number(as_text(cell), mark if isinstance(cell, str) else ".", title)


def _holds_one_field(heading: Heading) -> bool:
    return "," not in str(heading.meaning)


def _is_bare_period(unit: Unit) -> bool:
    """Whether it is one such as "per year", which names neither a currency nor a load."""
    return unit.kind == units.MONEY and not unit.label and unit.per is not None


def _is_stray(unit: Unit, name: str) -> bool:
    """Whether a format for the whole sheet has put this unit beside a number that it is not for."""
    if name in COSTS:
        return unit.kind != units.MONEY and units.is_familiar(unit.label)
    return name in UNITLESS or unit.kind == units.MONEY


def _with_units(demands: Amounts, labels: Column) -> Amounts:
    """The demands, each in the unit that its row has under `labels`, unless it states its own."""
    known = [units.unit_of_load(text) if text else None for text in map(as_text, labels.cells)]
    assert demands.codes is not None
    pairs, codes = np.unique(demands.codes * len(known) + labels.codes, return_inverse=True)
    cells, others = np.divmod(pairs, len(known))
    own = [demands.units[cell] or known[other] for cell, other in zip(cells, others)]
    return replace(demands, values=demands.values[cells], units=own, codes=codes)


class _Reader:
    """Reads the cells of one column for the field `name`."""

    def __init__(self, name: str, heading: Heading, mark: str | None, is_required: bool) -> None:
        self._name = name
        self._heading = heading
        self._is_required = is_required
        self._mark = mark if _holds_one_field(heading) else "."
        self._stated = self._header_unit()
        is_harmless = name in UNITLESS and _NO_UNIT.fullmatch(heading.remark)
        self.has_unknown_unit = bool(heading.remark) and not (self._stated or is_harmless)
        self.moments: dict[Cell, clocks.Moment] = {}

    def read(self, cell: Cell) -> tuple[float, Unit | None]:
        """The cell's amount, and its unit by the cell or else by the header."""
        refuse_error_value(cell, self._name)
        name = self._name
        stated = self._stated
        part = self._own_part(cell)
        if name in TIMES and stated and stated in (units.DIGITS, units.DOTTED) and part != "":
            part = clocks.with_colon(as_text(part), stated, name)
            stated = None
        if name in CLOCKS and isinstance(part, str):
            self.moments[cell] = clocks.moment_of(part, name)
            part = self.moments[cell].time
        word = part.lower() if isinstance(part, str) else None
        if word in _UNLIMITED and name in LIMITS:
            return math.inf, None
        if word == "" and not self._is_required:
            return math.nan, None
        if word in ANSWERS and name == "count":
            return float(ANSWERS[word]), None
        value, unit = self._with_own_unit(part)
        if name in UNITLESS:
            if unit and (name != "count" or unit.kind not in ("unit", "pc", "piece")):
                raise InputError(
                    f"{name} is '{excerpt(as_text(cell))}', which is not a plain number"
                )
            return value, None
        if name in CLOCKS and unit is units.CLOCK:
            return value, unit
        is_stop = name in ("service_time", "reload_time", "break_length")
        if is_stop and not self._stated and units.may_be_minutes(as_text(cell), value):
            named = typed("column", f"{self._heading.title}={name} (h:mm)")
            raise InputError(
                f"{name} is '{excerpt(as_text(cell))}', which may be hours or minutes; write "
                f"minutes as in '15 min' or 0:15, or say that these are hours with {named}"
            )
        if name in TIMES and value:
            return value, units.of_time(unit, stated, name)
        if unit and stated and unit.kind == units.MONEY and stated.kind == units.MONEY:
            size = stated.size if unit.size == 1 else unit.size
            return value, unit._replace(size=size, per=unit.per or stated.per)
        if unit and stated and name in LOADS:
            return value, unit._replace(per=unit.per or stated.per)
        return value, unit or stated

    def _header_unit(self) -> Unit | None:
        name = self._name
        remark = self._heading.remark
        unit = self._heading.unit
        if name in UNITLESS or not remark:
            return None
        if name in LOADS and unit and _is_bare_period(unit):
            return units.SOME_LOAD._replace(per=unit.per)
        if name in LOADS and (not unit or unit.kind == units.MONEY):
            return None if re.search(r"\d|\bper\b", remark) else units.counting_unit(remark)
        return units.as_time(unit) if unit and name in TIMES else unit

    def _own_part(self, cell: Cell) -> Cell:
        """What a cell holds for this field, if it has both axes or both ends of a span."""
        meaning = str(self._heading.meaning)
        title = self._heading.title
        if _holds_one_field(self._heading) or cell == "":
            return cell
        side = meaning.split(",").index(self._name)
        if meaning not in BOTH_AXES:
            return clocks.end_of_span(as_text(cell), side, title)
        if not (found := _TWO_NUMBERS.fullmatch(as_text(cell))):
            raise InputError(f"'{title}' is '{excerpt(as_text(cell))}', which is not two numbers")
        return found[1 + side]

    def _with_own_unit(self, cell: Cell) -> tuple[float, Unit | None]:
        """The number, and the unit that stands beside it or in its format."""
        name = self._name
        if isinstance(cell, str):
            own_mark = "," if "," in cell else "."  # degrees have no thousands
            return units.parse_amount(cell, own_mark if name in _DEGREES else self._mark, name)
        if isinstance(cell, Measure):
            return cell.value, self._unit_of_format(cell.unit)
        if math.isnan(cell):
            raise InputError(f"{name} is not a number")
        return cell, None

    def _unit_of_format(self, unit: Unit) -> Unit | None:
        """The unit that a cell has by a number format; None if the header's unit holds."""
        name = self._name
        stated = self._stated
        if name in TIMES:
            unit = units.as_time(unit)
        if name in LOADS and _is_bare_period(unit):
            return (stated or units.SOME_LOAD)._replace(per=unit.per)
        if _is_stray(unit, name):
            return None
        if not (stated and stated.label):
            return unit
        conflict = units.format_conflict(unit, stated, "its header")
        if conflict and not self._heading.is_named:
            named = typed("column", f"{self._heading.title}={name} ({unit})")
            raise InputError(f"{name} {conflict}; say which holds, as in {named}")
        return None
