"""A solution as GeoJSON."""

import json
from itertools import islice
from typing import Any

from lrp.formats.plans.stop_lists import routes_table, stop_rows
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.verify import Verdict


def require_coordinates(instance: Instance) -> None:
    if instance.coordinates is None:
        raise InputError(f"{instance.name} has no coordinates, so it cannot be put on a map")


def render_geojson(instance: Instance, verdict: Verdict) -> str:
    """Points are longitude, latitude; an instance in x, y keeps its own plane."""
    assert instance.coordinates is not None
    points = instance.coordinates.tolist()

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
        features.append(feature("LineString", line, kind="route", **dict(zip(header, row))))
        for stop, visit in zip(islice(stops, len(trip.schedule)), trip.schedule):
            features.append(customer(visit.customer, stop))
    features += map(customer, verdict.unserved, stops)
    return (
        json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False) + "\n"
    )
