"""Reads each further table as a matrix, refuses it, or says that it is skipped."""

import itertools
from collections.abc import Iterable
from typing import Any, NamedTuple

from lrp.formats.numerals import is_number
from lrp.formats.tables.amounts import Amounts
from lrp.formats.tables.columns import words
from lrp.formats.tables.matrices import grid, pairs
from lrp.formats.tables.matrices.cells import ROWS_OF_EVIDENCE, Ids
from lrp.formats.tables.options import Options
from lrp.formats.tables.sheets import Sheet, as_text
from lrp.model.errors import InputError, warn

_PLAIN_WORDS = "matrix table travel road roads driving drive od osrm in h mm"
_OWN_OUTPUT = ["route", "depot", "vehicle"]


class Other(NamedTuple):
    title: str  # the stem of its file, or its sheet's name
    label: str  # what --ignore takes
    sheet: Sheet


def matrix_named(title: str) -> str | None:
    """The table that a title names, if it says no more than that and a unit."""
    table = pairs.table_of(title)
    rest = [word for word in words(title) if word not in _PLAIN_WORDS.split()]
    return table if len(title) > 1 and all(pairs.table_of(w) for w in rest or [title]) else None


def read_others(
    others: Iterable[Other], names: list[str], options: Options
) -> list[tuple[str, Amounts]]:
    """The matrices among the tables, each with its name. The faults go to `options`."""
    found = list[tuple[str, Amounts]]()
    for other in others:
        with options.faults.at(other.sheet.name):
            found += _read_other(other, Ids(names), options).items()
    return found


def _read_other(other: Other, ids: Ids, options: Options) -> dict[str, Amounts]:
    (title, label, sheet), table = other, matrix_named(other.title)
    try:
        head = list(itertools.islice(sheet.rows, ROWS_OF_EVIDENCE))
    except InputError:
        if table:
            raise
        head = []
    if head and head[0][1][:3] == _OWN_OUTPUT:
        return {}
    head = pairs.with_meanings(head, options)
    paired = pairs.find_ends(head, ids)
    if not table:
        if paired or _looks_square(head, ids):
            raise InputError(
                "this looks like a matrix, but its name does not say that it is to be used. "
                f"Name it distances or durations, or go on without it with --ignore '{label}'"
            )
        warn(f"{sheet.name} is not read")
        options.ignored.dropped.append(label)
        return {}
    if not head:
        raise InputError("the table is empty")
    if not all(ids.names) or len(set(ids.names)) < len(ids.names):
        raise InputError(_ids_needed(list(ids.names)))
    if paired:
        return pairs.read_pairs(sheet, head, ids, table, title, options)
    return {table: grid.read_grid(sheet, head, ids, table, title, options.faults)}


def _ids_needed(names: list[str]) -> str:
    if not all(names):
        return "depots and customers need a column 'id', to match them to this table"
    twice = next(name for index, name in enumerate(names) if name in names[:index])
    return f"'{twice}' is the id of a depot and of a customer, so this table cannot tell them apart"


def _looks_square(head: list[tuple[int, list[Any]]], ids: Ids) -> bool:
    """Rows of numbers as wide as there are places, or two ids in a row above rows of numbers."""
    size = len(ids.names)
    counts = [sum(is_number(as_text(cell)) for cell in cells) for _, cells in head]
    if sum(size <= count <= size + 1 for count in counts) >= min(size, ROWS_OF_EVIDENCE // 2):
        return True
    named = [len({ids.place(cell) for cell in cells} - {None}) for _, cells in head[:5]]
    return any(
        count >= max(2, size // 2) and any(counts[row + 1 :]) for row, count in enumerate(named)
    )
