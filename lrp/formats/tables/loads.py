"""Several kinds of load: numbers the columns of each table, and matches them between the tables.

A column's kind is told by its unit, as in `demand (pallets)`, or by its name, as in `volume`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from lrp.formats.tables import units
from lrp.formats.tables.columns import Heading
from lrp.formats.tables.headers.naming import column_flag
from lrp.formats.tables.headers.unused import way_out
from lrp.formats.tables.sheets import Cell, Measure
from lrp.model.errors import InputError, warn
from lrp.model.fields import LOAD_KINDS

if TYPE_CHECKING:
    from lrp.formats.tables.records import Records

BY_KIND = ("demand", "pickup", "capacity")  # the fields that exist for each kind of load
_COLUMNS = (("customers", "pickup"), ("vehicles", "capacity"), ("depots", "capacity"))
Kind = str | None  # None for a column that does not say


def kind_of(column: Heading, cells: Sequence[Cell]) -> Kind:
    """The kind of the unit in a column's header or in its first cell, or else that of its name."""
    if column.unit and column.unit.label and column.unit.kind != units.MONEY:
        return column.unit.kind
    if column.remark and not column.unit:
        return units.counted(column.remark).kind
    for cell in cells[:1]:
        if isinstance(cell, Measure) and cell.unit.kind != units.MONEY:
            return cell.unit.kind
        if isinstance(cell, str) and (unit := units.unit_beside(cell)):
            return unit.kind
    return column.load_kind


def align(records: Mapping[str, "Records"]) -> None:
    """Rename the columns of loads in place, so that each kind has one number in all tables."""
    own = {(t, name): _kinds(records[t], name) for t, name in (("customers", "demand"), *_COLUMNS)}
    if any(each.load_numbers for each in records.values()):
        return  # the user has numbered them
    if all(len(kinds) <= 1 for kinds in own.values()):
        _check_one_kind(records)
        return
    kinds, titles = list(own["customers", "demand"]), _titles(records["customers"], "demand")
    for table, name in _COLUMNS:
        numbers = _matched(own[table, name], kinds)
        for index, title in enumerate(_titles(records[table], name)):
            if numbers[index] is not None:
                continue
            if own[table, name][index] is None:
                flag = column_flag(f"{table}.{title}", f"{name} (UNIT)")
                raise InputError(
                    f"there are several kinds of load; say which '{title}' of the {table} is, "
                    f"with a unit in its header or with {flag}"
                )
            if name == "pickup" and len(kinds) < len(LOAD_KINDS):
                numbers[index] = len(kinds)
                kinds, titles = [*kinds, own[table, name][index]], [*titles, title]
            else:
                warn(
                    f"'{title}' of the {table} is not used, since no customer has that kind of load"
                )
        if table == "vehicles":
            for title in (title for number, title in enumerate(titles) if number not in numbers):
                raise InputError(
                    f"no vehicle has a capacity for '{title}', a further kind of load; "
                    f"give the vehicles a capacity in the same unit, or {way_out(title)}"
                )
        _renumber(records[table], name, numbers)


def _titles(table: "Records", name: str) -> list[str]:
    return [
        table.headings[name + kind].title for kind in LOAD_KINDS if name + kind in table.headings
    ]


def _kinds(table: "Records", name: str) -> list[Kind]:
    return [table.load_kinds[name + kind] for kind in LOAD_KINDS if name + kind in table.headings]


def _matched(own: Sequence[Kind], kinds: Sequence[Kind]) -> list[int | None]:
    """For each of a table's kinds, its number among the customers' `kinds`; None if it has none.

    A column that does not say its kind is matched only if there is just one that it can be.
    """
    numbers = [kinds.index(kind) if kind in kinds else None for kind in own]
    left = [index for index, number in enumerate(numbers) if number is None]
    free = [number for number in range(len(kinds)) if number not in numbers]
    if None in own and own.index(None) in left and len(free) == 1:
        numbers[own.index(None)] = free[0]
    elif None in kinds and kinds.index(None) in free and len(left) == 1:
        numbers[left[0]] = kinds.index(None)
    return numbers


def _renumber(table: "Records", name: str, numbers: Sequence[int | None]) -> None:
    olds = [name + kind for kind in LOAD_KINDS[: len(numbers)]]
    columns = [(table.headings.pop(old), table.amounts.pop(old, None)) for old in olds]
    for number, (heading, amounts) in zip(numbers, columns):
        if number is not None:
            table.headings[new := name + LOAD_KINDS[number]] = heading
            if amounts:
                table.amounts[new] = replace(amounts, meaning=name)


def _check_one_kind(records: Mapping[str, "Records"]) -> None:
    """Two units that do not convert are named when the amounts are converted."""
    demand, capacity = (
        records["customers"].headings.get("demand"),
        records["vehicles"].headings.get("capacity"),
    )
    if demand and capacity and not (demand.unit and capacity.unit):
        kinds = [
            each.unit.kind if each.unit and each.unit.label else each.load_kind
            for each in (demand, capacity)
        ]
        if all(kinds) and kinds[0] != kinds[1]:
            raise InputError(
                f"the customers' '{demand.title}' and the vehicles' '{capacity.title}' "
                f"are different kinds of load"
            )
