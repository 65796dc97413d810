"""What a route costs, and the penalties for the limits that it or its depot breaks.

A route is priced from its record alone. To price a change before making it, take a `copy_of` the
record, make the change in the copy, and price that.
"""

from typing import Any

import numpy as np

from lrp.lns.kernel.all_resources import (
    count_leg,
    count_stop,
    has_excess,
    with_costs,
    with_penalties,
)
from lrp.lns.kernel.state import State, vehicle_of
from lrp.lns.resources.further_loads import excess_by_customer, excess_by_route, is_overfull
from lrp.lns.resources.missing_roads import remove_markers
from lrp.lns.resources.resource import above
from lrp.toolkit.compiling.intrinsics import copy_of
from lrp.toolkit.compiling.jit import inlined


@inlined
def add_customer(s: State, route: Any, customer: int, sign: int) -> None:
    """Add to the record what a customer uses wherever it stands; take that off if `sign` is -1."""
    route.load += sign * s.places[np.uint64(customer)].demand
    route.size += sign
    count_stop(s.resources, route, customer, sign)


@inlined
def add_detour(s: State, route: np.record, tail: int, customer: int, head: int, sign: int) -> None:
    """Add to the record what the way from `tail` by a customer to `head` uses, but for its length.

    All three are places. If `sign` is -1, the customer is being removed from between the two.
    """
    count_leg(s.resources, route, tail, customer, sign)
    count_leg(s.resources, route, customer, head, sign)
    count_leg(s.resources, route, tail, head, -sign)
    if s.open_routes and head == route.depot:
        route.last = customer if sign > 0 else tail


@inlined
def reduce_to_driven(s: State, route: np.record) -> None:
    """Take off a copy of a record what is not driven: an open route's way home, and markers."""
    if s.open_routes and not vehicle_of(s, route).returns:
        route.length -= s.arriving[route.depot, route.last]
        count_leg(s.resources, route, route.last, route.depot, -1)
    remove_markers(s.resources.missing_roads, route)


@inlined
def plain_cost(s: State, route: np.record) -> float:
    """What the route truly costs: its vehicle, its distance, and what the resources add."""
    driven, vehicle = copy_of(route), vehicle_of(s, route)
    reduce_to_driven(s, driven)
    return with_costs(s.resources, vehicle.fixed_cost + vehicle.rate * driven.length, driven)


@inlined
def penalised_cost(s: State, route: np.record) -> float:
    """The plain cost with the penalties for the route's own limits."""
    driven, vehicle = copy_of(route), vehicle_of(s, route)
    reduce_to_driven(s, driven)
    cost = with_costs(s.resources, vehicle.fixed_cost + vehicle.rate * driven.length, driven)
    if s.mixed_fleet:
        penalty = with_penalties(s.resources, 0.0, driven, s.penalties[route.depot])
        return cost + (1 + route.pressure) * penalty
    return with_penalties(s.resources, cost, driven, s.penalties[route.depot])


@inlined
def breaks_a_limit(s: State, route: np.record) -> bool:
    driven = copy_of(route)
    reduce_to_driven(s, driven)
    return has_excess(s.resources, False, driven)


@inlined
def rent_due(s: State, depot: int) -> float:
    """What it costs to open the depot for a first route; 0 if it has routes."""
    site, counters = s.depots[depot], s.counters[0]
    if s.depot_limit and not (site.routes or site.counted):
        beyond = int(counters.depots >= counters.most_depots) - (
            counters.depots < counters.fewest_depots
        )
        return site.rent + beyond * counters.depot_penalty
    return 0.0 if site.routes else site.rent


@inlined
def depots_lacking(s: State) -> int:
    """By how many the open depots fall short of the limit's least number."""
    return max(0, s.counters[0].fewest_depots - s.counters[0].depots) if s.depot_limit else 0


@inlined
def overfull(s: State, site: np.record) -> bool:
    return (site.load > site.capacity) | is_overfull(s.resources.further_loads, site)


@inlined
def depot_load_penalty(s: State, depot: int, load: float) -> float:
    """The further penalty if the depot ships this much more of the first kind of load."""
    site = s.depots[np.uint64(depot)]
    added = above(site.load + load, site.capacity) - above(site.load, site.capacity)
    return s.penalties[np.uint64(depot)].depot_load * added


@inlined
def depot_route_penalty(s: State, route: np.record, sign: int) -> float:
    """The further penalty of the route's depot if it gains the route; if `sign` is -1, loses it."""
    penalty = depot_load_penalty(s, route.depot, sign * route.load)
    if s.resources.further_loads is None:
        return penalty
    added = excess_by_route(s.resources.further_loads, s.depots[route.depot], route, sign)
    return penalty + s.penalties[route.depot].depot_load * added


@inlined
def depot_customer_penalty(s: State, depot: int, customer: int) -> float:
    """The further penalty if the depot serves this customer too."""
    penalty = depot_load_penalty(s, depot, s.places[np.uint64(customer)].demand)
    if s.resources.further_loads is None:
        return penalty
    added = excess_by_customer(s.resources.further_loads, s.depots[depot], customer)
    return penalty + s.penalties[depot].depot_load * added
