"""The files of data/records: our cheapest solution wherever it beats the best-known cost."""

from pathlib import Path

import pandas as pd

from lrp.formats.named.catalogue import read
from lrp.formats.plans.solution_file import Origin, render_solution
from lrp.lab.data.references import RECORDS, beats_best_known, our_record
from lrp.lab.store.runs import solution_from

_LEAST_GAIN = 1e-9  # the share by which a record must beat our former one


def new_records(runs: pd.DataFrame) -> dict[Path, str]:
    """The files, by path, of the stored runs that set a record. The verifier prices each again."""
    on_benchmarks = runs.dropna(subset="gap")
    files = {}
    for run in on_benchmarks.sort_values("cost").drop_duplicates(["set", "instance"]).itertuples():
        name = f"{run.set}/{run.instance}"
        former = our_record(name)
        beats_former = former is None or run.cost < former * (1 - _LEAST_GAIN)
        if beats_former and beats_best_known(name, run.cost):
            origin = Origin(run.cpu_seconds, run.algorithm, run.seed)
            files[RECORDS / f"{name}.json"] = render_solution(
                read(name), solution_from(run.routes), origin
            )
    return files
