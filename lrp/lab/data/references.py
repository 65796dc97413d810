"""The figures that others published, and the project's own records."""

import json
from collections.abc import Collection
from fnmatch import fnmatchcase
from functools import cache
from typing import Any

import pandas as pd

from lrp.formats.named.catalogue import data_rows
from lrp.lab.data.cpus import check_rating
from lrp.locations import DATA
from lrp.model.errors import InputError, unknown

RECORDS = DATA / "records"
LOWER_BOUNDS = DATA / "lower-bounds.csv"
_REFERENCES = ("published", "best-known", "lower-bound")
_PARTS = ("instances", "summary", "sweep")
# The settings of a table that are lists.
_LISTS = (
    "published",
    "quoted",
    "show",
    "notes",
    "excluded",
    "unsolvable",
    "rivals",
    "others",
    "facts",
    "columns",
)
_GSA_RUNS = 5  # on each instance, in the thesis
FILO2 = "FILO2"  # the method of data/filo2.csv
# The CPUs on which the methods of data/recent.csv were timed.
RECENT_CPUS = {
    "HCC-500K": "Opteron 275 2.2 GHz",
    "GRASP/VNS": "Xeon E5-2430v2",
    "TBSA speed": "Xeon E5-2670",
    "TBSA basic": "Xeon E5-2670",
    "HGAMP": "Xeon E-2670",
}


@cache
def _best_known() -> dict[str, str]:
    """Return the best-known costs by SET/INSTANCE, as text with the digits that were printed."""
    return {f"{row['set']}/{row['instance']}": row["cost"] for row in data_rows("best-known.csv")}


def best_known(name: str) -> float | None:
    """Return the best published cost of the instance SET/INSTANCE, or None if there is none."""
    return float(_best_known()[name]) if name in _best_known() else None


def beats_best_known(name: str, cost: float) -> bool:
    """Whether the cost is lower by more than the published figure's last digit can show.

    To beat 2237.73, a cost must be below 2237.63.
    """
    printed = _best_known().get(name)
    if not printed:
        return False
    decimals = len(printed.partition(".")[2])
    return cost < float(printed) - 10.0 ** (1 - decimals)


def our_record(name: str) -> float | None:
    """The cost of the kept solution that beats the published best, if there is one."""
    path = RECORDS / f"{name}.json"
    return json.loads(path.read_bytes())["cost"] if path.is_file() else None


@cache
def lower_bounds() -> dict[str, float]:
    """Return the lower bounds that we have proved, by SET/INSTANCE."""
    rows = data_rows(LOWER_BOUNDS.name)
    return {f"{row['set']}/{row['instance']}": float(row["bound"]) for row in rows}


def lower_bound(name: str) -> float | None:
    """Return our lower bound on the cost of the instance SET/INSTANCE, or None."""
    return lower_bounds().get(name)


def impossible(name: str, printed: float) -> bool:
    """Whether a published cost lies below a proved bound, however it was cut short in print."""
    most_cut_off = 0.1 if printed % 1 else 1
    return printed + most_cut_off < (lower_bound(name) or 0)


def least_known(name: str) -> float | None:
    """Return our record, or else the best-known cost. One that a bound disproves gives None."""
    cost = our_record(name) or best_known(name)
    return None if cost and impossible(name, cost) else cost


def gap(cost: Any, reference: Any) -> Any:
    """Return by how many percent a cost lies above the reference; None if either is missing."""
    return None if cost is None or not reference else 100 * (cost / reference - 1)


def published(tables: list[str] | None = None) -> pd.DataFrame:
    """The figures of the papers' own methods in these tables, or in all."""
    frame = _all_published()
    return frame if tables is None else frame[frame["table"].isin(tables)]


def reference_costs(tables: list[str]) -> pd.Series:
    """Return these tables' reference costs by SET/INSTANCE.

    For an instance that they lack, another table of the same papers gives the cost.
    """
    papers = {table.split("-")[0] for table in tables}
    every = published()
    same_papers = every[every["table"].str.split("-").str[0].isin(papers)]
    rows = pd.concat([published(tables), same_papers], ignore_index=True)
    return rows.groupby(rows["set"] + "/" + rows["instance"])["reference_cost"].first()


@cache
def _all_published() -> pd.DataFrame:
    frame = pd.read_csv(DATA / "published.csv", dtype={"instance": str})
    # The thesis prints the seconds of all of gsa's runs together.
    summed = frame["table"].str.startswith("thesis-3") & (frame["algorithm"] == "gsa")
    frame.loc[summed, "total_seconds"] = frame["seconds"]
    frame.loc[summed, "seconds"] /= _GSA_RUNS
    return frame


def rivals() -> pd.DataFrame:
    """The costs that the papers print for other authors' methods, on each instance."""
    return pd.read_csv(DATA / "rivals.csv", dtype={"instance": str})


def recent(names: list[str]) -> pd.DataFrame:
    """The costs and times of these recent methods on each instance; of every one for ["all"]."""
    frame = pd.read_csv(DATA / "recent.csv", dtype={"instance": str})
    costs = frame["reference_cost"] * (1 + frame["gap_percent"] / 100)
    frame = frame.assign(best_cost=costs).drop(columns=["reference_cost", "gap_percent"])
    frame = pd.concat([frame, _filo2()], ignore_index=True)
    return frame if "all" in names else frame[frame["algorithm"].isin(names)]


def _filo2() -> pd.DataFrame:
    """FILO2's figures as `recent` has them. The mean of its runs stands as its one cost."""
    frame = pd.read_csv(DATA / "filo2.csv", dtype={"instance": str})
    names = {"mean_cost": "best_cost", "mean_seconds": "seconds"}
    return frame.rename(columns=names).assign(algorithm=FILO2)


@cache
def all_competitors() -> pd.DataFrame:
    """The mean gaps and times that the papers print for whole sets, with the CPUs."""
    return pd.read_csv(DATA / "competitors.csv")


def competitors(table: str | None) -> pd.DataFrame:
    """Return the rows of `all_competitors` that this table of a paper prints."""
    return all_competitors()[all_competitors()["table"] == table]


def others(patterns: list[str]) -> pd.DataFrame:
    """The rivals' rows that fit one of these patterns of TABLE/METHOD, as `published` has them."""
    frame = rivals()
    labels = frame["table"] + "/" + frame["algorithm"]
    fitting = [
        label
        for label in labels.unique()
        if any(fnmatchcase(label, pattern) for pattern in patterns)
    ]
    frame = frame[labels.isin(fitting)].rename(columns={"cost": "best_cost"})
    frame = frame.drop_duplicates(["set", "instance", "algorithm"])
    return frame[["set", "instance", "algorithm", "best_cost", "seconds"]]


def check_table(settings: dict[str, Any]) -> None:
    """Refuse the settings of a table if they name figures or parts that do not exist."""
    for key in _LISTS:
        if not isinstance(settings[key], list):
            raise InputError(f"table.{key} must be a list")
    tables = {row["table"] for row in data_rows("published.csv")}
    summaries = {row["table"] for row in data_rows("competitors.csv")}
    _check_names("reference", [settings["reference"]], _REFERENCES)
    _check_names("published table", settings["published"], tables)
    _check_names("table of competitors", [settings["competitors"]], summaries)
    _check_names("recent method", settings["rivals"], {"all", *recent(["all"])["algorithm"]})
    _check_names("part of a table", settings["show"], _PARTS)
    for pattern in settings["others"]:
        if others([str(pattern)]).empty:
            raise InputError(
                f"table.others has '{pattern}', which is no TABLE/METHOD of rivals.csv"
            )
    check_rating(settings["cpu_index"])


def _check_names(kind: str, names: list[Any], known: Collection[str]) -> None:
    for name in names:
        if name is not None and str(name) not in known:
            raise unknown(kind, name, known)
