"""Grids of cells from a CSV file, a workbook or a DataFrame, behind one shape."""

import csv
import itertools
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from numbers import Real
from pathlib import Path
from typing import Any

from lrp.formats.numerals import spell
from lrp.formats.tables.units import Unit
from lrp.formats.text import LocatedError, lines

Cell = str | float  # an empty cell is ""
Rows = list[tuple[int, list[Cell]]]  # each with its number
_DELIMITERS = ",;\t|"
# What a spreadsheet would take for a formula. A plain negative number is none.
FORMULA = re.compile(r"(?!-[0-9.]+$)'*[=+\-@\t\r]")


class Measure(float):
    """A number in a workbook whose format shows a unit, such as 0 "min"."""

    unit: Unit


@dataclass(frozen=True)
class Sheet:
    name: str  # for messages
    rows: Iterator[tuple[int, list[Cell]]]  # those that are not empty, with their numbers
    delimiter: str = ""

    def at(self, row: int) -> str:
        return f"{self.name}, row {row}"


def as_text(cell: Cell) -> str:
    return unicodedata.normalize("NFC", cell) if isinstance(cell, str) else spell(cell)


def as_cell(value: Any) -> Cell:
    """A time or a duration becomes h:mm:ss."""
    if isinstance(value, datetime) and value.year <= 1900:  # a duration of days, as Excel has it
        value = value - datetime(1899, 12, 31 if value < datetime(1900, 3, 1) else 30)
    elif isinstance(value, time):
        value = datetime.combine(date.min, value.replace(tzinfo=None)) - datetime.min
    if isinstance(value, timedelta) and value >= timedelta(0):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, Real) and not isinstance(value, bool):
        # Whole numbers stay text, since a float would round a long id.
        return str(value) if value.__class__.__name__.startswith("int") else float(value)
    return "" if value is None else str(value).strip()


def csv_sheet(path: Path, most_bytes: int, needed: bool = True) -> Sheet:
    """A file that is not `needed` may be anything, and has no rows if it is not text."""
    try:
        return _csv_sheet(path, most_bytes)
    except LocatedError:
        if needed:
            raise
        return Sheet(str(path), iter(()))


def _csv_sheet(path: Path, most_bytes: int) -> Sheet:
    source = lines(path, most_bytes)
    head: list[str] = []
    for line in source:
        head.append(line if line.strip(_DELIMITERS + " \n") else "\n")
        if len(head) - head.count("\n") == 20 or len(head) == 1000:
            break
    if head and (declared := re.fullmatch(r'"?sep=(.)"?\s*', head[0], re.I)):
        delimiter, head[0] = declared[1], "\n"
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _evidence(head, candidate))
    return Sheet(str(path), _csv_rows(path, itertools.chain(head, source), delimiter), delimiter)


def _evidence(head: list[str], delimiter: str) -> tuple[int, int]:
    """How many lines a delimiter splits, then how rare it is inside numbers."""
    unquoted = (re.sub(r'"[^"]*"', "", line[:10_000]) for line in head)
    return sum(delimiter in line for line in unquoted), delimiter != ","


def _csv_rows(
    path: Path, source: Iterator[str], delimiter: str
) -> Iterator[tuple[int, list[Cell]]]:
    # Strict parsing reports a quote left open, which would swallow the rows after it.
    padding = re.compile(f'(?<="){" +"}(?={re.escape(delimiter)}|$)')
    tidy = (padding.sub("", line) if '" ' in line else line for line in source)
    try:
        reader = csv.reader(tidy, delimiter=delimiter, skipinitialspace=True, strict=True)
    except (ValueError, TypeError):
        raise LocatedError(f"{path}, row 1: '{delimiter}' cannot separate cells") from None
    last = 0
    try:
        for row in reader:
            cells: list[Cell] = [_unguarded(cell.strip()) for cell in row]
            if any(cells):
                yield last + 1, cells
            last = reader.line_num
    except csv.Error as error:
        raise LocatedError(f"{path}, row {last + 1}: broken quotes or cell ({error})") from None


def _unguarded(text: str) -> str:
    return text[1:] if text[:1] == "'" and FORMULA.match(text, 1) else text


def guarded(value: Any) -> Any:
    """Keep text from being run as a formula when a spreadsheet opens the CSV file."""
    return f"'{value}" if isinstance(value, str) and FORMULA.match(value) else value


def frame_sheet(frame: Any, name: str, matrix: bool) -> Sheet:
    """A DataFrame. Its index becomes a column if it has a name, or labels a matrix's rows."""
    if not hasattr(frame, "itertuples"):
        raise LocatedError(f"{name}: expected a DataFrame, not {type(frame).__name__}")
    square = matrix and frame.shape[0] == frame.shape[1]
    indexed = square or (frame.index.name is not None and frame.index.name not in frame.columns)
    header = [frame.index.name or ""] * indexed + list(frame.columns)
    filled = frame.astype(object).where(frame.notna(), None)
    body = itertools.chain([header], filled.itertuples(index=indexed, name=None))
    rows = ((number, [as_cell(value) for value in row]) for number, row in enumerate(body))
    return Sheet(name, ((n, cells) for n, cells in rows if any(cell != "" for cell in cells)))
