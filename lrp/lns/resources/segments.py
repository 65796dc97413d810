"""The times of a stretch of stops in four numbers, and the instance's times in those terms.

A vehicle that comes too late is put back to the end of the window, and the time by which it is put
back is its time warp (Nagata, Braysy and Dullaert 2010). A segment is a tuple of the least duration
of a stretch, its least time warp, and the earliest and the latest start that give both. Times are
counted in the distance that a vehicle drives meanwhile.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lrp.lns.resources.duration import DURATION
from lrp.lns.resources.resource import above
from lrp.toolkit.compiling.jit import inlined, record
from lrp.toolkit.network import SLACK

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem


Segment = tuple[float, float, float, float]
SEGMENT = (float, 4)  # as a field of a record
_TIMING = record(
    pace=float, limit=float, hourly=float, reload=float, shift_start=float, shift_end=float
)


class Timetable(NamedTuple):
    stops: np.ndarray  # the segment of each place; a depot's has its hours
    releases: np.ndarray  # for each place
    vehicles: np.ndarray
    table: np.ndarray  # of travel times; empty if they follow from the vehicles' `pace`
    features: int  # how many of the features that call for the resource the instance has


def timetable_of(problem: "SearchProblem", features: tuple[str, ...]) -> Timetable:
    per_time, duration = problem.roads.per_time, DURATION.prepare(problem)
    stops = np.zeros((len(duration.service), 4))
    stops[:, 0], stops[:, 2] = duration.service, per_time * problem.of_places("window_start")
    stops[:, 3] = per_time * problem.of_places("window_end") * SLACK
    vehicles = np.zeros(len(duration.pace), _TIMING)
    vehicles["pace"], vehicles["limit"] = duration.pace, duration.limit
    vehicles["hourly"] = problem.of_vehicles("cost_per_hour") * problem.network.scale / per_time
    vehicles["reload"] = per_time * problem.of_vehicles("reload_time")
    vehicles["shift_start"] = per_time * problem.of_vehicles("shift_start")
    vehicles["shift_end"] = per_time * problem.of_vehicles("shift_end") * SLACK
    releases = per_time * problem.of_places("release_time")
    used = len(problem.instance.features.intersection(features))
    return Timetable(stops, releases, vehicles, problem.roads.durations, used)


@inlined
def joined(first: Segment, travel: float, second: Segment) -> Segment:
    """The segment of one stretch, a leg that takes so long, and another stretch."""
    delta = first[0] - first[1] + travel
    waiting = larger(second[2] - delta - first[3], 0.0)
    warp = larger(first[2] + delta - second[3], 0.0)
    return (
        first[0] + second[0] + travel + waiting,
        first[1] + second[1] + warp,
        larger(second[2] - delta, first[2]) - waiting,
        smaller(second[3] - delta, first[3]) + warp,
    )


@inlined
def warp_before(own: Timetable, tail: np.record, customer: int) -> float:
    """The least time warp if the customer comes before this tail, however short the way is."""
    return joined(stop_at(own, customer), 0.0, read(tail.times))[1]


@inlined
def larger(one: float, other: float) -> float:
    """Unlike `max`, this is one instruction, as it need not mind what is not a number."""
    return one if one > other else other


@inlined
def smaller(one: float, other: float) -> float:
    return one if one < other else other


@inlined
def read(field: np.ndarray) -> Segment:
    return field[0], field[1], field[2], field[3]


@inlined
def write(field: np.ndarray, segment: Segment) -> None:
    field[0], field[1], field[2], field[3] = segment


@inlined
def stop_at(own: Timetable, place: int) -> Segment:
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
    shift = 0.0, 0.0, vehicle.shift_start, vehicle.shift_end
    return joined(shift, 0.0, stop_at(own, route.depot))


@inlined
def arrival(own: Timetable, route: np.record, returns: bool) -> Segment:
    """The moment at which the route is over."""
    closing = own.stops[route.depot, 3] if returns else math.inf
    return 0.0, 0.0, 0.0, smaller(closing, own.vehicles[route.vehicle].shift_end)


@inlined
def lateness(own: Timetable, route: np.record) -> float:
    """The route's time warp, and its time beyond the limit on its duration."""
    return route.warp + above(route.duration, own.vehicles[route.vehicle].limit)


@inlined
def time_cost(own: Timetable, route: np.record) -> float:
    return own.vehicles[route.vehicle].hourly * route.duration
