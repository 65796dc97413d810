"""Works out how many working days a year has, by which longer periods are converted to a day."""

import math
from collections.abc import Sequence
from datetime import date

from lrp.formats.tables.days.dates import is_date
from lrp.model.errors import InputError

_FEWEST, _MOST = 200, 366
_WEEKS = 52  # of a year
_ADVICE = "say how many there are with --days-per-year, as in --days-per-year 250"


def working_days(labels: Sequence[str], weights: Sequence[float] | None) -> float:
    """The working days of a year, from the days of the orders. Raises an error if they do not tell.

    `weights` are those of a table of days, which then describes one year.
    """
    if weights is not None:
        count, source = math.fsum(weights), "the weights of the days add up to"
    elif labels and all(map(is_date, labels)):
        count, source = _WEEKS * len(labels) / _weeks_of(labels), "the dates of the orders come to"
    else:
        raise InputError(f"no dates tell how many working days a year has; {_ADVICE}")
    if not _FEWEST <= count <= _MOST:
        raise InputError(
            f"{source} {count:.4g} working days a year, so they may be a sample, or only a part "
            f"of each week; {_ADVICE}"
        )
    return count


def _weeks_of(dates: Sequence[str]) -> int:
    """The whole weeks that the dates span. A year counts as 52, though it is a little longer."""
    span = (date.fromisoformat(max(dates)) - date.fromisoformat(min(dates))).days + 1
    spare = (_MOST - 7 * _WEEKS) * (span // 365)
    return math.ceil((span - spare) / 7)
