"""What a running algorithm may know besides the instance: its seed, budget and clock."""

import math
import threading
import time
from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

import numpy as np
from numba.core import event

from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.model.verify import verify
from lrp.toolkit.findings import Findings

Value = TypeVar("Value")
Shared = dict[Hashable, tuple[Any, float]]  # each construction, and the seconds that it took
Offer = Solution | Callable[[], Solution]
# Is told the share of the budget that is spent, if known, and the best cost so far.
Watcher = Callable[[float | None, float], None]
# Verifying the points of the curve may take so many seconds, and this share of the time besides.
_FREE_SECONDS, _VERIFYING_SHARE = 0.02, 0.01
_SPACING = 0.15  # the least time between two points, as a share of that since the first


class _Compiling(threading.local):
    seconds = since = 0.0
    depth = 0


class _Compiler(event.Listener):
    """Adds up the CPU time that numba spends compiling kernels or loading them."""

    seconds = 0.0
    here = _Compiling()  # in the present thread

    def on_start(self, _: Any) -> None:
        self.here.depth += 1
        if self.here.depth == 1:
            self.here.since = time.thread_time()

    def on_end(self, _: Any) -> None:
        self.here.depth -= 1
        if self.here.depth == 0:
            seconds = time.thread_time() - self.here.since
            self.here.seconds += seconds
            self.seconds += seconds


_compiler = _Compiler()
event.register("numba:compiler_lock", _compiler)


def thread_seconds() -> float:
    """The CPU time of the present thread, without compilation."""
    return time.thread_time() - _compiler.here.seconds


class Context:
    """Handed to `search`. docs/extending.md lists the members that are public."""

    def __init__(
        self,
        instance: Instance,
        seed: int = 1,
        *,
        time_limit: float | None = None,
        iterations: int | None = None,
        start: Solution | None = None,
        shared: Shared | None = None,
        workers: int = 1,
        watcher: Watcher | None = None,
        columns: Mapping[str, Any] | None = None,
        pricing: Callable[[Solution], float] | None = None,
    ) -> None:
        """`columns` and `pricing` are those of a user's variant of the problem."""
        self.columns, self._pricing = columns or {}, pricing
        self.seed, self.start, self.workers = seed, start, workers
        self.time_limit, self.iterations, self._watcher = time_limit, iterations, watcher
        self.rng = np.random.default_rng(seed)
        self.curve: list[tuple[float, float]] = []
        self.findings = Findings()  # what a bundled method reports beside its routes
        self.facts: dict[str, Any] = {}  # the same for a user's method
        self._instance, self._shared = instance, {} if shared is None else shared
        self._charged: set[Hashable] = set()
        self._origin = time.process_time() - _compiler.seconds
        self._first_report, self._next_report, self._verifying = math.inf, 0.0, 0.0
        self._waiting: Offer | None = None

    def elapsed(self) -> float:
        """CPU seconds so far, without compilation."""
        return time.process_time() - _compiler.seconds - self._origin

    def remaining(self) -> float:
        return math.inf if self.time_limit is None else self.time_limit - self.elapsed()

    def expired(self) -> bool:
        if self._waiting is not None:
            self.report(self._waiting)
        return self.remaining() <= 0

    def charge(self, seconds: float) -> None:
        """Count CPU time that was spent in another process."""
        self._origin -= seconds

    def cost(self, solution: Solution) -> float:
        """The cost by which the run is judged; infinite if the solution is not feasible."""
        return self._pricing(solution) if self._pricing else verify(self._instance, solution).cost

    def report(self, solution: Offer) -> None:
        """Offer a solution for the convergence curve.

        Of offers that come too fast, the last waits for `expired`: no better one may follow it.
        """
        now = self.elapsed()
        if now < self._next_report:
            self._waiting = solution
            return
        self._waiting = None
        cost = self.cost(solution() if callable(solution) else solution)
        if cost < (self.curve[-1][1] if self.curve else math.inf):
            self.curve.append((now, cost))
        self._first_report = first = min(self._first_report, now)
        self._verifying += self.elapsed() - now
        affordable = first + (self._verifying - _FREE_SECONDS) / _VERIFYING_SHARE
        self._next_report = max(now + _SPACING * (now - first), affordable)
        self.show(now / self.workers / self.time_limit if self.time_limit else None)

    def show(self, spent: float | None) -> None:
        """Tell whoever watches how far the run is."""
        if self._watcher:
            self._watcher(spent, self.curve[-1][1] if self.curve else math.inf)

    def shared(self, key: Hashable, compute: Callable[[], Value]) -> Value:
        """A result that does not depend on the seed: computed once, and charged to every run.

        Calls do not nest. A result that the time limit cut short is not kept.
        """
        value, seconds = self._shared.get(key, (None, math.inf))
        if key in self._charged:
            return value
        if seconds < self.remaining():
            self.charge(seconds)
        else:
            before = self.elapsed()
            value = compute()
            if self.expired():
                return value
            self._shared[key] = value, self.elapsed() - before
        self._charged.add(key)
        return value
