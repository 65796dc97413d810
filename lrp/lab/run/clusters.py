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

_CHECK_SECONDS = 5  # between two looks at Slurm's jobs
_POLL_SECONDS = 0.02  # between two looks for results
_CONNECT_SECONDS = 10
# The scheduler is kept supplied with so many tasks for each of its threads, and some more.
_TASKS_PER_THREAD = 2
_SPARE_TASKS = 4

# The state of a Dask worker, which may serve several commands.
_thread = threading.local()  # has each thread's sandbox
_busy: dict[Sandbox, str] = {}  # the command for which each sandbox works
_ended: set[str] = set()  # the commands that have ended


def _extra(module: str, name: str) -> Any:
    """Import a module that the extra with this name installs."""
    try:
        return import_module(module)
    except ImportError:
        raise InputError(f'{module} is missing: run pip install ".[{name}]" in a clone') from None


class Cluster:
    """A client of the Dask scheduler at `address`, or else of our own with so many Slurm jobs."""

    def __init__(self, address: str | None, slurm: Mapping[str, Any], jobs: int) -> None:
        self._dask = _extra("distributed", "dask")
        self._name = uuid.uuid4().hex
        self._running: dict[Any, Task] = {}
        with ExitStack() as stack:
            self._slurm = None
            if not address:
                jobqueue = _extra("dask_jobqueue", "slurm")
                self._slurm = Slurm(jobqueue, stack, settings=slurm, jobs=jobs)
            scheduler = self._slurm.cluster if self._slurm else address
            try:
                self._client = stack.enter_context(
                    self._dask.Client(scheduler, timeout=_CONNECT_SECONDS)
                )
            except (OSError, ValueError):
                raise InputError(f"cannot reach a Dask scheduler at {address}") from None
            self._stack = stack.pop_all()

    def close(self) -> None:
        """Stop this command's runs, and let go of the cluster."""
        with self._stack, suppress(OSError):
            if self._running:
                self._client.cancel(list(self._running))
                # Dask drops the runs that wait, but cannot stop those that have begun.
                self._client.run(stop_runs, self._name, on_error="ignore")

    def run(
        self, tasks: Sequence[Task], limits: Limits, supplied: Callable[[Task], Task]
    ) -> Iterator[tuple[Task, RunOutcome]]:
        """Yield each task with its outcome as it ends. A task is `supplied` when it is sent."""
        client, running = self._client, self._running
        waiting = iter(tasks)
        finished = self._dask.as_completed()

        def top_up() -> None:
            room = _SPARE_TASKS
            with suppress(OSError):
                room += _TASKS_PER_THREAD * sum(client.nthreads().values())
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
    """Do a task on a Dask worker, in this thread's sandbox, unless its command has ended."""
    if not hasattr(_thread, "sandbox"):
        _thread.sandbox = Sandbox(limits)
    sandbox = _thread.sandbox
    sandbox.limits = limits
    sandbox.cancelled = False
    _busy[sandbox] = command
    try:
        return RunOutcome(FAILED, "cancelled") if command in _ended else sandbox.run(task)
    finally:
        del _busy[sandbox]


def stop_runs(command: str) -> None:
    """Cancel a command's runs on this Dask worker, and refuse its later ones."""
    _ended.add(command)
    for sandbox, owner in list(_busy.items()):
        if owner == command:
            sandbox.cancelled = True
