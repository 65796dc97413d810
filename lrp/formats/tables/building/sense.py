"""Refuses places and vehicles that can be read, but cannot be what they say."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from lrp.formats.tables.faults import Fault, Kind, typed
from lrp.formats.tables.numbers.amounts import Amounts
from lrp.formats.tables.numbers.records import Records
from lrp.formats.tables.words import plain
from lrp.model.items import VehicleType
from lrp.model.travel import GREAT_CIRCLE, RULES

_WIDEST_REGION = 20  # degrees
_NEAR_ORIGIN = 2  # numbers that all lie so near 0 are not taken for degrees
_OFF_ORIGIN = 1.5  # nor are those within so many times their own span of 0
_OFF_NULL_ISLAND = 3  # degrees from latitude and longitude 0, within which there is only sea
_FAR_OFF = 500  # km from the middle of the places, beyond which swapped axes are looked for
_OUTLYING = 4  # how many times farther off than usual, and than when swapped, such a place lies


def of_places(
    tables: Sequence[Records], points: np.ndarray, units: Mapping[str, str], has_distances: bool
) -> Iterator[Fault]:
    """Yield the faults of the `points`, which are those of these tables' rows in order."""
    if "lat" in tables[0].amounts:
        yield from _failed_look_ups(tables, points)
        yield from _swapped_axes(tables, points)
    elif "distance" in units and not has_distances:
        columns = [records.amounts[axis] for records in tables for axis in "xy"]
        if any(column.stated() for column in columns):
            return
        if grid := next((c for c in columns if plain(c.title) in ("easting", "northing")), None):
            cause = f"has no unit, and would be read as {units['distance']}"
            yield grid.fault(cause, grid.giving_unit("m", "km"))
        elif _look_like_degrees(points):
            meanings = ("lon", "lat") if np.abs(points[:, 1]).max() <= 90 else ("lat", "lon")
            named = " ".join(typed("column", f"{c.title}={m}") for c, m in zip(columns, meanings))
            way_on = (
                f"if they are degrees, name them lat and lon, as with {named}. If not, give them "
                f"their unit, as in '{columns[0].title} ({units['distance']})'"
            )
            cause = f"x and y look like degrees, but would be read as {units['distance']}"
            yield tables[-1].table.fault(Kind.NO_SENSE, cause, way_on=way_on)


def _failed_look_ups(tables: Sequence[Records], points: np.ndarray) -> Iterator[Fault]:
    at_zero = np.count_nonzero(points, axis=1) == 0
    if (np.abs(points[~at_zero]).max(axis=1) < _OFF_NULL_ISLAND).any():
        return
    cause = "has latitude and longitude 0, as a failed look-up leaves"
    yield from _of_rows(tables, at_zero, cause, "give its real place, or remove it")


def _swapped_axes(tables: Sequence[Records], points: np.ndarray) -> Iterator[Fault]:
    """Yield the places that lie far from all others, but among them if their axes are swapped."""
    between = RULES[GREAT_CIRCLE]
    middle = np.median(points, axis=0)
    given = between(middle, points)
    swapped = between(middle, points[:, ::-1])
    near = np.maximum(swapped, np.median(given))
    cause = "lies far from the other places, and among them if lat and lon are swapped"
    way_on = "swap them here, or in all the other places if it is those that are wrong"
    yield from _of_rows(tables, given > np.maximum(_FAR_OFF, _OUTLYING * near), cause, way_on)


def _of_rows(
    tables: Sequence[Records], places: np.ndarray, cause: str, way_on: str
) -> Iterator[Fault]:
    """Yield a fault for each place that is true in the mask `places`."""
    rows = [(own.table, n, name) for own in tables for n, name in zip(own.table.numbers, own.ids)]
    for place in np.flatnonzero(places):
        table, number, name = rows[place]
        sentence = f"{name or 'this place'} {cause}"
        yield Fault(
            Kind.NO_SENSE, table.file, sentence, row=int(number), column="lat, lon", way_on=way_on
        )


def _look_like_degrees(points: np.ndarray) -> bool:
    """Whether the numbers are those of one region of the globe."""
    span = np.ptp(points, axis=0).max()
    x, y = np.abs(points).max(axis=0)
    is_regional = span < _WIDEST_REGION and max(_NEAR_ORIGIN, _OFF_ORIGIN * span) < max(x, y)
    is_on_globe = max(x, y) <= 180 and min(x, y) <= 90
    are_mostly_fractions = np.mean(points.round() != points) > 0.5
    return bool(is_regional and is_on_globe and are_mostly_fractions)


def of_vehicles(records: Records, vehicles: Sequence[VehicleType]) -> Iterator[Fault]:
    """Yield the faults of the fleet."""
    table = records.table
    numbers = table.numbers.tolist()
    if not table.columns.keys() & {"count", "plate"}:
        firsts: dict[object, int] = {}
        for row, vehicle in enumerate(vehicles):
            further = [column.codes[row] for column in table.further.values()]
            owning = [column.codes[row] for f, column in table.columns.items() if "cost" in f]
            first = firsts.setdefault((replace(vehicle, id=""), *further, *owning), numbers[row])
            if first != numbers[row] and vehicle != VehicleType():
                cause = f"it is like row {first}, so each row may be one vehicle, or a type"
                way_on = "add a column 'count', which is empty for any number"
                if ids := table.columns.get("id"):
                    way_on += f", or {typed('column', f'vehicles.{ids.title}=plate')} for one each"
                yield Fault(
                    Kind.NO_SENSE,
                    table.file,
                    cause,
                    row=numbers[row],
                    column="count",
                    way_on=way_on,
                )
    names = records.ids
    if len(names) > 2 and all(names[:-1]) and not names[-1]:
        cause = "this looks like a row of totals"
        way_on = "remove it, or give it an id"
        yield Fault(Kind.NO_SENSE, table.file, cause, row=numbers[-1], way_on=way_on)
    speeds = records.by_row("speed")
    for row in np.flatnonzero(np.isnan(speeds) & np.isfinite(speeds).any()).tolist():
        cause = "speed is empty, though other vehicles have one"
        yield Fault(Kind.MISSING, table.file, cause, row=numbers[row], column="speed")
    yield from _per_trip_or_day(records, vehicles)


def _per_trip_or_day(records: Records, vehicles: Sequence[VehicleType]) -> Iterator[Fault]:
    """A capacity is that of one trip, and a cost or a limit that of all a vehicle's trips."""
    table = records.table
    for field in records.amounts:
        if field not in table.columns or field == "reload_time":
            continue
        column = table.columns[field]
        wrong = ["day", "shift"] if field.startswith("capacity") else ["trip"]
        units = records.amounts[field].units
        for row, vehicle in enumerate(vehicles if units else ()):
            unit = units[column.codes[row]]
            if vehicle.max_trips != 1 and unit and unit.per and unit.per.label in wrong:
                cause = (
                    f"'{column.title}' is per {unit.per}, which is not modelled for several trips"
                )
                number = int(table.numbers[row])
                way_on = "set max_trips to 1, or remove the column"
                yield Fault(
                    Kind.NO_SENSE, table.file, cause, row=number, column=column.title, way_on=way_on
                )


def of_speeds_beside(durations: Amounts, vehicles: Records) -> Iterator[Fault]:
    """Yield a fault if the vehicles have speeds too."""
    if np.isfinite(vehicles.by_row("speed")).any():
        title = vehicles.amounts["speed"].title
        way_on = f"choose with {typed('ignore', title)} or {typed('ignore', 'durations')}"
        cause = f"there is a speed, and a table of durations in {durations.file}"
        yield vehicles.table.fault(Kind.NO_SENSE, cause, way_on=way_on)
