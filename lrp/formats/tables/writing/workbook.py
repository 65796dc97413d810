"""Writes rows as a workbook, in which text stays text."""

import io
import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

CLOCK = "[hh]:mm"
_SAMPLED = 200  # rows from which a column's width is told
_NARROWEST = 12  # characters of a column
_WIDEST = 60
_MARGIN = 2  # characters beside a text, and as many again for the filter's button in a header
_FRONT_WIDTHS = (34, 18, 70)  # characters of the summary's three columns
_LINE_HEIGHT = 16  # points
Rows = Iterable[Sequence[Any]]


class Shown(NamedTuple):
    """A value with the number format in which the spreadsheet is to show it."""

    value: Any
    format: str


class Front(NamedTuple):
    """A first sheet, `summary`, which is no table."""

    title: str
    sentences: Sequence[str]
    rows: Rows  # of up to three cells


def render_workbook(tables: Mapping[str, Rows], front: Front | None = None) -> bytes:
    """The bytes of a workbook with a sheet for each table, whose first row is its header.

    The rows are written as they come, so a table need not be held in memory.
    """
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    if front:
        _write_front(book.create_sheet("summary"), front)
    for title, rows in tables.items():
        _write_table(book.create_sheet(title), rows)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _cell(sheet: Any, given: Any, **styles: Any) -> Any:
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    value, number_format = given if isinstance(given, Shown) else (given, "General")
    if value is None or value == "" or (isinstance(value, float) and not math.isfinite(value)):
        return None
    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        cell.data_type = "s"  # text, never a formula
        number_format = "@"
    else:
        cell = WriteOnlyCell(sheet, value)
    cell.number_format = number_format
    for name, style in styles.items():
        setattr(cell, name, style)
    return cell


def _write_front(sheet: Any, front: Front) -> None:
    from openpyxl.styles import Alignment, Font

    wrapped = Alignment(wrap_text=True, vertical="top")
    for letter, width in zip("ABC", _FRONT_WIDTHS):
        sheet.column_dimensions[letter].width = width
    for number, sentence in enumerate(front.sentences, 2):
        sheet.merged_cells.add(f"A{number}:C{number}")
        lines = 1 + len(sentence) // sum(_FRONT_WIDTHS)
        sheet.row_dimensions[number].height = _LINE_HEIGHT * lines
    sheet.sheet_view.showGridLines = False
    sheet.append([_cell(sheet, front.title, font=Font(bold=True, size=14))])
    for row in [*([sentence] for sentence in front.sentences), [], *front.rows]:
        sheet.append([_cell(sheet, value, alignment=wrapped) for value in row])


def _write_table(sheet: Any, table: Rows) -> None:
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    rows = iter(table)
    header = next(rows)
    sample = list(islice(rows, _SAMPLED))
    for number, (name, *values) in enumerate(zip(header, *sample), 1):
        lengths = [len(value) for value in values if isinstance(value, str)]
        longest = max([len(str(name)) + _MARGIN, *lengths])
        width = min(max(longest + _MARGIN, _NARROWEST), _WIDEST)
        sheet.column_dimensions[get_column_letter(number)].width = width
    sheet.freeze_panes = "A2"
    styles = {"font": Font(bold=True), "fill": PatternFill("solid", fgColor="E4E9F0")}
    sheet.append([_cell(sheet, name, **styles) for name in header])
    count = 1
    for row in chain(sample, rows):
        sheet.append([_cell(sheet, value) for value in row])
        count += 1
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{count}"
