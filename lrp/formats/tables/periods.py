"""Figures for a year, a month or a week, in a plan that is one day's routes."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from lrp.formats.tables.amounts import Amounts
from lrp.formats.tables.columns import OWNERSHIP
from lrp.formats.tables.units import DAY, IN_A_YEAR, MONEY, SOME_LOAD, Unit, long_period
from lrp.formats.text import LocatedError
from lrp.model.errors import InputError, warn

_ADVICE = "--days-per-year 250, or your own number of working days, converts such figures to a day"


def _period(unit: Unit | None) -> str | None:
    label = unit and unit.per and unit.per.label
    return label if label in (*IN_A_YEAR, "day") else None


def split_off_ownership(vehicles: dict[str, Amounts]) -> Amounts | None:
    """Take the fixed costs for a week or longer out of the vehicles' columns, and return them."""
    if OWNERSHIP in vehicles:
        return vehicles.pop(OWNERSHIP)
    fixed = vehicles.get("fixed_cost")
    if fixed is None or not any(owned := [bool(long_period(unit)) for unit in fixed.units]):
        return None

    def part(rows: np.ndarray) -> Amounts:
        own = [unit if row else None for unit, row in zip(fixed.units, rows)]
        return replace(fixed, values=np.where(rows, fixed.values, math.nan), units=own)

    vehicles["fixed_cost"] = part(~np.array(owned))
    return part(np.array(owned))


def to_days(columns: Sequence[Amounts], working_days: Callable[[], float]) -> Iterator[str]:
    """Convert the columns in place, and say what was done to each.

    The `working_days` of a year are asked for only if some figure needs them.
    """
    for column in columns:
        periods = list(dict.fromkeys(filter(None, map(long_period, column.stated()))))
        if not periods:
            continue
        try:
            days = {period: working_days() / IN_A_YEAR[period] for period in periods}
        except InputError as error:
            raise column.error(f"is per {periods[0]}, but {error}") from None
        for period in periods:
            yield f"{column.title}: a {period} is taken as {days[period]:.4g} days"
        column.scale(1 / days.get(long_period(unit) or "", 1) for unit in column.units)
        column.units = [u._replace(per=DAY) if u and _period(u) else u for u in column.units]


def check_one_period(columns: Sequence[Amounts]) -> None:
    """A yearly rent cannot be set against a daily cost, nor a weekly demand against a daily one."""
    dated = [(column, _period(u)) for column in columns for u in column.stated() if _period(u)]
    for column, period in dated:
        if period != dated[0][1]:
            raise LocatedError(
                f"{column.place}: '{column.title}' is per {period}, but '{dated[0][0].title}' is "
                f"per {dated[0][1]}; give all for the one period that the plan covers. {_ADVICE}"
            )


def warn_of_periods(columns: Sequence[Amounts]) -> None:
    """Say what becomes of the figures that were not converted."""
    for column in columns:
        for unit in [unit for unit in column.stated() if long_period(unit)][:1]:
            taken = "added to one day's routes" if unit.kind == MONEY else "taken as one day's"
            warn(
                f"{column.place}: '{column.title}' is per {_period(unit)}, and the whole of it is "
                f"{taken}. {_ADVICE}"
            )


def drop_bare_periods(columns: Sequence[Amounts]) -> None:
    """A load that states only its period has no unit."""
    for column in columns:
        column.units = [None if u and u.kind == SOME_LOAD.kind else u for u in column.units]
