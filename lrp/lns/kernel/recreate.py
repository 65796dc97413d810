"""Inserts the removed customers again, each where it is cheapest."""

import math

import numpy as np

from lrp.lns.kernel.costs import (
    add_customer,
    add_detour,
    depot_load_penalty,
    penalised_cost,
    plain_cost,
    rent_due,
)
from lrp.lns.kernel.edits import insert, open_route, restore, touch, withdraw
from lrp.lns.kernel.positions import cheapest_position
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.state import State, anchor
from lrp.lns.resources.missing_roads import count_missing, marker_of
from lrp.toolkit.compiling.intrinsics import copy_of
from lrp.toolkit.compiling.jit import inlined
from lrp.toolkit.compiling.random_numbers import below


@inlined
def order_removed(s: State) -> None:
    """Sort the removed customers: at random, by demand, or by their distance from the depot."""
    rule, count = below(s.random, 11), s.counters[0].removed
    if rule < 4:
        for index in range(1, count):
            other = below(s.random, index + 1)
            s.removed[index], s.removed[other] = s.removed[other], s.removed[index]
        return
    for index in range(count):
        customer = s.scratch[index] = s.removed[index]
        if rule < 8:
            s.keys[index] = -s.places[customer].demand
        else:
            far = s.arriving[customer, s.routes[s.nodes[customer].route].depot]
            s.keys[index] = -far if rule < 10 else far
    # Counting each one's rank takes more steps than sorting, but has no branch to mispredict.
    for index in range(count):
        rank, key = 0, s.keys[index]
        for other in range(count):
            rank += (s.keys[other] < key) | ((s.keys[other] == key) & (other < index))
        s.removed[rank] = s.scratch[index]


@inlined
def recreate(s: State, settings: Settings, allowance: float, upgrading: bool) -> bool:
    """Insert the removed customers in their order, and return whether all were inserted.

    It gives up as soon as the iteration costs more than `allowance`, or a customer fits nowhere.
    If `upgrading`, an insertion may call for a larger vehicle.
    """
    counters = s.counters[0]
    for index in range(counters.removed):
        customer = s.removed[index]
        cost, number, after, vehicle = cheapest_position(
            s, settings, customer, allowance - counters.change + _refund(s), upgrading
        )
        if s.alone[customer] < cost:
            depot, fresh = _cheapest_new_route(s, customer, cost)
            if depot >= 0:
                number, vehicle = open_route(s, depot, fresh), fresh
                after = anchor(s, number)
        if number < 0:
            return False
        route = s.routes[number]
        if route.size and vehicle == route.vehicle:
            touch(s, number)
            insert(s, number, customer, after)
            s.depots[route.depot].load += s.places[customer].demand
            counters.change += cost
        else:
            withdraw(s, number)
            route.vehicle = vehicle
            insert(s, number, customer, after)
            restore(s, number)
    return True


@inlined
def _refund(s: State) -> float:
    """The penalties for missing roads in the changed routes, which later insertions may save."""
    refund = 0.0
    if marker_of(s.resources.missing_roads):
        for index in range(s.counters[0].touched):
            route = s.routes[s.old_routes[index].stamp]
            missing = count_missing(s.resources.missing_roads, route.length)
            refund += s.penalties[route.depot].missing_roads * missing
    return refund


@inlined
def _cheapest_new_route(s: State, customer: int, least: float) -> tuple[int, int]:
    """The depot and vehicle type of the best route of one customer below `least`, or -1."""
    chosen_depot = chosen_vehicle = -1
    for depot in s.near_depots[customer]:
        site = s.depots[depot]
        if not site.allowed or site.routes >= site.max_routes:
            continue
        route = copy_of(s.empty_route[0])
        route.depot = depot
        route.length = s.distance[customer, depot] + s.arriving[customer, depot]
        add_customer(s, route, customer, 1)
        add_detour(s, route, depot, customer, depot, 1)
        extra, farther = depot_load_penalty(s, depot, route.load) + rent_due(s, depot), math.inf
        for vehicle in range(len(s.fleet)):
            if s.fleet[vehicle].used < s.fleet[vehicle].count:
                route.vehicle = vehicle
                cost = penalised_cost(s, route)
                if cost + extra < least:
                    least, chosen_depot, chosen_vehicle = cost + extra, depot, vehicle
                farther = min(farther, _bound_for_farther_depots(s, route, cost))
        if farther >= least and not count_missing(s.resources.missing_roads, route.length):
            break
    return chosen_depot, chosen_vehicle


@inlined
def _bound_for_farther_depots(s: State, route: np.record, cost: float) -> float:
    """The least that a route of one customer, which has this `cost`, costs from a farther depot.

    Depots are sorted by the round trip, which tells nothing of an open route, a home or a duration.
    """
    if not s.prices_each_position:
        return cost
    vehicle = s.fleet[route.vehicle]
    return plain_cost(s, route) if vehicle.returns else vehicle.fixed_cost
