"""An instance and a verified plan, as they are shown on the terminal."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from lrp.formats.plans.stop_lists import depot_rows, route_rows, shows_times
from lrp.formats.tables.writing.tabulating import titled
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.solution import Route, Solution
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.verify import Verdict, verify
from lrp.showing.table import Table, frame_of, printable
from lrp.showing.terminal import as_text
from lrp.showing.wording import counted
from lrp.solving.variant import VariantVerdict

_WIDTH = 100  # characters; a wider table is cut into panels
_WIDEST_STOPS = 60  # characters of the stops that are shown of a route
_MOST_ROUTES = 1000  # that are listed
_MOST_OBSTACLES = 6  # that are listed
_MOST_ON_A_ROUTE = 6  # customers who are named for an obstacle
_MOST_UNSERVED = 20  # customers who are named as left out
_TEXTS = ("route", "depot", "depot_name", "vehicle", "customers")  # the columns with no numbers
_HEADINGS = {"depot_name": "name", "opening_cost": "opening cost"}  # in place of a column's name
_USUAL_COSTS = ("depots", "vehicles", "travel")  # are shown even if they are 0


def describe(instance: Instance) -> str:
    """The lines that say what the instance holds, and how its data was read."""
    if instance.matrix is not None:
        distances = "as given"
    elif instance.rounding == GREAT_CIRCLE:
        distances = "great-circle km"
    else:
        distances = f"Euclidean, rounding {instance.rounding}"
    counts = [
        counted(len(instance.customers), "customer"),
        counted(len(instance.depots), "depot"),
        counted(len(instance.vehicle_types), "vehicle type"),
    ]
    lines = [f"{instance.name}: {', '.join(counts)}; distances: {distances}"]
    lines += [f"  {remark}" for remark in instance.remarks]
    if missing := instance.missing_roads:
        lines.append(f"  {counted(missing, 'pair')} with no road, counting each direction")
    return "\n".join(map(printable, lines))


def amount(value: float) -> str:
    """A cost or a distance with two decimals, or with four digits if it is below 1."""
    return f"{value:.2f}" if abs(value) >= 1 or value == 0 else f"{value:.4g}"


def _fill(load: float, capacity: float | None) -> str:
    return f"{load:.10g} of {capacity:.10g} ({load / capacity:.0%})" if capacity else f"{load:.10g}"


def plan_summary(instance: Instance, verdict: Verdict) -> str:
    """The plan's cost, and the tables of its depots and its routes."""
    lines = list(_totals(instance, verdict))
    if verdict.depot_loads:
        lines += ["", as_text(_depots(instance, verdict), _WIDTH)]
    if verdict.trips:
        listed = replace(verdict, trips=verdict.trips[:_MOST_ROUTES])
        lines += ["", as_text(_routes(instance, listed), _WIDTH)]
        if more := len(verdict.trips) - len(listed.trips):
            lines.append(f"and {more:,} more; the files of lrp solve --out have all routes")
    return "\n".join(lines)


def _totals(instance: Instance, verdict: Verdict) -> Iterator[str]:
    if not verdict.feasible:
        start = "infeasible plan: " + ("the usual " if isinstance(verdict, VariantVerdict) else "")
    elif isinstance(verdict, VariantVerdict):
        start = f"cost {amount(verdict.cost)} under the variant; the usual "
    else:
        start = ""
    total = f"{amount(sum(verdict.costs.values()))} {instance.units.get('cost', '')}".strip()
    kinds = [
        f"{kind} {amount(cost)}"
        for kind, cost in verdict.costs.items()
        if cost or kind in _USUAL_COSTS
    ]
    yield f"{start}cost {total} ({', '.join(kinds)})"
    if isinstance(verdict, VariantVerdict):
        yield "the tables have the usual costs"
    depots = counted(len(instance.depots), "depot")
    yield f"{len(verdict.depot_loads)} of {depots} open, {counted(len(verdict.trips), 'route')}"
    if verdict.unserved:
        names = [instance.title("customers", customer) for customer in verdict.unserved]
        left_out = _abridged(names, _MOST_UNSERVED)
        yield printable(f"{counted(len(names), 'customer')} left out: {left_out}")


def _load_columns(instance: Instance) -> list[str]:
    return [f"load{kind}" for kind in LOAD_KINDS[: instance.load_kinds]]


def _depots(instance: Instance, verdict: Verdict) -> Table:
    columns = ["depot"]
    if "depots" in instance.names:
        columns.append("depot_name")
    columns += ["routes", *_load_columns(instance), "opening_cost"]
    if "handling costs" in instance.features:
        columns.append("handling")
    return _table(instance, depot_rows(instance, verdict), columns)


def _routes(instance: Instance, verdict: Verdict) -> Table:
    columns = ["route", "depot", "vehicle", *_load_columns(instance), "distance"]
    if shows_times(instance):
        columns.append("duration")
    if instance.scheduled:
        columns += ["departure", "end", "waiting"]
    if "breaks" in instance.features:
        columns.append("breaks")
    columns += ["cost", "customers"]
    rows = route_rows(instance, verdict)
    for row, driven in zip(rows, verdict.trips):
        row["customers"] = _stops(instance, driven.route)
    return _table(instance, rows, columns)


def _table(instance: Instance, rows: Sequence[dict[str, Any]], columns: Sequence[str]) -> Table:
    def shown(row: dict[str, Any], name: str) -> Any:
        if name.startswith("load"):
            return _fill(row[name], row[name.replace("load", "capacity")])
        if row[name] is None:
            return ""
        return amount(row[name]) if isinstance(row[name], float) else row[name]

    header = [titled(name, instance).replace(name, _HEADINGS.get(name, name)) for name in columns]
    cells = [[str(shown(row, name)) for name in columns] for row in rows]
    numbers = {title: "" for title, name in zip(header, columns) if name not in _TEXTS}
    return Table(frame_of([header, *cells]), numbers)


def _stops(instance: Instance, route: Route) -> str:
    """The route's customers in driving order; only the first ones if they are too many."""
    trips = [" > ".join(instance.title("customers", stop) for stop in trip) for trip in route.trips]
    text = " > (reload) > ".join(trips)
    if len(text) <= _WIDEST_STOPS:
        return text
    first = text[:_WIDEST_STOPS].rpartition(" > ")[0]
    further = f", on {len(trips)} trips" if route.reloads else ""
    return f"{first} > ... ({len(route.customers)} in all{further})"


def _abridged(names: Sequence[str], most: int) -> str:
    return ", ".join(names if len(names) <= most else [*names[:most], "..."])


def obstacles(instance: Instance, nearest: Solution) -> list[str]:
    """What the plan that came closest still breaks, with the customers on each such route."""
    lines = []
    for violation in verify(instance, nearest).violations[:_MOST_OBSTACLES]:
        line = violation.message
        if violation.route is not None:
            route = nearest.routes[violation.route - 1]
            names = [instance.label("customers", stop) for stop in route.customers]
            line += f" (through {_abridged(names, _MOST_ON_A_ROUTE)})"
        lines.append(printable(line))
    return lines
