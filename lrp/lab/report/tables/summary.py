"""The rows of the summary and of the table by swept value, which have every figure's mean."""

import math
from typing import Any

import pandas as pd

from lrp.lab.data import cpus, references
from lrp.lab.report import figures
from lrp.lab.report.cells import KEYS, facts_in, record_gaps, source_of, title_of
from lrp.lab.report.tables.comparison import ALL_SETS, WHOLE_TABLE, Comparison
from lrp.lab.report.tables.methods import Cpu, name_of, published_cpu

SUMMARY_KEYS = ["set", "algorithm", figures.SOURCE]
# The figures in their order, each with its format. A text has none.
_COLUMNS = {
    figures.INSTANCES: ".0f",
    figures.GAP: ".3f",
    figures.PRINTED_GAP: ".2f",
    figures.GAP_TO_RECORD: ".3f",
    figures.GAP_OF_MEAN: ".3f",
    figures.GAP_SD: ".3f",
    figures.BEST_RESULTS: ".0f",
    figures.BOUND_GAP: ".2f",
    figures.PROVED_OPTIMAL: ".0f",
    figures.COST_RATIO: ".4f",
    figures.SECONDS: ".2f",
    figures.TIME_LIMIT: ".2f",
    figures.OVERRUNS: ".0f",
    figures.CUT_OFF_RUNS: ".0f",
    figures.TIME_RATIO: ".4f",
    figures.CPU: None,
    figures.CPU_INDEX: ".0f",
    figures.PRINTED_INDEX: ".0f",
    figures.SCALED_SECONDS: ".1f",
}
SUMMARY_FORMATS = {figure: spec for figure, spec in _COLUMNS.items() if spec}
Row = dict[str, Any]  # by the name of a column


def summary_frame(comparison: Comparison) -> pd.DataFrame:
    """A row for each variant and published method on each set and, of several sets, on all."""
    cells = comparison.cells
    rows = []
    for number, name in enumerate(comparison.sets):
        rows += _rows_of_a_set(comparison, cells[cells["set"] == name], name=name, number=number)
    if len(comparison.sets) > 1:
        rows += _rows_of_a_set(comparison, cells, name=WHOLE_TABLE, number=ALL_SETS)
    return _frame(rows, SUMMARY_KEYS, cells)


def sweep_frame(comparison: Comparison) -> pd.DataFrame:
    """A row for each variant, with its swept values and its means over all instances."""
    swept = {cell.label: {"algorithm": cell.label} | cell.swept for cell in comparison.plan.cells}
    keys = list(dict.fromkeys(key for values in swept.values() for key in values))
    rows = []
    for label, part in comparison.cells.groupby("variant", sort=False):
        values = {key: str(swept[label].get(key, "")) for key in keys}
        rows.append(values | _measured(part, comparison.variants[label].means.iloc[ALL_SETS]))
    return _frame(rows, keys, comparison.cells)


def _frame(rows: list[Row], keys: list[str], cells: pd.DataFrame) -> pd.DataFrame:
    """The rows with the figures in their order, and without those that none has."""
    order = dict.fromkeys([*keys, *_COLUMNS, *facts_in(cells), figures.FEWER_INSTANCES])
    frame = pd.DataFrame(rows, dtype=object).reindex(columns=list(order))
    return frame.dropna(axis="columns", how="all").rename(columns=title_of)


def _rows_of_a_set(
    comparison: Comparison, cells: pd.DataFrame, *, name: str, number: int
) -> list[Row]:
    """The rows for these cells, whose means stand in row `number` of the comparison's."""
    rows = []
    for label, part in cells.groupby("variant", sort=False):
        variant = comparison.variants[label]
        source = source_of(part["algorithm"].iloc[0])
        row = {"set": name, "algorithm": label, figures.SOURCE: source}
        rows.append(_with_cpu(row | _measured(part, variant.means.iloc[number]), variant.cpu))
    quoted = comparison.quoted[comparison.quoted["set"].isin(cells["set"])]
    papers = pd.concat([cells, quoted]).drop_duplicates([*KEYS, "column"])
    for row in _published(comparison, name, papers):
        cpu = published_cpu(comparison.plan, row["algorithm"])
        rows.append(_with_cpu({"set": name, figures.SOURCE: "published", **row}, cpu))
    return rows


def _measured(cells: pd.DataFrame, means: pd.Series) -> Row:
    """A variant's `means` over these cells, with the figures that only a summary has."""
    counted = cells[cells["counted"]]
    complete = counted[counted["holes"] == 0]
    timed = complete[complete["paper_seconds"] > 0]
    ratios = complete["best"] / complete["paper_best_cost"]
    facts = facts_in(cells)
    counts = {
        figures.BOUND_GAP: complete["bound_gap"].count(),
        figures.COST_RATIO: ratios.count(),
        figures.TIME_RATIO: len(timed),
        **{title_of(fact): complete[fact].count() for fact in facts},
    }
    only = f"only {len(complete)} of " if len(complete) < len(counted) else ""
    has_records = complete["record"].notna().any()
    return {
        figures.GAP: means[figures.GAP],
        figures.GAP_TO_RECORD: means[figures.GAP_TO_RECORD] if has_records else None,
        figures.GAP_OF_MEAN: means.get(figures.GAP_OF_MEAN),
        figures.BEST_RESULTS: int(means[figures.BEST_RESULTS]),
        figures.SECONDS: means[figures.SECONDS],
        **{fact: means[title_of(fact)] for fact in facts},
        figures.INSTANCES: f"{only}{len(counted)}",
        figures.FEWER_INSTANCES: _fewer(counts, len(complete)),
        figures.GAP_SD: complete["gap_sd"].mean(),
        figures.BOUND_GAP: complete["bound_gap"].mean(),
        figures.PROVED_OPTIMAL: complete["optimal"].sum(min_count=1),
        figures.COST_RATIO: ratios.mean(),
        figures.TIME_LIMIT: complete["limit"].mean(),
        figures.OVERRUNS: int(counted["overruns"].sum()) or None,
        figures.CUT_OFF_RUNS: int(counted["cut_off"].sum()) or None,
        figures.TIME_RATIO: timed["seconds"].mean() / timed["paper_seconds"].mean(),
    }


def _published(comparison: Comparison, set_name: str, papers: pd.DataFrame) -> list[Row]:
    """A row for each published method: the means of its instances, and the gap that was printed.

    These are not the comparison's means, in which a printed gap may stand for the one worked out,
    and a method that lacks a set has no mean over all sets.
    """
    papers = papers[papers["counted"] & papers["paper_best_cost"].notna()]
    rows: dict[str, Row] = {}
    for column, part in papers.groupby("column", sort=False):
        counts = {figures.SECONDS: part["paper_seconds"].count()}
        rows[name_of(column)] = {
            "algorithm": column,
            figures.INSTANCES: str(len(part)),
            figures.GAP: part["paper_gap"].mean(),
            figures.GAP_TO_RECORD: record_gaps(part, "paper_best_cost").mean(),
            figures.SECONDS: part["paper_seconds"].mean(),
            figures.FEWER_INSTANCES: _fewer(counts, len(part)),
        }
    if set_name in comparison.whole_sets:
        competitors = references.competitors(comparison.plan.table["competitors"])
        for printed in competitors[competitors["set"] == set_name].itertuples():
            row = rows.setdefault(name_of(printed.algorithm), {"algorithm": printed.algorithm})
            row[figures.PRINTED_GAP] = printed.mean_gap_percent
            if math.isnan(row.get(figures.SECONDS, math.nan)):
                row[figures.SECONDS] = printed.mean_seconds
    return list(rows.values())


def _fewer(counts: dict[str, int], instances: int) -> str | None:
    """Name the means that are over fewer instances than their row has."""
    fewer = [f"{name} on {count}" for name, count in counts.items() if 0 < count < instances]
    return "; ".join(fewer) or None


def _with_cpu(row: Row, cpu: Cpu) -> Row:
    return row | {
        figures.CPU: cpu.name,
        figures.CPU_INDEX: cpu.rating,
        figures.PRINTED_INDEX: cpu.printed_index,
        figures.SCALED_SECONDS: cpus.scaled(row[figures.SECONDS], cpu.rating),
    }
