"""Inserts the removed customers again, each where it is cheapest."""

import math

import numpy as np

from lrp.lns.kernel.costs import (
    add_customer,
    add_detour,
    depot_customer_penalty,
    depots_lacking,
    missing_road_penalty,
    penalised_cost,
    plain_cost,
    rent_due,
)
from lrp.lns.kernel.edits import insert, open_route, restore, touch, withdraw
from lrp.lns.kernel.positions import cheapest_position
from lrp.lns.kernel.promising import function_refund
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.skipping import skip
from lrp.lns.kernel.state import State, anchor, arriving, has_function, leaving
from lrp.lns.kernel.summaries import summarise_alone
from lrp.lns.resources.allowed import count_barred_types
from lrp.lns.resources.home_depot import is_away
from lrp.lns.resources.missing_roads import count_missing, marker_of, without_markers
from lrp.toolkit.compiling.intrinsics import copy_of
from lrp.toolkit.compiling.jit import inlined, subroutine
from lrp.toolkit.compiling.random_numbers import below

# The order of insertion is drawn as a whole number below `_ORDERS`. Each order takes the draws
# below its constant that the earlier ones leave, and the last draw puts the nearest first.
_ONLY_SHUFFLED = 1
_SHUFFLED = 4  # and then those first whom the fewest vehicle types may serve
_LARGEST_FIRST = 8
_FARTHEST_FIRST = 10
_ORDERS = 11


@inlined
def order_removed(s: State) -> None:
    """Sort the removed customers: at random, by demand, or by their distance from the depot.

    Most random orders begin with the customers whom the fewest vehicle types may serve.
    """
    draw = below(s.random, _ORDERS)
    count = s.counters[0].removed
    if draw < _SHUFFLED:
        for index in range(1, count):
            other = below(s.random, index + 1)
            s.removed[index], s.removed[other] = s.removed[other], s.removed[index]
        if draw < _ONLY_SHUFFLED or s.resources.allowed is None:
            return
    for index in range(count):
        customer = s.scratch[index] = s.removed[index]
        if draw < _SHUFFLED:
            s.keys[index] = -count_barred_types(s.resources.allowed, customer)
        elif draw < _LARGEST_FIRST:
            s.keys[index] = -s.places[customer].demand
        else:
            far = arriving(s, customer, s.routes[s.nodes[customer].route].depot)
            s.keys[index] = -far if draw < _FARTHEST_FIRST else far
    # Counting each one's rank takes more steps than sorting, but has no branch to mispredict.
    for index in range(count):
        key = s.keys[index]
        rank = 0
        for other in range(count):
            rank += (s.keys[other] < key) | ((s.keys[other] == key) & (other < index))
        s.removed[rank] = s.scratch[index]


@inlined
def recreate(
    s: State, settings: Settings, allowance: float, upgrading: bool, eagerness: float
) -> bool:
    """Insert the removed customers in their order, and return whether all were inserted or skipped.

    It gives up as soon as the iteration costs more than `allowance`, or a customer fits nowhere.
    If `upgrading`, an insertion may call for a larger vehicle. An optional customer is inserted for
    up to `eagerness` times its skip cost, since its neighbours may then follow cheaply.
    """
    counters = s.counters[0]
    for index in range(counters.removed):
        customer = s.removed[index]
        left = allowance - counters.change + _refund(s)
        if has_function(s):
            left += function_refund(s, counters.removed - index - 1)
        most = min(left, eagerness * s.skip_costs[customer]) if s.optional else left
        cost, number, after, reloads, vehicle = cheapest_position(
            s, settings, customer, most, upgrading
        )
        if s.optional and number < 0 and eagerness > 1 and counters.settled == 0:
            cost = left  # no first customer would ever pay for a route alone
        if s.alone[customer] < cost or depots_lacking(s):
            _, depot, fresh = cheapest_new_route(s, customer, cost)
            if depot >= 0:
                number = open_route(s, depot, fresh)
                vehicle = fresh
                after = anchor(s, number)
        if number < 0:
            if not (s.optional and s.skip_costs[customer] < left):
                return False
            skip(s, customer)
            continue
        route = s.routes[number]
        only_sums_change = not s.ordered and s.resources.further_loads is None
        if route.size and vehicle == route.vehicle and only_sums_change:
            # The cost of the insertion is known, so the route need not be priced twice more.
            touch(s, number)
            insert(s, number, customer, after, 0)
            s.depots[route.depot].load += s.places[customer].demand
            counters.change += cost
        else:
            withdraw(s, number)
            route.vehicle = vehicle
            insert(s, number, customer, after, reloads)
            restore(s, number)
    return True


@inlined
def _refund(s: State) -> float:
    """The penalties that later insertions may save: for missing roads, and for too few depots."""
    refund = s.counters[0].depot_penalty * depots_lacking(s) if s.depot_limit else 0.0
    if marker_of(s.resources.missing_roads):
        for index in range(s.counters[0].touched):
            route = s.routes[s.touched_routes[index]]
            missing = count_missing(s.resources.missing_roads, route.length)
            refund += missing_road_penalty(s, route) * missing
    return refund


@inlined
def cheapest_new_route(s: State, customer: int, least: float) -> tuple[float, int, int]:
    """The cost, depot and vehicle type of the best route of one customer below `least`.

    If there is none, the cost is `least` and the others are -1.
    """
    chosen_depot = chosen_vehicle = -1
    for depot in s.near_depots[customer]:
        site = s.depots[depot]
        if not site.allowed or site.routes >= site.max_routes:
            continue
        length = leaving(s, customer, depot) + arriving(s, customer, depot)
        extra = depot_customer_penalty(s, depot, customer) + rent_due(s, depot)
        farther = math.inf  # the least that the route can cost from any farther depot
        for vehicle in range(len(s.fleet)):
            kind = s.fleet[vehicle]
            if kind.used >= kind.count:
                continue
            # Depots are sorted by the round trip, which is all that is known of the farther ones.
            driven = without_markers(s.resources.missing_roads, length) if kind.returns else 0.0
            bound = -math.inf if has_function(s) else kind.fixed_cost + kind.rate * driven
            cost = bound
            hopeless = s.ordered and (
                bound + extra >= least or is_away(s.resources.home_depot, vehicle, depot)
            )
            if not hopeless:
                cost = _cost_alone(s, customer, depot, vehicle, length)
                if cost + extra < least:
                    least = cost + extra
                    chosen_depot = depot
                    chosen_vehicle = vehicle
            farther = min(farther, bound if _depots_differ(s) else cost)
        # A farther depot may still spare a missing road, or make up the number of depots.
        missing = count_missing(s.resources.missing_roads, length)
        if farther >= least and not missing and not depots_lacking(s):
            break
    return least, chosen_depot, chosen_vehicle


@inlined
def _cost_alone(s: State, customer: int, depot: int, vehicle: int, length: float) -> float:
    """The penalised cost of a route with this customer alone."""
    route = copy_of(s.empty_route[0])
    _fill_alone(s, route, customer, depot, vehicle, length)
    return penalised_cost(s, route)


@subroutine
def plain_cost_alone(s: State, customer: int, depot: int, vehicle: int, length: float) -> float:
    """The plain cost of a route with this customer alone, whose round trip has this `length`."""
    route = copy_of(s.empty_route[0])
    _fill_alone(s, route, customer, depot, vehicle, length)
    return plain_cost(s, route)


@inlined
def _fill_alone(
    s: State, route: np.record, customer: int, depot: int, vehicle: int, length: float
) -> None:
    """Make an empty record that of a route with this customer alone."""
    route.depot = depot
    route.vehicle = vehicle
    route.length = length
    add_customer(s, route, customer, 1)
    add_detour(s, route, depot, customer, depot, 1)
    if s.ordered:
        summarise_alone(s, route, customer)


@inlined
def _depots_differ(s: State) -> bool:
    """Whether a route may cost less from a farther depot, as by its hours or its handling."""
    return s.prices_each_position or s.resources.handling is not None
