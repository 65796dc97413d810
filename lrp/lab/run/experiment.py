"""Does the runs of a plan that the store lacks, and records each as it ends."""

import re
import sys
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
from tqdm import tqdm

from lrp.lab.data.references import best_known, gap
from lrp.lab.plan.planning import Job
from lrp.lab.run.runners import Runner
from lrp.lab.run.tasks import FAILED, OK, Outcome
from lrp.lab.store.database import Store
from lrp.lab.store.runs import Plan, is_benchmark, runs_frame, solution_from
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
