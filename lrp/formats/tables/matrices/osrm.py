"""The saved reply of OSRM's table service: metres and seconds, depots first and then customers."""

from pathlib import Path
from typing import Any

import numpy as np

from lrp.formats.tables.amounts import Amounts
from lrp.formats.tables.units import KM, parse_unit
from lrp.model.errors import InputError, warn
from lrp.model.items import Customer, Depot
from lrp.model.travel import GREAT_CIRCLE, RULES

TABLES = ("distances", "durations")
_FARTHEST_SNAP = 5.0  # km that a point may lie from its place, beyond what OSRM says it moved it


def is_reply(content: dict[str, Any]) -> bool:
    return "vehicle_types" not in content and bool(content.keys() & {*TABLES, "code"})


def read_reply(
    content: dict[str, Any], path: Path, places: list[Depot | Customer], on_globe: bool
) -> dict[str, Amounts]:
    if content.get("code", "Ok") != "Ok":
        raise InputError(f"OSRM answered {content['code']}: {content.get('message', 'no table')}")
    found, size = {}, len(places)
    for table in (table for table in TABLES if table in content):
        try:
            matrix = np.array(content[table], dtype=float)
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"'{table}' must be a list of rows of numbers") from None
        if matrix.shape != (size, size):
            raise InputError(
                f"'{table}' has the shape {matrix.shape}, for {size} places; "
                "ask OSRM for all depots and then all customers, in the order of their tables"
            )
        # OSRM rounds to tenths, and may give a little below zero for places at one spot.
        matrix[(matrix < 0) & (matrix > -1)] = 0
        is_length = table == "distances"
        values, unit = (matrix / 1000, KM) if is_length else (matrix, parse_unit("s"))
        found[table] = Amounts(str(path), table, values, [unit])
    if not found:
        raise InputError("this reply of OSRM holds no table; ask its table service")
    if "distances" not in found:
        warn(f"{path} has no distances; ask OSRM for annotations=distance,duration to get them")
    for side in ("sources", "destinations") if on_globe else ():
        _check_order(content.get(side), places)
    return found


def _check_order(points: Any, places: list[Depot | Customer]) -> None:
    for number, (point, place) in enumerate(
        zip(points if isinstance(points, list) else [], places)
    ):
        try:
            here, there = np.array([(place.x, place.y), point["location"]], dtype=float)
            away = RULES[GREAT_CIRCLE](here, there) - float(point.get("distance", 0)) / 1000
        except (TypeError, ValueError, KeyError):
            continue
        if away > _FARTHEST_SNAP:
            raise InputError(
                f"point {number} is {away:.0f} km from '{place.id or number}'; OSRM takes lon,lat, "
                "and the order must be the depots and then the customers"
            )
