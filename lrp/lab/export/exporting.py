"""Writes an export: the configuration, the user's files, all solutions, tables and versions."""

import platform
import re
import tempfile
from dataclasses import replace
from importlib import metadata
from pathlib import Path

import pandas as pd

from lrp.formats.plans.solution_file import Origin, render_solution
from lrp.formats.saving import render_csv, save, save_all
from lrp.formats.tables.columns.flags import THE_REST
from lrp.formats.text import located
from lrp.formats.yaml_file import render_yaml
from lrp.lab.export.relocating import Relocation
from lrp.lab.plan import overrides, planning
from lrp.lab.plan.composing import Command
from lrp.lab.plan.config import points_of
from lrp.lab.plan.options import listed
from lrp.lab.report.page.page import write_report
from lrp.lab.report.publishing import render_runs
from lrp.lab.run.tasks import OK, Task
from lrp.lab.store.runs import RunPlan, run_key, solution_from
from lrp.model.errors import InputError, warn

Tasks = dict[tuple[str, str, str, int], Task]  # by set, instance, variant and seed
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


def export(plan: RunPlan, runs: pd.DataFrame, folder: Path) -> None:
    """The folder appears whole or not at all."""
    if not plan.config:
        raise InputError(
            f"no one configuration gives the runs of {plan.name}; if it was merged from different "
            "plans, run one command that covers them all, which makes no run again"
        )
    with located(f"cannot write {folder}"):
        if folder.exists() and not (folder.is_dir() and not any(folder.iterdir())):
            raise InputError("it exists already; name a new folder")
        folder.absolute().parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.absolute().parent, prefix=".") as scratch:
            _write(plan, runs, draft := Path(scratch, "export"))
            draft.replace(folder)


def planned_in(folder: Path) -> tuple[RunPlan, Tasks]:
    """The plan of an export's configuration, and the task of each of its runs."""
    name = overrides.quoted(overrides.literal(str((folder / "config.yaml").absolute())))
    points = points_of(Command([f"experiment={name}"]))
    # The runs were made without the columns that are not understood, or they would not be there.
    for point in points:
        point.config["ignore"] = [*listed(point.config["ignore"]), THE_REST]
    plan, jobs = planning.plan(points)
    by_key = {job.task.key: job.task for job in jobs}
    return plan, {
        (cell.set, cell.instance, cell.label, seed): by_key[run_key(cell.key, seed)]
        for cell in plan.cells
        for seed in cell.seeds
    }


def _write(plan: RunPlan, runs: pd.DataFrame, folder: Path) -> None:
    save(folder / "config.yaml", render_yaml(Relocation(folder).config(plan)))
    copy, tasks = planned_in(folder)
    readme = _README.format(title=" ".join(re.findall(r"[\w.,-]+", plan.name)))
    if changed := _changed_methods(plan, copy):
        caveat = (
            f"code or the parameters of {', '.join(changed)} have changed since the runs were "
            "made, so the export may not repeat them"
        )
        readme += f"\nThe {caveat}.\n"
        warn(f"the {caveat}, as its README now says; repeat the lrp run command first")
    files, paths = dict[Path, str | bytes](), []
    for run in runs.itertuples():
        paths.append(path := _free_name(run, files, folder) if run.status == OK else None)
        if path:
            task = tasks[run.set, run.instance, run.variant, run.seed]
            origin = Origin(
                run.cpu_seconds,
                run.algorithm,
                run.seed,
                variant_cost=run.cost if task.variant else None,
            )
            instance = replace(task.instance, name=f"{run.set}/{run.instance}")
            files[folder / path] = render_solution(instance, solution_from(run.routes), origin)
    made = (
        runs.reindex(columns=["variant", "code", "version", "cpu", "libraries"])
        .dropna()
        .drop_duplicates()
    )
    write_report(plan, runs, folder / "tables")
    for name in ("runs.csv", "config.yaml"):
        (folder / "tables" / name).unlink()
    save_all(files | {
        folder / "runs.csv": render_runs(plan, runs.assign(solution=paths), ["solution"]),
        folder / "provenance.csv": render_csv([list(made), *made.values.tolist()]),
        folder / "versions.txt": _versions(),
        folder / "README.md": readme,
    })  # fmt: skip


def _changed_methods(plan: RunPlan, copy: RunPlan) -> list[str]:
    """The labels whose code or parameters differ in the copy. A changed instance is refused."""
    now = {(cell.set, cell.instance, cell.label): cell for cell in copy.cells}
    changed = dict[str, None]()
    for cell in plan.cells:
        if (
            own := now.get((cell.set, cell.instance, cell.label))
        ) is None or own.digest != cell.digest:
            raise InputError(
                f"{cell.source}, or the variant of the problem, has changed since it was solved; "
                "repeat the lrp run command, and export again"
            )
        if own.key != cell.key:
            changed[cell.label] = None
    return list(changed)


def _free_name(run: object, taken: dict[Path, str | bytes], folder: Path) -> str:
    """The path of a run's solution. It has only signs that every system allows."""
    parts = (getattr(run, name) for name in ("variant", "set", "instance"))
    stem = "/".join(re.sub(r"[^\w.=+-]+", "-", part).strip(".-")[:80] or "x" for part in parts)
    name = f"solutions/{stem}-seed-{getattr(run, 'seed', '')}"
    while folder / f"{name}.json" in taken:
        name += "+"
    return f"{name}.json"


def _versions() -> str:
    """As pip reads it. It has lrp's own needs, as they are installed here."""
    needs = (re.split(r"[^\w.-]", line)[0] for line in metadata.requires("lrp") or ())
    installed = {each.name.lower(): each.version for each in metadata.distributions()}
    lines = [f"{name}=={installed[name]}" for name in sorted(set(needs)) if name in installed]
    head = f"# lrp {metadata.version('lrp')}, on Python {platform.python_version()}"
    return "\n".join([head, *lines]) + "\n"
