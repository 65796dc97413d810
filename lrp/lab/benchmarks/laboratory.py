"""What the laboratory itself costs, measured on whole commands with a solver that does no work."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

_SOLVER = """
import lrp

def search(instance, parameters, context):
    while context.elapsed() < parameters.seconds:
        pass
    return lrp.Solution([lrp.Route(0, 0, [0])])
"""
_FILES = {
    "idle.py": _SOLVER,
    "idle.yaml": "target: idle.py\nparameters: {seconds: 0}\n",
    "one/customers.csv": "x,y,demand\n3,4,1\n",
    "one/depots.csv": "x,y\n0,0\n",
    "one/vehicles.csv": "capacity\n1\n",
}
_STORED = (2000, 6000, 20_000)
_BUSY_RUNS = 30


def _lrp(folder: Path, *words: str) -> tuple[float, float]:
    """Wall seconds, and the peak megabytes of the command's own process."""
    began, quiet = time.perf_counter(), subprocess.DEVNULL
    environment = {k: v for k, v in os.environ.items() if k != "MLFLOW_TRACKING_URI"}
    process = subprocess.Popen(
        [sys.executable, "-m", "lrp", *words],
        cwd=folder,
        env=environment,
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
    experiment = f"instances: [one]\nvariants: [idle.yaml]\nseeds: {list(range(runs))}\n"
    (folder / f"{name}.yaml").write_text(experiment)
    return _lrp(folder, "run", f"experiment={name}.yaml", f"output_dir={name}", *words)


def lab() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as place:
        folder = Path(place)
        (folder / "one").mkdir()
        for name, text in _FILES.items():
            (folder / name).write_text(text)

        one, two = (
            _run(folder, f"busy-{n}", _BUSY_RUNS, "params.seconds=2", f"runner.n_jobs={n}")[0]
            for n in (1, 2)
        )
        yield (
            f"{_BUSY_RUNS} runs of 2 s: {one:.1f} s on one worker, {two:.1f} s on two, "
            f"{one / two:.2f} times as fast"
        )
        yield "stored runs  ms for each new run  resume s  resume MB  table s  table MB"
        for before, runs in zip((0, *_STORED), _STORED):
            adding, _ = _run(folder, "idle", runs, "runner.n_jobs=1")
            resume, table = (
                _run(folder, "idle", runs),
                _lrp(folder, "table", "idle", "output_dir=idle"),
            )
            yield (
                f"{runs:11,}  {1000 * adding / (runs - before):19.1f}  "
                f"{resume[0]:8.1f}  {resume[1]:9.0f}  {table[0]:7.1f}  {table[1]:8.0f}"
            )
