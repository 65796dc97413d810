"""What the user has said about how to read the data: by flags, or in the data's own options."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

from lrp.model.errors import InputError, unknown

MOST_DAYS = 366  # of a year
_LISTS = ("ignore", "columns", "keep")
_SINGLES = ("rounding", "encoding", "days_per_year")
Pairs = Mapping[str, Any] | Iterable[str]  # as {"rent": "opening_cost"} or ["rent=opening_cost"]


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of `lrp.read`. `ignore`, `columns` and `keep` become lists of texts."""

    rounding: str | None = None
    encoding: str | None = None
    ignore: Iterable[str] = ()
    columns: Pairs = ()
    keep: Pairs = ()
    days_per_year: float | None = None
    many_days: bool = False  # whether the orders are read too
    # By table, the columns that a variant of the problem reads.
    further: Mapping[str, Iterable[str]] = field(default_factory=dict)
    saved: "Options | None" = None  # those in the data, over which these win

    def __post_init__(self) -> None:
        days = self.days_per_year
        is_number = isinstance(days, Real) and not isinstance(days, bool)
        if days is not None and not (is_number and 1 <= days <= MOST_DAYS):
            raise InputError(f"days per year is {days!r}; write a number from 1 to {MOST_DAYS}")
        for name in _LISTS:
            object.__setattr__(self, name, _texts(getattr(self, name)))

    def over(self, content: Mapping[Any, Any]) -> "Options":
        """These options on top of those of an options file with this content."""
        given: dict[str, Any] = {}
        for key, value in content.items():
            name = str(key).strip("- ").lower().replace("-", "_").replace(" ", "_")
            name = "columns" if name == "column" else name
            if name not in (*_LISTS, *_SINGLES):
                raise unknown("option", key, (*_LISTS, *_SINGLES))
            if name in _LISTS:
                given[name] = [*given.get(name, ()), *_texts(value)]
            elif text := " ".join(_texts(value)):
                is_days = name == "days_per_year" and text.replace(".", "", 1).isdecimal()
                given[name] = float(text) if is_days else text
        saved = Options(**given)
        singles = {name: getattr(self, name) or getattr(saved, name) for name in _SINGLES}
        return replace(self, saved=saved, **singles)


def _texts(given: Any) -> list[str]:
    """The values of a flag that may be repeated, from one value, a list or a mapping."""
    if isinstance(given, Mapping):
        return [f"{key}={','.join(_texts(value))}" for key, value in given.items()]
    if isinstance(given, Iterable) and not isinstance(given, str):
        return [text for each in given for text in _texts(each)]
    return [] if given in (None, "") else [str(given)]
