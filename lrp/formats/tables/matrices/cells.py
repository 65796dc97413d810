"""The ids and the numbers of a matrix, whatever its layout."""

import math
from collections import Counter
from collections.abc import Container, Sequence

from lrp.formats.tables import units
from lrp.formats.tables.columns import readings
from lrp.formats.tables.sheets import Cell, Measure, as_text
from lrp.model.errors import InputError
from lrp.model.fields import MAX_MAGNITUDE

ROWS_OF_EVIDENCE = 30
_NO_ROAD = ("null", "none", "inf", "+inf", "infinity", "nan", "na", "n/a", "#n/a", "-", "∞")


class Ids:
    def __init__(self, names: Sequence[str]) -> None:
        self.names, self._places = names, {name: place for place, name in enumerate(names)}
        folded = Counter(name.casefold() for name in names)
        self._folded = {
            n.casefold(): p for n, p in self._places.items() if folded[n.casefold()] == 1
        }

    def place(self, cell: Cell) -> int | None:
        """In another case, an id is still known if no other id differs from it only in case."""
        text = as_text(cell)
        return self._places.get(text, self._folded.get(text.casefold()))

    def require(self, found: Container[int], lack: str) -> None:
        """Refuse a table that lacks some of the places. `lack` begins the message."""
        if lost := [name for place, name in enumerate(self.names) if place not in found]:
            listed = ", ".join(f"'{name}'" for name in lost[:10])
            more = f" and {len(lost) - 10:,} more" * (len(lost) > 10)
            raise InputError(f"{lack} the id{'s' * (len(lost) > 1)} {listed}{more}")


def unit_in(title: str, table: str) -> units.Unit | None:
    """The unit that a header, a corner cell or a file's name gives a matrix."""
    found = next(filter(None, (units.parse_unit(end) for _, end in readings(title))), None)
    found = found if found and found.kind in (units.LENGTH, units.TIME) and not found.per else None
    return units.MINUTE if found and found.label == "m" and table == "durations" else found


class Values:
    """Reads the cells of one matrix into the unit of the first."""

    def __init__(self, table: str, mark: str | None, unit: units.Unit | None) -> None:
        self.table, self.mark, self.unit, self._bare = table, mark, unit, False
        self._stated = unit

    @property
    def takes_plain_numbers(self) -> bool:
        return self._stated is not units.CLOCK and self.unit == self._stated

    def __call__(self, cell: Cell, what: str) -> float:
        """Not a number if it is empty, and infinite if it says that there is no road."""
        if isinstance(cell, str) and (not cell or cell.lower() in _NO_ROAD):
            return math.inf if cell else math.nan
        value, unit = (
            units.parse_amount(cell, self.mark, what) if isinstance(cell, str) else (cell, None)
        )
        if isinstance(cell, Measure) and not self._stated and cell.unit.kind != units.MONEY:
            unit = cell.unit
        if not (0 <= value <= MAX_MAGNITUDE or value == math.inf):
            raise InputError(
                f"{what} is {value:g}; it must be between 0 and {MAX_MAGNITUDE:g}, "
                f"or empty for no road"
            )
        if not 0 < value < math.inf:
            return value
        unit = (
            units.of_time(unit, self._stated, what)
            if self.table == "durations"
            else unit or self._stated
        )
        self.unit, self._bare = self.unit or unit, self._bare or not unit
        if self.unit and (self._bare or not unit or unit.kind != self.unit.kind):
            raise InputError(
                f"{what} is '{as_text(cell)}', but other cells have another kind of unit or none"
            )
        return value * unit.size / self.unit.size if unit and self.unit else value
