"""A DataFrame with all that is needed to show it, and its columns as text."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, NamedTuple

import pandas as pd

from lrp.formats.saving import render_csv

_USUAL_FORMAT = ".2f"


@dataclass(frozen=True)
class Styled:
    """A cell's value that is shown in a way of its own."""

    value: Any
    bold: bool = False
    mark: str = ""  # the sign of a note, such as a dagger
    format: str | None = None  # in place of its column's


class Cell(NamedTuple):
    """A value as it is written."""

    text: str
    bold: bool = False
    mark: str = ""


class Column(NamedTuple):
    """A column as it is written."""

    headings: tuple[str, ...]  # those of its groups, the widest first, and then its own
    cells: list[Cell]
    is_number: bool


@dataclass(frozen=True, eq=False)
class Table:
    """A frame with its formats, title and notes, which each writer of this package can show.

    The frame's index is not shown. Columns on several levels make grouped headers.
    """

    frame: pd.DataFrame
    # By a column's own heading, as for `format`. An empty one marks numbers that are text already.
    formats: Mapping[str, str] = field(default_factory=dict)
    title: str = ""
    notes: Sequence[str] = ()
    keys: int = 1  # the first columns, which say what a row is
    rules: frozenset[int] = frozenset()  # the rows that have a line above them

    def __len__(self) -> int:
        return len(self.frame)

    def columns(self) -> list[Column]:
        """The columns, with each value written in its format."""
        columns = []
        for name, series in self.frame.items():
            headings = _headings(name)
            values = series.tolist()
            own = self.formats.get(headings[-1])
            is_number = own is not None or any(_is_number(_plain(value)) for value in values)
            cells = [_cell(value, _USUAL_FORMAT if own is None else own) for value in values]
            columns.append(Column(headings, cells, is_number))
        return columns

    def panels(self, fits: Callable[[list[Column]], bool]) -> Iterator[list[Column]]:
        """Cut a wide table into parts that fit, between groups if it can. Each has the keys."""
        columns = self.columns()
        keys = columns[: self.keys]
        panel: list[Column] = []
        for _, group in groups(columns[self.keys :], 0):
            parts = [group] if fits(keys + group) else [[column] for column in group]
            for part in parts:
                if panel and not fits(keys + panel + part):
                    yield keys + panel
                    panel = []
                panel += part
        yield keys + panel


def frame_of(rows: Sequence[Sequence[Any]]) -> pd.DataFrame:
    """A frame of rows whose first is the header. Values keep their types: a count stays whole."""
    return pd.DataFrame(rows[1:], columns=list(rows[0]), dtype=object)


def groups(columns: Sequence[Column], level: int) -> list[tuple[str, list[Column]]]:
    """The neighbours that share their headings down to this level, with their heading on it."""
    shared = groupby(columns, lambda column: column.headings[: level + 1])
    return [(headings[level], list(members)) for headings, members in shared]


def group_levels(columns: Sequence[Column]) -> list[int]:
    """The levels above the columns' own on which any has a heading."""
    levels = range(len(columns[0].headings) - 1)
    return [level for level in levels if any(column.headings[level] for column in columns)]


def as_csv(table: Table) -> str:
    """The table as CSV, with its values unrounded and each column's headings joined into one."""
    header = [" ".join(filter(None, _headings(name))) for name in table.frame]
    rows = table.frame.astype(object).itertuples(index=False, name=None)
    return render_csv([header, *([_plain(value) for value in row] for row in rows)])


def printable(text: object) -> str:
    """The text on one line, and with no sign that a terminal would obey."""
    return "".join(sign if sign.isprintable() else " " for sign in str(text))


def _headings(name: Any) -> tuple[str, ...]:
    return tuple(map(printable, name if isinstance(name, tuple) else [name]))


def _plain(value: Any) -> Any:
    """The value without its style; None if it is missing."""
    value = value.value if isinstance(value, Styled) else value
    return None if pd.isna(value) else value


def _is_number(value: Any) -> bool:
    return value is not None and not isinstance(value, str)


def _cell(value: Any, usual: str) -> Cell:
    styled = value if isinstance(value, Styled) else Styled(value)
    plain = _plain(value)
    if plain is None:
        return Cell("")
    spec = styled.format or usual
    # The z writes -0.001 as 0.00.
    text = format(plain, f"z{spec}") if spec and _is_number(plain) else printable(plain)
    return Cell(text, styled.bold, styled.mark)
