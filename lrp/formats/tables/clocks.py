"""Times of day: both ends in one cell, AM and PM, and windows and shifts that pass midnight."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from lrp.formats.numerals import in_ascii
from lrp.formats.tables import units
from lrp.formats.tables.faults import Faults
from lrp.formats.tables.sheets import Cell, as_text
from lrp.model.errors import InputError

if TYPE_CHECKING:
    from lrp.formats.tables.records import Records

_TO = re.compile(r"\s*(?:[-\u2010-\u2015~]|\.\.|\bto\b|\buntil\b|\bbis\b)\s*", re.IGNORECASE)
_AND = re.compile(r"[;,/&|+\n]|\b(?:and|or)\b", re.IGNORECASE)
_HALF_DAY = re.compile(r"(\d{1,2})(?:[:.](\d\d))?(:\d\d)?\s*([ap])\.?\s?m\.?", re.IGNORECASE)
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d{1,2}[./]\d{1,2}[./]\d{2,4}")
_ANY_TIME = ("any", "anytime", "any time", "all day", "none", "-", "24h", "24/7")
_MOST_NAMED = 5


def is_span(cell: Cell) -> bool:
    """Whether the cell holds two times of day, as 06:00-14:00 does."""
    ends = _TO.split(as_text(cell))
    return len(ends) == 2 and all(":" in end or _HALF_DAY.fullmatch(end) for end in ends)


def end_of_span(cell: Cell, side: int, title: str) -> Cell:
    """The start (side 0) or the end (side 1) of a cell such as 08:00-12:00. Either may be empty."""
    text = as_text(cell).strip("[]() ")
    if text.lower() in _ANY_TIME:
        return ""
    ends = _TO.split(text)
    if len(ends) > 2 and _AND.search(text) and not _DATE.search(text):
        raise InputError(
            f"'{title}' is '{text[:40]}', but several windows for one place "
            f"are not modelled; keep one"
        )
    if len(ends) != 2:
        raise InputError(
            f"'{title}' is '{text[:40]}'; write its start and its end, as in 08:00-12:00"
        )
    if side == 0 and _HALF_DAY.fullmatch(ends[1]) and not _HALF_DAY.fullmatch(ends[0]) and ends[0]:
        raise InputError(f"'{title}' is '{text[:40]}'; write AM or PM at both ends")
    return ends[side]


def time_of_day(cell: Cell, name: str) -> Cell:
    """The cell with 1:00 PM written as 13:00."""
    if not isinstance(cell, str):
        return cell
    if cell.lower() in _ANY_TIME:
        return ""
    if _DATE.search(cell):
        raise InputError(
            f"{name} is '{cell[:40]}'; a plan is for one day, so write the time without a date"
        )
    if not (found := _HALF_DAY.fullmatch(in_ascii(cell))):
        return cell
    if not 1 <= (hour := int(found[1])) <= 12:
        raise InputError(f"{name} is '{cell[:40]}', which is no time of day")
    return f"{hour % 12 + 12 * (found[4].lower() == 'p')}:{found[2] or '00'}{found[3] or ''}"


def past_midnight(
    records: Mapping[str, "Records"], unit: str | None, faults: Faults
) -> Iterator[str]:
    """Move the times that belong to the next day, in place, and say which were moved.

    `unit` is the label of the unit of time. If none is known, neither is the length of a day.
    """
    day = 24 / known.size if unit and (known := units.parse_unit(unit)) else math.inf
    spans = {
        table: _span(each, "shift" if table == "vehicles" else "window")
        for table, each in records.items()
    }
    for table, (starts, ends) in spans.items():
        name = "shift" if table == "vehicles" else "window"
        for row in np.flatnonzero((ends < starts) & ((ends + day < starts) | (day == math.inf))):
            with faults.at(records[table].sheet.at(records[table].numbers[row])):
                raise InputError(
                    f"{name}_end is before {name}_start. If it runs past midnight, "
                    f"write clock times such as 22:00"
                )
        if day < math.inf:
            ends[ends < starts] += day
    if day == math.inf:
        return
    # The working day begins with the first shift or, if depots work through the night, with them.
    begins = np.nan_to_num(spans["vehicles"][0]).min()
    if (spans["depots"][1] > day).all():
        begins = max(begins, np.nan_to_num(spans["depots"][0]).min())
    closes = min(
        np.nan_to_num(spans[table][1], nan=math.inf).max() for table in ("vehicles", "depots")
    )
    for table in ("depots", "customers"):
        starts, ends = spans[table]
        moved = (ends < begins) | (
            np.isnan(ends) & (starts > 0) & _in_the_night(starts, begins, closes, day)
        )
        starts[moved] += day
        ends[moved] += day
        yield from _remark(
            records[table], moved, "window ends" if table == "customers" else "hours end"
        )
    if releases := records["customers"].amounts.get("release_time"):
        moved = _in_the_night(releases.values, begins, closes, day) & (releases.values > 0)
        moved &= ~(releases.values + day > spans["customers"][1])
        releases.values[moved] += day
        yield from _remark(records["customers"], moved, "release time is")


def _span(table: "Records", name: str) -> tuple[np.ndarray, np.ndarray]:
    """The table's own columns of starts and of ends. One that it lacks is all not a number."""
    columns = (table.amounts.get(f"{name}_{side}") for side in ("start", "end"))
    starts, ends = (c.values if c else np.full(len(table.numbers), math.nan) for c in columns)
    return starts, ends


def _in_the_night(times: np.ndarray, begins: float, closes: float, day: float) -> np.ndarray:
    """Whether each time lies in the part of a night's work that comes after midnight."""
    return (times < begins) & (times + day < closes) & (closes < begins + day)


def _remark(table: "Records", moved: np.ndarray, what: str) -> Iterator[str]:
    ids = table.texts.get("id", [f"row {number}" for number in table.numbers])
    if names := [ids[row] for row in np.flatnonzero(moved)]:
        listed = ", ".join(names[:_MOST_NAMED]) + f" and {len(names) - _MOST_NAMED} more" * (
            len(names) > _MOST_NAMED
        )
        yield f"taken as the next day's, as the {what} before the earliest shift starts: {listed}"
