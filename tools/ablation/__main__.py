"""Runs the ablation, stores its runs and prints its table."""

import argparse
import csv
import math
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from joblib import Parallel, delayed

import lrp
from lrp.model.screening import screen
from lrp.solving.parameter_sets import parameter_set
from lrp.solving.registry import find
from lrp.toolkit.fingerprint import short_hash
from tools.ablation.mechanisms import MECHANISMS
from tools.ablation.samples import Sample, samples
from tools.ablation.summary import NOTHING, STORED, gains

_FIRST_SEED = 101  # the parameters were tuned on lower seeds


class Run(NamedTuple):
    """One solve. `instance` is a position in the sample, and `without` names a mechanism."""

    sample: str
    instance: int
    seed: int
    without: str


def main() -> None:
    """Read the command line. A command that was stopped goes on, unless `lns` has changed since."""
    parser = argparse.ArgumentParser(prog="python -m tools.ablation", description=__doc__)
    parser.add_argument("wholesalers", type=Path, help="a folder with the days day-1 and so on")
    parser.add_argument("--file", type=Path, default=STORED, help="is replaced at the end")
    parser.add_argument("--workers", type=int, default=-1)
    arguments = parser.parse_args()
    by_name = samples(arguments.wholesalers)
    if not by_name["wholesalers"].instances:
        parser.error(f"{arguments.wholesalers} has no folder day-1")
    journal = _journal()
    done = set(pd.read_csv(journal)[list(Run._fields)].itertuples(index=False, name=None))
    waiting = sorted((run for run in _runs(by_name) if run not in done), key=lambda run: run.seed)
    jobs = (delayed(_solve)(run, by_name[run.sample]) for run in waiting)
    with journal.open("a", newline="", buffering=1) as stream:
        for row in Parallel(n_jobs=arguments.workers, return_as="generator")(jobs):
            csv.writer(stream, lineterminator="\n").writerow(row)
    shutil.copyfile(journal, arguments.file)
    print(gains(pd.read_csv(journal)).to_string(index=False))


def _journal() -> Path:
    """The file of the runs so far. Each version of `lns` has its own, so that no pair mixes two."""
    version = short_hash((find("lns").code_digest(), parameter_set("lns")))
    path = Path("outputs") / f"ablation-{version}.csv"
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        path.write_text(",".join([*Run._fields, "cost", "cpu_seconds"]) + "\n")
    return path


def _runs(by_name: dict[str, Sample]) -> Iterator[Run]:
    for name, sample in by_name.items():
        tried = [key for key, mechanism in MECHANISMS.items() if name in mechanism.samples]
        for seed in range(_FIRST_SEED, _FIRST_SEED + sample.seeds):
            for instance in range(len(sample.instances)):
                yield from (Run(name, instance, seed, without) for without in [NOTHING, *tried])


def _solve(run: Run, sample: Sample) -> tuple[object, ...]:
    """The run's row. Its cost is infinite if it found no feasible plan."""
    instance = sample.instances[run.instance]()
    try:
        screen(instance)
    except lrp.InputError:  # the generated instance is proved to have no plan
        return *run, math.inf, 0
    customers = len(instance.customers)
    iterations, seconds = sample.iterations_per_customer, sample.seconds_per_customer
    result = lrp.solve(
        instance,
        seed=run.seed,
        workers=sample.workers,
        iterations=iterations and iterations * customers,
        time_limit=seconds and seconds * customers,
        params={} if run.without == NOTHING else MECHANISMS[run.without].off,
    )
    cost = round(result.cost, 2) if result.feasible else math.inf
    return *run, cost, round(result.cpu_seconds, 2)


if __name__ == "__main__":
    main()
