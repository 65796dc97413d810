"""Rows of numbers separated by white space: the stuff of the classic benchmark formats."""

import re
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from itertools import chain, repeat
from pathlib import Path

from lrp.formats.numerals import is_number, parse_number, spell, usual_mark
from lrp.formats.text import LocatedError, located
from lrp.model.errors import InputError, warn
from lrp.model.instance import MAX_PLACES

_CELL = re.compile(r'[^\s;"]+')
MAX_CELLS = 12 * MAX_PLACES
_LONGEST_LINE = 20 * MAX_CELLS  # characters; one line may hold all the cells
_CELLS_OF_EVIDENCE = 10  # from which a row of data is told from a title


@dataclass(frozen=True)
class Row:
    """The cells on one line of a file, with the number of that line."""

    line: int
    cells: list[str]


class Rows:
    """The non-empty rows of a file, after any title, to be taken in order."""

    def __init__(self, text: str, path: Path) -> None:
        self.path = path
        self.rows: list[Row] = []
        self.titles: list[Row] = []
        self.taken = 0  # rows so far
        self.line = 0  # of the row taken last
        size = 0
        for number, line in enumerate(text.split("\n"), 1):
            cells = _CELL.findall(line[:_LONGEST_LINE])
            size += len(cells)
            if size > MAX_CELLS or len(line) > _LONGEST_LINE:
                raise LocatedError(
                    f"{path}: there are more than the limit of {MAX_CELLS:,} numbers"
                )
            if not cells:
                continue
            if self.rows or is_number(cells[0]) or _mostly_numbers(cells):
                self.rows.append(Row(number, cells))
            else:
                self.titles.append(Row(number, cells))
        if not self.rows:
            raise LocatedError(f"{path}: found no rows of numbers; is this an instance file?")
        if self.titles:
            warn(f"{path}: skipped the text above line {self.rows[0].line}")
        cells = [cell for row in self.rows for cell in row.cells]
        self.mark = usual_mark(cells, ";" if ";" in text else " ")

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def here(self) -> AbstractContextManager[None]:
        """Blame an error on the row taken last."""
        return located(f"{self.path}, line {self.line}")

    def take(self, what: str, *columns: str, further: str = "") -> list[float]:
        """Take the next row as these columns, and any cells after them if `further` names those."""
        if self.taken == len(self.rows):
            raise LocatedError(
                f"{self.path}: the file ends at line {self.line}, before {what}; is it truncated?"
            )
        row = self.rows[self.taken]
        self.taken += 1
        self.line = row.line
        with self.here():
            if len(row.cells) < len(columns) or (len(row.cells) > len(columns) and not further):
                raise InputError(
                    f"{what} needs {len(columns)} values ({', '.join(columns)}), "
                    f"but the row has {len(row.cells)}"
                )
            names = chain(columns, repeat(further))
            return [parse_number(cell, self.mark, name) for cell, name in zip(row.cells, names)]

    def peek(self, what: str, *columns: str) -> list[float]:
        """Read the next row, which begins with these columns, and leave it to be taken."""
        values = self.take(what, *columns, further="a value")
        self.taken -= 1
        return values

    def count(self, value: float, what: str) -> int:
        """Check a size from a header before anything of that size is made."""
        with self.here():
            if value < 1 or not value.is_integer():
                raise InputError(f"the number of {what} is {value:g}; expected 1, 2, 3 and so on")
            if value > MAX_PLACES:
                raise InputError(f"{value:,.0f} {what} are more than the limit of {MAX_PLACES:,}")
        return int(value)

    def new_id(self, value: float, seen: set[float]) -> str:
        """The number as an id. It joins those `seen`, and is refused if it is among them."""
        if value in seen:
            raise LocatedError(f"{self.path}, line {self.line}: the id {spell(value)} is repeated")
        seen.add(value)
        return spell(value)

    def finish(self) -> None:
        """Refuse a file that has rows which were not taken."""
        if self.taken < len(self.rows):
            raise LocatedError(
                f"{self.path}, line {self.rows[self.taken].line}: "
                "there is more data than the header announces"
            )


def _mostly_numbers(cells: list[str]) -> bool:
    """A row with a damaged first cell is data to complain about, not a title to skip."""
    first = cells[:_CELLS_OF_EVIDENCE]
    return sum(map(is_number, first)) > len(first) / 2


def join_rows(rows: Iterable[Iterable[float | None]]) -> str:
    """The rows as text, with a tab between numbers and a line feed after each row."""
    return "".join("\t".join(map(spell, row)) + "\n" for row in rows)
