"""The limit on a route's duration: its travel time and its service times.

Times are counted in the distance that a vehicle drives meanwhile, so that their penalty has the
same size as one on distance. Travel time is the length of the route times the vehicle's pace. With
a table of durations the pace is 0, and `travel_times` adds the table's entries to `route.busy`.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lrp.lns.resources.resource import Resource, above, any_finite
from lrp.toolkit.compiling.jit import inlined

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem


class Duration(NamedTuple):
    """The limits on routes' durations and what counts toward them, in units of distance."""

    limit: np.ndarray  # for each vehicle type
    pace: np.ndarray  # for each vehicle type, the time that a unit of distance takes
    service: np.ndarray  # for each place


def _prepare(problem: "SearchProblem") -> Duration:
    network = problem.network
    roads = problem.roads
    factor = roads.per_time / network.scale
    speeds = np.array([vehicle.speed or 1.0 for vehicle in problem.instance.vehicle_types])
    pace = np.zeros(len(speeds)) if len(roads.durations) else factor / speeds
    return Duration(
        limit=network.fleet["max_duration"] * factor,
        pace=pace,
        service=network.places["service"] * factor,
    )


@inlined
def _count_service(own: Duration, route: np.record, customer: int, sign: int) -> None:
    route.busy += sign * own.service[np.uint64(customer)]


@inlined
def _overtime(own: Duration, route: np.record) -> float:
    return above(own.pace[route.vehicle] * route.length + route.busy, own.limit[route.vehicle])


DURATION = Resource(
    name="duration",
    features=("duration limits",),
    prepare=_prepare,
    binds=lambda own: any_finite(own.limit),
    excess=_overtime,
    totals={"busy": float},
    count_stop=_count_service,
)
