"""Moves plans into the search state and out of it, and fits them to another set of depots."""

import math

import numpy as np

from lrp.lns.kernel.best_routes import BestRoutes, keep_best, mark_dirty
from lrp.lns.kernel.costs import breaks_a_limit, depot_load_penalty, penalised_cost, plain_cost
from lrp.lns.kernel.edits import begin, commit, open_route, restore
from lrp.lns.kernel.moves.depots import cheapest_cut, move_route
from lrp.lns.kernel.moves.rebuilding import append
from lrp.lns.kernel.recreate import order_removed, recreate
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.skipping import dissolve
from lrp.lns.kernel.state import State, has_trips
from lrp.lns.plans.routes import (
    RouteArrays,
)
from lrp.lns.resources.missing_roads import without_markers
from lrp.toolkit.compiling.jit import inlined, kernel, subroutine

# More customers are inserted in their own order, which keeps the first routes compact.
_MOST_SHUFFLED = 1000
_FIRST_EAGERNESS = 2.0  # to serve optional customers, in routes that are built from nothing


@kernel
def load(
    s: State,
    settings: Settings,
    best: BestRoutes,
    plan: RouteArrays,
    customers: np.ndarray,
    prices: np.ndarray,
) -> bool:
    """Start from `plan`, on the allowed depots. Return False if a customer finds no route at all.

    Those `customers` that the plan lacks are inserted. `prices` is what it costs each depot to
    ship a unit of load, with the worth of its room.
    """
    _reset(s, best)
    begin(s)
    start = 0
    for header in plan.routes:
        number = open_route(s, header.depot, header.vehicle)
        for index in range(header.size):
            s.scratch[index] = plan.stops[start + index]
            s.nodes[s.scratch[index]].reloads = has_trips(s) and plan.reloads[start + index]
        append(s, number, 0, header.size)
        restore(s, number)
        start += header.size
    s.counters[0].served = len(customers)
    for customer in customers:
        s.alone[customer] = _least_alone(s, customer)
        if s.nodes[customer].next == customer:
            s.removed[s.counters[0].removed] = customer
            s.counters[0].removed += 1
    for depot in range(len(s.depots)):
        if s.depots[depot].new:
            _attract(s, depot, prices)
    for number in range(len(plan.routes)):
        if not s.depots[s.routes[number].depot].allowed:
            _evacuate(s, number, prices)
    if s.counters[0].removed <= _MOST_SHUFFLED:
        order_removed(s)
    if not recreate(s, settings, math.inf, True, 1.0 if len(plan.routes) else _FIRST_EAGERNESS):
        return False
    commit(s)
    mark_dirty(s, best)
    keep_best(s, best)
    return True


@inlined
def _reset(s: State, best: BestRoutes) -> None:
    """Empty all routes."""
    for number in range(len(s.routes)):
        s.routes[number].size = best.routes[number].size = s.marks[number].dirty = 0
        s.slots[number] = s.marks[number].position = number
    for customer in range(len(s.places)):
        s.nodes[customer].next, s.nodes[customer].route = customer, len(s.routes) - 1
    s.counters[0].depots = 0
    for site in s.depots:
        site.load, site.routes, site.overfull, site.paid = 0.0, 0, 0, 0
        for index in range(len(site.further)):
            site.further[index] = 0.0
        s.counters[0].depots += site.counted
    for kind in s.fleet:
        kind.used = 0
    counters = s.counters[0]
    counters.cost = 0.0
    counters.infeasible = counters.overfull = counters.active = counters.dirty = 0


@inlined
def _least_alone(s: State, customer: int) -> float:
    """A lower bound on the cost of a route with this customer alone."""
    least = math.inf
    for depot in s.near_depots[customer]:
        if s.depots[depot].allowed:
            length = s.distance[customer, depot] + s.arriving[customer, depot]
            length = without_markers(s.resources.missing_roads, length)
            for kind in s.fleet:
                least = min(least, kind.fixed_cost + kind.returns * kind.rate * length)
            break
    return least


@inlined
def _cost_at(s: State, number: int, depot: int, prices: np.ndarray) -> float:
    """What the route's distance and the room for its load would cost at this depot."""
    route = s.routes[number]
    length, _ = cheapest_cut(s, number, depot)
    return s.fleet[route.vehicle].rate * length + prices[depot] * route.load


@subroutine
def _attract(s: State, depot: int, prices: np.ndarray) -> None:
    """Give a new depot the routes that gain most by it, and one at least."""
    site = s.depots[depot]
    while site.routes < site.max_routes:
        most, chosen = -math.inf, -1
        for number in range(s.counters[0].active):
            route = s.routes[number]
            if route.depot != depot and site.load + route.load / 2 <= site.capacity:
                gain = _cost_elsewhere(s, number, depot, prices) - _cost_at(
                    s, number, depot, prices
                )
                if gain > most:
                    most, chosen = gain, number
        if chosen < 0 or (most <= 0 and site.routes):
            return
        move_route(s, chosen, depot)


@inlined
def _cost_elsewhere(s: State, number: int, rival: int, prices: np.ndarray) -> float:
    """What the route costs at its depot or, if that closes, at the best one but `rival`."""
    own = s.routes[number].depot
    least = math.inf
    for depot in range(len(s.depots)):
        if s.depots[depot].allowed and (depot == own if s.depots[own].allowed else depot != rival):
            least = min(least, _cost_at(s, number, depot, prices))
    return least


@subroutine
def _evacuate(s: State, number: int, prices: np.ndarray) -> None:
    """Move a route off a closed depot, or break it up if no other may have a further route."""
    route, least, chosen = s.routes[number], math.inf, -1
    for depot in range(len(s.depots)):
        site = s.depots[depot]
        if site.allowed and site.routes < site.max_routes:
            cost = _cost_at(s, number, depot, prices) + depot_load_penalty(s, depot, route.load / 2)
            if cost < least:
                least, chosen = cost, depot
    if chosen >= 0:
        move_route(s, number, chosen)
    else:
        dissolve(s, number)


@kernel
def export(s: State, best: BestRoutes, plan: RouteArrays) -> int:
    """Write the best routes into `plan`, and return how many there are."""
    routes = stops = 0
    for number in range(len(best.routes)):
        route = best.routes[number]
        if route.size:
            header = plan.routes[routes]
            header.depot, header.vehicle, header.size = route.depot, route.vehicle, route.size
            header.load, header.cost = route.load, plain_cost(s, route)
            header.penalty = (
                penalised_cost(s, route) - header.cost if breaks_a_limit(s, route) else 0.0
            )
            routes += 1
            node = len(best.next) - len(best.routes) + number
            for _ in range(route.size):
                node = plan.stops[stops] = best.next[node]
                plan.reloads[stops] = best.reloads[node]
                stops += 1
    return routes
