"""Units as people write them: in a header, in a row below it, or beside a number."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from lrp.formats.numerals import in_ascii, is_number, parse_number, usual_mark
from lrp.formats.tables.period_words import IN_A_YEAR, period_of_adverb, period_of_noun
from lrp.formats.tables.words import BRACKET, LONGEST_TITLE, plain
from lrp.model.errors import InputError

# The kinds of unit. Each counted load, such as pallets, is a further kind of its own.
LENGTH = "length"
TIME = "time"
MONEY = "money"
MASS = "mass"
VOLUME = "volume"
# The first spelling is the label. Tons and gallons differ by country, so they are not here.
_SIZES: dict[str, dict[str, float]] = {
    MASS: {
        "kg kgs kilo kilos kilogram kilograms kilogramos": 1, "g gram grams": 1e-3,
        "t tonne tonnes mt tonelada toneladas": 1e3, "lb lbs pound pounds": 0.45359237,
        "oz ounce ounces": 0.028349523125,
    },
    VOLUME: {
        "m3 cbm cum m^3": 1, "l litre litres liter liters ltr litros dm3": 1e-3, "hl": 0.1,
        "ml cm3": 1e-6, "ft3 cuft cft": 0.028316846592,
    },
    LENGTH: {
        "km kms kilometre kilometres kilometer kilometers": 1, "m metre metres meter meters": 1e-3,
        "mi mile miles": 1.609344, "ft foot feet": 3.048e-4, "yd yard yards": 9.144e-4,
        "nmi": 1.852,
    },
    TIME: {
        "h hr hrs hour hours horas std": 1, "min mins minute minutes minutos": 1 / 60,
        "s sec secs second seconds": 1 / 3600, "day days d": 24,
    },
}  # fmt: skip
_COUNTED = (
    "ton gal gallon pallet box crate case piece pc unit parcel carton package bag bin item cage "
    "container ldm seat passenger"
)
_SIGNS = {
    "€": "EUR",
    "£": "GBP",
    "₹": "INR",
    "EURO": "EUR",
    "EUROS": "EUR",
    "US$": "USD",
    "R$": "BRL",
}
_CODES = "EUR GBP USD CHF JPY CNY INR BRL COP MXN CLP ARS PEN CAD AUD NZD SEK NOK DKK PLN CZK ZAR"
_SHARED_SIGNS = {"$": "USD COP MXN CLP ARS CAD AUD NZD", "¥": "JPY CNY", "KR": "SEK NOK DKK"}
_MULTIPLES = {"k": 1e3, "thousand": 1e3, "thousands": 1e3, "x1000": 1e3, "1000": 1e3, "000": 1e3}
_MULTIPLES |= {"million": 1e6, "millions": 1e6, "cent": 0.01, "cents": 0.01, "pence": 0.01}
_MULTIPLES |= {"ct": 0.01}
_SPEEDS = {"kmh": "km/h", "kph": "km/h", "kmph": "km/h", "km h": "km/h", "mph": "mi/h"}
_SPEEDS |= {"knots": "nmi/h", "mps": "m/s"}
# What stands between the two ends of a span, such as 08:00-12:00.
TO = re.compile(r"\s*(?:[-\u2010-\u2015~]|\.\.|\bto\b|\buntil\b|\bbis\b)\s*", re.IGNORECASE)
_CLOCK = re.compile(
    r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?"  # hours, minutes and seconds, as in 8:30:00
    r"|(\d{1,6}) ?h ?([0-5]\d) ?(?:min|m)?"  # hours and minutes, as in 8h30
)
_AMOUNT = re.compile(
    r"(?P<before>[^\d.,+\-\u2212]{0,5}?) *"
    r"(?P<number>[+\-\u2212]?[\d.,][\d.,' \u00a0\u202f\u2019]*?) *"
    r"(?P<after>[^\d.,:\s].{0,20})?"
)


class Unit(NamedTuple):
    """A unit of some kind, perhaps for each of another."""

    kind: str
    size: float  # in kg, m3, km, hours or the currency
    label: str
    per: "Unit | None" = None

    def __str__(self) -> str:
        return self.label + (f"/{self.per}" if self.per else "")


KM = Unit(LENGTH, 1, "km")
HOUR = Unit(TIME, 1, "h")
MINUTE = Unit(TIME, 1 / 60, "min")
CLOCK = Unit(TIME, 1, "h:mm")
DIGITS = Unit(TIME, 1, "hhmm")  # a clock time with no colon, such as 0850
DOTTED = Unit(TIME, 1, "h.mm")  # one with a point for its colon, such as 8.50
DAY = Unit(TIME, 24, "day")
LONG_HOURS = 4  # a stop or a drive of so many hours is more likely one of so many minutes
SOME_MONEY = Unit(MONEY, 1, "")  # of a figure that states only its period or its multiple
SOME_LOAD = Unit("some load", 1, "")  # likewise
# By table, what an amount may be "per" and still be the plain amount of its row.
PER_ROW = {
    "customers": ("day", "stop", "visit", "customer", "order", "delivery"),
    "depots": ("day", "shift", "depot", "site"),
    "vehicles": ("day", "shift", "route", "tour", "vehicle", "truck", "use", "trip"),
}
PER_ROW["orders"] = PER_ROW["customers"]
_PERS = {*IN_A_YEAR, *(label for labels in PER_ROW.values() for label in labels)}
# What may stand in a header's brackets and be no unit.
_REMARKS = (
    r"optional|required|max|maximum|total|approx|avg|average|(decimal )?deg(rees?)?|decimal|dd|"
    r"wgs ?84|epsg:? ?4326|°|-|"
)
_KNOWN = {
    spelling: Unit(kind, size, spellings.split()[0])
    for kind, sizes in _SIZES.items()
    for spellings, size in sizes.items()
    for spelling in spellings.split()
}


@lru_cache(1024)  # each cell of a matrix may repeat its unit
def parse_unit(raw: str) -> Unit | None:
    """The unit that a text such as "kg" or "EUR per 100 km" names; None if we know no such unit."""
    text = unicodedata.normalize("NFKC", raw).lower().replace("_", " ").strip(" .")
    text = re.sub(r"^in +", "", text)
    text = re.sub(r"(^| )p\. ?a$", r"\1per year", _SPEEDS.get(text, text))
    rest, _, last = text.rpartition(" ")
    if period := period_of_adverb(last):
        text = f"{rest.strip(',')} per {period}".strip()
    if re.fullmatch(r"\[?h+\]?:mm(:ss)?", text):
        return CLOCK
    if text in (DIGITS.label, DOTTED.label):
        return DIGITS if text == DIGITS.label else DOTTED
    top, *bottom = re.split(r" */ *|(?:^| )(?:per|pro|por) ", text, maxsplit=1)
    unit = _simple(top) if top or not bottom else SOME_MONEY
    if not (unit and bottom):
        return unit
    times, name = re.findall(r"^([1-9]\d{0,5})? *(.*)", bottom[0])[0]
    name = period_of_noun(name) or name
    per = _simple(name) or Unit(name, 1, name)
    return unit._replace(per=per._replace(size=per.size * int(times or 1), label=times + per.label))


def long_period(unit: Unit | None) -> str | None:
    """The "week", "month" or "year" that an amount in this unit is for, if it is for one."""
    label = unit.per.label if unit and unit.per else None
    return label if label in IN_A_YEAR else None


def is_familiar(text: str) -> bool:
    """Whether it is a unit in all its parts, unlike the "/Municipality" of "City/Municipality"."""
    if not (unit := parse_unit(text)):
        return False
    if unit.per is None or unit.per.label in _PERS:
        return True
    return bool(_simple(unit.per.label.lstrip("0123456789")))


def readings(title: str) -> list[tuple[str, str]]:
    """Each way to take a title as a plain name and the text of a unit, the longest name first."""
    title = in_ascii(title[:LONGEST_TITLE])
    brackets = (text.strip() for text in BRACKET.findall(title))
    remark = " ".join(dict.fromkeys(t for t in brackets if not re.fullmatch(_REMARKS, t, re.I)))
    bare = BRACKET.sub("", title).strip()
    found = []
    for cut in reversed(list(re.finditer(r"^|[\W_]|(?<=[a-z])(?=[A-Z])", bare))):
        end = re.sub("(?<=[a-z])(?=[A-Z])", " ", bare[cut.start() :].lstrip(" _,-"))
        text = " ".join(f"{remark} {end}".split())
        if end and parse_unit(text):
            found.append((plain(bare[: cut.start()]), text))
    whole = plain(bare)
    with_whole_name = [(name, text) for name, text in found if name == whole]
    return [*with_whole_name, (whole, remark), *found]


def _simple(text: str) -> Unit | None:
    if text in _KNOWN:
        return _KNOWN[text]
    load = counting_unit(text)
    return load if load.kind in _COUNTED.split() else _money(text)


def _money(text: str) -> Unit | None:
    """A currency, a multiple or both, as in "kEUR" or "thousand $"."""
    spaced = re.sub(r"^k(?=[a-z]{3}$|\$)|^t(?=eur$)", "k ", text)
    parts = re.findall(r"[a-z]{1,2}\$|x?\d+|[a-z]+|[^\s'\w]", spaced)
    sizes = [_MULTIPLES[word] for word in parts if word in _MULTIPLES]
    names = [_SIGNS.get(word.upper(), word.upper()) for word in parts if word not in _MULTIPLES]
    known = all(name in _SHARED_SIGNS or name in _CODES.split() for name in names)
    if parts and known and len(sizes) <= 1 and len(names) <= 1:
        return Unit(MONEY, sizes[0] if sizes else 1, names[0] if names else "")
    return None


def is_load(unit: Unit | None) -> bool:
    """Whether it is a known unit in which goods are weighed, measured or counted."""
    return unit is not None and not unit.per and unit.kind in (MASS, VOLUME, *_COUNTED.split())


def counting_unit(word: str) -> Unit:
    """A unit of load that converts to no other, such as pallets."""
    word = " ".join(word.lower().split())
    return Unit(re.sub(r"(?<=x)es$|s$", "", word), 1, word)


def unit_of_load(text: str) -> Unit:
    """The unit that a label of a load names: a known one, or else one that is only counted."""
    return parse_unit(text) or counting_unit(text)


def same_currency(one: str, other: str) -> bool:
    """Whether two labels may mean one currency, as $ and USD do."""

    def stands_for(sign: str, code: str) -> bool:
        return code in _SHARED_SIGNS.get(sign, "").split()

    return one == other or stands_for(one, other) or stands_for(other, one)


def usual_mark_of(cells: Iterable[object], delimiter: str) -> str | None:
    """The decimal mark that these cells show, or else their file's delimiter."""
    return usual_mark([bare_number(cell) for cell in cells if isinstance(cell, str)], delimiter)


def bare_number(text: str) -> str:
    """The text without a currency or a unit, as evidence of the decimal mark."""
    text = in_ascii(text)
    found = None if is_number(text) else _AMOUNT.fullmatch(text)
    return found["number"] if found else text


def is_amount(text: str) -> bool:
    """Whether it is a time or a number with a unit."""
    text = in_ascii(text)
    return bool(_CLOCK.fullmatch(text) or unit_beside(text))


def unit_beside(text: str) -> Unit | None:
    """The unit that a cell writes beside its number, if any."""
    text = in_ascii(text)
    found = None if is_number(text) else _AMOUNT.fullmatch(text)
    return parse_unit(found["before"] + (found["after"] or "")) if found else None


def parse_amount(text: str, mark: str | None, what: str) -> tuple[float, Unit | None]:
    """A number, and the unit that its own cell gives it."""
    text = in_ascii(text)
    if is_number(text) or not is_amount(text):
        return parse_number(text, mark, what), None
    if clock := _CLOCK.fullmatch(text):
        hours, minutes, *seconds = filter(None, clock.groups())
        value = int(hours) + int(minutes) / 60 + sum(map(float, seconds)) / 3600
        return value, HOUR if text.endswith(("m", "min")) else CLOCK
    found = _AMOUNT.fullmatch(text)
    assert found
    unit = parse_unit(found["before"] + (found["after"] or ""))
    return parse_number(found["number"], mark, what), unit


def may_be_minutes(text: str, hours: float) -> bool:
    """Whether a length of time such as 05:30 is as likely to be minutes and seconds."""
    return ":" in text and hours >= LONG_HOURS


def as_time(unit: Unit) -> Unit:
    """What a unit means where a time is expected: "m" is minutes there, but "metres" is not."""
    # The spellings of a unit are equal, so only their identity tells them apart.
    return MINUTE if unit is _KNOWN["m"] else unit


def format_conflict(formatted: Unit, stated: Unit, stater: str) -> str | None:
    """How a cell's number format contradicts the unit that `stater` gives; None if it does not."""
    if same_currency(formatted.label, stated.label):
        return None
    return f"is formatted as {formatted}, but {stater} says {stated}"


def of_time(unit: Unit | None, stated: Unit | None, what: str) -> Unit | None:
    """The unit of a cell in a column of times whose header gives `stated`."""
    if unit is CLOCK and stated and stated.size != 1:
        raise InputError(f"{what} is written as h:mm under a header in {stated}; keep one of them")
    if unit is None and stated is CLOCK:
        raise InputError(f"{what} is a plain number under a header in h:mm; write it as h:mm")
    return as_time(unit) if unit else stated
