"""Writes tables as a workbook that reads back as them."""

import io
from collections.abc import Sequence
from typing import Any


def render_workbook(tables: dict[str, Sequence[Sequence[Any]]]) -> bytes:
    """The content of a workbook with a sheet for each table."""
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
