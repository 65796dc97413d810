"""An earlier commit of this project, to measure beside today's code."""

import io
import os
import pickle
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import astuple
from pathlib import Path
from typing import Any, NamedTuple

from lrp.lab.run.sandbox import ONE_THREAD
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.solution import Route, Solution
from lrp.model.verify import verify
from lrp.toolkit.locations import PACKAGE

RELEASE = "3cfc72f"  # the last one
_RELEASED_RULES = ("exact", "round", "floor", "ceil", "ceil100")


class Probed(NamedTuple):
    cost: float  # by today's verifier
    cpu_seconds: float
    wall_seconds: float
    first_feasible: float | None  # CPU seconds
    iterations: int
    megabytes: float


@contextmanager
def checked_out(commit: str | None) -> Iterator[Path | None]:
    """Its folder; None if no commit is asked for."""
    if not commit:
        yield None
        return
    command = ["git", "-C", str(PACKAGE.parent), "archive", "--end-of-options", commit]
    try:
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        raise InputError(f"--against {commit}: git finds no such commit of lrp") from None
    with tempfile.TemporaryDirectory() as place, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extraction_filter = getattr(tarfile, "data_filter", None)
        tar.extractall(place)
        yield Path(place)


def environment(code: Path | None = None) -> dict[str, str]:
    """In which `python -P` imports lrp from the folder `code`, and uses no shared store."""
    usual = {name: value for name, value in os.environ.items() if name != "MLFLOW_TRACKING_URI"}
    return usual | ({"PYTHONPATH": str(code)} if code else {})


def probe(code: Path | None, instance: Instance, **options: Any) -> Probed:
    """Run `lns` in a new process, on an instance with the classic features and coordinates."""
    tables: Any = instance.depots, instance.customers, instance.vehicle_types
    rows = [[astuple(item)[:size] for item in table] for table, size in zip(tables, (5, 4, 5))]
    known = instance.rounding in _RELEASED_RULES
    travel = (instance.rounding, None) if known else ("exact", instance.distance_matrix())
    answer = subprocess.run(
        [sys.executable, "-P", str(Path(__file__).with_name("probe.py"))],
        input=pickle.dumps((*rows, *travel, options)),
        stdout=subprocess.PIPE,
        env=ONE_THREAD | environment(code),
        check=True,
    )
    routes, figures = pickle.loads(answer.stdout)
    return Probed(verify(instance, Solution([Route(*route) for route in routes])).cost, *figures)
