"""Excel workbooks, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from lrp.formats.numerals import is_number
from lrp.formats.tables.sheets import Cell, Measure, Sheet, as_cell
from lrp.formats.tables.units import Unit, is_familiar, parse_unit
from lrp.formats.text import MAX_LINES, LocatedError
from lrp.model.errors import InputError
from lrp.model.instance import MAX_PLACES

MAX_UNPACKED_BYTES = 64 * 2**20
# openpyxl reads every part but the sheets whole, before the first row can be counted.
MAX_SHARED_BYTES = 4 * 2**20
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"')
# The text of a number format: in quotes, after a backslash, or a currency.
_FORMAT_TEXT = re.compile(r'"([^"]*)"|\\(.)|\[\$([^-\]]*)[^\]]*\]|([$€£¥])')
_UNCOMPUTED = re.compile(rb'<c r="(\w+)"[^<>]*><f\b[^<>]*>(?:[^<]*</f>)?(?:<v ?/>|<v></v>)?</c>')


def workbook_sheets(path: Path) -> dict[str, Sheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            _check_unpacked_size(archive)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            content = io.BytesIO(path.read_bytes())
            book = openpyxl.load_workbook(content, read_only=True, data_only=True, keep_links=False)
        names = {sheet: f"{path}, sheet '{sheet.title}'" for sheet in book.worksheets}
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file
        raise InputError(f"this is not a readable .xlsx workbook ({error})") from None
    return {sheet.title: Sheet(name, _rows(sheet, name)) for sheet, name in names.items()}


def _check_unpacked_size(archive: zipfile.ZipFile) -> None:
    parts = archive.infolist()
    eager = [p for p in parts if not re.match(r"xl/(worksheets/sheet|media/)", p.filename)]
    for what, group, limit in (
        ("the workbook", parts, MAX_UNPACKED_BYTES),
        ("the workbook's text and styles", eager, MAX_SHARED_BYTES),
    ):
        if (size := sum(part.file_size for part in group)) > limit:
            raise InputError(
                f"{what} would unpack to {size >> 20:,} MB, more than the limit of {limit >> 20} "
                "MB; save the sheets as CSV files"
            )


def _rows(sheet: Any, name: str) -> Iterator[tuple[int, list[Cell]]]:
    try:
        with sheet._get_source() as source:
            xml = source.read()
        if xml.count(b"<v>") > 40 * MAX_PLACES and xml.count(b"<row") > 2 * MAX_PLACES:
            raise LocatedError(f"{name}: more rows than the limit of {MAX_PLACES:,} places")
        for found in _UNCOMPUTED.finditer(xml):
            if b't="str"' not in found[0]:
                raise LocatedError(
                    f"{name}, cell {found[1].decode()}: the formula has no stored result; "
                    "open the workbook in a spreadsheet and save it again"
                )
        sheet.reset_dimensions()
        merged = _Merged(xml)
        for number, row in enumerate(sheet.iter_rows(), 1):
            cells = merged.filled(number, [_cell(cell) for cell in row])
            if any(cell != "" for cell in cells):
                yield number, cells
            if number > 10 * MAX_LINES:
                raise LocatedError(f"{name}: more rows than a worksheet can have")
    except InputError:
        raise
    except Exception as error:
        raise LocatedError(f"{name}: the sheet is damaged ({error})") from None


class _Merged:
    """Of merged cells only the top left has the value, though it holds for all."""

    def __init__(self, xml: bytes) -> None:
        from openpyxl.utils import range_boundaries

        self._waiting: dict[int, list[tuple[int, int, int]]] = {}
        self._open: list[tuple[int, int, int, Cell]] = []
        for found in _MERGED.findall(xml):
            left, top, right, bottom = range_boundaries(found.decode())
            self._waiting.setdefault(top, []).append((left - 1, right, bottom))

    def filled(self, number: int, cells: list[Cell]) -> list[Cell]:
        for left, right, bottom in self._waiting.pop(number, []):
            value = cells[left] if left < len(cells) else ""
            # Text across columns is a title, not a value for each.
            wide = not isinstance(value, str) or is_number(value)
            self._open.append((left, right if wide else left + 1, bottom, value))
        self._open = [span for span in self._open if span[2] >= number]
        for left, right, _, value in self._open if any(cell != "" for cell in cells) else []:
            cells += [""] * (right - len(cells))
            cells[left:right] = [value] * (right - left)
        return cells


def _cell(cell: Any) -> Cell:
    """A whole number shown as 007 is the text 007."""
    if type(cell.value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(cell.value).zfill(len(cell.number_format))
    if type(cell.value) in (int, float) and (unit := _unit_in(cell.number_format or "")):
        (measure := Measure(cell.value)).unit = unit
        return measure
    return as_cell(cell.value)


@lru_cache(1024)
def _unit_in(number_format: str) -> Unit | None:
    """The unit that a format writes beside a positive number.

    A format that shows thousands holds another unit than its text says. A lone $ is what Excel's
    own currency style stores, whatever the currency.
    """
    positive = re.sub(r"[_*].", "", number_format.split(";")[0])
    text = "".join(map("".join, _FORMAT_TEXT.findall(positive))).strip()
    scaled = re.search(r"[0#],+(?![0#,])|%", _FORMAT_TEXT.sub("", positive))
    return parse_unit(text) if text not in ("", "$") and not scaled and is_familiar(text) else None


def render_workbook(tables: dict[str, Sequence[Sequence[Any]]]) -> bytes:
    import openpyxl
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in tables.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for column, header in enumerate(rows[0], 1):
            sheet.column_dimensions[get_column_letter(column)].width = max(12, len(str(header)) + 3)
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                if isinstance(value, str) and value:
                    cell = sheet.cell(number, column, ILLEGAL_CHARACTERS_RE.sub(" ", value))
                    cell.data_type, cell.number_format = "s", "@"  # text, never a formula
                elif value not in ("", None):
                    sheet.cell(number, column, value)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
