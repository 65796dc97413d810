"""`python -m tools.studies` with `scale`, `traps`, or `choice FOLDER`."""

import argparse
import json
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import psutil

import lrp
from lrp.formats.named.catalogue import read_with
from lrp.formats.tables.options import Options
from lrp.lab.run.provenance import cpu_model
from lrp.model.period import Period
from tools.studies.traps import traps
from tools.studies.wholesaler import write_wholesaler

_SEEDS = (1, 2, 3)  # of the default studies
_LONG_SEED = 4
_PRICING_SEED = 5
_POLL_SECONDS = 0.2  # between two looks at the memory


class Size(NamedTuple):
    """The size of a generated wholesaler."""

    customers: int
    sites: int
    days: int


_SIZES = (
    Size(customers=400, sites=12, days=50),
    Size(customers=400, sites=12, days=1000),
    Size(customers=4000, sites=50, days=250),
)


class Measured(NamedTuple):
    """The network that one study chose, and what the study took."""

    depots: tuple[str, ...]
    seconds: float  # of wall time
    megabytes: float  # the peak of all the command's processes together
    unserved_days: int


def measure(folder: Path, *flags: str) -> Measured:
    """Run `lrp design` on an empty store, and let it write all three kinds of file."""
    with TemporaryDirectory() as scratch:
        files = [f"--out={scratch}/study.{kind}" for kind in ("json", "html", "xlsx")]
        command = [sys.executable, "-m", "lrp", "design", str(folder), *files, *flags]
        began = time.monotonic()
        peak = 0
        study = psutil.Popen([*command, f"output_dir={scratch}"], stdout=subprocess.DEVNULL)
        while study.poll() is None:
            with suppress(psutil.NoSuchProcess):
                processes = [study, *study.children(recursive=True)]
                peak = max(peak, sum(process.memory_info().rss for process in processes))
            time.sleep(_POLL_SECONDS)
        seconds = time.monotonic() - began
        best = json.loads(Path(scratch, "study.json").read_bytes())["networks"][0]
    return Measured(
        depots=tuple(best["depots"]),
        seconds=seconds,
        megabytes=peak / 1e6,
        unserved_days=len(best["unserved_days"]),
    )


def scale() -> Iterator[str]:
    """Measure the time and the memory of the default study of generated wholesalers."""
    yield "customers  sites   days  wall s  peak MB  depots  unserved days"
    for customers, sites, days in _SIZES:
        with TemporaryDirectory() as scratch:
            folder = Path(scratch, "wholesaler")
            write_wholesaler(folder, customers=customers, sites=sites, days=days)
            study = measure(folder)
        yield (
            f"{customers:9,}{sites:7}{days:7,}{study.seconds:8.0f}{study.megabytes:9,.0f}"
            f"{len(study.depots):8}{study.unserved_days:15}"
        )


def choice(folder: Path, long_seconds: float) -> Iterator[str]:
    """Find a network in several ways, and price each on every day with one further seed."""
    searches = {f"seed {seed}": [f"--seed={seed}"] for seed in _SEEDS}
    searches["long search"] = [f"--seed={_LONG_SEED}", f"--time-limit={long_seconds}"]
    networks = []
    yield "found by     wall s  peak MB  depots"
    for name, flags in searches.items():
        study = measure(folder, *flags)
        networks.append(study.depots)
        yield f"{name:12}{study.seconds:7.0f}{study.megabytes:9,.0f}  {', '.join(study.depots)}"
    period = read_with(folder, Options(many_days=True)).period
    networks.append(_of_the_median_day(period))
    yield f"{'median day':30}{', '.join(networks[-1])}"
    yield "\n        cost  unserved days  depots"
    for depots in dict.fromkeys(networks):
        cost, unserved = _priced(folder, period, depots)
        yield f"{cost:12,.0f}{unserved:15}  {', '.join(depots)}"


def _of_the_median_day(period: Period) -> tuple[str, ...]:
    """The depots that `lrp solve` opens for the day with the median demand."""
    demands = [day.values["demand"].sum() for day in period.days]
    day = period.instance(int(np.argsort(demands)[len(demands) // 2]))
    used = sorted({route.depot for route in lrp.solve(day).routes})
    return tuple(day.label("depots", depot) for depot in used)


def _priced(folder: Path, period: Period, depots: Sequence[str]) -> tuple[float, int]:
    """The network's cost for the period, and the number of days that it cannot serve."""
    sites = (period.base.label("depots", depot) for depot in range(len(period.base.depots)))
    closed = [site for site in sites if site not in depots]
    with TemporaryDirectory() as scratch:
        study = lrp.design(
            folder, open=depots, close=closed, seed=_PRICING_SEED, output_dir=scratch
        )
    return study.cost, len(study.unserved)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m tools.studies")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("scale", help=scale.__doc__)
    chosen = commands.add_parser("choice", help=choice.__doc__)
    chosen.add_argument("folder", type=Path, help="the tables of a study")
    chosen.add_argument("--long", type=float, default=1800, help="seconds of the long search")
    trapped = commands.add_parser("traps", help=traps.__doc__)
    trapped.add_argument("--first", type=int, default=1, help="the number of the first study")
    trapped.add_argument("--count", type=int, default=30, help="how many studies")
    trapped.add_argument("--jobs", type=int, default=2, help="studies at a time")
    given = parser.parse_args()
    print(cpu_model())
    if given.command == "scale":
        lines = scale()
    elif given.command == "traps":
        lines = traps(range(given.first, given.first + given.count), given.jobs)
    else:
        lines = choice(given.folder, given.long)
    for line in lines:
        print(line, flush=True)
