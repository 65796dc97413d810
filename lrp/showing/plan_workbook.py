"""A plan as a workbook: a summary, and then its stops, routes and depots."""

from typing import Any

from lrp.formats.plans.stop_lists import depots_table, routes_table, stops_table
from lrp.model.instance import Instance
from lrp.model.verify import Verdict
from lrp.showing.table import frame_of
from lrp.showing.workbook import Summary, as_workbook


def render_plan_workbook(instance: Instance, verdict: Verdict) -> bytes:
    units, trips = instance.units, verdict.trips
    names = ", ".join(instance.label("depots", depot) for depot in verdict.depot_loads)
    lines: list[list[Any]] = [
        ["total cost", verdict.cost, units.get("cost")],
        *(
            [f"cost of {kind}", cost, units.get("cost")]
            for kind, cost in verdict.costs.items()
            if cost
        ),
        [],
        ["open depots", len(verdict.depot_loads), names],
        ["routes", len(trips)],
        ["stops", sum(len(trip.route.customers) for trip in trips)],
        *([["customers left out", len(verdict.unserved)]] if verdict.unserved else []),
        ["distance", sum(trip.distance for trip in trips), units.get("distance")],
    ]
    tables = {"stops": stops_table, "routes": routes_table, "depots": depots_table}
    return as_workbook(
        Summary(f"Plan for {instance.name}", [], lines),
        {name: frame_of(table(instance, verdict)) for name, table in tables.items()},
    )
