"""data/lower-bounds.csv and the measured tables on bounds, from the kept runs."""

from pathlib import Path

import pandas as pd

from lrp.formats.saving import render_csv
from lrp.lab.data import references
from lrp.lab.data.duplicates import distinct
from lrp.lab.report.cells import KEYS
from lrp.locations import DATA
from tools.manual.result_files import BOUNDS, kept
from tools.manual.summaries import kept_cells, table

_PROOFS = "bounds-proofs"


def lower_bounds_file() -> dict[Path, str]:
    """The text of data/lower-bounds.csv, with each instance's highest bound, by its path."""
    cells = kept_cells(BOUNDS)
    rows = []
    if not cells.empty:
        cells = cells.dropna(subset="bound")  # an instance with no solution has none
        highest = cells.loc[cells.groupby(KEYS, sort=False)["bound"].idxmax()]
        for cell in highest.itertuples():
            optimal = "yes" if cell.optimal else "no"
            rows.append([cell.set, cell.instance, cell.bound, optimal, round(cell.seconds, 1)])
    heading = [*KEYS, "bound", "optimal", "cpu_seconds"]
    return {references.LOWER_BOUNDS: render_csv([heading, *rows])}


def gaps() -> str:
    """The table of how close the bounds are on each set, and of what they took."""
    rows = []
    for experiment in BOUNDS:
        found = kept(experiment)
        if experiment == _PROOFS or not found:
            continue
        for name, part in distinct(found.cells).groupby("set", sort=False):
            rows.append({
                "set": name,
                "instances": len(part),
                "limit s": part["limit"].mean(),
                "s": part["seconds"].mean(),
                "gap, %": part["bound_gap"].mean(),
                "worst": part["bound_gap"].max(),
                "proved optimal": part["optimal"].sum(),
                "peak MB": found.runs[found.runs["set"] == name]["peak_megabytes"].max(),
            })  # fmt: skip
    return table(rows, {"gap, %": 2, "worst": 2}) if rows else ""


def proofs() -> str:
    """The table of the attempts to prove a solution optimal, with a row for each instance."""
    rows = [
        {
            "instance": cell.name,
            "cost": cell.best,
            "proved optimal": "yes" if cell.optimal else "no",
            "gap, %": None if cell.optimal else cell.bound_gap,
            "s": cell.seconds,
        }
        for cell in kept_cells([_PROOFS]).itertuples()
    ]
    return table(rows, {"cost": 2, "gap, %": 2, "s": 1}) if rows else ""


def below_bounds() -> str:
    """The table of the published costs that lie below a proved bound."""
    papers = pd.read_csv(DATA / "published.csv", dtype={"instance": str})
    best = pd.read_csv(DATA / "best-known.csv", dtype={"instance": str})
    best = best.assign(table="best-known", algorithm="", best_cost=best["cost"])
    costs = pd.concat([papers, best])
    costs["name"] = costs["set"] + "/" + costs["instance"]
    rows = [
        {
            "instance": name,
            "published table": source,
            "methods": ", ".join(part["algorithm"]),
            "published cost": cost,
            "bound": references.lower_bound(name),
        }
        for (name, source, cost), part in costs.groupby(["name", "table", "best_cost"])
        if references.impossible(name, cost)
    ]
    return table(rows, {"published cost": 2, "bound": 2}) if rows else "None does."
