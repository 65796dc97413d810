"""What the laboratory itself costs, measured on whole commands with a solver that does no work."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from lrp.lab.run.memory import MEGABYTE

_SOLVER = """
import lrp

def search(instance, parameters, context):
    while context.elapsed() < parameters.seconds:
        pass
    return lrp.Solution([lrp.Route(0, 0, [0])])
"""
_FILES = {
    "solver.py": _SOLVER,
    "solver.yaml": "target: solver.py\nparameters: {seconds: 0, round: 0}\n",
    "one/customers.csv": "x,y,demand\n3,4,1\n",
    "one/depots.csv": "x,y\n0,0\n",
    "one/vehicles.csv": "capacity\n1\n",
}
STORED_RUNS = 2000  # in the smaller of the two stores that are timed
_MANY_RUNS = 10_000  # in the larger one
_FURTHER_RUNS = 200
_BUSY_RUNS = 10
_BUSY_SECONDS = 2
_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024  # the unit of getrusage's peak memory


class Usage(NamedTuple):
    """What one command took."""

    seconds: float  # of wall time
    megabytes: float  # the peak of its own process


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Give a temporary folder with the idle solver and an instance of one customer."""
    with tempfile.TemporaryDirectory() as place:
        folder = Path(place)
        (folder / "one").mkdir()
        for name, text in _FILES.items():
            (folder / name).write_text(text)
        yield folder


def time_run(folder: Path, name: str, *settings: str, runs: int) -> Usage:
    """Time `lrp run` on an experiment of so many runs, whose store is the subfolder `name`."""
    experiment = f"instances: [one]\nvariants: [solver.yaml]\nseeds: {list(range(runs))}\n"
    (folder / f"{name}.yaml").write_text(experiment)
    return _time(folder, ["run", f"experiment={name}.yaml", f"output_dir={name}", *settings], {})


def time_table(folder: Path, name: str, variables: Mapping[str, str] = {}) -> Usage:
    """Time `lrp table` on an experiment of `time_run`, with these further environment variables."""
    return _time(folder, ["table", name, f"output_dir={name}"], variables)


def _time(folder: Path, words: Sequence[str], variables: Mapping[str, str]) -> Usage:
    environment = {**os.environ, **variables}
    environment.pop("MLFLOW_TRACKING_URI", None)  # these runs must not reach a shared store
    began = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", "lrp", *words],
        cwd=folder,
        env=environment,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"lrp {' '.join(words)} failed")
    return Usage(time.perf_counter() - began, usage.ru_maxrss * _MAXRSS_BYTES / MEGABYTE)


def lab() -> Iterator[str]:
    """Time the gain from a second worker, the handling of a run, and commands on large stores."""
    with scratch_folder() as folder:
        yield _speed_up(folder)
        seconds = time_run(folder, "idle", "runner.n_jobs=1", runs=STORED_RUNS).seconds
        yield f"{STORED_RUNS:,} runs that do nothing: {1000 * seconds / STORED_RUNS:.1f} ms each"
        yield "stored runs  resume s  resume MB  table s  table MB  ms for each further run"
        for runs in (STORED_RUNS, _MANY_RUNS):
            time_run(folder, "idle", runs=runs)  # makes those that the store lacks
            resume = time_run(folder, "idle", runs=runs)
            table = time_table(folder, "idle")
            further = _seconds_of_further_run(folder, runs)
            yield (
                f"{runs:11,}  {resume.seconds:8.1f}  {resume.megabytes:9.0f}  "
                f"{table.seconds:7.1f}  {table.megabytes:8.0f}  {1000 * further:23.1f}"
            )


def _speed_up(folder: Path) -> str:
    """Return the line on the gain from a second worker.

    The same command with runs that take no time shows what is spent on starting and ending.
    """
    time_run(folder, "busy", runs=1)
    spent = {}
    for workers in (1, 2):
        settings = [f"runner.n_jobs={workers}", f"params.round={workers}"]
        idle = time_run(folder, "busy", *settings, runs=workers).seconds
        settings.append(f"params.seconds={_BUSY_SECONDS}")
        spent[workers] = time_run(folder, "busy", *settings, runs=_BUSY_RUNS).seconds - idle
    return (
        f"{_BUSY_RUNS} runs of {_BUSY_SECONDS} s, less {idle:.1f} s of start-up: "
        f"{spent[1]:.1f} s on one worker, {spent[2]:.1f} s on two, "
        f"{spent[1] / spent[2]:.2f} times as fast"
    )


def _seconds_of_further_run(folder: Path, stored: int) -> float:
    """Return the seconds of one more run, beyond those of a command that makes only one."""

    def seconds(runs: int) -> float:
        new_keys = f"params.round={stored + runs}"
        return time_run(folder, "idle", new_keys, "runner.n_jobs=1", runs=runs).seconds

    one = seconds(1)
    return (seconds(1 + _FURTHER_RUNS) - one) / _FURTHER_RUNS
