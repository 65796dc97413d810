"""What the laboratory itself costs, measured on whole commands with a solver that does no work."""

import os
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from itertools import product
from pathlib import Path

from lrp.lab.bench.earlier import checked_out
from lrp.lab.bench.timing import environment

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
_FIRST, _FURTHER = 2000, 200
_STORED = (_FIRST, 20_000)
_BUSY_RUNS = 10


def _lrp(folder: Path, *words: str, code: Path | None = None) -> tuple[float, float]:
    """Wall seconds, and the peak megabytes of the command's own process."""
    began, quiet = time.perf_counter(), subprocess.DEVNULL
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", "lrp", *words],
        cwd=folder,
        env=environment(code),
        stdout=quiet,
        stderr=quiet,
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"lrp {' '.join(words)} failed")
    return time.perf_counter() - began, usage.ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e6 / 1024
    )


def _run(folder: Path, name: str, runs: int, *words: str) -> tuple[float, float]:
    experiment = f"instances: [one]\nvariants: [solver.yaml]\nseeds: {list(range(runs))}\n"
    (folder / f"{name}.yaml").write_text(experiment)
    return _lrp(folder, "run", f"experiment={name}.yaml", f"output_dir={name}", *words)


def _speed_up(folder: Path) -> Iterator[str]:
    """The same command with runs that take no time shows what is spent on starting and ending."""
    _run(folder, "busy", 1)
    spent = []
    for workers in (1, 2):
        words = f"runner.n_jobs={workers}", f"params.round={workers}"
        idle = _run(folder, "busy", workers, *words)[0]
        spent.append(_run(folder, "busy", _BUSY_RUNS, *words, "params.seconds=2")[0] - idle)
    yield (
        f"{_BUSY_RUNS} runs of 2 s, less {idle:.1f} s of start-up: {spent[0]:.1f} s on one worker, "
        f"{spent[1]:.1f} s on two, {spent[0] / spent[1]:.2f} times as fast"
    )


def _beside(folder: Path, against: str | None) -> Iterator[str]:
    """In turn on one store; the first of each warms the caches, and the best of the rest counts."""
    words = "table", "idle", "output_dir=idle"
    with checked_out(against) as earlier:
        if earlier:
            tries = [[_lrp(folder, *words, code=c)[0] for c in (None, earlier)] for _ in range(4)]
            now, then = map(min, zip(*tries[1:]))
            yield (
                f"A warm lrp table on them: {now:.1f} s, against {then:.1f} s at commit "
                f"{against}, or {now / then:.2f} of it"
            )


def lab(against: str | None = None) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as place:
        folder = Path(place)
        (folder / "one").mkdir()
        for name, text in _FILES.items():
            (folder / name).write_text(text)

        yield from _speed_up(folder)
        seconds, _ = _run(folder, "idle", _FIRST, "runner.n_jobs=1")
        yield f"{_FIRST:,} runs that do nothing: {1000 * seconds / _FIRST:.1f} ms each"
        yield from _beside(folder, against)
        yield "stored runs  resume s  resume MB  table s  table MB  ms for each further run"
        for before, runs in zip((_FIRST, *_STORED), _STORED):
            _copy_runs(folder / "idle" / "mlflow.db", range(before, runs, _FIRST))
            resume, table = (
                _run(folder, "idle", runs),
                _lrp(folder, "table", "idle", "output_dir=idle"),
            )
            # A new value makes new keys; one run tells what the command itself costs.
            few, many = (
                _run(folder, "idle", count, f"params.round={runs + count}", "runner.n_jobs=1")[0]
                for count in (1, 1 + _FURTHER)
            )
            yield (
                f"{runs:11,}  {resume[0]:8.1f}  {resume[1]:9.0f}  {table[0]:7.1f}  "
                f"{table[1]:8.0f}  {1000 * (many - few) / _FURTHER:23.1f}"
            )


def _copy_runs(store: Path, offsets: range) -> None:
    """Fill the store quickly, with copies of its first runs under later seeds."""
    originals = f"select run_uuid from runs order by rowid limit {_FIRST}"
    with closing(sqlite3.connect(store)) as database, database:
        for offset, table in product(
            offsets, ("runs", "params", "tags", "metrics", "latest_metrics")
        ):
            database.execute(
                f"create temp table copy as select * from {table} where run_uuid in ({originals})"
            )
            database.execute(f"update copy set run_uuid = substr(run_uuid, 9) || '{offset:08}'")
            if table == "tags":
                dash = "instr(value, '-')"
                later = f"substr(value, 1, {dash}) || (substr(value, {dash} + 1) + {offset})"
                database.execute(f"update copy set value = {later} where key = 'lrp.key'")
            database.execute(f"insert into {table} select * from copy")
            database.execute("drop table copy")
