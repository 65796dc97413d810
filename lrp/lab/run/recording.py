"""Verifies a worker's answer once more, and writes it to the store."""

import re
from dataclasses import replace
from typing import Any

from lrp.lab.data.references import best_known, gap
from lrp.lab.interface.descriptions import description
from lrp.lab.plan.planning import Job
from lrp.lab.run.tasks import FAILED, OK, RunOutcome
from lrp.lab.store.database import Store
from lrp.lab.store.entries import new_run, outcome_tags
from lrp.lab.store.runs import curves_of, is_benchmark, solution_from
from lrp.solving.variant import verify_under


def record(store: Store, experiment: str, job: Job, outcome: RunOutcome) -> RunOutcome:
    """Verify a run and store it. Return its outcome as it was stored."""
    cell, task = job.cell, job.task
    reference = best_known(cell.source) if is_benchmark(cell) else None
    own_tags = {"lrp.key": task.key, "lrp.method": cell.method}
    if outcome.status == OK:
        # The worker has verified it too, but within the reach of the code that was run.
        verdict = verify_under(task.variant, task.instance, solution_from(outcome.routes))
        if verdict.feasible:
            measures = outcome.measures | {"cost": verdict.cost}
            if reference:
                measures["gap"] = round(gap(verdict.cost, reference), 4)
            outcome = replace(outcome, measures=measures)
            own_tags["mlflow.note.content"] = description(task.instance, verdict)
        else:
            outcome = RunOutcome(FAILED, f"a wrong solution: {verdict.violations[0].message}")
    tags = outcome_tags(replace(outcome, provenance=outcome.provenance | {"code": task.code}))
    title = f"{cell.label} {cell.instance} seed {task.seed}"
    run = new_run(title, tags | own_tags, _settings(job), outcome.measures)
    store.add(experiment, run, curves_of(outcome.curve, outcome.measures, reference))
    return outcome


def _settings(job: Job) -> dict[str, Any]:
    """Return what MLflow shows as the run's parameters."""
    cell, task = job.cell, job.task
    settings = {
        "params." + re.sub(r"\W", "_", name): value for name, value in task.parameters.items()
    }
    settings |= {
        "set": cell.set,
        "instance": cell.instance,
        "algorithm": cell.algorithm,
        "seed": task.seed,
        "time_limit": task.time_limit,
        "iterations": task.iterations,
    }
    if task.workers > 1:
        settings["workers"] = task.workers
    return settings | {"variant": cell.label}
