"""Builds an experiment's tables from its runs: by instance, in summary, and by swept value."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from lrp.lab.data import references
from lrp.lab.run.tasks import OK
from lrp.lab.store.runs import NOT_RUN, Plan, is_benchmark

KEYS = ["set", "instance"]
_BASE_INDEX = 1398  # of the CPU of the thesis, to which times are scaled
_EQUAL = 1e-6  # costs within this share are equal


class Column(NamedTuple):
    group: str  # columns without one identify the row
    name: str
    values: list[Any]
    digits: int = 2


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    columns: list[Column]
    notes: list[str]


def cell_frame(plan: Plan, runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each variant on each instance. One with any run missing has no costs at all."""
    status = runs["status"].where(runs["cause"] != NOT_RUN, "not run")
    groups = runs.assign(bad=status.where(status != OK)).groupby([*KEYS, "variant"], sort=False)
    cells = groups.agg(
        best=("cost", "min"), mean=("cost", "mean"), seconds=("cpu_seconds", "mean"),
        total=("cpu_seconds", "sum"), runs=("seed", "size"),
        holes=("bad", "count"), why=("bad", "first"),
    ).reset_index()  # fmt: skip
    cells.loc[cells["holes"] > 0, ["best", "mean", "seconds", "total"]] = math.nan
    cells["name"] = [cell.source if is_benchmark(cell) else "" for cell in plan.cells]
    cells["column"] = [cell.published or "" for cell in plan.cells]

    paper = references.published(plan.table["published"])
    paper = paper.assign(name=paper["set"] + "/" + paper["instance"], column=paper["algorithm"])
    figures = paper.set_index(["name", "column"])[
        ["best_cost", "mean_cost", "seconds", "total_seconds"]
    ]
    cells = cells.join(figures.add_prefix("paper_"), on=["name", "column"])
    cells["lowest"] = cells.groupby(KEYS, sort=False)["best"].transform("min")
    printed = paper.groupby("name")["reference_cost"].first() if _uses_paper(plan) else {}
    cells["printed"] = cells["name"].map(printed).astype(float)
    cells["given"] = cells["printed"].fillna(cells["name"].map(references.best_known).astype(float))
    cells["reference"] = cells["given"].fillna(cells["lowest"])
    for gap, cost in (("gap", "best"), ("mean_gap", "mean"), ("paper_gap", "paper_best_cost")):
        cells[gap] = (100 * (cells[cost] / cells["reference"] - 1)).mask(
            cells[cost] == cells["reference"], 0.0
        )
    cells["counted"] = ~cells["name"].isin(plan.table["excluded"])
    return cells


def _uses_paper(plan: Plan) -> bool:
    return bool(plan.table["published"]) and plan.table["reference"] != "best-known"


def build_tables(plan: Plan, runs: pd.DataFrame) -> list[Table]:
    cells, title = cell_frame(plan, runs), plan.table["title"] or plan.name
    notes = _notes(plan, cells)
    tables = [
        Table("instances", title, _by_instance(plan, cells), notes),
        Table(
            "summary",
            f"{title}: summary",
            _summary(plan, cells, runs),
            notes + _summary_notes(plan),
        ),
    ]
    if any(cell.swept for cell in plan.cells):
        tables.append(Table("sweep", f"{title}: by swept value", _sweep(plan, cells), notes))
    return tables


def _notes(plan: Plan, cells: pd.DataFrame) -> list[str]:
    sources = {
        "the reference cost of the published table": cells["printed"].notna(),
        "today's best-known published cost": cells["printed"].isna() & cells["given"].notna(),
        "the best cost in this table": cells["given"].isna(),
    }
    basis = " or, where there is none, ".join(name for name, used in sources.items() if used.any())
    notes = [f"Gaps are percentages above {basis}. Seconds are CPU time."]
    if (cells["set"] == "samples").any():
        notes.append("The samples are generated instances, not those of any paper.")
    if (cells["set"] == "hfvrp-d").any():
        notes.append(
            "The hfvrp-d instances are rebuilt, so their published costs are a guide only."
        )
    if not cells["counted"].all():
        notes.append(
            "* Left out of the means: the published cost cannot be reached on the published file."
        )
    if holes := cells["holes"].sum():
        notes.append(
            f"INCOMPLETE: {holes} runs gave no cost (see runs.csv). "
            "Their cells are marked, and means leave those instances out."
        )
    return notes + [str(note) for note in plan.table["notes"]]


def _by_instance(plan: Plan, cells: pd.DataFrame) -> list[Column]:
    rows = cells.groupby(KEYS, sort=False)[["name", "reference", "counted"]].first()
    sets, names = map(list, zip(*rows.index))
    columns = [
        Column("", "set", sets),
        Column(
            "",
            "instance",
            [name + ("" if counted else " *") for name, counted in zip(names, rows["counted"])],
        ),
        Column("", "reference", rows["reference"].tolist()),
    ]
    if not _uses_paper(plan):
        columns.append(
            Column(
                "",
                "our record",
                [(name and references.our_record(name)) or None for name in rows["name"]],
            )
        )
    quoted: set[str] = set()
    for label, part in cells.groupby("variant", sort=False):
        column = part["column"].iloc[0]
        several = part["runs"].max() > 1
        marks = [f"{c.why} {c.holes}/{c.runs}" if c.holes else c.best for c in part.itertuples()]
        part = (
            part.assign(marked=pd.Series(marks, part.index, object))
            .set_index(KEYS)
            .reindex(rows.index)
        )
        shown = [
            ("best" if several else "cost", "marked"),
            ("mean", "mean"),
            ("gap", "gap"),
            ("s", "seconds"),
            ("total s", "total"),
        ]
        shown = [pair for pair in shown if several or pair[1] not in ("mean", "total")]
        columns += [Column(label, name, part[field].tolist()) for name, field in shown]
        if column in quoted:
            continue
        quoted.add(column)
        for name, field, digits in (
            ("best", "best_cost", 2),
            ("mean", "mean_cost", 2),
            ("s", "seconds", 0),
            ("total s", "total_seconds", 0),
        ):
            columns.append(
                Column(label, f"published {name}", part[f"paper_{field}"].tolist(), digits)
            )
    return _filled(columns)


def _filled(columns: list[Column], always: tuple[str, ...] = ()) -> list[Column]:
    return [c for c in columns if c.name in always or any(pd.notna(value) for value in c.values)]


def _means(part: pd.DataFrame) -> dict[str, Any]:
    part = part[part["counted"]]
    whole = part[part["holes"] == 0]
    timed = whole[whole["paper_seconds"] > 0]
    return {
        "instances": str(len(part))
        if len(whole) == len(part)
        else f"only {len(whole)} of {len(part)}",
        "gap": whole["gap"].mean(),
        "gap of mean": whole["mean_gap"].mean() if part["runs"].max() > 1 else None,
        "best results": int((whole["best"] <= whole["lowest"] * (1 + _EQUAL)).sum()),
        "ours / published": (whole["best"] / whole["paper_best_cost"]).mean(),
        "s": whole["seconds"].mean(),
        "s / published s": timed["seconds"].mean() / timed["paper_seconds"].mean(),
    }


def _summary(plan: Plan, cells: pd.DataFrame, runs: pd.DataFrame) -> list[Column]:
    cpus = runs["cpu"].dropna().groupby(runs["variant"]).unique() if "cpu" in runs else {}
    others, rows = references.competitors(plan.table["competitors"]), []
    parts = list(cells.groupby("set", sort=False))
    for name, members in [*parts, *([("all", cells)] if len(parts) > 1 else [])]:
        quoted: list[dict[str, Any]] = []
        for label, part in members.groupby("variant", sort=False):
            machine = {"CPU": " + ".join(cpus.get(label, [])), "CPU index": plan.table["cpu_index"]}
            rows.append(
                {"set": name, "algorithm": label, "source": "ours", **_means(part), **machine}
            )
            paper = part[part["counted"] & part["paper_best_cost"].notna()]
            if len(paper) and (column := paper["column"].iloc[0]) not in {
                q["algorithm"] for q in quoted
            }:
                figures = {
                    "instances": str(len(paper)),
                    "gap": paper["paper_gap"].mean(),
                    "s": paper["paper_seconds"].mean(),
                }
                quoted.append(
                    {
                        "algorithm": column,
                        **figures,
                        "CPU": plan.table["published_cpu"],
                        "CPU index": plan.table["published_cpu_index"],
                    }
                )
        for row in others[others["set"] == name].itertuples():
            figures = {"gap": row.mean_gap_percent, "s": row.mean_seconds}
            quoted.append(
                {"algorithm": row.algorithm, **figures, "CPU": row.cpu, "CPU index": row.cpu_index}
            )
        rows += [{"set": name, "source": "published", **row} for row in quoted]
    digits = {
        "instances": 0,
        "gap": 3,
        "gap of mean": 3,
        "best results": 0,
        "ours / published": 4,
        "s": 2,
        "s / published s": 4,
        "CPU": 0,
        "CPU index": 0,
        "scaled s": 1,
    }
    frame = pd.DataFrame(rows).reindex(columns=["set", "algorithm", "source", *digits])
    frame["scaled s"] = frame["s"].astype(float) * frame["CPU index"].astype(float) / _BASE_INDEX
    return _filled(
        [Column("", name, frame[name].tolist(), digits.get(name, 0)) for name in frame],
        ("CPU index", "scaled s"),
    )


def _summary_notes(plan: Plan) -> list[str]:
    notes = [
        "gap: the mean Gap-BKS of each instance's best run. "
        "best results: instances on which none of our other variants did better. "
        "s / published s: the ratio of raw seconds, on different CPUs. "
        f"scaled s: seconds x CPU index / {_BASE_INDEX}; ours needs cpu_index=, the PassMark "
        "CPU Mark that cpubenchmark.net lists for the CPU."
    ]
    if plan.table["competitors"]:
        notes.append(
            "Published rows with no count of instances are quoted as printed: "
            "whole sets, against their own table's reference costs."
        )
    return notes


def _sweep(plan: Plan, cells: pd.DataFrame) -> list[Column]:
    swept = {cell.label: cell.swept for cell in plan.cells}
    rows = [
        {**{key: str(value) for key, value in swept[label].items()}, **_means(part)}
        for label, part in cells.groupby("variant", sort=False)
    ]
    frame, digits = (
        pd.DataFrame(rows),
        {
            "gap": 3,
            "gap of mean": 3,
            "best results": 0,
            "ours / published": 4,
            "s / published s": 4,
        },
    )
    return _filled([Column("", name, frame[name].tolist(), digits.get(name, 2)) for name in frame])
