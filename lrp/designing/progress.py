"""Shows how far a study is and how long it will still take, and watches its time limit."""

import time

from lrp.showing.progress import Bar, times

_SETTLED = 4  # runs after which the workers have started and compiled


class Progress:
    """Counts runs against those that are expected. The study `began` at that monotonic time."""

    def __init__(self, began: float, time_limit: float, quiet: bool) -> None:
        self._began = began
        self._limit = time_limit
        self._step = "screening the networks"
        self._made = 0  # runs
        self._expected = 0  # runs that are still to come
        self._settled_at = began
        self._bar = Bar(quiet)
        self._bar.start(self._step)

    def close(self) -> None:
        """End the line of progress."""
        self._bar.close()

    @property
    def elapsed(self) -> float:
        """The wall seconds since the study began."""
        return time.monotonic() - self._began

    @property
    def seconds_left(self) -> float:
        """The wall seconds until the time limit; infinite if there is none."""
        return self._limit - self.elapsed

    def begin(self, step: str, runs_to_come: int) -> None:
        """Name the present step, and say about how many runs the study still has before it."""
        self._step, self._expected = step, runs_to_come
        self._show()

    def advance(self) -> None:
        """Count a run that has been made."""
        self._made += 1
        self._expected -= 1
        if self._made <= _SETTLED:
            self._settled_at = time.monotonic()
        self._show()

    def skip(self) -> None:
        """Count a run that was in the store, or was not needed."""
        self._expected -= 1

    def has_time_for(self, runs: int) -> bool:
        """Whether so many further runs fit into the time limit, at the speed so far."""
        return self.seconds_left > runs * self._seconds_per_run()

    def _seconds_per_run(self) -> float:
        """The wall seconds of a run with all workers busy; 0 until that is known."""
        timed = self._made - _SETTLED
        return (time.monotonic() - self._settled_at) / timed if timed >= _SETTLED else 0.0

    def _show(self) -> None:
        to_come = max(self._expected, 1)
        left = min(to_come * self._seconds_per_run(), self.seconds_left)
        text = f"{self._step}; {self._made} runs, {times(self.elapsed, left)}"
        self._bar.show(text, self._made / (self._made + to_come))
