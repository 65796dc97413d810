"""The copy of an instance that a solver gets: it has no names, and no closed depots."""

from dataclasses import fields, replace
from typing import Any, NamedTuple

import numpy as np

from lrp.model.instance import LABELS, PARTS, TABLES, Instance
from lrp.model.items import Customer, VehicleType
from lrp.model.solution import Route, Solution


class AnonymousCopy(NamedTuple):
    instance: Instance
    depots: list[int]  # for each of its depots, the position in the original
    sunk_cost: float  # of the depots that are forced open, which cost nothing in the copy

    def restored(self, solution: Solution) -> Solution:
        """A solution of the copy as one of the original, in one order for equal sets of routes."""
        routes = []
        for route in solution.routes:
            stops = tuple(route.customers)
            if self.instance.reversible and not route.reloads:
                stops = min(stops, stops[::-1])
            depot = self.depots[route.depot] if 0 <= route.depot < len(self.depots) else -1
            routes.append(replace(route, depot=depot, customers=stops))
        return Solution(sorted((route for route in routes if route.customers), key=_rank))

    def restored_as_it_is(self, solution: Solution) -> Solution:
        """The same, with each route in its own place and direction."""
        depots = dict(enumerate(self.depots))
        routes = (replace(route, depot=depots.get(route.depot, -1)) for route in solution.routes)
        return Solution([route for route in routes if route.customers])

    def translated(self, solution: Solution) -> Solution:
        """A solution of the original as one of the copy, without the routes of closed depots."""
        usable = [route for route in solution.routes if route.depot in self.depots]
        return Solution([replace(route, depot=self.depots.index(route.depot)) for route in usable])


def _rank(route: Route) -> tuple[Any, ...]:
    return route.depot, route.customers, route.vehicle_type


def anonymous_copy(instance: Instance) -> AnonymousCopy:
    """Every field that is not named here is carried over, so a new one cannot be lost."""
    kept = instance.usable_depots
    if "a limit on depots" in instance.features:
        kept = [i for i, depot in enumerate(instance.depots) if i in kept or depot.force == "open"]

    def rehomed(vehicle: VehicleType) -> VehicleType:
        if vehicle.depot in kept:
            return replace(vehicle, depot=kept.index(int(vehicle.depot)))
        return vehicle if vehicle.depot is None else replace(vehicle, depot=None, count=0)

    def with_kept_depots(customer: Customer) -> Customer:
        if (allowed := customer.allowed_depots) is None:
            return customer
        fields: dict[str, Any] = {"allowed_depots": [kept.index(d) for d in allowed if d in kept]}
        return replace(customer, **fields)

    depots = [instance.depots[index] for index in kept]
    # A limit on depots counts the forced ones, so they must then stay marked.
    mark = "open" if "a limit on depots" in instance.features else ""
    changes: dict[str, Any] = {
        "depots": [replace(d, force=mark, opening_cost=0) if d.force else d for d in depots],
        "customers": list(map(with_kept_depots, instance.customers)),
        "vehicle_types": list(map(rehomed, instance.vehicle_types)),
    }
    for part in PARTS:
        changes[part] = [replace(item, id="") if item.id else item for item in changes[part]]
    places = [*kept, *range(len(instance.depots), len(instance.places))]
    for name in TABLES:
        if (table := getattr(instance, name)) is not None and len(table) != len(places):
            changes[name] = table[np.ix_(places, places)]
    carried = {f.name: getattr(instance, f.name) for f in fields(instance) if f.name not in LABELS}
    sunk = sum(depot.opening_cost for depot in instance.depots if depot.force == "open")
    return AnonymousCopy(Instance(**carried | changes), kept, sunk)
