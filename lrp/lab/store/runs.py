"""An experiment's plan and its stored runs, as one pandas table."""

import json
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from lrp.lab.data.references import best_known, gap
from lrp.lab.run.tasks import FAILED, INFEASIBLE, OK
from lrp.lab.store.database import Store
from lrp.lab.store.entries import LOST, on_steps
from lrp.model.errors import InputError
from lrp.model.solution import Route, Solution

MEASURES = ["cost", "gap", "cpu_seconds", "wall_seconds", "peak_megabytes"]
_BUDGET = ["time_limit", "iteration_limit", "overrun_seconds", "workers"]
COLUMNS = ["set", "instance", "algorithm", "seed", "status", *MEASURES, "variant", "cause", "key"]
COLUMNS += _BUDGET
# What some methods add: their proofs, and what the studies of the papers need.
FACTS = ["bound", "optimal", "search_seconds", "start_fits", "cut_off"]
UNUSED = "lrp.unused"  # the tag of a run that its experiment's latest plan does not use
_GRACE_SHARE, _GRACE_SECONDS = 0.05, 0.1  # beyond a time limit, before a run counts as an overrun
NOT_RUN = "not run yet"
# The settings of a table that the plans of earlier releases lack.
_LATER_SETTINGS: dict[str, Any] = {
    "quoted": [], "unsolvable": [], "rivals": [], "test_published": False, "facts": [],
    "columns": [], "caption": None, "label": None, "others": [],
}  # fmt: skip


@dataclass(frozen=True)
class Cell:
    """One variant on one instance. Its fields are part of the run store's format."""

    set: str
    instance: str
    source: str
    label: str
    algorithm: str
    published: str | None  # the name of its column in the paper's table
    swept: dict[str, Any]
    method: str  # a hash of the algorithm's code and parameters
    key: str  # and of those with the instance's content and the budget
    digest: str  # of the instance
    reading: dict[str, Any]
    seeds: list[int]


@dataclass(frozen=True)
class RunPlan:
    name: str
    table: dict[str, Any]
    cells: list[Cell]
    config: str = ""  # the text of config.yaml

    def folder(self, store: Store) -> Path:
        return store.folder / check_name(self.name, "rename the experiment in MLflow")

    def save(self, store: Store) -> None:
        cells = [vars(cell) for cell in self.cells]
        store.save_plan(self.name, {"table": self.table, "cells": cells, "config": self.config})

    @classmethod
    def load(cls, store: Store, name: str) -> "RunPlan":
        content = store.load_plan(name)
        cells = [Cell(**cell) for cell in content["cells"]]
        return cls(
            name,
            # A rating holds for its command. Before release 1.3 it was one for all cores, too.
            _LATER_SETTINGS | content["table"] | {"cpu_index": None},
            cells,
            content.get("config", ""),
        )

    def holes(self, runs: pd.DataFrame) -> pd.DataFrame:
        """The runs that gave no cost, though there is one to find."""
        hopeless = (runs["set"] + "/" + runs["instance"]).isin(self.table["unsolvable"])
        return runs[(runs["status"] != OK) & ~(hopeless & (runs["status"] == INFEASIBLE))]

    def stored_runs(self, store: Store) -> dict[str, dict[str, Any]]:
        return store.runs({cell.method for cell in self.cells})


def check_name(name: str, advice: str) -> str:
    """An experiment's name is also that of its folder."""
    signs = r'\\/:*?"<>|\x00-\x1f'
    if not re.fullmatch(f"[^.{signs}][^{signs}]{{0,199}}", name) or name.startswith("mlflow.db"):
        raise InputError(f"'{name}' cannot name an experiment's folder; {advice}")
    return name


def curves_of(
    curve: Sequence[Sequence[float]], measures: Mapping[str, float], reference: float | None
) -> dict[str, list[float]]:
    """As MLflow's charts show them, until the run's end."""
    costs = on_steps(curve, measures.get("cpu_seconds", 0)) if curve else []
    return {"curve_cost": costs, "curve_gap": [gap(x, reference) for x in costs if reference]}


def run_key(cell_key: str, seed: int) -> str:
    return f"{cell_key}-{seed}"


def is_benchmark(cell: Cell) -> bool:
    """Whether published costs apply: the named instance, with its own distances and costs."""
    changed = cell.reading["rounding"] or cell.reading.get("problem")
    return cell.source == f"{cell.set}/{cell.instance}" and not changed


def runs_frame(plan: RunPlan, stored: dict[str, dict[str, Any]]) -> pd.DataFrame:
    """A row for each planned run; one that the store lacks counts as failed."""
    rows = []
    for cell in plan.cells:
        benchmark = is_benchmark(cell)
        for seed in cell.seeds:
            key = run_key(cell.key, seed)
            run = stored.get(key, {"status": FAILED, "cause": NOT_RUN})
            names = {"set": cell.set, "instance": cell.instance, "algorithm": cell.algorithm}
            row = {**run, **names, "variant": cell.label, "seed": seed, "key": key}
            row["gap"] = gap(run.get("cost"), best_known(cell.source) if benchmark else None)
            rows.append(row | {k: v for k, v in cell.swept.items() if k != "algorithm"})
    frame = pd.DataFrame(rows)
    frame = frame.reindex(columns=list(dict.fromkeys([*COLUMNS, "curve", "routes", *frame])))
    frame = frame.astype(dict.fromkeys([*MEASURES, *_BUDGET], float))
    late = (frame["cpu_seconds"] / frame["workers"].fillna(1) - frame["time_limit"]).round(4)
    grace = _GRACE_SHARE * frame["time_limit"] + _GRACE_SECONDS
    return frame.assign(overrun_seconds=late.where(late > grace))


def load_runs(
    experiment: str,
    output_dir: str | os.PathLike[str] = "outputs",
    tracking_uri: str | None = None,
    *,
    routes: bool = False,
) -> pd.DataFrame:
    """The runs of an experiment's latest command, a row each, from the store.

    With `routes`, a column of that name has each run's `Route`s; None if it has no solution.
    """
    store = Store(Path(output_dir), tracking_uri, create=False)
    plan = RunPlan.load(store, experiment)
    runs = runs_frame(plan, plan.stored_runs(store)).drop(columns=LOST, errors="ignore")
    if not routes:
        return runs.drop(columns="routes")
    found = (
        solution_from(run.routes).routes if run.status == OK else None for run in runs.itertuples()
    )
    return runs.assign(routes=pd.Series(found, runs.index, object))


def solution_from(routes: list[list] | str) -> Solution:
    return Solution(
        [Route(*route) for route in (json.loads(routes) if isinstance(routes, str) else routes)]
    )
