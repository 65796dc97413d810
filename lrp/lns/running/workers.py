"""Hands jobs to threads, and keeps the clock by which a time limit holds for each of them.

The clock is the CPU time along the longest chain of work. On idle cores that is the wall time.
"""

import heapq
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from lrp.lns.annealing.annealer import Annealer
from lrp.toolkit.context import thread_seconds

Clock = Callable[[], float]


class Job(NamedTuple):
    work: float  # about how long it takes, in iterations
    run: Callable[[Annealer, Clock], Any]  # in a worker; it must change nothing that is shared
    then: Callable[[Any, float], None]  # in the caller, with the result and its CPU seconds


def side_by_side(lanes: Sequence[Iterator[Job]]) -> Iterator[Job]:
    """Merge sequences of jobs, called lanes, so that workers take different ones while they can.

    The jobs of a lane build on each other. So the next job is from the first lane that has the
    fewest under way.
    """
    running, left = [0] * len(lanes), list(range(len(lanes)))

    def finish(lane: int, job: Job, result: Any, seconds: float) -> None:
        running[lane] -= 1
        job.then(result, seconds)

    while left:
        lane = min(left, key=running.__getitem__)
        if job := next(lanes[lane], None):
            running[lane] += 1
            yield job._replace(then=partial(finish, lane, job))
        else:
            left.remove(lane)


class _Running(NamedTuple):
    due: float  # by the count of work
    worker: int
    job: Job
    future: Future[tuple[Any, float, float]]


class WorkerPool:
    """So many workers, each with an annealer. A single one works in the caller's thread.

    `began` is the clock's first reading. If `repeatable`, results are taken in the order in which
    their work would end, whichever thread is really first. A seed then always gives the same
    routes.
    """

    def __init__(self, annealer: Annealer, size: int, began: float, repeatable: bool) -> None:
        self.size, self._repeatable = size, repeatable
        self._annealers = [annealer, *(annealer.twin() for _ in range(size - 1))]
        self._offset, self._dismissed = began - thread_seconds(), False

    def clock(self) -> float:
        return thread_seconds() + self._offset

    def work(self, jobs: Iterable[Job | None]) -> None:
        """Start the next job whenever a worker is free.

        A None among the jobs says to wait for a result first or, if no job is under way, to end.
        """
        if self.size > 1:
            with self._threads() as threads:
                self._share(iter(jobs), threads)
            return
        for job in jobs:
            if job is None:
                return
            before = self.clock()
            result = job.run(self._annealers[0], self.clock)
            job.then(result, self.clock() - before)

    @contextmanager
    def _threads(self) -> Iterator[ThreadPoolExecutor]:
        with ThreadPoolExecutor(self.size, "lns") as threads:
            try:
                yield threads
            except BaseException:
                self._dismissed = True
                raise

    def _share(self, jobs: Iterator[Job | None], threads: ThreadPoolExecutor) -> None:
        running: list[_Running] = []
        idle, now = list(range(self.size)), 0.0
        while True:
            while idle and (job := next(jobs, None)):
                worker = idle.pop()
                future = threads.submit(self._do, job, worker, self.clock())
                heapq.heappush(running, _Running(now + job.work, worker, job, future))
            if not running:
                return
            first = running[0]
            if not self._repeatable:
                wait([each.future for each in running], return_when=FIRST_COMPLETED)
                first = next(each for each in running if each.future.done())
            result, began, ended = first.future.result()
            running.remove(first)
            heapq.heapify(running)
            now = first.due
            self._offset += max(0.0, ended - self.clock())
            idle.append(first.worker)
            first.job.then(result, ended - began)

    def _do(self, job: Job, worker: int, began: float) -> tuple[Any, float, float]:
        """Run a job in a thread. Return its result, and the clock at its start and at its end."""
        offset = began - thread_seconds()

        def clock() -> float:
            return float("inf") if self._dismissed else thread_seconds() + offset

        return job.run(self._annealers[worker], clock), began, clock()
