"""An experiment's path: do the runs that the store lacks, then write what the store holds."""

import json
import re
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd
from tqdm import tqdm

from lrp.formats.saving import render_csv, save_all
from lrp.formats.solution_file import render_solution
from lrp.lab.planning import Job
from lrp.lab.references import best_known, gap
from lrp.lab.rendering import table_files
from lrp.lab.results import COLUMNS, Plan, is_benchmark, runs_frame
from lrp.lab.runners import Runner
from lrp.lab.store import Store
from lrp.lab.tables import Table, build_tables
from lrp.lab.tasks import FAILED, OK, Outcome
from lrp.model.solution import Route, Solution
from lrp.model.verify import verify


def complete(
    plan: Plan, jobs: Sequence[Job], store: Store, runner: Runner, quiet: bool = False
) -> pd.DataFrame:
    """All the plan's runs, as the store has them afterwards."""
    plan.save(store)
    stored = plan.stored_runs(store)
    missing = {
        job.task.key: job
        for job in jobs
        if stored.get(job.task.key, {}).get("status", FAILED) == FAILED
    }
    if not quiet:
        print(
            f"{plan.name}: {len(jobs)} runs, "
            f"{len(jobs) - len(missing)} in the store, {len(missing)} to do",
            file=sys.stderr,
        )
    if missing:
        finished = runner.run([job.task for job in missing.values()])
        pause = 0.1 if sys.stderr.isatty() else 30
        for task, outcome in tqdm(
            finished, total=len(missing), unit="run", disable=quiet, mininterval=pause, smoothing=0
        ):
            _record(store, plan.name, missing[task.key], outcome)
        stored = plan.stored_runs(store)
    return runs_frame(plan, stored)


def solution_from(routes: list[list] | str) -> Solution:
    return Solution(
        [Route(*route) for route in (json.loads(routes) if isinstance(routes, str) else routes)]
    )


def _record(store: Store, experiment: str, job: Job, outcome: Outcome) -> None:
    cell, task = job.cell, job.task
    reference = best_known(cell.source) if is_benchmark(cell) else None
    if outcome.status == OK:
        # Again, out of the reach of the code that was run.
        verdict = verify(task.instance, solution_from(outcome.routes))
        measures = {
            "cost": verdict.cost,
            **({"gap": round(gap(verdict.cost, reference), 4)} if reference else {}),
        }
        outcome = replace(outcome, measures=outcome.measures | measures)
        if not verdict.feasible:
            outcome = Outcome(FAILED, f"a wrong solution: {verdict.violations[0].message}")
    settings = {
        **{"params." + re.sub(r"\W", "_", name): value for name, value in task.parameters.items()},
        **{name: getattr(cell, name) for name in ("set", "instance", "algorithm")},
        **{name: getattr(task, name) for name in ("seed", "time_limit", "iterations")},
        "variant": cell.label,
    }
    store.add(
        experiment,
        f"{cell.label} {cell.instance} seed {task.seed}"[:250],
        {"key": task.key, "method": cell.method},
        settings,
        replace(outcome, provenance=outcome.provenance | {"code": task.code}),
        [(seconds, gap(cost, reference)) for seconds, cost in outcome.curve if reference],
    )


def publish(plan: Plan, runs: pd.DataFrame, folder: Path) -> list[Table]:
    """Write runs.csv and each table in each format."""
    swept = list(dict.fromkeys(key for cell in plan.cells for key in cell.swept))
    shown = runs[list(dict.fromkeys([*COLUMNS, *swept]))].astype(object)
    files = {
        folder / "runs.csv": render_csv(
            [list(shown), *shown.where(shown.notna(), None).values.tolist()]
        )
    }
    tables = build_tables(plan, runs)
    for table in tables:
        files |= table_files(table, folder)
    save_all(files)
    for stale in set(folder.glob("sweep.*")) - files.keys():
        if stale.suffix in (".csv", ".md", ".tex"):
            stale.unlink(missing_ok=True)
    return tables


def best_runs(runs: pd.DataFrame) -> pd.DataFrame:
    """The cheapest run on each instance, in the plan's order."""
    solved = runs[runs["status"] == OK]
    return solved.loc[solved.groupby(["set", "instance"], sort=False)["cost"].idxmin()]


def save_solutions(runs: pd.DataFrame, jobs: Sequence[Job], folder: Path) -> None:
    instances, files = {job.task.key: job.task.instance for job in jobs}, {}
    for run in best_runs(runs).itertuples():
        facts = {"cpu_seconds": run.cpu_seconds, "algorithm": run.algorithm, "seed": run.seed}
        instance = instances[run.key]
        if "/" in instance.name:  # the same content may go by two benchmark names
            instance = replace(instance, name=f"{run.set}/{run.instance}")
        files[folder / "solutions" / run.set / f"{run.instance}.json"] = render_solution(
            instance, solution_from(run.routes), **facts
        )
    save_all(files)
