"""What a running algorithm may know besides the instance: its seed, budget and clock."""

import math
import threading
import time
import types
from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

import numpy as np
from numba.core import event

from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.model.verify import verify
from lrp.toolkit.findings import Findings
from lrp.toolkit.route_function import RouteFunction

Value = TypeVar("Value")
Shared = dict[Hashable, tuple[Any, float]]  # each construction, and the seconds that it took
Offer = Solution | Callable[[], Solution]
# Is told the share of the budget that is spent, if known, and the best cost so far.
Watcher = Callable[[float | None, float], None]
_FREE_SECONDS = 0.02  # that verifying the points of the curve may take in any case
_VERIFYING_SHARE = 0.01  # of the time since the first point, which it may take besides
_SPACING = 0.15  # the least time between two points, as a share of that since the first


class _CompilingInThread(threading.local):
    seconds = 0.0  # of CPU time so far
    since = 0.0  # the thread's CPU time when it last began
    depth = 0  # a kernel's callees are compiled within its own compilation


class _CompileTimer(event.Listener):
    """Adds up the CPU time that numba spends compiling kernels or loading them."""

    seconds = 0.0  # in all threads
    thread = _CompilingInThread()

    def on_start(self, _: Any) -> None:
        self.thread.depth += 1
        if self.thread.depth == 1:
            self.thread.since = time.thread_time()

    def on_end(self, _: Any) -> None:
        self.thread.depth -= 1
        if self.thread.depth == 0:
            seconds = time.thread_time() - self.thread.since
            self.thread.seconds += seconds
            self.seconds += seconds


_compiling = _CompileTimer()
event.register("numba:compiler_lock", _compiling)


def thread_seconds() -> float:
    """The CPU time of the present thread, without compilation."""
    return time.thread_time() - _compiling.thread.seconds


class Context:
    """The seed, the budget and the clock of one run, and what the run reports on its way.

    It is handed to an algorithm's `search`. docs/extending.md lists the members that are public.
    """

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
        parameters: Mapping[str, Any] | None = None,
        pricing: Callable[[Solution], float] | None = None,
        route_function: RouteFunction | None = None,
    ) -> None:
        """The arguments from `columns` on are those of a user's variant of the problem."""
        self.seed = seed
        self.rng = np.random.default_rng(seed)
        self.time_limit = time_limit
        self.iterations = iterations
        self.start = start
        self.workers = workers
        self.columns = columns or {}
        self.parameters = types.SimpleNamespace(**parameters or {})
        self.route_function = route_function
        self.curve: list[tuple[float, float]] = []  # CPU seconds, and the best cost by then
        self.findings = Findings()  # what a bundled method reports beside its routes
        self.facts: dict[str, Any] = {}  # the same for a user's method
        self.instance = instance
        self._pricing = pricing
        self._watcher = watcher
        self._shared = {} if shared is None else shared
        self._charged: set[Hashable] = set()  # the shared results that this run has paid for
        self._origin = time.process_time() - _compiling.seconds
        self._first_report = math.inf
        self._next_report = 0.0  # an offer before this time waits
        self._verifying_seconds = 0.0
        self._waiting: Offer | None = None

    def elapsed(self) -> float:
        """The CPU seconds that the run has taken so far, without compilation."""
        return time.process_time() - _compiling.seconds - self._origin

    def remaining(self) -> float:
        """The CPU seconds that are left; infinite if there is no time limit."""
        return math.inf if self.time_limit is None else self.time_limit - self.elapsed()

    def expired(self) -> bool:
        """Whether the time limit is reached. An offer that waits is reported if it is due."""
        if self._waiting is not None:
            self.report(self._waiting)
        return self.remaining() <= 0

    def charge(self, seconds: float) -> None:
        """Count CPU time that was spent in another process."""
        self._origin -= seconds

    def cost(self, solution: Solution) -> float:
        """The cost by which the run is judged; infinite if the solution is not feasible."""
        return self._pricing(solution) if self._pricing else verify(self.instance, solution).cost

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
        if cost < self._best_cost():
            self.curve.append((now, cost))
        self._first_report = first = min(self._first_report, now)
        self._verifying_seconds += self.elapsed() - now
        affordable = first + (self._verifying_seconds - _FREE_SECONDS) / _VERIFYING_SHARE
        self._next_report = max(now + _SPACING * (now - first), affordable)
        self.show(now / self.workers / self.time_limit if self.time_limit else None)

    def show(self, spent: float | None) -> None:
        """Tell whoever watches the best cost, and the share of the budget that is `spent`."""
        if self._watcher:
            self._watcher(spent, self._best_cost())

    def _best_cost(self) -> float:
        return self.curve[-1][1] if self.curve else math.inf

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
