"""Does the runs of a plan that the store lacks, and records each as it ends."""

import math
import re
import sys
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean

import pandas as pd

from lrp.lab.data.references import best_known, gap
from lrp.lab.interface import views
from lrp.lab.interface.descriptions import description
from lrp.lab.plan.planning import Job
from lrp.lab.run.runners import Runner
from lrp.lab.run.tasks import FAILED, OK, RunOutcome
from lrp.lab.store.database import Store
from lrp.lab.store.entries import LOST, new_run, outcome_tags
from lrp.lab.store.runs import RunPlan, curves_of, is_benchmark, runs_frame, solution_from
from lrp.model.errors import warn
from lrp.showing.progress import Bar, times
from lrp.solving.variant import verify_under

_HANDLING_SECONDS = 0.05  # of a run, beyond its own
Planned = tuple[RunPlan, Sequence[Job]]


def complete(
    plan: RunPlan, jobs: Sequence[Job], store: Store, runner: Runner, quiet: bool = False
) -> pd.DataFrame:
    """All the plan's runs, as the store has them afterwards."""
    return complete_all([(plan, jobs)], store, runner, {}, quiet)[0]


def complete_all(
    planned: Sequence[Planned],
    store: Store,
    runner: Runner,
    expected: Mapping[str, float],
    quiet: bool = False,
) -> list[pd.DataFrame]:
    """The plans in order, on one pool. `expected` has seconds by key, for the time left."""
    methods = {cell.method for plan, _ in planned for cell in plan.cells}
    for plan, _ in planned:
        plan.save(store)
    stored, missing = store.runs(methods), dict[str, tuple[str, Job]]()
    for plan, jobs in planned:
        lacking = [j for j in jobs if stored.get(j.task.key, {}).get("status", FAILED) == FAILED]
        own = [job for job in _seed_by_seed(lacking) if job.task.key not in missing]
        missing |= {job.task.key: (plan.name, job) for job in own}
        if not quiet:
            shared = f"{len(lacking) - len(own)} shared, " if len(own) < len(lacking) else ""
            counts = f"{len(jobs) - len(lacking)} in the store, {shared}{len(own)} to do"
            print(f"{plan.name}: {len(jobs)} runs, {counts}", file=sys.stderr)
    causes = Counter(stored[key]["cause"] for key in missing if LOST in stored.get(key, {}))
    for cause, count in causes.items():
        warn(f"{count} runs are done again, since they were {cause}")
    if missing:
        usual = fmean(expected.values()) if expected else 1.0
        seconds = {key: expected.get(key, usual) + _HANDLING_SECONDS for key in missing}
        total, spent, began = math.fsum(seconds.values()), 0.0, time.monotonic()
        with Bar(quiet) as bar:
            bar.start("starting")
            finished = runner.run([job.task for _, job in missing.values()])
            for done, (task, outcome) in enumerate(finished, 1):
                name, job = missing[task.key]
                record(store, name, job, outcome)
                spent, gone = spent + seconds[task.key], time.monotonic() - began
                left = gone * (total / spent - 1)
                bar.show(
                    f"{done} of {len(missing)} runs, {name}; {times(gone, left)}", spent / total
                )
        stored = store.runs(methods)
    frames = [runs_frame(plan, stored) for plan, _ in planned]
    for (plan, _), runs in zip([] if quiet else planned, frames):
        views.show(store, plan, runs)
    return frames


def _seed_by_seed(jobs: Sequence[Job]) -> list[Job]:
    """So that workers are on different instances, and none builds what another is building."""
    return sorted(jobs, key=lambda job: job.cell.seeds.index(job.task.seed))


def record(store: Store, experiment: str, job: Job, outcome: RunOutcome) -> RunOutcome:
    """Verify a run and store it. Return its outcome as it was stored."""
    cell, task = job.cell, job.task
    reference = best_known(cell.source) if is_benchmark(cell) else None
    if outcome.status == OK:
        # Again, out of the reach of the code that was run.
        verdict = verify_under(task.variant, task.instance, solution_from(outcome.routes))
        measures = {
            "cost": verdict.cost,
            **({"gap": round(gap(verdict.cost, reference), 4)} if reference else {}),
        }
        outcome = replace(outcome, measures=outcome.measures | measures)
        if not verdict.feasible:
            outcome = RunOutcome(FAILED, f"a wrong solution: {verdict.violations[0].message}")
    settings = {
        **{"params." + re.sub(r"\W", "_", name): value for name, value in task.parameters.items()},
        **{name: getattr(cell, name) for name in ("set", "instance", "algorithm")},
        **{name: getattr(task, name) for name in ("seed", "time_limit", "iterations")},
        **({"workers": task.workers} if task.workers > 1 else {}),
        "variant": cell.label,
    }
    tags = outcome_tags(replace(outcome, provenance=outcome.provenance | {"code": task.code}))
    tags |= {"lrp.key": task.key, "lrp.method": cell.method}
    if outcome.status == OK:
        tags["mlflow.note.content"] = description(task.instance, verdict)
    title = f"{cell.label} {cell.instance} seed {task.seed}"
    run = new_run(title, tags, settings, outcome.measures)
    store.add(experiment, run, curves_of(outcome.curve, outcome.measures, reference))
    return outcome
