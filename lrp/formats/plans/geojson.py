"""A solution as GeoJSON."""

import json
import math
from itertools import islice, pairwise
from typing import Any

import numpy as np

from lrp.formats.plans.stop_lists import routes_table, stop_rows
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.verify import Verdict

Line = list[list[float]]


def require_coordinates(instance: Instance) -> None:
    if instance.coordinates is None:
        raise InputError(f"{instance.name} has no coordinates, so it cannot be put on a map")


def render_geojson(instance: Instance, verdict: Verdict) -> str:
    """Points are longitude, latitude; an instance in x, y keeps its own plane."""
    points, on_globe = _points(instance), instance.rounding in (GREAT_CIRCLE, "geo")

    def feature(shape: str, coordinates: Any, **properties: Any) -> dict[str, Any]:
        geometry = {"type": shape, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    shown = ["route", "stop", *["trip"] * ("several trips" in instance.features)]
    shown += ["arrival", "waiting", "service_start"] * instance.scheduled
    stops = iter(stop_rows(instance, verdict))

    def customer(index: int, stop: dict[str, Any]) -> dict[str, Any]:
        facts = {"id": stop["customer"]} | {name: stop.get(name) for name in shown}
        return feature("Point", points[len(instance.depots) + index], kind="customer", **facts)

    features = [
        feature("Point", points[i], kind="depot", id=instance.label("depots", i), open=is_open)
        for i in range(len(instance.depots))
        for is_open in [i in verdict.depot_loads]
    ]
    header, *rows = routes_table(instance, verdict)
    for trip, row in zip(verdict.trips, rows):
        line = [points[place] for place in trip.places]
        parts = _cut_at_antimeridian(line) if on_globe else [line]
        facts = {"kind": "route", **dict(zip(header, row))}
        if len(parts) == 1:
            features.append(feature("LineString", parts[0], **facts))
        else:
            features.append(feature("MultiLineString", parts, **facts))
        for stop, visit in zip(islice(stops, len(trip.schedule)), trip.schedule):
            features.append(customer(visit.customer, stop))
    features += map(customer, verdict.unserved, stops)
    return (
        json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False) + "\n"
    )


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
    if abs(end[0] - start[0]) <= 180:
        return [[start, end]]
    edge = math.copysign(180, start[0])
    if end[0] == -edge:
        return [[start, [edge, end[1]]]]
    if start[0] == edge:
        return [[[-edge, start[1]], end]]
    share = (edge - start[0]) / (end[0] + 2 * edge - start[0])
    latitude = start[1] + share * (end[1] - start[1])
    return [[start, [edge, latitude]], [[-edge, latitude], end]]
