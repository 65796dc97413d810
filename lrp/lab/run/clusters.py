"""Runs tasks on Dask's own futures: joblib's back end for Dask hangs when a worker dies."""

import threading
import time
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from importlib import import_module
from itertools import islice
from typing import Any

from lrp.lab.run.sandbox import Sandbox
from lrp.lab.run.slurm import Slurm
from lrp.lab.run.tasks import FAILED, Limits, RunOutcome, Task
from lrp.model.errors import InputError

_CHECK_SECONDS, _POLL_SECONDS = 5, 0.02  # between two looks at Slurm's jobs, and for results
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
            self._slurm = (
                None if address else Slurm(_extra("dask_jobqueue", "slurm"), stack, slurm, jobs)
            )
            place = self._slurm.cluster if self._slurm else address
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
    ) -> Iterator[tuple[Task, RunOutcome]]:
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
        due = time.monotonic() + _CHECK_SECONDS
        while not finished.is_empty():
            if self._slurm and time.monotonic() > due:
                self._slurm.check_jobs()
                due = time.monotonic() + _CHECK_SECONDS
            if self._slurm and not finished.has_ready():
                time.sleep(_POLL_SECONDS)
                continue
            future = next(finished)
            try:
                outcome = future.result()
            except Exception as error:
                outcome = RunOutcome(
                    FAILED, f"lost on the cluster: {type(error).__name__}: {error}"
                )
            yield running.pop(future), outcome
            if client.status == "running":
                top_up()


def run_remotely(task: Task, limits: Limits, command: str) -> RunOutcome:
    if not hasattr(_thread, "sandbox"):
        _thread.sandbox = Sandbox(limits)
    sandbox = _thread.sandbox
    sandbox.limits, sandbox.cancelled, _busy[sandbox] = limits, False, command
    try:
        return RunOutcome(FAILED, "cancelled") if command in _ended else sandbox.run(task)
    finally:
        del _busy[sandbox]


def stop_runs(command: str) -> None:
    _ended.add(command)
    for sandbox, owner in list(_busy.items()):
        sandbox.cancelled = sandbox.cancelled or owner == command
