"""The times of a stretch of stops in four numbers, and the instance's times in those terms.

A vehicle that comes too late is put back to the end of the window, and the time by which it is put
back is its time warp (Nagata, Braysy and Dullaert 2010). Times are counted in the distance that a
vehicle drives meanwhile.
"""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lrp.lns.resources.duration import DURATION
from lrp.lns.resources.resource import above
from lrp.toolkit.compiling.jit import inlined, record
from lrp.toolkit.network import SLACK

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem


class Segment(NamedTuple):
    """The least duration and time warp of a stretch of stops, and the starts that give both."""

    duration: float
    warp: float
    earliest: float
    latest: float


SEGMENT = (float, len(Segment._fields))  # as a field of a record
_TIMING = record(
    pace=float,  # the time that a unit of distance takes
    limit=float,  # on a route's duration
    hourly=float,  # the cost of a unit of time
    reload=float,  # the time at the depot between two trips
    shift_start=float,
    shift_end=float,
)


class Timetable(NamedTuple):
    """All times of an instance, in units of distance."""

    stops: np.ndarray  # a row with the segment of each place; a depot's has its hours
    releases: np.ndarray  # for each place
    vehicles: np.ndarray  # a `_TIMING` for each type
    table: np.ndarray  # of travel times; empty if they follow from the vehicles' `pace`
    needed: int  # 1 if the instance calls for the resource; a bool would double the kernels


def timetable_of(problem: "SearchProblem", features: tuple[str, ...]) -> Timetable:
    """Return the problem's times for a resource that any of these `features` calls for."""
    per_time = problem.roads.per_time
    duration = DURATION.prepare(problem)
    opens = per_time * problem.of_places("window_start")
    closes = per_time * problem.of_places("window_end") * SLACK
    vehicles = np.zeros(len(duration.pace), _TIMING)
    vehicles["pace"] = duration.pace
    vehicles["limit"] = duration.limit
    vehicles["hourly"] = problem.of_vehicles("cost_per_hour") * problem.network.scale / per_time
    vehicles["reload"] = per_time * problem.of_vehicles("reload_time")
    vehicles["shift_start"] = per_time * problem.of_vehicles("shift_start")
    vehicles["shift_end"] = per_time * problem.of_vehicles("shift_end") * SLACK
    return Timetable(
        stops=np.column_stack([duration.service, np.zeros(len(opens)), opens, closes]),
        releases=per_time * problem.of_places("release_time"),
        vehicles=vehicles,
        table=problem.roads.durations,
        needed=1 if problem.instance.features.intersection(features) else 0,
    )


@inlined
def joined(first: Segment, travel: float, second: Segment) -> Segment:
    """The segment of one stretch, a leg that takes so long, and another stretch."""
    delta = first.duration - first.warp + travel  # from the start of the first to the second
    waiting = larger(second.earliest - delta - first.latest, 0.0)
    warp = larger(first.earliest + delta - second.latest, 0.0)
    return Segment(
        duration=first.duration + second.duration + travel + waiting,
        warp=first.warp + second.warp + warp,
        earliest=larger(second.earliest - delta, first.earliest) - waiting,
        latest=smaller(second.latest - delta, first.latest) + warp,
    )


@inlined
def moment(earliest: float, latest: float) -> Segment:
    """The segment of an event that takes no time, and must happen between these two times."""
    return Segment(duration=0.0, warp=0.0, earliest=earliest, latest=latest)


@inlined
def warp_before(own: Timetable, tail: np.record, customer: int) -> float:
    """The least time warp if the customer comes before this tail, however short the way is."""
    return joined(stop_at(own, customer), 0.0, read(tail.times)).warp


@inlined
def larger(one: float, other: float) -> float:
    """The larger of two numbers. Unlike `max` it is one instruction, as it need not mind NaN."""
    return one if one > other else other


@inlined
def smaller(one: float, other: float) -> float:
    """The smaller of two numbers, in one instruction."""
    return one if one < other else other


@inlined
def read(field: np.ndarray) -> Segment:
    """The segment that an array of four numbers holds."""
    return Segment(duration=field[0], warp=field[1], earliest=field[2], latest=field[3])


@inlined
def write(field: np.ndarray, segment: Segment) -> None:
    """Store a segment in an array of four numbers."""
    field[0], field[1], field[2], field[3] = segment


@inlined
def stop_at(own: Timetable, place: int) -> Segment:
    """The segment of one stop: its service time and its window."""
    return read(own.stops[np.uint64(place)])


@inlined
def travel(own: Timetable, route: np.record, start: int, end: int, length: float) -> float:
    """The time of the leg between two places."""
    if len(own.table):
        return own.table[np.uint64(start), np.uint64(end)]
    return own.vehicles[route.vehicle].pace * length


@inlined
def departure(own: Timetable, route: np.record) -> Segment:
    """The moment of leaving, within the vehicle's shift and the depot's hours."""
    vehicle = own.vehicles[route.vehicle]
    shift = moment(vehicle.shift_start, vehicle.shift_end)
    return joined(shift, 0.0, stop_at(own, route.depot))


@inlined
def arrival(own: Timetable, route: np.record, returns: bool) -> Segment:
    """The moment at which the route is over."""
    closing = stop_at(own, route.depot).latest if returns else math.inf
    return moment(0.0, smaller(closing, own.vehicles[route.vehicle].shift_end))


@inlined
def set_totals(route: Any, whole: Segment) -> None:
    """Give a route's record the duration and the time warp of the segment of all its stops."""
    route.duration = whole.duration
    route.warp = whole.warp


@inlined
def lateness(own: Timetable, route: np.record) -> float:
    """The route's time warp, and its time beyond the limit on its duration."""
    return route.warp + above(route.duration, own.vehicles[route.vehicle].limit)


@inlined
def time_cost(own: Timetable, route: np.record) -> float:
    """What the route's duration costs at its vehicle's hourly rate."""
    return own.vehicles[route.vehicle].hourly * route.duration
