"""The tables that have every figure, under plain names: by instance, in summary, by swept value."""

from typing import Any

import pandas as pd

from lrp.lab.data import references
from lrp.lab.report import figures
from lrp.lab.report.cells import KEYS, facts_in, title_of, uses_paper
from lrp.lab.report.tables import notes
from lrp.lab.report.tables.comparison import Comparison, remark_on
from lrp.lab.report.tables.summary import SUMMARY_FORMATS, SUMMARY_KEYS, summary_frame, sweep_frame
from lrp.showing.table import Table

_INSTANCE_FORMATS = {"published s": ".0f", "published total s": ".0f"}
Columns = dict[tuple[str, str], list[Any]]  # by group and name


def details(comparison: Comparison) -> dict[str, Table]:
    """The tables with every figure, by the name of their files. Only a sweep has `sweep`."""

    def table_of_means(frame: pd.DataFrame, subject: str, keys: int) -> Table:
        return Table(
            frame,
            SUMMARY_FORMATS,
            title=f"{comparison.title}: {subject}",
            notes=notes.of_details(comparison, set(frame.columns), has_instances=False),
            keys=keys,
        )

    tables = {
        "instances": _by_instance(comparison),
        "summary": table_of_means(summary_frame(comparison), "summary", len(SUMMARY_KEYS)),
    }
    if swept := {key for cell in comparison.plan.cells for key in cell.swept}:
        tables["sweep"] = table_of_means(sweep_frame(comparison), "by swept value", len(swept))
    return tables


def _by_instance(comparison: Comparison) -> Table:
    instances = comparison.instances.index
    columns = _keys(comparison)
    shown: set[str] = set()
    for label, part in comparison.cells.groupby("variant", sort=False):
        column = part["column"].iloc[0]
        columns |= _measured(label, part, instances)
        if column not in shown:
            columns |= _published(label, comparison.on_each_instance(part))
        shown.add(column)
    for column, part in comparison.quoted.groupby("column", sort=False):
        quoted = comparison.on_each_instance(part)
        columns |= _published(column, quoted)
        columns[column, "published gap"] = quoted["paper_gap"].tolist()
    frame = pd.DataFrame({name: pd.Series(own, dtype=object) for name, own in columns.items()})
    frame = frame.dropna(axis="columns", how="all")
    names = set(frame.columns.get_level_values(-1))
    return Table(
        frame,
        _INSTANCE_FORMATS,
        title=comparison.title,
        notes=notes.of_details(comparison, names, has_instances=True),
        keys=len(frame[""].columns),
    )


def _keys(comparison: Comparison) -> Columns:
    """The columns that belong to no method."""
    instances = comparison.instances
    names = instances.index.get_level_values("instance")
    columns: Columns = {
        ("", "set"): instances.index.get_level_values("set").tolist(),
        ("", "instance"): [
            name if counted else f"{name} {notes.LEFT_OUT}"
            for name, counted in zip(names, instances["counted"])
        ],
        ("", "reference"): instances["reference"].tolist(),
    }
    if not uses_paper(comparison.plan):
        records = [references.our_record(name) if name else None for name in instances["name"]]
        columns["", "our record"] = records
    return columns


def _measured(label: str, cells: pd.DataFrame, instances: pd.Index) -> Columns:
    """A variant's columns, from its cells."""

    def among_runs(field: str) -> list[str | None]:
        pairs = zip(cells[field], cells["runs"])
        return [f"{count:g}/{runs}" if count else None for count, runs in pairs]

    costs = [remark_on(cell) or cell.best for cell in cells.itertuples()]
    cells = cells.assign(
        best=pd.Series(costs, cells.index, object),
        overruns=among_runs("overruns"),
        cut_off=among_runs("cut_off"),
        optimal=cells["optimal"].map({1: "yes"}),
    )
    fields = {
        figures.GAP: "gap",
        figures.BOUND: "bound",
        figures.BOUND_GAP: "bound_gap",
        "optimal": "optimal",
        figures.SECONDS: "seconds",
        figures.TIME_LIMIT: "limit",
        figures.OVERRUNS: "overruns",
        figures.CUT_OFF_RUNS: "cut_off",
    }
    if cells["runs"].max() > 1:
        spread = {figures.BEST: "best", figures.MEAN: "mean", figures.SD: "sd"}
        fields = spread | fields | {figures.TOTAL_SECONDS: "total"}
    else:
        fields = {"cost": "best"} | fields
    fields |= {title_of(name): name for name in facts_in(cells)}
    cells = cells.set_index(KEYS).reindex(instances)
    return {(label, name): cells[field].tolist() for name, field in fields.items()}


def _published(group: str, rows: pd.DataFrame) -> Columns:
    columns = {
        "published best": rows["paper_best_cost"],
        figures.BELOW_BOUND: rows["impossible"].map({True: "yes"}),
        "published mean": rows["paper_mean_cost"],
        "published s": rows["paper_seconds"],
        "published total s": rows["paper_total_seconds"],
    }
    return {(group, name): values.tolist() for name, values in columns.items()}
