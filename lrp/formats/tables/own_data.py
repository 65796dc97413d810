"""A user's own data: tables of customers, depots and vehicles, and perhaps matrices."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from lrp.formats.tables.amounts import Amounts
from lrp.formats.tables.columns import plain
from lrp.formats.tables.finding import MAIN, Tables
from lrp.formats.tables.matrices import osrm
from lrp.formats.tables.matrices.cells import Ids
from lrp.formats.tables.matrices.source import matrix_named, read_others
from lrp.formats.tables.reconciling import reconcile
from lrp.formats.tables.records import Records, answer, read_records
from lrp.formats.tables.unused import Ignored
from lrp.formats.text import located
from lrp.model.errors import InputError, unknown
from lrp.model.instance import Instance, check_size
from lrp.model.items import Customer, Depot, VehicleType, check_on_globe, merge_vehicles
from lrp.model.travel import GREAT_CIRCLE

_KINDS: dict[str, type] = {"customers": Customer, "depots": Depot, "vehicles": VehicleType}
_FIELDS = {"lat": "y", "lon": "x"}
_MOST_DETOUR = 100  # road distance over great-circle kilometres; beyond it the roads are in metres


def parse(tables: Tables, ignored: Ignored) -> Instance:
    has_matrix = bool(tables.replies) or any(matrix_named(each.title) for each in tables.others)
    records = {name: read_records(tables.main[name], name, has_matrix, ignored) for name in MAIN}
    axes, depot_axes = records["customers"].axes, records["depots"].axes
    if axes and depot_axes and axes != depot_axes:
        raise InputError(f"customers are placed by {axes} but depots by {depot_axes}; use one kind")
    _check_kinds_of_load(records)
    on_globe = axes == depot_axes == "lat, lon"
    places = [*_items(records["depots"], "depots"), *_items(records["customers"], "customers")]
    check_size(len(places))
    matrices = _matrices(tables, places, on_globe, ignored)
    columns = {f"{t}.{name}": each for t in MAIN for name, each in records[t].amounts.items()}
    units = reconcile(columns | matrices, on_globe)

    depots = list(_items(records["depots"], "depots"))
    vehicles = list(_vehicles(records["vehicles"], depots, "durations" in matrices))
    instance = Instance(
        depots,
        list(_items(records["customers"], "customers")),
        merge_vehicles(vehicles)[0],
        GREAT_CIRCLE if on_globe else "exact",
        matrices["distances"].values if "distances" in matrices else None,
        durations=matrices["durations"].values if "durations" in matrices else None,
        units=units,
        remarks=tuple(_remarks(records, matrices, units)),
    )
    if on_globe and "distance" in units and "distances" in matrices:
        _check_scale(instance, matrices["distances"])
    return instance


def _check_kinds_of_load(records: dict[str, Records]) -> None:
    demand, capacity = (
        records["customers"].headings["demand"],
        records["vehicles"].headings["capacity"],
    )
    kinds = [each.unit.kind if each.unit else each.load_kind for each in (demand, capacity)]
    if all(kinds) and kinds[0] != kinds[1] and not (demand.unit and capacity.unit):
        raise InputError(
            f"the customers' '{demand.title}' and the vehicles' '{capacity.title}' "
            f"are different kinds of load"
        )


def _matrices(
    tables: Tables, places: list[Any], on_globe: bool, ignored: Ignored
) -> dict[str, Amounts]:
    found = read_others(tables.others, [place.id for place in places], ignored)
    for path, content in tables.replies.items():
        with located(path):
            found += osrm.read_reply(content, path, places, on_globe).items()
    matrices: dict[str, Amounts] = {}
    for name, matrix in found:
        if name not in ignored and matrices.setdefault(name, matrix) is not matrix:
            raise InputError(
                f"there are two tables of {name}, "
                f"{matrices[name].place} and {matrix.place}; keep one"
            )
    return matrices


def _rows(records: Records) -> Iterator[dict[str, Any]]:
    numbers = {
        _FIELDS.get(name, name): each.values.tolist() for name, each in records.amounts.items()
    }
    for index in range(len(records.numbers)):
        row = {name: each[index] for name, each in numbers.items() if not math.isnan(each[index])}
        yield row | {name: each[index] for name, each in records.texts.items()}


def _items(records: Records, table: str) -> Iterator[Any]:
    first_seen: dict[str, int] = {}
    for number, row in zip(records.numbers, _rows(records)):
        with located(records.sheet.at(number)):
            if row.get("id") == "" and table != "vehicles":
                raise InputError("id is empty")
            if "force" in row:
                row["force"] = row["force"].lower()
            if "return_to_depot" in row:
                row["return_to_depot"] = answer(row["return_to_depot"] or "yes", "return_to_depot")
            item = _KINDS[table](**row)
            if records.axes == "lat, lon":
                check_on_globe(item)
            if item.id and first_seen.setdefault(item.id, number) != number:
                raise InputError(f"the id '{item.id}' is repeated from row {first_seen[item.id]}")
        yield item


def _vehicles(records: Records, depots: list[Depot], has_durations: bool) -> Iterator[VehicleType]:
    ids, speed = Ids([depot.id for depot in depots]), records.amounts.get("speed")
    timed = speed is not None and np.isfinite(speed.values).any()
    for number, vehicle in zip(records.numbers, _items(records, "vehicles")):
        with located(records.sheet.at(number)):
            if speed and timed and has_durations:
                raise InputError(
                    f"there is a speed and a table of durations; "
                    f"choose with --ignore '{speed.title}' or --ignore durations"
                )
            if timed and vehicle.speed is None:
                raise InputError("speed is empty, though other vehicles have one")
            home = ids.place(vehicle.depot) if vehicle.depot else None
            if home is None and vehicle.depot and vehicle.depot.lower() not in ("any", "all"):
                raise unknown("depot", vehicle.depot, filter(None, ids.names))
            count = 1 if records.single and vehicle.count is None else vehicle.count
        yield replace(vehicle, depot=home, count=count)


def _check_scale(instance: Instance, distances: Amounts) -> None:
    if any(distances.units) or instance.coordinates is None:
        return
    everywhere = np.arange(len(instance.places))
    direct, road = (
        replace(instance, matrix=None).travel(0, everywhere),
        instance.travel(0, everywhere),
    )
    known = (direct > 0) & (road < 1e9)
    if (
        known.any()
        and instance.units["distance"] != "m"
        and np.median(road[known] / direct[known]) > _MOST_DETOUR
    ):
        raise distances.error(
            f"would be read in {instance.units['distance']}, but they look like metres; "
            "say which with a unit in the table's name or corner cell, such as (m)"
        )


def _remarks(
    records: dict[str, Records], matrices: dict[str, Amounts], units: dict[str, str]
) -> Iterator[str]:
    for table, each in records.items():
        read = [
            h.title if plain(h.title) == plain(name) else f"{h.title} as {name}"
            for name, h in each.headings.items()
        ]
        if table == "vehicles" and "count" not in each.headings:
            read.append("one of each" if each.single else "any number of each")
        yield f"{table}: {', '.join(read)}"
    for name, matrix in matrices.items():
        yield f"{name}: {matrix.place}" + "".join(f", in {unit}" for unit in matrix.stated())
    if units:
        yield "units: " + ", ".join(f"{name} in {label}" for name, label in units.items())
