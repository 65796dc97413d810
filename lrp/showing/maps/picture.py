"""Draws a solution as a Matplotlib figure."""

import io
import math
import warnings
from typing import Any

import numpy as np
from matplotlib import colormaps, rc_context
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from lrp.formats.plans.geojson import require_coordinates
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.verify import Verdict, verify

_MOST_LABELS = 40  # places; of more, only the depots are named
_LARGEST_DOT = 18  # the area of a customer's dot, in square points
_ALL_DOTS = 2500  # the area that the dots share where there are many
_LEAST_COSINE = 0.05  # of a latitude, so that a map near a pole keeps some width


def literal(text: object) -> str:
    """The text with its dollar signs escaped, which Matplotlib would take for mathematics."""
    return str(text).replace("$", r"\$")


def plot(instance: Instance, solution: Solution, axes: Any = None) -> Figure:
    """A Matplotlib figure of the routes, coloured by depot; drawn on `axes` if those are given."""
    require_coordinates(instance)
    points = instance.coordinates
    assert points is not None
    if axes is None:
        axes = Figure(figsize=(7, 7), layout="constrained").subplots()
    verdict = verify(instance, solution)
    _draw_routes(axes, points, verdict, first_customer=len(instance.depots))
    _draw_places(axes, points, verdict, first_customer=len(instance.depots))
    named = instance.places if len(points) <= _MOST_LABELS else instance.depots
    for place, point in zip(named, points):
        if place.id:
            axes.annotate(
                literal(place.id), point, xytext=(5, 5), textcoords="offset points", fontsize=8
            )

    aspect = 1.0
    unit = instance.units.get("distance")
    if instance.rounding == GREAT_CIRCLE:
        aspect /= max(_LEAST_COSINE, math.cos(math.radians(points[:, 1].mean())))
        axes.set(xlabel="longitude", ylabel="latitude")
    elif instance.matrix is None and unit:
        axes.set(xlabel=literal(unit), ylabel=literal(unit))
    axes.set_aspect(aspect, adjustable="datalim")
    axes.set_title(literal(_title(instance, verdict)))
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.08), ncols=4, frameon=False)
    return axes.figure


def _draw_routes(axes: Any, points: np.ndarray, verdict: Verdict, *, first_customer: int) -> None:
    """Each depot's routes share a colour, unless only one is open. Legs at a depot are faint."""
    palette = colormaps["tab10"]
    ranks = {depot: rank for rank, depot in enumerate(verdict.depot_loads)}
    between_stops = []
    at_depots = []
    shades = []
    for number, driven in enumerate(verdict.trips):
        route = driven.route
        rank = ranks[route.depot] if len(ranks) > 1 else number
        for count, customers in enumerate(route.trips, 1):
            stops = [first_customer + customer for customer in customers]
            ends = [stops[0], route.depot]
            if driven.vehicle.return_to_depot or count < len(route.trips):
                ends.append(stops[-1])
            between_stops.append(points[stops])
            at_depots.append(points[ends])
            shades.append(rank % palette.N)
    colours = palette(shades)
    style: dict[str, Any] = {"colors": colours, "joinstyle": "round", "zorder": 2}
    axes.add_collection(LineCollection(between_stops, linewidths=1.4, **style))
    axes.add_collection(LineCollection(at_depots, linewidths=0.8, alpha=0.6, **style))


def _draw_places(axes: Any, points: np.ndarray, verdict: Verdict, *, first_customer: int) -> None:
    customers = points[first_customer:]
    size = min(_LARGEST_DOT, _ALL_DOTS / len(points))
    axes.scatter(*customers.T, s=size, color="0.25", linewidths=0, zorder=3, label="customer")
    if verdict.unserved:
        unserved = customers[list(verdict.unserved)]
        axes.scatter(*unserved.T, s=2 * size, c="tab:red", marker="x", zorder=4, label="unserved")
    opened = list(verdict.depot_loads)
    closed = [depot for depot in range(first_customer) if depot not in verdict.depot_loads]
    for depots, face, label in ((opened, "black", "open depot"), (closed, "white", "closed depot")):
        if depots:
            axes.scatter(
                *points[depots].T, s=55, marker="s", c=face, edgecolors="0.3", zorder=4, label=label
            )


def _title(instance: Instance, verdict: Verdict) -> str:
    outcome = "infeasible"
    if verdict.feasible:
        outcome = f"cost {verdict.cost:,.2f} {instance.units.get('cost', '')}".strip()
    return f"{instance.name}: {outcome}" if instance.name else outcome


def picture(figure: Figure, form: str, dpi: int = 110) -> bytes:
    """The content of the figure's file in this `form`, such as png, svg or pdf."""
    out = io.BytesIO()
    # Publishers refuse Type 3 fonts, which are Matplotlib's default.
    with warnings.catch_warnings(), rc_context({"pdf.fonttype": 42}):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(out, format=form, dpi=dpi)
    return out.getvalue()
