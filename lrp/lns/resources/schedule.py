"""Drivers' breaks and several windows, for which a route is timed stop by stop.

The summaries of `windows` and `trip_times` know neither, so they can only be too hopeful. They rule
out most positions, and for the rest `kernel/whole_routes` has their totals replaced by the true
ones. The functions here allow `own` to be None.
"""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lrp.lns.preparation.geometry import Geometry, distance_in
from lrp.lns.resources.resource import Resource, above
from lrp.lns.resources.segments import Timetable, larger, smaller, stop_at, timetable_of, travel
from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.schedule import JUST_AFTER
from lrp.toolkit.compiling.jit import inlined, subroutine
from lrp.toolkit.network import SLACK

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem

FEATURES = ("breaks", "several windows")


class Schedule(NamedTuple):
    """The times of an instance, with its windows and breaks, in units of distance."""

    times: Timetable
    distance: np.ndarray
    geometry: Geometry | None
    marker: float  # of a missing road; infinite if there is none
    windows: np.ndarray  # a row with the start and the end of each, for one place after another
    firsts: np.ndarray  # for each place, its first row there; and the number of rows
    break_after: np.ndarray  # for each vehicle type
    break_length: np.ndarray


class _Run(NamedTuple):
    """How a route goes from one time of departure."""

    duration: float
    warp: float
    waiting: float
    slack: float  # how much later it could leave, and still use the same windows


def _prepare(problem: "SearchProblem") -> Schedule:
    per_time = problem.roads.per_time
    places = [problem.instance.places[place] for place in problem.order]
    windows = [
        getattr(place, "windows", ()) or [(place.window_start, place.window_end)]
        for place in places
    ]
    return Schedule(
        times=timetable_of(problem, FEATURES),
        distance=problem.network.distance,
        geometry=problem.geometry,
        marker=problem.roads.marker,
        windows=np.array([span for own in windows for span in own]) * [1, SLACK] * per_time,
        firsts=np.cumsum([0, *map(len, windows)]),
        break_after=problem.of_vehicles("break_after") * per_time,
        break_length=problem.of_vehicles("break_length") * per_time,
    )


@inlined
def _driving(own: Schedule, route: np.record, start: int, end: int) -> float:
    length = distance_in(own.distance, own.geometry, start, end)
    if length >= own.marker:
        length -= own.marker
    return travel(own.times, route, start, end, length)


@inlined
def _release(own: Schedule, route: np.record, visits: np.ndarray, first: int, count: int) -> float:
    """The time at which all orders are released of the trip that begins with `visits[first]`."""
    release = 0.0
    for index in range(first, count):
        if visits[index] == route.depot:
            break
        release = larger(release, own.times.releases[visits[index]])
    return release


@subroutine
def _run(
    own: Schedule, route: np.record, visits: np.ndarray, count: int, returns: bool, leaving: float
) -> _Run:
    """Drive from the time of `leaving`. A vehicle that is too late is put back."""
    vehicle = own.times.vehicles[route.vehicle]
    closing = stop_at(own.times, route.depot).latest
    break_after = own.break_after[route.vehicle]
    now = leaving
    driven = breaks = waiting = 0.0
    warp = above(leaving, closing)
    slack = closing - leaving
    here = int(route.depot)
    for index in range(count + 1):
        is_end = index == count
        place = int(route.depot) if is_end else visits[index]
        if returns or not is_end:
            time = _driving(own, route, here, place)
            driven += time
            # A break that falls due just on arriving is taken, unless the vehicle is home.
            due = np.floor(driven / break_after * (1 - TOLERANCE if is_end else 1 + TOLERANCE))
            now += time + larger(due - breaks, 0.0) * own.break_length[route.vehicle]
            breaks = larger(due, breaks)
        if is_end:
            opens, closes = 0.0, smaller(closing if returns else math.inf, vehicle.shift_end)
        elif place == route.depot:
            now += vehicle.reload
            opens, closes = _release(own, route, visits, index + 1, count), closing
        else:
            row = own.firsts[place]
            while now > own.windows[row, 1] and row + 1 < own.firsts[place + 1]:
                row += 1
            opens, closes = own.windows[row, 0], own.windows[row, 1]
        waiting += above(opens, now)
        now = larger(now, opens)
        slack = smaller(slack, waiting + closes - now)
        warp += above(now, closes)
        now = smaller(now, closes) + stop_at(own.times, place).duration
        here = place
    duration = now - leaving + warp - above(leaving, closing)
    return _Run(duration=duration, warp=warp, waiting=waiting, slack=larger(slack, 0.0))


@inlined
def time_route(
    own: Schedule | None, route: Any, visits: np.ndarray, count: int, returns: bool
) -> None:
    """Set the duration and the time warp of a route with the first `count` places of `visits`.

    Leaving later saves waiting until some window is missed. The next window may then suit better,
    so each such departure is tried, for as long as the route is in time.
    """
    if own is not None:
        leaving = larger(
            own.times.vehicles[route.vehicle].shift_start, stop_at(own.times, route.depot).earliest
        )
        leaving = larger(leaving, _release(own, route, visits, 0, count))
        run = _run(own, route, visits, count, returns, leaving)
        route.warp = run.warp
        route.duration = run.duration - smaller(run.waiting, run.slack)
        while run.warp == 0 and run.waiting > run.slack:
            leaving += run.slack + JUST_AFTER * (leaving + run.duration)
            run = _run(own, route, visits, count, returns, leaving)
            if run.warp == 0:
                duration = run.duration - smaller(run.waiting, run.slack)
                route.duration = smaller(route.duration, duration)


SCHEDULE = Resource(
    name="schedule",
    features=FEATURES,
    prepare=_prepare,
    binds=lambda own: own.times.needed,
)
