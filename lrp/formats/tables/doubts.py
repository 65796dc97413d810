"""Warns where tables can be read, but probably do not mean what they are read as."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lrp.formats.tables.amounts import Amounts
from lrp.formats.tables.headers.naming import column_flag
from lrp.formats.tables.records import Records
from lrp.formats.tables.units import parse_unit
from lrp.model.errors import warn
from lrp.model.instance import Instance
from lrp.model.items import VehicleType
from lrp.model.travel import GREAT_CIRCLE

_WIDEST_REGION = 20  # degrees
_APART = 1.0  # km between two places, beyond which no road between them has length 0
_APART_IN_PLANE = 0.05  # the same as a share of the map's width, if x and y have no known scale
_SHORTEST = 0.7  # a road seems too short below this share of the straight line, less `_APART`
_SAMPLED_ROWS = 200


def degrees_as_plane(instance: Instance, customers: Records) -> None:
    """Columns x and y with no unit whose numbers are those of one region of the globe."""
    points = instance.coordinates
    if customers.axes != "x, y" or points is None or instance.matrix is not None:
        return
    span, (x, y) = np.ptp(points, axis=0).max(), np.abs(points).max(axis=0)
    fine = np.mean(points.round(2) != points) > 0.5
    regional = span < _WIDEST_REGION and max(2, 1.5 * span) < max(x, y) <= 180 and min(x, y) <= 90
    if fine and regional and not customers.amounts["x"].stated():
        meanings = ("lon", "lat") if y <= 90 else ("lat", "lon")
        flags = (column_flag(customers.headings[a].title, m) for a, m in zip("xy", meanings))
        warn(
            f"x and y look like degrees, but are read as a plane in "
            f"{instance.units.get('distance', 'units of distance')}. If they are degrees, name "
            f"them lat and lon, or add {' '.join(flags)}"
        )


def single_vehicles(vehicles: Sequence[VehicleType], records: Records) -> None:
    """Two types would not be alike, so rows that are must be single vehicles."""
    if "count" in records.headings or records.single:
        return
    firsts: dict[VehicleType, int] = {}
    for number, vehicle in zip(records.numbers, vehicles):
        if (first := firsts.setdefault(replace(vehicle, id=""), number)) != number:
            warn(
                f"{records.sheet.name}: rows {first} and {number} are alike, so each row may be "
                "one vehicle, but each is read as a type with any number of vehicles. If there is "
                "one of each, add a column 'count' of ones"
            )
            return


def roads_too_short(instance: Instance, name: str, table: Amounts) -> None:
    """A 0 between places that lie apart, or a road far shorter than the straight line."""
    if instance.coordinates is None:
        return
    plane, m = replace(instance, matrix=None, durations=None), len(instance.depots)
    everywhere, globe = np.arange(len(instance.places)), instance.rounding == GREAT_CIRCLE
    apart = _APART if globe else _APART_IN_PLANE * np.ptp(instance.coordinates, axis=0).max()
    unit = parse_unit(instance.units.get("distance", "")) if globe and name == "distances" else None
    rows = np.flatnonzero(np.count_nonzero(table.values[:, m:] == 0, axis=1) > (everywhere >= m))
    for start in [*rows, *everywhere[:: 1 + len(everywhere) // _SAMPLED_ROWS]]:
        # People do set the way back to a depot to 0, for routes that need not return.
        direct, road = plane.travel(start, everywhere[m:]), table.values[start, m:]
        wrong = (road == 0) & (direct > apart)
        if unit:
            wrong |= road * unit.size < _SHORTEST * direct - apart
        for end in np.flatnonzero(wrong)[:1]:
            advice = (
                "If the look-up failed, leave the cell empty, which means no road"
                if road[end] == 0
                else "Check the unit, the order of the places, and that lat and lon are not swapped"
            )
            warn(
                f"{table.place}: the {name[:-1]} from {instance.place_name(start)} to "
                f"{instance.place_name(m + end)} is {road[end]:.4g} and is used so, though they "
                f"lie {direct[end]:.3g}{' km' * globe} apart. {advice}"
            )
            return
