"""Writes an experiment's folder: runs.csv, the tables and the best solutions."""

import json
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from lrp.formats.plans.solution_file import Origin, render_solution
from lrp.formats.saving import render_csv, save_all
from lrp.formats.tables.cells.sheets import guarded
from lrp.formats.text import located
from lrp.lab.data import cpus
from lrp.lab.report.cells import KEYS, facts_of
from lrp.lab.report.earlier import keep_earlier
from lrp.lab.report.folder import REPORT_FILES, SOLUTION_FILES, SWEEP_FILES, files_in, written_runs
from lrp.lab.report.tables.choosing import COST, for_a_paper, in_full, parts_of
from lrp.lab.report.tables.comparison import Comparison
from lrp.lab.report.tables.details import details
from lrp.lab.run.provenance import cpu_model
from lrp.lab.run.tasks import OK
from lrp.lab.store.entries import LOST, lost
from lrp.lab.store.runs import COLUMNS, FACTS, NOT_RUN, RunPlan, solution_from
from lrp.model.errors import InputError, warn
from lrp.showing.latex import as_document, as_floats
from lrp.showing.markdown import as_markdown
from lrp.showing.pages.page import as_page
from lrp.showing.table import Table, as_csv

if TYPE_CHECKING:
    from lrp.lab.plan.planning import Job

_HEADING = "# Give this file to lrp run as experiment= to repeat the experiment.\n"


def render_runs(plan: RunPlan, runs: pd.DataFrame, further: Sequence[str] = ()) -> str:
    """The text of runs.csv, with the columns named in `further` at its end."""
    swept = [key for cell in plan.cells for key in cell.swept]
    reported = [name for name in FACTS if name in runs]
    names = list(dict.fromkeys([*COLUMNS, *reported, *swept, *facts_of(plan, runs), *further]))
    shown = runs[names].astype(object)
    return render_csv([names, *shown.where(shown.notna(), None).values.tolist()])


def publish(plan: RunPlan, runs: pd.DataFrame, folder: Path) -> Comparison:
    """Write runs.csv, config.yaml and each table, and remove the files that they outdate."""
    comparison = Comparison(plan, runs, _ratings(plan, runs))
    files = {folder / "runs.csv": render_runs(plan, runs)}
    if plan.config:
        files[folder / "config.yaml"] = _HEADING + plan.config
    tables = details(comparison) | {"table": in_full(comparison)}
    for name, table in tables.items():
        files |= table_files(table, folder / name)
    files[folder / "table.html"] = as_page(tables["table"])
    for part in parts_of(comparison):
        files |= fragment_file(for_a_paper(comparison, part), plan, folder / "journal" / part)
    _warn_of_unknown_columns(comparison)
    keep_earlier(runs, folder)
    for path in _stale_files(comparison, folder, files):
        with located(f"cannot remove {path}"):
            path.unlink(missing_ok=True)
    save_all(files)
    return comparison


def table_files(table: Table, stem: Path) -> dict[Path, str]:
    """The texts of the table as CSV, Markdown and a LaTeX document, by their paths."""
    writers = {".csv": as_csv, ".md": as_markdown, ".tex": as_document}
    return {stem.with_suffix(suffix): write(table) for suffix, write in writers.items()}


def fragment_file(table: Table, plan: RunPlan, stem: Path) -> dict[Path, str]:
    """The table as floats for a paper. The label of each but `instances` ends with its name."""
    ending = "" if stem.name == "instances" else f"-{stem.name}"
    label = plan.table["label"] or f"tab:{plan.name}"
    return {stem.with_suffix(".tex"): as_floats(table, f"{label}{ending}")}


def _ratings(plan: RunPlan, runs: pd.DataFrame) -> cpus.Ratings:
    """The ratings that the user has given, for now or earlier.

    `cpu_index` is for the runs' CPU or, if they ran on several, for that of this machine.
    """
    used = set(runs["cpu"].dropna()) if "cpu" in runs else set()
    given = plan.table["cpu_index"]
    if given is None or not used:
        return cpus.remembered()
    cpu = next(iter(used)) if len(used) == 1 else cpu_model()
    if cpu not in used:
        warn(f"cpu_index is not used, since it could be that of {' or '.join(sorted(used))}")
        return cpus.remembered()
    cpus.remember(cpu, given)
    return cpus.remembered() | {cpu: given}


def _warn_of_unknown_columns(comparison: Comparison) -> None:
    plan = comparison.plan
    columns = {COST}
    for own in comparison.entries.values():
        columns.update(filter(own.has, own.means))
    for key, known in (("columns", columns), ("facts", facts_of(plan, comparison.runs))):
        for name in plan.table[key]:
            if name not in known:
                warn(f"table.{key} names '{name}', but no run has stored such a figure")


def _stale_files(comparison: Comparison, folder: Path, files: dict[Path, str]) -> set[Path]:
    """What lrp wrote earlier, and what will no longer hold once these `files` are written."""
    configs = {path for path in folder.glob("config.yaml") if _is_ours(path)}
    stale = (files_in(folder, SWEEP_FILES) | configs) - files.keys()
    if not all(_holds(path, text) for path, text in files.items()):
        stale |= files_in(folder, REPORT_FILES)
        stale.update(_stale_solutions(comparison.plan, comparison.runs, folder))
    return stale


def _is_ours(config: Path) -> bool:
    return config.read_bytes().startswith(_HEADING.encode())


def _holds(path: Path, text: str) -> bool:
    return path.is_file() and path.read_bytes() == text.encode(errors="replace")


def _stale_solutions(plan: RunPlan, runs: pd.DataFrame, folder: Path) -> Iterator[Path]:
    """Those that lrp wrote for earlier runs, and that are not the best of today's."""
    earlier = {(row.get("set"), row.get("instance")) for row in written_runs(folder)}
    best = {(run.set, run.instance): run.cost for run in best_runs(plan, runs).itertuples()}
    for path in files_in(folder, SOLUTION_FILES):
        if (guarded(path.parent.name), guarded(path.stem)) in earlier:
            # A file that is no solution of ours is the user's, and stays.
            with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
                content = json.loads(path.read_bytes())
                cost = content.get("variant_cost", content["cost"])
                if not math.isclose(cost, best.get((path.parent.name, path.stem), math.inf)):
                    yield path


def check_nothing_is_lost(runs: pd.DataFrame, folder: Path) -> None:
    """Refuse to put a table with holes over one whose runs have gone from the store."""
    had = {row.get("key") for row in written_runs(folder) if row.get("status") == OK}
    deleted = (runs["cause"] == NOT_RUN) & runs["key"].isin(had)
    causes = runs["cause"].mask(deleted, lost("they, or their tags, were deleted")["cause"])
    gone = deleted
    if LOST in runs:
        gone = deleted | runs[LOST].notna()
    if gone.any():
        raise InputError(
            f"{gone.sum()} runs of {folder.name} are {causes[gone].iloc[0]}. Or repeat its lrp run "
            f"command to do them again. {folder} is left as it is"
        )


def best_runs(plan: RunPlan, runs: pd.DataFrame) -> pd.DataFrame:
    """The cheapest run on each instance as it is given, in the plan's order."""
    assuming = {cell.label for cell in plan.cells if "assume" in cell.reading}
    solved = runs[(runs["status"] == OK) & ~runs["variant"].isin(assuming)]
    return solved.loc[solved.groupby(KEYS, sort=False)["cost"].idxmin()]


def save_solutions(plan: RunPlan, runs: pd.DataFrame, jobs: Sequence["Job"], folder: Path) -> None:
    """Write the best solution of each instance into the folder `solutions`.

    Call this after `publish`, which keeps the files of another plan.
    """
    tasks = {job.task.key: job.task for job in jobs}
    files = {}
    for run in best_runs(plan, runs).itertuples():
        task = tasks[run.key]
        instance = task.instance
        variant_cost = run.cost if task.variant else None
        origin = Origin(run.cpu_seconds, run.algorithm, run.seed, variant_cost=variant_cost)
        if "/" in instance.name:  # the same content may go by two benchmark names
            instance = replace(instance, name=f"{run.set}/{run.instance}")
        files[folder / "solutions" / run.set / f"{run.instance}.json"] = render_solution(
            instance, solution_from(run.routes), origin
        )
    save_all(files)
