"""One measure of progress for a budget of time, of iterations, or of both."""

import math
from collections.abc import Callable
from functools import partial

from lrp.lns.annealing.annealer import Pace
from lrp.lns.running.workers import Clock

_FIRST_RATE = 3e5  # iterations a second, until some have been timed
_SLOWER = 1.08  # under both limits, a long job may take so many times as long as expected
_LONG = 0.3  # the share of the time limit from which a job goes by the clock
_SAFE = 0.99  # the share of the remaining time that one job is granted
_LEAST_GRANT = 500  # iterations that a job may make beyond that


class Budget:
    """A search's budget: `seconds` for each of the `workers`, and `iterations` for all together."""

    def __init__(
        self, clock: Clock, workers: int, *, seconds: float | None, iterations: int | None
    ) -> None:
        self._clock = clock
        self._workers = workers
        self.seconds = seconds or math.inf
        self._iterations = math.inf if iterations is None else iterations
        self._granted = 0
        self.done = 0  # iterations
        self._searching = 0.0  # the seconds that those took
        self.ceiling = 1.0  # the share of the budget by which a job that is granted now must end

    @property
    def spent(self) -> float:
        """The share of the budget that is used, from 0 at the start to 1 at the end."""
        return self.spent_without(0)

    def spent_without(self, iterations: float) -> float:
        """The share of the budget that is used, if so many granted iterations are still to come."""
        by_count = (self._granted - iterations) / self._iterations if self._iterations else 1.0
        return max(self._clock() / self.seconds, by_count)

    @property
    def _rate(self) -> float:
        """Iterations a second."""
        return (self.done + 0.01 * _FIRST_RATE) / (self._searching + 0.01)

    @property
    def total(self) -> float:
        """The iterations that the whole budget holds, at the rate seen so far."""
        return min(self.seconds * self._workers * self._rate, self._iterations)

    def grant(self, wanted: float) -> int:
        """Reserve as many of the wanted iterations as a worker can still make, and say how many."""
        in_time = _SAFE * (self.ceiling * self.seconds - self._clock()) * self._rate + _LEAST_GRANT
        left = self.ceiling * self._iterations - self._granted
        count = math.ceil(max(0, min(wanted, in_time, left)))
        self._granted += count
        return count

    def take_back(self, iterations: int) -> None:
        """Release iterations that were granted to a job which has given up."""
        self._granted -= iterations

    def book(self, iterations: int, seconds: float) -> None:
        """Note how many iterations a job has made, and how long they took."""
        self.done += iterations
        self._searching += seconds

    def alarm(self, clock: Clock, share: float = 1.0) -> Callable[[], bool]:
        """A function that is true once this share of the time has passed from now, or all of it."""
        return partial(_past, clock, min(self.seconds, clock() + share * self.seconds))

    def pace(self, clock: Clock, iterations: int) -> Pace:
        """The pace of an annealing of so many iterations that begins now.

        No annealing may take much longer than expected, so overdue steps are left out. With no
        limit on iterations, a long one also repeats steps, since nothing else would use its time.
        """
        began = clock()
        expected = iterations / self._rate
        is_long = expected > _LONG * self.seconds
        repeats = is_long and self._iterations == math.inf
        allowed = max(_LONG * self.seconds, expected if repeats else _SLOWER * expected)
        allowed = max(1e-9, min(allowed, _SAFE * self.seconds - began))

        def next_step(last: int, steps: int) -> int:
            late = (clock() - began) / allowed
            due = math.ceil(late * steps) if late < 1 else steps
            return max(due, 1 if repeats else last + 1)

        return next_step


def _past(clock: Clock, deadline: float) -> bool:
    return clock() >= deadline
