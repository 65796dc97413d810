"""Does the runs of a plan that the store lacks, and records each as it ends."""

import math
import sys
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

import pandas as pd

from lrp.lab.interface import views
from lrp.lab.plan.options import Config, defaults
from lrp.lab.plan.planning import Job, Planned
from lrp.lab.run.recording import record
from lrp.lab.run.runners import Runner
from lrp.lab.run.tasks import FAILED
from lrp.lab.store.database import Store
from lrp.lab.store.entries import LOST
from lrp.lab.store.runs import runs_frame
from lrp.model.errors import warn
from lrp.showing.progress import Bar, times
from lrp.showing.wording import counted

_HANDLING_SECONDS = 0.05  # of a run, beyond its own
_StoredRuns = Mapping[str, Mapping[str, Any]]  # by key


class _Missing(NamedTuple):
    experiment: str  # the first that needs the run, under which it will be stored
    job: Job


def output_folder(settings: Config) -> Path:
    """Return the folder that `output_dir` names, or the usual one if that is null or missing."""
    return Path(str(settings.get("output_dir") or defaults()["output_dir"]))


def open_store(config: Config) -> Store:
    """Open the store that the configuration names, and create it if there is none."""
    return Store(output_folder(config), config["tracking"]["uri"])


def complete(
    planned: Planned, store: Store, runner: Runner, *, quiet: bool = False
) -> pd.DataFrame:
    """Do the plan's missing runs, and return all its runs as the store then has them."""
    return complete_all([planned], store, runner, expected={}, quiet=quiet)[0]


def complete_all(
    planned: Sequence[Planned],
    store: Store,
    runner: Runner,
    *,
    expected: Mapping[str, float],
    quiet: bool = False,
) -> list[pd.DataFrame]:
    """Complete the plans in order on one pool of workers, and return the runs of each.

    `expected` has the wall seconds of runs by key, from which the time left is estimated.
    A `quiet` call prints no progress, and leaves MLflow's views as they are.
    """
    plans = [each.plan for each in planned]
    for plan in plans:
        plan.save(store)
    methods = {cell.method for plan in plans for cell in plan.cells}
    stored = store.runs(methods)
    missing = _missing(planned, stored, quiet)
    causes = Counter(stored[key]["cause"] for key in missing if LOST in stored.get(key, {}))
    for cause, count in causes.items():
        warn(f"{count} runs are done again, since they were {cause}")
    if missing:
        with Bar(quiet) as bar:
            _run(missing, store=store, runner=runner, expected=expected, bar=bar)
        stored = store.runs(methods)
    frames = [runs_frame(plan, stored) for plan in plans]
    if not quiet:
        for plan, runs in zip(plans, frames):
            views.show(store, plan, runs)
    return frames


def _missing(planned: Sequence[Planned], stored: _StoredRuns, quiet: bool) -> dict[str, _Missing]:
    """Return by key the runs to do, each once however many plans need it, and print the counts."""
    finished = {key for key, run in stored.items() if run["status"] != FAILED}
    missing: dict[str, _Missing] = {}
    for plan, jobs in planned:
        lacking = [job for job in jobs if job.task.key not in finished]
        own = [job for job in _seed_by_seed(lacking) if job.task.key not in missing]
        missing |= {job.task.key: _Missing(plan.name, job) for job in own}
        if not quiet:
            shared = f"{len(lacking) - len(own)} shared, " if len(own) < len(lacking) else ""
            counts = f"{len(jobs) - len(lacking)} in the store, {shared}{len(own)} to do"
            print(f"{plan.name}: {counted(len(jobs), 'run')}, {counts}", file=sys.stderr)
    return missing


def _seed_by_seed(jobs: Sequence[Job]) -> list[Job]:
    """Order the jobs so that no worker builds the start that another is building."""
    return sorted(jobs, key=lambda job: job.cell.seeds.index(job.task.seed))


def _run(
    missing: Mapping[str, _Missing],
    *,
    store: Store,
    runner: Runner,
    expected: Mapping[str, float],
    bar: Bar,
) -> None:
    usual = fmean(expected.values()) if expected else 1.0
    work = {key: expected.get(key, usual) + _HANDLING_SECONDS for key in missing}
    all_work = math.fsum(work.values())
    work_done = 0.0
    began = time.monotonic()
    bar.start("starting")
    finished = runner.run([each.job.task for each in missing.values()])
    for count, (task, outcome) in enumerate(finished, 1):
        experiment, job = missing[task.key]
        record(store, experiment, job, outcome)
        work_done += work[task.key]
        elapsed = time.monotonic() - began
        left = elapsed * (all_work / work_done - 1)
        text = f"{count} of {len(missing)} runs, {experiment}; {times(elapsed, left)}"
        bar.show(text, work_done / all_work)
