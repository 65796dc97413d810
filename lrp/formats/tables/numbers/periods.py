"""Figures for a year, a month or a week, in plans that are one day's routes."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from lrp.formats.tables.columns.vocabulary import OWNERSHIP
from lrp.formats.tables.faults import Fault, Refusal
from lrp.formats.tables.numbers.amounts import Amounts
from lrp.formats.tables.period_words import IN_A_YEAR
from lrp.formats.tables.units import DAY, PER_ROW, SOME_LOAD, long_period
from lrp.model.errors import InputError

WorkingDays = Callable[[], float]  # gives those of a year, or raises an error that asks for them


def mixed_with_none(column: Amounts) -> Iterator[Fault]:
    """Yield a fault if some figures are for a week or longer, and others state no period."""
    figures = [unit for value, unit in zip(column.values, column.units) if 0 < value < math.inf]
    period = next(filter(None, map(long_period, figures)), None)
    if period and not all(unit and unit.per for unit in figures):
        cause = f"has figures per {period}, and others with no period"
        yield column.fault(cause, "write it in the header, or beside each figure")


def split_off_ownership(vehicles: dict[str, Amounts]) -> None:
    """Move the fixed costs for a week or longer to a column of their own."""
    fixed = vehicles.get("fixed_cost")
    if fixed is None or OWNERSHIP in vehicles:
        return
    owned = np.array([bool(long_period(unit)) for unit in fixed.units])

    def part(cells: np.ndarray) -> Amounts:
        own = [unit if is_own else None for unit, is_own in zip(fixed.units, cells)]
        return replace(fixed, values=np.where(cells, fixed.values, math.nan), units=own)

    if owned.any():
        vehicles["fixed_cost"] = part(~owned)
        vehicles[OWNERSHIP] = part(owned)


def to_a_day(column: Amounts, working_days: WorkingDays) -> Iterator[str]:
    """Convert the column in place, and say what was done. Refuse any other unit "per" something."""
    periods = list(dict.fromkeys(filter(None, map(long_period, column.stated()))))
    for unit in column.stated():
        if unit.per and unit.per.label not in (*periods, *PER_ROW[column.table]):
            raise Refusal(column.fault(f"is per {unit.per}, which is not modelled", "remove it"))
    try:
        days = {period: working_days() / IN_A_YEAR[period] for period in periods}
    except InputError as error:
        raise Refusal(column.fault(f"is per {periods[0]}, but {error}")) from None
    for period in periods:
        yield f"{column.title}: a {period} is taken as {days[period]:.4g} days"
    column.scale(1 / days.get(long_period(unit) or "", 1) for unit in column.units)
    column.units = [u._replace(per=DAY) if u and long_period(u) else u for u in column.units]


def drop_bare_periods(load: Amounts) -> None:
    """Take away the unit of each load that states only its period, and so has no true unit."""
    load.units = [None if unit and unit.kind == SOME_LOAD.kind else unit for unit in load.units]
