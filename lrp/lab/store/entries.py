"""MLflow's experiments and runs as plain data, and what lrp keeps in them (docs/formats.md)."""

import json
import math
import os
import sys
import time
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from lrp.lab.run.tasks import FAILED, RunOutcome

LOST = "lrp.lost"  # a key that only the row of a stored run which can no longer be used has
CURVE_PREFIX = "curve_"  # of the names of the metrics that have a value for each step
# MLflow's statuses of a run that has ended.
RUN_FINISHED = "FINISHED"
RUN_FAILED = "FAILED"
# The CPU milliseconds at which a curve has a point.
STEPS = [
    1, 2, 5,
    10, 15, 20, 30, 40, 50, 70,
    100, 150, 200, 300, 400, 500, 700,
    1_000, 1_500, 2_000, 3_000, 5_000,
    10_000, 20_000, 50_000,
    100_000, 200_000, 500_000,
    1_000_000, 2_000_000, 5_000_000,
    10_000_000,
]  # fmt: skip
_LONGEST_VALUE = 4000  # characters of a tag or a parameter; MLflow cuts longer ones
_LONGEST_TITLE = 250  # characters
_PROVENANCE = "lrp.provenance."
_OWN_PARAMETER = "params."  # before the name of a parameter of the algorithm

Curves = Mapping[str, Sequence[float]]  # by a metric's name, its values at the first of `STEPS`


class Experiment(NamedTuple):
    """An experiment as MLflow has it."""

    id: str
    name: str
    active: bool  # or else deleted
    tags: dict[str, str]


class Run(NamedTuple):
    """A run as MLflow has it. Its two ids are empty until it is stored."""

    id: str
    experiment_id: str
    title: str
    status: str  # MLflow's
    active: bool  # or else deleted
    began: int  # milliseconds since 1970
    ended: int  # likewise; 0 if it has not ended
    tags: dict[str, str]
    params: dict[str, str]
    metrics: dict[str, float]  # without the curves


def new_run(
    title: str, tags: Mapping[str, str], params: Mapping[str, Any], metrics: Mapping[str, float]
) -> Run:
    """Return a run that ends now and is not stored yet. It has failed if its tags say so."""
    now = round(1000 * time.time())
    return Run(
        id="",
        experiment_id="",
        title=title[:_LONGEST_TITLE],
        status=RUN_FAILED if tags.get("status") == FAILED else RUN_FINISHED,
        active=True,
        began=now - round(1000 * metrics.get("wall_seconds", 0)),
        ended=now,
        tags={**tags, "mlflow.source.name": "lrp", "mlflow.user": os.environ.get("USER", "lrp")},
        params={name: str(value)[:_LONGEST_VALUE] for name, value in params.items()},
        metrics=dict(metrics),
    )


def outcome_tags(outcome: RunOutcome) -> dict[str, str]:
    """Return the tags that hold a run's provenance, routes, curve, status and cause."""
    curve = [[round(seconds, 4), cost] for seconds, cost in outcome.curve]
    tags = {_PROVENANCE + name: value for name, value in outcome.provenance.items()}
    tags |= pieces("lrp.routes", json.dumps(outcome.routes, separators=(",", ":")))
    tags |= pieces("lrp.curve", json.dumps(curve))
    tags["status"] = outcome.status
    if outcome.cause:
        tags["cause"] = outcome.cause[:_LONGEST_VALUE]
    return tags


def row_of(run: Run) -> dict[str, Any]:
    """Return a stored run's row for the table of runs, or a `lost` one if it lacks a tag."""
    routes = joined("lrp.routes", run.tags)
    curve = joined("lrp.curve", run.tags)
    is_intact = {
        "lrp.routes": _is_whole_list(routes),
        "lrp.curve": _is_whole_list(curve),
        "status": "status" in run.tags,
    }
    damaged = [tag for tag in is_intact if not is_intact[tag]]
    if damaged:
        return lost(f"its tag {damaged[0]} was deleted or changed")
    own = sorted(_under(_OWN_PARAMETER, run.params).items())
    parameters = ", ".join(f"{name}={value}" for name, value in own)
    return {
        **run.metrics,
        **_under(_PROVENANCE, run.tags),
        "parameters": sys.intern(parameters),  # most runs have the same
        "time_limit": _number(run.params.get("time_limit")),
        "iteration_limit": _number(run.params.get("iterations")),
        "workers": _number(run.params.get("workers", "1")),
        "status": run.tags["status"],
        "cause": run.tags.get("cause", ""),
        "routes": routes,
        "curve": json.loads(curve),
        "run_id": run.id,
    }


def lost(how: str) -> dict[str, Any]:
    """Return the row of a stored run that can no longer be used, for this reason."""
    return {"status": FAILED, "cause": f"lost in MLflow: {how}", LOST: True}


def on_steps(curve: Sequence[Sequence[float]], seconds: float) -> list[float]:
    """Return the best cost by each of `STEPS`, up to the first that is `seconds` or more.

    `curve` has pairs of CPU seconds and costs. The result is not a number before the first
    solution, and the final cost at the last step.
    """
    milliseconds = [1000 * when for when, _ in curve]
    costs = [math.nan] + [cost for _, cost in curve]
    before_the_end = [step for step in STEPS[:-1] if step < 1000 * seconds]
    return [costs[bisect_right(milliseconds, step)] for step in before_the_end] + [costs[-1]]


def pieces(prefix: str, text: str) -> dict[str, str]:
    """Return the tags `prefix.0`, `prefix.1` and so on, which together hold a long text."""
    starts = range(0, len(text), _LONGEST_VALUE)
    return {
        f"{prefix}.{number}": text[start : start + _LONGEST_VALUE]
        for number, start in enumerate(starts)
    }


def joined(prefix: str, tags: Mapping[str, str]) -> str:
    """Return the text that `pieces` has split, as far as the first piece that is missing."""
    found: list[str] = []
    while f"{prefix}.{len(found)}" in tags:
        found.append(tags[f"{prefix}.{len(found)}"])
    return "".join(found)


def _is_whole_list(text: str) -> bool:
    """Return whether the text of a JSON list has all its pieces, which is quicker than parsing."""
    return text.startswith("[") and text.endswith("]") and text.count("[") == text.count("]")


def _under(prefix: str, values: Mapping[str, str]) -> dict[str, str]:
    """Return the entries whose keys start with the prefix, without it."""
    return {
        key.removeprefix(prefix): value for key, value in values.items() if key.startswith(prefix)
    }


def _number(text: str | None) -> float:
    if text is None or text == "None":
        return math.nan
    return float(text)
