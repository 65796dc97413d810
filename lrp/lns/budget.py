"""One measure of progress for a budget of time, of iterations, or of both."""

import math
from collections.abc import Callable, Iterator

_STEPS = 24  # the fewest temperatures in a schedule
_CHUNK = 250  # the most iterations between two looks at the clock


class Budget:
    def __init__(
        self, clock: Callable[[], float], seconds: float | None, iterations: int | None
    ) -> None:
        self._clock, self._seconds, self._iterations = clock, seconds, iterations
        self.done = 0
        self._searching = 0.0

    @property
    def spent(self) -> float:
        """From 0 at the start to 1 at the end."""
        by_time = self._clock() / self._seconds if self._seconds else 0.0
        if self._iterations is None:
            return by_time
        return max(by_time, self.done / self._iterations if self._iterations else 1.0)

    @property
    def total(self) -> float:
        """The iterations that the whole budget holds, at the rate seen so far."""
        rate = self.done / self._searching if self._searching else 2e5
        by_time = self._seconds * rate if self._seconds else math.inf
        return by_time if self._iterations is None else min(by_time, self._iterations)

    def seconds_until(self, share: float) -> float:
        return share * self._seconds - self._clock() if self._seconds else math.inf

    def steps(self, iterations: float, hot: float, cold: float) -> Iterator[tuple[float, int]]:
        """A cooling schedule of so many iterations, cut short if the budget ends."""
        chunks = max(_STEPS, math.ceil(iterations / _CHUNK))
        for step in range(chunks):
            if self.spent >= 1:
                return
            yield from self._chunk(hot * (cold / hot) ** (step / (chunks - 1)), iterations / chunks)

    def until(self, share: float, hot: float, cold: float) -> Iterator[tuple[float, int]]:
        """A cooling schedule that ends when this share of the budget is spent."""
        first = self.spent
        size = min(_CHUNK, (share - first) * self.total / _STEPS)
        while (now := self.spent) < share:
            yield from self._chunk(hot * (cold / hot) ** ((now - first) / (share - first)), size)

    def _chunk(self, temperature: float, size: float) -> Iterator[tuple[float, int]]:
        count, before = max(1, math.ceil(size)), self._clock()
        if self._iterations is not None:
            count = min(count, self._iterations - self.done)
        yield temperature, count
        self.done += count
        self._searching += self._clock() - before
