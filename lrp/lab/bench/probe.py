"""Measures one run of `lns` in a new process, so that its memory and its compiling are its own."""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Mapping
from typing import Any, NamedTuple

from lrp.lab.run.memory import peak_megabytes
from lrp.lab.run.sandbox import ONE_THREAD
from lrp.model.instance import Instance
from lrp.solving.execution import solve

WARM_UP_ITERATIONS = 2000


class Probed(NamedTuple):
    """What was measured of a run."""

    cpu_seconds: float
    wall_seconds: float
    first_feasible: float | None  # CPU seconds
    iterations: int
    megabytes: float
    warm_up_seconds: float  # of a first, short solve, which compiles the kernels or loads them

    @property
    def rate(self) -> float:
        """The iterations for each CPU second."""
        return self.iterations / self.cpu_seconds


def probe(instance: Instance, variables: Mapping[str, str] = {}, **options: Any) -> Probed:
    """Solve with these options of `lrp.solve`, and these further environment variables."""
    done = subprocess.run(
        [sys.executable, "-P", "-m", __name__],
        input=pickle.dumps((instance, options)),
        stdout=subprocess.PIPE,
        env={**ONE_THREAD, **os.environ, **variables},
        check=True,
    )
    return Probed(**pickle.loads(done.stdout))


def _measure(instance: Instance, options: Mapping[str, Any]) -> Probed:
    # Compiling or loading the kernels is not to count as the run's wall time.
    began = time.perf_counter()
    solve(instance, iterations=WARM_UP_ITERATIONS)
    warm = time.perf_counter()
    result = solve(instance, **options)
    return Probed(
        cpu_seconds=result.cpu_seconds,
        wall_seconds=time.perf_counter() - warm,
        first_feasible=result.curve[0][0] if result.curve else None,
        iterations=result.facts["iterations"],
        megabytes=peak_megabytes(),
        warm_up_seconds=warm - began,
    )


if __name__ == "__main__":
    pickle.dump(_measure(*pickle.load(sys.stdin.buffer))._asdict(), sys.stdout.buffer)
