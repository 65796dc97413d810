"""The headings of a table in a paper's shape, in the papers' own words."""

from collections.abc import Sequence
from itertools import product
from typing import Any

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
from lrp.lab.report.tables.comparison import OURS, PUBLISHED, Comparison
from lrp.lab.report.tables.slots import Slot

_HEADINGS = {
    MEAN: "Avg cost",
    SD: "SD",
    GAP: "Gap-{}",
    GAP_OF_MEAN: "Avg Gap-{}",
    GAP_TO_RECORD: "Gap to record",
    PRINTED_GAP: "Gap as printed",
    BOUND: "Bound",
    BOUND_GAP: "Bound gap",
    SECONDS: "CPU time",
    TOTAL_SECONDS: "Total time",
    SCALED_SECONDS: "Scaled time",
}


def reference_heading(comparison: Comparison) -> str:
    """What the papers call the costs above which the gaps are: LB or BKS."""
    return "LB" if comparison.plan.table["reference"] == "lower-bound" else "BKS"


def heading_of(comparison: Comparison, figure: str, is_best_of_several: bool = False) -> str:
    """The papers' heading for a figure. A fact keeps its own name."""
    if figure == BEST_RESULTS:
        return "Best results"
    if figure == BEST:
        return "Best cost" if is_best_of_several else "Cost"
    if figure in _HEADINGS:
        return _HEADINGS[figure].format(reference_heading(comparison))
    return figure


def headings_by_entry(comparison: Comparison, slots: list[Slot]) -> dict[Any, tuple[str, ...]]:
    """Each column's headings: its method, whose figures they are, and its figure."""
    has_sides = any(slot.entry.side == PUBLISHED for slot in slots)
    headings: dict[Any, tuple[str, ...]] = {}
    for slot in slots:
        has_several_runs = comparison.entries[slot.entry].has(MEAN)
        own = heading_of(comparison, slot.figure, has_several_runs)
        headings[slot] = (slot.entry.method, slot.entry.side if has_sides else "", own)
    return headings


def headings_by_side(
    comparison: Comparison, slots: list[Slot], figures: Sequence[str]
) -> dict[Any, tuple[str, ...]]:
    """The headings of columns that all methods share: whose figures they are, and which."""
    used = {(slot.entry.side, slot.figure) for slot in slots}
    has_sides = any(slot.entry.side == PUBLISHED for slot in slots)
    has_several_runs = any(own.has(MEAN) for own in comparison.entries.values())
    headings: dict[Any, tuple[str, ...]] = {}
    # The cost of a single run may have a column although only the mean was asked for.
    for side, figure in product((OURS, PUBLISHED), [*figures, BEST]):
        if (side, figure) in used:
            own = heading_of(comparison, figure, has_several_runs)
            headings[side, figure] = (side if has_sides else "", own)
    return headings
