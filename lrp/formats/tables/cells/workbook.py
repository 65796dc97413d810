"""Reads Excel workbooks, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from lrp.formats.numerals import is_number
from lrp.formats.tables.cells.sheets import UNCALCULATED, Cell, Measure, Sheet, as_cell, as_text
from lrp.formats.tables.period_words import period_in
from lrp.formats.tables.units import Unit, counting_unit, is_familiar, parse_unit
from lrp.formats.text import LocatedError
from lrp.model.errors import InputError

MAX_UNPACKED_BYTES = 256 * 2**20
# openpyxl reads every part but the sheets whole, before the first row can be counted.
MAX_SHARED_BYTES = 32 * 2**20
_MOST_ROWS = 2**20  # of a worksheet
_LONGEST_TIME = timedelta(days=59)  # a date so soon after a workbook's epoch is a time
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"')
# The text of a number format: in quotes, after a backslash, or a currency.
_FORMAT_TEXT = re.compile(r'"([^"]*)"|\\(.)|\[\$([^-\]]*)[^\]]*\]|([$€£¥])')
_FORMAT_PART = re.compile(f"{_FORMAT_TEXT.pattern}|[0#]")
# A cell with a formula: its name, its other attributes, and its stored result.
_FORMULA = re.compile(rb'<c r="(\w+)"([^<>]*)><f\b[^<>]*>(?:[^<]*</f>)?(?:<v>([^<]*)</v>)?')


def workbook_sheets(path: Path) -> dict[str, Sheet]:
    """The sheets by their titles. Hidden sheets, rows and columns are read like any others."""
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            _check_unpacked_size(archive)
            # A program that cannot calculate asks the next spreadsheet to do so.
            is_pending = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            content = io.BytesIO(path.read_bytes())
            book = openpyxl.load_workbook(content, read_only=True, data_only=True, keep_links=False)
        names = {sheet: f"{path}, sheet '{sheet.title}'" for sheet in book.worksheets}
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file
        raise InputError(f"this is not a readable .xlsx workbook ({error})") from None
    return {
        sheet.title: Sheet(name, _rows(sheet, name, is_pending), partial(_size, sheet))
        for sheet, name in names.items()
    }


def _check_unpacked_size(archive: zipfile.ZipFile) -> None:
    parts = archive.infolist()
    eager = [p for p in parts if not re.match(r"xl/(worksheets/sheet|media/)", p.filename)]
    for what, group, limit in (
        ("the workbook", parts, MAX_UNPACKED_BYTES),
        ("the workbook's text and styles", eager, MAX_SHARED_BYTES),
    ):
        size = sum(part.file_size for part in group)
        if size > limit:
            raise InputError(
                f"{what} would unpack to {size >> 20:,} MB, more than the limit of {limit >> 20} "
                "MB; save the sheets as CSV files"
            )


def _xml(sheet: Any) -> bytes:
    with sheet._get_source() as source:
        return source.read()


def _size(sheet: Any) -> int:
    return sum(b"</v>" in row or b"</is>" in row for row in _xml(sheet).split(b"<row"))


def _uncalculated(xml: bytes, is_pending: bool) -> set[str]:
    """The cells whose formula has no result. While calculating `is_pending`, 0 stands for none."""
    return {
        name.decode()
        for name, attributes, result in _FORMULA.findall(xml)
        if (is_pending and result == b"0") or not (result or b't="str"' in attributes)
    }


def _rows(sheet: Any, name: str, is_pending: bool) -> Iterator[tuple[int, list[Cell]]]:
    try:
        epoch = sheet.parent.epoch
        xml = _xml(sheet)
        merged = _Merged(xml)
        uncalculated = _uncalculated(xml, is_pending)
        del xml
        sheet.reset_dimensions()
        for number, row in enumerate(sheet.iter_rows(), 1):
            cells = [_cell(cell, epoch) for cell in row]
            if uncalculated:
                for index, cell in enumerate(row):
                    if getattr(cell, "coordinate", None) in uncalculated:
                        cells[index] = UNCALCULATED
            if any(cell != "" for cell in merged.filled(number, cells)):
                yield number, cells
            if number > _MOST_ROWS:
                raise LocatedError(f"{name}: more rows than a worksheet can have")
    except InputError:
        raise
    except Exception as error:
        raise LocatedError(f"{name}: the sheet is damaged ({error})") from None


class _Block(NamedTuple):
    """Some merged cells."""

    start: int  # the position of its first column
    stop: int  # and that of the column after its last
    bottom: int  # the number of its last row
    value: Cell = ""


class _Merged:
    """Of merged cells only the top left has the value, though it holds for all."""

    def __init__(self, xml: bytes) -> None:
        from openpyxl.utils import range_boundaries

        self._waiting: dict[int, list[_Block]] = {}  # by the number of their first row
        self._open: list[_Block] = []
        for found in _MERGED.findall(xml):
            left, top, right, bottom = range_boundaries(found.decode())
            self._waiting.setdefault(top, []).append(_Block(left - 1, right, bottom))

    def filled(self, number: int, cells: list[Cell]) -> list[Cell]:
        """Fill in the merged cells of the row with this number, in place, and return its cells."""
        for block in self._waiting.pop(number, []):
            value = cells[block.start] if block.start < len(cells) else ""
            # Text across columns is a title, not a value for each.
            is_title = isinstance(value, str) and not is_number(value)
            stop = block.start + 1 if is_title else block.stop
            self._open.append(block._replace(stop=stop, value=value))
        self._open = [block for block in self._open if block.bottom >= number]
        if any(cell != "" for cell in cells):
            for block in self._open:
                cells += [""] * (block.stop - len(cells))
                cells[block.start : block.stop] = [block.value] * (block.stop - block.start)
        return cells


def _cell(cell: Any, epoch: datetime) -> Cell:
    """A whole number shown as 007 is the text 007. A time of 24:00 or more arrives as a date."""
    value = cell.value
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    if type(value) in (int, float):
        unit = _unit_in(cell.number_format or "")
        if unit:
            return Measure(float(value), unit)
    if isinstance(value, datetime) and value - epoch <= _LONGEST_TIME:
        from openpyxl.utils.datetime import to_excel

        days = to_excel(value, epoch)
        # An 8 that is typed into a cell for clock times is stored as eight days.
        return float(days) if days > 1 and days % 1 == 0 else as_cell(timedelta(days=days))
    if isinstance(value, time) and not re.search("hh|AM/PM", cell.number_format or "", re.I):
        return as_text(as_cell(value)).removeprefix("0")  # it may be on the twelve-hour clock
    return as_cell(value)


@lru_cache(1024)
def _unit_in(number_format: str) -> Unit | None:
    """The unit that a format writes beside a positive number.

    A format that shows thousands holds another unit than its text says. A lone $ is what Excel's
    own currency style stores, whatever the currency. A word that is not known converts to no unit.
    """
    positive = re.sub(r"[_*].", "", number_format.split(";")[0])
    text = " ".join("".join(map(_written, _FORMAT_PART.findall(positive))).split())
    if text in ("", "$") or re.search(r"[0#],+(?![0#,])|%", _FORMAT_TEXT.sub("", positive)):
        return None
    if is_familiar(text):
        return parse_unit(text)
    parts = ["p.a." if part.lower() == "pa" else part for part in text.split()]
    if period := period_in(" ".join(parts)):
        rest = " ".join(part for part in parts if not period_in(part))
        return parse_unit(f"{rest} per {period}".strip()) or counting_unit(text)
    return counting_unit(text) if re.search(r"[^\W\d]{3}", text) else None


def _written(groups: tuple[str, ...]) -> str:
    """The literal text of a part of a number format, or a space for a digit's placeholder."""
    return "".join(groups) or " "
