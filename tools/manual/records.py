"""The files of data/records: our cheapest solution wherever it beats the best-known cost."""

from pathlib import Path

import pandas as pd

from lrp.formats.named.catalogue import read
from lrp.formats.plans.solution_file import Origin, render_solution
from lrp.lab.data.references import RECORDS, beats_best_known, our_record
from lrp.lab.store.runs import solution_from


def new_records(runs: pd.DataFrame) -> dict[Path, str]:
    """From stored runs on benchmark instances. The verifier prices each file again."""
    files, runs = {}, runs.dropna(subset="gap").sort_values("cost")
    for run in runs.drop_duplicates(["set", "instance"]).itertuples():
        name = f"{run.set}/{run.instance}"
        former = our_record(name)
        if beats_best_known(name, run.cost) and (former is None or run.cost < former * (1 - 1e-9)):
            origin = Origin(run.cpu_seconds, run.algorithm, run.seed)
            files[RECORDS / f"{name}.json"] = render_solution(
                read(name), solution_from(run.routes), origin
            )
    return files
