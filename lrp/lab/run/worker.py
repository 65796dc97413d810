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
from typing import BinaryIO

import psutil

from lrp.lab.data.generator import generate
from lrp.lab.run.provenance import provenance
from lrp.lab.run.tasks import FAILED, INFEASIBLE, OK, RunOutcome, Task
from lrp.model.items import Depot
from lrp.model.verify import verify
from lrp.solving.execution import execute
from lrp.solving.registry import Algorithm
from lrp.solving.variant import VIOLATION

STARTED = "started"


def main() -> None:
    # Whatever a solver prints must not get into the pipes.
    tasks, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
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
        try:
            if (name := task.algorithm.name + task.code) not in prepared:
                prepared[name] = _prepare(task)
            answer(STARTED)
            answer(_run(task, prepared[name]))
        except (Exception, SystemExit) as error:
            algorithm = prepared.get(task.algorithm.name + task.code, task.algorithm)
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
    if algorithm.mentions("blocks"):
        from lrp.blocks.warming import warm_up

        warm_up(generate("clrp", 9, 2, seed=1))
    elif (bundled := algorithm.base or algorithm).paper:
        # One depot and one type of vehicle, which every bundled method accepts.
        small = replace(generate("clrp", 9, 1, seed=1), depots=[Depot(0, 0)])
        execute(small, bundled, bundled.parameters("clrp", {}), seed=1)
    return algorithm


def _scratch() -> Path:
    """A folder for the user's files, if this machine lacks them."""
    return Path(os.environ.get("LRP_SCRATCH") or tempfile.mkdtemp())


def _peak_megabytes() -> float:
    """Of the worker's life so far. getrusage would count the parent's memory before the fork."""
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    memory = psutil.Process().memory_info()
    return getattr(memory, "peak_wset", memory.rss) / 1e6


def _run(task: Task, algorithm: Algorithm) -> RunOutcome:
    began, known = time.perf_counter(), set(task.shared)
    parameters = algorithm.parameters(task.instance.problem, task.parameters)
    result = execute(
        task.instance,
        algorithm,
        parameters,
        seed=task.seed,
        time_limit=task.time_limit,
        iterations=task.iterations,
        shared=task.shared,
        workers=task.workers,
        variant=task.variant and replace(task.variant, code=task.variant.code.unpacked(_scratch())),
    )
    measures = {
        name: float(value)
        for name, value in result.facts.items()
        if isinstance(value, Real) and name.isidentifier() and name not in ("cost", "gap")
    }
    measures |= {
        "cpu_seconds": round(result.cpu_seconds, 4),
        "wall_seconds": round(time.perf_counter() - began, 4),
        "peak_megabytes": round(_peak_megabytes()),
    }
    status, cause = OK, ""
    if result.feasible:
        measures["cost"] = result.cost
    elif (
        result.routes
        and not algorithm.is_users_code
        and result.verdict.violations[0].kind == VIOLATION
    ):
        status, cause = INFEASIBLE, f"it breaks the variant: {result.verdict.violations[0].message}"
    elif result.routes:
        status, cause = FAILED, f"a wrong solution: {result.verdict.violations[0].message}"
    else:
        status, cause = INFEASIBLE, "no feasible solution was found"
        if nearest := result.findings.nearest:
            kinds = dict.fromkeys(each.kind for each in verify(task.instance, nearest).violations)
            cause += f"; the nearest plan breaks these: {', '.join(kinds)}"
    routes = [
        [
            route.depot,
            route.vehicle_type,
            list(route.customers),
            *[list(route.reloads)] * bool(route.reloads),
        ]
        for route in result.routes
    ]
    fresh = {
        key: value
        for key, value in task.shared.items()
        if key not in known and not algorithm.own.sources
    }
    return RunOutcome(
        status,
        cause,
        routes,
        measures,
        list(result.curve) if status == OK else [],
        provenance(),
        fresh,
    )


if __name__ == "__main__":
    main()
