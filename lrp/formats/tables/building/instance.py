"""Puts the tables' numbers together, and then checks that they make sense."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from lrp.formats.tables.building import sense
from lrp.formats.tables.building.items import items_of
from lrp.formats.tables.building.orders import Calendar, check_range, days_of
from lrp.formats.tables.building.references import Listed, lists_of
from lrp.formats.tables.building.sense_of_travel import (
    Map,
    of_paid_durations,
    of_paid_stops,
    of_roads,
)
from lrp.formats.tables.building.time_of_day import Timeline
from lrp.formats.tables.columns.vocabulary import OWNERSHIP, shown_meaning, without_kind
from lrp.formats.tables.faults import Faults
from lrp.formats.tables.numbers.amounts import Amounts
from lrp.formats.tables.numbers.records import Records, further_values
from lrp.formats.tables.units import parse_unit
from lrp.formats.tables.words import Ids, plain
from lrp.model.fields import MAX_MAGNITUDE
from lrp.model.instance import Instance
from lrp.model.items import VehicleType, merge_vehicles
from lrp.model.period import Period
from lrp.model.travel import GREAT_CIRCLE

Further = dict[str, dict[str, list[Any]]]  # by table, the columns that a variant reads


class Numbers(NamedTuple):
    """All that the tables give, in common units."""

    tables: Mapping[str, Records]
    matrices: Mapping[str, Amounts]
    units: dict[str, str]
    calendar: Calendar | None
    remarks: Sequence[str]  # on what was converted


def points_of(tables: Mapping[str, Records]) -> np.ndarray | None:
    """The x or longitude and the y of the depots and then the customers.

    It is None if a place lacks them, or has one beyond the limit on numbers.
    """
    places = tables["depots"], tables["customers"]
    axes = ("lon", "lat") if "lat" in places[0].amounts else ("x", "y")
    if not all(axis in own.amounts for own in places for axis in axes):
        return None
    points = np.vstack([np.transpose([own.by_row(axis) for axis in axes]) for own in places])
    are_sound = (np.abs(points) <= MAX_MAGNITUDE).all()
    return points if len(points) and are_sound else None


def build(numbers: Numbers, faults: Faults) -> tuple[Period, Further]:
    """The period, which has no days without orders. It raises a refusal if there is any fault."""
    tables = numbers.tables
    matrices = numbers.matrices
    units = numbers.units
    calendar = numbers.calendar
    timeline = Timeline(tables, units.get("time"), calendar, faults)
    timeline.arrange()
    depot_ids = Ids(tables["depots"].ids)
    depots = items_of(tables["depots"], depot_ids, faults)
    customers = items_of(tables["customers"], depot_ids, faults)
    vehicles = items_of(tables["vehicles"], depot_ids, faults)
    lists = lists_of(tables, faults)
    further = {name: further_values(own.table, faults) for name, own in tables.items()}
    days = []
    if "orders" in tables:
        days = days_of(tables["orders"], tables["customers"], calendar, faults)
    if OWNERSHIP in tables["vehicles"].amounts:
        check_range(tables["vehicles"], OWNERSHIP, faults)
    _check_sense(numbers, vehicles, faults)
    faults.raise_if_any()

    owning = np.nan_to_num(tables["vehicles"].by_row(OWNERSHIP)).tolist()
    if not days:  # a plan for one day has each vehicle only for the sake of its route
        vehicles = [replace(v, fixed_cost=v.fixed_cost + own) for v, own in zip(vehicles, owning)]
        owning = [0.0] * len(vehicles)
    types, type_of = _types(vehicles, [owning, *further["vehicles"].values()], lists)
    firsts = [type_of.index(number) for number in range(len(types))]
    further["vehicles"] = {
        name: [own[row] for row in firsts] for name, own in further["vehicles"].items()
    }
    if "allowed_vehicles" in lists:
        rows = lists["allowed_vehicles"]
        lists["allowed_vehicles"] = [own and frozenset(type_of[row] for row in own) for own in rows]
    for field, column in lists.items():
        customers = [replace(each, **{field: own}) for each, own in zip(customers, column)]
    names = {part: _names(tables[part]) for part in ("depots", "customers")}
    instance = Instance(
        depots,
        customers,
        types,
        rounding=GREAT_CIRCLE if "lat" in tables["depots"].amounts else "exact",
        matrix=matrices["distances"].values if "distances" in matrices else None,
        durations=matrices["durations"].values if "durations" in matrices else None,
        units=units,
        remarks=(*_remarks(numbers), *timeline.remarks),
        names={part: own for part, own in names.items() if own},
    )
    return Period(instance, days, [owning[row] for row in firsts]), further


def _check_sense(numbers: Numbers, vehicles: list[VehicleType], faults: Faults) -> None:
    tables = numbers.tables
    matrices = numbers.matrices
    units = numbers.units
    faults += sense.of_vehicles(tables["vehicles"], vehicles)
    if "durations" in matrices:
        faults += sense.of_speeds_beside(matrices["durations"], tables["vehicles"])
    unit = parse_unit(units["distance"]) if "distance" in units else None
    points = points_of(tables)
    places = None if points is None else Map(tables["depots"], tables["customers"], points)
    before = len(faults)
    if places:
        own = places.depots, places.customers
        faults += sense.of_places(own, places.points, units, "distances" in matrices)
        for name, matrix in matrices.items():
            if len(faults) == before and matrix.file not in {fault.file for fault in faults}:
                faults += of_roads(name, matrix, places, unit)
    is_paid = any(vehicle.cost_per_hour for vehicle in vehicles)
    if is_paid and unit and "time" not in units and not faults:
        for records in tables.values():
            faults += of_paid_stops(records)
        if durations := matrices.get("durations"):
            faults += of_paid_durations(durations, matrices.get("distances"), places, unit)


def _types(
    vehicles: list[VehicleType], columns: list[list[Any]], lists: Mapping[str, list[Listed]]
) -> tuple[list[VehicleType], list[int]]:
    """The vehicle types, and each row's.

    Equal vehicles make one type, unless they differ in one of the further `columns`, or some
    customer allows one of them and not the other.
    """
    allowed = [rows for rows in dict.fromkeys(lists.get("allowed_vehicles", ())) if rows]
    traits = (
        (*(column[row] for column in columns), *(row in rows for rows in allowed))
        for row in range(len(vehicles))
    )
    return merge_vehicles(vehicles, traits)


def _names(records: Records) -> dict[str, str]:
    """The names that are shown beside the ids."""
    names = records.table.names.texts() if records.table.names else []
    return {own: name for own, name in zip(records.ids, names) if own and name not in ("", own)}


def _remarks(numbers: Numbers) -> Iterator[str]:
    """Yield the lines that say how the data was read."""
    for name, records in numbers.tables.items():
        columns = records.table.columns.values()
        meanings = {column: shown_meaning(str(column.heading.meaning)) for column in columns}
        meanings |= {column: own for own, column in records.table.further.items()}
        read = []
        for column in sorted(meanings, key=lambda own: own.position):
            is_plain = plain(column.title) == plain(meanings[column])
            read.append(column.title if is_plain else f"{column.title} as {meanings[column]}")
        if name == "vehicles" and "count" not in records.amounts:
            read.append("one of each" if "plate" in records.texts else "any number of each")
        yield f"{name}: {', '.join(read)}"
        yield from records.table.remarks
    for name, matrix in numbers.matrices.items():
        notes = [f"in {unit}" for unit in matrix.stated()]
        if matrix.is_mirrored:
            notes.append("each pair given once, and so the same in both directions")
        yield f"{name}: {', '.join([matrix.file, *notes])}"
    units = [
        f"{without_kind(name)} in {own}" for name, own in numbers.units.items() if name != "clock"
    ]
    if units:
        yield f"units: {', '.join(units)}"
    yield from numbers.remarks
