"""The columns of a table in a paper's shape, and their cells with formats, marks and bold type."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import pandas as pd

from lrp.lab.report.figures import (
    BEST,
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
from lrp.lab.report.tables import notes
from lrp.lab.report.tables.comparison import (
    ALL_SETS,
    CUT_OFF,
    OURS,
    PUBLISHED,
    Comparison,
    Entry,
    Figures,
)
from lrp.showing.table import Styled

_LOWEST_IS_BEST = (BEST, MEAN, GAP, GAP_OF_MEAN, GAP_TO_RECORD, PRINTED_GAP)
_COSTS_AND_GAP = (BEST, MEAN, GAP)
_WITH_TWO_DECIMALS = (*_LOWEST_IS_BEST, SD, BOUND, BOUND_GAP)
_TIMES = (SECONDS, TOTAL_SECONDS, SCALED_SECONDS)
_LONG_TIME = {OURS: 100, PUBLISHED: 10}  # seconds from which no decimals are shown
_LONG_FACT = 1e4  # from which a fact has no decimals
_SAME_TIME = 1e-9  # seconds within which two times are equal


class Slot(NamedTuple):
    """A column of a table: one figure of one entry."""

    entry: Entry
    figure: str


def slots_of(entries: dict[Entry, Figures], figures: Sequence[str]) -> list[Slot]:
    """The columns that have any value, with those of one method together."""
    methods = dict.fromkeys(entry.method for entry in entries)
    slots = []
    for method, side in product(methods, (OURS, PUBLISHED)):
        entry = Entry(method, side)
        if entry not in entries:
            continue
        own = entries[entry]
        wanted = list(figures)
        if not own.has(MEAN):  # the one cost of a single run is its mean
            wanted = [BEST if figure == MEAN else figure for figure in figures]
        slots += [Slot(entry, figure) for figure in dict.fromkeys(wanted) if own.has(figure)]
    return slots


def has_instances(entries: dict[Entry, Figures], slot: Slot) -> bool:
    """Whether the column would have a value, or a remark, on some instance."""
    own = entries[slot.entry]
    if slot.figure not in own.by_instance:
        return False
    has_remarks = slot.figure == BEST and own.remarks.notna().any()
    return bool(has_remarks or own.by_instance[slot.figure].notna().any())


def is_scaled(own: Figures) -> bool:
    """Whether scaling changes the times, which it does not for those of the base CPU."""
    return bool((own.means[SCALED_SECONDS] - own.means[SECONDS]).abs().max() > _SAME_TIME)


def instance_cells(comparison: Comparison, slots: list[Slot]) -> list[dict[Slot, Styled]]:
    """For each instance, each column's value with its mark, or the remark in its place."""
    rows: list[dict[Slot, Styled]] = [{} for _ in comparison.instances.index]
    for slot in slots:
        own = comparison.entries[slot.entry]
        values = own.by_instance[slot.figure].tolist()
        for cells, value, remark, mark in zip(rows, values, own.remarks, own.marks):
            if slot.figure == BEST and pd.notna(remark):
                cells[slot] = Styled(remark)
            elif slot.figure in _COSTS_AND_GAP:
                cells[slot] = replace(_styled(value, slot), mark=mark)
            else:
                cells[slot] = _styled(value, slot)
    return list(map(_with_lowest_bold, rows))


def mean_cells(entries: dict[Entry, Figures], slots: list[Slot], row: int) -> dict[Slot, Styled]:
    """Each column's mean over the set with this number, or over `ALL_SETS`."""
    cells = {}
    for slot in slots:
        own = entries[slot.entry]
        cell = _styled(own.means[slot.figure].iat[row], slot)
        if slot.figure in (BEST, GAP) and pd.isna(cell.value) and own.remarks.notna().any():
            cell = Styled("no cost")
        if own.partial[slot.figure].iat[row]:
            cell = replace(cell, mark=notes.PARTIAL)
        elif slot.figure in _COSTS_AND_GAP and _has_cut_off(own, row):
            cell = replace(cell, mark=CUT_OFF)
        cells[slot] = cell
    return _with_lowest_bold(cells)


def _has_cut_off(own: Figures, row: int) -> bool:
    """Whether the means in this row include a run that was cut off."""
    by_set = own.marks.eq(CUT_OFF).groupby("set", sort=False).any()
    return bool(by_set.any() if row == ALL_SETS else by_set.iat[row])


def _styled(value: float, slot: Slot) -> Styled:
    is_whole = value % 1 == 0
    if slot.figure in _TIMES:
        is_long = value >= _LONG_TIME[slot.entry.side]
        return Styled(value, format=".0f" if is_whole or is_long else ".2f")
    if slot.figure in _WITH_TWO_DECIMALS:
        return Styled(value, format=".2f")
    # What remains is a fact, or a count.
    return Styled(value, format=".0f" if is_whole or abs(value) >= _LONG_FACT else ".4g")


def _with_lowest_bold(cells: dict[Slot, Styled]) -> dict[Slot, Styled]:
    """Of each cost and gap, the lowest as it is printed. A cell with a mark does not compete."""
    # The cost of a single run may stand where the others show only their means.
    hide_best = any(slot.figure == MEAN and Slot(slot.entry, BEST) not in cells for slot in cells)
    for figure in _LOWEST_IS_BEST:
        if figure == BEST and hide_best:
            continue
        rivals = {
            slot: round(cell.value, 2)
            for slot, cell in cells.items()
            if slot.figure == figure and not cell.mark and _is_known(cell.value)
        }
        if len(rivals) > 1:
            lowest = min(rivals.values())
            for slot, value in rivals.items():
                if value == lowest:
                    cells[slot] = replace(cells[slot], bold=True)
    return cells


def _is_known(value: Any) -> bool:
    return not isinstance(value, str) and not math.isnan(value)
