"""A solution in the user's own ids, as tables of stops, routes and depots.

A table has the columns of a feature only if the instance has that feature.
"""

import math
from collections.abc import Sequence
from typing import Any

from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.trips import Trip, Visit
from lrp.model.verify import Verdict

UNSERVED = "unserved"  # stands in the column of routes for a customer that is left out
_UNIT_COLUMNS = {
    **{f"load{kind}": f"load{kind}_unit" for kind in LOAD_KINDS},
    "distance": "distance_unit",
    "time": "time_unit",
    "cost": "currency",
}
Row = dict[str, Any]


def _table(
    rows: Sequence[Row], header: Sequence[str], instance: Instance, *kinds: str
) -> list[list[Any]]:
    """Units stand in columns of their own, so that the others keep their names."""
    units = {k: v for k, v in instance.units.items() if k.split("_")[0] in kinds}
    known = {column: units[kind] for kind, column in _UNIT_COLUMNS.items() if kind in units}
    return [[*header, *known], *([*map(row.get, header), *known.values()] for row in rows)]


def _limit(value: float) -> float | None:
    return None if value == math.inf else value


def shows_times(instance: Instance) -> bool:
    timing = {"duration limits", "costs per hour"}
    return instance.timed or instance.scheduled or bool(instance.features & timing)


def _time(instance: Instance, time: float) -> float | str | None:
    """A time of day: as text if the input had clock times, or else as a number."""
    return (
        _limit(round(time, 6))
        if "clock" not in instance.units or time == math.inf
        else instance.clock(time)
    )


def _of_each_kind(instance: Instance, *names: str) -> list[str]:
    return [name + kind for kind in LOAD_KINDS[: instance.load_kinds] for name in names]


def _if(instance: Instance, feature: str, *names: str) -> Sequence[str]:
    return names if feature in instance.features else ()


def _if_named(instance: Instance, part: str) -> list[str]:
    """The column of names that stands beside the ids of the "depots" or the "customers"."""
    return [f"{part[:-1]}_name"] if part in instance.names else []


def _owners(instance: Instance, trip: Trip) -> Row:
    return {
        "route": trip.number,
        "depot": instance.label("depots", trip.route.depot),
        "depot_name": instance.name_of("depots", trip.route.depot),
        "vehicle": instance.label("vehicle_types", trip.route.vehicle_type),
    }


def stop_rows(instance: Instance, verdict: Verdict) -> list[Row]:
    """All that is known of each visit, in driving order, and then of the unserved customers."""

    def customer(index: int) -> Row:
        own = instance.customers[index]
        window = {
            name: _time(instance, getattr(own, name)) for name in ("window_start", "window_end")
        }
        window["window_start"] = window["window_start"] if own.window_start else None
        return (
            vars(own)
            | window
            | {"customer": instance.label("customers", index), "lat": own.y, "lon": own.x}
            | {"customer_name": instance.name_of("customers", index)}
        )

    def times(trip: Trip, visit: Visit) -> Row:
        return {
            "trip": visit.trip,
            "distance_so_far": round(visit.distance, 6),
            "left_depot": _time(instance, trip.departures[visit.trip - 1]),
            "arrival": _time(instance, visit.arrival),
            "waiting": round(visit.waiting, 6),
            "service_start": _time(instance, visit.start),
        }

    rows = [
        _owners(instance, trip) | customer(visit.customer) | times(trip, visit) | {"stop": stop}
        for trip in verdict.trips
        for stop, visit in enumerate(trip.schedule, 1)
    ]
    return rows + [customer(index) | {"route": UNSERVED} for index in verdict.unserved]


def stops_table(instance: Instance, verdict: Verdict) -> list[list[Any]]:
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
    return _table(stop_rows(instance, verdict), header, instance, "load", "distance", "time")


def route_rows(instance: Instance, verdict: Verdict) -> list[Row]:
    """All that is known of each route. Its `load` is the most that it has on board at a time."""
    return [
        _owners(instance, trip)
        | {f"load{kind}": peak for kind, peak in zip(LOAD_KINDS, trip.peaks)}
        | {
            f"capacity{kind}": _limit(getattr(trip.vehicle, f"capacity{kind}"))
            for kind in LOAD_KINDS
        }
        | {"trips": len(trip.departures), "stops": len(trip.route.customers)}
        | {"departure": _time(instance, trip.departures[0]), "end": _time(instance, trip.end)}
        | {name: getattr(trip, name) for name in ("distance", "duration", "cost")}
        | {"waiting": round(trip.waiting, 6)}
        for trip in verdict.trips
    ]


def routes_table(instance: Instance, verdict: Verdict) -> list[list[Any]]:
    header = ["route", "depot", *_if_named(instance, "depots"), "vehicle"]
    header += [*_if(instance, "several trips", "trips"), "stops"]
    header += [*_of_each_kind(instance, "load", "capacity"), "distance", "duration"]
    header += [*["departure", "end", "waiting"] * instance.scheduled, "cost"]
    return _table(
        route_rows(instance, verdict), header, instance, "load", "distance", "time", "cost"
    )


def depot_rows(instance: Instance, verdict: Verdict) -> list[Row]:
    """All that is known of each open depot."""
    rows = []
    for index, load in verdict.depot_loads.items():
        depot, own = instance.depots[index], [t for t in verdict.trips if t.route.depot == index]
        row: Row = {"depot": instance.label("depots", index), "routes": len(own)}
        row["depot_name"] = instance.name_of("depots", index)
        for number, kind in enumerate(LOAD_KINDS[: instance.load_kinds]):
            row[f"load{kind}"] = math.fsum(trip.loads[number] for trip in own)
            row[f"capacity{kind}"] = _limit(getattr(depot, f"capacity{kind}"))
        rows.append(
            row | {"opening_cost": depot.opening_cost, "handling": depot.handling_cost * load}
        )
    return rows


def depots_table(instance: Instance, verdict: Verdict) -> list[list[Any]]:
    header = ["depot", *_if_named(instance, "depots"), "routes"]
    header += [*_of_each_kind(instance, "load", "capacity"), "opening_cost"]
    header += _if(instance, "handling costs", "handling")
    return _table(depot_rows(instance, verdict), header, instance, "load", "cost")
