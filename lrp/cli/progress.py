"""Shows on the error stream that a long solve is getting on."""

import math
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from lrp.cli.summary import amount

if TYPE_CHECKING:
    from lrp.toolkit.context import Watcher

_QUIET_SECONDS = 2
_PAUSE, _LOG_PAUSE = 0.2, 10  # between two lines: on a terminal, and in a file
_WIDTH = 70


@contextmanager
def progress() -> Iterator["Watcher"]:
    """A terminal has one line, which is rewritten and in the end wiped."""
    from numba.core import event

    began, terminal = time.monotonic(), sys.stderr.isatty()
    due, shown, compiled = began + _QUIET_SECONDS, False, False

    class Notice(event.Listener):
        def on_start(self, _: Any) -> None:
            nonlocal compiled
            if not compiled:
                compiled = True
                print("compiling the search; this happens once, and is not timed", file=sys.stderr)

        def on_end(self, _: Any) -> None:
            nonlocal due
            due = time.monotonic() + _QUIET_SECONDS

    def watcher(spent: float | None, cost: float) -> None:
        nonlocal due, shown
        if (now := time.monotonic()) < due:
            return
        due, shown = now + (_PAUSE if terminal else _LOG_PAUSE), True
        share = "" if spent is None else f"{min(spent, 1):.0%} of the budget, "
        best = f"best cost {amount(cost)}" if cost < math.inf else "no feasible plan yet"
        line = f"{now - began:.0f} s: {share}{best}"
        print(
            f"\r{line:{_WIDTH}}" if terminal else f"{line}\n", end="", file=sys.stderr, flush=True
        )

    with event.install_listener("numba:compile", Notice()):
        try:
            yield watcher
        finally:
            if terminal and shown:
                print(f"\r{'':{_WIDTH}}\r", end="", file=sys.stderr, flush=True)
