"""A vehicle's home. At another depot it has an excess as large as the longest road."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lrp.lns.resources.resource import Resource
from lrp.toolkit.compiling.jit import inlined

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem

ANYWHERE = -1


class HomeDepot(NamedTuple):
    """The vehicle types' homes, and the excess of a route from any other depot."""

    home: np.ndarray  # for each vehicle type, a depot or `ANYWHERE`
    excess: float


def _prepare(problem: "SearchProblem") -> HomeDepot:
    homes = [ANYWHERE if v.depot is None else v.depot for v in problem.instance.vehicle_types]
    return HomeDepot(np.array(homes), problem.roads.longest)


@inlined
def is_away(own: HomeDepot | None, vehicle: int, depot: int) -> bool:
    """Whether the vehicle type has a home, and this depot is another."""
    if own is None:
        return False
    home = own.home[np.uint64(vehicle)]
    return (home != ANYWHERE) & (home != depot)  # `and` would branch each time a route is priced


@inlined
def _away_from_home(own: HomeDepot, route: np.record) -> float:
    return own.excess if is_away(own, route.vehicle, route.depot) else 0.0


HOME_DEPOT = Resource(
    name="home_depot",
    features=("home depots",),
    prepare=_prepare,
    binds=lambda own: bool((own.home != ANYWHERE).any()),
    excess=_away_from_home,
)
