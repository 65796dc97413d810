"""Tells which cells of a column of dates mean the same day. A cell may also be any label."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime

from lrp.formats.numerals import in_ascii
from lrp.formats.tables.numbers.clocks import ZONE
from lrp.formats.text import excerpt
from lrp.model.errors import InputError

_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+(?=\S.*\d)")
_TIME = re.compile(rf"[t\s,]+\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]m)?\s*(?:{ZONE})?$")
_YEAR_FIRST = re.compile(r"\d{4}[-/. ]\d\d?[-/. ]\d\d?|(19|20)\d\d[01]\d[0-3]\d")
_YEAR_LAST = re.compile(
    r"(?P<first>\d\d?)(?P<gap>[-/.]) ?(?P<second>\d\d?)(?P=gap) ?(?P<year>\d{4}|\d\d)"
)
_MONTHS = 12
_NAMED = [
    layout.format(month=month, year=year)
    for layout in ("%d {month} {year}", "{month} %d {year}")
    for month in ("%b", "%B")
    for year in ("%Y", "%y")
]
# A label with a time of day in it would make a day of each order.
_MOMENT = re.compile(r".*\d:\d\d.*|\d{5}[.,]\d*[1-9]\d*|\d{10}|\d{12,14}|.*\d.* \d\d\.\d\d\.\d\d")
# What is left of a date when its year is cut off, or when a spreadsheet shows its serial number.
_REMAINS = re.compile(r"\d{5}|\d\d?[-/.]\d\d?\.?|.*\d.*\b(19|20)\d\d\b.*|\d\d?\w*[-. ]+[a-z]{3}")
# What stands in an export for an order that has no day.
_NO_DAY = re.compile(
    r"tb[acd]|to be \w+|n/?a|na[nt]|none|null|unknown|(un|not )scheduled|asap|pending|on hold|"
    r"cancell?ed|storniert|void|[-?/.]+|0{6,8}"
)
_UNSET_DATES = ("9999-12-31", "1899-12-30", "1899-12-31", "1900-01-01", "1970-01-01")
_PUNCTUATION = ".,;: "  # around a label, where it makes no difference
_ADVICE = "write all dates as in 2026-01-31"


class Dates:
    """Reads the dates of some `texts`, which may show each other whether the day comes first.

    Among dates, a label is a day only if it is one of those `listed` in the table of days.
    """

    def __init__(self, texts: Iterable[str], listed: Iterable[str] = ()) -> None:
        bare = {_bare(text): text for text in texts}
        self._listed = {_bare(text).strip(_PUNCTUATION) for text in listed}
        self._shown: dict[str, str] = {}  # a text with the "day" first, and one with the "month"
        for found in filter(None, map(_YEAR_LAST.fullmatch, bare)):
            first_is_day = int(found["first"]) > _MONTHS
            second_is_day = int(found["second"]) > _MONTHS
            if first_is_day != second_is_day:
                self._shown.setdefault("day" if first_is_day else "month", bare[found[0]])
        self._days: dict[str, str | None] = {}
        for own in bare:
            with suppress(InputError):
                self._days[own] = self._date(own)
        self._example = next((bare[own] for own, day in self._days.items() if day), None)
        self._like_a_date = self._example or next(filter(_YEAR_LAST.fullmatch, bare), None)
        self._labels: dict[object, str] = {}

    def label(self, text: str) -> str:
        """The label of the text's day: its date as 2026-01-31, or else its first spelling."""
        bare = _bare(text)
        subject = f"date is '{excerpt(text)}'"
        if not text:
            raise InputError("date is empty")
        is_unset = self._days.get(bare) in _UNSET_DATES
        if is_unset or _NO_DAY.fullmatch(bare):
            raise InputError(f"{subject}, which is no day; give the order a date, or remove it")
        if len(self._shown) > 1 and text == self._shown["month"]:
            raise InputError(
                f"{subject}, with the month first, but '{self._shown['day']}' has the day first; "
                + _ADVICE
            )
        day = self._days[bare] if bare in self._days else self._date(bare)
        if day:
            return day
        if _MOMENT.fullmatch(bare):
            raise InputError(f"{subject}, which seems to hold a time of day too; {_ADVICE}")
        found = _YEAR_LAST.fullmatch(bare)
        if self._example and (found or _REMAINS.fullmatch(bare)):
            cause = "is no whole date that lrp can read"
            if found:
                cause = "does not show whether the day or the month comes first"
            raise InputError(
                f"{subject}, which {cause}, while other rows have dates such as "
                f"'{self._example}'; {_ADVICE}"
            )
        if found:  # it is the same day as another with these numbers, whichever comes first
            numbers = int(found["first"]), int(found["second"]), found["year"][-2:]
            return self._labels.setdefault(numbers, bare)
        key = bare.strip(_PUNCTUATION)
        if self._like_a_date and key not in self._listed:
            raise InputError(
                f"{subject}, which is no day, while other rows have dates such as "
                f"'{self._like_a_date}'; give the order a date, or list the label in a table 'days'"
            )
        return self._labels.setdefault(key, text)

    def _date(self, bare: str) -> str | None:
        """None if the text is a label, or a date whose day cannot be told from its month."""
        found = _YEAR_LAST.fullmatch(bare)
        if _YEAR_FIRST.fullmatch(bare):
            layouts = ["%Y %m %d", "%Y%m%d"]
        elif found and (self._shown or found["gap"] == "."):
            is_month_first = int(found["second"]) > _MONTHS or list(self._shown) == ["month"]
            layouts = ["%m %d %Y", "%m %d %y"] if is_month_first else ["%d %m %Y", "%d %m %y"]
        else:
            layouts = _NAMED
        without_endings = re.sub(r"(?<=\d)(st|nd|rd|th)|(?<=sep)t\b", "", bare)
        spaced = re.sub(r"[-/., ]+", " ", without_endings)
        for layout in layouts:
            with suppress(ValueError):
                return datetime.strptime(spaced, layout).date().isoformat()
        if layouts is not _NAMED:
            raise InputError(f"date is '{bare}', which is no day of the calendar")
        return None


def is_date(label: str) -> bool:
    """Whether the label of a day is its date."""
    return bool(re.fullmatch(r"\d{4}-\d\d-\d\d", label))


def _bare(text: str) -> str:
    """The text in lower case, without a weekday before it or a time of day after it."""
    return _TIME.sub("", _WEEKDAY.sub("", " ".join(in_ascii(text).casefold().split())))
