"""Inserts the removed customers again, each where it is cheapest."""

import math
from typing import Any

import numpy as np

from lrp.lns.kernel.costs import (
    Totals,
    crowding,
    missing_in,
    rent_due,
    running_cost,
    time_added,
    time_of,
    totals,
)
from lrp.lns.kernel.edits import insert, open_route, restore, touch, withdraw
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.state import State, anchor, incomplete, mixed, rich
from lrp.toolkit.chance import below, uniform
from lrp.toolkit.jit import inlined

# In a longer route, only the edges at the depot and at near customers are tried.
_LONG_ROUTE = 64
_NEARBY_ROUTES = 2  # drawn through the wider neighbours: a route may pass by on its way out


@inlined
def shuffle(s: State) -> None:
    """Order the removed: at random, by demand, far from the depot first, or near it first."""
    rule, count = below(s.random, 11), s.tally[0].removed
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
def recreate(s: State, settings: Settings, allowance: float, trading: bool) -> bool:
    """False as soon as the iteration costs more than `allowance`, or a customer fits nowhere.

    If `trading`, an insertion may call for a larger vehicle.
    """
    tally = s.tally[0]
    for index in range(tally.removed):
        customer = s.removed[index]
        cost, number, after, vehicle = _cheapest_position(
            s, settings, customer, allowance - tally.change + _refund(s), trading
        )
        if s.alone[customer] < cost:
            depot, fresh = cheapest_new_route(s, customer, cost)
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
            tally.change += cost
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
    if incomplete(s):
        for index in range(s.tally[0].touched):
            route = s.routes[s.old_routes[index].stamp]
            refund += s.depots[route.depot].road_penalty * missing_in(s, route.length)
    return refund


@inlined
def _list(s: State, number: int, scan: int, count: int) -> int:
    s.scratch[np.uint64(count)], mark = number, s.marks[np.uint64(number)]
    count += mark.seen != scan
    mark.seen = scan
    return count


@inlined
def _gather_routes(s: State, settings: Settings, customer: int) -> int:
    """List in `scratch` the routes changed so far, the near ones, and a few by chance."""
    tally = s.tally[0]
    tally.scan += 1
    scan, count = tally.scan, tally.touched
    for index in range(tally.touched):
        s.scratch[index] = s.old_routes[index].stamp
        s.marks[s.scratch[index]].seen = scan
    known = s.near.shape[1]
    for rank in range(min(settings.near_customers, known)):
        count = _list(s, s.nodes[s.near[customer, rank]].route, scan, count)
    for _ in range(min(_NEARBY_ROUTES, known)):
        count = _list(s, s.nodes[s.near[customer, below(s.random, known)]].route, scan, count)
    for _ in range(settings.far_routes):
        count = _list(s, s.slots[below(s.random, tally.active)], scan, count)
    return count


@inlined
def _cheapest_position(
    s: State, settings: Settings, customer: int, least: float, trading: bool
) -> tuple[float, int, int, int]:
    """The cost, route, preceding node and vehicle type of the best insertion below `least`."""
    demand, service = s.places[customer].demand, s.places[customer].service
    chosen = chosen_after = chosen_vehicle = -1
    for index in range(_gather_routes(s, settings, customer)):
        number = s.scratch[index]
        route = s.routes[number]
        if route.size == 0:
            continue
        vehicle, now = int(route.vehicle), totals(route)
        base = crowding(s, route.depot, demand) - running_cost(s, vehicle, now)
        then = Totals(
            now.depot, now.load + demand, now.length, now.service + service, now.back, now.back_time
        )
        if mixed(s) and trading and then.load > s.fleet[vehicle].capacity:
            vehicle = best_vehicle(s, vehicle, then)
        room = least - base - running_cost(s, vehicle, then)
        if incomplete(s) and missing_in(s, now.length):
            room += s.depots[route.depot].road_penalty
        if rich(s):
            if not (room > 0 or len(s.durations)):
                continue
            cost, after = _price_each_position(s, settings, customer, number, vehicle, then)
        elif room > 0:
            detour, after = _shortest_detour(s, settings, customer, number)
            then = Totals(then.depot, then.load, then.length + detour, then.service, 0.0, 0.0)
            cost = running_cost(s, vehicle, then)
        else:
            continue
        if base + cost < least:
            least, chosen, chosen_after, chosen_vehicle = base + cost, number, after, vehicle
    return least, chosen, chosen_after, chosen_vehicle


@inlined
def _price_each_position(
    s: State, settings: Settings, customer: int, number: int, vehicle: int, t: Totals
) -> tuple[float, int]:
    """The shortest detour need not be the cheapest. `t` has the customer's load and service."""
    least, chosen, tail = math.inf, -1, anchor(s, number)
    for left in range(s.routes[number].size, -1, -1):
        node = s.nodes[tail]
        start, end = node.place, s.nodes[node.next].place
        length = t.length + s.arriving[customer, start] + s.distance[customer, end] - node.edge
        back = t.back if left else s.distance[customer, end]
        back_time = t.back_time if left else time_of(s, customer, end)
        busy = t.service + time_added(s, start, customer, end)
        then = Totals(t.depot, t.load, length, busy, back, back_time)
        cost = running_cost(s, vehicle, then)
        if cost < least and (uniform(s.random) >= settings.blink_rate or (chosen < 0 and not left)):
            least, chosen = cost, tail
        tail = node.next
    return least, chosen


@inlined
def _detour(s: State, there: float, onward: float, direct: float, discount: float) -> float:
    """The length that a visit adds. `discount` is taken off the length of each missing road."""
    if not incomplete(s):
        return there + onward - direct
    missing = s.tally[0].missing
    count = (there >= missing) + (onward >= missing) - int(direct >= missing)
    return there + onward - direct - discount * count


@inlined
def _shortest_detour(s: State, settings: Settings, customer: int, number: int) -> tuple[float, int]:
    """The least length that the customer adds to the route, and the node that it then follows."""
    route, discount = s.routes[number], 0.0
    if incomplete(s):
        # Positions are compared with each missing road as long as its penalty is dear.
        toll = s.depots[route.depot].road_penalty / (s.fleet[route.vehicle].rate + 1e-300)
        discount = max(0.0, s.tally[0].missing - toll)
    shortest, after = _best_edge(s, settings, customer, number, discount)
    if incomplete(s) and after >= 0:
        node = s.nodes[after]
        onward = s.distance[customer, s.nodes[node.next].place]
        shortest = s.arriving[customer, node.place] + onward - node.edge
    return shortest, after


@inlined
def _best_edge(
    s: State, settings: Settings, customer: int, number: int, discount: float
) -> tuple[float, int]:
    leaving, arriving, home = s.distance[customer], s.arriving[customer], anchor(s, number)
    size, tally = s.routes[number].size, s.tally[0]
    shortest, chosen = math.inf, -1
    if size <= _LONG_ROUTE:
        skipped = tally.blink
        tail: Any = np.uint32(home)  # unsigned, so that numba does not check for a negative index
        for position in range(size + 1):
            node = s.nodes[tail]
            onward = leaving[s.nodes[node.next].place]
            detour = _detour(s, arriving[node.place], onward, node.edge, discount)
            better = (detour < shortest) & (position != skipped)
            shortest, chosen = (detour, int(tail)) if better else (shortest, chosen)
            tail = node.next
        tally.blink -= size + 1
        if tally.blink < 0:
            tally.blink = int(min(1e9, 2 * uniform(s.random) / (settings.blink_rate + 1e-12)))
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


@inlined
def best_vehicle(s: State, own: int, t: Totals) -> int:
    """The cheapest type for a route with these totals, among its own and those to spare."""
    least, chosen = running_cost(s, own, t), own
    for vehicle in range(len(s.fleet)):
        if s.fleet[vehicle].used < s.fleet[vehicle].count:
            cost = running_cost(s, vehicle, t)
            if cost < least:
                least, chosen = cost, vehicle
    return chosen


@inlined
def cheapest_new_route(s: State, customer: int, least: float) -> tuple[int, int]:
    """The depot and vehicle type of the best route of one customer below `least`, or -1."""
    place = s.places[customer]
    chosen_depot = chosen_vehicle = -1
    for depot in s.homes[customer]:
        site = s.depots[depot]
        if site.allowed and site.routes < site.max_routes:
            back, back_time = s.distance[customer, depot], time_of(s, customer, depot)
            length = back + s.arriving[customer, depot]
            busy = place.service + back_time + time_of(s, depot, customer)
            t = Totals(np.uint64(depot), place.demand, length, busy, back, back_time)
            extra, cheapest = crowding(s, depot, place.demand) + rent_due(s, depot), math.inf
            for vehicle in range(len(s.fleet)):
                if s.fleet[vehicle].used < s.fleet[vehicle].count:
                    cost = running_cost(s, vehicle, t)
                    cheapest = min(cheapest, cost)
                    if cost + extra < least:
                        least, chosen_depot, chosen_vehicle = cost + extra, depot, vehicle
            if cheapest >= least and not rich(s) and not missing_in(s, length):
                break
    return chosen_depot, chosen_vehicle
