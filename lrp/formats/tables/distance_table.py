"""A user's distance matrix: ids in the first row and column, from row to column."""

import itertools
from collections import Counter

import numpy as np

from lrp.formats.numerals import decimal_mark, parse_number, usual_mark
from lrp.formats.tables.sheets import Cell, Sheet, as_text
from lrp.formats.text import located
from lrp.model.errors import InputError
from lrp.model.instance import MAX_MAGNITUDE, check_size

_ROWS_OF_EVIDENCE = 30


def read_distances(sheet: Sheet, ids: list[str]) -> np.ndarray:
    """The matrix in the order of `ids`. Rows and columns of other ids are skipped."""
    check_size(len(ids))
    place_of = {name: place for place, name in enumerate(ids)}
    folded = Counter(name.casefold() for name in ids)
    spellings = {name.casefold(): name for name in ids if folded[name.casefold()] == 1}

    def id_of(cell: Cell) -> str:
        """In another case, an id is still known if no other id differs from it only in case."""
        return spellings.get(as_text(cell).casefold(), as_text(cell))

    head = list(itertools.islice(sheet.rows, _ROWS_OF_EVIDENCE))
    with located(sheet.name):
        if not head:
            raise InputError("the table is empty")
    # Data rows of numbers can match numeric ids too, so the header is the first wide row.
    widths = [sum(cell != "" for cell in cells[1:]) for _, cells in head]
    top = next((i for i, width in enumerate(widths) if 2 * width > max(widths)), 0)
    header, body = [id_of(cell) for cell in head[top][1]], head[top + 1 :]
    if header[0] in place_of and body and len(body[0][1]) > len(header):
        header.insert(0, "")  # R leaves the corner cell out
    with located(sheet.at(head[top][0])):
        columns = _columns(header, place_of)
    texts = [cell for _, cells in body for cell in cells[1:] if isinstance(cell, str)]
    mark = usual_mark(texts, sheet.delimiter)

    matrix = np.zeros((len(ids), len(ids)))
    seen: dict[str, int] = {}
    for number, cells in itertools.chain(body, sheet.rows):
        if (name := id_of(cells[0])) not in place_of:
            continue
        with located(sheet.at(number)):
            if seen.setdefault(name, number) != number:
                raise InputError(f"the id '{name}' is repeated from row {seen[name]}")
            if any(cell != "" for cell in cells[len(header) :]):
                raise InputError(f"the row has {len(cells)} cells but the header {len(header)}")
            cells += [""] * (len(header) - len(cells))
            row = [cells[column] for column in columns]
            row[place_of[name]] = "0"
            matrix[place_of[name]] = _distances(row, mark, ids)
    with located(sheet.name):
        for name in ids:
            if name not in seen:
                raise InputError(f"the first column has no row for the id '{name}'")
    return matrix


def _columns(header: list[str], place_of: dict[str, int]) -> list[int]:
    found: dict[str, int] = {}
    for column, name in enumerate(header[1:], 1):
        if name in place_of and found.setdefault(name, column) != column:
            raise InputError(f"the id '{name}' is repeated in the header")
    for name in place_of:
        if name not in found:
            raise InputError(f"the header has no column for the id '{name}'")
    return [found[name] for name in place_of]


def _distances(row: list[Cell], mark: str | None, ids: list[str]) -> np.ndarray:
    if mark == ".":
        try:
            values = np.array(row, dtype=float)
        except ValueError:
            pass  # the slow path reads other spellings, or names the cell
        else:
            if values.min() >= 0 and values.max() <= MAX_MAGNITUDE:
                return values
    if mark and decimal_mark((cell for cell in row if isinstance(cell, str)), mark) != mark:
        mark = None
    values = np.empty(len(row))
    for place, cell in enumerate(row):
        what = f"the distance to '{ids[place]}'"
        values[place] = value = parse_number(cell, mark, what) if isinstance(cell, str) else cell
        if not 0 <= value <= MAX_MAGNITUDE:
            raise InputError(f"{what} is {value:g}; it must be between 0 and {MAX_MAGNITUDE:g}")
    return values
