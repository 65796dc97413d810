"""The numbers of a matrix, whatever its layout."""

import math
from collections.abc import Container

from lrp.formats.tables import units
from lrp.formats.tables.cells.sheets import Cell, Measure, as_text, refuse_error_value
from lrp.formats.tables.words import Ids
from lrp.model.errors import InputError
from lrp.model.fields import MAX_MAGNITUDE

ROWS_OF_EVIDENCE = 30  # from which a table's layout and its decimal mark are told
_NO_ROAD = ("null", "none", "inf", "+inf", "infinity", "nan", "na", "n/a", "-", "∞")
_MOST_NAMED = 10


def require(ids: Ids, found: Container[int], lack: str) -> None:
    """Refuse a table that lacks some of the places. `lack` begins the message."""
    if lost := [f"'{name}'" for place, name in enumerate(ids.names) if place not in found]:
        more = f" and {len(lost) - _MOST_NAMED:,} more" if len(lost) > _MOST_NAMED else ""
        noun = "id" if len(lost) == 1 else "ids"
        raise InputError(f"{lack} the {noun} {', '.join(lost[:_MOST_NAMED])}{more}")


class Values:
    """Reads the cells of one matrix into the unit of the first."""

    def __init__(self, table: str, mark: str | None, unit: units.Unit | None) -> None:
        self.table = table  # "distances" or "durations"
        self.mark = mark
        self.unit = unit  # the stated one, or else the first that a cell has
        self._stated = unit
        self._has_bare_numbers = False

    @property
    def takes_plain_numbers(self) -> bool:
        """Whether a number with no unit of its own is in the unit of the matrix."""
        return self._stated is not units.CLOCK and self.unit == self._stated

    def __call__(self, cell: Cell, what: str) -> float:
        """The cell's number: NaN if it is empty, and infinite if it says that there is no road."""
        if cell == "":
            return math.nan
        if isinstance(cell, str) and cell.lower() in _NO_ROAD:
            return math.inf
        refuse_error_value(cell, what)
        if isinstance(cell, Measure):
            value = cell.value
            unit = self._unit_of_format(cell.unit, what)
        elif isinstance(cell, str):
            value, unit = units.parse_amount(cell, self.mark, what)
        else:
            value, unit = cell, None
        if not (0 <= value <= MAX_MAGNITUDE or value == math.inf):
            raise InputError(
                f"{what} is {value:g}; it must be between 0 and {MAX_MAGNITUDE:g}, "
                f"or empty for no road"
            )
        if not 0 < value < math.inf:
            return value
        if not self._stated and units.may_be_minutes(as_text(cell), value):
            raise InputError(
                f"{what} is '{cell}', which may be hours or minutes; write minutes as in 0:05:30, "
                "or say that these are hours, with (h) in the table's name or header"
            )
        if self.table == "durations":
            unit = units.of_time(unit, self._stated, what)
        unit = unit or self._stated
        self.unit = self.unit or unit
        self._has_bare_numbers |= not unit
        if self.unit and (self._has_bare_numbers or not unit or unit.kind != self.unit.kind):
            raise InputError(
                f"{what} is '{as_text(cell)}', but other cells have another kind of unit or none"
            )
        return value * unit.size / self.unit.size if unit and self.unit else value

    def _unit_of_format(self, unit: units.Unit, what: str) -> units.Unit | None:
        """The unit that a cell has by its number format; None if the format does not count.

        A format for the whole sheet may have put a unit of another kind beside any number.
        """
        if self.table == "durations":
            unit = units.as_time(unit)
        if not self._stated:
            return None if unit.kind == units.MONEY else unit
        conflict = units.format_conflict(unit, self._stated, "the table")
        if conflict and unit.kind == self._stated.kind:
            raise InputError(f"{what} {conflict}; mend either")
        return None
