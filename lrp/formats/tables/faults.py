"""Collects the faults of a user's tables, so that one attempt reports them all."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from lrp.formats.text import LocatedError, located

_MOST_ALIKE, _MOST_SHOWN = 3, 60
# What differs between two faults of one kind: the row's number, and the cell's content.
_PARTICULARS = re.compile(
    r"(?<=, row )\d+|(?<= is )'[^']*'|(?<= id )'[^']*'|-?\b\d[\d.]*\b(?!.*: )"
)


class Faults:
    """The messages so far. Of many that differ only in their row, the first few are kept."""

    def __init__(self) -> None:
        self._kinds = Counter[str]()
        self._shown: list[tuple[str, str]] = []  # each message with its kind

    def __len__(self) -> int:
        return self._kinds.total()

    @contextmanager
    def at(self, place: object) -> Iterator[None]:
        """Note an input error that the block raises, with this place if it has none, and go on."""
        try:
            with located(place):
                yield
        except LocatedError as error:
            if self._shown and self._shown[-1][1] == str(error):
                return  # one cell may give two fields
            self._kinds[kind := _PARTICULARS.sub("", str(error))] += 1
            if self._kinds[kind] <= _MOST_ALIKE and len(self._shown) < _MOST_SHOWN:
                self._shown.append((kind, str(error)))

    def raise_if_any(self) -> None:
        """Raise one error that lists them."""
        lines, listed = [], Counter[str]()
        for kind, message in self._shown:
            listed[kind] += 1
            more = self._kinds[kind] - _MOST_ALIKE if listed[kind] == _MOST_ALIKE else 0
            lines.append(message + f" (and {more:,} more like this)" * (more > 0))
        if len(lines) > 1:
            first = f"; the first {_MOST_SHOWN}" * (len(lines) == _MOST_SHOWN)
            lines.insert(0, f"there are {len(self):,} faults{first}:")
        if lines:
            raise LocatedError("\n  ".join(lines))
