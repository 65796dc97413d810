"""Reads the present routes, their cost and their penalties out of the state."""

import numpy as np

from lrp.lns.kernel.best_routes import feasible
from lrp.lns.kernel.costs import breaks_a_limit, overfull, penalised_cost, plain_cost
from lrp.lns.kernel.edits import begin, touch, undo
from lrp.lns.kernel.moves.rebuilding import list_customers
from lrp.lns.kernel.penalties import adapt_penalties
from lrp.lns.kernel.state import State, anchor, skipped_slot
from lrp.lns.plans.routes import RouteArrays
from lrp.lns.resources.further_loads import excess_at
from lrp.lns.resources.resource import above
from lrp.toolkit.compiling.jit import inlined, kernel, subroutine

_ROUNDING = 1 + 1e-12


@kernel
def totals(s: State) -> tuple[float, float, bool]:
    """The cost, the penalties, and whether all limits hold. They are summed afresh."""
    counters = s.counters[0]
    cost = penalty = 0.0
    for number in s.slots[: counters.active]:
        route = s.routes[number]
        cost += plain_cost(s, route)
        penalty += _penalty_of(s, route)
    for depot in range(len(s.depots)):
        site = s.depots[depot]
        if site.routes:
            cost += site.rent
            excess = above(site.load, site.capacity) + excess_at(s.resources.further_loads, site)
            penalty += s.penalties[depot].depot_load * excess
    if s.depot_limit:
        too_few = max(0, counters.fewest_depots - counters.depots)
        too_many = max(0, counters.depots - counters.most_depots)
        penalty += counters.depot_penalty * (too_few + too_many)
    if s.optional:
        for place in range(len(s.depots), len(s.places)):
            if s.nodes[place].route == skipped_slot(s):
                cost += s.skip_costs[place]
    return cost, penalty, feasible(s)


@inlined
def _penalty_of(s: State, route: np.record) -> float:
    if route.size == 0 or not breaks_a_limit(s, route):
        return 0.0
    return penalised_cost(s, route) - plain_cost(s, route)


@subroutine
def adds_excess(s: State) -> bool:
    """Whether the open iteration has added to a broken limit of a route, a depot or the plan."""
    counters = s.counters[0]
    for index in range(counters.touched):
        route = s.routes[s.touched_routes[index]]
        if route.size == 0:
            continue
        if _penalty_of(s, route) > _penalty_of(s, s.old_routes[index]) * _ROUNDING:
            return True
        site = s.depots[route.depot]
        if overfull(s, site) and (not site.overfull or _load_gained(s, route.depot) > 0):
            return True
    return False


@inlined
def _load_gained(s: State, depot: int) -> float:
    gained = 0.0
    for index in range(s.counters[0].touched):
        new, old = s.routes[s.touched_routes[index]], s.old_routes[index]
        gained += new.load if new.size and new.depot == depot else 0.0
        gained -= old.load if old.size and old.depot == depot else 0.0
    return gained


@kernel
def export_present(s: State, plan: RouteArrays, slots: np.ndarray) -> tuple[int, int]:
    """Write the routes into `plan`, and their numbers into `slots`; count routes and stops."""
    routes = stops = 0
    for number in range(len(s.routes)):
        route = s.routes[number]
        if route.size:
            header = plan.routes[routes]
            header.depot = route.depot
            header.vehicle = route.vehicle
            header.size = route.size
            slots[routes] = number
            routes += 1
            node = anchor(s, number)
            for _ in range(route.size):
                node = plan.stops[stops] = s.nodes[node].next
                plan.reloads[stops] = s.nodes[node].reloads
                stops += 1
    return routes, stops


@kernel
def adapt(s: State, bounds: np.ndarray, share: float, step: float, settled: np.ndarray) -> None:
    """Let all routes move the penalties, as those of an iteration do in `lns`.

    The customers of a route whose penalties rise are no longer `settled` for a descent.
    """
    begin(s)
    for number in s.slots[: s.counters[0].active]:
        touch(s, number)
        route = s.routes[number]
        if s.depots[route.depot].overfull or breaks_a_limit(s, route):
            size = list_customers(s, s.nodes[anchor(s, number)].next, True, 0)
            for customer in s.scratch[:size]:
                settled[customer, 1] = 0
    adapt_penalties(s, bounds, share, step)
    undo(s)
