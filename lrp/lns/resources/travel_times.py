"""A table of durations. It has no limit of its own: it adds to the time that `duration` limits."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lrp.lns.resources.resource import Resource
from lrp.toolkit.compiling.jit import inlined

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem


class TravelTimes(NamedTuple):
    """The time from each place to each other, in units of distance."""

    table: np.ndarray  # empty if there is none


@inlined
def _count_travel(own: TravelTimes, route: np.record, start: int, end: int, sign: int) -> None:
    if len(own.table):
        route.busy += sign * own.table[np.uint64(start), np.uint64(end)]


def _prepare(problem: "SearchProblem") -> TravelTimes:
    return TravelTimes(problem.roads.durations)


TRAVEL_TIMES = Resource(
    name="travel_times",
    features=("travel times",),
    prepare=_prepare,
    binds=lambda own: len(own.table) > 0,
    totals={"busy": float},
    count_leg=_count_travel,
)
