"""A plan as one HTML page with pan, zoom and hover, drawn by Bokeh. It needs no other file."""

import math
import re
from typing import Any

import numpy as np
from bokeh import embed, layouts, models, palettes, plotting, resources

from lrp.formats.plans.stop_lists import depots_table, routes_table, stops_table
from lrp.formats.plans.tiles import tile_source
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.verify import Verdict

_EQUATOR_METRES = 6_378_137
_SWITCH = "groups.forEach((g, i) => g.forEach(r => r.visible = cb_obj.active.includes(i)))"
_LOADS = ("demand", "pickup", "load", "capacity")
_UNIT_OF = {name + kind: "load" + kind for name in _LOADS for kind in LOAD_KINDS}
_UNIT_OF |= dict.fromkeys(("waiting", "service_start", "departure", "end", "left_depot"), "time")
_UNIT_OF |= {"distance": "distance", "handling": "cost"}
_NOT_SHOWN = re.compile("x|y|lat|lon|currency|.*_unit")
_UNIT_OF |= {"distance_so_far": "distance", "duration": "time", "arrival": "time"}
_UNIT_OF |= {"cost": "cost", "opening_cost": "cost"}
_MOST_LABELS = 60
Row = dict[str, Any]


def render_map(instance: Instance, verdict: Verdict, tiles: str | None) -> str:
    """`tiles` is the address of a map to put behind the plan."""
    points, globe = _projected(instance), instance.rounding == GREAT_CIRCLE
    axis = "mercator" if globe else "linear"
    chart = plotting.figure(
        x_axis_type=axis, y_axis_type=axis, match_aspect=True, sizing_mode="stretch_both",
        tools="pan,wheel_zoom,box_zoom,reset,save", active_scroll="wheel_zoom", name="map",
    )  # fmt: skip
    chart.toolbar.logo, chart.grid.visible = None, not tiles
    chart.select_one(models.WheelZoomTool).zoom_on_axis = False
    chart.select_one(models.BoxZoomTool).match_aspect = True
    if tiles:
        chart.add_tile(models.WMTSTileSource(**tile_source(tiles)))
    groups = _draw(chart, instance, verdict, points)
    names = [instance.label("depots", depot) for depot in verdict.depot_loads]
    switches = models.CheckboxGroup(labels=names, active=list(range(len(names))))
    switches.js_on_change("active", models.CustomJS(args={"groups": groups}, code=_SWITCH))
    cost = f"{verdict.cost:,.2f} {instance.units.get('cost', '')}".strip()
    lines = instance.name, f"Cost {cost}", f"{len(verdict.trips)} routes, from these depots:"
    texts = [models.Div(text=line, render_as_text=True, disable_math=True) for line in lines]
    style = {"overflow-y": "auto", "overflow-x": "hidden"}
    side = layouts.column(*texts, switches, width=220, sizing_mode="stretch_height", styles=style)
    page = layouts.row(side, chart, sizing_mode="stretch_both")
    return embed.file_html(page, resources.Resources("inline"), instance.name or "plan")


def _projected(instance: Instance) -> np.ndarray:
    assert instance.coordinates is not None
    if instance.rounding != GREAT_CIRCLE:
        return instance.coordinates
    lon, lat = np.radians(instance.coordinates.clip([-180, -85], [180, 85])).T
    return _EQUATOR_METRES * np.column_stack([lon, np.log(np.tan(math.pi / 4 + lat / 2))])


def _rows(table: list[list[Any]], instance: Instance) -> list[Row]:
    """The table's rows as text, which Bokeh escapes when it shows it."""

    def shown(name: str, value: Any) -> str:
        if not isinstance(value, float):
            return "" if value is None else str(value)
        if _UNIT_OF.get(name) == "time" and instance.units.get("time") == "h":
            return "{}:{:02} h".format(*divmod(round(60 * value), 60))
        number = f"{value:,.2f}".rstrip("0").rstrip(".")
        return f"{number} {instance.units.get(_UNIT_OF.get(name, ''), '')}".strip()

    wanted = [
        (index, name) for index, name in enumerate(table[0]) if not _NOT_SHOWN.fullmatch(name)
    ]
    return [{name: shown(name, row[index]) for index, name in wanted} for row in table[1:]]


def _source(rows: list[Row], **more: Any) -> Any:
    return models.ColumnDataSource({name: [row[name] for row in rows] for name in rows[0]} | more)


def _draw(chart: Any, instance: Instance, verdict: Verdict, points: np.ndarray) -> list[list[Any]]:
    """Returns what belongs to each open depot."""
    routes = _rows(routes_table(instance, verdict), instance)
    stops = [
        {"customer": row["customer"]}
        | {k: v for k, v in row.items() if k not in ("depot", "vehicle")}
        for row in _rows(stops_table(instance, verdict), instance)
    ]
    lines, dots, size = [], [], 8 if len(points) < 300 else 4
    groups, firsts = (
        list[list[Any]](),
        np.cumsum([0, *(len(t.route.customers) for t in verdict.trips)]),
    )
    for rank, depot in enumerate(verdict.depot_loads):
        own = [number for number, trip in enumerate(verdict.trips) if trip.route.depot == depot]
        groups.append([])
        if own:
            paths = [points[list(verdict.trips[number].places)] for number in own]
            shades = own if len(verdict.depot_loads) == 1 else [rank] * len(own)
            colours = [palettes.Category10[10][shade % 10] for shade in shades]
            xs, ys = ([path[:, side].tolist() for path in paths] for side in (0, 1))
            source = _source([routes[number] for number in own], xs=xs, ys=ys, colour=colours)
            lines.append(
                chart.multi_line(
                    source=source, color="colour", line_width=1.5, alpha=0.7, hover_line_width=4
                )
            )
            visits = [stop for number in own for stop in stops[firsts[number] : firsts[number + 1]]]
            places = [
                len(instance.depots) + c for n in own for c in verdict.trips[n].route.customers
            ]
            source = _source(visits, x=points[places, 0], y=points[places, 1])
            dots.append(chart.scatter(source=source, size=size, color="#333333", level="overlay"))
            groups[-1] += [lines[-1], dots[-1]]

    if verdict.unserved:
        x, y = points[np.add(verdict.unserved, len(instance.depots))].T
        source = _source(stops[firsts[-1] :], x=x, y=y)
        dots.append(chart.scatter(source=source, marker="x", size=size + 2, color="#d62728"))

    table = depots_table(instance, verdict)
    opened = dict(zip(verdict.depot_loads, _rows(table, instance)))
    closed = {name: "" for name in table[0] if not _NOT_SHOWN.fullmatch(name)} | {
        "routes": "closed"
    }
    depots = [
        opened.get(d, closed | {"depot": instance.label("depots", d)})
        for d in range(len(instance.depots))
    ]
    fills, (x, y) = (
        ["black" if d in opened else "white" for d in range(len(depots))],
        points[: len(depots)].T,
    )
    source = _source(depots, x=x, y=y, fill=fills)
    squares = chart.scatter(
        source=source,
        marker="square",
        size=12,
        fill_color="fill",
        line_color="black",
        level="overlay",
    )
    if len(depots) <= _MOST_LABELS:
        chart.text(source=source, text="depot", x_offset=8, y_offset=-4, text_font_size="12px")
    # A stop lies on its route, so their tips must go to different sides.
    hovers = ([squares], depots, "above"), (dots, stops, "left"), (lines, routes, "right")
    for renderers, rows, side in hovers:
        tips = [(name.replace("_", " "), f"@{name}") for row in rows[:1] for name in row]
        chart.add_tools(
            models.HoverTool(
                renderers=renderers,
                tooltips=tips,
                attachment=side,
                line_policy="interp",
                visible=False,
            )
        )
    return groups
