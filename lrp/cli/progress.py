"""Shows on the error stream that a long solve is getting on."""

import math
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from lrp.cli.summary import amount
from lrp.showing.progress import Bar, times

if TYPE_CHECKING:
    from lrp.toolkit.context import Watcher

_QUIET_SECONDS = 2  # after the start and after compiling, so that a short solve shows nothing
_COMPILING = "compiling the search; this happens once for each kind of instance, and is not timed"


@contextmanager
def progress() -> Iterator["Watcher"]:
    """Yield a watcher that shows the best cost so far. Say once if a kernel is compiled."""
    from numba.core import event

    began = time.monotonic()
    compiled = False
    bar = Bar()
    bar.wait(_QUIET_SECONDS)

    class Notice(event.Listener):
        def on_start(self, _: Any) -> None:
            nonlocal compiled
            if not compiled:
                compiled = True
                print(_COMPILING, file=sys.stderr)

        def on_end(self, _: Any) -> None:
            bar.wait(_QUIET_SECONDS)

    def watcher(spent: float | None, cost: float) -> None:
        best = f"best cost {amount(cost)}" if cost < math.inf else "no feasible plan yet"
        bar.show(f"{best}; {times(time.monotonic() - began, 0)}", spent)

    with bar, event.install_listener("numba:compile", Notice()):
        yield watcher
