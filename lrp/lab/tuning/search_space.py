"""The values that tuning may try, as a YAML file declares them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from lrp.formats.text import located
from lrp.formats.yaml_file import read_yaml
from lrp.model.errors import InputError, unknown

Values = dict[str, Any]
_GRID_VALUES = 5  # that calibration tries across a range


@dataclass(frozen=True)
class Span:
    """A range of numbers with both its ends, on a linear or a logarithmic scale."""

    low: float
    high: float
    log: bool = False

    @property
    def whole(self) -> bool:
        """Whether the range holds whole numbers only."""
        return isinstance(self.low, int) and isinstance(self.high, int)

    def grid(self) -> list[float]:
        """Return a few different values, evenly spread on the range's scale."""
        spread = np.geomspace if self.log else np.linspace
        points = spread(self.low, self.high, _GRID_VALUES).tolist()
        return list(dict.fromkeys(map(self.rounded, points)))

    def rounded(self, value: float) -> float:
        """Round to a whole number, or else to the six digits that a parameter set shows."""
        return round(value) if self.whole else float(f"{value:.6g}")


Space = dict[str, Span | list[Any]]


def read_space(path: Path, defaults: Mapping[str, Any]) -> Space:
    """Read for each parameter a list of choices, or a range {low, high, log}.

    `defaults` has all the algorithm's parameters. A whole number there makes its range whole.
    """
    space: Space = {}
    for name, given in read_yaml(path).items():
        with located(f"{path}, {name}"):
            if name not in defaults:
                raise unknown("parameter", name, defaults)
            if isinstance(given, list) and given:
                space[name] = given
            else:
                space[name] = _span(given, defaults[name])
    if not space:
        raise InputError(f"{path}: the space has no parameters")
    return space


def _span(given: Any, default: Any) -> Span:
    if not isinstance(given, dict) or given.keys() - {"log"} != {"low", "high"}:
        raise InputError("expected a list of choices, or {low: ..., high: ..., log: true or false}")
    low, high = given["low"], given["high"]
    log = bool(given.get("log"))
    are_numbers = all(isinstance(end, Real) and math.isfinite(end) for end in (low, high))
    if not are_numbers or low >= high or (log and low <= 0):
        raise InputError("low must be a number below high, and above 0 on a log scale")
    kind = int if isinstance(default, int) else float
    return Span(kind(low), kind(high), log)


def choices(domain: Span | list[Any]) -> list[Any]:
    """Return the values that calibration tries: all of a list, or a grid across a range."""
    return domain.grid() if isinstance(domain, Span) else domain
