"""Routes as linked lists with running totals, from which any move is priced in constant time.

Customers' nodes are their places. Route `r` runs from node `len(places) + 2r` to the next number.
Each allowed depot keeps one spare, empty route of each vehicle type for moves that open a route.

As in the papers, F1 is the cost of a solution, and F2 is F1 plus the penalties for broken limits.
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

FREE, SPARE, USED = range(3)  # the roles of a slot for a route
LOAD, TIME, DEPOT_LOAD = range(3)  # the soft limits: vehicle capacity, duration, depot capacity
_SOFT_LIMITS = 3
_NEIGHBOURHOODS = 5
_ELITE_PARTNERS = 8  # the edges of best solutions that the graph keeps, for each customer
_MOST_ROUTES_WITH_ARCS = 512  # the list of arcs has room for the depot arcs of so many routes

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
DEPOT_IN_USE = record(DEPOT, allowed=int, load=float, routes=int, size=int)
VEHICLE_IN_USE = record(VEHICLE, used=int)
# `broken` counts the iterations of the present period that ended with an excess.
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
    stale=int,  # 1 if the arcs must be listed again
    clock=int,  # counts scans
    memos_void=int,  # memos written up to this time no longer hold
    between_routes=int,  # the bit of that name in the last scan's set of neighbourhoods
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
    """All the arrays of one search. Kernels cannot allocate, so they work on these."""

    distance: np.ndarray
    places: np.ndarray
    nodes: np.ndarray
    routes: np.ndarray
    depots: np.ndarray
    fleet: np.ndarray
    tally: np.ndarray
    penalties: np.ndarray
    near: np.ndarray  # each customer's nearest customers, in order
    elite: np.ndarray  # each customer's latest partners in best solutions
    arcs: np.ndarray
    memos: np.ndarray  # for each neighbourhood and arc
    first_arc: np.ndarray  # where each customer's arcs begin in `arcs`
    tabu: np.ndarray  # the iteration up to which an edge may not return, or go
    scratch: np.ndarray
    random: np.ndarray
    best: Plan


def new_state(network: Network, depots: list[int], neighbours: int, random: np.ndarray) -> State:
    """Return a state with no routes, in which only these `depots` may be used.

    A customer has short edges to at most `neighbours` others in the sparse graph.
    """
    size = len(network.places)
    n = size - len(network.depots)
    slots = n + len(network.depots) * len(network.fleet) + 1  # more may be allowed later
    nodes = np.zeros(size + 2 * slots, NODE)
    nodes["place"][:size] = np.arange(size)
    all_depots = widened(network.depots, DEPOT_IN_USE)
    all_depots["allowed"][depots] = 1
    tally = np.zeros(1, TALLY)
    tally["best_cost"] = np.inf
    near = nearest_customers(network, neighbours)
    arcs = n * (near.shape[1] + _ELITE_PARTNERS + 2 * min(slots, _MOST_ROUTES_WITH_ARCS))
    return State(
        distance=network.distance,
        places=network.places,
        nodes=nodes,
        routes=np.zeros(slots, ROUTE),
        depots=all_depots,
        fleet=widened(network.fleet, VEHICLE_IN_USE),
        tally=tally,
        penalties=np.zeros(_SOFT_LIMITS, PENALTY),
        near=near,
        elite=np.zeros((size, _ELITE_PARTNERS), np.uint32),
        arcs=np.empty(arcs, ARC),
        memos=np.zeros((_NEIGHBOURHOODS, arcs), MEMO),
        first_arc=np.zeros(size + 1, np.int64),
        tabu=np.zeros((size, size), np.int32),
        scratch=np.zeros(2 * size, np.int64),
        random=random,
        best=Plan(np.zeros(n, np.int64), np.zeros(n, ROUTE_HEADER)),
    )


@inlined
def node_at(s: State, number: int) -> np.record:
    """Return a node's record. With an unsigned index, numba need not allow for a negative one."""
    return s.nodes[np.uint64(number)]


@inlined
def start_of(s: State, route: int) -> int:
    """Return the node at which a route leaves its depot."""
    return len(s.places) + 2 * route


@inlined
def end_of(s: State, route: int) -> int:
    """Return the node at which a route is back at its depot."""
    return len(s.places) + 2 * route + 1


@inlined
def join(s: State, tail: int, head: int) -> None:
    """Link two nodes, so that `head` follows `tail`."""
    s.nodes[tail].next, s.nodes[head].prev = head, tail


@inlined
def feasible(s: State) -> bool:
    """Whether the current solution keeps all three soft limits."""
    excess = s.penalties[LOAD].excess + s.penalties[TIME].excess + s.penalties[DEPOT_LOAD].excess
    return excess == 0


@kernel
def penalised(s: State) -> float:
    """Return F2 of the current solution: its cost with the penalties."""
    value = s.tally[0].cost
    for penalty in s.penalties:
        value += penalty.factor * penalty.excess
    return value


@inlined
def may_open(s: State, number: int) -> bool:
    """Whether the fleet and the depot's route limit allow this spare route to be used."""
    route = s.routes[number]
    depot = s.depots[route.depot]
    return s.fleet[route.vehicle].used < route.count and depot.routes < depot.max_routes


@kernel
def _add_spare(s: State, depot: int, vehicle: int) -> int:
    """Put an empty route into the first free slot, and return the slot's number."""
    number = 0
    while s.routes[number].role != FREE:
        number += 1
    s.tally[0].slots = max(s.tally[0].slots, number + 1)
    route, vehicle_type = s.routes[number], s.fleet[vehicle]
    route.role = SPARE
    route.depot, route.vehicle = depot, vehicle
    route.capacity = vehicle_type.capacity
    route.max_duration = vehicle_type.max_duration
    route.count = vehicle_type.count
    route.fixed_cost = vehicle_type.fixed_cost
    route.rate = vehicle_type.rate
    route.size = 0
    route.load = route.service = route.length = route.cost = route.overload = route.overtime = 0.0
    for position in range(2):
        node = s.nodes[start_of(s, number) + position]
        node.place = depot
        node.route, node.position = number, position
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
    route.changed = s.tally[0].clock
    route.size = node.position - 1
    route.load = node.load
    route.service = node.service
    route.length = node.length
    route.cost = route.fixed_cost + route.rate * route.length if route.size else 0.0
    route.overload = max(0.0, route.load - route.capacity)
    route.overtime = max(0.0, route.length + route.service - route.max_duration)
    if route.role == SPARE and route.size:
        route.role = USED
        _add_spare(s, route.depot, route.vehicle)
        s.tally[0].stale = 1
    elif route.role == USED and not route.size:
        route.role = FREE
        s.tally[0].stale = 1


@kernel
def total(s: State) -> None:
    """Recompute the solution's totals from those of its routes."""
    tally = s.tally[0]
    for depot in s.depots:
        depot.load = 0.0
        depot.routes = depot.size = 0
    for vehicle_type in s.fleet:
        vehicle_type.used = 0
    cost = length = overload = overtime = overflow = 0.0
    tally.routes = 0
    for route in s.routes[: tally.slots]:
        if route.role == USED:
            depot = s.depots[route.depot]
            depot.load += route.load
            depot.size += route.size
            depot.routes += 1
            s.fleet[route.vehicle].used += 1
            tally.routes += 1
            cost += route.cost
            length += route.length
            overload += route.overload
            overtime += route.overtime
    for depot in s.depots:
        if depot.routes:
            cost += depot.opening_cost
            overflow += max(0.0, depot.load - depot.capacity)
    tally.cost, tally.length = cost, length
    s.penalties[LOAD].excess = overload
    s.penalties[TIME].excess = overtime
    s.penalties[DEPOT_LOAD].excess = overflow


@kernel
def load(s: State, plan: Plan, routes: int) -> None:
    """Make the first so many `routes` of the plan the current solution."""
    tally = s.tally[0]
    for route in s.routes[: tally.slots]:
        route.role = FREE
    tally.slots = 0
    tally.stale = 1
    taken = 0
    for header in plan.routes[:routes]:
        number = _add_spare(s, header.depot, header.vehicle)
        s.routes[number].role = USED
        tail = start_of(s, number)
        for stop in plan.stops[taken : taken + header.size]:
            join(s, tail, stop)
            tail = stop
        join(s, tail, end_of(s, number))
        refresh(s, number)
        taken += header.size
    for depot in range(len(s.depots)):
        if s.depots[depot].allowed:
            for vehicle in range(len(s.fleet)):
                _add_spare(s, depot, vehicle)
    total(s)


@kernel
def export(s: State, plan: Plan) -> int:
    """Write the current routes into `plan`, and return how many there are."""
    routes = stops = 0
    for number in range(s.tally[0].slots):
        route = s.routes[number]
        if route.role == USED:
            header = plan.routes[routes]
            header.depot, header.vehicle = route.depot, route.vehicle
            header.size = route.size
            node = start_of(s, number)
            for index in range(route.size):
                node = s.nodes[node].next
                plan.stops[stops + index] = node
            routes += 1
            stops += route.size
    return routes
