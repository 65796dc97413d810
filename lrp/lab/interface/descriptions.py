"""The description of a run in MLflow: its solution, in a form that can be read."""

from lrp.model.instance import Instance
from lrp.model.solution import Route
from lrp.model.verify import Verdict
from lrp.showing.markdown import markdown_text

_LONGEST = 3000  # characters; MLflow cuts a longer tag


def description(instance: Instance, verdict: Verdict) -> str:
    """Return a solution's cost and routes as Markdown; of a large one, only the first routes."""
    lines = [
        f"Cost {verdict.cost:.10g}, with {len(verdict.trips)} routes. `gap` is this run's, to the "
        "best-known cost. `lrp export` writes the solution as a file.",
        "",
    ]
    length = sum(map(len, lines))
    for driven in verdict.trips:
        depot = _name(instance, "depots", driven.route.depot)
        vehicle = _name(instance, "vehicle_types", driven.route.vehicle_type)
        stops = _stops(instance, driven.route)
        line = (
            f"{driven.number}. Depot {depot}, vehicle {vehicle}, load {driven.load:.10g}: {stops}"
        )
        length += len(line) + len("\n")
        if length > _LONGEST:
            lines.append("\nThe further routes are left out here.")
            break
        lines.append(line)
    return "\n".join(lines)


def _stops(instance: Instance, route: Route) -> str:
    trips = []
    for customers in route.trips:
        trips.append(", ".join(_name(instance, "customers", index) for index in customers))
    return "; reload; ".join(trips)


def _name(instance: Instance, part: str, index: int) -> str:
    return markdown_text(" ".join(instance.label(part, index).split()))
