"""The figures of each method on each instance, printed or measured, and how a claim names them.

A figure's name is `SOURCE/METHOD`. The source is a printed table, such as `lrph-2`, or one of our
experiments, such as `lrph-table-2`. A pattern has the wildcards of a shell.
"""

from fnmatch import fnmatchcase
from functools import cache

import pandas as pd

from lrp.formats.named.catalogue import names
from lrp.lab.data import references
from lrp.lab.data.duplicates import distinct, original
from lrp.locations import DATA
from tools.manual.result_files import REPRODUCTION, kept

_LEAST_SECONDS = 0.5  # the papers print whole seconds, and a ratio needs more than zero


def _printed() -> pd.DataFrame:
    """A cost is the mean over runs where a paper prints one, and the seconds are of all runs."""
    own = references.published()
    own = own.assign(
        cost=own["mean_cost"].fillna(own["best_cost"]),
        seconds=own["total_seconds"].fillna(own["seconds"]),
    )
    rows = pd.concat([own, references.rivals()], ignore_index=True)
    instances = rows["set"] + "/" + rows["instance"]
    possible = [not references.impossible(*each) for each in zip(instances, rows["cost"])]
    decimals = rows["cost"].map(lambda cost: len(f"{cost:.10g}".partition(".")[2]))
    decimals = decimals.groupby([rows["table"], rows["set"]]).transform("max")
    return rows.assign(
        source=rows["table"],
        method=rows["algorithm"],
        seconds=rows["seconds"].clip(lower=_LEAST_SECONDS),
        rounding=0.5 * 10.0**-decimals,
    )[possible]


def _measured(name: str) -> pd.DataFrame | None:
    """A cost is the mean over seeds, and the seconds are of all seeds."""
    found = kept(name)
    if not found:
        return None
    cells = found.cells
    paper = cells["paper_mean_cost"].fillna(cells["paper_best_cost"]).mask(cells["impossible"])
    return cells.assign(
        source=name,
        method=cells["variant"],
        cost=cells["mean"],
        seconds=cells["total"],
        paper=paper,
        rounding=0.0,
    )


@cache
def _all_figures() -> pd.DataFrame:
    rows = pd.concat([_printed(), *map(_measured, REPRODUCTION)], ignore_index=True)
    return rows.assign(label=rows["source"] + "/" + rows["method"])


def rows_of(pattern: str, only: str = "*") -> pd.DataFrame:
    """The rows whose name fits `pattern`, on the distinct instances that fit `only`."""
    rows = _all_figures()
    labels = [label for label in rows["label"].unique() if fnmatchcase(label, pattern)]
    rows = rows[rows["label"].isin(labels)]
    instances = rows["set"] + "/" + rows["instance"]
    fitting = [fnmatchcase(name, only) for name in instances]
    rows = rows.assign(data=instances.map(original))[fitting]
    if rows.empty:
        raise LookupError(f"{DATA / 'conclusions.yaml'}: no figures fit {pattern} on {only}")
    return distinct(rows, "method")


def figures(pattern: str, measure: str, only: str = "*") -> pd.Series:
    """The measure on each instance, in the mean over the methods that fit the pattern."""
    return rows_of(pattern, only).groupby("data")[measure].mean().astype(float)


def printed_mean(name: str) -> float:
    """A method's mean gap over all instances, from a table that prints only the sets' means."""
    table, method = name.split("/")
    rows = references.competitors(table)
    gaps = rows[rows["algorithm"] == method].set_index("set")["mean_gap_percent"]
    if "all" in gaps:
        return float(gaps["all"])
    sizes = pd.Series([name.split("/")[0] for name in names()]).value_counts()[gaps.index]
    return float((gaps * sizes).sum() / sizes.sum())
