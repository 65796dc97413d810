"""An instance and a verified plan, as they are shown on the terminal."""

import re
from collections.abc import Sequence
from typing import Any

from lrp.formats.plans.stop_lists import depots_table, routes_table, shows_times
from lrp.formats.tables.writing import titled
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.verify import Verdict, verify

_WIDEST_STOPS, _MOST_OBSTACLES = 60, 6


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
    lines = [
        f"{instance.name}: {counts}; distances: {rule if instance.matrix is None else 'as given'}"
    ]
    lines += [f"  {remark}" for remark in instance.remarks]
    if missing := instance.missing_roads:
        lines.append(f"  {_counted(missing, 'pair')} with no road, counting each direction")
    return "\n".join(map(_printable, lines))


def _printable(text: object) -> str:
    return "".join(sign if sign.isprintable() else " " for sign in str(text))


def amount(value: float) -> str:
    return f"{value:.2f}" if value >= 1 or value == 0 else f"{value:.4g}"


def _fill(load: float, capacity: float | None) -> str:
    return f"{load:.10g} of {capacity:.10g} ({load / capacity:.0%})" if capacity else f"{load:.10g}"


def _aligned(rows: Sequence[Sequence[Any]]) -> list[str]:
    cells = [list(map(_printable, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells)]
    return ["", *("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)]


def plan_summary(instance: Instance, verdict: Verdict) -> str:
    kinds = (
        f"depots {amount(verdict.opening_cost)}, vehicles {amount(verdict.vehicle_cost)}, "
        f"travel {amount(verdict.travel_cost)}"
    )
    cost = verdict.opening_cost + verdict.vehicle_cost + verdict.travel_cost
    mark = "" if verdict.feasible else "infeasible plan: "
    lines = [
        f"{mark}cost {amount(cost)} {instance.units.get('cost', '')}".strip() + f" ({kinds})",
        f"{len(verdict.depot_loads)} of {_counted(len(instance.depots), 'depot')} open, "
        + _counted(len(verdict.trips), "route"),
    ]
    depots = [[titled(name, instance) for name in ("depot", "routes", "load", "opening cost")]]
    for name, count, load, room, cost, *_ in depots_table(instance, verdict)[1:]:
        depots.append([name, count, _fill(load, room), amount(cost)])
    timed = shows_times(instance)
    names = "route", "depot", "vehicle", "load", "distance", *["duration"] * timed, "cost"
    routes = [[*(titled(name, instance) for name in names), "customers"]]
    for trip, (number, depot, vehicle, size, load, room, distance, duration, cost, *_) in zip(
        verdict.trips, routes_table(instance, verdict)[1:]
    ):
        stops = " > ".join(instance.label("customers", c) for c in trip.route.customers)
        if len(stops) > _WIDEST_STOPS:
            stops = f"{stops[:_WIDEST_STOPS].rpartition(' > ')[0]} > ... ({size} in all)"
        figures = map(amount, (distance, *[duration] * timed, cost))
        routes.append([number, depot, vehicle, _fill(load, room), *figures, stops])
    return "\n".join(lines + _aligned(depots) + _aligned(routes))


def obstacles(instance: Instance, nearest: Solution) -> list[str]:
    """What the plan that came closest still breaks, with the customers on each such route."""
    lines = []
    for violation in verify(instance, nearest).violations[:_MOST_OBSTACLES]:
        line = violation.message
        if found := re.match(r"route (\d+)", line):
            route = nearest.routes[int(found[1]) - 1]
            names = [instance.label("customers", c) for c in route.customers]
            stops = ", ".join(names[:_MOST_OBSTACLES]) + ", ..." * (len(names) > _MOST_OBSTACLES)
            line = f"the route through {stops}{line[found.end() :]}"
        lines.append(_printable(line))
    return lines
