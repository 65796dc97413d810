"""Works out how many working days a year has, by which longer periods are converted to a day."""

import math
from collections import Counter
from collections.abc import Sequence
from datetime import date

from lrp.formats.tables.numbers.dates import is_date
from lrp.formats.tables.options import MOST_DAYS
from lrp.formats.tables.period_words import IN_A_YEAR
from lrp.model.errors import InputError

_FEWEST_DAYS = 200  # of a working year
_CALENDAR_DAYS = 365.25  # of an average year
_ADVICE = "say how many there are with --days-per-year, as in --days-per-year 250"


def working_days(labels: Sequence[str], weights: Sequence[float] | None) -> float:
    """The working days of a year, from the days of the orders. Raises an error if they do not tell.

    `weights` are those of a table of days, which then describes one year.
    """
    if weights is not None:
        count = math.fsum(weights)
        source = "the weights of the days add up to"
    elif labels and all(map(is_date, labels)):
        count = _by_dates(labels)
        source = "the dates of the orders come to"
    else:
        raise InputError(f"no dates tell how many working days a year has; {_ADVICE}")
    if not _FEWEST_DAYS <= count <= MOST_DAYS:
        raise InputError(
            f"{source} {count:.4g} working days a year, so they may be a sample, or only a part "
            f"of each week; {_ADVICE}"
        )
    return count


def _by_dates(labels: Sequence[str]) -> float:
    """The number of dates for each year that they span, counted in whole weeks."""
    days = [date.fromisoformat(label).toordinal() for label in labels]
    span = range(min(days), max(days) + 1)
    years = round(len(span) / _CALENDAR_DAYS)
    whole = years * _CALENDAR_DAYS
    if years and whole - 7 < len(span) <= math.ceil(whole):
        return len(days) / years
    # Each weekday counts by how often it was worked, so that a broken last week changes nothing.
    worked = Counter(day % 7 for day in days)
    there = Counter(day % 7 for day in span)
    return IN_A_YEAR["week"] * math.fsum(worked[weekday] / there[weekday] for weekday in worked)
