"""The limit on a route's trips. Where it is compiled, the kernel may put reloads into routes."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lrp.lns.resources.resource import Measure, Resource, above
from lrp.toolkit.compiling.jit import inlined

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem


class Trips(NamedTuple):
    """How often a route may go back to its depot to reload."""

    reloads: np.ndarray  # the most for each vehicle type


def _prepare(problem: "SearchProblem") -> Trips:
    return Trips(problem.of_vehicles("max_trips") - 1)


@inlined
def count_reloads(own: Trips | None, route: Any, more: int) -> None:
    """Add so many reloads, which may be fewer than none, to the route's record."""
    if own is not None:
        route.reloads += more


@inlined
def most_reloads(own: Trips | None, route: np.record) -> float:
    """The most reloads that the route's vehicle may make."""
    if own is None:
        return 0.0
    return own.reloads[route.vehicle]


@inlined
def spare_trips(own: Trips | None, route: np.record) -> float:
    """How many more trips the route's vehicle may make."""
    if own is None:
        return 0.0
    return own.reloads[route.vehicle] - route.reloads


@inlined
def _excess_trips(own: Trips, route: np.record) -> float:
    return above(route.reloads, own.reloads[route.vehicle])


TRIPS = Resource(
    name="trips",
    features=("several trips",),
    prepare=_prepare,
    binds=lambda own: bool(own.reloads.any()),
    excess=_excess_trips,
    measure=Measure.COUNT,
    totals={"reloads": float},
)
