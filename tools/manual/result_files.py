"""The files of data/results: the runs.csv of each bundled experiment, from a store that has all."""

import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from lrp.formats.saving import render_csv
from lrp.lab.plan import planning
from lrp.lab.plan.config import Point, configure
from lrp.lab.plan.variants import variants_of
from lrp.lab.report.cells import cell_frame
from lrp.lab.report.publishing import render_runs
from lrp.lab.run.reproduction import (
    RESULTS,
    RUN,
    STUDIES,
    TABLES,
    bundled_experiments,
    read_results,
)
from lrp.lab.store.database import Store
from lrp.lab.store.runs import RunPlan, runs_frame
from lrp.model.errors import InputError
from tools.manual.records import new_records

REPRODUCTION = TABLES + STUDIES
BOUNDS = bundled_experiments("bounds*")
KEPT = [
    *REPRODUCTION,
    "state-of-the-art",
    *bundled_experiments("peers*"),
    *bundled_experiments("smio*"),
    *BOUNDS,
]
_CPUS = RESULTS / "cpus.csv"


class Kept(NamedTuple):
    """An experiment whose runs data/results holds."""

    plan: RunPlan
    runs: pd.DataFrame
    cells: pd.DataFrame


def _point(name: str) -> Point:
    return Point(configure(f"experiment={name}"), {})


def _cpus() -> dict[str, str]:
    """The CPU on which each kept experiment ran."""
    return dict(pd.read_csv(_CPUS).to_numpy())


@cache
def kept(name: str) -> Kept | None:
    """An experiment as its file has it; None if it has none. No instance is read."""
    runs = read_results(RESULTS / f"{name}.csv")
    if runs is None:
        return None
    point = _point(name)
    variants = variants_of(point)
    entries = planning.entries_of(point.config)
    cells = [
        planning.cell_of(entry, variant, {"rounding": None}, method="", key="", digest="")
        for variant in variants
        for entry in entries
    ]
    wanted = [[cell.set, cell.instance, cell.label, seed] for cell in cells for seed in cell.seeds]
    plan = RunPlan(name, planning.table_of(point.config, variants), cells)
    if runs[RUN].values.tolist() != wanted or len(plan.holes(runs)):
        raise InputError(
            f"{RESULTS / name}.csv does not hold the runs of {name}; "
            f"run make reproduce TABLE={name}, and make results again"
        )
    runs["cpu"] = _cpus().get(name)
    return Kept(plan, runs, cell_frame(plan, runs))


def exports(store: Store) -> dict[Path, str]:
    """The file of each experiment that the store holds whole for today's code, and new records."""
    planner = planning.Planner()
    known = {experiment.name for experiment in store.experiments()}
    plans = [planner.plan([_point(name)])[0] for name in KEPT if name in known]
    stored = store.runs({cell.method for plan in plans for cell in plan.cells})
    cpus = _cpus()
    files = {}
    whole = []
    for plan in plans:
        runs = runs_frame(plan, stored)
        if lacking := len(plan.holes(runs)):
            print(f"Left {plan.name} as it is: the store lacks {lacking} runs", file=sys.stderr)
        else:
            files[RESULTS / f"{plan.name}.csv"] = render_runs(plan, runs)
            whole.append(runs)
            cpus[plan.name] = " + ".join(runs["cpu"].dropna().unique())
    if whole:
        files[_CPUS] = render_csv([["experiment", "cpu"], *sorted(cpus.items())])
        files |= new_records(pd.concat(whole))
    return files
