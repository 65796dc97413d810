"""The words by which a header or a cell says that a figure is for a day, a month or a year."""

import re

from lrp.formats.tables.words import words

IN_A_YEAR = {"year": 1, "quarter": 4, "month": 12, "week": 52}
# Other names of a period that may follow "per" or a slash, as in "EUR/yr".
_NOUNS = {
    "year": "annum yr y a an año jahr jaar",
    "month": "mo mth mes mois monat",
    "week": "wk woche",
    "day": "tag dia día",
}
AFTER_PER = {noun: period for period, nouns in _NOUNS.items() for noun in nouns.split()}
# Words that may end a unit, as in "EUR monthly".
ADVERBS = {"annual": "year", "annually": "year", "daily": "day"}
ADVERBS |= {f"{period}ly": period for period in IN_A_YEAR}
# What may stand anywhere in a title, even as the beginning of a longer word.
_IN_A_TITLE = {
    "year": r"\b(annu[aeo]|anual|yearly|jahres|jahrlich|jaarl|arlig|roczn"
    r"|(p a|yr)\b|(rent|cost) pa$)",
    "quarter": r"\b(quarterly|quartal|trimestr)",
    "month": r"\b(monthly|monat|mensu?[aei]l|maand|manads|miesiecz|(pcm|mtl)\b)",
    "week": r"\b(weekly|wochen(?!end)|semanal|settiman|hebdo)",
    "fortnight": r"\b(fortnight|biweekly)",
}


def period_in(text: str) -> str | None:
    """The week, month or year of a text such as "annual rent" or "Miete mtl."."""
    spaced = " ".join(words(text))
    found = next((period for period, own in _IN_A_TITLE.items() if re.search(own, spaced)), None)
    # A figure that is half-yearly, or both daily and yearly, gets a period that is not modelled.
    other = re.search(r"\b(semi|half|bi|daily)\b", spaced)
    return f"{other[0]}-{found}" if found and other else found


def period_named(title: str) -> str | None:
    """The period that is a plain word of a title, as in "rent month" or "rent 5 years"."""
    found = re.search(rf"\b(\d\d? )?({'|'.join(IN_A_YEAR)})(?=s?\b)", " ".join(words(title)))
    return found[0] if found else None
