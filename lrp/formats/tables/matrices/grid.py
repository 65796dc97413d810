"""A matrix with ids in a header and in a column; a cell is from its row to its column."""

import itertools

import numpy as np

from lrp.formats.numerals import decimal_mark
from lrp.formats.tables import units
from lrp.formats.tables.cells.finding import unit_in
from lrp.formats.tables.cells.sheets import Cell, Measure, Rows, Sheet, as_text
from lrp.formats.tables.faults import Faults
from lrp.formats.tables.matrices.values import Values, require
from lrp.formats.tables.numbers.amounts import Amounts
from lrp.formats.tables.words import Ids
from lrp.formats.text import located
from lrp.model.errors import InputError
from lrp.model.fields import MAX_MAGNITUDE

_TITLE_CELLS = 3  # of each row above the header, in which a unit is looked for
_MOST_SPARE = 1000  # columns among which that of the ids is looked for


def _find_header(head: Rows) -> int:
    """Rows of numbers can match numeric ids too, so it is the first wide row."""
    widths = [sum(cell != "" for cell in cells[1:]) for _, cells in head]
    return next((i for i, width in enumerate(widths) if 2 * width > max(widths)), 0)


def read_grid(
    sheet: Sheet, head: Rows, ids: Ids, table: str, title: str, faults: Faults
) -> Amounts:
    """The matrix in a sheet whose first rows are `head`, in the order of `ids`.

    Rows and columns of other ids are skipped. `table` says whether it has the distances or the
    durations, and `title`, its name, may state its unit.
    """
    top = _find_header(head)
    header_row, header = head[top]
    body = head[top + 1 :]
    begins_with_id = ids.place(as_text(header[0])) is not None
    if begins_with_id and any(len(cells) > len(header) for _, cells in body):
        header = ["", *header]  # R leaves the corner cell out
    own = _id_column(header, [cells for _, cells in body], ids)
    with located(sheet.at(header_row)):
        columns = _columns(header, own, ids)
    titles = [title, as_text(header[own])]
    for _, cells in head[:top]:
        titles += map(as_text, cells[:_TITLE_CELLS])
    unit = next(filter(None, (unit_in(each, table) for each in titles)), None)
    texts = [cells[i] for _, cells in body for i in columns if i < len(cells)]
    mark = units.usual_mark_of(texts, sheet.delimiter)
    values = Values(table, mark, unit)
    matrix = np.zeros((len(columns), len(columns)))

    seen: dict[int, int] = {}  # the number of each place's row
    short = None  # that of the first row that ends early
    for number, cells in itertools.chain(body, sheet.rows):
        place = ids.place(as_text(cells[own])) if own < len(cells) else None
        if place is None:
            continue
        with faults.at(sheet.name, number):
            if seen.setdefault(place, number) != number:
                raise InputError(f"the id '{ids.names[place]}' is repeated from row {seen[place]}")
            if any(cell != "" for cell in cells[len(header) :]):
                raise InputError(f"the row has {len(cells)} cells but the header {len(header)}")
            if sheet.delimiter and len(cells) <= max(columns):
                short = short or number
            cells += [""] * (len(header) - len(cells))
            row = [cells[column] for column in columns]
            row[place] = "0"
            matrix[place] = _row(row, values, mark, ids)
    require(ids, seen, "there is no row for")
    is_mirrored = _mirror(matrix, np.array(columns))
    if short and not is_mirrored:
        with located(sheet.at(short)):
            raise InputError("the row is shorter than the header; is the file truncated?")
    return Amounts(sheet.name, table, matrix, [values.unit], is_mirrored=is_mirrored)


def _id_column(header: list[Cell], body: list[list[Cell]], ids: Ids) -> int:
    """The one with the most ids below a title that is not an id; the first of equals."""
    spare = [index for index, cell in enumerate(header) if ids.place(as_text(cell)) is None]
    counts = []
    for index in spare[:_MOST_SPARE]:
        places = {ids.place(as_text(cells[index])) for cells in body if index < len(cells)}
        counts.append(len(places - {None}))
    return spare[counts.index(max(counts))] if any(counts) else 0


def _columns(header: list[Cell], own: int, ids: Ids) -> list[int]:
    found: dict[int, int] = {}
    for column, cell in enumerate(header):
        place = None if column == own else ids.place(as_text(cell))
        if place is not None and found.setdefault(place, column) != column:
            raise InputError(f"the id '{ids.names[place]}' is repeated in the header")
    require(ids, found, "the header has no column for")
    return [found[place] for place in range(len(ids.names))]


def _row(row: list[Cell], values: Values, mark: str | None, ids: Ids) -> np.ndarray:
    if mark == "." and values.takes_plain_numbers and Measure not in map(type, row):
        try:
            numbers = np.array(row, dtype=float)
        except ValueError:
            pass  # the slow path reads other spellings, or names the cell
        else:
            if numbers.min() >= 0 and numbers.max() <= MAX_MAGNITUDE:
                values(float(numbers.max()), "a number")
                return numbers
    texts = (units.bare_number(cell) for cell in row if isinstance(cell, str))
    values.mark = mark if mark and decimal_mark(texts, mark) == mark else None
    noun = values.table.removesuffix("s")
    return np.array([values(cell, f"the {noun} to '{name}'") for cell, name in zip(row, ids.names)])


def _mirror(matrix: np.ndarray, columns: np.ndarray) -> bool:
    """Fill a triangle, in the file's order, that is empty or all zeros, from the other."""
    if not (np.isnan(matrix.min()) or 2 * np.count_nonzero(matrix) < matrix.size):
        return False
    upper = columns[:, None] < columns
    for half in (upper, upper.T):
        own, other = matrix[half], matrix.T[half]
        is_left_out = np.isnan(own).all() or (len(own) > 1 and not own.any())
        if is_left_out and (other > 0).any():
            matrix[half] = other
            return True
    return False
