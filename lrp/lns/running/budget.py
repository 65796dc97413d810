"""One measure of progress for a budget of time, of iterations, or of both."""

import math
from collections.abc import Callable
from functools import partial

from lrp.lns.running.workers import Clock

_FIRST_RATE = 3e5  # iterations a second, until some have been timed
_SLOWER = 1.08  # a job may take so many times as long as expected before it leaves out steps
_SHORT = 0.3  # or else this share of the time limit
_SAFE = 0.95  # the share of the remaining time that one job is granted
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
        by_count = self._granted / self._iterations if self._iterations else 1.0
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

    def pace(self, clock: Clock, iterations: int) -> Callable[[], float]:
        """A function for the share of so many iterations that should be made by now, at the least.

        It matters only to a job that takes up much of a time limit, and is slower than expected.
        """
        began = clock()
        allowed = max(_SLOWER * iterations / self._rate, _SHORT * self.seconds)
        allowed = max(1e-9, min(allowed, 0.99 * self.seconds - began))
        return lambda: (clock() - began) / allowed


def _past(clock: Clock, deadline: float) -> bool:
    return clock() >= deadline
