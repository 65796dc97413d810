"""A run for each variant of an experiment, with its means: MLflow can then compare variants."""

import json
from collections.abc import Iterator
from itertools import cycle
from urllib.parse import quote

import numpy as np
import pandas as pd

from lrp.lab.report.cells import KEYS, cell_frame, source_of
from lrp.lab.run.tasks import OK
from lrp.lab.store.database import Store
from lrp.lab.store.entries import Experiment, Run, new_run, on_steps
from lrp.lab.store.runs import UNUSED, RunPlan
from lrp.showing.maps.map_data import COLOURS
from lrp.toolkit.fingerprint import short_hash

SUMMARY = "lrp.summary"  # the tag of such a run: a hash of what it says
_DEFAULT_EXPERIMENT = "0"  # which MLflow makes in every store
Curves = dict[str, list[float]]


def refresh(store: Store, experiment: Experiment, plan: RunPlan, runs: pd.DataFrame) -> None:
    """Add the summaries that are new, and mark each run that the plan does not use."""
    stored, current = store.tagged([experiment], SUMMARY), set(runs.get("run_id", []))
    known = {run.tags[SUMMARY]: run.id for run in stored if run.active}
    homes = [each.id for each in store.experiments() if each.active]
    for run, curves in summaries(plan, runs, homes):
        if run.tags[SUMMARY] in known:
            current.add(known[run.tags[SUMMARY]])
        else:
            store.add(plan.name, run, curves)
    every = [run for run in [*stored, *store.tagged([experiment], "lrp.key")] if run.active]
    store.tag_runs([run for run in every if run.id in current], UNUSED, None)
    store.tag_runs([run for run in every if run.id not in current], UNUSED, "true")


def summaries(plan: RunPlan, runs: pd.DataFrame, homes: list[str]) -> Iterator[tuple[Run, Curves]]:
    """A run for each variant, with its mean curves. `homes` are the ids of all experiments."""
    cells = cell_frame(plan, runs)
    solved = runs[runs["status"] == OK]
    longest = max((run.cpu_seconds - run.curve[0][0] for run in solved.itertuples()), default=0)
    variants = cells[cells["counted"]].groupby("variant", sort=False)
    for (label, part), colour in zip(variants, cycle(COLOURS)):
        whole, algorithm = part[part["holes"] == 0], part["algorithm"].iloc[0]
        own = runs.merge(whole[[*KEYS, "variant", "reference"]])
        figures = {
            "gap": whole["mean_gap"].mean(), "gap_sd": whole["gap_sd"].mean(),
            "gap_of_best": whole["gap"].mean(), "cost": whole["mean"].mean(),
            "cost_sd": whole["sd"].mean(), "cpu_seconds": whole["seconds"].mean(),
            "instances": len(whole), "runs": len(own), "overruns": whole["overruns"].sum(),
            "instances_left_out": len(part) - len(whole),
        }  # fmt: skip
        metrics = {name: round(float(x), 4) for name, x in figures.items() if np.isfinite(x)}
        costs = np.array([on_steps(_since_the_first(curve), longest) for curve in own["curve"]])
        curves = {"curve_cost": costs.mean(axis=0).tolist()} if len(own) else {}
        if len(own) and (own["reference"] > 0).all():
            gaps = 100 * (costs / own[["reference"]].to_numpy() - 1)
            curves["curve_gap"] = gaps.mean(axis=0).tolist()
        method = next(cell.method for cell in plan.cells if cell.label == label)
        params = {"algorithm": algorithm, "variant": label, "source": source_of(algorithm)}
        tags = {SUMMARY: short_hash((params, method, metrics, curves, colour, _note(method, [])))}
        tags["mlflow.runColor"] = colour  # left to itself, MLflow may give two variants the same
        tags["mlflow.note.content"] = _note(method, homes)
        yield new_run(label, tags, params, metrics), curves


def _since_the_first(curve: list[list[float]]) -> list[list[float]]:
    """A mean over runs would otherwise begin only when the slowest construction is done."""
    return [[seconds - curve[0][0], cost] for seconds, cost in curve]


def _note(method: str, homes: list[str]) -> str:
    search = quote(f"tags.`lrp.method` = '{method}'")
    # With one experiment, MLflow's comparison would open on that experiment's own view instead.
    among = quote(json.dumps(list(dict.fromkeys([*homes, _DEFAULT_EXPERIMENT]))))
    link = f"#/compare-experiments/s?experiments={among}&searchFilter={search}"
    link += f"&orderByKey={quote('metrics.`gap`')}&orderByAsc=true"
    return (
        "Means over the instances. `gap` is that of the mean over the seeds, which summary.csv "
        "calls 'gap of mean'. `gap_of_best` is that of the best seed, which summary.csv calls "
        "'gap'. sd is between seeds. A curve's step is a CPU millisecond since each run's first "
        "solution. "
        f"[All stored runs with this code and these parameters]({link})"
    )
