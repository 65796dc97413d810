"""What the papers call a method, and on which CPU it was timed."""

import math
import re
from typing import NamedTuple

import pandas as pd

from lrp.lab.data import cpus, references
from lrp.lab.store.runs import RunPlan

_NAMES = {
    "hybrid": "Initial solution", "gsa": "GSA", "gvns": "GVNS", "pgts": "pGTS",
    "hgts": "2-Phase HGTS", "gtvns": "GTVNS", "eltg": "ELTG", "gits": "GITS", "haco": "HACO",
    "savings": "Savings", "gts": "GTS", "pyvrp": "PyVRP",
}  # fmt: skip
# A label's first word, or what stands before the neighbourhood in a name such as `gts-swap`.
_ALGORITHM = re.compile(r"^[a-z]+(?=$|[ ,]|-(double-insertion|insertion|swap))")


class Cpu(NamedTuple):
    """The CPU on which a method was timed. What is not known is None, or not a number."""

    name: str | None = None
    rating: float = math.nan  # single-thread
    printed_index: float = math.nan  # as the paper has it


def name_of(label: str) -> str:
    """The label with the papers' name for its algorithm, as in `GSA repaired`."""
    return _ALGORITHM.sub(_named, label)


def _named(found: re.Match[str]) -> str:
    return _NAMES.get(found[0], found[0])


def own_cpus(runs: pd.DataFrame, ratings: cpus.Ratings) -> dict[str, Cpu]:
    """The CPU of each variant, by its label. One that ran on several CPUs has no rating."""
    if "cpu" not in runs:
        return {}
    used = runs["cpu"].dropna().groupby(runs["variant"]).unique()
    names = {str(label): " + ".join(own) for label, own in used.items()}
    return {label: Cpu(name, ratings.get(name, math.nan)) for label, name in names.items()}


def published_cpu(plan: RunPlan, method: str) -> Cpu:
    """The CPU of a published column, or of a row of data/competitors.csv."""
    rows = references.all_competitors().dropna(subset="cpu")
    rows = rows[rows["algorithm"] == method]
    printed = rows[rows["table"] == plan.table["competitors"]]
    if len(printed):
        name, index = printed.iloc[0][["cpu", "cpu_index"]]
    elif method in set(references.published(plan.table["published"])["algorithm"]):
        name = plan.table["published_cpu"]
        index = plan.table["published_cpu_index"]
    else:
        name = references.RECENT_CPUS.get(method) or next(iter(rows["cpu"]), None)
        index = None
    return Cpu(name, cpus.published_ratings().get(name, math.nan), index or math.nan)
