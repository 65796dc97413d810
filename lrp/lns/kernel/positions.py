"""Finds the cheapest position for a customer in the routes that exist."""

import math
from typing import Any

import numpy as np

from lrp.lns.kernel.all_resources import with_penalty_before, with_penalty_behind
from lrp.lns.kernel.costs import (
    add_customer,
    add_detour,
    breaks_a_limit,
    depot_customer_penalty,
    penalised_cost,
    plain_cost,
)
from lrp.lns.kernel.edits import RELOAD_BEFORE, RELOAD_BEHIND
from lrp.lns.kernel.fleet import cheapest_vehicle
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.state import State, anchor, has_several_types, has_trips, vehicle_of
from lrp.lns.kernel.summaries import advance, meet, summarise
from lrp.lns.resources.allowed import is_barred
from lrp.lns.resources.missing_roads import count_missing, marker_of, without_markers
from lrp.lns.resources.trips import count_reloads, spare_trips
from lrp.toolkit.compiling.intrinsics import copy_of
from lrp.toolkit.compiling.jit import inlined
from lrp.toolkit.compiling.random_numbers import below, uniform

# In a longer route, only the edges at the depot and at near customers are tried.
_LONG_ROUTE = 64
_NEARBY_ROUTES = 2  # drawn through the wider neighbours: a route may pass by on its way out


@inlined
def cheapest_position(
    s: State, settings: Settings, customer: int, least: float, upgrading: bool
) -> tuple[float, int, int, int, int]:
    """The cost, route, preceding node, reloads and vehicle of the best insertion below `least`.

    The route is -1 if there is none. If `upgrading`, a full route may get a larger vehicle.
    """
    chosen = chosen_after = chosen_vehicle = -1
    chosen_reloads = reloads = 0
    for index in range(_list_candidates(s, settings, customer)):
        number = s.scratch[index]
        route = s.routes[number]
        if route.size == 0:
            continue
        base = depot_customer_penalty(s, route.depot, customer) - penalised_cost(s, route)
        grown = copy_of(route)
        add_customer(s, grown, customer, 1)
        if has_several_types(s) and upgrading and _outgrows_its_vehicle(s, route, grown):
            grown.vehicle = cheapest_vehicle(s, number, grown, customer)
            if s.ordered:
                _count_for_vehicle(s, grown, route, customer)
        # What the detour may cost. It can also save, by replacing a missing road.
        room = least - base - penalised_cost(s, grown)
        if count_missing(s.resources.missing_roads, route.length):
            room += s.penalties[route.depot].missing_roads
        if not room > 0:
            continue
        if s.prices_each_position:
            cost, after, reloads = _cheapest_edge(
                s, settings, customer, number, grown, least - base
            )
        else:
            detour, after = _shortest_detour(s, settings, customer, number)
            grown.length += detour
            cost = penalised_cost(s, grown)
        if base + cost < least:
            least, chosen, chosen_after = base + cost, number, after
            chosen_reloads, chosen_vehicle = reloads, grown.vehicle
    return least, chosen, chosen_after, chosen_reloads, chosen_vehicle


@inlined
def _outgrows_its_vehicle(s: State, route: np.record, grown: np.record) -> bool:
    """Whether the customer that `grown` has beyond `route` calls for another vehicle."""
    if s.resources.further_loads is None:
        return grown.load > s.fleet[route.vehicle].capacity
    return breaks_a_limit(s, grown)


@inlined
def _count_for_vehicle(s: State, grown: np.record, route: np.record, customer: int) -> None:
    """Count the customer again for the vehicle that `grown` has now. The other stops stay as is."""
    vehicle, grown.vehicle = grown.vehicle, route.vehicle
    add_customer(s, grown, customer, -1)
    grown.vehicle = vehicle
    add_customer(s, grown, customer, 1)


@inlined
def _list(s: State, number: int, scan: int, count: int) -> int:
    """Add a route to `scratch[:count]` unless this scan has listed it; return the new count."""
    s.scratch[np.uint64(count)], mark = number, s.marks[np.uint64(number)]
    count += mark.seen != scan
    mark.seen = scan
    return count


@inlined
def _list_allowed(s: State, customer: int, wanted: int, scan: int, count: int) -> int:
    """`_list` the routes of the `wanted` nearest customers whose vehicles may serve this one."""
    for rank in range(s.near.shape[1]):
        if wanted == 0:
            break
        number = s.nodes[s.near[customer, rank]].route
        if not is_barred(s.resources.allowed, s.routes[number], customer):
            count, wanted = _list(s, number, scan, count), wanted - 1
    return count


@inlined
def _list_candidates(s: State, settings: Settings, customer: int) -> int:
    """List in `scratch` the changed routes, the near ones and a few by chance; say how many."""
    counters = s.counters[0]
    counters.scan += 1
    scan, count = counters.scan, counters.touched
    for index in range(counters.touched):
        s.scratch[index] = s.old_routes[index].stamp
        s.marks[s.scratch[index]].seen = scan
    known = s.near.shape[1]
    if s.resources.allowed is None:
        for rank in range(min(settings.near_customers, known)):
            count = _list(s, s.nodes[s.near[customer, rank]].route, scan, count)
    else:
        count = _list_allowed(s, customer, settings.near_customers, scan, count)
    for _ in range(min(_NEARBY_ROUTES, known)):
        count = _list(s, s.nodes[s.near[customer, below(s.random, known)]].route, scan, count)
    for _ in range(settings.far_routes):
        count = _list(s, s.slots[below(s.random, counters.active)], scan, count)
    return count


@inlined
def _cheapest_edge(
    s: State, settings: Settings, customer: int, number: int, grown: np.record, least: float
) -> tuple[float, int, int]:
    """The route's least penalised cost with the customer, the node before it, and its reloads.

    `grown` is the route's record with the customer's load and service, but not yet its detour. The
    cost is infinite if none is below `least`.
    """
    if s.ordered and not s.marks[number].summarised:
        summarise(s, number)
    leaving, arriving, depot = s.distance[customer], s.arriving[customer], grown.depot
    chosen, chosen_reloads, size = -1, 0, s.routes[number].size
    floor, penalties = plain_cost(s, grown), s.penalties[depot]
    # Only a reload, or a detour round a missing road, can lower the route's penalties.
    mending = has_trips(s) or count_missing(s.resources.missing_roads, grown.length) > 0
    due = 0.0 if mending else penalised_cost(s, grown) - floor
    tail, first = _first_position(s, customer, number, least - floor)
    for left in range(size - first, -1, -1):
        node = s.nodes[tail]
        if (
            s.ordered
            and with_penalty_behind(s.resources, floor, s.heads[tail], customer, penalties) >= least
        ):
            break
        start, end = node.place, s.nodes[node.next].place
        splitting = has_trips(s) and _split_cost(s, grown, node) < least - floor
        for reloads in range(4 if splitting else 1):
            before, behind, route = reloads & RELOAD_BEFORE, reloads & RELOAD_BEHIND, copy_of(grown)
            there = s.arriving[depot, start] + arriving[depot] if before else arriving[start]
            onward = leaving[depot] + s.distance[depot, end] if behind else leaving[end]
            route.length = route.length + there + onward - node.edge
            route.last = route.last if left else customer
            # Most positions are too far for their penalties to matter.
            if not plain_cost(s, route) + due < least:
                continue
            if has_trips(s):
                more = (before > 0) + (behind > 0) - int(s.nodes[node.next].reloads)
                if (before and left == size) or (behind and not left):
                    continue
                if more > max(0.0, spare_trips(s.resources.trips, route)):
                    continue
                count_reloads(s.resources.trips, route, more)
            add_detour(s, route, start, customer, end, 1)
            if s.ordered:
                head = copy_of(s.heads[tail])
                advance(s, route, head, start, customer, there, before)
                meet(s, route, head, s.tails[node.next], customer, end, onward, behind)
            cost, needed = penalised_cost(s, route), chosen < 0 and not left
            if cost < least and (uniform(s.random) >= settings.blink_rate or needed):
                least, chosen, chosen_reloads = cost, tail, reloads
        tail = node.next
    return least if chosen >= 0 else math.inf, chosen, chosen_reloads


@inlined
def _first_position(s: State, customer: int, number: int, most: float) -> tuple[Any, int]:
    """The first node behind which the customer need not bring a penalty of `most`; and its rank."""
    route, tail, rank = s.routes[number], np.uint32(anchor(s, number)), 0
    while s.ordered and rank < route.size:
        following, penalties = s.nodes[tail].next, s.penalties[route.depot]
        if with_penalty_before(s.resources, 0.0, s.tails[following], customer, penalties) < most:
            break
        tail, rank = following, rank + 1
    return tail, rank


@inlined
def _split_cost(s: State, route: np.record, node: np.record) -> float:
    """What it costs to drive by the depot behind this node; 0 if the route does so already."""
    by_depot = (
        s.arriving[route.depot, node.place] + s.distance[route.depot, s.nodes[node.next].place]
    )
    detour = without_markers(s.resources.missing_roads, by_depot - node.edge)
    return vehicle_of(s, route).rate * detour


@inlined
def _shortest_detour(s: State, settings: Settings, customer: int, number: int) -> tuple[float, int]:
    """The least length that the customer adds to the route, and the node that it then follows."""
    route, marker, discount = s.routes[number], marker_of(s.resources.missing_roads), 0.0
    if marker:
        # Positions are compared with each missing road as long as its penalty is dear.
        toll = s.penalties[route.depot].missing_roads / (s.fleet[route.vehicle].rate + 1e-300)
        discount = max(0.0, marker - toll)
    shortest, after = _shortest_edge(s, settings, customer, number, discount)
    if marker and after >= 0:
        node = s.nodes[after]
        onward = s.distance[customer, s.nodes[node.next].place]
        shortest = s.arriving[customer, node.place] + onward - node.edge
    return shortest, after


@inlined
def _detour(s: State, there: float, onward: float, direct: float, discount: float) -> float:
    """The length that a visit adds. `discount` is taken off the length of each missing road."""
    if s.resources.missing_roads is None:
        return there + onward - direct
    marker = marker_of(s.resources.missing_roads)
    count = (there >= marker) + (onward >= marker) - int(direct >= marker)
    return there + onward - direct - discount * count


@inlined
def _shortest_edge(
    s: State, settings: Settings, customer: int, number: int, discount: float
) -> tuple[float, int]:
    """The least `_detour` among the route's edges, and that edge's tail. A few are skipped."""
    leaving, arriving, home = s.distance[customer], s.arriving[customer], anchor(s, number)
    size, counters = s.routes[number].size, s.counters[0]
    shortest, chosen = math.inf, -1
    if size <= _LONG_ROUTE:
        skipped = counters.blink
        tail: Any = np.uint32(home)  # unsigned, so that numba does not check for a negative index
        for position in range(size + 1):
            node = s.nodes[tail]
            onward = leaving[s.nodes[node.next].place]
            detour = _detour(s, arriving[node.place], onward, node.edge, discount)
            if position != skipped:
                # Keep these two apart: one joint update compiles to an often mispredicted branch.
                chosen = int(tail) if detour < shortest else chosen
                shortest = min(shortest, detour)
            tail = node.next
        counters.blink -= size + 1
        if counters.blink < 0:
            counters.blink = int(min(1e9, 2 * uniform(s.random) / (settings.blink_rate + 1e-12)))
        return shortest, chosen
    for rank in range(-1, _LONG_ROUTE // 2):
        beside = home if rank < 0 else s.near[customer, rank]
        if s.nodes[beside].route == number and s.nodes[beside].next != beside:
            for side in range(2):
                tail = s.nodes[beside].prev if side else beside
                node = s.nodes[tail]
                onward = leaving[s.nodes[node.next].place]
                detour = _detour(s, arriving[node.place], onward, node.edge, discount)
                if detour < shortest and uniform(s.random) >= settings.blink_rate:
                    shortest, chosen = detour, tail
    return shortest, chosen
