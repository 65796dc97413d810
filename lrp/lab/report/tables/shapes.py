"""Arranges a comparison as the papers do: by instance, by set, or with a row for each method."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from lrp.lab.report.figures import BEST, GAP, SCALED_SECONDS, SECONDS
from lrp.lab.report.tables import notes
from lrp.lab.report.tables.comparison import ALL_SETS, OURS, Comparison, Entry
from lrp.lab.report.tables.headings import (
    heading_of,
    headings_by_entry,
    headings_by_side,
    reference_heading,
)
from lrp.lab.report.tables.methods import Cpu, name_of
from lrp.lab.report.tables.slots import (
    Slot,
    has_instances,
    instance_cells,
    is_scaled,
    mean_cells,
    slots_of,
)
from lrp.showing.table import Styled, Table

AVERAGE = "Average"


class _Row(NamedTuple):
    keys: list[Any]  # the values of the first columns, which say what the row is
    cells: dict[Any, Styled]  # by column
    is_ruled: bool = False
    figure: str = ""  # that all its cells are, if they are not their columns' own


def by_instance(comparison: Comparison, figures: Sequence[str]) -> Table:
    """The table with a row for each instance, and then the averages and the CPUs."""
    entries = comparison.entries
    has_several_sets = len(comparison.sets) > 1
    slots = [slot for slot in slots_of(entries, figures) if has_instances(entries, slot)]
    references = comparison.means_of(comparison.instances[["reference"]])["reference"].tolist()

    def averages(name: str, number: int) -> _Row:
        keys = [name, AVERAGE, references[number]]
        return _Row(keys, mean_cells(entries, slots, number), is_ruled=True)

    cells = instance_cells(comparison, slots)
    rows: list[_Row] = []
    for number, name in enumerate(comparison.sets):
        rows += _instance_rows(comparison, name, cells)
        if has_several_sets:
            rows.append(averages(name, number))
    rows.append(averages("", ALL_SETS))
    rows += (row._replace(keys=["", *row.keys, None]) for row in _footer(comparison, slots))
    keys = ["Set", "Instance", reference_heading(comparison)]
    if not has_several_sets:
        keys = keys[1:]
        rows = [row._replace(keys=row.keys[1:]) for row in rows]
    columns = headings_by_entry(comparison, slots)
    return _table(comparison, keys=keys, columns=columns, rows=rows, slots=slots)


def by_set(comparison: Comparison, figures: Sequence[str]) -> Table:
    """The table with a row for each set, and then the averages and the CPUs."""
    entries = comparison.entries
    slots = slots_of(entries, figures)
    sets = _several_sets(comparison)
    rows = [_Row([name], mean_cells(entries, slots, number)) for number, name in enumerate(sets)]
    rows.append(_Row([AVERAGE], mean_cells(entries, slots, ALL_SETS), is_ruled=bool(sets)))
    rows += _footer(comparison, slots)
    columns = headings_by_entry(comparison, slots)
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
    slots = slots_of(entries, figures)
    named = dict.fromkeys(slot.entry.method for slot in slots)
    ours_first = sorted(named, key=lambda method: Entry(method, OURS) not in entries)
    methods = {method: _swept(comparison, method) for method in ours_first}
    swept_keys = list(dict.fromkeys(key for own in methods.values() for key in own))
    rows: list[_Row] = []
    for number, name in [*enumerate(sets), (ALL_SETS, AVERAGE)]:
        means = mean_cells(entries, slots, number)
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
        slot for slot in slots if slot.figure != SCALED_SECONDS or is_scaled(entries[slot.entry])
    ]
    keys = ["Set" if sets else "", *(key.replace("_", " ") for key in swept_keys)]
    columns = headings_by_side(comparison, slots, figures)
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


def _instance_rows(
    comparison: Comparison, name: str, cells: list[dict[Slot, Styled]]
) -> Iterator[_Row]:
    """A row for each instance of the set with this name. `cells` has those of all instances."""
    is_ruled = name != comparison.sets[0]
    for number, row in enumerate(comparison.instances.reset_index().itertuples()):
        if row.set != name:
            continue
        label = Styled(row.instance, mark="" if row.counted else notes.LEFT_OUT)
        yield _Row([name, label, row.reference], cells[number], is_ruled=is_ruled)
        is_ruled = False


def _footer(comparison: Comparison, slots: list[Slot]) -> Iterator[_Row]:
    """The means that have no column, and the speed of each CPU.

    They stand under each entry's cost or first column, but what concerns time under its time.
    """
    entries = comparison.entries
    shown = {slot.figure for slot in slots}
    cost_slots: dict[Entry, Slot] = {}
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
    if any(is_scaled(entries[entry]) for entry in time_slots):
        places[SCALED_SECONDS] = time_slots
    for figure, under in places.items():
        own = [Slot(entry, figure) for entry in under if entries[entry].has(figure)]
        if own and figure not in shown:
            means = mean_cells(entries, own, ALL_SETS)
            cells = {under[slot.entry]: means[slot] for slot in own}
            yield _Row([heading_of(comparison, figure)], cells, figure=figure)
    yield from _index_rows({slot: entries[entry].cpu for entry, slot in time_slots.items()})


def _index_rows(cpus: dict[Slot, Cpu]) -> Iterator[_Row]:
    """A row for each index of the columns' CPUs, if any has it."""
    rows = {
        "CPU index": {slot: cpu.rating for slot, cpu in cpus.items()},
        "Printed index": {slot: cpu.printed_index for slot, cpu in cpus.items()},
    }
    for label, indexes in rows.items():
        cells = {slot: Styled(index, format=".0f") for slot, index in indexes.items() if index > 0}
        if cells:
            yield _Row([label], cells)


def _table(
    comparison: Comparison,
    *,
    keys: list[str],
    columns: Mapping[Any, tuple[str, ...]],
    rows: list[_Row],
    slots: list[Slot],
) -> Table:
    levels = max(map(len, columns.values()), default=1)
    no_groups = [""] * (levels - 1)
    headings = [*((*no_groups, key) for key in keys), *columns.values()]
    values = [[*row.keys, *map(row.cells.get, columns)] for row in rows]
    frame = pd.DataFrame(values, columns=pd.MultiIndex.from_tuples(headings), dtype=object)
    cells = [cell for row in values for cell in row if isinstance(cell, Styled)]
    shown = notes.Shown(
        reference=reference_heading(comparison),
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
