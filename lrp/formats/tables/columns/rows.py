"""Leaves out the rows of a table that do not count: by --keep, or as a row of totals."""

import difflib
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from lrp.formats.tables.cells.sheets import as_text, refuse_error_value
from lrp.formats.tables.columns.table import Table
from lrp.formats.tables.faults import Fault, Faults, Kind
from lrp.formats.tables.words import plain, words
from lrp.formats.text import excerpt

_SUMS = ("total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "suma")
_MOST_NAMED = 8  # values that a remark or a message lists
_CLOSE = 0.8  # the likeness of a slip to the value that was meant


def refuse_totals(table: Table, faults: Faults) -> None:
    """Note a last row of totals as a fault, and go on without it."""
    if len(table.numbers) < 2:
        return
    last = (as_text(column.cells[column.codes[-1]]) for column in table.unmatched)
    label = next(filter(None, last), "")
    # A customer's name may well begin with such a word.
    is_fleet_total = table.name == "vehicles" and set(words(label)).intersection(_SUMS)
    if plain(label) in (*_SUMS, "average") or is_fleet_total:
        cause = "this looks like a row of totals"
        row = int(table.numbers[-1])
        way_on = "remove it, or give it another id"
        faults.append(Fault(Kind.NO_SENSE, table.file, cause, row=row, way_on=way_on))
        table.keep_rows(table.numbers != row)


def keep_rows(table: Table, kept: Mapping[str, Sequence[str]], faults: Faults) -> None:
    """Go on with the rows that have one of the `kept` values under each of those titles."""
    rows = np.ones(len(table.numbers), bool)
    for column in table.unmatched:
        if column.title not in kept:
            continue
        table.read_cells(
            column, partial(refuse_error_value, what=column.title), faulty=None, faults=faults
        )
        texts = list(map(as_text, column.cells))
        folded = list(map(_folded, texts))
        wanted = list(map(_folded, kept[column.title]))
        slip = _slip(kept[column.title], set(folded))
        if slip is not None:
            cause = f"--keep: no row has '{slip}' under '{column.title}', only {_listed(texts)}"
            way_on = f"if the flag is for another table, name that, as in 'TABLE.{column.title}'"
            faults.append(table.fault(Kind.MISSING, cause, column.title, way_on=way_on))
            continue
        counts = np.array([text in wanted for text in folded], bool)
        rows &= counts[column.codes]
        others = [text for text, own in zip(texts, counts) if not own]
        table.remarks.append(
            f"{table.name}: {(~counts[column.codes]).sum():,} of {len(rows):,} rows do not count, "
            f"by their '{column.title}'" + (f": {_listed(others)}" if others else "")
        )
    for column in table.unmatched:
        if column.heading.meaning == "id":
            table.left_out.update(map(as_text, column.in_rows(~rows).cells))
    table.keep_rows(rows)


def _folded(text: str) -> str:
    """A value without its case, or the midnight that a workbook adds to a date."""
    return as_text(text).casefold().removesuffix(" 00:00:00")


def _slip(values: Sequence[str], present: set[str]) -> str | None:
    """A value that no row has, if no row would count, or if it is like one that would not."""
    absent = [value for value in values if _folded(value) not in present]
    if len(absent) == len(values):
        return absent[0]
    dropped = present - set(map(_folded, values))
    for value in absent:
        if difflib.get_close_matches(_folded(value), dropped, cutoff=_CLOSE):
            return value
    return None


def _listed(texts: Sequence[str]) -> str:
    named = ", ".join(excerpt(text) or "an empty cell" for text in texts[:_MOST_NAMED])
    return named + (", ..." if len(texts) > _MOST_NAMED else "")
