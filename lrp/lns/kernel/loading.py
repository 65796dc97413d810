"""Moves plans into the search state and out of it, and fits them to another set of depots."""

import math

import numpy as np

from lrp.lns.kernel.costs import broken, cost_of, crowding, missing_in, plain_cost, totals
from lrp.lns.kernel.edits import begin, commit, open_route, remove, restore, withdraw
from lrp.lns.kernel.mirror import Mirror, keep_best, mark_dirty
from lrp.lns.kernel.recreate import recreate, shuffle
from lrp.lns.kernel.route_moves import append, cheapest_cut, rehome
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.state import State, anchor, incomplete, rich
from lrp.toolkit.jit import inlined, kernel
from lrp.toolkit.network import Plan

# More customers are inserted in their own order, which keeps the first routes compact.
_MOST_SHUFFLED = 1000


@kernel
def load(
    s: State,
    settings: Settings,
    best: Mirror,
    plan: Plan,
    customers: np.ndarray,
    prices: np.ndarray,
) -> bool:
    """Start from `plan`, on the allowed depots. False if some customer finds no route at all.

    Those `customers` that the plan lacks are inserted. `prices` is what a unit of each depot's
    capacity is worth.
    """
    _reset(s, best)
    begin(s)
    start = 0
    for leg in plan.legs:
        number = open_route(s, leg.depot, leg.vehicle)
        for index in range(leg.size):
            s.scratch[index] = plan.stops[start + index]
        append(s, number, 0, leg.size)
        restore(s, number)
        start += leg.size
    s.tally[0].served = len(customers)
    for customer in customers:
        s.alone[customer] = _least_alone(s, customer)
        if s.nodes[customer].next == customer:
            s.removed[s.tally[0].removed] = customer
            s.tally[0].removed += 1
    for depot in range(len(s.depots)):
        if s.depots[depot].new:
            _attract(s, depot, prices)
    for number in range(len(plan.legs)):
        if not s.depots[s.routes[number].depot].allowed:
            _evacuate(s, number, prices)
    if s.tally[0].removed <= _MOST_SHUFFLED:
        shuffle(s)
    if not recreate(s, settings, math.inf, True):
        return False
    commit(s)
    mark_dirty(s, best)
    keep_best(s, best)
    return True


@inlined
def _reset(s: State, best: Mirror) -> None:
    for number in range(len(s.routes)):
        s.routes[number].size = best.routes[number].size = s.marks[number].dirty = 0
        s.slots[number] = s.marks[number].position = number
    for customer in range(len(s.places)):
        s.nodes[customer].next, s.nodes[customer].route = customer, len(s.routes) - 1
    for site in s.depots:
        site.load, site.routes, site.overfull, site.paid = 0.0, 0, 0, 0
    for kind in s.fleet:
        kind.used = 0
    tally = s.tally[0]
    tally.cost = 0.0
    tally.broken = tally.overfull = tally.active = tally.dirty = 0


@inlined
def _least_alone(s: State, customer: int) -> float:
    least = math.inf
    for depot in s.homes[customer]:
        if s.depots[depot].allowed:
            length = s.distance[customer, depot] + s.arriving[customer, depot]
            if incomplete(s):
                length -= missing_in(s, length) * s.tally[0].missing
            for kind in s.fleet:
                least = min(least, kind.fixed_cost + (0.0 if rich(s) else kind.rate * length))
            break
    return least


@inlined
def _cost_at(s: State, number: int, depot: int, prices: np.ndarray) -> float:
    route = s.routes[number]
    length, _ = cheapest_cut(s, number, depot)
    return s.fleet[route.vehicle].rate * length + prices[depot] * route.load


@kernel
def _attract(s: State, depot: int, prices: np.ndarray) -> None:
    """Give a new depot the routes that gain most by it, and one at least."""
    site = s.depots[depot]
    while site.routes < site.max_routes:
        most, chosen = -math.inf, -1
        for number in range(s.tally[0].active):
            route = s.routes[number]
            if route.depot != depot and site.load + route.load / 2 <= site.capacity:
                gain = _cost_elsewhere(s, number, depot, prices) - _cost_at(
                    s, number, depot, prices
                )
                if gain > most:
                    most, chosen = gain, number
        if chosen < 0 or (most <= 0 and site.routes):
            return
        rehome(s, chosen, depot)


@inlined
def _cost_elsewhere(s: State, number: int, rival: int, prices: np.ndarray) -> float:
    """What the route costs at its depot or, if that closes, at the best one but `rival`."""
    own = s.routes[number].depot
    least = math.inf
    for depot in range(len(s.depots)):
        if s.depots[depot].allowed and (depot == own if s.depots[own].allowed else depot != rival):
            least = min(least, _cost_at(s, number, depot, prices))
    return least


@kernel
def _evacuate(s: State, number: int, prices: np.ndarray) -> None:
    """Move a route off a closed depot, or break it up if no other may have a further route."""
    route, least, chosen = s.routes[number], math.inf, -1
    for depot in range(len(s.depots)):
        site = s.depots[depot]
        if site.allowed and site.routes < site.max_routes:
            cost = _cost_at(s, number, depot, prices) + crowding(s, depot, route.load / 2)
            if cost < least:
                least, chosen = cost, depot
    if chosen >= 0:
        rehome(s, number, chosen)
        return
    withdraw(s, number)
    while route.size:
        remove(s, number, s.nodes[anchor(s, number)].next)
    restore(s, number)


@kernel
def export(s: State, best: Mirror, plan: Plan) -> int:
    """Write the mirrored routes into `plan`, and return how many there are."""
    routes = stops = 0
    for number in range(len(best.routes)):
        route = best.routes[number]
        if route.size:
            leg = plan.legs[routes]
            leg.depot, leg.vehicle, leg.size = route.depot, route.vehicle, route.size
            leg.load, leg.cost = route.load, plain_cost(s, route.vehicle, totals(route))
            leg.fine = cost_of(s, route) - leg.cost if broken(s, route) else 0.0
            routes += 1
            node = len(best.next) - len(best.routes) + number
            for _ in range(route.size):
                node = plan.stops[stops] = best.next[node]
                stops += 1
    return routes
