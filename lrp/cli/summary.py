"""An instance and a verified plan, as they are shown on the terminal."""

from collections.abc import Sequence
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
from lrp.solving.variant import VariantVerdict

_WIDEST_STOPS, _MOST_OBSTACLES, _MOST_UNSERVED = 60, 6, 20
_TEXTS = ("route", "depot", "depot_name", "vehicle", "customers")  # columns
_USUAL_COSTS = 3  # the first kinds of cost are shown even if they are 0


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
    return "\n".join(map(printable, lines))


def amount(value: float) -> str:
    return f"{value:.2f}" if value >= 1 or value == 0 else f"{value:.4g}"


def _fill(load: float, capacity: float | None) -> str:
    return f"{load:.10g} of {capacity:.10g} ({load / capacity:.0%})" if capacity else f"{load:.10g}"


def plan_summary(instance: Instance, verdict: Verdict) -> str:
    shown = [
        (k, v) for rank, (k, v) in enumerate(verdict.costs.items()) if v or rank < _USUAL_COSTS
    ]
    kinds = ", ".join(f"{kind} {amount(cost)}" for kind, cost in shown)
    mark, total = "" if verdict.feasible else "infeasible plan: ", sum(verdict.costs.values())
    if verdict.feasible and isinstance(verdict, VariantVerdict):
        mark = f"cost {amount(verdict.cost)} under the variant; the usual "
    lines = [
        f"{mark}cost {amount(total)} {instance.units.get('cost', '')}".strip() + f" ({kinds})",
        f"{len(verdict.depot_loads)} of {_counted(len(instance.depots), 'depot')} open, "
        + _counted(len(verdict.trips), "route"),
    ]
    if verdict.unserved:
        names = _listed([instance.title("customers", c) for c in verdict.unserved], _MOST_UNSERVED)
        lines.append(printable(f"{_counted(len(verdict.unserved), 'customer')} left out: {names}"))

    loads = [f"load{kind}" for kind in LOAD_KINDS[: instance.load_kinds]]
    named = ["depot_name"] if "depots" in instance.names else []
    columns = ["depot", *named, "routes", *loads, "opening_cost"]
    if "handling costs" in instance.features:
        columns.append("handling")
    if verdict.depot_loads:
        lines += ["", as_text(_table(instance, depot_rows(instance, verdict), columns))]
    if not verdict.trips:
        return "\n".join(lines)
    columns = ["route", "depot", "vehicle", *loads, "distance"]
    if shows_times(instance):
        columns.append("duration")
    if instance.scheduled:
        columns += ["departure", "end", "waiting"]
    columns += ["cost", "customers"]
    rows = route_rows(instance, verdict)
    for row, trip in zip(rows, verdict.trips):
        row["customers"] = _stops(instance, trip.route)
    return "\n".join([*lines, "", as_text(_table(instance, rows, columns))])


def _table(instance: Instance, rows: Sequence[dict[str, Any]], columns: Sequence[str]) -> Table:
    def shown(row: dict[str, Any], name: str) -> Any:
        if name.startswith("load"):
            return _fill(row[name], row[name.replace("load", "capacity")])
        if row[name] is None:
            return ""
        return amount(row[name]) if isinstance(row[name], float) else row[name]

    header = [titled(name, instance) for name in columns]
    header = [title.replace("_cost", " cost").replace("depot_name", "name") for title in header]
    cells = [[str(shown(row, name)) for name in columns] for row in rows]
    numbers = {title: "" for title, name in zip(header, columns) if name not in _TEXTS}
    return Table(frame_of([header, *cells]), numbers)


def _stops(instance: Instance, route: Route) -> str:
    trips = (" > ".join(instance.title("customers", c) for c in trip) for trip in route.trips)
    if len(text := " > (reload) > ".join(trips)) <= _WIDEST_STOPS:
        return text
    further = f", on {len(route.trips)} trips" * bool(route.reloads)
    first = text[:_WIDEST_STOPS].rpartition(" > ")[0]
    return f"{first} > ... ({len(route.customers)} in all{further})"


def _listed(names: Sequence[str], most: int) -> str:
    return ", ".join(names[:most]) + ", ..." * (len(names) > most)


def obstacles(instance: Instance, nearest: Solution) -> list[str]:
    """What the plan that came closest still breaks, with the customers on each such route."""
    lines = []
    for violation in verify(instance, nearest).violations[:_MOST_OBSTACLES]:
        line = violation.message
        if violation.route is not None:
            route = nearest.routes[violation.route - 1]
            names = [instance.label("customers", c) for c in route.customers]
            line += f" (through {_listed(names, _MOST_OBSTACLES)})"
        lines.append(printable(line))
    return lines
