"""What a reader must know to read a table fairly. A note speaks only of what its table has."""

from collections.abc import Collection, Iterator, Sequence, Set
from typing import NamedTuple

import pandas as pd

from lrp.lab.data import cpus
from lrp.lab.data.references import FILO2, RECENT_CPUS
from lrp.lab.report.cells import REIMPLEMENTED, source_of
from lrp.lab.report.figures import (
    BELOW_BOUND,
    BEST_RESULTS,
    BOUND,
    BOUND_GAP,
    CPU_INDEX,
    FEWER_INSTANCES,
    GAP,
    GAP_OF_MEAN,
    GAP_TO_RECORD,
    PRINTED_GAP,
    PRINTED_INDEX,
    SCALED_SECONDS,
    SD,
    SECONDS,
    SOURCE,
    TIME_RATIO,
    TOTAL_SECONDS,
)
from lrp.lab.report.tables.comparison import CUT_OFF, IMPOSSIBLE, PUBLISHED, Comparison, Entry
from lrp.lab.report.tables.methods import Cpu, name_of

LEFT_OUT = "*"  # marks an instance that does not enter the means
PARTIAL = "†"  # marks a mean that lacks an instance
_NEARLY_ALL = 0.9  # the share of its time limit below which a run has stopped early
_MOST_NAMED = 6  # variants that stopped early
_OF_SETS = {
    "samples": "The samples are generated instances, not those of any paper.",
    "smio": "The smio reference is the better of two entrants' results, not the official ranking.",
    "hfvrp-d": "The hfvrp-d instances are rebuilt, so their published costs are a guide only.",
}
_DISPROVED = "No plan for the instance as lrp reads it is this cheap, by a proved lower bound."
_OF_FIGURES = {
    BOUND: "No plan costs less than the bound.",
    BOUND_GAP: "The bound gap is that of the least cost known, in percent above the bound.",
    GAP_TO_RECORD: "The gap to record is to lrp's own record, where that is below the reference.",
    PRINTED_GAP: "A gap as printed is the paper's own mean over whole sets, against its own "
    "reference costs, so it does not compare with the other gaps.",
    SCALED_SECONDS: f"A scaled time is what a {cpus.BASE} would take, by single-thread ratings.",
    PARTIAL: f"{PARTIAL} A mean over fewer instances than the table has.",
    IMPOSSIBLE: f"{IMPOSSIBLE} {_DISPROVED}",
    CUT_OFF: f"{CUT_OFF} The time limit ended a run during its construction.",
}
_OF_DETAILS = {
    SOURCE: "source: published rows are quoted from a paper, reimplemented ones are lrp's code "
    "for a paper's method, and yours come from your own algorithm.",
    GAP_OF_MEAN: "gap is that of each instance's best run, and gap of mean that of its mean over "
    "the seeds, which MLflow shows for a variant.",
    SD: "gap is that of the best run, s is the mean of a run, and sd is the standard deviation.",
    BEST_RESULTS: "best results: instances on which no other variant that ran here did better.",
    TIME_RATIO: "s / published s: the ratio of raw seconds, on different CPUs.",
    CPU_INDEX: "CPU index: PassMark's single-thread rating.",
    PRINTED_INDEX: "printed index: the authors' PassMark score for the CPU, with all its cores.",
    FEWER_INSTANCES: "fewer instances: these means are over fewer than the others of their row.",
    BELOW_BOUND: f"below bound: {_DISPROVED}",
}
_OF_PUBLISHED_RIVALS = {
    BEST_RESULTS: "best results: instances on which a variant is as cheap as the cheapest "
    "published method here."
}


class ForPrint(str):
    """A note that a table needs in a paper, and not on the screen of the one who made it."""


class Shown(NamedTuple):
    """What a table in the shape of a paper has."""

    reference: str  # the name of the cost to which its gaps are
    entries: Sequence[Entry]
    figures: Set[str]
    marks: Set[str]
    has_bold: bool


def of_a_shape(comparison: Comparison, shown: Shown) -> list[str]:
    """The notes of a table in the shape of a paper."""
    timed = []
    if shown.figures & {SECONDS, TOTAL_SECONDS}:
        timed = [entry for entry in shown.entries if comparison.entries[entry].has(SECONDS)]
    notes = []
    if definitions := list(_definitions(comparison, shown, timed)):
        notes.append(" ".join(definitions))
    notes += [note for name, note in _OF_FIGURES.items() if name in shown.figures | shown.marks]
    if shown.has_bold:
        notes.append(ForPrint("The lowest value of each kind is bold."))
    notes += map(ForPrint, _on_sources(comparison, shown.entries))
    notes += map(ForPrint, _on_cpus(comparison, timed))
    notes += _on_the_experiment(comparison, has_instances=LEFT_OUT in shown.marks)
    return notes


def of_details(comparison: Comparison, columns: Collection[str], has_instances: bool) -> list[str]:
    """The notes of a table with every figure, which has `columns` of these names."""
    by_column = _OF_FIGURES | _OF_DETAILS
    if comparison.has_published_costs:
        by_column |= _OF_PUBLISHED_RIVALS
    return [
        f"Gaps are percentages above {_basis(comparison.cells)}. Seconds are CPU time.",
        *(note for name, note in by_column.items() if name in columns),
        *_on_the_experiment(comparison, has_instances),
    ]


def advice(comparison: Comparison, lacks_rating: bool) -> Iterator[str]:
    """What the user can do about a table, which is nothing for its readers."""
    if _stopped_early(comparison):
        yield (
            "params.iterations=1e9 (for haco, params.rounds=1e9) gives a method the whole time; "
            "hybrid, savings, gvns and pgts have no such count."
        )
    if lacks_rating:
        yield f"To scale our times, give cpu_index= the CPU's rating at {cpus.RATINGS_PAGE}"


def _definitions(comparison: Comparison, shown: Shown, timed: Sequence[Entry]) -> Iterator[str]:
    """A sentence each on what the table's gaps, times and counts are."""
    if GAP in shown.figures:
        best = ", for the best run" if comparison.cells["runs"].max() > 1 else ""
        yield f"Gap-{shown.reference} is in percent above {_basis(comparison.cells)}{best}."
    if timed:
        differing = ", on different CPUs" if _any_published(timed) else ""
        runs = "one run" if SECONDS in shown.figures else "all runs"
        yield f"Times are the CPU seconds of {runs}{differing}."
    if BEST_RESULTS in shown.figures:
        rival = "published method" if comparison.has_published_costs else "method"
        yield f"Best results are the instances on which no {rival} here has a lower cost."


def _any_published(entries: Sequence[Entry]) -> bool:
    return any(entry.side == PUBLISHED for entry in entries)


def _basis(cells: pd.DataFrame) -> str:
    """The reference costs of these cells, in words."""
    sources = {
        "the paper's own reference cost": cells["printed"].notna(),
        "the lower bound that lrp has proved": cells["proved"].notna(),
        "today's best-known published cost": (
            cells[["printed", "proved"]].isna().all(axis="columns") & cells["given"].notna()
        ),
        "the best cost in this table": cells["given"].isna(),
    }
    return " or, where there is none, ".join(name for name, used in sources.items() if used.any())


def _on_sources(comparison: Comparison, entries: Sequence[Entry]) -> Iterator[str]:
    if REIMPLEMENTED in set(map(source_of, comparison.cells["algorithm"].unique())):
        quoted = ", and published ones are quoted" if _any_published(entries) else ""
        yield f"Our figures for a paper's method come from lrp's reimplementation{quoted}."


def _on_cpus(comparison: Comparison, timed: Sequence[Entry]) -> Iterator[str]:
    own_cpus = [comparison.entries[entry].cpu for entry in timed]
    ours: dict[str, None] = {}
    published: dict[str, list[str]] = {}
    for (method, side), cpu in zip(timed, own_cpus):
        if cpu.name and side == PUBLISHED:
            published.setdefault(_with_index(cpu), []).append(method)
        elif cpu.name:
            ours[_with_index(cpu)] = None
    machines = [f"{cpu} for our runs" for cpu in ours]
    machines += [f"{cpu} for the published {', '.join(own)}" for cpu, own in published.items()]
    if machines:
        yield f"CPU: {'; '.join(machines)}."
    if any(cpu.rating > 0 for cpu in own_cpus):
        yield "The CPU index is PassMark's single-thread rating."
    if any(cpu.printed_index > 0 for cpu in own_cpus):
        yield "The printed index, from the paper or else the thesis, counts all of a CPU's cores."


def _with_index(cpu: Cpu) -> str:
    indexes = {"index": cpu.rating, "printed index": cpu.printed_index}
    known = ", ".join(f"{name} {index:g}" for name, index in indexes.items() if index > 0)
    return f"{cpu.name} ({known})" if known else str(cpu.name)


def _on_the_experiment(comparison: Comparison, has_instances: bool) -> Iterator[str]:
    settings = comparison.plan.table
    yield from (note for name, note in _OF_SETS.items() if name in comparison.sets)
    if left_out := int((~comparison.instances["counted"]).sum()):
        subject = f"{LEFT_OUT} Left out" if has_instances else f"{left_out} instances are left out"
        yield f"{subject} of the means: the published cost cannot be reached on the published file."
    if holes := len(comparison.plan.holes(comparison.runs)):
        yield f"INCOMPLETE: {holes} runs gave no cost, and the means leave their instances out."
    yield from _on_time(comparison)
    yield from map(str, settings["notes"])
    if any(entry.method in RECENT_CPUS for entry in comparison.entries):
        yield (
            "The recent methods' figures are second-hand. Their costs follow from gaps of two "
            "decimals, and the source does not say whether each is a best or a mean."
        )
    if Entry(FILO2, PUBLISHED) in comparison.entries:
        yield (
            "FILO2's costs and times are its authors' means of ten runs with its default budget, "
            "on their own CPU."
        )


def overruns(runs: pd.DataFrame) -> Iterator[str]:
    """A note for each variant that passed its time limit."""
    for label, late in runs[runs["overrun_seconds"].notna()].groupby("variant", sort=False):
        worst = late.loc[late["overrun_seconds"].idxmax()]
        yield (
            f"OVERRUN: {label} passed its time limit in {len(late)} of "
            f"{(runs['variant'] == label).sum()} runs, at worst with "
            f"{worst['time_limit'] + worst['overrun_seconds']:.1f} s "
            f"for {worst['time_limit']:g} s."
        )


def cut_off(runs: pd.DataFrame) -> Iterator[str]:
    """A note on the variants whose time ran out before their search began, if there are any."""
    if "cut_off" not in runs:
        return
    cut = runs[runs["cut_off"] == 1]
    by_count: dict[str, list[str]] = {}
    for label, own in cut.groupby("variant", sort=False):
        count = f"{len(own)} of {(runs['variant'] == label).sum()} runs"
        by_count.setdefault(count, []).append(name_of(str(label)))
    if by_count:
        ended = "; ".join(f"{count} of {', '.join(labels)}" for count, labels in by_count.items())
        yield (
            f"CUT OFF: the time limit ended {ended} during their construction, so their costs say "
            "nothing of the search."
        )


def _on_time(comparison: Comparison) -> Iterator[str]:
    runs = comparison.runs
    yield from overruns(runs)
    yield from cut_off(runs)
    if early := _stopped_early(comparison):
        counts = [f"{label} in {count} of {total} runs" for label, (count, total) in early.items()]
        if len(counts) > _MOST_NAMED:
            counts[_MOST_NAMED:] = [f"and {len(counts) - _MOST_NAMED} more"]
        yield f"Stopped before the time limit, by their parameters: {', '.join(counts)}."
    names = sorted(set(runs["cpu"].dropna())) if "cpu" in runs else []
    if len(names) > 1:
        yield f"These seconds come from different CPUs, and do not compare: {'; '.join(names)}."


def _stopped_early(comparison: Comparison) -> dict[str, tuple[int, int]]:
    """For each variant of a paper's method: its runs that stopped early, and all its runs."""
    runs = comparison.runs[comparison.runs["algorithm"].map(source_of) == REIMPLEMENTED]
    early = runs["cpu_seconds"] < _NEARLY_ALL * runs["time_limit"]
    if "cut_off" in runs:
        early &= runs["cut_off"] != 1
    by_variant = early.groupby(runs["variant"], sort=False)
    return {label: (own.sum(), len(own)) for label, own in by_variant if own.any()}
