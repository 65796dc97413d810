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
_GRID = 5  # values that calibration tries across a range


@dataclass(frozen=True)
class Span:
    low: float
    high: float
    log: bool = False

    @property
    def whole(self) -> bool:
        return isinstance(self.low, int) and isinstance(self.high, int)

    def grid(self) -> list[float]:
        points = (np.geomspace if self.log else np.linspace)(self.low, self.high, _GRID).tolist()
        return list(dict.fromkeys(round(x) if self.whole else float(f"{x:.6g}") for x in points))


Space = dict[str, Span | list[Any]]


def read_space(path: Path, defaults: Mapping[str, Any]) -> Space:
    """Each parameter has a list of choices, or a range {low, high, log}."""
    space: Space = {}
    for name, given in read_yaml(path).items():
        with located(f"{path}, {name}"):
            if name not in defaults:
                raise unknown("parameter", name, defaults)
            space[name] = (
                given if isinstance(given, list) and given else _span(given, defaults[name])
            )
    if not space:
        raise InputError(f"{path}: the space has no parameters")
    return space


def _span(given: Any, default: Any) -> Span:
    if not (isinstance(given, dict) and {"low", "high"} <= given.keys() <= {"low", "high", "log"}):
        raise InputError("expected a list of choices, or {low: ..., high: ..., log: true or false}")
    low, high, log = given["low"], given["high"], bool(given.get("log"))
    if (
        not all(isinstance(x, Real) and math.isfinite(x) for x in (low, high))
        or low >= high
        or (log and low <= 0)
    ):
        raise InputError("low must be a number below high, and above 0 on a log scale")
    kind = int if isinstance(default, int) else float
    return Span(kind(low), kind(high), log)


def choices(domain: Span | list[Any]) -> list[Any]:
    return domain.grid() if isinstance(domain, Span) else domain
