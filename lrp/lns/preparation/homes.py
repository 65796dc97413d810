"""Equal vehicles that differ only in their home are one type, with a limit at each depot.

In that form a route can change its depot without changing its vehicle, and a faster kernel serves.
"""

from dataclasses import replace
from typing import NamedTuple

from lrp.model.instance import Instance
from lrp.model.solution import Solution


class PooledFleet(NamedTuple):
    """An instance whose vehicle types may have been made one, and the way back from it."""

    instance: Instance
    types: list[int]  # for each depot, the original type that is at home there; empty if unchanged

    def pooled(self, solution: Solution) -> Solution:
        """A solution of the original instance as one of this."""
        if not self.types:
            return solution
        return Solution([replace(route, vehicle_type=0) for route in solution.routes])

    def restored(self, solution: Solution) -> Solution:
        """A solution of this instance as one of the original."""
        if not self.types:
            return solution
        routes = [replace(route, vehicle_type=self.types[route.depot]) for route in solution.routes]
        return Solution(routes)


def pooled_fleet(instance: Instance) -> PooledFleet:
    """Make the types one, if each depot is home to one type and all are otherwise alike."""
    fleet = instance.vehicle_types
    usable = [number for number, vehicle in enumerate(fleet) if vehicle.count != 0]
    homes = {fleet[number].depot: number for number in usable}
    alike = {replace(fleet[number], depot=None, count=None) for number in usable}
    one_each = len(usable) == len(homes) and homes.keys() == set(range(len(instance.depots)))
    if not one_each or len(alike) > 1 or "allowed vehicles" in instance.features:
        return PooledFleet(instance, [])
    types = [homes[depot] for depot in range(len(homes))]
    depots = []
    for depot, number in zip(instance.depots, types):
        limits = depot.max_routes, fleet[number].count
        most = min((limit for limit in limits if limit is not None), default=None)
        depots.append(replace(depot, max_routes=most))
    return PooledFleet(replace(instance, depots=depots, vehicle_types=list(alike)), types)
