"""Our figures and the published ones under the same names: for each instance, and in the mean."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lrp.formats.named.catalogue import names
from lrp.lab.data import cpus, references
from lrp.lab.report.cells import KEYS, cell_frame, facts_in, quoted_frame, record_gaps, title_of
from lrp.lab.report.figures import (
    BEST,
    BEST_RESULTS,
    BOUND,
    BOUND_GAP,
    GAP,
    GAP_OF_MEAN,
    GAP_TO_RECORD,
    MEAN,
    PRINTED_GAP,
    SCALED_SECONDS,
    SD,
    SECONDS,
    TOTAL_SECONDS,
)
from lrp.lab.report.tables.methods import Cpu, name_of, own_cpus, published_cpu
from lrp.lab.store.runs import RunPlan

OURS = "ours"
PUBLISHED = "published"
IMPOSSIBLE = "‡"  # marks a published cost that lies below a proved bound
CUT_OFF = "§"  # marks the cost of a run whose time ended during its construction
ALL_SETS = -1  # the row of the means over all sets
WHOLE_TABLE = "all"  # the name of all sets together, in a summary and in data/competitors.csv
_SETS_OF_THE_THESIS = {"tuzun", "prodhon", "barreto"}  # over which its means for all instances are
_ROUNDED_COST = 1e-4  # the share by which a printed cost may be off
_ROUNDED_GAP = 0.011  # the points by which a printed gap may be off
# For each figure, the column of the cells that has ours, and the one that has the published one.
_OUR_COLUMNS = {
    BEST: "best",
    MEAN: "mean",
    SD: "sd",
    GAP: "gap",
    GAP_OF_MEAN: "mean_gap",
    SECONDS: "seconds",
    TOTAL_SECONDS: "total",
    BOUND: "bound",
    BOUND_GAP: "bound_gap",
}
_PUBLISHED_COLUMNS = {
    BEST: "paper_best_cost",
    MEAN: "paper_mean_cost",
    GAP: "paper_gap",
    SECONDS: "paper_seconds",
    TOTAL_SECONDS: "paper_total_seconds",
}
_OF_SEVERAL_RUNS = [MEAN, SD, GAP_OF_MEAN, TOTAL_SECONDS]


class Entry(NamedTuple):
    """A method as we ran it, or as it was published."""

    method: str  # its name in the papers
    side: str  # OURS or PUBLISHED


@dataclass(frozen=True)
class Figures:
    """The figures of one entry, a column each."""

    by_instance: pd.DataFrame  # a row for each of the comparison's instances
    means: pd.DataFrame  # a row for each set, and a last one for all
    partial: pd.DataFrame  # like `means`: whether a mean lacks some instance that counts
    remarks: pd.Series  # by instance, what stands in place of a cost that is missing
    marks: pd.Series  # by instance, that of its costs, or nothing
    cpu: Cpu
    swept: dict[str, object]

    def has(self, figure: str) -> bool:
        """Whether there is any value of this figure, or any remark in place of a cost."""
        return figure in self._known

    @cached_property
    def _known(self) -> set[str]:
        known = {BEST, GAP} if self.remarks.notna().any() else set()
        for frame in (self.by_instance, self.means):
            known.update(frame.columns[frame.notna().any()])
        return known


def remark_on(cell: Any) -> str | None:
    """What stands in place of the cost of a cell with holes, such as `failed 1/5`."""
    return f"{cell.why} {cell.holes:g}/{cell.runs:g}" if cell.holes > 0 else None


class Comparison:
    """The figures of an experiment's variants and of the published methods beside them.

    `ratings` has those of the CPUs on which our runs were made, as far as they are known.
    """

    def __init__(self, plan: RunPlan, runs: pd.DataFrame, ratings: cpus.Ratings) -> None:
        self.plan = plan
        self.runs = runs
        self.cells = cell_frame(plan, runs)
        self.quoted = quoted_frame(plan, self.cells)
        self.own_cpus = own_cpus(runs, ratings)
        by_instance = self.cells.groupby(KEYS, sort=False)
        self.instances = by_instance[["name", "reference", "counted"]].first()
        self._planned = Counter(self.instances.index.get_level_values("set"))
        self.sets = list(self._planned)
        self.title = str(plan.table["title"] or plan.name)
        self.facts = list(map(title_of, facts_in(self.cells)))
        self.entries: dict[Entry, Figures] = {}
        self.variants: dict[str, Figures] = {}  # our own entries again, by the variant's label
        self._add_variants()
        for column, part in self.quoted.groupby("column", sort=False):
            self._add_published(name_of(column), column, part)
        # A method of which only the printed means are known is no rival on any instance.
        self.has_published_costs = any(entry.side == PUBLISHED for entry in self.entries)
        self._count_best_results()
        self._add_printed_means()
        self._join_agreeing_gaps()

    @cached_property
    def whole_sets(self) -> set[str]:
        """The sets for which a paper's printed means hold, with "all" for those of the thesis."""
        sizes = Counter(name.split("/")[0] for name in names())
        whole = {name for name, count in self._planned.items() if count == sizes[name]}
        if whole == _SETS_OF_THE_THESIS and len(whole) == len(self.sets):
            whole.add(WHOLE_TABLE)
        return whole

    def on_each_instance(self, part: pd.DataFrame) -> pd.DataFrame:
        """One method's cells with a row for each instance, which is empty where it has no cell."""
        return part.set_index(KEYS).reindex(self.instances.index)

    def means_of(self, values: pd.DataFrame) -> pd.DataFrame:
        """The means of values by instance: a row for each set, and a last one for all sets."""
        return pd.DataFrame([part.mean() for part in self._by_set(values)])

    def _by_set(self, values: pd.DataFrame) -> list[pd.DataFrame]:
        """The rows of the instances that count: those of each set, and then all of them."""
        counted = values[self.instances["counted"]]
        sets = counted.index.get_level_values("set")
        return [*(counted[sets == name] for name in self.sets), counted]

    def _add_variants(self) -> None:
        """A published column stands with the variant of its name, or the one that claims it."""
        swept = {cell.label: cell.swept for cell in self.plan.cells}
        variants = self.cells.drop_duplicates("variant")
        namesakes = Counter(map(name_of, variants["variant"]))
        claims = Counter(variants["column"])
        shown = set()
        for label, part in self.cells.groupby("variant", sort=False):
            method = name_of(label) if namesakes[name_of(label)] == 1 else label
            ours = self._ours(part, self.own_cpus.get(label, Cpu()), swept[label])
            self.entries[Entry(method, OURS)] = ours
            self.variants[label] = ours
            algorithm, column = part.iloc[0][["algorithm", "column"]]
            if column not in shown:
                is_its_own = column.startswith(f"{algorithm}-") and claims[column] == 1
                self._add_published(method if is_its_own else name_of(column), column, part)
            shown.add(column)

    def _ours(self, part: pd.DataFrame, cpu: Cpu, swept: dict) -> Figures:
        cells = self.on_each_instance(part)
        columns = _OUR_COLUMNS | {title_of(name): name for name in facts_in(cells)}
        values = pd.DataFrame({figure: cells[name] for figure, name in columns.items()})
        values[GAP_TO_RECORD] = record_gaps(cells, "best")
        if part["runs"].max() == 1:
            values = values.drop(columns=_OF_SEVERAL_RUNS)
        remarks = [remark_on(cell) for cell in cells.itertuples()]
        marks = np.where(cells["cut_off"] > 0, CUT_OFF, "").tolist()
        return self._figures(values, cpu, marks=marks, remarks=remarks, swept=swept)

    def _add_published(self, method: str, column: str, part: pd.DataFrame) -> None:
        cells = self.on_each_instance(part)
        if cells["paper_best_cost"].isna().all():
            return
        values = pd.DataFrame({figure: cells[name] for figure, name in _PUBLISHED_COLUMNS.items()})
        values[GAP_TO_RECORD] = record_gaps(cells, "paper_best_cost")
        marks = np.where(cells["impossible"].eq(True), IMPOSSIBLE, "").tolist()
        published = self._figures(values, published_cpu(self.plan, column), marks=marks)
        lacks_a_set = published.means.iloc[:ALL_SETS].isna().all(axis="columns").any()
        if lacks_a_set:
            published.means.iloc[ALL_SETS] = math.nan
            published.partial.iloc[ALL_SETS] = False
        self.entries[Entry(method, PUBLISHED)] = published

    def _figures(
        self,
        values: pd.DataFrame,
        cpu: Cpu,
        *,
        marks: list[str] | str = "",
        remarks: list[str | None] | None = None,
        swept: dict | None = None,
    ) -> Figures:
        """These values by instance, with their scaled times and their means."""
        values = values.astype(float)
        values[SCALED_SECONDS] = cpus.scaled(values[SECONDS], cpu.rating)
        means = self.means_of(values)
        lacks_a_value = pd.DataFrame([part.isna().any() for part in self._by_set(values)])
        return Figures(
            by_instance=values,
            means=means,
            partial=lacks_a_value & means.notna(),
            remarks=pd.Series(remarks, self.instances.index, object),
            marks=pd.Series(marks, self.instances.index),
            cpu=cpu,
            swept=swept or {},
        )

    def _count_best_results(self) -> None:
        """Count, for each entry, the instances on which it is as cheap as the cheapest rival.

        The rivals are the published methods, so that their counts do not depend on our runs. If
        there are none, our variants are each other's rivals.
        """
        rival_side = PUBLISHED if self.has_published_costs else OURS
        rivals = [own for entry, own in self.entries.items() if entry.side == rival_side]
        lowest = pd.DataFrame([own.by_instance[BEST] for own in rivals]).min()
        for own in self.entries.values():
            is_best = own.by_instance[BEST] <= lowest + lowest.abs() * _ROUNDED_COST
            own.means[BEST_RESULTS] = [part.sum() for part in self._by_set(is_best)]
            own.partial[BEST_RESULTS] = own.partial[BEST]

    def _add_printed_means(self) -> None:
        """They join the method's published figures, and give the time if those have none."""
        printed = references.competitors(self.plan.table["competitors"])
        for algorithm, rows in printed.groupby("algorithm", sort=False):
            means = self._printed_means(rows.set_index("set")[["mean_gap_percent", "mean_seconds"]])
            if means["mean_gap_percent"].isna().all():
                continue
            entry = Entry(name_of(algorithm), PUBLISHED)
            if entry not in self.entries:
                nothing = pd.DataFrame({SECONDS: math.nan}, self.instances.index)
                self.entries[entry] = self._figures(nothing, published_cpu(self.plan, algorithm))
            own = self.entries[entry]
            own.means[PRINTED_GAP] = means["mean_gap_percent"]
            own.partial[PRINTED_GAP] = False
            own.means[SECONDS] = own.means[SECONDS].fillna(means["mean_seconds"])
            own.means[SCALED_SECONDS] = cpus.scaled(own.means[SECONDS], own.cpu.rating)

    def _printed_means(self, rows: pd.DataFrame) -> pd.DataFrame:
        """A row for each set and one for all. They hold only for sets that the plan has whole."""
        by_set = rows[rows.index.isin(self.whole_sets)].reindex(self.sets)
        weights = np.array([self._planned[name] for name in self.sets])
        overall = by_set.mul(weights / weights.sum(), axis="index").sum(skipna=False)
        if WHOLE_TABLE in rows.index and WHOLE_TABLE in self.whole_sets:
            overall = rows.loc[WHOLE_TABLE]
        return pd.DataFrame([*by_set.to_numpy(), overall.to_numpy()], columns=rows.columns)

    def _join_agreeing_gaps(self) -> None:
        """Show the printed gaps as gaps, if they equal ours wherever both are known.

        The paper then has our reference costs.
        """
        printed = [own for own in self.entries.values() if PRINTED_GAP in own.means]
        differences: list[float] = []
        for own in printed:
            if GAP in own.means:
                differences.extend((own.means[PRINTED_GAP] - own.means[GAP]).dropna().abs())
        if not differences or max(differences) >= _ROUNDED_GAP:
            return
        for own in printed:
            gaps = own.means.pop(PRINTED_GAP)
            is_partial = own.partial.pop(PRINTED_GAP)
            own.means[GAP] = gaps.fillna(own.means.get(GAP, math.nan))
            own.partial[GAP] = is_partial.where(gaps.notna(), own.partial.get(GAP, False))
