"""Writes an export: the configuration, the user's files, all solutions, tables and versions."""

import platform
import re
import tempfile
from collections.abc import Container
from dataclasses import replace
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from lrp.formats.plans.solution_file import Origin, render_solution
from lrp.formats.saving import render_csv, save, save_all
from lrp.formats.tables.columns.flags import THE_REST
from lrp.formats.text import located
from lrp.formats.yaml_file import render_yaml
from lrp.lab.export.relocating import Relocation
from lrp.lab.plan import hydra_adapter, overrides, planning
from lrp.lab.plan.composing import Command
from lrp.lab.plan.config import points_of
from lrp.lab.plan.options import listed
from lrp.lab.report.page.page import write_report
from lrp.lab.report.publishing import render_runs
from lrp.lab.run.tasks import OK, Task
from lrp.lab.store.runs import CellNames, RunPlan, run_key, solution_from
from lrp.model.errors import InputError, warn

Tasks = dict[tuple[CellNames, int], Task]  # by a run's cell and its seed
_PROVENANCE = ["variant", "code", "version", "cpu", "libraries"]
_LONGEST_PART = 80  # characters of a name in the path of a solution
_README = """# {title}

This folder holds an experiment of the laboratory `lrp`. Install the versions in `versions.txt`, and
run these commands here.

```sh
lrp verify .                       # prices every solution again, and compares it with runs.csv
lrp run experiment=config.yaml     # repeats the experiment; the results go into outputs/
```

| Path | Content |
|---|---|
| `config.yaml` | The experiment |
| `code/`, `instances/` | The authors' own methods and data. Benchmarks are downloaded. |
| `runs.csv` | A row for each run, with its cost and the file of its solution |
| `solutions/` | The solution of each run |
| `tables/` | The tables, the figures and the report |
| `provenance.csv` | The code, the libraries and the CPU that made the runs |

A run with a time limit depends on the machine's speed, so it may not repeat exactly.
"""


class ExportPlan(NamedTuple):
    """The plan of an export's configuration, and the task of each of its runs."""

    plan: RunPlan
    tasks: Tasks


def export(plan: RunPlan, runs: pd.DataFrame, folder: Path) -> None:
    """Write an export into a new or empty folder, which appears whole or not at all."""
    if not plan.config:
        raise InputError(
            f"no one configuration gives the runs of {plan.name}; if it was merged from different "
            "plans, run one command that covers them all, which makes no run again"
        )
    with located(f"cannot write {folder}"):
        if folder.exists() and not _is_empty_folder(folder):
            raise InputError("it exists already; name a new folder")
        folder.absolute().parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.absolute().parent, prefix=".") as scratch:
            draft = Path(scratch, "export")
            _write(plan, runs, draft)
            draft.replace(folder)


def planned_in(folder: Path) -> ExportPlan:
    """Return what the configuration of the export in this folder plans."""
    name = hydra_adapter.quoted(overrides.literal(str((folder / "config.yaml").absolute())))
    points = points_of(Command([f"experiment={name}"]))
    # The runs were made without the columns that are not understood, or they would not be there.
    for point in points:
        point.config["ignore"] = [*listed(point.config["ignore"]), THE_REST]
    plan, jobs = planning.plan(points)
    by_key = {job.task.key: job.task for job in jobs}
    tasks = {}
    for cell in plan.cells:
        for seed in cell.seeds:
            tasks[cell.names, seed] = by_key[run_key(cell.key, seed)]
    return ExportPlan(plan, tasks)


def _is_empty_folder(path: Path) -> bool:
    return path.is_dir() and not any(path.iterdir())


def _write(plan: RunPlan, runs: pd.DataFrame, folder: Path) -> None:
    save(folder / "config.yaml", render_yaml(Relocation(folder).config(plan)))
    copy = planned_in(folder)
    readme = _README.format(title=" ".join(re.findall(r"[\w.,-]+", plan.name)))
    if changed := _changed_methods(plan, copy.plan):
        caveat = (
            f"code or the parameters of {', '.join(changed)} have changed since the runs were "
            "made, so the export may not repeat them"
        )
        readme += f"\nThe {caveat}.\n"
        warn(f"the {caveat}, as its README now says; repeat the lrp run command first")
    files: dict[Path, str | bytes] = {}  # by their paths within the folder
    solution_paths: list[str | None] = []
    for run in runs.itertuples():
        if run.status == OK:
            path = _free_path(run, files)
            files[path] = _solution_text(run, copy.tasks)
            solution_paths.append(path.as_posix())
        else:
            solution_paths.append(None)
    write_report(plan, runs, folder / "tables")
    for name in ("runs.csv", "config.yaml"):  # the export has its own
        (folder / "tables" / name).unlink()
    provenance = runs.reindex(columns=_PROVENANCE).dropna().drop_duplicates()
    files[Path("runs.csv")] = render_runs(plan, runs.assign(solution=solution_paths), ["solution"])
    files[Path("provenance.csv")] = render_csv([_PROVENANCE, *provenance.values.tolist()])
    files[Path("versions.txt")] = _versions()
    files[Path("README.md")] = readme
    save_all({folder / path: content for path, content in files.items()})


def _changed_methods(plan: RunPlan, copy: RunPlan) -> list[str]:
    """Return the labels whose code or parameters differ in the copy; refuse a changed instance."""
    copied_cells = {cell.names: cell for cell in copy.cells}
    changed = []
    for cell in plan.cells:
        copied = copied_cells.get(cell.names)
        if copied is None or copied.digest != cell.digest:
            raise InputError(
                f"{cell.source}, or the variant of the problem, has changed since it was solved; "
                "repeat the lrp run command, and export again"
            )
        if copied.key != cell.key:
            changed.append(cell.label)
    return list(dict.fromkeys(changed))


def _solution_text(run: Any, tasks: Tasks) -> str:
    """Return the solution file of a row of the table of runs."""
    task = tasks[CellNames(run.set, run.instance, run.variant), run.seed]
    origin = Origin(
        cpu_seconds=run.cpu_seconds,
        algorithm=run.algorithm,
        seed=run.seed,
        variant_cost=run.cost if task.variant else None,
    )
    instance = replace(task.instance, name=f"{run.set}/{run.instance}")
    return render_solution(instance, solution_from(run.routes), origin)


def _free_path(run: Any, taken: Container[Path]) -> Path:
    """Return a path for the solution of a row of the table of runs."""
    parts = "/".join(map(_portable, (run.variant, run.set, run.instance)))
    stem = f"solutions/{parts}-seed-{run.seed}"
    while Path(f"{stem}.json") in taken:
        stem += "+"
    return Path(f"{stem}.json")


def _portable(name: str) -> str:
    """Return the name with only signs that every system allows in a path."""
    return re.sub(r"[^\w.=+-]+", "-", name).strip(".-")[:_LONGEST_PART] or "x"


def _versions() -> str:
    """Return the installed versions of what lrp needs, as a file of requirements for pip."""
    needs = {re.split(r"[^\w.-]", line)[0] for line in metadata.requires("lrp") or ()}
    installed = {each.name.lower(): each.version for each in metadata.distributions()}
    lines = [f"{name}=={installed[name]}" for name in sorted(needs) if name in installed]
    head = f"# lrp {metadata.version('lrp')}, on Python {platform.python_version()}"
    return "\n".join([head, *lines]) + "\n"
