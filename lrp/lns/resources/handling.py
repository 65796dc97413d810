"""What a depot charges for each unit that it delivers. It is a cost, and has no limit."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lrp.lns.resources.resource import Resource
from lrp.toolkit.compiling.jit import inlined

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem


class Handling(NamedTuple):
    """What each depot charges for a unit of the first kind of load, in the network's units."""

    price: np.ndarray  # for each depot


def _prepare(problem: "SearchProblem") -> Handling:
    prices = problem.of_places("handling_cost")[: len(problem.network.depots)]
    return Handling(prices * problem.network.scale)


@inlined
def _handling_cost(own: Handling, route: np.record) -> float:
    return own.price[route.depot] * route.load


HANDLING = Resource(
    name="handling",
    features=("handling costs",),
    prepare=_prepare,
    binds=lambda own: bool(own.price.any()),
    cost=_handling_cost,
)
