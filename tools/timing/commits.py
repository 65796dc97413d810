"""Checks out a commit of this project, and solves with its code in a new process."""

import io
import os
import pickle
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from threading import Barrier
from typing import Any, NamedTuple

from lrp.lab.bench.probe import WARM_UP_ITERATIONS
from lrp.lab.run.sandbox import ONE_THREAD
from lrp.locations import PACKAGE
from lrp.model.errors import InputError
from lrp.model.instance import PARTS, TABLES, Instance
from lrp.model.items import stated
from lrp.model.solution import Route, Solution
from lrp.model.verify import verify

_RELEASED_RULES = ("exact", "round", "floor", "ceil", "ceil100")  # those that release 1.0 knows
_LONGEST_WAIT = 600  # seconds, for another run to be ready


class Timed(NamedTuple):
    """What was measured of a run of `lns`."""

    cost: float  # by today's verifier
    cpu_seconds: float
    rate: float  # iterations for each CPU second
    warm_up_seconds: float  # of a first, short solve, which compiles the kernels or loads them


class Code(NamedTuple):
    """One version of lrp: its name in the output, and the folder that holds its package."""

    name: str
    folder: Path

    @property
    def variables(self) -> dict[str, str]:
        """The environment variables with which `python -P` imports this version."""
        return {"PYTHONPATH": str(self.folder)}

    def solve(
        self,
        instance: Instance,
        *,
        variables: Mapping[str, str] = {},
        barrier: Barrier | None = None,
        **options: Any,
    ) -> Timed:
        """Solve with these options of `lrp.solve`, and these further environment variables.

        Runs with the same `barrier` start to solve at the same moment.
        """
        job = {"options": options, "warm_up_iterations": WARM_UP_ITERATIONS, **_plain(instance)}
        with subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("probe.py"))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**ONE_THREAD, **os.environ, **self.variables, **variables},
        ) as process:
            assert process.stdin and process.stdout
            pickle.dump(job, process.stdin)
            process.stdin.flush()
            process.stdout.readline()
            if barrier:
                barrier.wait(_LONGEST_WAIT)
            process.stdin.close()
            answer = pickle.load(process.stdout)
        solution = Solution([Route(**route) for route in answer["routes"]])
        return Timed(
            cost=verify(instance, solution).cost,
            cpu_seconds=answer["cpu_seconds"],
            rate=answer["iterations"] / answer["cpu_seconds"],
            warm_up_seconds=answer["warm_up_seconds"],
        )


TODAY = Code("today's", PACKAGE.parent)


@contextmanager
def checked_out(commit: str) -> Iterator[Code]:
    """Give the commit's code, in a temporary folder."""
    if not (TODAY.folder / ".git").exists():
        raise InputError("an earlier commit can be measured only in a git clone of lrp")
    command = ["git", "-C", str(TODAY.folder), "archive", "--end-of-options", commit]
    try:
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        raise InputError(f"--against {commit}: git finds no such commit of lrp") from None
    with tempfile.TemporaryDirectory() as place, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extraction_filter = getattr(tarfile, "data_filter", None)
        tar.extractall(place)
        yield Code(commit, Path(place))


def _plain(instance: Instance) -> dict[str, Any]:
    """Return the instance as data that needs none of today's classes."""
    tables = {name: getattr(instance, name) for name in TABLES}
    travel = {name: table for name, table in tables.items() if table is not None}
    if instance.rounding in _RELEASED_RULES:
        travel["rounding"] = instance.rounding
    else:
        travel["matrix"] = instance.distance_matrix()
    parts = {part: list(map(stated, getattr(instance, part))) for part in PARTS}
    return {**parts, "travel": travel}
