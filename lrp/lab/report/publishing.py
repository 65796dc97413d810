"""Writes an experiment's folder: runs.csv, the tables and the best solutions."""

import csv
import io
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
from lrp.lab.report.cells import facts_of
from lrp.lab.report.earlier import keep_earlier
from lrp.lab.report.tables.choosing import for_a_paper, in_full, parts_of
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
_CHARTS = ("performance-profile", "convergence", "spread", "gap-against-time", "map-[0-9]")
REPORT = (
    "report.{html}", "wilcoxon.{csv,md,tex}", "friedman.{csv,md,tex}",
    "journal/wilcoxon.{tex}", "journal/friedman.{tex}",
    *(f"figures/{name}.{{pdf}}" for name in _CHARTS),
)  # fmt: skip


def render_runs(plan: RunPlan, runs: pd.DataFrame, further: Sequence[str] = ()) -> str:
    swept = [key for cell in plan.cells for key in cell.swept]
    facts = [name for name in FACTS if name in runs]
    shown = runs[
        list(dict.fromkeys([*COLUMNS, *facts, *swept, *facts_of(plan, runs), *further]))
    ].astype(object)
    return render_csv([list(shown), *shown.where(shown.notna(), None).values.tolist()])


def publish(plan: RunPlan, runs: pd.DataFrame, folder: Path) -> Comparison:
    """Write runs.csv, config.yaml and each table, and remove the files that they outdate."""
    comparison = Comparison(plan, runs, _ratings(plan, runs))
    files = {folder / "runs.csv": render_runs(plan, runs)}
    files |= {folder / "config.yaml": _HEADING + plan.config} if plan.config else {}
    tables = details(comparison) | {"table": in_full(comparison)}
    for name, table in tables.items():
        files |= table_files(table, folder / name)
    files[folder / "table.html"] = as_page(tables["table"])
    for part in parts_of(comparison):
        files |= fragment_file(for_a_paper(comparison, part), plan, folder / "journal" / part)
    _warn_of_unknown_columns(comparison)
    _keep_other_plans_files(runs, folder)
    stale = set(found(folder, "sweep.{csv,md,tex}", "journal/sweep.{tex}")) - files.keys()
    stale |= {path for path in found(folder, "config.{yaml}") if _is_ours(path)} - files.keys()
    same = (
        path.is_file() and path.read_bytes() == text.encode(errors="replace")
        for path, text in files.items()
    )
    if not all(same):
        stale |= {*found(folder, *REPORT), *_stale_solutions(plan, runs, folder)}
    for path in stale:
        with located(f"cannot remove {path}"):
            path.unlink(missing_ok=True)
    save_all(files)
    return comparison


def table_files(table: Table, stem: Path) -> dict[Path, str]:
    """The table as CSV, Markdown and a LaTeX document."""
    writers = {".csv": as_csv, ".md": as_markdown, ".tex": as_document}
    return {stem.with_suffix(suffix): write(table) for suffix, write in writers.items()}


def fragment_file(table: Table, plan: RunPlan, stem: Path) -> dict[Path, str]:
    """The table as floats for a paper. The label of each but `instances` ends with its name."""
    ending = "" if stem.name == "instances" else f"-{stem.name}"
    label = f"{plan.table['label'] or f'tab:{plan.name}'}{ending}"
    return {stem.with_suffix(".tex"): as_floats(table, label)}


def _ratings(plan: RunPlan, runs: pd.DataFrame) -> cpus.Ratings:
    """Those that the user has given. `cpu_index` is for the runs' CPU; of several, for this one."""
    used = set(runs["cpu"].dropna()) if "cpu" in runs else set()
    if (given := plan.table["cpu_index"]) is None or not used:
        return cpus.remembered()
    cpu = next(iter(used)) if len(used) == 1 else cpu_model()
    if cpu not in used:
        warn(f"cpu_index is not used, since it could be that of {' or '.join(sorted(used))}")
        return cpus.remembered()
    cpus.remember(cpu, given)
    return cpus.remembered() | {cpu: given}


def _warn_of_unknown_columns(comparison: Comparison) -> None:
    plan, entries = comparison.plan, comparison.entries.values()
    known = {"cost", *(name for own in entries for name in own.means if own.has(name))}
    for key, names in (("columns", known), ("facts", facts_of(plan, comparison.runs))):
        for name in plan.table[key]:
            if name not in names:
                warn(f"table.{key} names '{name}', but no run has stored such a figure")


def _keep_other_plans_files(runs: pd.DataFrame, folder: Path) -> None:
    """Tables are replaced in silence only by those of a plan that has all their runs."""
    names = ("set", "instance", "variant", "seed")
    planned = {tuple(str(guarded(x)) for x in run) for run in runs[list(names)].values.tolist()}
    earlier = [row for row in _written_runs(folder) if row.get("status") == OK]
    if dropped := [row for row in earlier if tuple(map(row.get, names)) not in planned]:
        tables = (f"{name}.{{csv,md,tex}}" for name in ("instances", "summary", "sweep"))
        files = found(
            folder,
            "runs.{csv}",
            "config.{yaml}",
            "table.{csv,md,tex,html}",
            "journal/*.{tex}",
            "solutions/*/*.{json}",
            *tables,
            *REPORT,
        )
        keep_earlier(folder, set(files), len(dropped), len(earlier))


def _is_ours(config: Path) -> bool:
    return config.read_bytes().startswith(_HEADING.encode())


def found(folder: Path, *patterns: str) -> Iterator[Path]:
    """The files that match; a pattern ends with its suffixes in braces."""
    for stem, _, suffixes in (pattern.removesuffix("}").partition("{") for pattern in patterns):
        for suffix in suffixes.split(","):
            yield from folder.glob(stem + suffix)


def _written_runs(folder: Path) -> list[dict[str, str]]:
    with suppress(OSError, ValueError, csv.Error):
        return list(csv.DictReader(io.StringIO((folder / "runs.csv").read_text("utf-8-sig"))))
    return []


def _stale_solutions(plan: RunPlan, runs: pd.DataFrame, folder: Path) -> Iterator[Path]:
    """Those that lrp wrote for earlier runs, and that are not the best of today's."""
    earlier = {(row.get("set"), row.get("instance")) for row in _written_runs(folder)}
    best = {(run.set, run.instance): run.cost for run in best_runs(plan, runs).itertuples()}
    for path in folder.glob("solutions/*/*.json"):
        if (guarded(path.parent.name), guarded(path.stem)) in earlier:
            with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
                content = json.loads(path.read_bytes())
                cost = content.get("variant_cost", content["cost"])
                if not math.isclose(cost, best.get((path.parent.name, path.stem), math.inf)):
                    yield path


def check_nothing_is_lost(runs: pd.DataFrame, folder: Path) -> None:
    """Refuse to put a table with holes over one whose runs have gone from the store."""
    had = {row.get("key") for row in _written_runs(folder) if row.get("status") == OK}
    deleted = (runs["cause"] == NOT_RUN) & runs["key"].isin(had)
    causes = runs["cause"].mask(deleted, lost("they, or their tags, were deleted")["cause"])
    gone = causes[deleted | runs[LOST].notna()] if LOST in runs else causes[deleted]
    if len(gone):
        why = gone.iloc[0]
        raise InputError(
            f"{len(gone)} runs of {folder.name} are {why}. Or repeat its lrp run command to do "
            f"them again. {folder} is left as it is"
        )


def best_runs(plan: RunPlan, runs: pd.DataFrame) -> pd.DataFrame:
    """The cheapest run on each instance as it is given, in the plan's order."""
    assuming = {cell.label for cell in plan.cells if "assume" in cell.reading}
    solved = runs[(runs["status"] == OK) & ~runs["variant"].isin(assuming)]
    return solved.loc[solved.groupby(["set", "instance"], sort=False)["cost"].idxmin()]


def save_solutions(plan: RunPlan, runs: pd.DataFrame, jobs: Sequence["Job"], folder: Path) -> None:
    """Call this after `publish`, which keeps the files of another plan."""
    tasks, files = {job.task.key: job.task for job in jobs}, {}
    for run in best_runs(plan, runs).itertuples():
        instance, cost = tasks[run.key].instance, run.cost if tasks[run.key].variant else None
        origin = Origin(run.cpu_seconds, run.algorithm, run.seed, variant_cost=cost)
        if "/" in instance.name:  # the same content may go by two benchmark names
            instance = replace(instance, name=f"{run.set}/{run.instance}")
        files[folder / "solutions" / run.set / f"{run.instance}.json"] = render_solution(
            instance, solution_from(run.routes), origin
        )
    save_all(files)
