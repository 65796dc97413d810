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
    """A piece of work for one worker, and what the caller does with its result."""

    work: float  # about how long it takes, in iterations
    run: Callable[[Annealer, Clock], Any]  # in a worker; it must change nothing that is shared
    then: Callable[[Any, float], None]  # in the caller, with the result and its CPU seconds


def side_by_side(lanes: Sequence[Iterator[Job]]) -> Iterator[Job]:
    """Merge sequences of jobs, called lanes, so that workers take different ones while they can.

    The jobs of a lane build on each other. So the next job is from the first lane that has the
    fewest under way.
    """
    running = [0] * len(lanes)
    left = list(range(len(lanes)))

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


def together(jobs: Iterable[Job]) -> Iterator[Job | None]:
    """Yield the jobs, and then have the workers wait until all of them have ended."""
    running = 0

    def finish(job: Job, result: Any, seconds: float) -> None:
        nonlocal running
        running -= 1
        job.then(result, seconds)

    for job in jobs:
        running += 1
        yield job._replace(then=partial(finish, job))
    while running:
        yield None


class _Done(NamedTuple):
    result: Any
    began: float  # by the clock
    ended: float


class _Running(NamedTuple):
    due: float  # by the count of work
    worker: int
    job: Job
    future: Future[_Done]


class WorkerPool:
    """So many workers, each with an annealer. A single one works in the caller's thread.

    `began` is the clock's first reading. If `repeatable`, results are taken in the order in which
    their work would end, whichever thread is really first. A seed then always gives the same
    routes.
    """

    def __init__(self, annealer: Annealer, size: int, began: float, repeatable: bool) -> None:
        self.size = size
        self._repeatable = repeatable
        self._annealers = [annealer, *(annealer.twin() for _ in range(size - 1))]
        self._offset = began - thread_seconds()
        self._dismissed = False  # if so, the jobs under way are told that their time is up

    def clock(self) -> float:
        """The CPU seconds along the longest chain of work so far. Only the caller may read it."""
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
        idle = list(range(self.size))
        now = 0.0  # by the count of work
        while True:
            while idle:
                job = next(jobs, None)
                if job is None:
                    break
                worker = idle.pop()
                future = threads.submit(self._do, job, worker, self.clock())
                started = _Running(due=now + job.work, worker=worker, job=job, future=future)
                heapq.heappush(running, started)
            if not running:
                return
            first = running[0]
            if not self._repeatable:
                wait([each.future for each in running], return_when=FIRST_COMPLETED)
                first = next(each for each in running if each.future.done())
            done = first.future.result()
            running.remove(first)
            heapq.heapify(running)
            now = first.due
            self._offset += max(0.0, done.ended - self.clock())
            idle.append(first.worker)
            first.job.then(done.result, done.ended - done.began)

    def _do(self, job: Job, worker: int, began: float) -> _Done:
        """Run a job in a thread, on a clock that goes on from `began`."""
        offset = began - thread_seconds()

        def clock() -> float:
            return float("inf") if self._dismissed else thread_seconds() + offset

        result = job.run(self._annealers[worker], clock)
        return _Done(result, began, ended=clock())
