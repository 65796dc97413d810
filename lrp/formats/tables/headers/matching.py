"""Finds a table's header, and matches its columns to the fields of the model."""

import difflib
import itertools
import re
from dataclasses import dataclass

from lrp.formats.numerals import is_number
from lrp.formats.tables import loads, units
from lrp.formats.tables.clocks import end_of_span, is_span
from lrp.formats.tables.columns import (
    COSTS,
    OWNERSHIP,
    PLATES,
    SPANS,
    SPELLINGS,
    TEXTS,
    Heading,
    heading,
    plain,
)
from lrp.formats.tables.headers.naming import BOTH_AXES, column_flag, hinted_meaning, usual_meaning
from lrp.formats.tables.headers.unused import (
    NOT_MODELLED,
    has_pickups,
    is_label,
    resemblance,
    way_out,
)
from lrp.formats.tables.options import Options
from lrp.formats.tables.sheets import Cell, Rows, Sheet, as_text
from lrp.formats.text import located
from lrp.model.errors import InputError, warn
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import MAX_PLACES

_NEEDED = {"orders": ("date", "customer"), "days": ("date", "weight")}  # beside `required_in`
_MOST_ORDERS = 5_000_000
_MOST_TITLE_ROWS, _MOST_COLUMNS, _MOST_NAMED = 20, 1000, 10
_MOST_LOADS = "lrp models up to four kinds of load, each with a unit of its own"
_TWO_NUMBERS = re.compile(r"[(\[]? *(-?[\d.]+) *[,; ] *(-?[\d.]+) *[)\]]?")


@dataclass
class Table:
    """A sheet, split at its header."""

    top: int  # the number of the header's row
    titles: list[str]
    headings: dict[int, Heading]  # by position; the ignored columns have none
    rows: Rows

    def cells(self, index: int) -> list[Cell]:
        """Those of one column that are not empty."""
        return [row[index] for _, row in self.rows if index < len(row) and row[index] != ""]


def required_in(table: str, options: Options) -> str | None:
    """The column of amounts that the table must have. With many days, the orders have the loads."""
    return {options.loaded_table: "demand", "vehicles": "capacity"}.get(table)


def split_at_header(sheet: Sheet, name: str, options: Options) -> Table:
    """The header is the first of the top rows to name the most columns. Units below it join it."""
    most, what = (_MOST_ORDERS, name) if name in _NEEDED else (MAX_PLACES, "places")
    rows = list(itertools.islice(sheet.rows, most + _MOST_TITLE_ROWS + 3))

    def meaning(title: str) -> Heading:
        return options.named.heading(title, name) or heading(title, name)

    def score(cells: list[Cell]) -> int:
        titles = [as_text(cell) for cell in cells[:_MOST_COLUMNS]]
        found = (heading(title, name) for title in titles)
        named = {options.named.meaning(title, name) for title in titles}
        return len({*named, *(each.name for each in found if each.spelling)} - {None})

    with located(sheet.name):
        if not any(scores := [score(cells) for _, cells in rows[:_MOST_TITLE_ROWS]]):
            first = as_text(rows[0][1][-1]) if rows else "HEADER"
            usual = ", ".join(list(SPELLINGS[name])[:_MOST_NAMED])
            raise InputError(
                f"found no header; the columns are {usual} and more. If yours have "
                f"other names, say what each means, as in {column_flag(first, None)}"
            )
        (top, cells), *rows = rows[scores.index(max(scores)) :]
        titles = [as_text(cell) for cell in cells]
        if rows and (below := _row_of_units([*map(meaning, titles)], rows[0][1])):
            titles, rows = [f"{t} ({u})" if u else t for t, u in zip(titles, below)], rows[1:]
        if len(rows) > most:
            raise InputError(f"there are more rows than the limit of {most:,} {what}")
    headings = {
        i: meaning(title)
        for i, title in enumerate(titles)
        if title not in options.ignored and not options.further.name_of(title, name)
    }
    table = Table(top, titles, headings, rows)
    for index, each in headings.items():
        # A column "shift" may hold a length of time, or the shift's start and end.
        if (
            each.name == "max_duration"
            and not each.named
            and any(map(is_span, table.cells(index)[:200]))
        ):
            headings[index] = each._replace(name=SPANS["shift"])
    return table


def _row_of_units(header: list[Heading], cells: list[Cell]) -> list[str]:
    """A unit or nothing for each title; an empty list if this is a row of data."""
    texts = [as_text(cell).strip("()[] ") for cell in cells] + [""] * len(header)
    # A title that is merged over both rows is repeated.
    below = [
        u if h.name not in TEXTS and h.title not in (u, "") else "" for h, u in zip(header, texts)
    ]
    used = [text for text, each in zip(below, header) if each.name and text]
    known = any(units.parse_unit(text) or text.lower() in ("deg", "degrees", "°") for text in used)
    return below if known and not any(is_number(t) or units.is_amount(t) for t in used) else []


def own_part(cell: Cell, name: str, column: Heading) -> Cell:
    """What a cell holds for the field `name`, if it has both axes or both ends of a span."""
    if "," not in str(column.name) or cell == "":
        return cell
    if column.name not in BOTH_AXES:
        return end_of_span(cell, str(column.name).split(",").index(name), column.title)
    if not (found := _TWO_NUMBERS.fullmatch(as_text(cell))):
        raise InputError(f"'{column.title}' is '{as_text(cell)[:40]}', which is not two numbers")
    return found[1 + str(column.name).split(",").index(name)]


def match_columns(table: Table, name: str, place: str, options: Options) -> dict[str, int]:
    """The position of the column that gives each field. The header's faults go to `options`."""
    columns: dict[str, int] = {}
    contested: set[int] = set()
    for field in (field for field in SPELLINGS[name] if "," not in field):
        ranked = sorted(
            (_rank(each, name, field), index)
            for index, each in table.headings.items()
            if field in (each.name or "").split(",")
        )
        if not ranked:
            continue
        if (
            field in loads.BY_KIND
            and len(ranked) > 1
            and (numbered := _by_kind(table, field, ranked))
        ):
            columns |= numbered
            continue
        if field == "fixed_cost" and (both := _by_period(table, ranked)):
            columns |= both
            continue
        columns[field] = ranked[0][1]
        if len(ranked) > 1 and (
            ranked[0][0] == ranked[1][0] or (ranked[0][0] > 0 and field != "id")
        ):
            contested.update(index for _, index in ranked)
            first, second = (table.titles[index] for _, index in ranked[:2])
            most = _MOST_LOADS if field in loads.BY_KIND else "lrp models one"
            with options.faults.at(place):
                raise InputError(
                    f"both '{first}' and '{second}' could be the column {field}, and {most}"
                    f"; keep one, leave one out with --ignore '{second}', or say what else it "
                    f"means with {column_flag(second, None)}"
                )
    with options.faults.at(place):
        _check_count(table, columns)
    absent = [f for f in SPELLINGS[name] if f not in columns and f[-1].isalpha() and "," not in f]
    if name == "customers" and options.loaded_table != name:
        absent = [field for field in absent if field not in loads.BY_KIND]
    for field in (field for field in _NEEDED.get(name, ()) if field in absent):
        with options.faults.at(place):
            raise _no_column(field, table, "HEADER")
    taken = {*columns.values(), *contested}
    skipped = [i for i, each in table.headings.items() if each.title and i not in taken]
    _review_skipped(table, name, skipped[:_MOST_COLUMNS], absent, place, options)
    return columns


def _by_kind(table: Table, field: str, ranked: list[tuple[int, int]]) -> dict[str, int]:
    """The columns as `demand`, `demand_2` and so on, if each is another kind of load."""
    indices = sorted(index for _, index in ranked)
    kinds = {loads.kind_of(table.headings[index], table.cells(index)) for index in indices}
    numbered = any(str(each.name).startswith(f"{field}_") for each in table.headings.values())
    if len(kinds) < len(indices) or len(indices) > len(LOAD_KINDS) or numbered:
        return {}
    return {field + kind: index for kind, index in zip(LOAD_KINDS, indices)}


def _by_period(table: Table, ranked: list[tuple[int, int]]) -> dict[str, int]:
    """Two columns of fixed costs, if one is for having a vehicle and the other for driving it."""
    columns = {
        OWNERSHIP if units.long_period(table.headings[index].unit) else "fixed_cost": index
        for _, index in ranked
    }
    return columns if len(columns) == len(ranked) == 2 else {}


def _rank(column: Heading, table: str, field: str) -> int:
    """The lower, the better its claim. The user's word comes first, and then the usual name."""
    order = SPELLINGS[table][field].split()
    if column.named:
        return -1
    return order.index(column.spelling) if column.spelling in order else len(order)


def _check_count(table: Table, columns: dict[str, int]) -> None:
    plated = any(each.spelling in PLATES.split() for each in table.headings.values())
    count = table.headings[columns["count"]] if "count" in columns else None
    if count and count.spelling == "number" and (plated or "id" not in columns):
        raise InputError(
            f"'{count.title}' may be a vehicle's fleet number or how many there are; name it "
            f"'fleet number' or 'count', or go on with {column_flag(count.title, 'count')}"
        )


def _review_skipped(
    table: Table, name: str, skipped: list[int], absent: list[str], place: str, options: Options
) -> None:
    """Refuse the columns that could change the plan, and warn of the others."""
    unused, advised = list[tuple[str, str | None]](), set[str | None]()
    required = required_in(name, options)
    for index in skipped:
        title, cells = table.titles[index], table.cells(index)
        meaning = _likeliest(title, cells, name, absent)
        advised.add(meaning)
        with options.faults.at(place):
            if table.headings[index].name != "id":
                _refuse_if_it_matters(title, cells, name, absent, meaning)
            if meaning and meaning == required:
                advised.discard(meaning)
            unused.append((title, meaning))
            options.ignored.dropped.append(title)
    if required in absent and required not in advised:
        likely = next((title for title, meaning in unused if meaning == required), "HEADER")
        with options.faults.at(place):
            raise _no_column(str(required), table, likely)
    elif unused:
        flags = [f"If '{t}' is the {m}, add {column_flag(t, m)}." for t, m in unused if m]
        flags = flags or [f"To use one, add {column_flag(unused[0][0], None)}."]
        titles = ", ".join(title for title, _ in unused[:_MOST_NAMED])
        warn(f"columns of {name} that are not used: {titles}. {' '.join(flags[:_MOST_NAMED])}")


def _no_column(field: str, table: Table, likely: str) -> InputError:
    return InputError(
        f"there is no column '{field}' among {', '.join(table.titles[:20])}; "
        f"say which it is, as in {column_flag(likely, field)}"
    )


def _likeliest(title: str, cells: list[Cell], table: str, absent: list[str]) -> str | None:
    """The field that a column which is not known most likely gives."""
    texts = [as_text(cell) for cell in cells[:200]]
    if {"x", "lat"} <= set(absent) and texts and all(map(_has_both_axes, texts)):
        return "lat,lon"
    span = "shift" if table == "vehicles" else "window"
    if f"{span}_start" in absent and texts and all(map(is_span, texts)):
        return span
    if not _are_amounts(cells):
        return hinted_meaning(title, table, [field for field in absent if field in TEXTS])
    fields = [field for field in absent if field not in TEXTS or field == "id"]
    if resemblance(title, texts) in (None, "a second kind of load", "a constraint or a cost"):
        return hinted_meaning(title, table, fields) or (
            None if is_label(title) else usual_meaning(fields)
        )
    return hinted_meaning(title, table, fields)


def _has_both_axes(text: str) -> bool:
    return bool(_TWO_NUMBERS.fullmatch(text)) and not is_number(text)


def _are_amounts(cells: list[Cell]) -> bool:
    texts = [as_text(cell) for cell in cells[:200]]
    return 2 * sum(is_number(text) or units.is_amount(text) for text in texts) > len(texts)


def _refuse_if_it_matters(
    title: str, cells: list[Cell], table: str, absent: list[str], meaning: str | None
) -> None:
    what = resemblance(title, [as_text(cell) for cell in cells[:200]])
    if what in NOT_MODELLED:
        raise InputError(
            f"the column '{title}' looks like {what}, which lrp does not model; {way_out(title)}"
        )
    spelt = {plain(field): field for field in absent if len(field) > 3}
    if near := difflib.get_close_matches(plain(title), spelt, n=1, cutoff=0.85):
        raise InputError(
            f"unknown column '{title}'. Did you mean '{spelt[near[0]]}'? Then add "
            f"{column_flag(title, spelt[near[0]])}. If not, {way_out(title)}"
        )
    if table in ("customers", "orders") and has_pickups(cells):
        raise InputError(
            f"the column '{title}' marks some rows as pickups; put their amounts into a column "
            f"'pickup' instead, or treat all as deliveries with --ignore '{title}'"
        )
    if meaning in COSTS and hinted_meaning(title, table, [meaning]):
        what = "a cost"
    if what and meaning:
        raise InputError(
            f"the column '{title}' looks like the {meaning}, which the plan would lack without "
            f"it; name it so, or add {column_flag(title, meaning)}. If it means something else "
            f"that does not count, {way_out(title)}"
        )
    if what:
        raise InputError(
            f"the column '{title}' looks like {what}, which the plan would ignore; {way_out(title)}"
            f". If it is a column that lrp knows, add {column_flag(title, None)}"
        )


def axes_of(table: Table, columns: dict[str, int], needed: bool) -> str:
    """Whether places are given by "x, y" or by "lat, lon"; empty if by neither."""
    axes = ", ".join(name for name in ("x", "y", "lat", "lon") if name in columns)
    if axes in ("x, y", "lat, lon") or not (axes or needed):
        return axes
    advice = f"Name a column of coordinates with {column_flag('HEADER', 'lat')}"
    for index, each in table.headings.items():
        if (cells := table.cells(index)) and all(_has_both_axes(as_text(c)) for c in cells[:200]):
            advice = (
                f"'{each.title}' seems to hold both; split it into two columns, "
                f"or add {column_flag(each.title, 'lat,lon')}"
            )
    raise InputError(
        "places need the columns x and y, or lat and lon, or a table of distances; "
        f"found {axes or 'none of these'}. {advice}"
    )
