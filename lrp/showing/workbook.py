"""Tables as a workbook for people to read: a summary first, rounded figures and clock times.

Only the display of a number is rounded, so that sums in the spreadsheet stay right.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta
from typing import Any, NamedTuple

import pandas as pd

from lrp.formats.tables.writing.workbook import CLOCK, Front, Shown, render_workbook

_CLOCKS = (
    "left_depot", "arrival", "service_start", "departure", "end", "window_start", "window_end",
)  # fmt: skip
_COORDINATES = ("lat", "lon", "x", "y")
_CLOCK = re.compile(r"(\d\d):(\d\d)(?: \(\+(\d+) d\))?")
_SHARE = re.compile(r".*[_ ](use|share)")
_SAMPLED = 200  # rows from which a column's format is told
_SMALL = 0.1  # a column of numbers below this would lose too much with two decimals
_LARGE = 1e5  # a column with a number of this size shows no decimals


class Summary(NamedTuple):
    """What the first sheet says."""

    title: str
    sentences: Sequence[str]
    rows: Sequence[Sequence[Any]]  # each with a name, a figure and perhaps a remark


def as_workbook(summary: Summary, frames: Mapping[str, pd.DataFrame]) -> bytes:
    """The content of an .xlsx file with the summary, and then a sheet for each frame."""
    rows = [[_shown(value, "", _format_of("", [value])) for value in row] for row in summary.rows]
    sheets = {title: _rows(frame) for title, frame in frames.items()}
    return render_workbook(sheets, Front(summary.title, summary.sentences, rows))


def _rows(frame: pd.DataFrame) -> Iterator[Sequence[Any]]:
    formats = [_format_of(str(name), own.head(_SAMPLED).tolist()) for name, own in frame.items()]
    header = list(frame.columns)
    yield header
    for row in frame.astype(object).itertuples(index=False, name=None):
        yield list(map(_shown, row, header, formats))


def _shown(value: Any, name: str, number_format: str) -> Any:
    """The value of a cell in the column of this name. The next day's hours go on from 24."""
    if isinstance(value, tuple):
        return ", ".join(value)
    if not isinstance(value, str):
        return Shown(value, number_format)
    clock = _CLOCK.fullmatch(value) if name in _CLOCKS else None
    if clock is None:
        return value
    hours, minutes, days = map(int, clock.groups(default="0"))
    return Shown(timedelta(days=days, hours=hours, minutes=minutes), CLOCK)


def _format_of(name: str, values: Sequence[Any]) -> str:
    """The number format for a column with this header and these values."""
    sizes = [abs(value) for value in values if isinstance(value, float) and math.isfinite(value)]
    if _SHARE.fullmatch(name):
        return "0%"
    if name in _COORDINATES or not sizes or 0 < max(sizes) < _SMALL:
        return "General"
    whole = all(size % 1 == 0 for size in sizes) or max(sizes) >= _LARGE
    return "#,##0" if whole else "#,##0.00"
