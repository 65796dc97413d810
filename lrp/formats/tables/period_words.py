"""The words by which a header or a cell says that a figure is for a day, a month or a year."""

import re
from typing import NamedTuple

from lrp.formats.tables.words import words


class _Period(NamedTuple):
    """How people speak of one period."""

    in_a_year: int | None = None  # how many a year has; None if it is not converted to a day
    nouns: tuple[str, ...] = ()  # other names that may follow "per" or a slash, as in "EUR/yr"
    adverbs: tuple[str, ...] = ()  # words that may end a unit, as in "EUR monthly"
    in_a_title: str = ""  # a pattern for what may stand anywhere, even as the start of a word


_PERIODS = {
    "year": _Period(
        in_a_year=1,
        nouns=("annum", "yr", "y", "a", "an", "año", "jahr", "jaar"),
        adverbs=("yearly", "annual", "annually"),
        in_a_title=r"annu[aeo]|anual|yearly|jahres|jahrlich|jaarl|arlig|roczn"
        r"|(p a|yr)\b|(rent|cost) pa$",
    ),
    "quarter": _Period(
        in_a_year=4, adverbs=("quarterly",), in_a_title="quarterly|quartal|trimestr"
    ),
    "month": _Period(
        in_a_year=12,
        nouns=("mo", "mth", "mes", "mois", "monat"),
        adverbs=("monthly",),
        in_a_title=r"monthly|monat|mensu?[aei]l|maand|manads|miesiecz|(pcm|mtl)\b",
    ),
    "week": _Period(
        in_a_year=52,
        nouns=("wk", "woche"),
        adverbs=("weekly",),
        in_a_title="weekly|wochen(?!end)|semanal|settiman|hebdo",
    ),
    "fortnight": _Period(in_a_title="fortnight|biweekly"),
    "day": _Period(nouns=("tag", "dia", "día"), adverbs=("daily",)),
}
IN_A_YEAR = {name: period.in_a_year for name, period in _PERIODS.items() if period.in_a_year}


def period_of_noun(noun: str) -> str | None:
    """The period that a word after "per" is another name of, as "yr" is of the year."""
    return next((name for name, period in _PERIODS.items() if noun in period.nouns), None)


def period_of_adverb(adverb: str) -> str | None:
    """The period that a word such as "monthly" speaks of."""
    return next((name for name, period in _PERIODS.items() if adverb in period.adverbs), None)


def period_in(text: str) -> str | None:
    """The week, month or year of a text such as "annual rent" or "Miete mtl."."""
    spaced = " ".join(words(text))
    for name, period in _PERIODS.items():
        if period.in_a_title and re.search(rf"\b({period.in_a_title})", spaced):
            # What is half-yearly, or both daily and yearly, gets a period that is not modelled.
            other = re.search(r"\b(semi|half|bi|daily)\b", spaced)
            return f"{other[0]}-{name}" if other else name
    return None


def period_named(title: str) -> str | None:
    """The period that is a plain word of a title, as in "rent month" or "rent 5 years"."""
    found = re.search(rf"\b(\d\d? )?({'|'.join(IN_A_YEAR)})(?=s?\b)", " ".join(words(title)))
    return found[0] if found else None
