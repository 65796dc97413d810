"""Gives each column of a table its meaning, and asks about those that have none."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from lrp.formats.numerals import is_number
from lrp.formats.tables import units
from lrp.formats.tables.cells.sheets import as_text
from lrp.formats.tables.columns import loads
from lrp.formats.tables.columns.flags import Flags, named_heading
from lrp.formats.tables.columns.questions import holder_of, question
from lrp.formats.tables.columns.rows import keep_rows, refuse_totals
from lrp.formats.tables.columns.table import Column, Table
from lrp.formats.tables.columns.vocabulary import (
    COUNTING,
    NOT_COUNTING,
    OWNERSHIP,
    SPANS,
    SPELLINGS,
    heading,
    is_descriptive,
    is_name,
)
from lrp.formats.tables.faults import Faults
from lrp.formats.tables.words import titles_named, words

_IDS = ("id", "customer")


def give_headings(table: Table, flags: Flags, further: Collection[str], faults: Faults) -> None:
    """Apply the flags and the vocabulary to each column. What is dropped leaves the table.

    `further` names the columns that a variant of the problem reads.
    """
    titles = [column.title for column in table.unmatched]
    rules = flags.deciding(titles, table.name)
    kept = flags.kept_values(titles, table.name)
    wanted = {title: name for name in further for title in titles_named(name, titles)}
    refuse_totals(table, faults)
    columns = []
    for column in table.unmatched:
        title = column.title
        rule = rules.get(title)
        own = named_heading(title, rule) if rule and rule.meaning else heading(title, table.name)
        if title in wanted:
            table.further[wanted[title]] = column
        elif rule and not rule.meaning and title not in kept:
            flags.dropped.append(title)
        else:
            columns.append(_as_span_or_length(replace(column, heading=own)))
    if not any(column.heading.meaning == "window_end" for column in columns):
        # With no time of closing beside it, "open" may say whether a place is in use.
        columns = [c.with_meaning(None) if c.heading.spelling == "open" else c for c in columns]
    table.unmatched = columns
    keep_rows(table, kept, faults)
    table.unmatched = [c for c in table.unmatched if c.heading.meaning or c.title not in kept]


def match(table: Table, flags: Flags, faults: Faults) -> None:
    """Move each column that is understood to the field that it gives, and ask about the others."""
    claims: dict[str, list[Column]] = {}
    for column in table.unmatched:
        for field in filter(None, (column.heading.meaning or "").split(",")):
            claims.setdefault(field, []).append(column)
    for field, columns in claims.items():
        columns.sort(key=lambda column: _rank(column, table.name, field))
        table.columns |= _shared(field, columns, claims) or {field: columns[0]}
    _give_plates_as_ids(table, flags)
    _check_unit_column(table)

    titles = [column.title for column in table.unmatched]
    used = list(table.columns.values())
    table.unmatched = [column for column in table.unmatched if column not in used]
    table.names = next((c for c in table.unmatched if is_name(c.title, table.name)), None)
    for column in table.unmatched:
        if _is_idle(column) or _describes(column, table, titles):
            continue
        if flags.drops_the_rest and not _is_rival(column, table):
            flags.dropped.append(column.title)
        else:
            faults.append(question(column, table))
    # A row with nothing in the columns that count may be a footnote.
    filled = [np.array([c != "" for c in own.cells], bool)[own.codes] for own in used]
    table.keep_rows(np.any(filled, axis=0) if filled else np.ones(len(table.numbers), bool))


def _as_span_or_length(column: Column) -> Column:
    """A column "shift" may hold a length of time, or the shift's start and end."""
    own = column.heading
    if own.meaning != "max_duration" or own.is_named:
        return column
    has_spans = any(len(units.TO.split(as_text(cell))) > 1 for cell in column.cells)
    return column.with_meaning(SPANS["shift"]) if has_spans else column


def _rank(column: Column, table: str, field: str) -> int:
    """The lower, the better its claim. The user's word comes first, and then the usual name."""
    own = column.heading
    order = SPELLINGS[table][field].split()
    if own.is_named:
        return -1
    return order.index(own.spelling) if own.spelling in order else len(order)


def _shared(field: str, columns: list[Column], claims: Collection[str]) -> dict[str, Column]:
    """The fields of several columns with one meaning, if their units tell them apart."""
    if field == "fixed_cost" and len(columns) == 2:
        by_period = {OWNERSHIP if units.long_period(c.heading.unit) else field: c for c in columns}
        return by_period if len(by_period) == 2 else {}
    if field in loads.BY_KIND and not any(name.startswith(f"{field}_") for name in claims):
        return loads.by_kind(field, columns)
    return {}


def _check_unit_column(table: Table) -> None:
    """A column of units is understood only beside one demand that has no unit of its own."""
    demands = [column for field, column in table.columns.items() if field.startswith("demand")]
    labels = map(as_text, table.columns["unit"].cells) if "unit" in table.columns else ()
    if len(demands) != 1 or demands[0].heading.remark or any(map(is_number, labels)):
        table.columns.pop("unit", None)
    elif "unit" in table.columns:  # "Weight unit" is not that of a quantity
        kind = table.columns["unit"].heading.kind_by_name
        if kind and kind != demands[0].heading.kind_by_name:
            del table.columns["unit"]


def _give_plates_as_ids(table: Table, flags: Flags) -> None:
    """A plate is the id, unless another column tells the vehicles apart."""
    if not (plates := table.columns.get("plate")):
        return
    ids = table.columns.setdefault("id", plates)
    if "type" in ids.heading.spelling and len(ids.cells) < len(ids.codes):
        table.columns["id"] = plates
        table.unmatched.remove(ids)
        flags.dropped.append(ids.title)


def _describes(column: Column, table: Table, titles: list[str]) -> bool:
    """Whether no plan depends on it. A state is asked about if it holds a status."""
    is_state = "state" in words(column.title)
    if is_state and any(as_text(cell).lower() in COUNTING + NOT_COUNTING for cell in column.cells):
        return False
    return is_descriptive(column.title, table.name, titles) and not column.heading.is_named


def _is_idle(column: Column) -> bool:
    """Whether it is empty, or is the row numbers with no title that pandas and R write first."""
    texts = list(map(as_text, column.filled))
    if not texts:
        return True
    if column.title != "column 1":
        return False
    countings = (range(first, first + len(column.codes)) for first in (0, 1))
    return any(texts == list(map(str, counting)) for counting in countings)


def _is_rival(column: Column, table: Table) -> bool:
    """Whether it has as good a claim to its field as the column that gives it."""
    holder = holder_of(column, table)
    if not holder or column.heading.meaning in _IDS:
        return column.heading.is_named
    field = str(column.heading.meaning).split(",")[0]
    own, best = (_rank(each, table.name, field) for each in (column, holder))
    if column.heading.is_day_of_delivery:
        return not holder.heading.is_named
    return best > 0 or own == best or loads.is_beyond_limit(column, table)
