"""Brings the numbers of all tables to one unit of load, of distance, of time and of money."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from lrp.formats.tables import units
from lrp.formats.tables.headers.naming import column_flag
from lrp.formats.tables.units import CLOCK, HOUR, LENGTH, MONEY, TIME, Unit
from lrp.formats.text import LocatedError


@dataclass
class Amounts:
    """A column or a matrix. An empty cell is not a number."""

    place: str  # for messages
    title: str
    values: np.ndarray
    units: list[Unit | None] = field(default_factory=list)  # of each value, or one for all
    meaning: str = ""  # the field that a column gives

    def stated(self) -> list[Unit]:
        return list(dict.fromkeys(filter(None, self.units)))

    def is_bare(self) -> bool:
        """Whether a number that depends on its unit has none."""
        if all(self.units):
            return False
        matters = np.isfinite(self.values) & (self.values != 0)
        return bool((matters & np.array([unit is None for unit in self.units])).any())

    def scale(self, factors: Iterable[float]) -> None:
        if (each := np.array(list(factors))).size and (each != 1).any():
            self.values = self.values * each

    def unit_flag(self, unit: str) -> str:
        """The end of a message that asks for a unit, if --column can give it one."""
        return f", or add {column_flag(self.title, f'{self.meaning} ({unit})')}" * bool(
            self.meaning
        )

    def error(self, cause: str) -> LocatedError:
        return LocatedError(f"{self.place}: '{self.title}' {cause}")


def to_one_unit(
    columns: Sequence[Amounts], what: str, kind: str | None, hints: Sequence[Amounts] = ()
) -> Unit | None:
    """Convert `columns` to the first unit that they state, or else that `hints` imply.

    Numbers without a unit are taken to be in that one, if it is the only one about.
    """
    stated = [(column, unit) for column in [*columns, *hints] for unit in column.stated()]
    if not stated:
        return None
    first, base = stated[0]
    for column, unit in stated:
        if kind and unit.kind != kind:
            raise column.error(f"is in {unit}, which is no unit of {what}")
        if unit.kind != base.kind:
            raise column.error(
                f"is in {unit}, but '{first.title}' is in {base}, and one cannot be converted to "
                f"the other; give every {what} in one kind of unit"
            )
        _check_period(column, unit)
    for bare in (column for column in columns if column.is_bare()):
        for column, unit in stated:
            if unit is CLOCK or not math.isclose(unit.size, base.size):
                others = dict.fromkeys(
                    f"'{c.title}' is in {u}" for c, u in (stated[0], (column, unit))
                )
                example = str(units.MINUTE if unit is CLOCK else base.label)
                raise bare.error(
                    f"has no unit, and {' and '.join(others)}; write one, as in "
                    f"'{bare.title} ({example})'" + bare.unit_flag(example)
                )
    for column in columns:
        column.scale(unit.size / base.size if unit else 1.0 for unit in column.units)
    return HOUR if base is CLOCK else base._replace(per=None)


def _check_period(column: Amounts, unit: Unit) -> None:
    if unit.per and unit.per.label not in (*units.PER_ROW, *units.PER_STOP):
        raise column.error(f"is in {unit}, which is not modelled")


def parts_of(column: Amounts, top: str, bottom: str, example: str) -> tuple[Amounts, Amounts]:
    """The two units of a rate or a speed, as hints."""
    for unit in column.stated():
        if unit.kind != top or (unit.per.kind != bottom if unit.per else top != MONEY):
            raise column.error(f"is in {unit}; write a unit such as {example}")
    above = [unit and unit._replace(per=None) for unit in column.units]
    below = [unit and unit.per for unit in column.units]
    return Amounts(column.place, column.title, column.values, above), Amounts(
        column.place, column.title, column.values, below
    )


def to_one_currency(costs: Sequence[Amounts]) -> str:
    """Thousands and cents become plain amounts. There are no exchange rates."""
    named = [(column, unit) for column in costs for unit in column.stated()]
    for column, unit in named:
        if unit.kind != MONEY:
            raise column.error(f"is in {unit}, which is no currency")
    named = sorted((pair for pair in named if pair[1].label), key=lambda pair: -len(pair[1].label))
    for column, unit in named:
        if not units.same_currency(unit.label, named[0][1].label):
            raise column.error(
                f"is in {unit.label}, but '{named[0][0].title}' is in {named[0][1].label}; "
                "give all costs in one currency"
            )
    for column in costs:
        column.scale(unit.size if unit else 1.0 for unit in column.units)
    return named[0][1].label if named else ""


def speed_in(
    speed: Amounts, distance: Unit | None, time: Unit | None, times: Sequence[Amounts]
) -> None:
    """Convert to `distance` per `time`."""
    if speed.is_bare() and any(unit.size != 1 for c in times for unit in c.stated()):
        raise speed.error(
            f"has no unit, and times are not all in hours; write '{speed.title} (km/h)'"
            + speed.unit_flag("km/h")
        )
    length, span = distance or Unit(LENGTH, 1, ""), time or Unit(TIME, 1, "")
    speed.scale(
        u.size / length.size * span.size / u.per.size if u and u.per else 1.0 for u in speed.units
    )
