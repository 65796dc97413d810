"""Times of day as people write them: with AM and PM, with a date, or both ends in one cell."""

import re
from typing import NamedTuple

from lrp.formats.numerals import in_ascii
from lrp.formats.tables.units import DIGITS, TO, Unit
from lrp.formats.text import excerpt
from lrp.model.errors import InputError

_AND = re.compile(r"[;,/&|+\n]|\b(?:and|or)\b", re.IGNORECASE)
_HALF_DAY = re.compile(r"(\d{1,2})(?:[:.](\d\d))?(:\d\d)?\s*([ap])\.?\s?m\.?", re.IGNORECASE)
_DATE = r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?[./]\d\d?[./]\d\d"
ZONE = r"z|(?:utc|gmt)? ?[+-]\d\d:?\d\d|utc|gmt|[cew]es?t|bst|[ecmp][sd]t"
_TIME = r"\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?"
_DATED = re.compile(rf"({_DATE})[t ,]+({_TIME}) ?({ZONE})?", re.IGNORECASE)
# The date, the time and the zone of the start, and then those of the end, which may lack the date.
_DATED_SPAN = re.compile(
    rf"({_DATE})[t ,]+({_TIME}) ?({ZONE})??(?:{TO.pattern}|/)"
    rf"(?:({_DATE})[t ,]+)?({_TIME}) ?({ZONE})?",
    re.IGNORECASE,
)
_ANY_TIME = ("any", "anytime", "any time", "all day", "none", "-", "24h", "24/7")


class Moment(NamedTuple):
    """The parts of a cell that holds a time of day."""

    time: str  # on the 24-hour clock, if it is a clock time; empty for any time
    date: str = ""
    zone: str = ""


def spans_in(cell: str) -> list[str]:
    """The spans in a cell such as 08:00-12:00; 14:00-18:00. One of any time stands for all."""
    text = in_ascii(cell)
    pieces = [piece.strip() for piece in _AND.split(text) if piece.strip()]
    # The other signs may be part of a date or of a number.
    if not all(len(TO.split(piece)) == 2 for piece in pieces):
        pieces = [piece.strip() for piece in text.split(";") if piece.strip()]
    return [""] if any(piece.lower() in _ANY_TIME for piece in pieces) else pieces


def end_of_span(cell: str, side: int, title: str) -> str:
    """The start (side 0) or the end (side 1) of a cell such as 08:00-12:00. Either may be empty."""
    text = in_ascii(cell).strip("[]() ")
    if text.lower() in _ANY_TIME:
        return ""
    if found := _DATED_SPAN.fullmatch(text):
        date, start, zone, last_date, end, last_zone = found.groups("")
        if side == 0:
            return f"{date} {start}{zone or last_zone}"
        return f"{last_date} {end}{last_zone}" if last_date else end
    ends = TO.split(text)
    subject = f"'{title}' is '{excerpt(text)}'"
    if len(ends) > 2 and _AND.search(text):
        raise InputError(f"{subject}; only customers and orders may have several, parted by ';'")
    if len(ends) != 2:
        raise InputError(f"{subject}; write its start and its end, as in 08:00-12:00")
    if ends[0] and _HALF_DAY.fullmatch(ends[1]) and not _HALF_DAY.fullmatch(ends[0]):
        raise InputError(f"{subject}; write AM or PM at both ends")
    return ends[side]


def moment_of(cell: str, what: str) -> Moment:
    """Take a cell apart, and write 1:00 PM as 13:00."""
    text = in_ascii(cell)
    if text.lower() in _ANY_TIME:
        return Moment("")
    dated = _DATED.fullmatch(text)
    date, time, zone = dated.groups("") if dated else ("", text, "")
    if not date and re.search(_DATE, text):
        raise InputError(f"{what} is '{excerpt(text)}', which has no time of day such as 08:00")
    if half_day := _HALF_DAY.fullmatch(time):
        hour, minutes, seconds, half = half_day.groups("")
        if not 1 <= int(hour) <= 12:
            raise InputError(f"{what} is '{excerpt(text)}', which is no time of day")
        time = f"{int(hour) % 12 + (12 if half.lower() == 'p' else 0)}:{minutes or '00'}{seconds}"
    return Moment(time, date, zone.upper())


def with_colon(text: str, notation: Unit, what: str) -> str:
    """A time such as 0850 in the notation hhmm, or 8.50 in h.mm, as 8:50."""
    if notation is DIGITS:
        found = re.fullmatch(r"(\d\d)([0-5]\d)", text.zfill(4))
        example = "0850"
    else:
        found = re.fullmatch(r"(\d\d?)(?:[.,]([0-5]\d?))?", text)
        example = "8.50"
    if not found:
        raise InputError(f"{what} is '{excerpt(text)}', which is no time such as {example}")
    return f"{found[1]}:{(found[2] or '').ljust(2, '0')}"
