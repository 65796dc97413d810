"""What `windows` does, for routes with several trips or with release times.

A trip may leave only when all its orders are released, so an insertion can delay the start of its
own trip. A head therefore keeps the trip that is under way apart from all that came `before` it.
Heads and tails both note the latest `release` on that trip.
"""

import math
from typing import Any

import numpy as np

from lrp.lns.resources.resource import Resource, Summary
from lrp.lns.resources.segments import (
    SEGMENT,
    Segment,
    Timetable,
    arrival,
    departure,
    joined,
    larger,
    lateness,
    moment,
    read,
    set_totals,
    stop_at,
    time_cost,
    timetable_of,
    travel,
    warp_before,
    write,
)
from lrp.toolkit.compiling.jit import inlined

_FEATURES = ("release times", "several trips")


@inlined
def _until_released(earlier: Segment, release: float) -> Segment:
    """The segment of a stretch and the wait, if any, for the orders of the next trip."""
    return joined(earlier, 0.0, moment(release, math.inf))


@inlined
def _reloading(own: Timetable, route: np.record) -> Segment:
    time = own.vehicles[route.vehicle].reload
    return Segment(duration=time, warp=0.0, earliest=0.0, latest=math.inf)


@inlined
def _whole_head(head: np.record) -> Segment:
    """The segment of the earlier trips and of the one that is under way."""
    return joined(_until_released(read(head.before), head.release), 0.0, read(head.times))


@inlined
def _start(own: Timetable, route: np.record, head: Any) -> None:
    write(head.before, departure(own, route))
    write(head.times, stop_at(own, route.depot))
    head.release = 0.0


@inlined
def _extend(
    own: Timetable,
    route: np.record,
    head: Any,
    last: int,
    stop: int,
    length: float,
    reloading: bool,
) -> None:
    time = travel(own, route, last, stop, length)
    if reloading:
        write(head.before, joined(_whole_head(head), time, _reloading(own, route)))
        write(head.times, stop_at(own, stop))
        head.release = 0.0
    else:
        write(head.times, joined(read(head.times), time, stop_at(own, stop)))
        head.release = larger(head.release, own.releases[np.uint64(stop)])


@inlined
def _end(own: Timetable, route: np.record, tail: Any, returns: bool) -> None:
    write(tail.times, arrival(own, route, returns))
    tail.release = 0.0


@inlined
def _prepend(
    own: Timetable,
    route: np.record,
    tail: Any,
    stop: int,
    first: int,
    length: float,
    reloading: bool,
) -> None:
    times = joined(stop_at(own, stop), travel(own, route, stop, first, length), read(tail.times))
    if reloading:
        times = joined(_until_released(_reloading(own, route), tail.release), 0.0, times)
    write(tail.times, times)
    tail.release = 0.0 if reloading else larger(tail.release, own.releases[np.uint64(stop)])


@inlined
def _join(
    own: Timetable,
    route: np.record,
    head: np.record,
    tail: np.record,
    last: int,
    first: int,
    length: float,
) -> None:
    ready = _until_released(read(head.before), larger(head.release, tail.release))
    rest = joined(read(head.times), travel(own, route, last, first, length), read(tail.times))
    set_totals(route, joined(ready, 0.0, rest))


@inlined
def _warp_behind(own: Timetable, head: np.record, customer: int) -> float:
    return joined(_whole_head(head), 0.0, stop_at(own, customer)).warp


TRIP_TIMES = Resource(
    name="trip_times",
    features=_FEATURES,
    prepare=lambda problem: timetable_of(problem, _FEATURES),
    binds=lambda own: own.needed,
    excess=lateness,
    totals={"duration": float, "warp": float},
    cost=time_cost,
    summary=Summary(
        fields={"times": SEGMENT, "before": SEGMENT, "release": float},
        start=_start,
        extend=_extend,
        end=_end,
        prepend=_prepend,
        join=_join,
        excess_behind=_warp_behind,
        excess_before=warp_before,
    ),
    replaces=("windows", "duration", "travel_times"),
)
