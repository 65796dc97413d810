"""Spreads tasks over this machine's cores with joblib, or over a Dask cluster."""

import threading
from collections import defaultdict
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, Literal

from joblib import Parallel, delayed, effective_n_jobs

from lrp.formats.text import located
from lrp.lab.run.sandbox import Sandbox
from lrp.lab.run.tasks import FAILED, Limits, Outcome, Task
from lrp.model.errors import InputError
from lrp.toolkit.parameters import Checked, Positive

Finished = Generator[tuple[Task, Outcome], None, None]
_thread = threading.local()  # on a Dask worker, the sandbox of each of its threads


@dataclass(frozen=True)
class _Settings(Checked):
    backend: Literal["joblib", "dask"]
    n_jobs: int
    hard_limit: Positive = 1.0
    memory_limit: Positive = 1.0


class Runner:
    """Used as a context manager; its workers last from one batch of tasks to the next."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        with located("runner"):
            _Settings(
                **{
                    k: v
                    for k, v in settings.items()
                    if k != "address" and (v is not None or "limit" not in k)
                }
            )
            if settings["n_jobs"] == 0:
                raise InputError("n_jobs is 0; write a number of workers, or -1 for all cores")
            if (settings["backend"] == "dask") != bool(settings["address"]):
                raise InputError("runner=dask and runner.address=tcp://HOST:PORT go together")
        self._settings, self._closed = settings, False
        self._limits = Limits(settings["hard_limit"], settings["memory_limit"])
        self._sandboxes = [
            Sandbox(self._limits) for _ in range(effective_n_jobs(int(settings["n_jobs"])))
        ]
        self._idle = self._sandboxes[::-1]
        # The constructions that runs on an instance have made so far, for later runs to use.
        self._shared: dict[str, dict[Any, Any]] = defaultdict(dict)

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, *_: object) -> None:
        self._closed = True
        for sandbox in self._sandboxes:
            sandbox.close()

    def run(self, tasks: Sequence[Task]) -> Finished:
        """Outcomes as they come. Tasks start in their order."""
        if tasks:
            yield from (self._on_cluster if self._settings["address"] else self._on_cores)(tasks)

    def _supplied(self, task: Task) -> Task:
        return replace(task, shared=dict(self._shared[task.instance.digest]))

    def _on_cores(self, tasks: Sequence[Task]) -> Iterator[tuple[Task, Outcome]]:
        def supervise(task: Task) -> tuple[Task, Outcome]:
            sandbox = self._idle.pop()
            outcome = Outcome(FAILED) if self._closed else sandbox.run(self._supplied(task))
            self._shared[task.instance.digest].update(outcome.shared)
            self._idle.append(sandbox)
            return task, outcome

        # The threads only watch; each drives one worker process.
        pool = Parallel(
            len(self._sandboxes), "threading", return_as="generator_unordered", batch_size=1
        )
        return pool(map(delayed(supervise), tasks))

    def _on_cluster(self, tasks: Sequence[Task]) -> Iterator[tuple[Task, Outcome]]:
        """On Dask's own futures: joblib's back end for it hangs when a worker dies."""
        try:
            from distributed import Client, as_completed
        except ImportError:
            raise InputError(
                'Dask is not installed: run pip install ".[dask]" in a clone'
            ) from None
        address = self._settings["address"]
        try:
            client = Client(address, timeout=10)
        except (OSError, ValueError):
            raise InputError(f"cannot reach a Dask scheduler at {address}") from None
        with client:
            waiting, running, finished = iter(tasks), dict[Any, Task](), as_completed()

            def top_up() -> None:
                room = 4
                with suppress(OSError):
                    room += 2 * sum(client.nthreads().values())
                for task in islice(waiting, max(0, room - len(running))):
                    future = client.submit(
                        run_remotely, self._supplied(task), self._limits, pure=False
                    )
                    running[future] = task
                    finished.add(future)

            top_up()
            for future in finished:
                task = running.pop(future)
                try:
                    outcome = future.result()
                except Exception as error:
                    outcome = Outcome(
                        FAILED, f"lost on the cluster: {type(error).__name__}: {error}"
                    )
                self._shared[task.instance.digest].update(outcome.shared)
                yield task, outcome
                if client.status == "running":
                    top_up()


def run_remotely(task: Task, limits: Limits) -> Outcome:
    if not hasattr(_thread, "sandbox"):
        _thread.sandbox = Sandbox(limits)
    _thread.sandbox.limits = limits
    return _thread.sandbox.run(task)
