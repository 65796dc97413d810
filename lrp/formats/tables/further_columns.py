"""The columns that a user's variant of the problem names. Their values are only passed on."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from lrp.formats.numerals import is_number, parse_number, usual_mark
from lrp.formats.tables.columns import names_title
from lrp.formats.tables.faults import Faults
from lrp.formats.tables.sheets import Cell, Rows, Sheet, as_text


class FurtherColumns:
    """`wanted` has their names by table. What is read goes into `values`, by table and name."""

    def __init__(self, wanted: Mapping[str, Iterable[str]]) -> None:
        self._wanted = {table: list(names) for table, names in wanted.items()}
        self.values: dict[str, dict[str, list[Any]]] = {table: {} for table in wanted}

    def name_of(self, title: str, table: str) -> str | None:
        return next(
            (name for name in self._wanted.get(table, ()) if names_title(name, title)), None
        )

    def read(
        self, table: str, sheet: Sheet, titles: Sequence[str], rows: Rows, faults: Faults
    ) -> None:
        """A column that is mostly numbers is read as numbers, and any other as text."""
        for index, title in enumerate(titles):
            if name := self.name_of(title, table):
                cells = {number: row[index] if index < len(row) else "" for number, row in rows}
                self.values[table][name] = _values(cells, title, sheet, faults)

    def traits(self, table: str, row: int) -> tuple[Any, ...]:
        return tuple(column[row] for column in self.values.get(table, {}).values())

    def merge(self, table: str, groups: Sequence[int]) -> None:
        """Keep one value for each group of rows that have become one."""
        firsts = [groups.index(group) for group in range(max(groups) + 1)]
        for column in self.values.get(table, {}).values():
            column[:] = [column[row] for row in firsts]


def _values(cells: Mapping[int, Cell], title: str, sheet: Sheet, faults: Faults) -> list[Any]:
    """`cells` has each row's cell by the row's number. An empty cell gives None."""
    texts = [as_text(cell) for cell in cells.values() if cell != ""]
    if 2 * sum(map(is_number, texts)) <= len(texts):
        return [as_text(cell) or None for cell in cells.values()]
    mark, values = usual_mark(list(filter(is_number, texts)), sheet.delimiter), list[Any]()
    for number, cell in cells.items():
        values.append(None)
        with faults.at(sheet.at(number)):
            if cell != "":
                values[-1] = (
                    parse_number(cell, mark, title) if isinstance(cell, str) else float(cell)
                )
    return values
