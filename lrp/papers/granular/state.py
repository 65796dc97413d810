"""Routes as linked lists with running totals, from which any move is priced in constant time.

Customers' nodes are their places. Route `r` runs from node `len(places) + 2r` to the next number.
Each allowed depot keeps one spare, empty route of each vehicle type for moves that open a route.
"""

from typing import NamedTuple

import numpy as np

from lrp.toolkit.compiling.jit import inlined, kernel, record
from lrp.toolkit.network import (
    DEPOT,
    ROUTE_HEADER,
    VEHICLE,
    Network,
    Plan,
    nearest_customers,
    widened,
)

FREE, SPARE, USED = range(3)
LOAD, TIME, STOCK = range(3)  # the soft limits: vehicle capacity, duration, depot capacity
ELITE_PARTNERS = 8

# The totals run from the start of the route up to and including the node.
NODE = record(
    prev="u4", next="u4", route="u4", place="u4", position=int, moved=int,
    load=float, service=float, length=float, reverse=float,
)  # fmt: skip
ROUTE = record(
    VEHICLE, role=int, depot=int, vehicle=int, size=int,
    load=float, service=float, length=float, cost=float, overload=float, overtime=float,
    changed=int,  # by the tally's clock
)  # fmt: skip
SITE = record(DEPOT, allowed=int, load=float, routes=int, size=int)
KIND = record(VEHICLE, used=int)
PENALTY = record(excess=float, factor=float, broken=int)
ARC = record(tail="u4", head="u4")
# The least change of F1, and of F2 under these penalty factors, among some moves; see `scan`.
MEMO = record(written=int, cost=float, value=float, per_load=float, per_time=float)
TALLY = record(
    cost=float,  # F1
    length=float,
    routes=int,
    slots=int,  # no route beyond these has been in use
    best_cost=float,
    best_routes=int,
    mean_edge=float,  # of the best solution
    sparsification=float,
    short_arcs=int,  # those between customers come first
    arcs=int,
    stale=int,  # the list of arcs
    clock=int,  # counts scans
    listed=int,  # when the arcs were
    memo_flags=int,  # those of the neighbourhoods in the last scan
    iteration=int,
    step=float,  # the largest change of the penalised cost so far, or the latest
    evaluations=int,
)


class Rules(NamedTuple):
    """What differs between the methods. Penalty factors are in cost for a unit of excess."""

    symmetric: bool = True
    all_edges: bool = True  # a move needs all its new edges in the graph, not just one
    strict: bool = False  # no move may add to an excess
    moving_threshold: bool = True  # it follows the best solution, not the first
    duration_filter: bool = False  # no edge joins a depot to a customer beyond its reach
    idle_moves: bool = True  # within one route, also those that gain nothing
    tabu_added: bool = False  # a move's new edges may not go, as its old ones may not return
    penalty_min: float = 1.0
    time_penalty_min: float = 1.0
    penalty_max: float = 1.0
    penalty_increase: float = 1.0
    penalty_decrease: float = 1.0
    penalty_period: int = 1
    tenure_min: int = 0
    tenure_max: int = 0
    detour_penalty: float = 0.0
    latest_step: bool = False  # that penalty follows the latest change of cost, not the largest
    frequency_penalty: float = 0.0


class State(NamedTuple):
    distance: np.ndarray
    places: np.ndarray
    nodes: np.ndarray
    routes: np.ndarray
    depots: np.ndarray
    fleet: np.ndarray
    tally: np.ndarray
    penalties: np.ndarray
    near: np.ndarray
    elite: np.ndarray  # each customer's latest partners in best solutions
    arcs: np.ndarray
    memos: np.ndarray  # for each neighbourhood and arc
    first_arc: np.ndarray
    tabu: np.ndarray  # the iteration up to which an edge may not return, or go
    scratch: np.ndarray
    random: np.ndarray
    best: Plan


def new_state(network: Network, depots: list[int], neighbours: int, random: np.ndarray) -> State:
    size = len(network.places)
    n = size - len(network.depots)
    slots = n + len(depots) * len(network.fleet) + 1
    nodes = np.zeros(size + 2 * slots, NODE)
    nodes["place"][:size] = np.arange(size)
    sites = widened(network.depots, SITE)
    sites["allowed"][depots] = 1
    near, tally = nearest_customers(network, neighbours), np.zeros(1, TALLY)
    tally["best_cost"] = np.inf
    arcs = n * (near.shape[1] + ELITE_PARTNERS + 2 * min(slots, 512))
    return State(
        network.distance,
        network.places,
        nodes,
        np.zeros(slots, ROUTE),
        sites,
        widened(network.fleet, KIND),
        tally,
        np.zeros(3, PENALTY),
        near,
        np.zeros((size, ELITE_PARTNERS), np.uint32),
        np.empty(arcs, ARC),
        np.zeros((5, arcs), MEMO),
        np.zeros(size + 1, np.int64),
        np.zeros((size, size), np.int32),
        np.zeros(2 * size, np.int64),
        random,
        Plan(np.zeros(n, np.int64), np.zeros(n, ROUTE_HEADER)),
    )


@inlined
def node_at(s: State, number: int) -> np.record:
    """With an unsigned index, numba need not allow for a negative one."""
    return s.nodes[np.uint64(number)]


@inlined
def start_of(s: State, route: int) -> int:
    return len(s.places) + 2 * route


@inlined
def end_of(s: State, route: int) -> int:
    return len(s.places) + 2 * route + 1


@inlined
def join(s: State, tail: int, head: int) -> None:
    s.nodes[tail].next, s.nodes[head].prev = head, tail


@inlined
def feasible(s: State) -> bool:
    return s.penalties[LOAD].excess + s.penalties[TIME].excess + s.penalties[STOCK].excess == 0


@kernel
def penalised(s: State) -> float:
    """F2."""
    value = s.tally[0].cost
    for penalty in s.penalties:
        value += penalty.factor * penalty.excess
    return value


@inlined
def may_open(s: State, number: int) -> bool:
    """Whether the fleet and the depot's route limit allow this spare route to be used."""
    route = s.routes[number]
    site = s.depots[route.depot]
    return s.fleet[route.vehicle].used < route.count and site.routes < site.max_routes


@kernel
def _add_spare(s: State, depot: int, vehicle: int) -> int:
    number = 0
    while s.routes[number].role != FREE:
        number += 1
    s.tally[0].slots = max(s.tally[0].slots, number + 1)
    route, kind = s.routes[number], s.fleet[vehicle]
    route.role, route.depot, route.vehicle, route.size = SPARE, depot, vehicle, 0
    route.capacity, route.max_duration, route.count = kind.capacity, kind.max_duration, kind.count
    route.fixed_cost, route.rate = kind.fixed_cost, kind.rate
    route.load = route.service = route.length = route.cost = route.overload = route.overtime = 0.0
    for position in range(2):
        node = s.nodes[start_of(s, number) + position]
        node.place, node.route, node.position = depot, number, position
        node.load = node.service = node.length = node.reverse = 0.0
    join(s, start_of(s, number), end_of(s, number))
    return number


@kernel
def refresh(s: State, number: int) -> None:
    """Recompute a route's totals from its links."""
    route, end = s.routes[number], end_of(s, number)
    current = start_of(s, number)
    while current != end:
        last = s.nodes[current]
        current = last.next
        node = s.nodes[current]
        node.route, node.position = number, last.position + 1
        node.load = last.load + s.places[node.place].demand
        node.service = last.service + s.places[node.place].service
        node.length = last.length + s.distance[last.place, node.place]
        node.reverse = last.reverse + s.distance[node.place, last.place]
    node = s.nodes[end]
    route.size, route.load, route.changed = node.position - 1, node.load, s.tally[0].clock
    route.service, route.length = node.service, node.length
    route.cost = route.fixed_cost + route.rate * route.length if route.size else 0.0
    route.overload = max(0.0, route.load - route.capacity)
    route.overtime = max(0.0, route.length + route.service - route.max_duration)
    if route.role == (SPARE if route.size else USED):
        s.tally[0].stale = 1
        route.role = USED if route.size else FREE
        if route.size:
            _add_spare(s, route.depot, route.vehicle)


@kernel
def total(s: State) -> None:
    """Recompute the solution's totals from those of its routes."""
    tally = s.tally[0]
    for site in s.depots:
        site.load, site.routes, site.size = 0.0, 0, 0
    for kind in s.fleet:
        kind.used = 0
    cost = length = overload = overtime = overflow = 0.0
    tally.routes = 0
    for route in s.routes[: tally.slots]:
        if route.role == USED:
            site = s.depots[route.depot]
            site.load += route.load
            site.size += route.size
            site.routes += 1
            s.fleet[route.vehicle].used += 1
            tally.routes += 1
            cost, length = cost + route.cost, length + route.length
            overload, overtime = overload + route.overload, overtime + route.overtime
    for site in s.depots:
        if site.routes:
            cost += site.opening_cost
            overflow += max(0.0, site.load - site.capacity)
    tally.cost, tally.length = cost, length
    s.penalties[LOAD].excess, s.penalties[TIME].excess = overload, overtime
    s.penalties[STOCK].excess = overflow


@kernel
def load(s: State, plan: Plan, routes: int) -> None:
    tally = s.tally[0]
    for route in s.routes[: tally.slots]:
        route.role = FREE
    tally.slots, tally.stale, taken = 0, 1, 0
    for header in plan.routes[:routes]:
        number = _add_spare(s, header.depot, header.vehicle)
        s.routes[number].role, tail = USED, start_of(s, number)
        for stop in plan.stops[taken : taken + header.size]:
            join(s, tail, stop)
            tail = stop
        join(s, tail, end_of(s, number))
        refresh(s, number)
        taken += header.size
    for depot in range(len(s.depots)):
        for vehicle in range(len(s.fleet) * s.depots[depot].allowed):
            _add_spare(s, depot, vehicle)
    total(s)


@kernel
def export(s: State, plan: Plan) -> int:
    """Write the current routes into `plan`, and return how many there are."""
    routes = stops = 0
    for number in range(s.tally[0].slots):
        route = s.routes[number]
        if route.role == USED:
            header, node = plan.routes[routes], start_of(s, number)
            header.depot, header.vehicle, header.size = route.depot, route.vehicle, route.size
            for index in range(route.size):
                node = plan.stops[stops + index] = s.nodes[node].next
            routes, stops = routes + 1, stops + route.size
    return routes
