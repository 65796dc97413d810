"""Splits a sheet at its header, and gathers the cells below it into columns."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from lrp.formats.numerals import is_number
from lrp.formats.tables import units
from lrp.formats.tables.cells.sheets import MOST_TITLE_ROWS, Cell, Rows, Sheet, as_text
from lrp.formats.tables.columns.flags import Flags
from lrp.formats.tables.columns.vocabulary import SPELLINGS, TEXTS, Heading, heading
from lrp.formats.tables.faults import Fault, Faults, Kind, typed
from lrp.model.errors import InputError
from lrp.model.instance import MAX_PLACES

MAX_ORDERS = 5_000_000
_MOST_COLUMNS = 1000
_MOST_NAMED = 10  # usual columns that a message lists
_CHUNK = 20_000  # rows that are held as lists at one time
Value = TypeVar("Value")


@dataclass(frozen=True, eq=False)
class Column:
    """One column of a table. A long table repeats its cells, so each is kept and read only once."""

    heading: Heading
    cells: list[Cell]  # those that differ, in the order of their first rows
    codes: np.ndarray  # for each row, the position of its cell
    position: int = 0  # among the columns of its table

    @classmethod
    def of(cls, own: Heading, cells: Sequence[Cell], position: int) -> "Column":
        """The column that has these cells in its rows."""
        positions: dict[Cell, int] = defaultdict(itertools.count().__next__)
        codes = np.array([positions[cell] for cell in cells], int)
        return cls(own, list(positions), codes, position)

    @property
    def title(self) -> str:
        """The title in the header."""
        return self.heading.title

    @property
    def filled(self) -> list[Cell]:
        """The different cells that are not empty."""
        return [cell for cell in self.cells if cell != ""]

    def texts(self) -> list[str]:
        """The text of each row."""
        return np.array(list(map(as_text, self.cells)), object)[self.codes].tolist()

    def in_rows(self, rows: np.ndarray) -> "Column":
        """The column with only the rows of a mask, and only their cells."""
        used, codes = np.unique(self.codes[rows], return_inverse=True)
        return replace(self, cells=[self.cells[code] for code in used.tolist()], codes=codes)

    def with_meaning(self, meaning: str | None) -> "Column":
        """The same cells with another meaning."""
        return replace(self, heading=self.heading._replace(meaning=meaning))


@dataclass
class Table:
    """A table with its columns. Until they are matched, those are all `unmatched`."""

    name: str  # such as customers
    file: str
    delimiter: str
    top: int  # the number of the header's row
    numbers: np.ndarray  # of the rows below it
    unmatched: list[Column]
    caption: str = ""  # the text above the header
    columns: dict[str, Column] = field(default_factory=dict)  # by the field that each gives
    names: Column | None = None  # that are shown beside the ids
    further: dict[str, Column] = field(default_factory=dict)  # that a variant of the problem reads
    remarks: list[str] = field(default_factory=list)  # on how it was read
    left_out: set[str] = field(default_factory=set)  # the ids of the rows that --keep has left out

    def keep_rows(self, rows: np.ndarray) -> None:
        """Go on with only the rows of a mask."""
        if rows.all():
            return
        self.numbers = self.numbers[rows]
        self.unmatched = [column.in_rows(rows) for column in self.unmatched]
        self.names = self.names and self.names.in_rows(rows)
        for columns in (self.columns, self.further):
            columns |= {name: column.in_rows(rows) for name, column in columns.items()}

    def fault(self, kind: Kind, cause: str, title: str = "", way_on: str = "") -> Fault:
        """A fault of the header, or of a whole column."""
        return Fault(
            kind, self.file, cause, row=self.top, column=title, way_on=way_on, stands_alone=True
        )

    def read_cells(
        self,
        column: Column,
        read: Callable[[Cell], Value],
        faulty: Value,
        faults: Faults,
        kind: Kind = Kind.UNREADABLE,
    ) -> list[Value]:
        """The value that `read` gives for each different cell of the column.

        A cell that it refuses gets the value `faulty`, and a fault at its first row.
        """
        values = []
        errors = {}
        for code, cell in enumerate(column.cells):
            try:
                values.append(read(cell))
            except InputError as error:
                values.append(faulty)
                errors[code] = error
        if errors:
            _, firsts, counts = np.unique(column.codes, return_index=True, return_counts=True)
            for code, cause in errors.items():
                row = int(self.numbers[firsts[code]])
                rows = int(counts[code])
                faults.append(
                    Fault(kind, self.file, str(cause), row=row, column=column.title, rows=rows)
                )
        return values


def table_of(sheet: Sheet, name: str, flags: Flags, faults: Faults) -> Table:
    """The table with this name in a sheet, with its columns not yet matched.

    The header is the first of the top rows to name the most columns. Units below it join it.
    """
    head = list(itertools.islice(sheet.rows, MOST_TITLE_ROWS + 1))

    def meaning(cell: Cell) -> str | None:
        known = heading(as_text(cell), name)
        return flags.meaning(known.title, name) or (known.meaning if known.spelling else None)

    scores = [len(set(map(meaning, cells[:_MOST_COLUMNS])) - {None}) for _, cells in head]
    if not any(scores[:MOST_TITLE_ROWS]):  # each of its titles will then be asked about
        scores = [len(cells) if _could_be_header(cells) else 0 for _, cells in head]
    if not any(scores[:MOST_TITLE_ROWS]):
        usual = ", ".join([each for each in SPELLINGS[name] if "," not in each][:_MOST_NAMED])
        first = as_text(head[0][1][-1]) if head else "HEADER"
        raise InputError(
            f"found no header; the columns are {usual} and more. If yours have other names, say "
            f"what each means, as in {typed('column', f'{first}=MEANING')}"
        )
    above = scores.index(max(scores[:MOST_TITLE_ROWS])) + 1
    top, cells = head[above - 1]
    body = head[above:]
    caption = "\n".join(as_text(cell) for _, row in head[: above - 1] for cell in row)
    if len(cells) > _MOST_COLUMNS and any(cells[_MOST_COLUMNS:]):
        raise InputError(f"there are more columns than the limit of {_MOST_COLUMNS:,}")
    titles = list(map(as_text, cells[:_MOST_COLUMNS]))
    below = _row_of_units(titles, list(map(meaning, titles)), body[0][1]) if body else []
    if below:
        titles = [f"{title} ({unit})" if unit else title for title, unit in zip(titles, below)]
        body = body[1:]
        above += 1
    most, what = (MAX_ORDERS, name) if name in ("orders", "days") else (MAX_PLACES, "rows")
    too_many = InputError(f"there are more than the limit of {most:,} {what}")
    if sheet.size() - above > most:
        raise too_many
    numbers, columns = _gathered(sheet, itertools.chain(body, sheet.rows), titles, faults)
    if len(numbers) > most:
        raise too_many
    return Table(
        name,
        sheet.name,
        sheet.delimiter,
        top=top,
        numbers=numbers,
        unmatched=columns,
        caption=caption,
    )


def _could_be_header(cells: list[Cell]) -> bool:
    return len(cells) > 1 and all(cell and not is_number(as_text(cell)) for cell in cells)


def _row_of_units(titles: list[str], meanings: list[str | None], cells: list[Cell]) -> list[str]:
    """A unit or nothing for each title; an empty list if this is a row of data."""
    texts = [as_text(cell).strip("()[] ") for cell in cells] + [""] * len(titles)
    # A title that is merged over both rows is repeated.
    below = [
        text if meaning not in TEXTS and title not in (text, "") else ""
        for title, meaning, text in zip(titles, meanings, texts)
    ]
    used = [text for text, meaning in zip(below, meanings) if meaning and text]
    known = any(units.parse_unit(text) or text.lower() in ("deg", "degrees", "°") for text in used)
    return below if known and not any(is_number(t) or units.is_amount(t) for t in used) else []


def _gathered(
    sheet: Sheet, rows: Iterator[tuple[int, list[Cell]]], titles: list[str], faults: Faults
) -> tuple[np.ndarray, list[Column]]:
    """The numbers of the rows, and their columns. One with no title is named by its position."""
    numbers: list[int] = []
    positions: list[dict[Cell, int]] = []
    codes: list[list[np.ndarray]] = []
    while chunk := list(itertools.islice(rows, _CHUNK)):
        chunk = list(_whole_rows(sheet, chunk, titles, faults))
        width = min(_MOST_COLUMNS, max([len(titles), *(len(cells) for _, cells in chunk)]))
        while len(positions) < width:
            positions.append(defaultdict(itertools.count().__next__))
            codes.append([np.full(len(numbers), positions[-1][""] if numbers else 0)])
        numbers += [number for number, _ in chunk]
        padded = (cells + [""] * (len(positions) - len(cells)) for _, cells in chunk)
        for own, found, cells in zip(positions, codes, zip(*padded)):
            found.append(np.fromiter(map(own.__getitem__, cells), np.int32, len(cells)))
    columns = []
    for index, (title, own) in enumerate(itertools.zip_longest(titles, positions)):
        untold = Heading(title or f"column {index + 1}", None, "")
        rows_of_it = np.concatenate(codes[index]) if numbers else np.zeros(0, int)
        columns.append(Column(untold, list(own or ()), rows_of_it, index))
    return np.array(numbers, int), columns


def _is_known(title: str) -> bool:
    return any(heading(title, table).meaning for table in SPELLINGS)


def _whole_rows(
    sheet: Sheet, rows: Rows, titles: list[str], faults: Faults
) -> Iterator[tuple[int, list[Cell]]]:
    """Yield the rows, but note those of a CSV file that have more cells than its header, or fewer.

    A row may end early where only titles follow that lrp does not know.
    """
    known = [index for index, title in enumerate(titles) if _is_known(title)]
    fewest = max(known, default=0) + 1
    for number, cells in rows:
        if not sheet.delimiter or fewest <= len(cells) <= len(titles):
            yield number, cells
        elif len(cells) > len(titles) and not any(cells[len(titles) :]):
            yield number, cells[: len(titles)]
        else:
            cause = f"the row has {len(cells)} cells but the header {len(titles)}"
            question = "is a cell missing, or the file truncated?"
            if len(cells) > len(titles):
                question = "is a comma in an id or a number not quoted?"
            faults.append(Fault(Kind.UNREADABLE, sheet.name, cause, row=number, way_on=question))
