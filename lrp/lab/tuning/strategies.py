"""The ways to search a space of parameter values."""

from collections.abc import Callable
from typing import Any

from lrp.lab.tuning.search_space import Space, Span, Values, choices
from lrp.model.errors import InputError

Score = Callable[[Values], float]  # makes a trial of these values; lower is better


def one_at_a_time(space: Space, start: Values, score: Score, *, trials: int) -> None:
    """The LRPH paper's calibration: each parameter's best value in turn, until none changes."""
    best = start
    scores = {repr(start): score(start)}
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


def with_optuna(space: Space, start: Values, score: Score, *, trials: int) -> None:
    """Score the start, and then the values that Optuna's TPE sampler suggests.

    The sampler is seeded, so that a repeated command finds its runs in the store.
    """
    try:
        import optuna
    except ImportError:
        raise InputError(
            'Optuna is not installed: run pip install ".[tune]" in a clone, '
            "or use strategy=one-at-a-time"
        ) from None

    def suggest(trial: Any, name: str, domain: Span | list[Any]) -> Any:
        if isinstance(domain, list):
            # Optuna warns of a choice that is a mapping, as profiles are, so it gets positions.
            return domain[trial.suggest_categorical(name, range(len(domain)))]
        if domain.whole:
            return trial.suggest_int(name, domain.low, domain.high, log=domain.log)
        return domain.rounded(trial.suggest_float(name, domain.low, domain.high, log=domain.log))

    def objective(trial: Any) -> float:
        return score({name: suggest(trial, name, domain) for name, domain in space.items()})

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=0))
    score(start)
    study.optimize(objective, n_trials=trials - 1)


STRATEGIES = {"optuna": with_optuna, "one-at-a-time": one_at_a_time}
