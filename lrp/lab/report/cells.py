"""The figures of each variant on each instance, with the published ones beside them."""

import math

import numpy as np
import pandas as pd

from lrp.lab.data import references
from lrp.lab.run.tasks import OK
from lrp.lab.store.runs import COLUMNS, FACTS, NOT_RUN, RunPlan, is_benchmark
from lrp.solving.registry import bundled

KEYS = ["set", "instance"]
REIMPLEMENTED = "reimplemented"
FACT = "fact "  # begins the name of a column that has the mean of one of a method's facts
_FIGURES = ("best", "mean", "sd", "s", "instances", "reference", "overruns")  # of our own tables
_SOURCES = {"lns": "lrp's own", "exact": "lrp's own", "pyvrp": "peer"}


def source_of(algorithm: str) -> str:
    """Whose code made a row. No user's algorithm may have a bundled one's name."""
    return _SOURCES.get(algorithm, REIMPLEMENTED) if algorithm in bundled("algorithm") else "yours"


def uses_paper(plan: RunPlan) -> bool:
    return bool(plan.table["published"]) and plan.table["reference"] == "published"


def facts_of(plan: RunPlan, runs: pd.DataFrame) -> list[str]:
    """The numbers of `context.facts` that the plan's tables are to show, if any run has them."""
    chosen = (name for name in plan.table["columns"] if name not in _FIGURES)
    names = dict.fromkeys(map(str, [*plan.table["facts"], *chosen]))
    known = runs.select_dtypes("number").columns.difference([*COLUMNS, "bound"])
    return [name for name in names if name in known]


def facts_in(cells: pd.DataFrame) -> list[str]:
    """The names of the columns that have the means of facts."""
    return [name for name in cells if name.startswith(FACT)]


def title_of(column: str) -> str:
    """A fact goes by its name, unless that is the name of a verified figure."""
    return column if column.removeprefix(FACT) in _FIGURES else column.removeprefix(FACT)


def cell_frame(plan: RunPlan, runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each variant on each instance. One with any run missing has no costs at all."""
    status = runs["status"].where(runs["cause"] != NOT_RUN, "not run")
    facts = runs.reindex(columns=FACTS).astype(float)
    groups = runs.assign(bad=status.where(status != OK), **facts)
    groups = groups.groupby([*KEYS, "variant"], sort=False)
    cells = groups.agg(
        algorithm=("algorithm", "first"), runs=("seed", "size"),
        best=("cost", "min"), mean=("cost", "mean"), sd=("cost", "std"),
        seconds=("cpu_seconds", "mean"), total=("cpu_seconds", "sum"),
        limit=("time_limit", "max"), overruns=("overrun_seconds", "count"),
        holes=("bad", "count"), why=("bad", "first"),
        bound=("bound", "max"), optimal=("optimal", "max"),
        search_seconds=("search_seconds", "mean"), start_fits=("start_fits", "min"),
        cut_off=("cut_off", "sum"),
    ).reset_index()  # fmt: skip
    for name in facts_of(plan, runs):
        means = runs.groupby([*KEYS, "variant"], sort=False)[name].mean().to_numpy()
        cells[FACT + name] = np.where(cells["holes"] > 0, math.nan, means)
    cells.loc[cells["holes"] > 0, ["best", "mean", "sd", "seconds", "total"]] = math.nan
    cells["name"] = [cell.source if is_benchmark(cell) else "" for cell in plan.cells]
    cells["column"] = [cell.published or "" for cell in plan.cells]

    paper = _paper(plan)
    cells["lowest"] = cells.groupby(KEYS, sort=False)["best"].transform("min")
    printed = references.reference_costs(plan.table["published"]) if uses_paper(plan) else {}
    cells["printed"] = cells["name"].map(printed).astype(float)
    bounds = references.lower_bounds() if plan.table["reference"] == "lower-bound" else {}
    cells["proved"] = cells["name"].map(bounds).astype(float)
    cells["given"] = cells["printed"].fillna(cells["proved"])
    cells["given"] = cells["given"].fillna(cells["name"].map(references.best_known).astype(float))
    cells["reference"] = cells["given"].fillna(cells["lowest"])
    known = {name: references.our_record(name) for name in set(cells["name"]) - {""}}
    records = cells["name"].map(known).astype(float)
    cells["record"] = records.where(records < cells["reference"])
    cells["gap"], cells["mean_gap"] = _gap(cells, "best"), _gap(cells, "mean")
    cells["gap_sd"] = (100 * cells["sd"] / cells["reference"]).mask(cells["sd"] == 0, 0.0)
    cells["bound_gap"] = _bound_gaps(cells)
    cells["counted"] = ~cells["name"].isin(plan.table["excluded"])
    return _beside(cells, paper)


def quoted_frame(plan: RunPlan, cells: pd.DataFrame) -> pd.DataFrame:
    """Rows like those of `cells` for the published columns that no variant stands beside."""
    recent = (paper := _paper(plan))[paper["table"].isna()]
    named = [*plan.table["quoted"], *recent["column"][recent["name"].isin(cells["name"])]]
    columns = [name for name in dict.fromkeys(named) if name not in set(cells["column"])]
    rows = cells.drop_duplicates(KEYS)[[*KEYS, "name", "reference", "record", "counted"]]
    wanted = pd.DataFrame({"column": pd.Series(columns, dtype=str)}).merge(rows, how="cross")
    return _beside(wanted, paper)


def with_published(plan: RunPlan, cells: pd.DataFrame) -> pd.DataFrame:
    """The cells, with each published column as a variant of its own if the plan asks for that.

    A column must cover half of the instances. Only the instances that all of those cover are kept.
    """
    if not plan.table["test_published"]:
        return cells
    rows = pd.concat([cells, quoted_frame(plan, cells)]).drop_duplicates([*KEYS, "column"])
    rows = rows[rows["paper_best_cost"].notna()]
    rows = rows[2 * rows.groupby("column")["name"].transform("size") >= len(cells.groupby(KEYS))]
    if rows.empty:
        return cells
    rows = rows.assign(
        variant=rows["column"] + " (published)",
        holes=0,
        best=rows["paper_best_cost"],
        is_published=True,
    )
    rows["mean"] = rows["paper_mean_cost"].fillna(rows["best"])
    rows["mean_gap"] = _gap(rows, "mean")
    shared = rows["name"][
        rows.groupby("name")["column"].transform("size") == rows["column"].nunique()
    ]
    both = pd.concat([cells, rows], ignore_index=True)
    return both[both["name"].isin(shared)]


def _paper(plan: RunPlan) -> pd.DataFrame:
    """The figures of the published tables, and those of the rivals, which are of no table."""
    paper = references.published(plan.table["published"])
    if plan.table["others"]:
        paper = pd.concat([paper, references.others(plan.table["others"])], ignore_index=True)
    if plan.table["rivals"]:
        paper = pd.concat([paper, references.recent(plan.table["rivals"])], ignore_index=True)
    return paper.assign(name=paper["set"] + "/" + paper["instance"], column=paper["algorithm"])


def _beside(rows: pd.DataFrame, paper: pd.DataFrame) -> pd.DataFrame:
    figures = paper.set_index(["name", "column"])
    figures = figures[["best_cost", "mean_cost", "seconds", "total_seconds"]]
    rows = rows.join(figures.add_prefix("paper_"), on=["name", "column"])
    below = list(map(references.impossible, rows["name"], rows["paper_best_cost"]))
    return rows.assign(paper_gap=_gap(rows, "paper_best_cost"), impossible=np.array(below, bool))


def _bound_gaps(cells: pd.DataFrame) -> pd.Series:
    """From a variant's own bound to the least cost that anyone has found."""
    bounded = cells[cells["bound"].notna()]
    known = bounded["name"].map(references.least_known).astype(float)
    rows = pd.DataFrame({"least": np.fmin(known, bounded["lowest"]), "reference": bounded["bound"]})
    return _gap(rows, "least")


def record_gaps(rows: pd.DataFrame, cost: str) -> pd.Series:
    """The gaps to our record where that is below the reference; none if it is so nowhere."""
    gaps = _gap(rows.assign(reference=rows["record"].fillna(rows["reference"])), cost)
    return gaps if rows["record"].notna().any() else gaps * math.nan


def _gap(rows: pd.DataFrame, cost: str) -> pd.Series:
    return (100 * (rows[cost] / rows["reference"] - 1)).mask(rows[cost] == rows["reference"], 0.0)
