"""Parameters are frozen dataclasses that check their values when they are built."""

import math
import typing
from dataclasses import dataclass, fields
from numbers import Real
from typing import Annotated, Any, Literal, NamedTuple

from lrp.model.errors import InputError, unknown


class Range(NamedTuple):
    """The values that a numeric parameter may take, and how a message names them."""

    least: float
    most: float
    wording: str


Count = Annotated[int, Range(0, 1e12, "0 or more")]
Size = Annotated[int, Range(1, 1e12, "1 or more")]
Amount = Annotated[float, Range(0, 1e12, "0 or more")]
Positive = Annotated[float, Range(1e-12, 1e12, "above 0")]
Share = Annotated[float, Range(0, 1, "between 0 and 1")]


@dataclass(frozen=True)
class Checked:
    """The base of parameters. It checks each field, and that no `*_max` is below its `*_min`."""

    def __post_init__(self) -> None:
        conform(self)
        for name, most in vars(self).items():
            least = getattr(self, name.removesuffix("_max") + "_min", -math.inf)
            if name.endswith("_max") and least > most:
                raise InputError(f"{name} is {most:g}, below its minimum of {least:g}")


def conform(parameters: Any) -> None:
    """Check each field against its annotation, and give equal numbers one representation."""
    hints = typing.get_type_hints(type(parameters), include_extras=True)
    for field in fields(parameters):
        value = _checked(field.name, getattr(parameters, field.name), hints[field.name])
        object.__setattr__(parameters, field.name, value)


def _checked(name: str, value: Any, hint: Any) -> Any:
    if typing.get_origin(hint) is Literal:
        if value not in typing.get_args(hint):
            raise unknown(name, value, map(str, typing.get_args(hint)))
        return value
    kind, notes = hint, []
    if typing.get_origin(hint) is Annotated:
        kind, *notes = typing.get_args(hint)
    if kind is bool and not isinstance(value, bool):
        raise InputError(f"{name} is {value!r}, but it must be true or false")
    if kind not in (int, float):
        return value
    if isinstance(value, bool) or not isinstance(value, Real | float) or not math.isfinite(value):
        raise InputError(f"{name} is {value!r}, which is not a finite number")
    if kind is int and value % 1:
        raise InputError(f"{name} is {value!r}, but it must be a whole number")
    for note in notes:
        if isinstance(note, Range) and not note.least <= float(value) <= note.most:
            limit = " and at most 1e12" if float(value) > 1e12 else ""
            raise InputError(f"{name} is {value!r}, but it must be {note.wording}{limit}")
    return kind(value)
