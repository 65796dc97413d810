"""Tells which cells of a column of dates mean the same day. A cell may also be any label."""

import calendar
import re
from collections.abc import Mapping
from datetime import date

from lrp.formats.numerals import in_ascii
from lrp.formats.tables.faults import Faults
from lrp.model.errors import InputError

_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+(?=\S.*\d)")
_TIME = re.compile(r"[t\s,]+\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[ap]m|z|[+-]\d\d:?\d\d)?$")
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ](\d\d?)[-/. ](\d\d?)|((?:19|20)\d\d)([01]\d)([0-3]\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_DAY, _NAME, _YEAR = (
    r"(?P<day>\d\d?)(?:st|nd|rd|th)?",
    r"(?P<month>[a-z]{3,9})",
    r"(?P<year>\d{4}|\d\d)",
)
_NAMED = [re.compile(r"[-/., ]+".join(x)) for x in ((_DAY, _NAME, _YEAR), (_NAME, _DAY, _YEAR))]
_MONTHS = "january february march april may june july august september october november december"
# What is left of a date when its year is cut off, or when a spreadsheet shows its serial number.
_REMAINS = re.compile(
    rf"\d{{5}}(\.\d+)?|\d\d?[-/.]\d\d?\.?|.*\d.*\b(19|20)\d\d\b.*|{_DAY}[-. ]+[a-z]{{3}}"
)
_ADVICE = "write all dates as in 2026-01-31"


def labels_of(places: Mapping[str, str], faults: Faults) -> dict[str, str]:
    """The label of each text's day: its date as 2026-01-31, or else its first spelling.

    `places` says for each text where it first stands. A faulty text gets no label.
    """
    bare = {text: _TIME.sub("", _WEEKDAY.sub("", _tidy(text))) for text in places}
    order = _order_of(bare, places, faults)
    dates, labels, firsts = dict[str, str](), dict[str, str](), dict[object, str]()
    for text, place in places.items():
        with faults.at(place):
            if not text:
                raise InputError("date is empty")
            if found := _date(bare[text], order, text):
                dates[text] = found.isoformat()
            else:
                labels[text] = firsts.setdefault(_key(bare[text]), text)
    for text in labels if dates else ():
        with faults.at(places[text]):
            if _YEAR_LAST.fullmatch(bare[text]):
                cause = "does not show whether the day or the month comes first"
            elif _REMAINS.fullmatch(bare[text]):
                cause = "is no whole date that lrp can read"
            else:
                continue
            raise InputError(
                f"date is '{text[:40]}', which {cause}, while other rows have dates such as "
                f"'{next(iter(dates))}'; {_ADVICE}"
            )
    return dates | labels


def is_date(label: str) -> bool:
    """Whether the label of a day is its date."""
    return bool(re.fullmatch(r"\d{4}-\d\d-\d\d", label))


def _tidy(text: str) -> str:
    return " ".join(in_ascii(text).casefold().split())


def _key(text: str) -> object:
    """What two spellings of one label share."""
    if found := _YEAR_LAST.fullmatch(text):
        return int(found[1]), int(found[3]), _year(found[4])
    return text.strip(".,;: ")


def _order_of(bare: Mapping[str, str], places: Mapping[str, str], faults: Faults) -> str | None:
    """Whether the "day" or the "month" comes first in dates such as 5/1/2026, if any shows it."""
    shown: dict[str, str] = {}
    for text, own in bare.items():
        if found := _YEAR_LAST.fullmatch(own):
            one, two = int(found[1]), int(found[3])
            if (one > 12) != (two > 12):
                shown.setdefault("day" if one > 12 else "month", text)
    if len(shown) > 1:
        with faults.at(places[shown["month"]]):
            raise InputError(
                f"date is '{shown['month']}', with the month first, but '{shown['day']}' has the "
                f"day first; {_ADVICE}"
            )
    return next(iter(shown), None)


def _year(text: str) -> int:
    return int(text) + 2000 * (len(text) == 2)


def _date(bare: str, order: str | None, text: str) -> date | None:
    """None if the text is a label, or a date whose day cannot be told from its month."""
    if found := _YEAR_FIRST.fullmatch(bare):
        year, month, day = (int(part) for part in found.groups() if part)
    elif (found := _YEAR_LAST.fullmatch(bare)) and (order or found[2] == "."):
        year, month, day = _year(found[4]), int(found[3]), int(found[1])
        month, day = (day, month) if order == "month" or (month > 12 >= day) else (month, day)
    elif found := next(filter(None, (form.fullmatch(bare) for form in _NAMED)), None):
        months = [n for n, name in enumerate(_MONTHS.split(), 1) if name.startswith(found["month"])]
        if not months:
            return None
        year, month, day = _year(found["year"]), months[0], int(found["day"])
    else:
        return None
    if not (year and 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]):
        raise InputError(f"date is '{text[:40]}', which is no day of the calendar")
    return date(year, month, day)
