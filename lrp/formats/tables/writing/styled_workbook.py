"""Workbooks for people to read: a summary first, rounded figures, clock times and filters.

Only the display of a number is rounded, so that sums in the spreadsheet stay right.
"""

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from itertools import chain, islice
from typing import Any, NamedTuple

_CLOCKS = (
    "left_depot",
    "arrival",
    "service_start",
    "window_start",
    "window_end",
    "departure",
    "end",
)
_CLOCK = re.compile(r"(\d\d):(\d\d)(?: \(\+(\d+) d\))?")
_SHARE = re.compile(r".*[_ ](use|share)")
_SAMPLED, _WIDEST = 200, 60  # rows from which a column's width and format are told; characters
_SUMMARY_WIDTHS = (34, 18, 70)
Rows = Iterable[Sequence[Any]]


class Summary(NamedTuple):
    title: str
    sentences: Sequence[str]
    rows: Sequence[Sequence[Any]]  # each with a name, a figure and perhaps a remark


def render_styled(summary: Summary, tables: Mapping[str, Rows]) -> bytes:
    """The first row of a table is its header. The rows are written as they come."""
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    _write_summary(book.create_sheet("summary"), summary)
    for title, rows in tables.items():
        _write_table(book.create_sheet(title), rows)
    book.save(content := io.BytesIO())
    return content.getvalue()


def _cell(sheet: Any, value: Any, number_format: str = "General", **styles: Any) -> Any:
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    if value is None or value == "" or (isinstance(value, float) and not math.isfinite(value)):
        return None
    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        cell.data_type, number_format = "s", "@"  # text, never a formula
    else:
        cell = WriteOnlyCell(sheet, value)
    cell.number_format = number_format
    for name, style in styles.items():
        setattr(cell, name, style)
    return cell


def _format_of(name: str, values: Sequence[Any]) -> str:
    """The number format for a column with this header and these values."""
    sizes = [abs(value) for value in values if isinstance(value, float) and math.isfinite(value)]
    if _SHARE.fullmatch(name):
        return "0%"
    if name in ("lat", "lon", "x", "y") or not sizes or 0 < max(sizes) < 0.1:
        return "General"
    whole = all(size % 1 == 0 for size in sizes) or max(sizes) >= 1e5
    return "#,##0" if whole else "#,##0.00"


def _write_summary(sheet: Any, summary: Summary) -> None:
    from openpyxl.styles import Alignment, Font

    wrapped = Alignment(wrap_text=True, vertical="top")
    for letter, width in zip("ABC", _SUMMARY_WIDTHS):
        sheet.column_dimensions[letter].width = width
    for number, sentence in enumerate(summary.sentences, 2):
        sheet.merged_cells.add(f"A{number}:C{number}")
        sheet.row_dimensions[number].height = 16 * (1 + len(sentence) // sum(_SUMMARY_WIDTHS))
    sheet.sheet_view.showGridLines = False
    sheet.append([_cell(sheet, summary.title, font=Font(bold=True, size=14))])
    for sentence in summary.sentences:
        sheet.append([_cell(sheet, sentence, alignment=wrapped)])
    for row in [[], *summary.rows]:
        sheet.append(
            [_cell(sheet, value, _format_of("", [value]), alignment=wrapped) for value in row]
        )


def _write_table(sheet: Any, table: Rows) -> None:
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    rows = iter(table)
    header, sample = next(rows), list(islice(rows, _SAMPLED))
    columns = [[row[index] for row in sample] for index in range(len(header))]
    formats = [_format_of(name, own) for name, own in zip(header, columns)]
    for index, (name, own) in enumerate(zip(header, columns), 1):
        longest = max([len(name) + 2, 10, *(len(x) for x in own if isinstance(x, str))])
        sheet.column_dimensions[get_column_letter(index)].width = min(longest + 2, _WIDEST)
    sheet.freeze_panes = "A2"
    styles = {"font": Font(bold=True), "fill": PatternFill("solid", fgColor="E4E9F0")}
    sheet.append([_cell(sheet, name, **styles) for name in header])
    count = 1
    for row in chain(sample, rows):
        sheet.append([
            _cell(sheet, time, "[hh]:mm") if name in _CLOCKS and (time := _time(value)) is not None
            else _cell(sheet, value, own)
            for name, value, own in zip(header, row, formats)
        ])  # fmt: skip
        count += 1
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{count}"


def _time(value: Any) -> timedelta | None:
    """A clock time that is given as text. The next day's hours go on from 24."""
    if not (isinstance(value, str) and (found := _CLOCK.fullmatch(value))):
        return None
    return timedelta(days=int(found[3] or 0), hours=int(found[1]), minutes=int(found[2]))
