"""An experiment's plan and its stored runs, as one pandas table."""

import json
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from lrp.lab.data.references import best_known, gap
from lrp.lab.run.tasks import FAILED, INFEASIBLE, OK
from lrp.lab.store.database import Store
from lrp.lab.store.entries import LOST, on_steps
from lrp.model.errors import InputError
from lrp.model.solution import Route, Solution

MEASURES = ["cost", "gap", "cpu_seconds", "wall_seconds", "peak_megabytes"]
_BUDGET = ["time_limit", "iteration_limit", "overrun_seconds", "workers"]
COLUMNS = [
    "set", "instance", "algorithm", "seed", "status", *MEASURES, "variant", "cause", "key", *_BUDGET
]  # fmt: skip
# What some methods add: their proofs, and what the studies of the papers need.
FACTS = ["bound", "optimal", "search_seconds", "start_fits", "cut_off"]
UNUSED = "lrp.unused"  # the tag of a run that its experiment's latest plan does not use
NOT_RUN = "not run yet"
# A run is an overrun if it exceeds its time limit by more than the sum of these two.
_GRACE_SHARE = 0.05  # of the limit
_GRACE_SECONDS = 0.1
_LONGEST_NAME = 200  # characters of an experiment's name
_NOT_IN_FOLDER_NAMES = re.compile(r'[\\/:*?"<>|\x00-\x1f]')
# The settings of a table that the plans of earlier releases lack.
_LATER_SETTINGS: dict[str, Any] = {
    "quoted": [], "unsolvable": [], "rivals": [], "test_published": False, "facts": [],
    "columns": [], "caption": None, "label": None, "others": [],
}  # fmt: skip


class CellNames(NamedTuple):
    """The names that tell a cell from the others of its plan."""

    set: str
    instance: str
    label: str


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

    @property
    def names(self) -> CellNames:
        """The cell's set, instance and label."""
        return CellNames(self.set, self.instance, self.label)

    def in_set_of_its_rounding(self) -> "Cell":
        """Return the cell with its rounding, if it has one, added to the name of its set."""
        return replace(self, set=self.set + self._rounding_suffix)

    @property
    def set_without_rounding(self) -> str:
        """The name of the cell's set, less what `in_set_of_its_rounding` may have added."""
        return self.set.removesuffix(self._rounding_suffix)

    @property
    def _rounding_suffix(self) -> str:
        rounding = self.reading["rounding"]
        return f"-{rounding}" if rounding else ""


@dataclass(frozen=True)
class RunPlan:
    """The runs that an experiment consists of, and the settings of its tables."""

    name: str
    table: dict[str, Any]
    cells: list[Cell]
    config: str = ""  # the text of config.yaml

    def folder(self, store: Store) -> Path:
        """Return the folder of the experiment's tables."""
        return store.folder / check_name(self.name, "rename the experiment in MLflow")

    def save(self, store: Store) -> None:
        """Store this as the latest plan of its experiment."""
        cells = [vars(cell) for cell in self.cells]
        store.save_plan(self.name, {"table": self.table, "cells": cells, "config": self.config})

    @classmethod
    def load(cls, store: Store, name: str) -> "RunPlan":
        """Return the latest plan of the named experiment."""
        content = store.load_plan(name)
        # A rating holds for its command. Before release 1.3 it was one for all cores, too.
        table = _LATER_SETTINGS | content["table"] | {"cpu_index": None}
        cells = [Cell(**cell) for cell in content["cells"]]
        return cls(name=name, table=table, cells=cells, config=content.get("config", ""))

    def holes(self, runs: pd.DataFrame) -> pd.DataFrame:
        """Return the runs that gave no cost, though there is one to find."""
        hopeless = (runs["set"] + "/" + runs["instance"]).isin(self.table["unsolvable"])
        rightly_infeasible = hopeless & (runs["status"] == INFEASIBLE)
        return runs[(runs["status"] != OK) & ~rightly_infeasible]

    def stored_runs(self, store: Store) -> dict[str, dict[str, Any]]:
        """Return the rows of all stored runs of the plan's methods, by their keys."""
        return store.runs({cell.method for cell in self.cells})


def check_name(name: str, advice: str) -> str:
    """Return an experiment's name if its folder can have it, or else refuse it with `advice`."""
    is_reserved = name.startswith((".", "mlflow.db"))
    if not name or len(name) > _LONGEST_NAME or is_reserved or _NOT_IN_FOLDER_NAMES.search(name):
        raise InputError(f"'{name}' cannot name an experiment's folder; {advice}")
    return name


def curves_of(
    curve: Sequence[Sequence[float]], measures: Mapping[str, float], reference: float | None
) -> dict[str, list[float]]:
    """Return a run's cost and gap until its end, as MLflow's charts show them."""
    costs = on_steps(curve, measures.get("cpu_seconds", 0)) if curve else []
    gaps = [gap(cost, reference) for cost in costs] if reference else []
    return {"curve_cost": costs, "curve_gap": gaps}


def run_key(cell_key: str, seed: int) -> str:
    """Return the key under which a cell's run with this seed is stored."""
    return f"{cell_key}-{seed}"


def is_benchmark(cell: Cell) -> bool:
    """Return whether published costs apply: the instance is a named one, read unchanged."""
    changed = cell.reading["rounding"] or cell.reading.get("problem")
    return cell.source == f"{cell.set}/{cell.instance}" and not changed


def runs_frame(plan: RunPlan, stored: dict[str, dict[str, Any]]) -> pd.DataFrame:
    """Return a row for each planned run; one that the store lacks counts as failed."""
    rows = []
    for cell in plan.cells:
        reference = best_known(cell.source) if is_benchmark(cell) else None
        swept = {name: value for name, value in cell.swept.items() if name != "algorithm"}
        for seed in cell.seeds:
            key = run_key(cell.key, seed)
            run = stored.get(key, {"status": FAILED, "cause": NOT_RUN})
            planned = {
                "set": cell.set,
                "instance": cell.instance,
                "algorithm": cell.algorithm,
                "variant": cell.label,
                "seed": seed,
                "key": key,
                "gap": gap(run.get("cost"), reference),
            }
            rows.append(run | planned | swept)
    frame = pd.DataFrame(rows)
    frame = frame.reindex(columns=list(dict.fromkeys([*COLUMNS, "curve", "routes", *frame])))
    frame = frame.astype(dict.fromkeys([*MEASURES, *_BUDGET], float))
    return frame.assign(overrun_seconds=_overrun_seconds(frame))


def _overrun_seconds(runs: pd.DataFrame) -> pd.Series:
    """Return the CPU seconds of a worker beyond each run's limit; not a number within the grace."""
    seconds_per_worker = runs["cpu_seconds"] / runs["workers"].fillna(1)
    late = (seconds_per_worker - runs["time_limit"]).round(4)
    grace = _GRACE_SHARE * runs["time_limit"] + _GRACE_SECONDS
    return late.where(late > grace)


def load_runs(
    experiment: str,
    output_dir: str | os.PathLike[str] = "outputs",
    tracking_uri: str | None = None,
    *,
    routes: bool = False,
) -> pd.DataFrame:
    """Return the runs of an experiment's latest command, a row each, from the store.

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
    """Return the solution that a run's routes stand for, given as lists or as their JSON."""
    lists = json.loads(routes) if isinstance(routes, str) else routes
    return Solution([Route(*route) for route in lists])
