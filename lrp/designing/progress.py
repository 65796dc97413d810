"""Shows how far a study is and how long it will still take, and watches its time limit."""

import sys
import time

from tqdm import tqdm

_BAR = "{percentage:3.0f}%|{bar:20}| {desc}"
_PAUSE, _LOG_PAUSE = 0.2, 30  # between two lines: on a terminal, and in a file
_SETTLED = 4  # runs after which the workers have started and compiled


class Progress:
    """Counts runs against those that are expected. The study `began` at that monotonic time."""

    def __init__(self, began: float, time_limit: float, quiet: bool) -> None:
        self._began, self._limit, self._step = began, time_limit, "screening the networks"
        self.made = self.skipped = self._expected = 0
        self._settled_at = began
        pause = _PAUSE if sys.stderr.isatty() else _LOG_PAUSE
        self._bar = tqdm(
            desc=self._step, total=1, bar_format=_BAR, mininterval=pause, miniters=0,
            disable=quiet, leave=False,
        )  # fmt: skip

    def close(self) -> None:
        self._bar.close()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    @property
    def seconds_left(self) -> float:
        """Of the time limit; infinite if there is none."""
        return self._limit - self.elapsed

    def begin(self, step: str, runs_to_come: int) -> None:
        """Name the present step, and say about how many runs the study still has before it."""
        self._step, self._expected = step, runs_to_come
        self._show()

    def advance(self) -> None:
        self.made, self._expected = self.made + 1, self._expected - 1
        if self.made <= _SETTLED:
            self._settled_at = time.monotonic()
        self._show()

    def skip(self) -> None:
        """Count a run that was in the store, or was not needed."""
        self.skipped, self._expected = self.skipped + 1, self._expected - 1

    def has_time_for(self, runs: int) -> bool:
        return self.seconds_left > runs * self._seconds_per_run()

    def _seconds_per_run(self) -> float:
        """Wall seconds, with all workers busy; 0 until that is known."""
        timed = self.made - _SETTLED
        return (time.monotonic() - self._settled_at) / timed if timed >= _SETTLED else 0.0

    def _show(self) -> None:
        to_come, gone = max(self._expected, 1), tqdm.format_interval(self.elapsed)
        left = min(to_come * self._seconds_per_run(), max(self.seconds_left, 0))
        forecast = f", about {tqdm.format_interval(left)} left" if left else ""
        self._bar.total = self.made + to_come
        self._bar.set_description_str(
            f"{self._step}; {self.made} runs, {gone} gone{forecast}", False
        )
        self._bar.update(self.made - self._bar.n)
