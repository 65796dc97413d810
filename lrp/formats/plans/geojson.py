"""A solution as GeoJSON."""

import json
import math
from itertools import pairwise
from typing import Any

import numpy as np

from lrp.formats.plans.stop_lists import routes_table, stop_rows
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.verify import Verdict

Line = list[list[float]]


def require_coordinates(instance: Instance) -> None:
    """Refuse an instance that has only a matrix, and so cannot be drawn."""
    if instance.coordinates is None:
        raise InputError(f"{instance.name} has no coordinates, so it cannot be put on a map")


def render_geojson(instance: Instance, verdict: Verdict) -> str:
    """The text of a GeoJSON file with the plan's depots, routes and customers.

    Points on the globe are longitude, latitude. An instance in x, y keeps its own plane.
    """
    points = _points(instance)
    on_globe = instance.rounding in (GREAT_CIRCLE, "geo")
    shown = ["route", "stop"]
    if "several trips" in instance.features:
        shown.append("trip")
    if instance.scheduled:
        shown += ["arrival", "waiting", "service_start"]
    if "breaks" in instance.features:
        shown.append("breaks")
    stops = stop_rows(instance, verdict)

    def customer(index: int, stop: dict[str, Any]) -> dict[str, Any]:
        facts = {"id": stop["customer"]} | {name: stop.get(name) for name in shown}
        return _feature("Point", points[len(instance.depots) + index], kind="customer", **facts)

    features = []
    for depot in range(len(instance.depots)):
        label = instance.label("depots", depot)
        is_open = depot in verdict.depot_loads
        features.append(_feature("Point", points[depot], kind="depot", id=label, open=is_open))
    header, *rows = routes_table(instance, verdict)
    for driven, row in zip(verdict.trips, rows):
        line = [points[place] for place in driven.places]
        parts = _cut_at_antimeridian(line) if on_globe else [line]
        facts = {"kind": "route", **dict(zip(header, row))}
        if len(parts) == 1:
            features.append(_feature("LineString", parts[0], **facts))
        else:
            features.append(_feature("MultiLineString", parts, **facts))
        features += [customer(visit.customer, next(stops)) for visit in driven.schedule]
    features += [customer(index, next(stops)) for index in verdict.unserved]
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, ensure_ascii=False) + "\n"


def _feature(shape: str, coordinates: Any, **properties: Any) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _points(instance: Instance) -> Line:
    """All places as GeoJSON has them. TSPLIB's GEO has the latitude first, and both as DDD.MM."""
    points = instance.coordinates
    assert points is not None
    if instance.rounding == "geo":
        minutes, degrees = np.modf(points[:, ::-1])
        points = degrees + minutes * 100 / 60
        points[:, 0] -= 360 * np.round(points[:, 0] / 360)  # some files count east up to 360
        points = points.round(9)
    line: Line = points.tolist()
    return line


def _cut_at_antimeridian(line: Line) -> list[Line]:
    """Cut a line into parts of which none crosses longitude 180 (RFC 7946, section 3.1.9)."""
    parts: list[Line] = []
    for leg in pairwise(line):
        for start, end in _pieces(*leg):
            if parts and parts[-1][-1] == start:
                parts[-1].append(end)
            else:
                parts.append([start, end])
    return parts


def _pieces(start: list[float], end: list[float]) -> list[Line]:
    """A leg goes the shorter way round the globe, which may take a piece on either side."""
    start_lon, start_lat = start
    end_lon, end_lat = end
    if abs(end_lon - start_lon) <= 180:
        return [[start, end]]
    edge = math.copysign(180, start_lon)
    if end_lon == -edge:
        return [[start, [edge, end_lat]]]
    if start_lon == edge:
        return [[[-edge, start_lat], end]]
    share = (edge - start_lon) / (end_lon + 2 * edge - start_lon)
    latitude = start_lat + share * (end_lat - start_lat)
    return [[start, [edge, latitude]], [[-edge, latitude], end]]
