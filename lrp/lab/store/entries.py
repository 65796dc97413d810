"""MLflow's experiments and runs as plain data, and what lrp keeps in them (docs/formats.md)."""

import json
import math
import os
import sys
import time
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from lrp.lab.run.tasks import FAILED, RunOutcome

CHUNK = 4000  # MLflow cuts longer tags
LOST = "lrp.lost"  # a key that only the row of a stored run which can no longer be used has
# The CPU milliseconds at which a curve has a point.
STEPS = [1, 2, 5, *(step * power for power in (1, 10) for step in (10, 15, 20, 30, 40, 50, 70))]
STEPS += [1000, 1500, 2000, 3000, 5000]
STEPS += [digit * 10**power for power in range(4, 7) for digit in (1, 2, 5)] + [10**7]
_PROVENANCE = "lrp.provenance."


class Experiment(NamedTuple):
    id: str
    name: str
    active: bool
    tags: dict[str, str]


class Run(NamedTuple):
    id: str
    experiment: str  # its id
    title: str
    status: str  # MLflow's
    active: bool
    began: int  # milliseconds
    ended: int
    tags: dict[str, str]
    params: dict[str, str]
    metrics: dict[str, float]  # without the curves


def new_run(
    title: str, tags: Mapping[str, str], params: Mapping[str, Any], metrics: Mapping[str, float]
) -> Run:
    now = round(1000 * time.time())
    began = now - round(1000 * metrics.get("wall_seconds", 0))
    status = "FAILED" if tags.get("status") == FAILED else "FINISHED"
    tags = {**tags, "mlflow.source.name": "lrp", "mlflow.user": os.environ.get("USER", "lrp")}
    texts = {name: str(value)[:CHUNK] for name, value in params.items()}
    return Run("", "", title[:250], status, True, began, now, tags, texts, dict(metrics))


def outcome_tags(outcome: RunOutcome) -> dict[str, str]:
    curve = json.dumps([[round(seconds, 4), cost] for seconds, cost in outcome.curve])
    return {
        **{_PROVENANCE + name: value for name, value in outcome.provenance.items()},
        **pieces("lrp.routes", json.dumps(outcome.routes, separators=(",", ":"))),
        **pieces("lrp.curve", curve),
        "status": outcome.status,
        **({"cause": outcome.cause[:CHUNK]} if outcome.cause else {}),
    }


def row_of(run: Run) -> dict[str, Any]:
    tags, params = run.tags, run.params
    texts = {name: _whole_list(f"lrp.{name}", tags) for name in ("routes", "curve")}
    lacking = [f"lrp.{name}" for name, text in texts.items() if not text]
    if lacking or "status" not in tags:
        return lost(f"its tag {[*lacking, 'status'][0]} was deleted or changed")
    own = ", ".join(f"{k[7:]}={v}" for k, v in sorted(params.items()) if k.startswith("params."))
    return {
        **run.metrics,
        **{k.removeprefix(_PROVENANCE): v for k, v in tags.items() if k.startswith(_PROVENANCE)},
        "parameters": sys.intern(own),  # most runs have the same
        "time_limit": _number(params.get("time_limit")),
        "iteration_limit": _number(params.get("iterations")),
        "workers": _number(params.get("workers", "1")),
        "status": tags["status"],
        "cause": tags.get("cause", ""),
        "routes": texts["routes"],
        "curve": json.loads(texts["curve"]),
        "run_id": run.id,
    }


def lost(how: str) -> dict[str, Any]:
    """The row of a stored run that can no longer be used, for this reason."""
    return {"status": FAILED, "cause": f"lost in MLflow: {how}", LOST: True}


def on_steps(curve: Sequence[Sequence[float]], seconds: float) -> list[float]:
    """The best cost by each of `STEPS`, up to the first that is `seconds` or more.

    It is not a number before the first solution, and final at the last step.
    """
    times, costs = [1000 * point[0] for point in curve], [math.nan, *(point[1] for point in curve)]
    before_the_end = [step for step in STEPS[:-1] if step < 1000 * seconds]
    return [costs[bisect_right(times, step)] for step in before_the_end] + costs[-1:]


def _number(text: str | None) -> float:
    return math.nan if text in (None, "None") else float(str(text))


def _whole_list(prefix: str, tags: Mapping[str, str]) -> str:
    """The JSON list in these tags, or nothing if a piece is missing."""
    text = joined(prefix, tags)
    return text if text[:1] + text[-1:] == "[]" and text.count("[") == text.count("]") else ""


def pieces(prefix: str, text: str) -> dict[str, str]:
    return {f"{prefix}.{i // CHUNK}": text[i : i + CHUNK] for i in range(0, len(text), CHUNK)}


def joined(prefix: str, tags: Mapping[str, str]) -> str:
    def found() -> Iterator[str]:
        for number in range(len(tags)):
            if f"{prefix}.{number}" not in tags:
                return
            yield tags[f"{prefix}.{number}"]

    return "".join(found())
