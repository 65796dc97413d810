"""Runs tasks in a process of their own, so that a crash, a hang or a leak costs one run only."""

import os
import pickle
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from typing import IO, Any

from lrp.lab.run.memory import megabytes_with_children
from lrp.lab.run.tasks import FAILED, Limits, RunOutcome, Task

_POLL_SECONDS = 0.1
_PREPARATION_SECONDS = 900  # to import and compile
_DYING_SECONDS = 5  # for a worker to end, once it has closed its pipe
# The environment in which numerical libraries start no threads of their own.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Sandbox:
    """One worker process, which stays alive between tasks and is replaced after a failure."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.cancelled = False  # another thread may cancel the run
        self._process: subprocess.Popen[bytes] | None = None

    def run(self, task: Task) -> RunOutcome:
        """Do the task and wait for its outcome. A crash or a passed limit is a failed one."""
        if self._process is None or self._process.poll() is not None:
            self._start()
        outcome = self._supervise(task)
        peak = outcome.measures.get("peak_megabytes", 0)
        if self.limits.megabytes is not None and peak > self.limits.megabytes:
            outcome = self._over_memory(peak)
        if outcome.status == FAILED:
            self.close()
        return outcome

    def _start(self) -> None:
        self.close()
        self._scratch = tempfile.mkdtemp(prefix="lrp-")
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "lrp.lab.run.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**ONE_THREAD, **os.environ, "LRP_SCRATCH": self._scratch},
            start_new_session=True,
        )
        self._answers: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(
            target=_relay, args=(self._process.stdout, self._answers), daemon=True
        ).start()

    def _supervise(self, task: Task) -> RunOutcome:
        process = self._process
        assert process and process.stdin
        with suppress(OSError, ValueError):
            pickle.dump(task, process.stdin)
            process.stdin.flush()
        allowed: float = _PREPARATION_SECONDS
        began = time.monotonic()
        while time.monotonic() - began < allowed:
            try:
                answer = self._answers.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                if self.cancelled:
                    return RunOutcome(FAILED, "cancelled")
                if self.limits.megabytes is not None:
                    used = megabytes_with_children(process.pid)
                    if used > self.limits.megabytes:
                        return self._over_memory(used)
                if process.poll() is None:
                    continue
                answer = None
            if isinstance(answer, RunOutcome):
                return answer
            if answer is None:
                return RunOutcome(FAILED, f"the worker died ({_ending(process)})")
            # Any other answer says that the worker is prepared, and that the run begins.
            allowed = self.limits.wall_seconds(task)
            began = time.monotonic()
        return RunOutcome(FAILED, f"stopped at the hard time limit of {allowed:g} s")

    def _over_memory(self, used: float) -> RunOutcome:
        return RunOutcome(
            FAILED, f"used {used:.0f} MB, over the memory limit of {self.limits.megabytes:g} MB"
        )

    def close(self) -> None:
        """Kill the worker with all that it has started, and remove its files."""
        process, self._process = self._process, None
        if process is None:
            return
        with suppress(OSError):
            if hasattr(os, "killpg"):
                os.killpg(process.pid, signal.SIGKILL)
            else:
                process.kill()
        process.wait()
        if process.stdin:
            with suppress(OSError):
                process.stdin.close()
        shutil.rmtree(self._scratch, ignore_errors=True)


def _relay(pipe: IO[bytes], answers: "queue.SimpleQueue[Any]") -> None:
    """Pass on each of the worker's answers, and None when its pipe closes."""
    with pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            answers.put(pickle.load(pipe))
    answers.put(None)


def _ending(process: "subprocess.Popen[bytes]") -> str:
    with suppress(subprocess.TimeoutExpired):
        code = process.wait(_DYING_SECONDS)
        return f"signal {-code}: {signal.strsignal(-code)}" if code < 0 else f"exit status {code}"
    return "it closed its pipe"
