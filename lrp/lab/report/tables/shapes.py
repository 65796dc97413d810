"""Arranges a comparison as the papers do: by instance, by set, or with a row for each method."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import pandas as pd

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
from lrp.lab.report.tables.methods import Cpu, name_of
from lrp.showing.table import Styled, Table

AVERAGE = "Average"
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
_LOWEST_IS_BEST = (BEST, MEAN, GAP, GAP_OF_MEAN, GAP_TO_RECORD, PRINTED_GAP)
_COSTS_AND_GAP = (BEST, MEAN, GAP)
_TIMES = (SECONDS, TOTAL_SECONDS, SCALED_SECONDS)
_LONG_TIME = {OURS: 100, PUBLISHED: 10}  # seconds from which no decimals are shown
_LONG_FACT = 1e4  # from which a fact has no decimals
_SAME_TIME = 1e-9  # seconds within which two times are equal


class _Slot(NamedTuple):
    """A column of a table: one figure of one entry."""

    entry: Entry
    figure: str


class _Row(NamedTuple):
    keys: list[Any]  # the values of the first columns, which say what the row is
    cells: dict[Any, Styled]  # by column
    is_ruled: bool = False
    figure: str = ""  # that all its cells are, if they are not their columns' own


def by_instance(comparison: Comparison, figures: Sequence[str]) -> Table:
    """The table with a row for each instance, and then the averages and the CPUs."""
    entries = comparison.entries
    has_several_sets = len(comparison.sets) > 1
    slots = [slot for slot in _slots(entries, figures) if _has_instances(entries, slot)]
    references = comparison.means_of(comparison.instances[["reference"]])["reference"].tolist()

    def averages(name: str, number: int) -> _Row:
        keys = [name, AVERAGE, references[number]]
        return _Row(keys, _means(entries, slots, number), is_ruled=True)

    rows: list[_Row] = []
    for number, name in enumerate(comparison.sets):
        rows += _instance_rows(comparison, name, slots)
        if has_several_sets:
            rows.append(averages(name, number))
    rows.append(averages("", ALL_SETS))
    rows += (row._replace(keys=["", *row.keys, None]) for row in _footer(comparison, slots))
    keys = ["Set", "Instance", _reference(comparison)]
    if not has_several_sets:
        keys = keys[1:]
        rows = [row._replace(keys=row.keys[1:]) for row in rows]
    columns = _headings_by_entry(comparison, slots)
    return _table(comparison, keys=keys, columns=columns, rows=rows, slots=slots)


def by_set(comparison: Comparison, figures: Sequence[str]) -> Table:
    """The table with a row for each set, and then the averages and the CPUs."""
    entries = comparison.entries
    slots = _slots(entries, figures)
    sets = _several_sets(comparison)
    rows = [_Row([name], _means(entries, slots, number)) for number, name in enumerate(sets)]
    rows.append(_Row([AVERAGE], _means(entries, slots, ALL_SETS), is_ruled=bool(sets)))
    rows += _footer(comparison, slots)
    columns = _headings_by_entry(comparison, slots)
    return _table(comparison, keys=["Set"], columns=columns, rows=rows, slots=slots)


def by_method(comparison: Comparison, figures: Sequence[str]) -> Table:
    """The table with a row for each method or point of a sweep, ours beside the published figures.

    Each set has rows of its own if the figures of a method that ran lack a whole set.
    """
    entries = comparison.entries
    that_ran = [own for entry, own in entries.items() if Entry(entry.method, OURS) in entries]
    if any(own.means[GAP].isna().any() for own in that_ran if own.has(GAP)):
        return by_set_and_method(comparison, figures)
    return _methods_table(comparison, figures, sets=[])


def by_set_and_method(comparison: Comparison, figures: Sequence[str]) -> Table:
    """The table with a row for each method on each set, and then on all sets."""
    return _methods_table(comparison, figures, _several_sets(comparison))


def _several_sets(comparison: Comparison) -> list[str]:
    """The sets that get rows of their own. Those of a single set would repeat the averages."""
    return comparison.sets if len(comparison.sets) > 1 else []


def _methods_table(comparison: Comparison, figures: Sequence[str], sets: list[str]) -> Table:
    """The methods' means on each of these sets, and then on all. A column is a side's figure."""
    entries = comparison.entries
    slots = _slots(entries, figures)
    named = dict.fromkeys(slot.entry.method for slot in slots)
    ours_first = sorted(named, key=lambda method: Entry(method, OURS) not in entries)
    methods = {method: _swept(comparison, method) for method in ours_first}
    swept_keys = list(dict.fromkeys(key for own in methods.values() for key in own))
    rows: list[_Row] = []
    for number, name in [*enumerate(sets), (ALL_SETS, AVERAGE)]:
        means = _means(entries, slots, number)
        is_first = True
        for method, swept in methods.items():
            cells = {
                (slot.entry.side, slot.figure): mean
                for slot, mean in means.items()
                if slot.entry.method == method
            }
            if any(pd.notna(cell.value) for cell in cells.values()):
                values = [str(swept.get(key, "")) for key in swept_keys]
                is_ruled = is_first and bool(rows)
                rows.append(_Row([name if is_first else "", *values], cells, is_ruled))
                is_first = False
    slots = [
        slot for slot in slots if slot.figure != SCALED_SECONDS or _is_scaled(entries[slot.entry])
    ]
    keys = ["Set" if sets else "", *(key.replace("_", " ") for key in swept_keys)]
    columns = _headings_by_side(comparison, slots, figures)
    return _table(comparison, keys=keys, columns=columns, rows=rows, slots=slots)


def _swept(comparison: Comparison, method: str) -> dict[str, Any]:
    """What tells a row from the others: the swept values, or else the method's name."""
    own = comparison.entries.get(Entry(method, OURS))
    if own is None or not own.swept:
        return {"Method": method}
    others = {key: value for key, value in own.swept.items() if key != "algorithm"}
    if "algorithm" not in own.swept:
        return others
    return {"Method": name_of(str(own.swept["algorithm"]))} | others


def _slots(entries: dict[Entry, Figures], figures: Sequence[str]) -> list[_Slot]:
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
        slots += [_Slot(entry, figure) for figure in dict.fromkeys(wanted) if own.has(figure)]
    return slots


def _has_instances(entries: dict[Entry, Figures], slot: _Slot) -> bool:
    """Whether the column would have a value, or a remark, on some instance."""
    own = entries[slot.entry]
    if slot.figure not in own.by_instance:
        return False
    has_remarks = slot.figure == BEST and own.remarks.notna().any()
    return bool(has_remarks or own.by_instance[slot.figure].notna().any())


def _instance_rows(comparison: Comparison, name: str, slots: list[_Slot]) -> Iterator[_Row]:
    """A row for each instance of the set with this name."""
    entries = comparison.entries
    values = {slot: entries[slot.entry].by_instance[slot.figure].tolist() for slot in slots}
    is_ruled = name != comparison.sets[0]
    for number, row in enumerate(comparison.instances.reset_index().itertuples()):
        if row.set != name:
            continue
        cells = {slot: _styled(own[number], slot) for slot, own in values.items()}
        for slot, cell in cells.items():
            own = entries[slot.entry]
            if slot.figure == BEST and pd.notna(own.remarks.iat[number]):
                cells[slot] = Styled(own.remarks.iat[number])
            elif slot.figure in _COSTS_AND_GAP:
                cells[slot] = replace(cell, mark=own.marks.iat[number])
        label = Styled(row.instance, mark="" if row.counted else notes.LEFT_OUT)
        yield _Row([name, label, row.reference], _with_lowest_bold(cells), is_ruled=is_ruled)
        is_ruled = False


def _means(entries: dict[Entry, Figures], slots: list[_Slot], row: int) -> dict[_Slot, Styled]:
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


def _footer(comparison: Comparison, slots: list[_Slot]) -> Iterator[_Row]:
    """The means that have no column, and the speed of each CPU.

    They stand under each entry's cost or first column, but what concerns time under its time.
    """
    entries = comparison.entries
    shown = {slot.figure for slot in slots}
    cost_slots: dict[Entry, _Slot] = {}
    for slot in slots:
        if slot.entry not in cost_slots or slot.figure == BEST:
            cost_slots[slot.entry] = slot
    if SECONDS in shown:
        time_slots = {slot.entry: slot for slot in slots if slot.figure == SECONDS}
    else:
        time_slots = {
            entry: cost_slots[entry] for entry in cost_slots if entries[entry].has(SECONDS)
        }
    places = {GAP: cost_slots, SECONDS: time_slots}
    if any(_is_scaled(entries[entry]) for entry in time_slots):
        places[SCALED_SECONDS] = time_slots
    for figure, under in places.items():
        own = [_Slot(entry, figure) for entry in under if entries[entry].has(figure)]
        if own and figure not in shown:
            means = _means(entries, own, ALL_SETS)
            cells = {under[slot.entry]: means[slot] for slot in own}
            yield _Row([_heading(comparison, figure)], cells, figure=figure)
    yield from _index_rows({slot: entries[entry].cpu for entry, slot in time_slots.items()})


def _index_rows(cpus: dict[_Slot, Cpu]) -> Iterator[_Row]:
    """A row for each index of the columns' CPUs, if any has it."""
    rows = {
        "CPU index": {slot: cpu.rating for slot, cpu in cpus.items()},
        "Printed index": {slot: cpu.printed_index for slot, cpu in cpus.items()},
    }
    for label, indexes in rows.items():
        cells = {slot: Styled(index, format=".0f") for slot, index in indexes.items() if index > 0}
        if cells:
            yield _Row([label], cells)


def _is_scaled(own: Figures) -> bool:
    """Whether scaling changes the times, which it does not for those of the base CPU."""
    return bool((own.means[SCALED_SECONDS] - own.means[SECONDS]).abs().max() > _SAME_TIME)


def _styled(value: float, slot: _Slot) -> Styled:
    is_whole = value % 1 == 0
    if slot.figure in _TIMES:
        is_long = value >= _LONG_TIME[slot.entry.side]
        return Styled(value, format=".0f" if is_whole or is_long else ".2f")
    if slot.figure == BEST or slot.figure in _HEADINGS:
        return Styled(value, format=".2f")
    # What remains is a fact, or a count.
    return Styled(value, format=".0f" if is_whole or abs(value) >= _LONG_FACT else ".4g")


def _with_lowest_bold(cells: dict[_Slot, Styled]) -> dict[_Slot, Styled]:
    """Of each cost and gap, the lowest as it is printed. A cell with a mark does not compete."""
    # The cost of a single run may stand where the others show only their means.
    hide_best = any(slot.figure == MEAN and _Slot(slot.entry, BEST) not in cells for slot in cells)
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


def _reference(comparison: Comparison) -> str:
    return "LB" if comparison.plan.table["reference"] == "lower-bound" else "BKS"


def _heading(comparison: Comparison, figure: str, is_best_of_several: bool = False) -> str:
    if figure == BEST_RESULTS:
        return "Best results"
    if figure == BEST:
        return "Best cost" if is_best_of_several else "Cost"
    return _HEADINGS[figure].format(_reference(comparison)) if figure in _HEADINGS else figure


def _headings_by_entry(comparison: Comparison, slots: list[_Slot]) -> dict[Any, tuple[str, ...]]:
    """Each column's headings: its method, whose figures they are, and its figure."""
    has_sides = any(slot.entry.side == PUBLISHED for slot in slots)
    headings: dict[Any, tuple[str, ...]] = {}
    for slot in slots:
        has_several_runs = comparison.entries[slot.entry].has(MEAN)
        own = _heading(comparison, slot.figure, has_several_runs)
        headings[slot] = (slot.entry.method, slot.entry.side if has_sides else "", own)
    return headings


def _headings_by_side(
    comparison: Comparison, slots: list[_Slot], figures: Sequence[str]
) -> dict[Any, tuple[str, ...]]:
    """The headings of columns that all methods share: whose figures they are, and which."""
    used = {(slot.entry.side, slot.figure) for slot in slots}
    has_sides = any(slot.entry.side == PUBLISHED for slot in slots)
    has_several_runs = any(own.has(MEAN) for own in comparison.entries.values())
    headings: dict[Any, tuple[str, ...]] = {}
    # The cost of a single run may have a column although only the mean was asked for.
    for side, figure in product((OURS, PUBLISHED), [*figures, BEST]):
        if (side, figure) in used:
            own = _heading(comparison, figure, has_several_runs)
            headings[side, figure] = (side if has_sides else "", own)
    return headings


def _table(
    comparison: Comparison,
    *,
    keys: list[str],
    columns: Mapping[Any, tuple[str, ...]],
    rows: list[_Row],
    slots: list[_Slot],
) -> Table:
    levels = max(map(len, columns.values()), default=1)
    no_groups = [""] * (levels - 1)
    headings = [*((*no_groups, key) for key in keys), *columns.values()]
    values = [[*row.keys, *map(row.cells.get, columns)] for row in rows]
    frame = pd.DataFrame(values, columns=pd.MultiIndex.from_tuples(headings), dtype=object)
    cells = [cell for row in values for cell in row if isinstance(cell, Styled)]
    shown = notes.Shown(
        reference=_reference(comparison),
        entries=list(dict.fromkeys(slot.entry for slot in slots)),
        figures={*(slot.figure for slot in slots), *(row.figure for row in rows)},
        marks={cell.mark for cell in cells},
        has_bold=any(cell.bold for cell in cells),
    )
    return Table(
        frame,
        title=comparison.title,
        notes=notes.of_a_shape(comparison, shown),
        keys=len(keys),
        rules=frozenset(number for number, row in enumerate(rows) if row.is_ruled),
    )
