"""Time windows, hours, shifts and the cost of time, on routes of one trip. See `segments`."""

import numpy as np

from lrp.lns.resources.resource import Resource, Summary
from lrp.lns.resources.schedule import FEATURES as FEATURES_OF_SCHEDULE
from lrp.lns.resources.segments import (
    SEGMENT,
    Timetable,
    arrival,
    departure,
    joined,
    lateness,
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

_FEATURES = ("time windows", "costs per hour")


@inlined
def _start(own: Timetable, route: np.record, head: np.record) -> None:
    write(head.times, departure(own, route))


@inlined
def _extend(
    own: Timetable, route: np.record, head: np.record, last: int, stop: int, length: float, _: bool
) -> None:
    time = travel(own, route, last, stop, length)
    write(head.times, joined(read(head.times), time, stop_at(own, stop)))


@inlined
def _end(own: Timetable, route: np.record, tail: np.record, returns: bool) -> None:
    write(tail.times, arrival(own, route, returns))


@inlined
def _prepend(
    own: Timetable, route: np.record, tail: np.record, stop: int, first: int, length: float, _: bool
) -> None:
    time = travel(own, route, stop, first, length)
    write(tail.times, joined(stop_at(own, stop), time, read(tail.times)))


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
    time = travel(own, route, last, first, length)
    set_totals(route, joined(read(head.times), time, read(tail.times)))


@inlined
def _warp_behind(own: Timetable, head: np.record, customer: int) -> float:
    return joined(read(head.times), 0.0, stop_at(own, customer)).warp


WINDOWS = Resource(
    name="windows",
    features=_FEATURES,
    prepare=lambda problem: timetable_of(problem, (*_FEATURES, *FEATURES_OF_SCHEDULE)),
    binds=lambda own: own.needed,
    excess=lateness,
    totals={"duration": float, "warp": float},
    cost=time_cost,
    summary=Summary(
        fields={"times": SEGMENT},
        start=_start,
        extend=_extend,
        end=_end,
        prepend=_prepend,
        join=_join,
        excess_behind=_warp_behind,
        excess_before=warp_before,
    ),
    replaces=("duration", "travel_times"),
)
