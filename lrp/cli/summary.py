"""An instance and a verified plan, as they are shown on the terminal."""

from collections.abc import Sequence
from typing import Any

from lrp.formats.plans.stop_lists import depots_table, routes_table
from lrp.model.instance import Instance
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.verify import Verdict

_WIDEST_STOPS = 60


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def describe(instance: Instance) -> str:
    rule = (
        "great-circle km"
        if instance.rounding == GREAT_CIRCLE
        else f"Euclidean, rounding {instance.rounding}"
    )
    sizes = zip(
        (instance.customers, instance.depots, instance.vehicle_types),
        ("customer", "depot", "vehicle type"),
    )
    counts = ", ".join(_counted(len(items), noun) for items, noun in sizes)
    return (
        f"{instance.name}: {counts}; distances: {rule if instance.matrix is None else 'as given'}"
    )


def amount(value: float) -> str:
    return f"{value:.2f}" if value >= 1 or value == 0 else f"{value:.4g}"


def _fill(load: float, capacity: float | None) -> str:
    return f"{load:.10g} of {capacity:.10g} ({load / capacity:.0%})" if capacity else f"{load:.10g}"


def _aligned(rows: Sequence[Sequence[Any]]) -> list[str]:
    cells = [
        ["".join(c if c.isprintable() else " " for c in str(cell)) for cell in row] for row in rows
    ]
    widths = [max(map(len, column)) for column in zip(*cells)]
    return ["", *("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)]


def plan_summary(instance: Instance, verdict: Verdict) -> str:
    kinds = (
        f"depots {amount(verdict.opening_cost)}, vehicles {amount(verdict.vehicle_cost)}, "
        f"travel {amount(verdict.travel_cost)}"
    )
    lines = [
        f"cost {amount(verdict.cost)} ({kinds})",
        f"{len(verdict.depot_loads)} of {_counted(len(instance.depots), 'depot')} open, "
        + _counted(len(verdict.trips), "route"),
    ]
    depots = [
        [name, routes, _fill(load, room), amount(cost)]
        for name, routes, load, room, cost in depots_table(instance, verdict)[1:]
    ]
    routes: list[Sequence[Any]] = [
        ["route", "depot", "vehicle", "load", "distance", "cost", "customers"]
    ]
    for trip, (number, depot, vehicle, size, *_, room, distance, _, cost) in zip(
        verdict.trips, routes_table(instance, verdict)[1:]
    ):
        stops = " > ".join(instance.label("customers", c) for c in trip.route.customers)
        if len(stops) > _WIDEST_STOPS:
            stops = f"{stops[:_WIDEST_STOPS].rpartition(' > ')[0]} > ... ({size} in all)"
        routes.append(
            [number, depot, vehicle, _fill(trip.load, room), amount(distance), amount(cost), stops]
        )
    return "\n".join(
        lines + _aligned([["depot", "routes", "load", "opening cost"], *depots]) + _aligned(routes)
    )
