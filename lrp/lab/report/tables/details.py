"""The tables that have every figure, under plain names: by instance, in summary, by swept value."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from lrp.lab.data import cpus, references
from lrp.lab.report.cells import KEYS, facts_in, record_gaps, source_of, title_of, uses_paper
from lrp.lab.report.tables import notes
from lrp.lab.report.tables.comparison import PRINTED_GAP, SCALED, Comparison
from lrp.lab.report.tables.methods import Cpu, name_of, published_cpu
from lrp.lab.store.runs import RunPlan
from lrp.showing.table import Table

_EQUAL = 1e-6  # costs within this share are equal
# The figures of a summary, in order, with their decimals.
_DIGITS = {
    "instances": 0, "gap": 3, PRINTED_GAP: 2, "gap to record": 3, "gap of mean": 3, "gap sd": 3,
    "best results": 0, "bound gap": 2, "proved optimal": 0, "ours / published": 4, "s": 2,
    "limit s": 2, "overruns": 0, "cut off": 0, "s / published s": 4, "CPU": None,
    "CPU index": 0, "printed index": 0, SCALED: 1,
}  # fmt: skip
_SUMMARY_FORMATS = {name: f".{digits}f" for name, digits in _DIGITS.items() if digits is not None}
_INSTANCE_FORMATS = {"published s": ".0f", "published total s": ".0f"}
_FEWER = "fewer instances"
Row = dict[str, Any]
Columns = dict[tuple[str, str], list[Any]]  # by group and name


def details(comparison: Comparison) -> dict[str, Table]:
    """By the name of their files."""
    plan, title = comparison.plan, comparison.title

    def table(frame: pd.DataFrame, subject: str, keys: int) -> Table:
        names = frame.columns.get_level_values(-1)
        own = notes.of_details(comparison, set(names), has_instances=not subject)
        if not subject:
            return Table(frame, _INSTANCE_FORMATS, title, own, keys)
        return Table(frame, _SUMMARY_FORMATS, f"{title}: {subject}", own, keys)

    instances = _by_instance(comparison)
    tables = {
        "instances": table(instances, "", keys=len(instances[""].columns)),
        "summary": table(_summary(comparison), "summary", keys=3),
    }
    if swept := {key for cell in plan.cells for key in cell.swept}:
        tables["sweep"] = table(_sweep(plan, comparison.cells), "by swept value", len(swept))
    return tables


def _by_instance(comparison: Comparison) -> pd.DataFrame:
    cells = comparison.cells
    rows = cells.groupby(KEYS, sort=False)[["name", "reference", "counted"]].first()
    sets, names = map(list, zip(*rows.index))
    marked = [name + ("" if counted else " *") for name, counted in zip(names, rows["counted"])]
    columns: Columns = {("", "set"): sets, ("", "instance"): marked}
    columns["", "reference"] = rows["reference"].tolist()
    if not uses_paper(comparison.plan):
        columns["", "our record"] = [references.our_record(x) if x else None for x in rows["name"]]
    shown: set[str] = set()
    for label, part in cells.groupby("variant", sort=False):
        column = part["column"].iloc[0]
        columns |= _measured(label, part, rows.index)
        if column not in shown:
            columns |= _published(label, part.set_index(KEYS).reindex(rows.index))
        shown.add(column)
    for column, part in comparison.quoted.groupby("column", sort=False):
        part = part.set_index(KEYS).reindex(rows.index)
        columns |= _published(column, part) | {(column, "published gap"): list(part["paper_gap"])}
    frame = pd.DataFrame({name: pd.Series(own, dtype=object) for name, own in columns.items()})
    return frame.dropna(axis="columns", how="all")


def _measured(label: str, part: pd.DataFrame, rows: pd.Index) -> Columns:
    def among_runs(name: str) -> list[str | None]:
        return [
            f"{count:g}/{runs}" if count else None for count, runs in zip(part[name], part["runs"])
        ]

    marks = [f"{c.why} {c.holes}/{c.runs}" if c.holes else c.best for c in part.itertuples()]
    several = part["runs"].max() > 1
    part = part.assign(
        marked=pd.Series(marks, part.index, object),
        late=among_runs("overruns"),
        cut=among_runs("cut_off"),
        proved=part["optimal"].map({1: "yes"}),
    )
    part = part.set_index(KEYS).reindex(rows)
    fields = {"best": "marked", "mean": "mean", "sd": "sd"} if several else {"cost": "marked"}
    fields |= {"gap": "gap", "bound": "bound", "bound gap": "bound_gap", "optimal": "proved"}
    fields |= {"s": "seconds", "limit s": "limit", "overruns": "late", "cut off": "cut"}
    fields |= {"total s": "total"} if several else {}
    fields |= {title_of(name): name for name in facts_in(part)}
    return {(label, name): part[field].tolist() for name, field in fields.items()}


def _published(group: str, part: pd.DataFrame) -> Columns:
    columns = {
        "published best": part["paper_best_cost"],
        "below bound": part["impossible"].map({True: "yes"}),
        "published mean": part["paper_mean_cost"],
        "published s": part["paper_seconds"],
        "published total s": part["paper_total_seconds"],
    }
    return {(group, name): values.tolist() for name, values in columns.items()}


def _frame(rows: list[Row], keys: list[str], cells: pd.DataFrame) -> pd.DataFrame:
    """The rows with the figures in their order, and without those that none has."""
    order = dict.fromkeys([*keys, *_DIGITS, *facts_in(cells), _FEWER])
    frame = pd.DataFrame(rows, dtype=object).reindex(columns=list(order))
    return frame.dropna(axis="columns", how="all").rename(columns=title_of)


def _means(part: pd.DataFrame) -> Row:
    part = part[part["counted"]]
    whole = part[part["holes"] == 0]
    timed = whole[whole["paper_seconds"] > 0]
    ratios, facts = whole["best"] / whole["paper_best_cost"], whole[facts_in(whole)]
    counts = {
        "bound gap": whole["bound_gap"].count(),
        "ours / published": ratios.count(),
        "s / published s": len(timed),
        **facts.count().rename(title_of),
    }
    only = f"only {len(whole)} of " if len(whole) < len(part) else ""
    return {
        **facts.mean(),
        _FEWER: _fewer(counts, len(whole)),
        "instances": f"{only}{len(part)}",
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
        "cut off": int(part["cut_off"].sum()) or None,
        "s / published s": timed["seconds"].mean() / timed["paper_seconds"].mean(),
    }


def _fewer(counts: dict[str, int], claimed: int) -> str | None:
    """Name the means that are over fewer instances than their row has."""
    return "; ".join(f"{name} on {n}" for name, n in counts.items() if 0 < n < claimed) or None


def _timed_on(row: Row, cpu: Cpu) -> Row:
    indexes = {"CPU index": cpu.rating, "printed index": cpu.printed_index}
    return row | indexes | {"CPU": cpu.name, SCALED: cpus.scaled(row["s"], cpu.rating)}


def _summary(comparison: Comparison) -> pd.DataFrame:
    cells, quoted = comparison.cells, comparison.quoted
    parts, rows = list(cells.groupby("set", sort=False)), []
    for name, members in [*parts, *([("all", cells)] if len(parts) > 1 else [])]:
        for label, part in members.groupby("variant", sort=False):
            row = {"set": name, "algorithm": label, "source": source_of(part["algorithm"].iloc[0])}
            rows.append(_timed_on(row | _means(part), comparison.own_cpus.get(label, Cpu())))
        papers = pd.concat([members, quoted[quoted["set"].isin(members["set"])]])
        for row in _printed(comparison, name, papers.drop_duplicates([*KEYS, "column"])):
            cpu = published_cpu(comparison.plan, row["algorithm"])
            rows.append(_timed_on({"set": name, "source": "published", **row}, cpu))
    return _frame(rows, ["set", "algorithm", "source"], cells)


def _printed(comparison: Comparison, name: str, papers: pd.DataFrame) -> Iterator[Row]:
    """A row for each published method: the means of its instances, and the gap that was printed."""
    papers, rows = papers[papers["counted"] & papers["paper_best_cost"].notna()], {}
    for column, part in papers.groupby("column", sort=False):
        rows[name_of(column)] = {
            "algorithm": column,
            "instances": str(len(part)),
            "gap": part["paper_gap"].mean(),
            "gap to record": record_gaps(part, "paper_best_cost").mean(),
            "s": part["paper_seconds"].mean(),
            _FEWER: _fewer({"s": part["paper_seconds"].count()}, len(part)),
        }
    others = references.competitors(comparison.plan.table["competitors"])
    others = others[others["set"].isin(comparison.whole_sets)]
    for other in others[others["set"] == name].itertuples():
        row = rows.setdefault(name_of(other.algorithm), {"algorithm": other.algorithm})
        row[PRINTED_GAP] = other.mean_gap_percent
        if math.isnan(row.get("s", math.nan)):
            row["s"] = other.mean_seconds
    yield from rows.values()


def _sweep(plan: RunPlan, cells: pd.DataFrame) -> pd.DataFrame:
    swept = {cell.label: {"algorithm": cell.label} | cell.swept for cell in plan.cells}
    keys = list(dict.fromkeys(key for values in swept.values() for key in values))
    rows = [
        {key: str(swept[label].get(key, "")) for key in keys} | _means(part)
        for label, part in cells.groupby("variant", sort=False)
    ]
    return _frame(rows, keys, cells)
