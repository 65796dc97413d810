"""The words by which a header or a cell says that a figure is for a day, a month or a year."""

import re

from lrp.formats.tables.words import words

IN_A_YEAR = {"year": 1, "quarter": 4, "month": 12, "week": 52}
# What may follow "per" or a slash, beside the period's own name, and what may end a unit.
_NOUNS = {
    "year": "annum yr y a an año jahr jaar",
    "month": "mo mth mes mois monat",
    "week": "wk woche",
    "day": "tag dia día",
}
AFTER_PER = {noun: period for period, nouns in _NOUNS.items() for noun in nouns.split()}
ADVERBS = {"annual": "year", "annually": "year", "daily": "day"}
ADVERBS |= {f"{period}ly": period for period in IN_A_YEAR}
# What may stand anywhere in a title, even as the beginning of a longer word.
_IN_A_TITLE = {
    "year": r"\b(annu[aeo]|anual|yearly|jahres|jahrlich|jaarl|arlig|roczn|(p a|yr)\b"
    r"|(rent|cost) pa$)",
    "quarter": r"\b(quarterly|quartal|trimestr)",
    "month": r"\b(monthly|monat|mensu?[aei]l|maand|manads|miesiecz|(pcm|mtl)\b)",
    "week": r"\b(weekly|wochen(?!end)|semanal|settiman|hebdo)",
}


def period_in(text: str) -> str | None:
    """The week, month or year of a text such as "annual rent" or "Miete mtl."."""
    spaced = " ".join(words(text))
    found = next((period for period, own in _IN_A_TITLE.items() if re.search(own, spaced)), None)
    # A half-yearly or bi-weekly figure gets a period that is not modelled, and so is refused.
    prefix = re.search(r"\b(semi|half|bi)\b", spaced)
    return f"{prefix[0]}-{found}" if found and prefix else found
