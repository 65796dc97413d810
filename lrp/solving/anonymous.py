"""The copy of an instance that a solver gets: it has no names, and no closed depots."""

import copy
from dataclasses import fields, replace
from typing import Any, NamedTuple

import numpy as np

from lrp.model.instance import LABELS, PARTS, TABLES, Instance
from lrp.model.items import Customer, Depot, Item, VehicleType
from lrp.model.solution import Route, Solution

_NO_DEPOT = -1  # stands for a depot that the copy lacks, so that the verifier refuses its route


class AnonymousCopy(NamedTuple):
    """The instance that a solver gets, and the means to carry solutions to and from it."""

    instance: Instance
    depots: list[int]  # for each of its depots, the position in the original
    sunk_cost: float  # of the depots that are forced open, which cost nothing in the copy

    def restored(self, solution: Solution) -> Solution:
        """A solution of the copy as one of the original, in one order for equal sets of routes."""
        routes = []
        for route in self.restored_as_it_is(solution).routes:
            stops = tuple(route.customers)
            if self.instance.reversible and not route.reloads:
                stops = min(stops, stops[::-1])
            routes.append(replace(route, customers=stops))
        return Solution(sorted(routes, key=_rank))

    def restored_as_it_is(self, solution: Solution) -> Solution:
        """A solution of the copy as one of the original, in its own order and directions."""
        depots = dict(enumerate(self.depots))
        used = [route for route in solution.routes if route.customers]
        return Solution(
            [replace(route, depot=depots.get(route.depot, _NO_DEPOT)) for route in used]
        )

    def translated(self, solution: Solution) -> Solution:
        """A solution of the original as one of the copy, without the routes of closed depots."""
        usable = [route for route in solution.routes if route.depot in self.depots]
        return Solution([replace(route, depot=self.depots.index(route.depot)) for route in usable])


def _rank(route: Route) -> tuple[Any, ...]:
    return route.depot, route.customers, route.vehicle_type


def _without_id(item: Item) -> Item:
    """`replace` would check all its values again, which takes seconds on a large instance."""
    if not item.id:
        return item
    nameless = copy.copy(item)
    object.__setattr__(nameless, "id", "")
    return nameless


def anonymous_copy(instance: Instance) -> AnonymousCopy:
    """The copy for a solver: with no names and no closed depots, and with the forced ones free.

    Every field that is not named here is carried over, so a new one cannot be lost.
    """
    # A limit on depots counts the forced ones, so they must then stay, and stay marked.
    counts_depots = "a limit on depots" in instance.features
    kept = instance.usable_depots
    if counts_depots:
        kept = [i for i, depot in enumerate(instance.depots) if i in kept or depot.force == "open"]
    in_copy = {depot: position for position, depot in enumerate(kept)}

    def freed(depot: Depot) -> Depot:
        if not depot.force:
            return depot
        return replace(depot, force="open" if counts_depots else "", opening_cost=0)

    def with_kept_depots(customer: Customer) -> Customer:
        if customer.allowed_depots is None or len(kept) == len(instance.depots):
            return customer
        allowed = [in_copy[depot] for depot in customer.allowed_depots if depot in in_copy]
        change: dict[str, Any] = {"allowed_depots": allowed}
        return replace(customer, **change)

    def rehomed(vehicle: VehicleType) -> VehicleType:
        if vehicle.depot is None:
            return vehicle
        if vehicle.depot in in_copy:
            return replace(vehicle, depot=in_copy[int(vehicle.depot)])
        return replace(vehicle, depot=None, count=0)

    changes: dict[str, Any] = {
        "depots": [freed(instance.depots[position]) for position in kept],
        "customers": list(map(with_kept_depots, instance.customers)),
        "vehicle_types": list(map(rehomed, instance.vehicle_types)),
    }
    for part in PARTS:
        changes[part] = list(map(_without_id, changes[part]))
    places = [*kept, *range(len(instance.depots), len(instance.places))]
    for name in TABLES:
        table = getattr(instance, name)
        if table is not None and len(table) != len(places):
            changes[name] = table[np.ix_(places, places)]
    names = [field.name for field in fields(instance) if field.name not in LABELS]
    carried = {name: getattr(instance, name) for name in names}
    sunk = sum(depot.opening_cost for depot in instance.depots if depot.force == "open")
    return AnonymousCopy(Instance(**carried | changes), kept, sunk)
