"""Spreads tasks over this machine's cores with joblib, or over a cluster."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from joblib import Parallel, delayed, effective_n_jobs

from lrp.formats.text import located
from lrp.lab.run.clusters import Cluster
from lrp.lab.run.sandbox import Sandbox
from lrp.lab.run.tasks import FAILED, Limits, RunOutcome, Task
from lrp.model.errors import InputError
from lrp.solving.execution import cores
from lrp.toolkit.parameters import Checked, Positive

_Finished = Iterator[tuple[Task, RunOutcome]]


@dataclass(frozen=True)
class _Settings(Checked):
    backend: Literal["joblib", "dask", "slurm"]
    n_jobs: int
    hard_limit: Positive = 1.0
    memory_limit: Positive = 1.0


def _check(settings: Mapping[str, Any]) -> None:
    backend = settings["backend"]
    limits = {
        name: settings[name]
        for name in ("hard_limit", "memory_limit")
        if settings[name] is not None
    }
    _Settings(backend, settings["n_jobs"], **limits)
    if backend == "slurm" and settings["n_jobs"] < 1:
        raise InputError("n_jobs must be the number of Slurm jobs, 1 or more")
    if not isinstance(settings["slurm"], dict):
        raise InputError("write each of Slurm's settings as runner.slurm.NAME=VALUE")
    if settings["n_jobs"] == 0:
        raise InputError("n_jobs is 0; write a number of workers, or -1 for all cores")
    if (backend == "dask") != bool(settings["address"]):
        raise InputError("runner=dask and runner.address=tcp://HOST:PORT go together")


class Runner:
    """The workers that the settings below `runner` describe.

    It is a context manager, within which the workers last from one batch of tasks to the next.
    """

    def __init__(self, settings: Mapping[str, Any]) -> None:
        with located("runner"):
            _check(settings)
        self._settings = settings
        self._closed = False
        self._limits = Limits(settings["hard_limit"], settings["memory_limit"])
        self._cores = cores()
        jobs = min(effective_n_jobs(int(settings["n_jobs"])), self._cores)
        self._sandboxes = [Sandbox(self._limits) for _ in range(jobs)]
        self._cluster: Cluster | None = None
        self._idle = self._sandboxes[::-1]
        # The constructions that runs on an instance have made so far, for later runs to use.
        self._shared: dict[str, dict[Any, Any]] = defaultdict(dict)

    @property
    def size(self) -> int:
        """How many runs go at once, as far as that is known beforehand."""
        slurm = self._settings["backend"] == "slurm"
        return int(self._settings["n_jobs"]) if slurm else len(self._sandboxes)

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, *_: object) -> None:
        self._closed = True
        for sandbox in self._sandboxes:
            sandbox.close()
        if self._cluster:
            self._cluster.close()

    def run(self, tasks: Sequence[Task]) -> _Finished:
        """Start the tasks in their order, and yield each with its outcome as it ends."""
        if not tasks:
            return
        if self._settings["backend"] == "joblib":
            yield from self._on_cores(tasks)
        else:
            yield from self._on_cluster(tasks)

    def _supplied(self, task: Task) -> Task:
        """Return the task with the constructions made so far on its instance."""
        return replace(task, shared=dict(self._shared[task.instance.digest]))

    def _on_cores(self, tasks: Sequence[Task]) -> _Finished:
        threads = max(task.workers for task in tasks)
        if threads > self._cores:
            raise InputError(f"workers={threads}, but this machine has {self._cores} cores")

        def supervise(task: Task) -> tuple[Task, RunOutcome]:
            sandbox = self._idle.pop()
            outcome = RunOutcome(FAILED) if self._closed else sandbox.run(self._supplied(task))
            self._shared[task.instance.digest].update(outcome.shared)
            self._idle.append(sandbox)
            return task, outcome

        # The threads only watch; each drives one worker process.
        at_once = min(len(self._sandboxes), self._cores // threads)
        pool = Parallel(at_once, "threading", return_as="generator_unordered", batch_size=1)
        return pool(map(delayed(supervise), tasks))

    def _on_cluster(self, tasks: Sequence[Task]) -> _Finished:
        settings = self._settings
        if self._cluster is None:
            self._cluster = Cluster(settings["address"], settings["slurm"], int(settings["n_jobs"]))
        for task, outcome in self._cluster.run(tasks, self._limits, self._supplied):
            self._shared[task.instance.digest].update(outcome.shared)
            yield task, outcome
