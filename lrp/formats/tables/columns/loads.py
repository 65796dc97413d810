"""Several kinds of load: numbers the columns of each table, and matches them between the tables.

A column's kind is told by its unit, as in `demand (pallets)`, or by its name, as in `volume`.
"""

from collections.abc import Sequence
from dataclasses import replace

from lrp.formats.tables import units
from lrp.formats.tables.cells.sheets import Measure
from lrp.formats.tables.columns.flags import Flags
from lrp.formats.tables.columns.table import Column, Table
from lrp.formats.tables.faults import Faults, Kind, flag, typed
from lrp.formats.tables.words import plain
from lrp.model.fields import LOAD_KINDS

BY_KIND = ("demand", "pickup", "capacity")  # the fields that exist for each kind of load
FIFTH = rf"({'|'.join(BY_KIND)})[5-9]"  # the spelling of a kind beyond the limit
LoadKind = str | None  # None for a column that does not say


def kind_of(column: Column) -> LoadKind:
    """The kind of the unit in a column's header or in its first cell, or else that of its name."""
    own = column.heading
    first = next(iter(column.filled), "")
    if own.remark and not own.unit:
        return units.counting_unit(own.remark).kind
    beside = units.unit_beside(first) if isinstance(first, str) else None
    if isinstance(first, Measure):
        beside = first.unit
    for unit in (own.unit, beside):
        if unit and unit.kind != units.MONEY:
            return unit.kind
    return own.kind_by_name


def name_shared_loads(loaded: Table, others: Sequence[Table]) -> None:
    """A load with one title in two tables is the demand in one, and a capacity in the other."""
    for table in others:
        for index, column in enumerate(table.unmatched):
            for own_index, own in enumerate(loaded.unmatched):
                if column.heading.meaning or plain(own.title) != plain(column.title):
                    continue
                if own.heading.meaning is None and units.is_load(units.parse_unit(own.title)):
                    heading = own.heading._replace(meaning="demand", remark=plain(own.title))
                    own = replace(own, heading=heading)
                    loaded.unmatched[own_index] = own
                if own.heading.meaning == "demand":
                    remark = units.readings(column.title)[0][1] or _implied_unit(own)
                    heading = column.heading._replace(meaning="capacity", remark=remark)
                    table.unmatched[index] = replace(column, heading=heading)


def by_kind(field: str, columns: Sequence[Column]) -> dict[str, Column]:
    """The columns as `demand`, `demand_2` and so on. Of two of one kind, the first counts."""
    firsts = {kind_of(column): column for column in reversed(columns)}
    ordered = sorted(firsts.values(), key=lambda column: column.position)
    return {field + kind: column for kind, column in zip(LOAD_KINDS, ordered)}


def is_beyond_limit(column: Column, table: Table) -> bool:
    """Whether it is a further kind of load, in a table that has all the kinds that there may be."""
    own = _columns(table, str(column.heading.meaning))
    return len(own) == len(LOAD_KINDS) and kind_of(column) not in map(kind_of, own)


def align(loaded: Table, vehicles: Table, depots: Table, flags: Flags, faults: Faults) -> None:
    """Renumber the columns of loads, so that each kind has one number in all tables.

    `loaded` is the table that has the demands: the customers, or the orders.
    """
    groups = [(loaded, "demand"), (loaded, "pickup"), (vehicles, "capacity"), (depots, "capacity")]
    own = [_columns(table, field) for table, field in groups]
    if any(column.heading.meaning not in BY_KIND for columns in own for column in columns):
        return  # the user has numbered them
    demands, pickups, capacities, of_depots = own
    if not (demands or pickups):
        return  # that is asked about
    if all(len(columns) <= 1 for columns in own):
        _check_one_kind((demands or pickups) + capacities, vehicles, faults)
        return
    ordered = _with_further_pickups(demands, pickups)
    carried = _matched(capacities, ordered)
    stored = _matched(of_depots, ordered)
    if _ask_for_kinds(groups[1:], own[1:], ordered, faults) or not capacities:
        return
    for number, column in reversed(list(enumerate(ordered))):
        if number in carried:
            continue
        if flags.drops_the_rest and number not in stored and len(ordered) > 1:
            flags.dropped.append(column.title)
        else:
            cause = f"no vehicle has a capacity for '{column.title}', a further kind of load"
            fault = loaded.fault(Kind.NOT_UNDERSTOOD, cause, column.title, way_on="give them one")
            faults.append(fault._replace(flags=flag("ignore", f"{loaded.name}.{column.title}")))
    limited = [column for number, column in enumerate(ordered) if number in carried]
    for (table, field), columns in zip(groups, own):
        for kind in LOAD_KINDS:
            table.columns.pop(field + kind, None)
        for column, found in zip(columns, _matched(columns, ordered)):
            if found is not None and ordered[found] in limited:
                table.columns[field + LOAD_KINDS[limited.index(ordered[found])]] = column
            elif field == "capacity":
                remark = f"{table.name}: '{column.title}' limits nothing, as nobody has such a load"
                table.remarks.append(remark)


def _columns(table: Table, field: str) -> list[Column]:
    return [table.columns[field + kind] for kind in LOAD_KINDS if field + kind in table.columns]


def _implied_unit(column: Column) -> str:
    """The unit of a column whose title is nothing but a unit, such as "Pallets"."""
    return plain(column.title) if units.is_load(units.parse_unit(plain(column.title))) else ""


def _with_further_pickups(demands: list[Column], pickups: list[Column]) -> list[Column]:
    """A column for each kind that is ordered: the demands, and pickups of other kinds."""
    if not demands:
        return pickups
    further = [c for c, number in zip(pickups, _matched(pickups, demands)) if number is None]
    return [*demands, *(column for column in further if kind_of(column))][: len(LOAD_KINDS)]


def _matched(columns: Sequence[Column], ordered: Sequence[Column]) -> list[int | None]:
    """For each column, the position of its kind among those `ordered`; None if it has none.

    A column that does not say its kind is matched only if there is just one that it can be.
    """
    own = list(map(kind_of, columns))
    kinds = list(map(kind_of, ordered))
    numbers = [kinds.index(kind) if kind in kinds else None for kind in own]
    left = [index for index, number in enumerate(numbers) if number is None]
    free = [number for number in range(len(kinds)) if number not in numbers]
    if None in own and own.index(None) in left and len(free) == 1:
        numbers[own.index(None)] = free[0]
    elif None in kinds and kinds.index(None) in free and len(left) == 1:
        numbers[left[0]] = kinds.index(None)
    return numbers


def _ask_for_kinds(
    groups: Sequence[tuple[Table, str]],
    own: Sequence[list[Column]],
    ordered: list[Column],
    faults: Faults,
) -> bool:
    """Note a fault for each column whose kind cannot be told, and return whether there is one."""
    before = len(faults)
    for (table, field), columns in zip(groups, own):
        for column, number in zip(columns, _matched(columns, ordered)):
            if number is None and kind_of(column) is None:
                cause = f"there are several kinds of load, so say which '{column.title}' is"
                named = typed("column", f"{table.name}.{column.title}={field} (UNIT)")
                way_on = f"write a unit in its header, or add {named}"
                faults.append(table.fault(Kind.UNIT, cause, column.title, way_on=way_on))
            elif number is None and field == "pickup":
                cause = f"'{column.title}' is a fifth kind of load, and the limit is four"
                faults.append(table.fault(Kind.UNIT, cause, column.title))
    return len(faults) > before


def _check_one_kind(columns: Sequence[Column], vehicles: Table, faults: Faults) -> None:
    """Compare a load with the capacity by their names. Their units are compared when converting."""
    kinds = set(map(kind_of, columns))
    if len(kinds - {None}) == 2 and not all(column.heading.unit for column in columns):
        cause = "'{}' and '{}' are different kinds of load".format(*(c.title for c in columns))
        faults.append(vehicles.fault(Kind.UNIT, cause))
