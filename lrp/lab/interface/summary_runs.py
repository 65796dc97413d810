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
from lrp.lab.store.entries import Curves, Experiment, Run, new_run, on_steps
from lrp.lab.store.runs import UNUSED, RunPlan
from lrp.showing.maps.map_data import COLOURS
from lrp.toolkit.fingerprint import short_hash

SUMMARY = "lrp.summary"  # the tag of such a run: a hash of what it says
_DEFAULT_EXPERIMENT = "0"  # which MLflow makes in every store
_DECIMALS = 4  # of a mean


def refresh(store: Store, experiment: Experiment, plan: RunPlan, runs: pd.DataFrame) -> None:
    """Add the summaries that are new, and mark each run that the plan does not use."""
    stored_summaries = [run for run in store.tagged([experiment], SUMMARY) if run.active]
    id_by_hash = {run.tags[SUMMARY]: run.id for run in stored_summaries}
    used_ids = set(runs.get("run_id", []))
    experiment_ids = [each.id for each in store.experiments() if each.active]
    for summary, curves in summaries(plan, runs, experiment_ids):
        if summary.tags[SUMMARY] in id_by_hash:
            used_ids.add(id_by_hash[summary.tags[SUMMARY]])
        else:
            store.add(plan.name, summary, curves)
    single_runs = [run for run in store.tagged([experiment], "lrp.key") if run.active]
    stored = stored_summaries + single_runs
    store.untag_runs([run for run in stored if run.id in used_ids], UNUSED)
    store.tag_runs([run for run in stored if run.id not in used_ids], UNUSED, "true")


def summaries(
    plan: RunPlan, runs: pd.DataFrame, experiment_ids: list[str]
) -> Iterator[tuple[Run, Curves]]:
    """Yield a run for each variant, with its mean curves.

    Its description links to the variant's single runs in the experiments with these ids.
    """
    cells = cell_frame(plan, runs)
    solved = runs[runs["status"] == OK]
    longest = max((run.cpu_seconds - run.curve[0][0] for run in solved.itertuples()), default=0)
    variants = cells[cells["counted"]].groupby("variant", sort=False)
    for (label, own_cells), colour in zip(variants, cycle(COLOURS)):
        whole_cells = own_cells[own_cells["holes"] == 0]
        own_runs = runs.merge(whole_cells[[*KEYS, "variant", "reference"]])
        metrics = _means(whole_cells, len(own_runs), len(own_cells) - len(whole_cells))
        curves = _mean_curves(own_runs, longest)
        algorithm = own_cells["algorithm"].iloc[0]
        method = next(cell.method for cell in plan.cells if cell.label == label)
        params = {"algorithm": algorithm, "variant": label, "source": source_of(algorithm)}
        tags = {
            # Without the experiments, so that a further one makes no new summaries.
            SUMMARY: short_hash((params, method, metrics, curves, colour, _note(method, []))),
            "mlflow.runColor": colour,  # left to itself, MLflow may give two variants the same
            "mlflow.note.content": _note(method, experiment_ids),
        }
        yield new_run(label, tags, params, metrics), curves


def _means(cells: pd.DataFrame, run_count: int, instances_left_out: int) -> dict[str, float]:
    """Return a variant's figures over the cells in which all runs gave a cost."""
    figures = {
        "gap": cells["mean_gap"].mean(),
        "gap_sd": cells["gap_sd"].mean(),
        "gap_of_best": cells["gap"].mean(),
        "cost": cells["mean"].mean(),
        "cost_sd": cells["sd"].mean(),
        "cpu_seconds": cells["seconds"].mean(),
        "instances": len(cells),
        "runs": run_count,
        "overruns": cells["overruns"].sum(),
        "instances_left_out": instances_left_out,
    }
    return {
        name: round(float(value), _DECIMALS)
        for name, value in figures.items()
        if np.isfinite(value)
    }


def _mean_curves(runs: pd.DataFrame, seconds: float) -> Curves:
    """Return the mean cost over these CPU seconds, and the mean gap if all runs have one."""
    if runs.empty:
        return {}
    costs = np.array([on_steps(_since_the_first(curve), seconds) for curve in runs["curve"]])
    curves = {"curve_cost": costs.mean(axis=0).tolist()}
    if (runs["reference"] > 0).all():
        gaps = 100 * (costs / runs[["reference"]].to_numpy() - 1)
        curves["curve_gap"] = gaps.mean(axis=0).tolist()
    return curves


def _since_the_first(curve: list[list[float]]) -> list[list[float]]:
    """A mean over runs would otherwise begin only when the slowest construction is done."""
    return [[seconds - curve[0][0], cost] for seconds, cost in curve]


def _note(method: str, experiment_ids: list[str]) -> str:
    search = quote(f"tags.`lrp.method` = '{method}'")
    # With one experiment, MLflow's comparison would open on that experiment's own view instead.
    among = quote(json.dumps(list(dict.fromkeys([*experiment_ids, _DEFAULT_EXPERIMENT]))))
    link = f"#/compare-experiments/s?experiments={among}&searchFilter={search}"
    link += f"&orderByKey={quote('metrics.`gap`')}&orderByAsc=true"
    return (
        "Means over the instances. `gap` is that of the mean over the seeds, which summary.csv "
        "calls 'gap of mean'. `gap_of_best` is that of the best seed, which summary.csv calls "
        "'gap'. sd is between seeds. A curve's step is a CPU millisecond since each run's first "
        "solution. "
        f"[All stored runs with this code and these parameters]({link})"
    )
