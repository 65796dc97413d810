"""Our figures and the published ones under the same names: for each instance, and in the mean."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from lrp.formats.named.catalogue import names
from lrp.lab.data import cpus, references
from lrp.lab.report.cells import KEYS, cell_frame, facts_in, quoted_frame, record_gaps, title_of
from lrp.lab.report.tables.methods import Cpu, name_of, own_cpus, published_cpu
from lrp.lab.store.runs import RunPlan

OURS, PUBLISHED = "ours", "published"
PRINTED_GAP = "printed gap"  # a mean that a paper prints, against its own reference costs
SCALED = "scaled s"
BEST_RESULTS = "best results"  # the instances on which no rival has a lower cost
IMPOSSIBLE, CUT_OFF = "‡", "§"  # the marks of a cost below a proved bound, and of one cut off
_SETS_OF_THE_THESIS = {"tuzun", "prodhon", "barreto"}  # over which its means for all instances are
_ROUNDED_COST = 1e-4  # the share by which a printed cost may be off
_ROUNDED_GAP = 0.011  # the points by which a printed gap may be off
Entry = tuple[str, str]  # a method's name, and OURS or PUBLISHED
_OWN = {
    "best": "best", "mean": "mean", "sd": "sd", "gap": "gap", "mean_gap": "gap of mean",
    "seconds": "s", "total": "total s", "bound": "bound", "bound_gap": "bound gap",
}  # fmt: skip
_OF_SEVERAL_RUNS = ["mean", "sd", "gap of mean", "total s"]
_PAPERS = {
    "paper_best_cost": "best", "paper_mean_cost": "mean", "paper_gap": "gap",
    "paper_seconds": "s", "paper_total_seconds": "total s",
}  # fmt: skip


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
        frames = self.by_instance, self.means
        known = {name for own in frames for name in own.columns[own.notna().any()]}
        return known | {"best", "gap"} if self.remarks.notna().any() else known


class Comparison:
    """`ratings` has those of the CPUs on which our runs were made, as far as they are known."""

    def __init__(self, plan: RunPlan, runs: pd.DataFrame, ratings: cpus.Ratings) -> None:
        self.plan, self.runs, self.cells = plan, runs, cell_frame(plan, runs)
        self.quoted = quoted_frame(plan, self.cells)
        self.own_cpus = own_cpus(runs, ratings)
        self.instances = self.cells.groupby(KEYS, sort=False)[["reference", "counted"]].first()
        self._planned = Counter(self.instances.index.get_level_values("set"))
        self.sets = list(self._planned)
        self.title = str(plan.table["title"] or plan.name)
        self.facts = list(map(title_of, facts_in(self.cells)))
        self.entries: dict[Entry, Figures] = {}
        self._add_variants()
        for column, part in self.quoted.groupby("column", sort=False):
            self._add_published(name_of(column), column, part)
        self._count_best_results()
        self._add_printed_means()
        self._join_agreeing_gaps()

    @cached_property
    def whole_sets(self) -> set[str]:
        """The sets for which a paper's printed means hold, with "all" for those of the thesis."""
        sizes = Counter(name.split("/")[0] for name in names())
        whole = {name for name, count in self._planned.items() if count == sizes[name]}
        if whole == _SETS_OF_THE_THESIS and len(whole) == len(self.sets):
            whole.add("all")
        return whole

    def mean_of(self, values: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The means by set and over all sets, and whether each lacks an instance that counts."""
        counted = values[self.instances["counted"]]
        sets = counted.index.get_level_values("set")
        parts = [*(counted[sets == name] for name in self.sets), counted]
        means = pd.DataFrame([part.mean() for part in parts])
        return means, pd.DataFrame([part.isna().any() for part in parts]) & means.notna()

    def _add_variants(self) -> None:
        """A published column stands with the variant of its name, or the one that claims it."""
        swept = {cell.label: cell.swept for cell in self.plan.cells}
        variants = self.cells.drop_duplicates("variant")
        named = Counter(map(name_of, variants["variant"]))
        claims, shown = Counter(variants["column"]), set()
        for label, part in self.cells.groupby("variant", sort=False):
            method = name_of(label) if named[name_of(label)] == 1 else label
            self._add_ours(method, part, self.own_cpus.get(label, Cpu()), swept[label])
            algorithm, column = part.iloc[0][["algorithm", "column"]]
            if column not in shown:
                is_its_own = column.startswith(f"{algorithm}-") and claims[column] == 1
                self._add_published(method if is_its_own else name_of(column), column, part)
            shown.add(column)

    def _add_ours(self, method: str, part: pd.DataFrame, cpu: Cpu, swept: dict) -> None:
        own = part.set_index(KEYS).reindex(self.instances.index)
        columns = _OWN | {name: title_of(name) for name in facts_in(self.cells)}
        values = pd.DataFrame({figure: own[name] for name, figure in columns.items()})
        values["gap to record"] = record_gaps(own, "best")
        if part["runs"].max() == 1:
            values = values.drop(columns=_OF_SEVERAL_RUNS)
        remarks = [
            f"{c.why} {c.holes:g}/{c.runs:g}" if c.holes > 0 else None for c in own.itertuples()
        ]
        marks = np.where(own["cut_off"] > 0, CUT_OFF, "").tolist()
        self._add((method, OURS), values, cpu, marks=marks, remarks=remarks, swept=swept)

    def _add_published(self, method: str, column: str, part: pd.DataFrame) -> None:
        own = part.set_index(KEYS).reindex(self.instances.index)
        if own["paper_best_cost"].notna().any():
            values = own[list(_PAPERS)].rename(columns=_PAPERS)
            values["gap to record"] = record_gaps(own, "paper_best_cost")
            marks = np.where(own["impossible"].eq(True), IMPOSSIBLE, "").tolist()
            self._add((method, PUBLISHED), values, published_cpu(self.plan, column), marks=marks)

    def _add(
        self,
        entry: Entry,
        values: pd.DataFrame,
        cpu: Cpu,
        *,
        marks: list[str] | str = "",
        remarks: list[str | None] | None = None,
        swept: dict | None = None,
    ) -> None:
        values, index = values.astype(float), self.instances.index
        values[SCALED] = cpus.scaled(values["s"], cpu.rating)
        means, partial = self.mean_of(values)
        if entry[1] == PUBLISHED and means.iloc[:-1].isna().all(axis="columns").any():
            means.iloc[-1], partial.iloc[-1] = math.nan, False  # it would lack a whole set
        self.entries[entry] = Figures(
            values,
            means,
            partial,
            remarks=pd.Series(remarks, index, object),
            marks=pd.Series(marks, index),
            cpu=cpu,
            swept=swept or {},
        )

    def _count_best_results(self) -> None:
        """The rivals are the published methods, so that their counts do not depend on our runs."""
        costs = pd.DataFrame([own.by_instance["best"] for own in self.entries.values()]).T
        is_published = [side == PUBLISHED for _, side in self.entries]
        rivals = costs.loc[:, is_published] if any(is_published) else costs
        is_best = costs.le(rivals.min(axis="columns") * (1 + _ROUNDED_COST), axis="index")
        is_best = is_best[self.instances["counted"].to_numpy()]
        sets = self.instances.index.get_level_values("set")[self.instances["counted"]]
        for own, (_, wins) in zip(self.entries.values(), is_best.items()):
            own.means[BEST_RESULTS] = [
                *(wins[sets == name].sum() for name in self.sets),
                wins.sum(),
            ]
            own.partial[BEST_RESULTS] = own.partial["best"]

    def _join_agreeing_gaps(self) -> None:
        """If the printed gaps equal ours wherever both are known, they have our reference costs."""
        printed = [own for own in self.entries.values() if PRINTED_GAP in own.means]
        both = (own.means[PRINTED_GAP] - own.means["gap"] for own in printed if "gap" in own.means)
        differences = [abs(x) for each in both for x in each.dropna()]
        if differences and max(differences) < _ROUNDED_GAP:
            for own in printed:
                gaps, is_partial = own.means.pop(PRINTED_GAP), own.partial.pop(PRINTED_GAP)
                own.means["gap"] = gaps.fillna(own.means.get("gap", math.nan))
                own.partial["gap"] = is_partial.where(gaps.notna(), own.partial.get("gap", False))

    def _add_printed_means(self) -> None:
        """They join the method's published figures, and give the time if those have none."""
        printed = references.competitors(self.plan.table["competitors"])
        for algorithm, rows in printed.groupby("algorithm", sort=False):
            means = self._printed_means(rows.set_index("set")[["mean_gap_percent", "mean_seconds"]])
            if means["mean_gap_percent"].isna().all():
                continue
            if (entry := (name_of(algorithm), PUBLISHED)) not in self.entries:
                nothing = pd.DataFrame({"s": math.nan}, self.instances.index)
                self._add(entry, nothing, published_cpu(self.plan, algorithm))
            own = self.entries[entry]
            own.means[PRINTED_GAP], own.partial[PRINTED_GAP] = means["mean_gap_percent"], False
            own.means["s"] = own.means["s"].fillna(means["mean_seconds"])
            own.means[SCALED] = cpus.scaled(own.means["s"], own.cpu.rating)

    def _printed_means(self, rows: pd.DataFrame) -> pd.DataFrame:
        """A row for each set and one for all. They hold only for sets that the plan has whole."""
        by_set = rows[rows.index.isin(self.whole_sets)].reindex(self.sets)
        weights = np.array([self._planned[name] for name in self.sets])
        overall = by_set.mul(weights / weights.sum(), axis="index").sum(skipna=False)
        if "all" in rows.index and "all" in self.whole_sets:
            overall = rows.loc["all"]
        return pd.DataFrame([*by_set.to_numpy(), overall.to_numpy()], columns=rows.columns)
