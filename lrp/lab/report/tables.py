"""Builds an experiment's tables from its runs: by instance, in summary, and by swept value."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from lrp.lab.data import references
from lrp.lab.report.cells import (
    FACT,
    KEYS,
    cell_frame,
    quoted_frame,
    record_gaps,
    source_of,
    uses_paper,
)
from lrp.lab.report.notes import BASE_INDEX, common_notes, on_impossible, summary_notes
from lrp.lab.store.runs import RunPlan

_EQUAL = 1e-6  # costs within this share are equal
_DIGITS = {
    "instances": 0, "gap": 3, "gap to record": 3, "gap of mean": 3, "gap sd": 3, "best results": 0,
    "bound gap": 2, "proved optimal": 0,
    "ours / published": 4, "s": 2, "limit s": 2, "overruns": 0, "s / published s": 4,
    "CPU": 0, "CPU index": 0, "scaled s": 1,
}  # fmt: skip
_FEWER = "fewer instances"
Row = dict[str, Any]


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
    keys: int = 1  # if no column has a group: so many identify the row
    subject: str = ""  # what its title adds to that of the experiment
    uncounted: frozenset[int] = frozenset()  # the rows that no mean includes


def build_tables(plan: RunPlan, runs: pd.DataFrame, for_journal: bool = False) -> list[Table]:
    """A journal's tables have the gap of every published cost, and no advice in their notes."""
    cells, title = cell_frame(plan, runs), plan.table["title"] or plan.name
    notes, quoted = (
        common_notes(plan, cells, runs, advice := not for_journal),
        quoted_frame(plan, cells),
    )
    summary = _summary(plan, cells, quoted, runs)
    marks = on_impossible(cells, quoted) if advice else []
    by_instance = _by_instance(plan, cells, quoted, for_journal)
    counted = cells.groupby(KEYS, sort=False)["counted"].first()
    uncounted = frozenset(row for row, counts in enumerate(counted) if not counts)
    own_notes = summary_notes(plan, {c.name for c in summary}, advice)

    def overview(name: str, subject: str, **parts: Any) -> Table:
        return Table(name, f"{title}: {subject}", subject=subject, **parts)

    tables = [
        Table("instances", title, by_instance, [*notes, *marks], uncounted=uncounted),
        overview("summary", "summary", columns=summary, notes=[*notes, *own_notes], keys=3),
    ]
    if swept := {key for cell in plan.cells for key in cell.swept}:
        sweep = _sweep(plan, cells)
        tables.append(
            overview("sweep", "by swept value", columns=sweep, notes=notes, keys=len(swept))
        )
    return tables


def _by_instance(
    plan: RunPlan, cells: pd.DataFrame, quoted: pd.DataFrame, for_journal: bool
) -> list[Column]:
    rows = cells.groupby(KEYS, sort=False)[["name", "reference", "counted"]].first()
    sets, names = map(list, zip(*rows.index))
    marked = [name + ("" if counted else " *") for name, counted in zip(names, rows["counted"])]
    columns = [Column("", "set", sets), Column("", "instance", marked)]
    columns.append(Column("", "reference", rows["reference"].tolist()))
    if not uses_paper(plan):
        records = [(name and references.our_record(name)) or None for name in rows["name"]]
        columns.append(Column("", "our record", records))
    shown: set[str] = set()
    for label, part in cells.groupby("variant", sort=False):
        column = part["column"].iloc[0]
        columns += _measured(label, part, rows.index)
        if column not in shown:
            beside = part.set_index(KEYS).reindex(rows.index)
            columns += _published(label, beside)
            columns += [Column(label, "published gap", list(beside["paper_gap"]))] * for_journal
        shown.add(column)
    for column, part in quoted.groupby("column", sort=False):
        part = part.set_index(KEYS).reindex(rows.index)
        columns += [
            *_published(column, part),
            Column(column, "published gap", list(part["paper_gap"])),
        ]
    return _filled(columns)


def _measured(label: str, part: pd.DataFrame, rows: pd.Index) -> list[Column]:
    marks = [f"{c.why} {c.holes}/{c.runs}" if c.holes else c.best for c in part.itertuples()]
    late = [f"{c.overruns}/{c.runs}" if c.overruns else None for c in part.itertuples()]
    several = part["runs"].max() > 1
    proved = part["optimal"].map({1: "yes"})
    part = part.assign(marked=pd.Series(marks, part.index, object), late=late, proved=proved)
    part = part.set_index(KEYS).reindex(rows)
    fields = {"best": "marked", "mean": "mean", "sd": "sd"} if several else {"cost": "marked"}
    fields |= {"gap": "gap", "bound": "bound", "bound gap": "bound_gap", "optimal": "proved"}
    fields |= {"s": "seconds", "limit s": "limit", "overruns": "late"}
    fields |= {"total s": "total"} if several else {}
    fields |= {name.removeprefix(FACT): name for name in _facts(part)}
    return [Column(label, name, part[field].tolist()) for name, field in fields.items()]


def _facts(cells: pd.DataFrame) -> list[str]:
    return [name for name in cells if name.startswith(FACT)]


def _published(group: str, part: pd.DataFrame) -> list[Column]:
    fields = {"best": "best_cost", "mean": "mean_cost", "s": "seconds", "total s": "total_seconds"}
    best, *others = (
        Column(group, f"published {name}", part[f"paper_{field}"].tolist(), 2 * ("cost" in field))
        for name, field in fields.items()
    )
    return [
        best,
        Column(group, "below bound", list(part["impossible"].map({True: "yes"}))),
        *others,
    ]


def _filled(columns: list[Column], always: tuple[str, ...] = ()) -> list[Column]:
    return [c for c in columns if c.name in always or any(pd.notna(value) for value in c.values)]


def _columns(frame: pd.DataFrame) -> list[Column]:
    return [
        Column("", name.removeprefix(FACT), frame[name].tolist(), _DIGITS.get(name, 2))
        for name in frame
    ]


def _means(part: pd.DataFrame) -> Row:
    part = part[part["counted"]]
    whole = part[part["holes"] == 0]
    timed = whole[whole["paper_seconds"] > 0]
    ratios, facts = whole["best"] / whole["paper_best_cost"], whole[_facts(whole)]
    counts = {"bound gap": whole["bound_gap"].count(), "ours / published": ratios.count()}
    counts |= {
        "s / published s": len(timed),
        **facts.count().rename(lambda x: x.removeprefix(FACT)),
    }
    return {
        **facts.mean(),
        _FEWER: _fewer(counts, len(whole)),
        "instances": f"only {len(whole)} of " * (len(whole) < len(part)) + str(len(part)),
        "gap": whole["gap"].mean(),
        "gap to record": record_gaps(whole, "best").mean(),
        "gap of mean": whole["mean_gap"].mean() if part["runs"].max() > 1 else None,
        "gap sd": whole["gap_sd"].mean(),
        "best results": int((whole["best"] <= whole["lowest"] * (1 + _EQUAL)).sum()),
        "bound gap": whole["bound_gap"].mean(),
        "proved optimal": whole["optimal"].sum(min_count=1),
        "ours / published": ratios.mean(),
        "s": whole["seconds"].mean(),
        "limit s": whole["limit"].mean(),
        "overruns": int(part["overruns"].sum()) or None,
        "s / published s": timed["seconds"].mean() / timed["paper_seconds"].mean(),
    }


def _fewer(counts: dict[str, int], claimed: int) -> str | None:
    """Name the means that are over fewer instances than their row has."""
    return "; ".join(f"{name} on {n}" for name, n in counts.items() if 0 < n < claimed) or None


def _summary(
    plan: RunPlan, cells: pd.DataFrame, quoted: pd.DataFrame, runs: pd.DataFrame
) -> list[Column]:
    cpus = runs["cpu"].dropna().groupby(runs["variant"]).unique() if "cpu" in runs else {}
    parts, rows = list(cells.groupby("set", sort=False)), []
    for name, members in [*parts, *([("all", cells)] if len(parts) > 1 else [])]:
        for label, part in members.groupby("variant", sort=False):
            row = {"set": name, "algorithm": label, "source": source_of(part["algorithm"].iloc[0])}
            used = cpus.get(label, [])
            index = plan.table["cpu_index"] if len(used) < 2 else None
            rows.append(row | _means(part) | {"CPU": " + ".join(used), "CPU index": index})
        papers = pd.concat([members, quoted[quoted["set"].isin(members["set"])]])
        printed = _printed(plan, name, papers.drop_duplicates([*KEYS, "column"]))
        rows += [{"set": name, "source": "published", **row} for row in printed]
    frame = pd.DataFrame(rows).reindex(
        columns=["set", "algorithm", "source", *_DIGITS, *_facts(cells), _FEWER]
    )
    frame["scaled s"] = frame["s"].astype(float) * frame["CPU index"].astype(float) / BASE_INDEX
    return _filled(_columns(frame), ("CPU index", "scaled s"))


def _printed(plan: RunPlan, name: str, papers: pd.DataFrame) -> Iterator[Row]:
    papers = papers[papers["counted"] & papers["paper_best_cost"].notna()]
    for column, part in papers.groupby("column", sort=False):
        cpu = references.RECENT_CPUS.get(str(column))
        yield {
            "algorithm": column, "instances": str(len(part)),
            "gap": part["paper_gap"].mean(), "s": part["paper_seconds"].mean(),
            "gap to record": record_gaps(part, "paper_best_cost").mean(),
            _FEWER: _fewer({"s": part["paper_seconds"].count()}, len(part)),
            "CPU": cpu or plan.table["published_cpu"],
            "CPU index": None if cpu else plan.table["published_cpu_index"],
        }  # fmt: skip
    others = references.competitors(plan.table["competitors"])
    for row in others[others["set"] == name].itertuples():
        figures = {"gap": row.mean_gap_percent, "s": row.mean_seconds}
        yield {"algorithm": row.algorithm, **figures, "CPU": row.cpu, "CPU index": row.cpu_index}


def _sweep(plan: RunPlan, cells: pd.DataFrame) -> list[Column]:
    swept = {cell.label: {"algorithm": cell.label} | cell.swept for cell in plan.cells}
    keys = list(dict.fromkeys(key for values in swept.values() for key in values))
    rows = [
        {key: str(swept[label].get(key, "")) for key in keys} | _means(part)
        for label, part in cells.groupby("variant", sort=False)
    ]
    order = [*keys, *_DIGITS, *_facts(cells), _FEWER]
    return _filled(_columns(pd.DataFrame(rows).reindex(columns=list(dict.fromkeys(order)))))
