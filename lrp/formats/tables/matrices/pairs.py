"""A matrix as a row for each pair of places, with a distance, a duration or both."""

import itertools
import math
import re
from typing import NamedTuple

import numpy as np

from lrp.formats.tables import units
from lrp.formats.tables.cells.finding import Source, measure_in, unit_in
from lrp.formats.tables.cells.sheets import Rows, Sheet, as_text
from lrp.formats.tables.columns.flags import Flags, is_pattern, named_heading
from lrp.formats.tables.columns.vocabulary import PAIRS, SPELLINGS
from lrp.formats.tables.faults import Fault, Faults, Kind, flag, typed
from lrp.formats.tables.matrices.values import Values, require
from lrp.formats.tables.numbers.amounts import Amounts
from lrp.formats.tables.words import Ids, plain, words
from lrp.model.errors import InputError

_WIDEST = 50  # columns that are looked at for the two ends
_OF_AN_END = r"(id|index|no|code|name|address|city|lat|latitude|lon|lng|long|longitude|x|y|node)?"


class Header(NamedTuple):
    """The header of a table of pairs."""

    top: int  # its position among the first rows
    titles: list[str]
    origins: int  # the position of that column
    destinations: int


class _ValueColumn(NamedTuple):
    """The column of the distances, or that of the durations."""

    position: int
    unit: units.Unit | None


def find_header(head: Rows, ids: Ids, flags: Flags) -> Header | None:
    """The first row with titles for both ends of a pair; None if the table is a grid."""
    for top, (_, cells) in enumerate(head):
        titles = list(map(as_text, cells))
        below = [row for _, row in head[top + 1 :]]
        ends = []
        for end in ("from", "to"):
            fitting = [i for i, title in enumerate(titles[:_WIDEST]) if _end(title, flags) == end]
            known = [
                sum(ids.place(as_text(row[i])) is not None for row in below if i < len(row))
                for i in fitting
            ]
            if fitting:
                ends.append(fitting[known.index(max(known))])
        # In a grid, the ids of two places may look like such titles.
        is_sure = (ids.place(titles[i]) is None or flags.meaning(titles[i], PAIRS) for i in ends)
        if len(ends) == 2 and any(is_sure):
            return Header(top, titles, *ends)
    return None


def read_pairs(
    source: Source, sheet: Sheet, header: Header, head: Rows, ids: Ids, flags: Flags, faults: Faults
) -> dict[str, Amounts]:
    """The matrices in the order of `ids`. Rows with other ids are skipped."""
    titles = header.titles
    header_row, _ = head[header.top]
    body = head[header.top + 1 :]
    size = len(ids.names)
    columns = _value_columns(source, header, header_row, flags, faults)
    texts = [cells[i] for _, cells in body for i, _ in columns.values() if i < len(cells)]
    mark = units.usual_mark_of(texts, sheet.delimiter)
    readers = {name: Values(name, mark, unit) for name, (_, unit) in columns.items()}
    matrices = {name: np.full((size, size), math.nan) for name in columns}
    listed = np.zeros((size, size), bool)
    before = len(faults)
    for number, cells in itertools.chain(body, sheet.rows):
        with faults.at(sheet.name, number):
            if sheet.delimiter and (len(cells) < len(titles) or any(cells[len(titles) :])):
                raise InputError(f"the row has {len(cells)} cells but the header {len(titles)}")
            cells += [""] * (len(titles) - len(cells))
            start = ids.place(as_text(cells[header.origins]))
            end = ids.place(as_text(cells[header.destinations]))
            if start is None or end is None:
                continue
            for name, (index, _) in columns.items():
                value = readers[name](cells[index], f"the {name[:-1]}")
                value = math.inf if math.isnan(value) else value
                if listed[start, end] and value != matrices[name][start, end]:
                    raise InputError(
                        f"'{ids.names[start]}' to '{ids.names[end]}' is given again, "
                        f"with another {name[:-1]}"
                    )
                matrices[name][start, end] = value
            listed[start, end] = True
    np.fill_diagonal(listed, False)
    if len(faults) == before:  # a row with a fault lists no pair
        joined = np.flatnonzero(listed.any(axis=0) | listed.any(axis=1))
        require(ids, set(joined), "there is no row for")
    is_mirrored = not (listed & listed.T).any()
    return {
        name: Amounts(
            sheet.name,
            titles[columns[name].position],
            np.where(listed.T, matrix.T, matrix) if is_mirrored else matrix,
            [readers[name].unit],
            is_mirrored=is_mirrored,
        )
        for name, matrix in matrices.items()
    }


def _end(title: str, flags: Flags) -> str | None:
    """Whether a title speaks of where a pair starts, "from", or of where it goes "to"."""
    own = {plain(title), *words(title)[:1]}
    known = (end for end in ("from", "to") if own.intersection(SPELLINGS[PAIRS][end].split()))
    return flags.meaning(title, PAIRS) or next(known, None)


def _describes_an_end(title: str, flags: Flags) -> bool:
    """Whether it heads, say, the name or the latitude of an end, which says nothing of the road."""
    is_of_an_end = _end(title, flags) in ("from", "to")
    return is_of_an_end and bool(re.fullmatch(_OF_AN_END, "".join(words(title)[1:])))


def _value_columns(
    source: Source, header: Header, row: int, flags: Flags, faults: Faults
) -> dict[str, _ValueColumn]:
    """The columns of the "distances" and of the "durations", as far as the table has them."""
    rules = flags.deciding(header.titles, PAIRS)
    table = str(source.table)
    # A pattern may be meant for another table's columns.
    rules = {t: rule for t, rule in rules.items() if not (is_pattern(rule) and measure_in(t))}
    dropped = [title for title, rule in rules.items() if not rule.meaning]
    flags.dropped += dropped
    others = {
        index: title
        for index, title in enumerate(header.titles)
        if title not in ("", *dropped)
        and index not in (header.origins, header.destinations)
        and not _describes_an_end(title, flags)
    }
    columns: dict[str, _ValueColumn] = {}
    for index, title in others.items():
        name = table if plain(title) == "value" else measure_in(title)
        stated = title
        if title in rules:
            name = f"{rules[title].meaning}s"
            stated = f"({named_heading(title, rules[title]).remark})"
        if name and name not in columns:
            _, remark = units.readings(stated)[0]
            if remark and not unit_in(stated, name):
                cause = f"'{remark}' in '{title}' is no unit of {name[:-1]} that lrp knows"
                faults.append(Fault(Kind.UNIT, source.place, cause, row=row, column=title))
            of_table = unit_in(source.title, name) if name == table else None
            columns[name] = _ValueColumn(index, unit_in(stated, name) or of_table)
        elif flags.drops_the_rest and not name:
            flags.dropped.append(title)
        else:
            cause = f"the column '{title}' is not understood"
            if name:
                rival = header.titles[columns[name].position]
                cause = f"both '{rival}' and '{title}' could be the {name}"
            way_on = ""
            if not any(map(measure_in, others.values())):
                way_on = f"say what it means, as in {typed('column', f'{title}={table[:-1]}')}"
            fault = Fault(
                Kind.NOT_UNDERSTOOD, source.place, cause, row=row, column=title, way_on=way_on
            )
            faults.append(fault._replace(flags=flag("ignore", f"{PAIRS}.{title}")))
    if not columns:
        raise InputError("there is no column 'distance' or 'duration' beside the pairs")
    return columns
