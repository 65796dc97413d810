"""The process in which runs happen. It reads tasks from its parent and answers with outcomes."""

import os
import pickle
import queue
import signal
import tempfile
import threading
import time
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import Any, BinaryIO

from lrp.lab.data.generator import generate
from lrp.lab.run.memory import peak_megabytes
from lrp.lab.run.provenance import provenance
from lrp.lab.run.tasks import FAILED, INFEASIBLE, OK, RunOutcome, Task
from lrp.model.items import Depot
from lrp.model.solution import Route
from lrp.model.verify import verify
from lrp.solving.execution import Result, execute
from lrp.solving.registry import Algorithm
from lrp.solving.variant import VIOLATION

_STARTED = "started"  # tells the parent that the run's own time begins
_WARM_UP_CUSTOMERS = 9


def main() -> None:
    """Answer the tasks on standard input one by one, until the parent closes it."""
    # Whatever a solver prints must not get into the pipes.
    tasks = os.fdopen(os.dup(0), "rb")
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    inbox: queue.SimpleQueue[Task] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(tasks, inbox), daemon=True).start()
    prepared: dict[str, Algorithm] = {}

    def answer(message: object) -> None:
        pickle.dump(message, answers)
        answers.flush()

    while True:
        task = inbox.get()
        name = task.algorithm.name + task.code
        try:
            if name not in prepared:
                prepared[name] = _prepare(task)
            answer(_STARTED)
            answer(_run(task, prepared[name]))
        except (Exception, SystemExit) as error:
            algorithm = prepared.get(name, task.algorithm)
            answer(RunOutcome(FAILED, algorithm.own.failure(error), provenance=provenance()))


def _listen(tasks: BinaryIO, inbox: "queue.SimpleQueue[Task]") -> None:
    """The pipe closes when the parent dies, however it dies; this process and its own follow."""
    try:
        while True:
            inbox.put(pickle.load(tasks))
    finally:
        if hasattr(os, "killpg"):
            os.killpg(0, signal.SIGKILL)
        os._exit(1)


def _prepare(task: Task) -> Algorithm:
    """Import and compile, so that neither counts against a run's limits."""
    algorithm = task.algorithm.unpacked(_scratch())
    if algorithm.code_digest() != task.code:
        raise RuntimeError("the worker's code or libraries differ from those that planned this run")
    if os.environ.get("NUMBA_DISABLE_JIT", "0") != "0":
        return algorithm
    bundled = algorithm.base or algorithm
    if algorithm.mentions("blocks"):
        from lrp.blocks.warming import warm_up

        warm_up(generate("clrp", _WARM_UP_CUSTOMERS, 2, seed=1))
    elif bundled.paper:
        # One depot and one type of vehicle, which every bundled method accepts.
        small = replace(generate("clrp", _WARM_UP_CUSTOMERS, 1, seed=1), depots=[Depot(0, 0)])
        execute(small, bundled, bundled.parameters("clrp", {}), seed=1)
    return algorithm


def _scratch() -> Path:
    """A folder for the user's files, if this machine lacks them."""
    return Path(os.environ.get("LRP_SCRATCH") or tempfile.mkdtemp())


def _run(task: Task, algorithm: Algorithm) -> RunOutcome:
    began = time.perf_counter()
    known = set(task.shared)
    variant = task.variant
    if variant:
        variant = replace(variant, code=variant.code.unpacked(_scratch()))
    result = execute(
        task.instance,
        algorithm,
        algorithm.parameters(task.instance.problem, task.parameters),
        seed=task.seed,
        time_limit=task.time_limit,
        iterations=task.iterations,
        shared=task.shared,
        workers=task.workers,
        variant=variant,
    )
    measures = _measures(result, wall_seconds=time.perf_counter() - began)
    status, cause = _status_and_cause(result, task, algorithm)
    constructions = {}
    if not algorithm.own.sources:  # what a user's code has made must not reach other runs
        constructions = {key: value for key, value in task.shared.items() if key not in known}
    return RunOutcome(
        status=status,
        cause=cause,
        routes=list(map(_as_stored, result.routes)),
        measures=measures,
        curve=list(result.curve) if status == OK else [],
        provenance=provenance(),
        shared=constructions,
    )


def _measures(result: Result, wall_seconds: float) -> dict[str, float]:
    """Return the numbers among the method's facts, and those that the worker has measured."""
    measures = {
        name: float(value)
        for name, value in result.facts.items()
        if isinstance(value, Real) and name.isidentifier() and name not in ("cost", "gap")
    }
    measures |= {
        "cpu_seconds": round(result.cpu_seconds, 4),
        "wall_seconds": round(wall_seconds, 4),
        "peak_megabytes": round(peak_megabytes()),
    }
    if result.feasible:
        measures["cost"] = result.cost
    return measures


def _status_and_cause(result: Result, task: Task, algorithm: Algorithm) -> tuple[str, str]:
    if result.feasible:
        return OK, ""
    if result.routes:
        violation = result.verdict.violations[0]
        # A bundled method cannot know the rules of a user's variant, so that is not its fault.
        if violation.kind == VIOLATION and not algorithm.is_users_code:
            return INFEASIBLE, f"it breaks the variant: {violation.message}"
        return FAILED, f"a wrong solution: {violation.message}"
    cause = "no feasible solution was found"
    if nearest := result.findings.nearest:
        kinds = dict.fromkeys(each.kind for each in verify(task.instance, nearest).violations)
        cause += f"; the nearest plan breaks these: {', '.join(kinds)}"
    return INFEASIBLE, cause


def _as_stored(route: Route) -> list[Any]:
    fields = [route.depot, route.vehicle_type, list(route.customers)]
    if route.reloads:
        fields.append(list(route.reloads))
    return fields


if __name__ == "__main__":
    main()
