"""Moves plans into the search state and out of it."""

import math

import numpy as np

from lrp.lns.kernel.best_routes import BestRoutes, keep_best, mark_dirty
from lrp.lns.kernel.costs import breaks_a_limit, penalised_cost, plain_cost
from lrp.lns.kernel.edits import begin, commit, open_route, restore
from lrp.lns.kernel.moves.rebuilding import append
from lrp.lns.kernel.moves.relocating import attract_routes, evacuate
from lrp.lns.kernel.recreate import order_removed, plain_cost_alone, recreate
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.state import (
    State,
    anchor,
    arriving,
    has_function,
    has_trips,
    leaving,
    outside_slot,
)
from lrp.lns.plans.routes import RouteArrays
from lrp.lns.resources.missing_roads import without_markers
from lrp.toolkit.compiling.jit import inlined, kernel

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
            attract_routes(s, depot, prices)
    for number in range(len(plan.routes)):
        if not s.depots[s.routes[number].depot].allowed:
            evacuate(s, number, prices)
    if s.counters[0].removed <= _MOST_SHUFFLED:
        order_removed(s)
    eagerness = 1.0 if len(plan.routes) else _FIRST_EAGERNESS
    if not recreate(s, settings, math.inf, True, eagerness):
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
        s.nodes[customer].next = customer
        s.nodes[customer].route = outside_slot(s)
    s.counters[0].depots = 0
    for site in s.depots:
        site.load = 0.0
        site.routes = site.overfull = site.paid = 0
        for index in range(len(site.further)):
            site.further[index] = 0.0
        s.counters[0].depots += site.open_anyway
    for kind in s.fleet:
        kind.used = 0
    counters = s.counters[0]
    counters.cost = counters.saving = 0.0
    for index in range(len(s.slopes)):
        s.slopes[index] = math.inf
    counters.infeasible = counters.overfull = counters.active = counters.dirty = 0


@inlined
def _least_alone(s: State, customer: int) -> float:
    """A lower bound on the cost of a route with this customer alone."""
    least = math.inf
    for depot in s.near_depots[customer]:
        if s.depots[depot].allowed:
            length = leaving(s, customer, depot) + arriving(s, customer, depot)
            if has_function(s):
                for vehicle in range(len(s.fleet)):
                    least = min(least, plain_cost_alone(s, customer, depot, vehicle, length))
                continue
            length = without_markers(s.resources.missing_roads, length)
            for kind in s.fleet:
                driving = kind.rate * length if kind.returns else 0.0
                least = min(least, kind.fixed_cost + driving)
            break
    return least


@kernel
def export(s: State, best: BestRoutes, plan: RouteArrays) -> int:
    """Write the best routes into `plan`, and return how many there are."""
    routes = stops = 0
    for number in range(len(best.routes)):
        route = best.routes[number]
        if route.size:
            header = plan.routes[routes]
            header.depot = route.depot
            header.vehicle = route.vehicle
            header.size = route.size
            header.load = route.load
            header.cost = plain_cost(s, route)
            header.penalty = 0.0
            if breaks_a_limit(s, route):
                header.penalty = penalised_cost(s, route) - header.cost
            routes += 1
            node = anchor(s, number)
            for _ in range(route.size):
                node = plan.stops[stops] = best.next[node]
                plan.reloads[stops] = best.reloads[node]
                stops += 1
    return routes
