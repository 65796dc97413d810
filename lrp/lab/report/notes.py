"""What a reader must know to read a table fairly."""

from collections.abc import Iterator

import pandas as pd

from lrp.lab.report.cells import REIMPLEMENTED, source_of
from lrp.lab.store.runs import RunPlan

BASE_INDEX = 1398  # of the CPU of the thesis, to which times are scaled
_NEARLY_ALL = 0.9  # of a time limit


def common_notes(plan: RunPlan, cells: pd.DataFrame, runs: pd.DataFrame, advice: bool) -> list[str]:
    """Without `advice`, the notes speak of no setting and no file."""
    own = list(map(str, plan.table["notes"]))
    if plan.table["rivals"]:
        own.append(
            "The recent methods' figures are second-hand. Their costs follow from gaps of two "
            "decimals, and the source does not say whether each is a best or a mean."
        )
    return [
        *_on_gaps(cells, advice),
        *_on_instances(cells, advice),
        *on_time(cells, runs, advice),
        *own,
    ]


def _on_gaps(cells: pd.DataFrame, advice: bool) -> Iterator[str]:
    sources = {
        "the reference cost of the published table": cells["printed"].notna(),
        "the lower bound that lrp has proved": cells["proved"].notna(),
        "today's best-known published cost": (
            cells[["printed", "proved"]].isna().all(axis="columns") & cells["given"].notna()
        ),
        "the best cost in this table": cells["given"].isna(),
    }
    basis = " or, where there is none, ".join(name for name, used in sources.items() if used.any())
    yield f"Gaps are percentages above {basis}. Seconds are CPU time."
    if cells["bound"].notna().any():
        yield (
            "No plan costs less than the bound. The bound gap is the percentage by which the least "
            "cost known, here or elsewhere, lies above it."
        )
    if cells["runs"].max() > 1:
        yield (
            "Over the seeds, gap is that of the best run, s is the mean of a run, and sd is the "
            "standard deviation."
            if advice
            else "The cost and the gap are those of the best seed, and the time is a run's mean."
        )


def _on_instances(cells: pd.DataFrame, advice: bool) -> Iterator[str]:
    if (cells["set"] == "samples").any():
        yield "The samples are generated instances, not those of any paper."
    if (cells["set"] == "smio").any():
        yield "The smio reference is the better of two entrants' results, not the official ranking."
    if (cells["set"] == "hfvrp-d").any():
        yield "The hfvrp-d instances are rebuilt, so their published costs are a guide only."
    if not cells["counted"].all():
        yield "* Left out of the means: the published cost cannot be reached on the published file."
    if holes := cells["holes"].sum():
        yield (
            f"INCOMPLETE: {holes} runs gave no cost{' (see runs.csv)' * advice}. "
            "Their cells are marked, and means leave those instances out."
        )


def on_impossible(*frames: pd.DataFrame) -> Iterator[str]:
    if any(frame["impossible"].any() for frame in frames):
        yield (
            "below bound: no plan for the instance as lrp reads it is as cheap as this published "
            "cost; data/lower-bounds.csv has the proved bound."
        )


def overruns(runs: pd.DataFrame) -> Iterator[str]:
    for label, late in runs[runs["overrun_seconds"].notna()].groupby("variant", sort=False):
        worst = late.loc[late["overrun_seconds"].idxmax()]
        yield (
            f"OVERRUN: {label} passed its time limit in {len(late)} of "
            f"{(runs['variant'] == label).sum()} runs, at worst with "
            f"{worst['time_limit'] + worst['overrun_seconds']:.1f} s "
            f"for {worst['time_limit']:g} s."
        )


def on_time(cells: pd.DataFrame, runs: pd.DataFrame, advice: bool) -> Iterator[str]:
    yield from overruns(runs)
    early = cells[cells["seconds"] < _NEARLY_ALL * cells["limit"]].drop_duplicates("variant")
    if labels := [c.variant for c in early.itertuples() if source_of(c.algorithm) == REIMPLEMENTED]:
        yield (
            f"{', '.join(labels)} stopped before the time limit, as a paper's method ends at its "
            "own iteration count."
        ) + advice * (
            " params.iterations=1e9 (for haco, params.rounds=1e9) gives it the "
            "whole time; hybrid, savings, gvns and pgts have no such count."
        )
    if len(cpus := sorted(set(runs["cpu"].dropna())) if "cpu" in runs else []) > 1:
        yield f"These seconds come from different CPUs, and do not compare: {'; '.join(cpus)}."


def summary_notes(plan: RunPlan, columns: set[str], advice: bool) -> Iterator[str]:
    if "gap to record" in columns:
        yield (
            "gap to record: the gap to lrp's own record where that is below the reference, and "
            "to the reference elsewhere."
        )
    if "fewer instances" in columns and advice:
        yield "fewer instances: these means are over fewer instances than the others of their row."
    if not advice:
        yield "Published rows are quoted; reimplemented ones are lrp's code for a paper's method."
        return
    yield (
        "source: published rows are quoted from a paper, reimplemented ones are lrp's code for a "
        "paper's method, and yours come from your own algorithm. "
        "gap: the mean Gap-BKS of each instance's best run; gap of mean: that of its mean over "
        "the seeds, which is the gap that MLflow shows for a variant. "
        "best results: instances on which no other variant that ran here did better. "
        "s / published s: the ratio of raw seconds, on different CPUs. "
        f"scaled s: seconds x CPU index / {BASE_INDEX}; ours needs cpu_index=, the PassMark "
        "CPU Mark that cpubenchmark.net lists for the CPU."
    )
    if plan.table["competitors"]:
        yield (
            "Published rows with no count of instances are quoted as printed: "
            "whole sets, against their own table's reference costs."
        )
