"""A plan as a workbook: a summary, and then its stops, routes and depots."""

from typing import Any

from lrp.formats.plans.stop_lists import depots_table, routes_table, stops_table
from lrp.model.instance import Instance
from lrp.model.verify import Verdict
from lrp.showing.table import frame_of
from lrp.showing.workbook import Summary, as_workbook


def render_plan_workbook(instance: Instance, verdict: Verdict) -> bytes:
    """The content of the .xlsx file of a verified plan."""
    currency = instance.units.get("cost")
    routes = verdict.trips
    names = ", ".join(instance.label("depots", depot) for depot in verdict.depot_loads)
    usual = sum(verdict.costs.values())
    totals = {"total cost": verdict.cost}
    if verdict.feasible and verdict.cost != usual:
        totals = {"total cost under the variant": verdict.cost, "usual cost, as below": usual}
    lines: list[list[Any]] = [
        *([label, cost, currency] for label, cost in totals.items()),
        *([f"cost of {kind}", cost, currency] for kind, cost in verdict.costs.items() if cost),
        [],
        ["open depots", len(verdict.depot_loads), names],
        ["routes", len(routes)],
        ["stops", sum(len(driven.route.customers) for driven in routes)],
    ]
    if verdict.unserved:
        lines.append(["customers left out", len(verdict.unserved)])
    distance = sum(driven.distance for driven in routes)
    lines.append(["distance", distance, instance.units.get("distance")])
    tables = {"stops": stops_table, "routes": routes_table, "depots": depots_table}
    return as_workbook(
        Summary(f"Plan for {instance.name}", [], lines),
        {name: frame_of(table(instance, verdict)) for name, table in tables.items()},
    )
