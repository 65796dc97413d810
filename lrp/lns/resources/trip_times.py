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
    Timetable,
    arrival,
    departure,
    joined,
    larger,
    lateness,
    read,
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
def _released(release: float) -> tuple[float, float, float, float]:
    return 0.0, 0.0, release, math.inf


@inlined
def _reloading(own: Timetable, route: np.record) -> tuple[float, float, float, float]:
    return own.vehicles[route.vehicle].reload, 0.0, 0.0, math.inf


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
        ready = joined(read(head.before), 0.0, _released(head.release))
        write(
            head.before, joined(joined(ready, 0.0, read(head.times)), time, _reloading(own, route))
        )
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
        times = joined(joined(_reloading(own, route), 0.0, _released(tail.release)), 0.0, times)
    write(tail.times, times)
    tail.release = 0.0 if reloading else larger(tail.release, own.releases[np.uint64(stop)])


@inlined
def _join(
    own: Timetable,
    route: Any,
    head: np.record,
    tail: np.record,
    last: int,
    first: int,
    length: float,
) -> None:
    ready = joined(read(head.before), 0.0, _released(larger(head.release, tail.release)))
    rest = joined(read(head.times), travel(own, route, last, first, length), read(tail.times))
    route.duration, route.warp, _, _ = joined(ready, 0.0, rest)


@inlined
def _warp_behind(own: Timetable, head: np.record, customer: int) -> float:
    ready = joined(read(head.before), 0.0, _released(head.release))
    return joined(joined(ready, 0.0, read(head.times)), 0.0, stop_at(own, customer))[1]


_FIELDS = {"times": SEGMENT, "before": SEGMENT, "release": float}
TRIP_TIMES = Resource(
    name="trip_times",
    features=_FEATURES,
    prepare=lambda problem: timetable_of(problem, _FEATURES),
    binds=lambda own: own.features > 0,
    excess=lateness,
    totals={"duration": float, "warp": float},
    cost=time_cost,
    summary=Summary(
        _FIELDS,
        _start,
        _extend,
        _end,
        _prepend,
        _join,
        excess_behind=_warp_behind,
        excess_before=warp_before,
    ),
    replaces=("windows", "duration", "travel_times"),
)
