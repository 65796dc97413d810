"""Titles and ids as people spell them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from lrp.formats.numerals import in_ascii
from lrp.model.errors import InputError, unknown

LONGEST_TITLE = 200  # characters that count
_MOST_SUGGESTED = 20  # unknown ids for which a likely one is looked for
BRACKET = re.compile(r"[(\[]([^)\]]*)[)\]]")


def words(text: str) -> list[str]:
    """The words of a title in lower case and without accents. A capital begins a new word."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:LONGEST_TITLE])
    bare = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", bare.lower())


def plain(title: str) -> str:
    """The title's letters and digits, without a unit in brackets."""
    return "".join(words(BRACKET.sub("", in_ascii(title[:LONGEST_TITLE]))))


def titles_named(name: str, titles: Sequence[str]) -> list[str]:
    """The titles that a user means by `name`. Unless one has that very name, it may lack a unit."""
    exact = [title for title in titles if title.casefold() == name.casefold()]
    spelling = "".join(words(name))
    if exact or not spelling:
        return exact
    return [title for title in titles if spelling in ("".join(words(title)), plain(title))]


class Ids:
    """Finds the position of an id among `names`."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self._places = {name: place for place, name in enumerate(names)}
        counts = Counter(name.casefold() for name in names)
        folded = {name.casefold(): place for name, place in self._places.items()}
        self._folded = {name: place for name, place in folded.items() if counts[name] == 1}
        self._strangers = 0

    def place(self, text: str) -> int | None:
        """The position of the id, or None. Case counts only if two ids differ in no other way."""
        return self._places.get(text, self._folded.get(text.casefold()))

    def unknown(self, kind: str, text: str) -> InputError:
        """The error for an id that no item has. A search is slow, so only the first get a hint."""
        self._strangers += 1
        is_early = self._strangers <= _MOST_SUGGESTED
        return unknown(kind, text, filter(None, self.names) if is_early else ())
