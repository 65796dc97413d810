"""The description of a run in MLflow: its solution, in a form that can be read."""

from lrp.model.instance import Instance
from lrp.model.verify import Verdict
from lrp.showing.markdown import markdown_text

_LONGEST = 3000  # characters; MLflow cuts a longer tag


def description(instance: Instance, verdict: Verdict) -> str:
    """As Markdown. Of a large solution it has only the first routes."""

    def name(part: str, index: int) -> str:
        return markdown_text(" ".join(instance.label(part, index).split()))

    lines = [
        f"Cost {verdict.cost:.10g}, with {len(verdict.trips)} routes. `gap` is this run's, to the "
        "best-known cost. `lrp export` writes the solution as a file.",
        "",
    ]
    length = sum(map(len, lines))
    for trip in verdict.trips:
        route = trip.route
        stops = "; reload; ".join(
            ", ".join(name("customers", c) for c in own) for own in route.trips
        )
        depot, vehicle = name("depots", route.depot), name("vehicle_types", route.vehicle_type)
        lines.append(
            f"{trip.number}. Depot {depot}, vehicle {vehicle}, load {trip.load:.10g}: {stops}"
        )
        if (length := length + len(lines[-1]) + 1) > _LONGEST:
            lines[-1] = "\nThe further routes are left out here."
            break
    return "\n".join(lines)
