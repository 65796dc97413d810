"""Grids of cells from a CSV file, a workbook or a DataFrame, behind one shape."""

import csv
import itertools
import re
import unicodedata
from collections.abc import Callable, Iterator
from datetime import date, datetime, time, timedelta
from numbers import Integral, Real
from pathlib import Path
from typing import Any, NamedTuple

from lrp.formats.numerals import spell
from lrp.formats.tables.units import Unit
from lrp.formats.text import LocatedError, lines
from lrp.model.errors import InputError

_DELIMITERS = ",;\t|"
MOST_TITLE_ROWS = 20  # the first rows, among which a header is looked for
_LINES_OF_EVIDENCE = 20  # that are not empty, from which the delimiter is told
_LONGEST_HEAD = 1000  # lines among which those are looked for
_LONGEST_EVIDENCE = 10_000  # characters of each
# What a spreadsheet would take for a formula. A plain negative number is none.
FORMULA = re.compile(r"(?!-[0-9.]+$)'*[=+\-@\t\r]")
UNCALCULATED = "#UNCALCULATED!"  # stands for a formula that has no result
_ERROR_VALUE = re.compile(r"#(N/A|NV|NAME\?|[A-Z/0]+!)")


class Measure(NamedTuple):
    """A number in a workbook whose format shows a unit, such as 0 "min"."""

    value: float
    unit: Unit


Cell = str | float | Measure  # an empty cell is ""
Rows = list[tuple[int, list[Cell]]]  # each with its number


class Sheet(NamedTuple):
    """The cells of one table, which can be gone through once."""

    name: str  # for messages
    rows: Iterator[tuple[int, list[Cell]]]  # those that are not empty, with their numbers
    size: Callable[[], int]  # counts those rows or fewer, far faster than they are read
    delimiter: str = ""

    def at(self, row: int) -> str:
        """The place of a row, for a message."""
        return f"{self.name}, row {row}"


def as_text(cell: Cell) -> str:
    """The cell as text, in one form for the same letters and spaces."""
    if isinstance(cell, str):
        return unicodedata.normalize("NFC", cell.replace("\u00a0", " "))
    return spell(cell.value if isinstance(cell, Measure) else cell)


def refuse_error_value(cell: Cell, what: str) -> None:
    """Raise an error if a spreadsheet has failed to work out the cell."""
    if cell == UNCALCULATED:
        raise InputError(
            f"{what} is a formula that was never calculated; open the workbook in a spreadsheet, "
            "have it recalculate everything, and save it"
        )
    if isinstance(cell, str) and _ERROR_VALUE.fullmatch(cell):
        raise InputError(
            f"{what} is {cell}, a spreadsheet's error; mend its formula or its look-up"
        )


def as_cell(value: Any) -> Cell:
    """A value of a workbook or a DataFrame as a cell. A time or a duration becomes hh:mm:ss."""
    if isinstance(value, time):
        value = datetime.combine(date.min, value.replace(tzinfo=None)) - datetime.min
    if isinstance(value, timedelta) and value >= timedelta(0):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    # Whole numbers stay text, since a float would round a long id.
    if isinstance(value, Real) and not isinstance(value, Integral):
        return float(value)
    return "" if value is None else str(value).strip()


def csv_sheet(path: Path, most_bytes: int) -> Sheet:
    """The cells of a CSV file of up to `most_bytes`. Its first lines tell its delimiter."""
    source = lines(path, most_bytes)
    head: list[str] = []
    for line in source:
        head.append(line if line.strip(_DELIMITERS + " \n") else "\n")
        if len(head) - head.count("\n") == _LINES_OF_EVIDENCE or len(head) == _LONGEST_HEAD:
            break
    declared = re.fullmatch(r'"?sep=(.)"?\s*', head[0], re.I) if head else None
    if declared:
        delimiter = declared[1]
        head[0] = "\n"
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _evidence(head, candidate))

    def size() -> int:
        blank = f"{_DELIMITERS} \r\n\0".encode()
        count = quotes = 0
        with path.open("rb") as file:
            for line in file:
                quotes += line.count(b'"')
                if quotes % 2 == 0 and line.strip(blank):  # a quoted cell may have several lines
                    count += 1
        return count

    rows = _csv_rows(path, itertools.chain(head, source), delimiter)
    return Sheet(str(path), rows, size, delimiter)


def _evidence(head: list[str], delimiter: str) -> tuple[int, int]:
    """How many lines a delimiter splits, then how rare it is inside numbers."""
    unquoted = (re.sub(r'"[^"]*"', "", line[:_LONGEST_EVIDENCE]) for line in head)
    return sum(delimiter in line for line in unquoted), delimiter != ","


def _csv_rows(
    path: Path, source: Iterator[str], delimiter: str
) -> Iterator[tuple[int, list[Cell]]]:
    # Strict parsing reports a quote left open, which would swallow the rows after it.
    padding = re.compile(f'(?<=") +(?={re.escape(delimiter)}|$)')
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
    """The cells of a DataFrame. Its index is a column if it has a name or labels a `matrix`."""
    if not hasattr(frame, "itertuples"):
        raise LocatedError(f"{name}: expected a DataFrame, not {type(frame).__name__}")
    square = matrix and frame.shape[0] == frame.shape[1]
    indexed = square or (frame.index.name is not None and frame.index.name not in frame.columns)
    header = [frame.index.name or "", *frame.columns] if indexed else list(frame.columns)
    filled = frame.astype(object).where(frame.notna(), None)
    body = itertools.chain([header], filled.itertuples(index=indexed, name=None))
    rows = ((number, [as_cell(value) for value in row]) for number, row in enumerate(body))
    kept = ((number, cells) for number, cells in rows if any(cell != "" for cell in cells))
    return Sheet(name, kept, lambda: 1 + len(frame))
