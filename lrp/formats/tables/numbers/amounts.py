"""Columns of numbers with their units, and how several are brought to one unit."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lrp.formats.tables import units
from lrp.formats.tables.faults import Fault, Kind, Refusal, typed
from lrp.formats.tables.units import CLOCK, HOUR, MONEY, Unit


@dataclass(eq=False)
class Amounts:
    """The numbers of a column's different cells, or of a matrix. An empty cell is NaN."""

    file: str
    title: str
    values: np.ndarray
    units: list[Unit | None] = field(default_factory=list)  # of each value, or one for all
    table: str = ""  # a column's
    meaning: str = ""  # the field that a column gives
    codes: np.ndarray | None = None  # for each row of a column, the position of its value
    is_mirrored: bool = False  # whether a matrix gives each pair only in one direction

    def by_row(self) -> np.ndarray:
        """The value in each row of a column."""
        return self.values[self.codes]

    def stated(self) -> list[Unit]:
        """The different units that the values have."""
        return list(dict.fromkeys(filter(None, self.units)))

    def is_bare(self) -> bool:
        """Whether a number that depends on its unit has none."""
        if all(self.units):
            return False
        matters = np.isfinite(self.values) & (self.values != 0)
        return bool((matters & np.array([unit is None for unit in self.units])).any())

    def scale(self, factors: Iterable[float]) -> None:
        """Multiply the values by a factor for each, or by one for all."""
        each = np.array(list(factors))
        if (each != 1).any():
            self.values = self.values * each

    def convert(self, base: Unit) -> None:
        """Express each value that has a unit in this one."""
        self.scale(unit.size / base.size if unit else 1.0 for unit in self.units)

    def fault(self, cause: str, way_on: str = "") -> Fault:
        """A fault in the column's unit."""
        return Fault(
            Kind.UNIT,
            self.file,
            f"'{self.title}' {cause}",
            row=None,
            column=self.title,
            way_on=way_on,
        )

    def giving_unit(self, *examples: str) -> str:
        """The advice to state a unit, with the headers that would do so."""
        if not self.meaning:
            return f"write one in the table's name or header, as in '{self.title} ({examples[0]})'"
        headers = " or ".join(f"'{self.title} ({example})'" for example in examples)
        named = typed("column", f"{self.title}={self.meaning} ({examples[0]})")
        return f"write the right one in its header, as in {headers}, or add it as in {named}"


def common_unit(columns: Sequence[Amounts], what: str, kind: str | None) -> Unit | None:
    """The first unit that the columns state. All must be of one kind, and of this one if given."""
    stated = [(column, unit) for column in columns for unit in column.stated()]
    if not stated:
        return None
    first, base = stated[0]
    for column, unit in stated:
        if kind and unit.kind != kind:
            raise Refusal(column.fault(f"is in {unit}, which is no unit of {what}"))
        if unit.kind != base.kind:
            cause = f"is in {unit}, and cannot be converted to the {base} of '{first.title}'"
            raise Refusal(column.fault(cause, f"give every {what} in one kind of unit"))
    return HOUR if base is CLOCK else base._replace(per=None)


def to_one_unit(
    columns: Sequence[Amounts], what: str, kind: str | None, hints: Sequence[Amounts] = ()
) -> Unit | None:
    """Convert `columns` to the first unit that they state, or else that `hints` imply.

    Numbers without a unit are in that one, if it is the only one about.
    """
    if not (base := common_unit([*columns, *hints], what, kind)):
        return None
    stated = (unit for column in [*columns, *hints] for unit in column.stated())
    other = next((unit for unit in stated if not math.isclose(unit.size, base.size)), None)
    bare = [column for column in columns if column.is_bare()] if other else []
    if other and bare:
        cause = f"has no unit, and other columns are in {base} and in {other.label}"
        raise Refusal(*(c.fault(cause, c.giving_unit(base.label, other.label)) for c in bare))
    for column in columns:
        column.convert(base)
    return base


def parts_of(column: Amounts, top: str, bottom: str, example: str) -> tuple[Amounts, Amounts]:
    """The column with only the upper unit of its rate or speed, and with only the lower one.

    Those must be of the kinds `top` and `bottom`. Otherwise the error offers the `example`.
    """
    for unit in column.stated():
        # A cost may leave out what it is for, but a speed may not.
        has_bottom = unit.per.kind == bottom if unit.per else top == MONEY
        if unit.kind != top or not has_bottom:
            raise Refusal(column.fault(f"is in {unit}", f"write a unit such as {example}"))
    above = [unit and unit._replace(per=None) for unit in column.units]
    below = [unit and unit.per for unit in column.units]
    return replace(column, units=above), replace(column, units=below)


def to_one_currency(costs: Sequence[Amounts]) -> str:
    """Convert thousands and cents to plain amounts, in place, and return the currency's label.

    There are no exchange rates, so two currencies are refused.
    """
    stated = [(column, unit) for column in costs for unit in column.stated()]
    for column, unit in stated:
        if unit.kind != MONEY:
            way_on = "if the figures are plain amounts, take that out of the header or the format"
            raise Refusal(
                column.fault(f"is in {unit}, which is no currency that lrp knows", way_on)
            )
    named = [(column, unit.label) for column, unit in stated if unit.label]
    first, currency = max(named, key=lambda pair: len(pair[1]), default=(None, ""))
    for column, label in named:
        if first and not units.same_currency(label, currency):
            cause = f"is in {label}, but '{first.title}' is in {currency}"
            raise Refusal(column.fault(cause, "give all costs in one currency"))
    for column in costs:
        column.convert(units.SOME_MONEY)
    return currency
