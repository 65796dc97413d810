"""Times a run of `lns` in a new process, with today's code or with that of an earlier commit."""

import os
import pickle
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from threading import Barrier
from typing import Any, NamedTuple

from lrp.lab.run.sandbox import ONE_THREAD
from lrp.model.instance import PARTS, TABLES, Instance
from lrp.model.items import stated
from lrp.model.solution import Route, Solution
from lrp.model.verify import verify

_RELEASED_RULES = ("exact", "round", "floor", "ceil", "ceil100")  # those that release 1.0 knows
_LONGEST_WAIT = 600  # seconds, for another probe to be ready


class Probed(NamedTuple):
    cost: float  # by today's verifier
    cpu_seconds: float
    wall_seconds: float
    first_feasible: float | None  # CPU seconds
    iterations: int
    megabytes: float
    warm_up_seconds: float  # of a first, short solve, which compiles the kernels or loads them


@contextmanager
def on_one_core() -> Iterator[None]:
    """Keeps the threads and processes that start meanwhile on one core, if the system can."""
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def environment(code: Path | None = None) -> dict[str, str]:
    """The variables with which `python -P` imports lrp from `code`, and uses no shared store."""
    usual = {name: value for name, value in os.environ.items() if name != "MLFLOW_TRACKING_URI"}
    return usual | ({"PYTHONPATH": str(code)} if code else {})


def probe(
    code: Path | None,
    instance: Instance,
    variables: Mapping[str, str] = {},
    barrier: Barrier | None = None,
    **options: Any,
) -> Probed:
    """Run the `lns` of the folder `code`, or today's, with these further environment variables.

    Probes with the same `barrier` start to solve at the same moment.
    """
    parts = [[stated(item) for item in getattr(instance, part)] for part in PARTS]
    travel = {name: table for name in TABLES if (table := getattr(instance, name)) is not None}
    if instance.rounding in _RELEASED_RULES:
        travel["rounding"] = instance.rounding
    else:
        travel["matrix"] = instance.distance_matrix()
    with subprocess.Popen(
        [sys.executable, "-P", str(Path(__file__).with_name("probe.py"))],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=ONE_THREAD | environment(code) | dict(variables),
    ) as process:
        assert process.stdin and process.stdout
        pickle.dump((*parts, travel, options), process.stdin)
        process.stdin.flush()
        process.stdout.readline()
        if barrier:
            barrier.wait(_LONGEST_WAIT)
        process.stdin.close()
        routes, figures = pickle.load(process.stdout)
    return Probed(verify(instance, Solution([Route(**route) for route in routes])).cost, *figures)
