"""The bundled experiments that reproduce the papers, and how long their runs are known to take."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from lrp.lab.store.runs import RunPlan, run_key
from lrp.locations import DATA, EXPERIMENTS

RESULTS = DATA / "results"
PAPERS = ("lrph", "thesis", "gits", "hfvrp", "haco")
RUN = ["set", "instance", "variant", "seed"]  # the columns that tell a file's runs apart


def bundled_experiments(pattern: str) -> list[str]:
    """Return in order the names of the bundled experiments that match the pattern."""
    return sorted(path.stem for path in EXPERIMENTS.glob(f"{pattern}.yaml"))


TABLES = [name for paper in PAPERS for name in bundled_experiments(f"{paper}-table-*")]
# The further runs on which the verdicts on the papers rest.
STUDIES = [name for paper in PAPERS for name in bundled_experiments(f"{paper}-study-*")]


def read_results(path: Path) -> pd.DataFrame | None:
    """Read an experiment's runs.csv, or return None if there is no such file."""
    if not path.exists():
        return None
    return pd.read_csv(path, dtype={"instance": str, "cause": str})


def expected_seconds(plans: Sequence[RunPlan]) -> dict[str, float]:
    """Return, by key, how long each planned run took in the bundled results of its experiment."""
    seconds: dict[str, float] = {}
    for plan in plans:
        runs = read_results(RESULTS / f"{plan.name}.csv")
        if runs is None:
            continue
        took = runs.set_index(RUN)["wall_seconds"].to_dict()
        for cell in plan.cells:
            for seed in cell.seeds:
                run = (*cell.names, seed)
                if run in took:
                    seconds[run_key(cell.key, seed)] = took[run]
    return seconds
