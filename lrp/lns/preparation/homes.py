"""Equal vehicles that differ only in their home are one type, with a limit at each depot.

In that form a route can change its depot without changing its vehicle, and a faster kernel serves.
"""

from dataclasses import replace
from typing import NamedTuple

from lrp.model.instance import Instance
from lrp.model.solution import Solution


class PooledFleet(NamedTuple):
    instance: Instance
    types: list[int]  # for each depot, the original type that is at home there; empty if unchanged

    def pooled(self, solution: Solution) -> Solution:
        """A solution of the original instance as one of this."""
        routes = (replace(route, vehicle_type=0) for route in solution.routes)
        return Solution(list(routes)) if self.types else solution

    def restored(self, solution: Solution) -> Solution:
        """A solution of this instance as one of the original."""
        routes = (replace(r, vehicle_type=self.types[r.depot]) for r in solution.routes)
        return Solution(list(routes)) if self.types else solution


def pooled_fleet(instance: Instance) -> PooledFleet:
    """Make the types one, if each depot is home to one type and all are otherwise alike."""
    usable = [(number, v) for number, v in enumerate(instance.vehicle_types) if v.count != 0]
    homes = {vehicle.depot: number for number, vehicle in usable}
    alike = {replace(vehicle, depot=None, count=None) for _, vehicle in usable}
    one_each = len(usable) == len(homes) and homes.keys() == set(range(len(instance.depots)))
    if not one_each or len(alike) > 1 or "allowed vehicles" in instance.features:
        return PooledFleet(instance, [])
    types, depots = [homes[depot] for depot in range(len(homes))], []
    for depot, number in zip(instance.depots, types):
        limits = depot.max_routes, instance.vehicle_types[number].count
        most = min((limit for limit in limits if limit is not None), default=None)
        depots.append(replace(depot, max_routes=most))
    return PooledFleet(replace(instance, depots=depots, vehicle_types=list(alike)), types)
