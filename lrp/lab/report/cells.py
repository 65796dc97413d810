"""The figures of each variant on each instance, with the published ones beside them.

A cell is one variant on one instance, with all its seeds. A hole is a run that gave no cost. A fact
is a number that a method has put into `context.facts`.
"""

import math

import numpy as np
import pandas as pd

from lrp.lab.data import references
from lrp.lab.report import figures
from lrp.lab.run.tasks import OK
from lrp.lab.store.runs import COLUMNS, FACTS, NOT_RUN, RunPlan, is_benchmark
from lrp.solving.parameter_sets import bundled

KEYS = ["set", "instance"]  # the columns that tell one instance from another
REIMPLEMENTED = "reimplemented"
FACT = "fact "  # begins the name of a column that has the mean of one of a method's facts
# The names of our own tables' columns that a fact could have too.
_FIGURES = (
    figures.BEST,
    figures.MEAN,
    figures.SD,
    figures.SECONDS,
    figures.INSTANCES,
    figures.OVERRUNS,
    "reference",
)
_SOURCES = {"lns": "lrp's own", "exact": "lrp's own", "pyvrp": "peer"}


def source_of(algorithm: str) -> str:
    """Whose code made a row. No user's algorithm may have a bundled one's name."""
    if algorithm not in bundled("algorithm"):
        return "yours"
    return _SOURCES.get(algorithm, REIMPLEMENTED)


def uses_paper(plan: RunPlan) -> bool:
    """Whether the plan's gaps are to the reference costs that a paper prints."""
    return bool(plan.table["published"]) and plan.table["reference"] == "published"


def facts_of(plan: RunPlan, runs: pd.DataFrame) -> list[str]:
    """The names of the facts that the plan's tables are to show, if any run has them."""
    chosen = (name for name in plan.table["columns"] if name not in _FIGURES)
    names = dict.fromkeys(map(str, [*plan.table["facts"], *chosen]))
    known = runs.select_dtypes("number").columns.difference([*COLUMNS, "bound"])
    return [name for name in names if name in known]


def facts_in(cells: pd.DataFrame) -> list[str]:
    """The names of the columns that have the means of facts."""
    return [name for name in cells if name.startswith(FACT)]


def title_of(column: str) -> str:
    """A column's title. A fact goes by its name alone, unless a verified figure has that name."""
    name = column.removeprefix(FACT)
    return column if name in _FIGURES else name


def cell_frame(plan: RunPlan, runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each variant on each instance, in the plan's order. One with a hole has no costs.

    Beside what its runs give, a row has:
    - `name`: the instance's name among the benchmarks, or nothing;
    - `column`: the published column that stands beside the variant, whose figures begin `paper_`;
    - `reference`: the cost above which the gaps are, in percent;
    - `record`: our own record, where that is below the reference;
    - `counted`: whether the instance enters the means.
    """
    cells = _over_seeds(runs, facts_of(plan, runs))
    cells["name"] = [cell.source if is_benchmark(cell) else "" for cell in plan.cells]
    cells["column"] = [cell.published or "" for cell in plan.cells]
    _add_references(cells, plan)
    cells["gap"] = gap_between(cells["best"], cells["reference"])
    cells["mean_gap"] = gap_between(cells["mean"], cells["reference"])
    cells["gap_sd"] = (100 * cells["sd"] / cells["reference"].abs()).mask(cells["sd"] == 0, 0.0)
    cells["bound_gap"] = _bound_gaps(cells)
    cells["counted"] = ~cells["name"].isin(plan.table["excluded"])
    return _beside(cells, _paper(plan))


def quoted_frame(plan: RunPlan, cells: pd.DataFrame) -> pd.DataFrame:
    """Rows like those of `cells` for the published columns that no variant stands beside."""
    paper = _paper(plan)
    rivals = paper[paper["table"].isna() & paper["name"].isin(cells["name"])]
    named = dict.fromkeys([*plan.table["quoted"], *rivals["column"]])
    columns = [name for name in named if name not in set(cells["column"])]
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
    instances_covered = rows.groupby("column")["name"].transform("size")
    rows = rows[instances_covered >= len(cells.groupby(KEYS)) / 2]
    if rows.empty:
        return cells
    rows = rows.assign(
        variant=rows["column"] + " (published)",
        holes=0,
        best=rows["paper_best_cost"],
        is_published=True,
    )
    rows["mean"] = rows["paper_mean_cost"].fillna(rows["best"])
    rows["mean_gap"] = gap_between(rows["mean"], rows["reference"])
    columns_covering = rows.groupby("name")["column"].transform("size")
    shared = rows["name"][columns_covering == rows["column"].nunique()]
    both = pd.concat([cells, rows], ignore_index=True)
    return both[both["name"].isin(shared)]


def gap_between(costs: pd.Series, bases: pd.Series) -> pd.Series:
    """The percentages by which the costs are above the bases. Two zeros have no gap.

    Under a variant a base may be negative, and a dearer plan must still have the larger gap.
    """
    gaps = 100 * (costs / bases - 1)
    return gaps.mask(bases < 0, -gaps).mask(costs == bases, 0.0)


def record_gaps(rows: pd.DataFrame, cost: str) -> pd.Series:
    """The gaps of the column `cost` to our record, or to the reference where there is no record.

    They are all missing if no row has a record.
    """
    if rows["record"].isna().all():
        return pd.Series(math.nan, rows.index)
    return gap_between(rows[cost], rows["record"].fillna(rows["reference"]))


def _over_seeds(runs: pd.DataFrame, facts: list[str]) -> pd.DataFrame:
    """A row for each cell, with what its runs give. `why` is the status of its first hole."""
    status = runs["status"].where(runs["cause"] != NOT_RUN, "not run")
    reported = runs.reindex(columns=FACTS).astype(float)
    marked = runs.assign(hole=status.where(status != OK), **reported)
    groups = marked.groupby([*KEYS, "variant"], sort=False)
    cells = groups.agg(
        algorithm=("algorithm", "first"),
        runs=("seed", "size"),
        best=("cost", "min"),
        mean=("cost", "mean"),
        sd=("cost", "std"),
        seconds=("cpu_seconds", "mean"),
        total=("cpu_seconds", "sum"),
        limit=("time_limit", "max"),
        overruns=("overrun_seconds", "count"),
        holes=("hole", "count"),
        why=("hole", "first"),
        bound=("bound", "max"),
        optimal=("optimal", "max"),
        search_seconds=("search_seconds", "mean"),
        start_fits=("start_fits", "min"),
        cut_off=("cut_off", "sum"),
    ).reset_index()
    has_holes = cells["holes"] > 0
    for name in facts:
        means = runs.groupby([*KEYS, "variant"], sort=False)[name].mean().to_numpy()
        cells[FACT + name] = np.where(has_holes, math.nan, means)
    cells.loc[has_holes, ["best", "mean", "sd", "seconds", "total"]] = math.nan
    return cells


def _add_references(cells: pd.DataFrame, plan: RunPlan) -> None:
    """Add each instance's reference cost and our record.

    The reference is the paper's `printed` cost or the `proved` bound, as the plan asks, or else the
    best-known cost. Where none of these is `given`, it is the `lowest` cost of any variant.
    """
    printed = references.reference_costs(plan.table["published"]) if uses_paper(plan) else {}
    bounds = references.lower_bounds() if plan.table["reference"] == "lower-bound" else {}
    best_known = cells["name"].map(references.best_known).astype(float)
    if of_variant := plan.table.get("best_known"):
        best_known = (cells["set"] + "/" + cells["instance"]).map(of_variant).astype(float)
    cells["lowest"] = cells.groupby(KEYS, sort=False)["best"].transform("min")
    cells["printed"] = cells["name"].map(printed).astype(float)
    cells["proved"] = cells["name"].map(bounds).astype(float)
    cells["given"] = cells["printed"].fillna(cells["proved"]).fillna(best_known)
    cells["reference"] = cells["given"].fillna(cells["lowest"])
    known = {name: references.our_record(name) for name in set(cells["name"]) - {""}}
    records = cells["name"].map(known).astype(float)
    cells["record"] = records.where(records < cells["reference"])


def _paper(plan: RunPlan) -> pd.DataFrame:
    """The figures of the published tables, and those of the rivals, which are of no table."""
    paper = references.published(plan.table["published"])
    if plan.table["others"]:
        paper = pd.concat([paper, references.others(plan.table["others"])], ignore_index=True)
    if plan.table["rivals"]:
        paper = pd.concat([paper, references.recent(plan.table["rivals"])], ignore_index=True)
    return paper.assign(name=paper["set"] + "/" + paper["instance"], column=paper["algorithm"])


def _beside(rows: pd.DataFrame, paper: pd.DataFrame) -> pd.DataFrame:
    """The rows with the figures of their published columns, and whether a bound disproves them."""
    printed = paper.set_index(["name", "column"])
    printed = printed[["best_cost", "mean_cost", "seconds", "total_seconds"]]
    rows = rows.join(printed.add_prefix("paper_"), on=["name", "column"])
    below = list(map(references.impossible, rows["name"], rows["paper_best_cost"]))
    return rows.assign(
        paper_gap=gap_between(rows["paper_best_cost"], rows["reference"]),
        impossible=np.array(below, bool),
    )


def _bound_gaps(cells: pd.DataFrame) -> pd.Series:
    """From a variant's own bound to the least cost that anyone has found."""
    bounded = cells[cells["bound"].notna()]
    known = bounded["name"].map(references.least_known).astype(float)
    return gap_between(np.fmin(known, bounded["lowest"]), bounded["bound"])
