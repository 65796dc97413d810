"""A declared space of parameter values, and two ways to search it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from lrp.formats.text import located
from lrp.formats.yaml_file import read_yaml
from lrp.model.errors import InputError, unknown

Values = dict[str, Any]
Score = Callable[[Values], float]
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


def one_at_a_time(space: Space, start: Values, score: Score, trials: int) -> None:
    """The LRPH paper's calibration: each parameter's best value in turn, until none changes."""
    best, scores = start, {repr(start): score(start)}
    while True:
        before = best
        for name, domain in space.items():
            for value in choices(domain):
                values = {**best, name: value}
                if repr(values) not in scores:
                    if len(scores) >= trials:
                        return
                    scores[repr(values)] = score(values)
                if scores[repr(values)] < scores[repr(best)]:
                    best = values
        if best is before:
            return


def with_optuna(space: Space, start: Values, score: Score, trials: int) -> None:
    """The sampler is seeded, so that a repeated command finds its runs in the store."""
    try:
        import optuna
    except ImportError:
        raise InputError(
            'Optuna is not installed: run pip install ".[tune]" in a clone, '
            "or use strategy=one-at-a-time"
        ) from None

    def suggest(trial: Any, name: str, domain: Span | list[Any]) -> Any:
        if isinstance(domain, list):
            return trial.suggest_categorical(name, domain)
        if domain.whole:
            return trial.suggest_int(name, domain.low, domain.high, log=domain.log)
        return float(f"{trial.suggest_float(name, domain.low, domain.high, log=domain.log):.6g}")

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=0))
    score(start)
    study.optimize(
        lambda trial: score({n: suggest(trial, n, d) for n, d in space.items()}),
        n_trials=trials - 1,
    )


STRATEGIES = {"optuna": with_optuna, "one-at-a-time": one_at_a_time}
