"""A solution in the user's own ids, as tables of stops, routes and depots."""

import math
from typing import Any

from lrp.model.instance import Instance
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.trips import Trip
from lrp.model.verify import Verdict

_UNIT_COLUMNS = {
    "load": "load_unit",
    "distance": "distance_unit",
    "time": "time_unit",
    "cost": "currency",
}


def _with_units(rows: list[list[Any]], instance: Instance, *kinds: str) -> list[list[Any]]:
    """In columns of their own, so that the others keep their names."""
    known = {_UNIT_COLUMNS[kind]: instance.units[kind] for kind in kinds if kind in instance.units}
    return [[*rows[0], *known], *([*row, *known.values()] for row in rows[1:])]


def _limit(value: float) -> float | None:
    return None if value == math.inf else value


def shows_times(instance: Instance) -> bool:
    return instance.timed or "duration limits" in instance.features


def stops_table(instance: Instance, verdict: Verdict) -> list[list[Any]]:
    """One row for each visit to a customer, in driving order."""
    globe = instance.rounding == GREAT_CIRCLE
    axes = ["lat", "lon"] if globe else ["x", "y"]
    rows: list[list[Any]] = [
        ["route", "depot", "vehicle", "stop", "customer", *axes, "demand", "distance_so_far"]
    ]
    timed = shows_times(instance)
    rows[0] += ["arrival"] * timed
    for trip in verdict.trips:
        for stop, visit in enumerate(trip.schedule, 1):
            customer = instance.customers[visit.customer]
            point = [customer.y, customer.x] if globe else [customer.x, customer.y]
            who = [stop, instance.label("customers", visit.customer), *point, customer.demand]
            rows.append([trip.number, *_owners(instance, trip), *who, round(visit.distance, 6)])
            rows[-1] += [round(visit.arrival, 6)] * timed
    return _with_units(rows, instance, "load", "distance", "time")


def _owners(instance: Instance, trip: Trip) -> list[str]:
    route = trip.route
    return [
        instance.label("depots", route.depot),
        instance.label("vehicle_types", route.vehicle_type),
    ]


def routes_table(instance: Instance, verdict: Verdict) -> list[list[Any]]:
    rows: list[list[Any]] = [
        ["route", "depot", "vehicle", "stops", "load", "capacity", "distance", "duration", "cost"]
    ]
    for trip in verdict.trips:
        capacity = _limit(trip.vehicle.capacity)
        sizes = [len(trip.route.customers), trip.load, capacity, trip.distance, trip.duration]
        rows.append(
            [trip.number, *_owners(instance, trip), *sizes, trip.fixed_cost + trip.travel_cost]
        )
    return _with_units(rows, instance, *_UNIT_COLUMNS)


def depots_table(instance: Instance, verdict: Verdict) -> list[list[Any]]:
    rows: list[list[Any]] = [["depot", "routes", "load", "capacity", "opening_cost"]]
    for index, load in verdict.depot_loads.items():
        depot, name = instance.depots[index], instance.label("depots", index)
        routes = sum(trip.route.depot == index for trip in verdict.trips)
        rows.append([name, routes, load, _limit(depot.capacity), depot.opening_cost])
    return _with_units(rows, instance, "load", "cost")
