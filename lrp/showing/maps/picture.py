"""Draws a solution."""

import io
import math
import warnings
from typing import Any

from matplotlib import colormaps, rc_context
from matplotlib.figure import Figure

from lrp.formats.plans.geojson import require_coordinates
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.verify import verify

_MOST_LABELS = 40


def literal(text: object) -> str:
    """Matplotlib would read what stands between two dollar signs as mathematics."""
    return str(text).replace("$", r"\$")


def plot(instance: Instance, solution: Solution, axes: Any = None) -> Figure:
    """A Matplotlib figure of the routes, coloured by depot; drawn on `axes` if those are given."""
    require_coordinates(instance)
    assert instance.coordinates is not None
    axes = Figure(figsize=(7, 7), layout="constrained").subplots() if axes is None else axes
    points, verdict, m = instance.coordinates, verify(instance, solution), len(instance.depots)
    opened, size = list(verdict.depot_loads), min(18, 2500 / len(points))
    axes.scatter(*points[m:].T, s=size, color="0.25", linewidths=0, zorder=3, label="customer")
    for number, trip in enumerate(verdict.trips):
        route = trip.route
        colour = colormaps["tab10"]((opened.index(route.depot) if len(opened) > 1 else number) % 10)
        for count, customers in enumerate(route.trips, 1):
            stops = [m + customer for customer in customers]
            axes.plot(*points[stops].T, color=colour, linewidth=1.4)
            back = stops[-1:] if trip.vehicle.return_to_depot or count < len(route.trips) else []
            ends = points[[stops[0], route.depot, *back]]
            axes.plot(*ends.T, color=colour, linewidth=0.8, alpha=0.6)
    if unserved := [m + customer for customer in verdict.unserved]:
        axes.scatter(
            *points[unserved].T, s=2 * size, c="tab:red", marker="x", zorder=4, label="unserved"
        )
    closed = [depot for depot in range(m) if depot not in opened]
    for depots, face, label in ((opened, "black", "open depot"), (closed, "white", "closed depot")):
        if depots:
            axes.scatter(
                *points[depots].T, s=55, marker="s", c=face, edgecolors="0.3", zorder=4, label=label
            )
    for place, point in zip(
        instance.places if len(points) <= _MOST_LABELS else instance.depots, points
    ):
        if place.id:
            axes.annotate(
                literal(place.id), point, xytext=(5, 5), textcoords="offset points", fontsize=8
            )

    aspect = 1.0
    if instance.rounding == GREAT_CIRCLE:
        aspect /= max(0.05, math.cos(math.radians(points[:, 1].mean())))
        axes.set(xlabel="longitude", ylabel="latitude")
    elif instance.matrix is None and (unit := instance.units.get("distance")):
        axes.set(xlabel=literal(unit), ylabel=literal(unit))
    axes.set_aspect(aspect, adjustable="datalim")
    outcome = (
        f"cost {verdict.cost:,.2f} {instance.units.get('cost', '')}".strip()
        if verdict.feasible
        else "infeasible"
    )
    axes.set_title(literal(f"{instance.name}: {outcome}" if instance.name else outcome))
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.08), ncols=4, frameon=False)
    return axes.figure


def picture(figure: Figure, form: str, dpi: int = 110) -> bytes:
    out = io.BytesIO()
    # Publishers refuse Type 3 fonts, which are Matplotlib's default.
    with warnings.catch_warnings(), rc_context({"pdf.fonttype": 42}):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(out, format=form, dpi=dpi)
    return out.getvalue()
