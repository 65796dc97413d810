"""The ways to search a space of parameter values."""

from collections.abc import Callable
from typing import Any

from lrp.lab.tuning.search_space import Space, Span, Values, choices
from lrp.model.errors import InputError

Score = Callable[[Values], float]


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
