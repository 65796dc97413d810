"""An experiment's plan and its stored runs, as one pandas table."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from lrp.lab.data.references import best_known, gap
from lrp.lab.run.tasks import FAILED
from lrp.lab.store.database import Store
from lrp.model.solution import Route, Solution

MEASURES = ["cost", "gap", "cpu_seconds", "wall_seconds", "peak_megabytes"]
COLUMNS = ["set", "instance", "algorithm", "seed", "status", *MEASURES, "variant", "cause", "key"]
NOT_RUN = "not run yet"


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
class Plan:
    name: str
    table: dict[str, Any]
    cells: list[Cell]

    def save(self, store: Store) -> None:
        store.save_plan(self.name, {"table": self.table, "cells": [vars(c) for c in self.cells]})

    @classmethod
    def load(cls, store: Store, name: str) -> "Plan":
        content = store.load_plan(name)
        return cls(name, content["table"], [Cell(**cell) for cell in content["cells"]])

    def stored_runs(self, store: Store) -> dict[str, dict[str, Any]]:
        return store.runs({cell.method for cell in self.cells})


def run_key(cell_key: str, seed: int) -> str:
    return f"{cell_key}-{seed}"


def is_benchmark(cell: Cell) -> bool:
    """Whether published costs apply: the named instance, with its own distances."""
    return cell.source == f"{cell.set}/{cell.instance}" and not cell.reading["rounding"]


def runs_frame(plan: Plan, stored: dict[str, dict[str, Any]]) -> pd.DataFrame:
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
    return frame.astype(dict.fromkeys(MEASURES, float))


def load_runs(
    experiment: str, output_dir: str | os.PathLike[str] = "outputs", tracking_uri: str | None = None
) -> pd.DataFrame:
    """The runs of an experiment's latest command, a row each, from the store."""
    store = Store(Path(output_dir), tracking_uri, create=False)
    plan = Plan.load(store, experiment)
    return runs_frame(plan, plan.stored_runs(store)).drop(columns="routes")


def solution_from(routes: list[list] | str) -> Solution:
    return Solution(
        [Route(*route) for route in (json.loads(routes) if isinstance(routes, str) else routes)]
    )
