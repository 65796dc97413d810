"""A vehicle's capacity. The kernel itself sums a route's load, since the depots need it too."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lrp.lns.resources.resource import Measure, Resource, above
from lrp.toolkit.compiling.jit import inlined

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem


class Load(NamedTuple):
    """What a route may carry of the first kind of load."""

    capacity: np.ndarray  # for each vehicle type, over all its trips


def _prepare(problem: "SearchProblem") -> Load:
    return Load(problem.network.fleet["capacity"].copy())


@inlined
def _excess_load(own: Load, route: np.record) -> float:
    return above(route.load, own.capacity[route.vehicle])


LOAD = Resource(
    name="load",
    features=(),
    prepare=_prepare,
    binds=lambda _: True,
    excess=_excess_load,
    measure=Measure.LOAD,
)
