"""Prices a route with other types of vehicle."""

import numpy as np

from lrp.lns.kernel.costs import penalised_cost, plain_cost
from lrp.lns.kernel.state import State, has_function
from lrp.lns.kernel.summaries import followed_cost
from lrp.lns.resources.home_depot import is_away
from lrp.toolkit.compiling.intrinsics import copy_of
from lrp.toolkit.compiling.jit import inlined
from lrp.toolkit.compiling.random_numbers import below

_MOST_FOLLOWED = 6  # types for which a route is followed stop by stop, in one choice


@inlined
def cost_with_vehicle(s: State, number: int, vehicle: int) -> float:
    """The route's penalised cost if a vehicle of this type drove it."""
    if s.ordered:
        return followed_cost(s, number, vehicle, -1)
    changed = copy_of(s.routes[number])
    changed.vehicle = vehicle
    return penalised_cost(s, changed)


@inlined
def cheapest_vehicle(s: State, number: int, route: np.record, customer: int) -> int:
    """The cheapest type for a route, among its own and those that have a vehicle to spare.

    `route` is its record, with the load of a further `customer` unless that is -1.
    """
    least = penalised_cost(s, route)
    chosen = int(route.vehicle)
    changed = copy_of(route)
    types = len(s.fleet)
    followed = 0
    # Where not all types are followed, chance decides which come first.
    first = below(s.random, types) if s.ordered else 0
    for index in range(first, first + types):
        vehicle = index if index < types else index - types
        kind = s.fleet[vehicle]
        if kind.used >= kind.count or is_away(s.resources.home_depot, vehicle, route.depot):
            continue
        changed.vehicle = vehicle
        if not s.ordered:
            cost = penalised_cost(s, changed)
        elif (
            vehicle != route.vehicle
            and followed < _MOST_FOLLOWED
            and (has_function(s) or plain_cost(s, changed) < least)
        ):
            cost = followed_cost(s, number, vehicle, customer)
            followed += 1
        else:
            continue
        if cost < least:
            least, chosen = cost, vehicle
    return chosen
