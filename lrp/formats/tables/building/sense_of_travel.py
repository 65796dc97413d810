"""Refuses distances and times that can be read, but do not fit the places."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lrp.formats.tables.faults import Fault, Kind
from lrp.formats.tables.numbers.amounts import Amounts
from lrp.formats.tables.numbers.records import Records
from lrp.formats.tables.units import LONG_HOURS, Unit
from lrp.model.travel import GREAT_CIRCLE, RULES

_APART = 1.0  # km between two places, beyond which no road between them has length 0
_APART_IN_PLANE = 0.05  # the same as a share of the map's width, if x and y have no known scale
_SHORTEST = 0.7  # a road is too short below this share of the straight line, less `_APART`
_MOST_DETOUR = 100  # road distance over the straight line; beyond it the roads are in metres
_LEAST_DETOUR = 0.9  # below it they may be in miles
_FAR_APART = 10  # km, beyond which rounding cannot make a road seem that short
_SLOWEST = 2  # km/h; minutes that are read as hours give about 1
_SAMPLED_ROWS = 200  # of a matrix, that are compared with the straight lines
_HUGE = 1e9  # a value from here up only stands for a road that must not be used


class Map(NamedTuple):
    """The depots and the customers, with their `points` in that order."""

    depots: Records
    customers: Records
    points: np.ndarray

    @property
    def kilometres(self) -> float | None:
        """The kilometres in one unit of straight-line distance; None if x and y have no unit."""
        if "lat" in self.depots.amounts:
            return 1.0
        axes = (own.amounts[axis] for own in (self.customers, self.depots) for axis in "xy")
        return next((unit.size for column in axes for unit in column.stated()), None)

    def lines_from(self, start: int) -> np.ndarray:
        """The straight lines from a place to all, in kilometres if those are known."""
        between = RULES[GREAT_CIRCLE if "lat" in self.depots.amounts else "exact"]
        scale = self.kilometres or 1.0
        return between(self.points[start], self.points) * scale


def of_roads(name: str, matrix: Amounts, places: Map, unit: Unit | None) -> Iterator[Fault]:
    """Yield a fault if the matrix of this name does not fit the map. Distances are in `unit`."""
    scale = unit if places.kilometres and name == "distances" else None
    if fault := _too_short(name, matrix, places, scale):
        yield fault
    elif scale:
        yield from _in_another_unit(matrix, places, scale)


def _too_short(name: str, matrix: Amounts, places: Map, unit: Unit | None) -> Fault | None:
    """The first road that is 0, or far shorter than the straight line if it has a `unit`."""
    depots = len(places.depots.ids)
    ids = places.depots.ids + places.customers.ids
    width = np.ptp(places.points, axis=0).max()
    apart = _APART if places.kilometres else _APART_IN_PLANE * width
    # People do set the way back to a depot to 0, for routes that need not return.
    roads = matrix.values[:, depots:]
    everywhere = np.arange(len(ids))
    own_zeros = np.where(everywhere < depots, 0, 1)  # a customer's distance to itself
    with_zeros = np.flatnonzero(np.count_nonzero(roads == 0, axis=1) > own_zeros)
    for start in [*with_zeros, *everywhere[:: 1 + len(ids) // _SAMPLED_ROWS]]:
        direct = places.lines_from(start)[depots:]
        road = roads[start]
        wrong = (road == 0) & (direct > apart)
        way_on = "if the look-up failed, leave the cell empty, which means no road"
        if unit and not wrong.any():
            wrong = road * unit.size < _SHORTEST * direct - apart
            way_on = "check the unit, the order of the places, and that their axes are not swapped"
        if wrong.any():
            end = int(wrong.argmax())
            far = f"{direct[end]:.3g} km" if places.kilometres else f"{direct[end]:.3g}"
            cause = (
                f"the {name[:-1]} from '{ids[start] or start}' to '{ids[depots + end] or end}' is "
                f"{road[end]:.4g}, though they lie {far} apart"
            )
            way_on += ". If the coordinates are wrong, mend them or --ignore them"
            return Fault(Kind.NO_SENSE, matrix.file, cause, way_on=way_on)
    return None


def _in_another_unit(matrix: Amounts, places: Map, unit: Unit) -> Iterator[Fault]:
    depots = len(places.depots.ids)
    direct = places.lines_from(0)[depots:]
    road = matrix.values[0, depots:]
    detour = _usual_ratio(road * unit.size, direct)
    read_in = f"would be read in {(matrix.stated() or [unit])[0]}"
    if detour > _MOST_DETOUR:
        yield matrix.fault(f"{read_in}, but they look like metres", matrix.giving_unit("m"))
    elif detour < _LEAST_DETOUR and np.median(direct) > _FAR_APART:
        cause = f"{read_in}, but they are then shorter than the straight lines"
        yield matrix.fault(cause, matrix.giving_unit("miles"))


def of_paid_durations(
    durations: Amounts, distances: Amounts | None, places: Map | None, unit: Unit
) -> Iterator[Fault]:
    """Durations with no unit are paid for as hours. Yield a fault if they cannot be hours."""
    if distances:
        kilometres = distances.values[0] * unit.size
    elif places:
        kilometres = places.lines_from(0) * (1.0 if places.kilometres else unit.size)
    else:
        return
    hours_per_km = _usual_ratio(durations.values[0], kilometres)
    if hours_per_km > 1 / _SLOWEST:
        cause = f"has no unit, and would be paid for by the hour, at under {_SLOWEST} km/h"
        yield durations.fault(cause, durations.giving_unit("min"))


def of_paid_stops(records: Records) -> Iterator[Fault]:
    """Times at a stop with no unit are paid for as hours. Yield a fault for those too long."""
    for field in sorted(records.amounts.keys() & {"service_time", "reload_time", "break_length"}):
        column = records.amounts[field]
        if (column.values >= LONG_HOURS).any():
            cause = "has no unit, and would be paid for by the hour"
            yield column.fault(cause, column.giving_unit("min", "h", "s"))


def _usual_ratio(values: np.ndarray, lengths: np.ndarray) -> float:
    """The median of the values over the lengths, where there is a road; else not a number."""
    usable = (lengths > 0) & (np.maximum(values, lengths) < _HUGE)
    return float(np.median(values[usable] / lengths[usable])) if usable.any() else np.nan
