"""Writes an experiment's folder: runs.csv, the tables and the best solutions."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from lrp.formats.plans.solution_file import render_solution
from lrp.formats.saving import render_csv, save_all
from lrp.lab.plan.planning import Job
from lrp.lab.report.rendering import table_files
from lrp.lab.report.tables import Table, build_tables
from lrp.lab.run.tasks import OK
from lrp.lab.store.runs import COLUMNS, Plan, solution_from


def render_runs(plan: Plan, runs: pd.DataFrame) -> str:
    swept = [key for cell in plan.cells for key in cell.swept]
    shown = runs[list(dict.fromkeys([*COLUMNS, *swept]))].astype(object)
    return render_csv([list(shown), *shown.where(shown.notna(), None).values.tolist()])


def publish(plan: Plan, runs: pd.DataFrame, folder: Path) -> list[Table]:
    """Write runs.csv and each table in each format."""
    files = {folder / "runs.csv": render_runs(plan, runs)}
    tables = build_tables(plan, runs)
    for table in tables:
        files |= table_files(table, folder)
    save_all(files)
    for stale in set(folder.glob("sweep.*")) - files.keys():
        if stale.suffix in (".csv", ".md", ".tex"):
            stale.unlink(missing_ok=True)
    return tables


def best_runs(plan: Plan, runs: pd.DataFrame) -> pd.DataFrame:
    """The cheapest run on each instance as it is given, in the plan's order."""
    assuming = {cell.label for cell in plan.cells if "assume" in cell.reading}
    solved = runs[(runs["status"] == OK) & ~runs["variant"].isin(assuming)]
    return solved.loc[solved.groupby(["set", "instance"], sort=False)["cost"].idxmin()]


def save_solutions(plan: Plan, runs: pd.DataFrame, jobs: Sequence[Job], folder: Path) -> None:
    instances, files = {job.task.key: job.task.instance for job in jobs}, {}
    for run in best_runs(plan, runs).itertuples():
        facts = {"cpu_seconds": run.cpu_seconds, "algorithm": run.algorithm, "seed": run.seed}
        instance = instances[run.key]
        if "/" in instance.name:  # the same content may go by two benchmark names
            instance = replace(instance, name=f"{run.set}/{run.instance}")
        files[folder / "solutions" / run.set / f"{run.instance}.json"] = render_solution(
            instance, solution_from(run.routes), **facts
        )
    save_all(files)
