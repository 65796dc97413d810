"""Declares a field of a depot, a customer or a vehicle type, and checks the values given for it.

The classes' keyword arguments, the columns of users' tables, the keys of the instance JSON, an
instance's digest and the docs' list of columns all follow from these declarations.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from numbers import Integral, Real
from typing import Any, Literal

import numpy as np

from lrp.model.errors import InputError

MAX_MAGNITUDE = 1e15
Part = Literal["depots", "customers", "vehicle_types"]
# What ends the names of the fields, and of the unit, of each kind of load: demand, demand_2, ...
LOAD_KINDS = ("", "_2", "_3", "_4")


class Values(Enum):
    """What a field may hold."""

    COORDINATE = "any number, or None"
    AMOUNT = "a number from 0 up"
    POSITIVE = "a number above 0, or None"
    LIMIT = "a number from 0 up; infinity or None for no limit"
    COUNT = "a whole number from 0 up; infinity or None for no limit"
    YES_NO = "True or False"
    TEXT = "any text, or one of the field's `choices`"
    SPANS = "a list of pairs of a start and an end, which may be infinity or None"
    # An instance turns the ids in these two into positions.
    REFERENCE = "the position or the id of an item of the part that it `refers` to, or None"
    REFERENCES = "a list of such positions or ids; None for all"


_NUMBERS = (Values.COORDINATE, Values.AMOUNT, Values.POSITIVE, Values.LIMIT, Values.COUNT)


@dataclass(frozen=True)
class Field:
    """One field of a depot, a customer or a vehicle type: its name, default and meaning."""

    part: Part
    name: str
    default: Any
    values: Values
    meaning: str  # a sentence or two for the docs
    # What it is measured in: load, load_2 to load_4, distance, time or cost; clock, a time of day;
    # speed, a distance for each time; or rate, time_rate and load_rate, a cost for each distance,
    # time and load.
    unit: str | None = None
    choices: tuple[str, ...] = ()
    refers: Part = "depots"
    # A field of the first release is always in a digest and a file. Others are left out at their
    # default, so that adding a field changes nothing for the instances that do not use it.
    classic: bool = False

    @property
    def is_numeric(self) -> bool:
        """Whether the field holds a number, rather than a text, a truth value or a list."""
        return self.values in _NUMBERS

    def checked(self, value: Any) -> Any:
        """The value in its one representation. Raises `InputError` if the field cannot hold it."""
        name = self.name
        if self.is_numeric:
            return checked_number(name, value, self.values)
        if self.values is Values.YES_NO:
            if not isinstance(value, bool | np.bool_):
                raise InputError(f"{name} is {value!r}; write true or false")
            return bool(value)
        if self.values is Values.REFERENCE:
            return _reference(name, value)
        if self.values is Values.REFERENCES:
            return None if value is None else _references(name, value)
        if self.values is Values.SPANS:
            return _spans(name, value)
        if self.choices and value not in ("", *self.choices):
            raise InputError(f"{name} is {value!r}; write {', '.join(self.choices)} or nothing")
        return value


def checked_number(name: str, value: Any, values: Values) -> float | int | None:
    """The number in its one representation. Raises `InputError` if it is not among `values`."""
    if value is None and values is not Values.AMOUNT:
        return math.inf if values is Values.LIMIT else None
    # The test for `Real` is slow, so the usual types come first.
    is_number = isinstance(value, (float, int, Real)) and not isinstance(value, bool)
    if not is_number or value != value:  # only NaN differs from itself
        raise InputError(f"{name} is {value!r}, which is not a number")
    if value == math.inf and values in (Values.LIMIT, Values.COUNT):
        return math.inf if values is Values.LIMIT else None
    size: Any = abs(value)  # an integer may be too large for a float
    if size > MAX_MAGNITUDE:
        raise InputError(f"{name} is beyond the limit of {MAX_MAGNITUDE:g}")
    number = float(value)
    if number < 0 and values is not Values.COORDINATE:
        raise InputError(f"{name} is {number:g}, but it cannot be negative")
    if values is Values.POSITIVE and number < 1 / MAX_MAGNITUDE:
        raise InputError(f"{name} is {number:g}, but it must be above 0")
    if values is Values.COUNT and not number.is_integer():
        raise InputError(f"{name} is {number:g}, but it must be a whole number")
    return int(number) if values is Values.COUNT else number


def _spans(name: str, value: Any) -> tuple[Any, ...]:
    try:
        pairs = [(start, end) for start, end in ([] if value is None else value)]
    except (TypeError, ValueError):
        raise InputError(f"{name} is {value!r}; write pairs, as in [(8, 12), (14, 18)]") from None
    spans = []
    for given_start, given_end in pairs:
        start: Any = checked_number(f"a start in {name}", given_start, Values.AMOUNT)
        end: Any = checked_number(f"an end in {name}", given_end, Values.LIMIT)
        if end < start:
            raise InputError(f"{name} has the end {end:g}, which is before its start, {start:g}")
        spans.append((start, end))
    return tuple(spans)


def _reference(name: str, value: Any) -> Any:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, bool) or not isinstance(value, Integral | str | None):
        raise InputError(f"{name} is {value!r}, which is neither a position nor an id")
    return value


def _references(name: str, value: Any) -> tuple[Any, ...]:
    """One id or position stands for a list of one."""
    listed = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    references = tuple(_reference(name, each) for each in listed)
    if None in references:
        raise InputError(f"{name} has None, which is neither a position nor an id")
    return references
