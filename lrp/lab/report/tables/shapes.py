"""Arranges a comparison as the papers do: by instance, by set, or with a row for each method."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from lrp.lab.report.tables import notes
from lrp.lab.report.tables.comparison import (
    BEST_RESULTS,
    CUT_OFF,
    OURS,
    PRINTED_GAP,
    PUBLISHED,
    SCALED,
    Comparison,
    Entry,
    Figures,
)
from lrp.lab.report.tables.methods import name_of
from lrp.showing.table import Styled, Table

AVERAGE = "Average"
_HEADINGS = {
    "mean": "Avg cost", "sd": "SD", "gap": "Gap-{}", "gap of mean": "Avg Gap-{}",
    "gap to record": "Gap to record", PRINTED_GAP: "Gap as printed", "bound": "Bound",
    "bound gap": "Bound gap", "s": "CPU time", "total s": "Total time", SCALED: "Scaled time",
}  # fmt: skip
_LOWEST_IS_BEST = ("best", "mean", "gap", "gap of mean", "gap to record", PRINTED_GAP)
_COSTS_AND_GAP = ("best", "mean", "gap")
_TIMES = ("s", "total s", SCALED)
_LONG_TIME = {OURS: 100, PUBLISHED: 10}  # seconds from which no decimals are shown
_ALL_SETS = -1  # the row of their means


class Slot(NamedTuple):
    """A column of figures."""

    entry: Entry
    figure: str


class _Row(NamedTuple):
    keys: list[Any]
    cells: dict[Any, Styled]  # by column
    is_ruled: bool = False
    figure: str = ""  # that all its cells are, if they are not their columns' own


def by_instance(comparison: Comparison, figures: Sequence[str]) -> Table:
    """A row for each instance, and then the averages and the CPUs."""
    entries, several = comparison.entries, len(comparison.sets) > 1
    slots = [slot for slot in _slots(entries, figures) if _has_instances(entries, slot)]
    references = comparison.mean_of(comparison.instances[["reference"]])[0]["reference"].tolist()
    rows: list[_Row] = []
    for number, name in enumerate(comparison.sets):
        rows += _instance_rows(comparison, name, slots)
        if several:
            means = _means(entries, slots, number)
            rows.append(_Row([name, AVERAGE, references[number]], means, is_ruled=True))
    rows.append(_Row(["", AVERAGE, references[-1]], _means(entries, slots, _ALL_SETS), True))
    rows += (row._replace(keys=["", *row.keys, None]) for row in _footer(comparison, slots))
    headings = ["Set", "Instance", _reference(comparison)]
    if not several:
        headings, rows = headings[1:], [row._replace(keys=row.keys[1:]) for row in rows]
    return _table(comparison, headings, _grouped(comparison, slots), rows, slots)


def by_set(comparison: Comparison, figures: Sequence[str]) -> Table:
    """A row for each set, and then the averages and the CPUs."""
    entries, slots = comparison.entries, _slots(comparison.entries, figures)
    sets = comparison.sets if len(comparison.sets) > 1 else []
    rows = [_Row([name], _means(entries, slots, number)) for number, name in enumerate(sets)]
    rows.append(_Row([AVERAGE], _means(entries, slots, _ALL_SETS), is_ruled=bool(sets)))
    rows += _footer(comparison, slots)
    return _table(comparison, ["Set"], _grouped(comparison, slots), rows, slots)


def by_method(comparison: Comparison, figures: Sequence[str], each_set: bool = False) -> Table:
    """A row for each method or point of a sweep, with ours beside the published figures.

    Each set has rows of its own in any case if the figures of a method that ran lack a whole one.
    """
    entries, slots = comparison.entries, _slots(comparison.entries, figures)
    named = dict.fromkeys(method for method, _ in (slot.entry for slot in slots))
    ours_first = sorted(named, key=lambda method: (method, OURS) not in entries)
    methods = {method: _swept(comparison, method) for method in ours_first}
    keys = list(dict.fromkeys(key for own in methods.values() for key in own))
    paired = [own for (method, _), own in entries.items() if (method, OURS) in entries]
    lacks_a_set = any(own.means["gap"].isna().any() for own in paired if own.has("gap"))
    sets = comparison.sets if len(comparison.sets) > 1 and (each_set or lacks_a_set) else []
    rows: list[_Row] = []
    for number, name in [*enumerate(sets), (_ALL_SETS, AVERAGE)]:
        means, first = _means(entries, slots, number), len(rows)
        for method, swept in methods.items():
            cells = {(s.entry[1], s.figure): x for s, x in means.items() if s.entry[0] == method}
            if any(pd.notna(cell.value) for cell in cells.values()):
                is_first = len(rows) == first
                labels = [name if is_first else "", *(str(swept.get(key, "")) for key in keys)]
                rows.append(_Row(labels, cells, is_ruled=is_first and first > 0))
    slots = [slot for slot in slots if slot.figure != SCALED or _is_scaled(entries[slot.entry])]
    used = {(slot.entry[1], slot.figure) for slot in slots}
    has_sides = any(side == PUBLISHED for side, _ in used)
    several = _has_several_runs(comparison)
    columns = {
        (side, figure): (side if has_sides else "", _heading(comparison, figure, several))
        for side in (OURS, PUBLISHED)
        for figure in dict.fromkeys([*figures, "best"])
        if (side, figure) in used
    }
    headings = ["Set" if sets else "", *(key.replace("_", " ") for key in keys)]
    return _table(comparison, headings, columns, rows, slots)


def _swept(comparison: Comparison, method: str) -> dict[str, Any]:
    """What tells a row from the others: the swept values, or else the method's name."""
    own = comparison.entries.get((method, OURS))
    if own is None or not own.swept:
        return {"Method": method}
    others = {key: value for key, value in own.swept.items() if key != "algorithm"}
    if "algorithm" not in own.swept:
        return others
    return {"Method": name_of(str(own.swept["algorithm"]))} | others


def _slots(entries: dict[Entry, Figures], figures: Sequence[str]) -> list[Slot]:
    """The columns that have any value, with those of one method together."""
    methods = dict.fromkeys(method for method, _ in entries)
    ordered = [(m, side) for m in methods for side in (OURS, PUBLISHED) if (m, side) in entries]
    slots = []
    for entry in ordered:
        # The one cost of a single run is its mean.
        own = ("best" if f == "mean" and not entries[entry].has(f) else f for f in figures)
        slots += [Slot(entry, f) for f in dict.fromkeys(own) if entries[entry].has(f)]
    return slots


def _has_instances(entries: dict[Entry, Figures], slot: Slot) -> bool:
    """Whether the column would have a value, or a remark, on some instance."""
    own = entries[slot.entry]
    if slot.figure not in own.by_instance:
        return False
    has_remarks = slot.figure == "best" and own.remarks.notna().any()
    return bool(has_remarks or own.by_instance[slot.figure].notna().any())


def _instance_rows(comparison: Comparison, name: str, slots: list[Slot]) -> Iterator[_Row]:
    instances, entries = comparison.instances, comparison.entries
    values = {slot: entries[slot.entry].by_instance[slot.figure].tolist() for slot in slots}
    is_ruled = name != comparison.sets[0]
    for number, ((own_set, instance), reference, counted) in enumerate(instances.itertuples()):
        if own_set != name:
            continue
        cells = {slot: _styled(own[number], slot) for slot, own in values.items()}
        for slot, cell in cells.items():
            own = entries[slot.entry]
            if slot.figure == "best" and pd.notna(own.remarks.iat[number]):
                cells[slot] = Styled(own.remarks.iat[number])
            elif slot.figure in _COSTS_AND_GAP:
                cells[slot] = replace(cell, mark=own.marks.iat[number])
        label = Styled(instance, mark="" if counted else notes.LEFT_OUT)
        yield _Row([name, label, reference], _with_lowest_bold(cells), is_ruled=is_ruled)
        is_ruled = False


def _means(entries: dict[Entry, Figures], slots: list[Slot], row: int) -> dict[Slot, Styled]:
    cells = {}
    for slot in slots:
        own = entries[slot.entry]
        cell = _styled(own.means[slot.figure].iat[row], slot)
        if slot.entry[1] == OURS and slot.figure in ("best", "gap") and pd.isna(cell.value):
            cell = Styled("no cost") if own.remarks.notna().any() else cell
        if own.partial[slot.figure].iat[row]:
            cell = replace(cell, mark=notes.PARTIAL)
        elif slot.figure in _COSTS_AND_GAP and _has_cut_off(own, row):
            cell = replace(cell, mark=CUT_OFF)
        cells[slot] = cell
    return _with_lowest_bold(cells)


def _has_cut_off(own: Figures, row: int) -> bool:
    """Whether the means in this row include a run that was cut off."""
    by_set = own.marks.eq(CUT_OFF).groupby("set", sort=False).any()
    return bool(by_set.any() if row == _ALL_SETS else by_set.iat[row])


def _footer(comparison: Comparison, slots: list[Slot]) -> Iterator[_Row]:
    """The means that have no column, and the speed of each CPU.

    They stand under each entry's cost or first column, but what concerns time under its time.
    """
    entries, shown = comparison.entries, {slot.figure for slot in slots}
    costs = {slot.entry: slot for slot in reversed(slots)}
    costs |= {slot.entry: slot for slot in slots if slot.figure == "best"}
    times = costs | {slot.entry: slot for slot in slots if slot.figure == "s"}
    if "s" in shown:
        times = {entry: slot for entry, slot in times.items() if slot.figure == "s"}
    timed = {entry: slot for entry, slot in times.items() if entries[entry].has("s")}
    places = {"gap": costs, "s": timed}
    if any(_is_scaled(entries[entry]) for entry in timed):
        places[SCALED] = timed
    for figure, under in places.items():
        own = [Slot(entry, figure) for entry in under if entries[entry].has(figure)]
        if own and figure not in shown:
            means = _means(entries, own, _ALL_SETS)
            cells = {under[slot.entry]: means[slot] for slot in own}
            yield _Row([_heading(comparison, figure)], cells, figure=figure)
    indexes: dict[str, Callable[[Figures], float]] = {
        notes.CPU_INDEX: lambda own: own.cpu.rating,
        notes.PRINTED_INDEX: lambda own: own.cpu.printed_index,
    }
    for label, index in indexes.items():
        known = {slot: index(entries[entry]) for entry, slot in timed.items()}
        if cells := {slot: Styled(x, format=".0f") for slot, x in known.items() if x > 0}:
            yield _Row([label], cells)


def _is_scaled(own: Figures) -> bool:
    """Whether scaling changes the times, which it does not for those of the base CPU."""
    return bool((own.means[SCALED] - own.means["s"]).abs().max() > 1e-9)


def _styled(value: float, slot: Slot) -> Styled:
    if slot.figure not in (*_HEADINGS, "best"):  # a fact, or a count
        return Styled(value, format=".0f" if value % 1 == 0 or abs(value) >= 1e4 else ".4g")
    is_rough = slot.figure in _TIMES and (value >= _LONG_TIME[slot.entry[1]] or value % 1 == 0)
    return Styled(value, format=".0f" if is_rough else ".2f")


def _with_lowest_bold(cells: dict[Slot, Styled]) -> dict[Slot, Styled]:
    """Of each cost and gap, the lowest as it is printed. A cell with a mark does not compete."""
    # The cost of a single run may stand where the others show only their means.
    hide_best = any(
        slot.figure == "mean" and Slot(slot.entry, "best") not in cells for slot in cells
    )
    for figure in _LOWEST_IS_BEST:
        if figure == "best" and hide_best:
            continue
        rivals = {
            slot: round(cell.value, 2)
            for slot, cell in cells.items()
            if slot.figure == figure and not cell.mark and _is_known(cell.value)
        }
        if len(rivals) > 1:
            lowest = min(rivals.values())
            cells |= {s: replace(cells[s], bold=True) for s, x in rivals.items() if x == lowest}
    return cells


def _is_known(value: Any) -> bool:
    return not isinstance(value, str) and not math.isnan(value)


def _reference(comparison: Comparison) -> str:
    return "LB" if comparison.plan.table["reference"] == "lower-bound" else "BKS"


def _has_several_runs(comparison: Comparison) -> bool:
    return any(own.has("mean") for own in comparison.entries.values())


def _heading(comparison: Comparison, figure: str, is_best_of_several: bool = False) -> str:
    if figure == BEST_RESULTS:
        return "Best results"
    if figure == "best":
        return "Best cost" if is_best_of_several else "Cost"
    return _HEADINGS[figure].format(_reference(comparison)) if figure in _HEADINGS else figure


def _grouped(comparison: Comparison, slots: list[Slot]) -> dict[Any, tuple[str, ...]]:
    """Each column's headings: its method, whose figures they are, and its figure."""
    has_sides = any(slot.entry[1] == PUBLISHED for slot in slots)
    headings: dict[Any, tuple[str, ...]] = {}
    for slot in slots:
        (method, side), several = slot.entry, comparison.entries[slot.entry].has("mean")
        headings[slot] = (
            method,
            side if has_sides else "",
            _heading(comparison, slot.figure, several),
        )
    return headings


def _table(
    comparison: Comparison,
    keys: list[str],
    columns: Mapping[Any, tuple[str, ...]],
    rows: list[_Row],
    slots: list[Slot],
) -> Table:
    levels = max(map(len, columns.values()), default=1)
    headings = [*((*[""] * (levels - 1), key) for key in keys), *columns.values()]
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
