"""Figures for a year, a month or a week, in a plan that is one day's routes."""

from collections.abc import Iterator, Sequence

from lrp.formats.tables.amounts import Amounts
from lrp.formats.tables.units import DAY, MONEY, SOME_LOAD, Unit
from lrp.formats.text import LocatedError
from lrp.model.errors import warn

_IN_A_YEAR = {"year": 1, "month": 12, "week": 52}
_ADVICE = "--days-per-year 250, or your own number of working days, converts such figures to a day"


def _period(unit: Unit | None) -> str | None:
    label = unit and unit.per and unit.per.label
    return label if label in (*_IN_A_YEAR, "day") else None


def to_days(columns: Sequence[Amounts], days_per_year: float) -> Iterator[str]:
    """Convert the columns in place, and say what was done to each."""
    for column in columns:
        days = {name: days_per_year / count for name, count in _IN_A_YEAR.items()}
        for period in dict.fromkeys(map(_period, column.stated())):
            if period in days:
                yield f"{column.title}: a {period} is taken as {days[period]:.4g} days"
        column.scale(1 / days.get(_period(unit) or "", 1) for unit in column.units)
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
        for unit in [unit for unit in column.stated() if _period(unit) in _IN_A_YEAR][:1]:
            taken = "added to one day's routes" if unit.kind == MONEY else "taken as one day's"
            warn(
                f"{column.place}: '{column.title}' is per {_period(unit)}, and the whole of it is "
                f"{taken}. {_ADVICE}"
            )


def drop_bare_periods(columns: Sequence[Amounts]) -> None:
    """A load that states only its period has no unit."""
    for column in columns:
        column.units = [None if u and u.kind == SOME_LOAD.kind else u for u in column.units]
