"""The limit on the distance that a vehicle drives."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lrp.lns.resources.resource import Resource, above, any_finite
from lrp.toolkit.compiling.jit import inlined
from lrp.toolkit.network import SLACK

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem


class Distance(NamedTuple):
    """The longest distance that a route may drive, in the network's units."""

    limit: np.ndarray  # for each vehicle type


def _prepare(problem: "SearchProblem") -> Distance:
    return Distance(problem.of_vehicles("max_distance") * problem.network.scale * SLACK)


@inlined
def _excess_distance(own: Distance, route: np.record) -> float:
    return above(route.length, own.limit[route.vehicle])


DISTANCE = Resource(
    name="distance",
    features=("distance limits",),
    prepare=_prepare,
    binds=lambda own: any_finite(own.limit),
    excess=_excess_distance,
)
