"""Runs tasks on Dask's own futures: joblib's back end for Dask hangs when a worker dies."""

import logging
import shutil
import subprocess
import sys
import threading
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from importlib import import_module
from itertools import islice
from typing import Any

from lrp.formats.text import located
from lrp.lab.run.sandbox import Sandbox
from lrp.lab.run.tasks import FAILED, Limits, Outcome, Task
from lrp.model.errors import InputError

# On a Dask worker: each thread's sandbox, those that are busy, and the commands that have ended.
_thread = threading.local()
_busy: dict[Sandbox, str] = {}
_ended: set[str] = set()


def _extra(module: str, name: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise InputError(f'{module} is missing: run pip install ".[{name}]" in a clone') from None


class Cluster:
    """A scheduler at `address`, or else one of our own with so many Slurm `jobs`."""

    def __init__(self, address: str | None, slurm: Mapping[str, Any], jobs: int) -> None:
        self._dask, self._name = _extra("distributed", "dask"), uuid.uuid4().hex
        self._running: dict[Any, Task] = {}
        with ExitStack() as stack:
            place = address or _slurm(stack, slurm, jobs)
            try:
                self._client = stack.enter_context(self._dask.Client(place, timeout=10))
            except (OSError, ValueError):
                raise InputError(f"cannot reach a Dask scheduler at {address}") from None
            self._stack = stack.pop_all()

    def close(self) -> None:
        """Dask drops the runs that wait, but cannot stop those that have begun."""
        with self._stack, suppress(OSError):
            if self._running:
                self._client.cancel(list(self._running))
                self._client.run(stop_runs, self._name, on_error="ignore")

    def run(
        self, tasks: Sequence[Task], limits: Limits, supplied: Callable[[Task], Task]
    ) -> Iterator[tuple[Task, Outcome]]:
        client, running = self._client, self._running
        waiting, finished = iter(tasks), self._dask.as_completed()

        def top_up() -> None:
            room = 4
            with suppress(OSError):
                room += 2 * sum(client.nthreads().values())
            for task in islice(waiting, max(0, room - len(running))):
                future = client.submit(run_remotely, supplied(task), limits, self._name, pure=False)
                running[future] = task
                finished.add(future)

        top_up()
        for future in finished:
            try:
                outcome = future.result()
            except Exception as error:
                outcome = Outcome(FAILED, f"lost on the cluster: {type(error).__name__}: {error}")
            yield running.pop(future), outcome
            if client.status == "running":
                top_up()


def _slurm(stack: ExitStack, settings: Mapping[str, Any], jobs: int) -> Any:
    kind = _extra("dask_jobqueue", "slurm").SLURMCluster
    if not shutil.which("sbatch"):
        raise InputError("runner=slurm needs the command sbatch; run it on a login node")
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    # Others share the cluster's network, so the scheduler takes only our own workers.
    options = {"cores": 1, "job_name": "lrp", "security": True, "silence_logs": logging.CRITICAL}
    options |= {**settings, "scheduler_options": scheduler | settings.get("scheduler_options", {})}
    with located("runner.slurm"):
        try:
            cluster = stack.enter_context(kind(**options))
        except (OSError, RuntimeError, TypeError, ValueError) as error:
            raise InputError(str(error.__cause__ or error).strip().splitlines()[0]) from None
        # Dask would only log a refusal, and then wait for ever.
        script, command = cluster.job_script(), ["sbatch", "--test-only"]
        trial = subprocess.run(command, input=script, capture_output=True, text=True)
        if trial.returncode:
            raise InputError(f"Slurm refuses the job: {' '.join(trial.stderr.split())}")
    cluster.adapt(minimum_jobs=jobs, maximum_jobs=jobs)  # replaces those that reach their walltime
    print(f"\nAsked Slurm for {jobs} jobs; squeue shows them", file=sys.stderr)
    return cluster


def run_remotely(task: Task, limits: Limits, command: str) -> Outcome:
    if not hasattr(_thread, "sandbox"):
        _thread.sandbox = Sandbox(limits)
    sandbox = _thread.sandbox
    sandbox.limits, sandbox.cancelled, _busy[sandbox] = limits, False, command
    try:
        return Outcome(FAILED, "cancelled") if command in _ended else sandbox.run(task)
    finally:
        del _busy[sandbox]


def stop_runs(command: str) -> None:
    _ended.add(command)
    for sandbox, owner in list(_busy.items()):
        sandbox.cancelled = sandbox.cancelled or owner == command
