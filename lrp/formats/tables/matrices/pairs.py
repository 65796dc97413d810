"""A matrix as a row for each pair of places, with a distance, a duration or both."""

import itertools
import math

import numpy as np

from lrp.formats.numerals import usual_mark
from lrp.formats.tables import units
from lrp.formats.tables.amounts import Amounts
from lrp.formats.tables.columns import plain, readings, words
from lrp.formats.tables.headers.naming import PAIRS, column_flag
from lrp.formats.tables.headers.unused import Ignored, resemblance, way_out
from lrp.formats.tables.matrices.cells import Ids, Values, unit_in
from lrp.formats.tables.options import Options
from lrp.formats.tables.sheets import Rows, Sheet, as_text
from lrp.formats.text import located
from lrp.model.errors import InputError, warn

_ENDS = (
    ("from", "origin", "source", "src", "start", "i", "inputid", "origen", "desde", "von", "tail"),
    (
        "to",
        "destination",
        "dest",
        "dst",
        "target",
        "end",
        "j",
        "targetid",
        "destino",
        "hasta",
        "nach",
        "head",
    ),
)
_SIGNS = {
    "durations": {
        "duration",
        "durations",
        "time",
        "times",
        "traveltime",
        "traveltimes",
        "tiempo",
        "tiempos",
    },
    "distances": {"distance", "distances", "dist", "length", "distancia", "distancias", "mileage"},
}


def table_of(title: str) -> str | None:
    """Whether a title speaks of distances or of durations, by a word or by its unit."""
    own = {
        *words(title),
        *(name.removesuffix("matrix").removesuffix("table") for name, _ in readings(title)),
    }
    named = [table for table, signs in _SIGNS.items() if own & signs]
    unit = unit_in(title, "")
    by_unit = unit and ("durations" if unit.kind == units.TIME else "distances")
    return named[0] if len(named) == 1 else None if named else by_unit


def with_meanings(head: Rows, options: Options) -> Rows:
    """The first rows, in which the titles that the user has named are written as their meanings."""
    for top, (number, cells) in enumerate(head):
        if any(options.named.meaning(as_text(cell), PAIRS) for cell in cells[:50]):
            named = [options.named.heading(as_text(cell), PAIRS) for cell in cells]
            titles = [f"{h.name} ({h.remark})" if h else cell for h, cell in zip(named, cells)]
            return [*head[:top], (number, titles), *head[top + 1 :]]
    return head


def find_ends(head: Rows, ids: Ids) -> tuple[int, int, int] | None:
    """The row of the header, and the columns of the origins and of the destinations."""
    for top, (_, cells) in enumerate(head):
        titles = [as_text(cell) for cell in cells[:50]]
        ends = []
        for names in _ENDS:
            fitting = [i for i, t in enumerate(titles) if {plain(t), *words(t)[:1]} & set(names)]
            below = [row for _, row in head[top + 1 :]]
            known = [
                sum(ids.place(row[i]) is not None for row in below if i < len(row)) for i in fitting
            ]
            ends += [fitting[known.index(max(known))]] if fitting else []
        if len(ends) == 2 and any(ids.place(titles[end]) is None for end in ends):
            return top, ends[0], ends[1]
    return None


def read_pairs(
    sheet: Sheet, head: Rows, ids: Ids, table: str | None, title: str, options: Options
) -> dict[str, Amounts]:
    top, start, end = find_ends(head, ids) or (0, 0, 1)
    header, body = [as_text(cell) for cell in head[top][1]], head[top + 1 :]
    with located(sheet.at(head[top][0])):
        columns = _value_columns(header, body, table, options.ignored)
    texts = [cells[i] for _, cells in body for i in columns.values() if i < len(cells)]
    mark = usual_mark([units.bare_number(t) for t in texts if isinstance(t, str)], sheet.delimiter)
    named = {
        t: unit_in(header[i], t) or (unit_in(title, t) if t == table else None)
        for t, i in columns.items()
    }
    readers = {name: Values(name, mark, unit) for name, unit in named.items()}
    size = len(ids.names)
    matrices = {name: np.full((size, size), math.nan) for name in columns}
    listed = np.zeros((size, size), bool)
    for number, cells in itertools.chain(body, sheet.rows):
        with options.faults.at(sheet.at(number)):
            if (
                sheet.delimiter
                and len(cells) != len(header)
                and (len(cells) < len(header) or any(cells[len(header) :]))
            ):
                raise InputError(f"the row has {len(cells)} cells but the header {len(header)}")
            cells += [""] * (len(header) - len(cells))
            if (one := ids.place(cells[start])) is None or (two := ids.place(cells[end])) is None:
                continue
            for name, index in columns.items():
                value = readers[name](cells[index], f"the {name[:-1]}")
                value = math.inf if value != value else value
                if listed[one, two] and value != matrices[name][one, two]:
                    raise InputError(
                        f"'{ids.names[one]}' to '{ids.names[two]}' is given again, "
                        f"with another {name[:-1]}"
                    )
                matrices[name][one, two] = value
            listed[one, two] = True
    np.fill_diagonal(listed, False)
    with located(sheet.name):
        ids.require(
            {*np.flatnonzero(listed.any(axis=0) | listed.any(axis=1))}, "there is no row for"
        )
    if not (listed & listed.T).any():
        warn(f"{sheet.name}: no pair is given both ways, so each holds in both directions")
        matrices = {name: np.where(listed.T, each.T, each) for name, each in matrices.items()}
    return {
        n: Amounts(sheet.name, header[columns[n]], m, [readers[n].unit])
        for n, m in matrices.items()
    }


def _value_columns(
    header: list[str], body: Rows, table: str | None, ignored: Ignored
) -> dict[str, int]:
    ends = {name for names in _ENDS for name in names}
    others = [
        i
        for i, t in enumerate(header)
        if t and t not in ignored and not {plain(t), *words(t)[:1]} & ends
    ]
    columns: dict[str, int] = {}
    for index in others:
        name = table_of(header[index]) or (table if len(others) == 1 else None)
        if name and columns.setdefault(name, index) != index:
            first, second = header[columns[name]], header[index]
            raise InputError(
                f"both '{first}' and '{second}' could be the {name}; keep one, "
                f"or leave one out with --ignore '{second}'"
            )
        if not name:
            title, flag = header[index], column_flag(header[index], (table or "distances")[:-1])
            if what := resemblance(title, [as_text(r[index]) for _, r in body if index < len(r)]):
                raise InputError(
                    f"the column '{title}' looks like {what}, which the plan would ignore; "
                    f"{way_out(title)}. To use it, add {flag}"
                )
            warn(f"the column '{title}' of the pairs is not used. To use it, add {flag}")
    if not columns:
        raise InputError("there is no column 'distance' or 'duration' beside the pairs")
    return columns
