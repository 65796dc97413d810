"""A solution in the user's own ids, as tables of stops, routes and depots.

A table has the columns of a feature only if the instance has that feature.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.trips import DrivenRoute, Visit
from lrp.model.verify import Verdict
from lrp.model.windows import Spans

UNSERVED = "unserved"  # stands in the column of routes for a customer that is left out
_UNIT_COLUMNS = {
    **{f"load{kind}": f"load{kind}_unit" for kind in LOAD_KINDS},
    "distance": "distance_unit",
    "time": "time_unit",
    "cost": "currency",
}
_DECIMALS = 6  # of a time or a distance on the way
Row = dict[str, Any]


def _table(
    rows: Iterable[Row], header: Sequence[str], instance: Instance, *, kinds: Sequence[str]
) -> list[list[Any]]:
    """Units stand in columns of their own, so that the others keep their names."""
    units = {
        column: instance.units[kind]
        for kind, column in _UNIT_COLUMNS.items()
        if kind in instance.units and kind.partition("_")[0] in kinds
    }
    body = [[*map(row.get, header), *units.values()] for row in rows]
    return [[*header, *units], *body]


def _limit(value: float) -> float | None:
    return None if value == math.inf else value


def shows_times(instance: Instance) -> bool:
    """Whether time matters on this instance, so that its plans show when a vehicle arrives."""
    timing = {"duration limits", "costs per hour", "breaks"}
    return instance.timed or instance.scheduled or bool(instance.features & timing)


def _time(instance: Instance, time: float) -> float | str | None:
    """A time of day: as text if the input had clock times, or else as a number."""
    if time == math.inf:
        return None
    return instance.clock(time) if "clock" in instance.units else round(time, _DECIMALS)


def _times(instance: Instance, times: Sequence[float]) -> str | None:
    """Several times of day in one cell."""
    return "; ".join(str(_time(instance, time)) for time in times) or None


def _windows(instance: Instance, windows: Spans) -> str | None:
    if not windows:
        return None
    ends = [
        ["" if time == math.inf else _time(instance, time) for time in span] for span in windows
    ]
    return "; ".join(f"{start}-{end}" for start, end in ends)


def _of_each_kind(instance: Instance, *names: str) -> list[str]:
    return [name + kind for kind in LOAD_KINDS[: instance.load_kinds] for name in names]


def _if(instance: Instance, feature: str, *names: str) -> Sequence[str]:
    return names if feature in instance.features else ()


def _if_named(instance: Instance, part: str) -> list[str]:
    """The column of names that stands beside the ids of the "depots" or the "customers"."""
    return [f"{part.removesuffix('s')}_name"] if part in instance.names else []


def _owners(instance: Instance, driven: DrivenRoute) -> Row:
    return {
        "route": driven.number,
        "depot": instance.label("depots", driven.route.depot),
        "depot_name": instance.name_of("depots", driven.route.depot),
        "vehicle": instance.label("vehicle_types", driven.route.vehicle_type),
    }


def stop_rows(instance: Instance, verdict: Verdict) -> Iterator[Row]:
    """Yield all that is known of each visit, in driving order, then of the unserved customers."""

    def customer(index: int) -> Row:
        own = instance.customers[index]
        return {
            **vars(own),
            "window_start": _time(instance, own.window_start) if own.window_start else None,
            "window_end": _time(instance, own.window_end),
            "windows": _windows(instance, own.windows),
            "customer": instance.label("customers", index),
            "lat": own.y,
            "lon": own.x,
            "customer_name": instance.name_of("customers", index),
        }

    def times(driven: DrivenRoute, visit: Visit) -> Row:
        return {
            "trip": visit.trip,
            "distance_so_far": round(visit.distance, _DECIMALS),
            "left_depot": _time(instance, driven.departures[visit.trip - 1]),
            "breaks": _times(instance, visit.breaks),
            "arrival": _time(instance, visit.arrival),
            "waiting": round(visit.waiting, _DECIMALS),
            "service_start": _time(instance, visit.start),
        }

    for driven in verdict.trips:
        owners = _owners(instance, driven)
        for stop, visit in enumerate(driven.schedule, 1):
            yield {**owners, **customer(visit.customer), **times(driven, visit), "stop": stop}
    for index in verdict.unserved:
        yield customer(index) | {"route": UNSERVED}


def stops_table(instance: Instance, verdict: Verdict) -> list[list[Any]]:
    """A header, and then a row for each visit in driving order and each unserved customer."""
    header = [
        "route",
        "depot",
        "vehicle",
        *_if(instance, "several trips", "trip"),
        "stop",
        "customer",
        *_if_named(instance, "customers"),
    ]
    header += ["lat", "lon"] if instance.rounding == GREAT_CIRCLE else ["x", "y"]
    header += [
        *_of_each_kind(instance, "demand", *_if(instance, "pickups", "pickup")),
        "distance_so_far",
    ]
    if instance.scheduled:
        header += [
            "left_depot",
            "arrival",
            "waiting",
            "service_start",
            "window_start",
            "window_end",
        ]
    elif shows_times(instance):
        header += ["arrival"]
    header += [*_if(instance, "several windows", "windows"), *_if(instance, "breaks", "breaks")]
    return _table(
        stop_rows(instance, verdict), header, instance, kinds=("load", "distance", "time")
    )


def route_rows(instance: Instance, verdict: Verdict) -> list[Row]:
    """All that is known of each route. Its `load` is the most that it has on board at a time."""
    return [_route_row(instance, driven) for driven in verdict.trips]


def _route_row(instance: Instance, driven: DrivenRoute) -> Row:
    capacities = map(_limit, driven.vehicle.of_each_kind("capacity"))
    return {
        **_owners(instance, driven),
        **{f"load{kind}": peak for kind, peak in zip(LOAD_KINDS, driven.peaks)},
        **{f"capacity{kind}": capacity for kind, capacity in zip(LOAD_KINDS, capacities)},
        "trips": len(driven.departures),
        "stops": len(driven.route.customers),
        "departure": _time(instance, driven.departures[0]),
        "end": _time(instance, driven.end),
        "distance": driven.distance,
        "duration": driven.duration,
        "cost": driven.cost,
        "waiting": round(driven.waiting, _DECIMALS),
        "breaks": _times(instance, driven.breaks),
    }


def routes_table(instance: Instance, verdict: Verdict) -> list[list[Any]]:
    """A header, and then a row for each route with its load, distance, duration and cost."""
    header = ["route", "depot", *_if_named(instance, "depots"), "vehicle"]
    header += [*_if(instance, "several trips", "trips"), "stops"]
    header += [*_of_each_kind(instance, "load", "capacity"), "distance", "duration"]
    if instance.scheduled:
        header += ["departure", "end", "waiting"]
    header += [*_if(instance, "breaks", "breaks"), "cost"]
    rows = route_rows(instance, verdict)
    return _table(rows, header, instance, kinds=("load", "distance", "time", "cost"))


def routes_by_depot(verdict: Verdict) -> dict[int, list[DrivenRoute]]:
    """The routes of each open depot, by its position."""
    routes: dict[int, list[DrivenRoute]] = {depot: [] for depot in verdict.depot_loads}
    for driven in verdict.trips:
        routes[driven.route.depot].append(driven)
    return routes


def depot_rows(instance: Instance, verdict: Verdict) -> list[Row]:
    """All that is known of each open depot."""
    rows = []
    for index, own in routes_by_depot(verdict).items():
        depot = instance.depots[index]
        row: Row = {"depot": instance.label("depots", index), "routes": len(own)}
        row["depot_name"] = instance.name_of("depots", index)
        for number, kind in enumerate(LOAD_KINDS[: instance.load_kinds]):
            row[f"load{kind}"] = math.fsum(driven.loads[number] for driven in own)
            row[f"capacity{kind}"] = _limit(getattr(depot, f"capacity{kind}"))
        row["opening_cost"] = depot.opening_cost
        row["handling"] = depot.handling_cost * verdict.depot_loads[index]
        rows.append(row)
    return rows


def depots_table(instance: Instance, verdict: Verdict) -> list[list[Any]]:
    """A header, and then a row for each open depot with its routes, load and costs."""
    header = ["depot", *_if_named(instance, "depots"), "routes"]
    header += [*_of_each_kind(instance, "load", "capacity"), "opening_cost"]
    header += _if(instance, "handling costs", "handling")
    return _table(depot_rows(instance, verdict), header, instance, kinds=("load", "cost"))
