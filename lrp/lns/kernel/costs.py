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
from lrp.lns.kernel.state import State, arriving, drives_home, vehicle_of
from lrp.lns.resources.function import price_or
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
def add_detour(s: State, route: np.record, start: int, customer: int, end: int, sign: int) -> None:
    """Add to the record what the way from `start` by a customer to `end` uses, but for its length.

    All three are places. If `sign` is -1, the customer is being removed from between the two.
    """
    count_leg(s.resources, route, start, customer, sign)
    count_leg(s.resources, route, customer, end, sign)
    count_leg(s.resources, route, start, end, -sign)
    if s.open_routes and end == route.depot:
        route.last = customer if sign > 0 else start


@inlined
def reduce_to_driven(s: State, route: np.record) -> None:
    """Take off a copy of a record what is not driven: an open route's way home, and markers."""
    if not drives_home(s, route):
        route.length -= arriving(s, route.depot, route.last)
        count_leg(s.resources, route, route.last, route.depot, -1)
    remove_markers(s.resources.missing_roads, route)


@inlined
def _cost_of_driven(s: State, driven: np.record) -> float:
    vehicle = vehicle_of(s, driven)
    usual = with_costs(s.resources, vehicle.fixed_cost + vehicle.rate * driven.length, driven)
    return price_or(s.resources.function, driven, usual)


@inlined
def plain_cost(s: State, route: np.record) -> float:
    """What the route truly costs: its vehicle, its distance, and what the resources add.

    Under a variant's function it is the last answer, which no change of the record follows.
    """
    driven = copy_of(route)
    reduce_to_driven(s, driven)
    return _cost_of_driven(s, driven)


@inlined
def penalised_cost(s: State, route: np.record) -> float:
    """The route's plain cost with the penalties for its own limits."""
    driven = copy_of(route)
    reduce_to_driven(s, driven)
    cost = _cost_of_driven(s, driven)
    penalty = with_penalties(s.resources, 0.0, driven, s.penalties[route.depot])
    return cost + (1 + route.pressure) * penalty


@inlined
def missing_road_penalty(s: State, route: np.record) -> float:
    """What the route pays for each missing road that it drives."""
    return (1 + route.pressure) * s.penalties[route.depot].missing_roads


@inlined
def breaks_a_limit(s: State, route: np.record) -> bool:
    """Whether the route has an excess of any resource."""
    driven = copy_of(route)
    reduce_to_driven(s, driven)
    return has_excess(s.resources, False, driven)


@inlined
def rent_due(s: State, depot: int) -> float:
    """What it costs to open the depot for a first route; 0 if it has routes.

    Under a limit on depots, one too many adds a penalty, and one that is lacking saves it.
    """
    site = s.depots[depot]
    counters = s.counters[0]
    if s.depot_limit and not (site.routes or site.open_anyway):
        penalty = 0.0
        if counters.depots >= counters.most_depots:
            penalty += counters.depot_penalty
        if counters.depots < counters.fewest_depots:
            penalty -= counters.depot_penalty
        return site.rent + penalty
    return 0.0 if site.routes else site.rent


@inlined
def depots_lacking(s: State) -> int:
    """The number of depots that must still open to reach the fewest that a plan may have."""
    if not s.depot_limit:
        return 0
    return max(0, s.counters[0].fewest_depots - s.counters[0].depots)


@inlined
def overfull(s: State, site: np.record) -> bool:
    """Whether the depot with this record ships more than its capacity in any kind of load."""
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
