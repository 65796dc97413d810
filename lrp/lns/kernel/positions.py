"""Finds the cheapest position for a customer in the routes that exist."""

import math
from typing import Any, NamedTuple

import numpy as np

from lrp.lns.kernel.all_resources import with_penalty_before, with_penalty_behind
from lrp.lns.kernel.candidates import gather_candidates
from lrp.lns.kernel.costs import (
    add_customer,
    add_detour,
    breaks_a_limit,
    depot_customer_penalty,
    missing_road_penalty,
    penalised_cost,
    plain_cost,
)
from lrp.lns.kernel.detours import list_near_nodes, shortest_detour
from lrp.lns.kernel.fleet import cheapest_vehicle
from lrp.lns.kernel.long_routes import is_partly_summarised, know_all, know_around
from lrp.lns.kernel.promising import learn_rise, least_rise, longest_promising
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.state import (
    RELOAD_BEFORE,
    RELOAD_BEHIND,
    STALE,
    State,
    anchor,
    arriving,
    has_function,
    has_several_types,
    has_trips,
    leaving,
    vehicle_of,
)
from lrp.lns.kernel.summaries import advance, meet, summarise
from lrp.lns.kernel.whole_routes import finish_inserted, needs_all_stops
from lrp.lns.resources.function import hope_for
from lrp.lns.resources.missing_roads import count_missing, without_markers
from lrp.lns.resources.trips import count_reloads, spare_trips
from lrp.toolkit.compiling.intrinsics import copy_of
from lrp.toolkit.compiling.jit import inlined
from lrp.toolkit.compiling.random_numbers import below

_LUCKY_EVERY = 4  # under a function, one search of a route in so many prices a random position
_NEIGHBOURHOOD = 20  # customers beside which a customer is tried in a partly summarised route
_THOROUGH_EVERY = 16  # one iteration in so many tries all positions there
_RELOAD_CHOICES = 4  # none, before the customer, behind it, or both


class Insertion(NamedTuple):
    """A position for a customer, and what it adds to the penalised cost."""

    cost: float
    route: int  # -1 if no position was found
    after: int  # the node that the customer is to follow
    reloads: int  # `RELOAD_BEFORE`, `RELOAD_BEHIND`, both or neither
    vehicle: int  # the type that the route is to have


@inlined
def cheapest_position(
    s: State, settings: Settings, customer: int, least: float, upgrading: bool
) -> Insertion:
    """The customer's cheapest insertion for less than `least`, or else one with that cost.

    If `upgrading`, a full route may get a larger vehicle.
    """
    chosen = chosen_after = chosen_vehicle = -1
    chosen_reloads = reloads = 0
    # A first plan, and the repair of the customer's route, must miss no feasible position.
    is_thorough = least == math.inf or s.routes[s.nodes[customer].route].pressure > 0
    is_thorough |= s.counters[0].iteration % _THOROUGH_EVERY == 0
    for index in range(gather_candidates(s, settings, customer)):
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
        hope_for(s.resources.function, grown, s.counters[0].saving)
        # What the detour may cost. It can also save, by replacing a missing road.
        room = least - base - penalised_cost(s, grown)
        if count_missing(s.resources.missing_roads, route.length):
            room += missing_road_penalty(s, route)
        if not room > 0:
            continue
        if (
            is_partly_summarised(s, number)
            and not is_thorough
            and _has_short_edges(s, route, customer)
        ):
            cost, after = _cheapest_near_edge(s, customer, number, grown, least - base)
        elif s.prices_each_position:
            cost, after, reloads = cheapest_edge(s, settings, customer, number, grown, least - base)
        else:
            detour, after = shortest_detour(s, customer, number)
            grown.length += detour
            cost = penalised_cost(s, grown)
        if base + cost < least:
            least = base + cost
            chosen = number
            chosen_after = after
            chosen_reloads = reloads
            chosen_vehicle = grown.vehicle
    return Insertion(
        cost=least, route=chosen, after=chosen_after, reloads=chosen_reloads, vehicle=chosen_vehicle
    )


@inlined
def _outgrows_its_vehicle(s: State, route: np.record, grown: np.record) -> bool:
    """Whether the customer that `grown` has beyond `route` calls for another vehicle."""
    if s.resources.further_loads is None:
        return grown.load > s.fleet[route.vehicle].capacity
    return breaks_a_limit(s, grown)


@inlined
def _count_for_vehicle(s: State, grown: np.record, route: np.record, customer: int) -> None:
    """Count the customer again for the vehicle that `grown` has now. The other stops stay as is."""
    vehicle = grown.vehicle
    grown.vehicle = route.vehicle
    add_customer(s, grown, customer, -1)
    grown.vehicle = vehicle
    add_customer(s, grown, customer, 1)


@inlined
def cheapest_edge(
    s: State, settings: Settings, customer: int, number: int, grown: np.record, least: float
) -> tuple[float, int, int]:
    """The route's least penalised cost with the customer, the node before it, and its reloads.

    `grown` is the route's record with the customer's load and service, but not yet its detour. The
    cost is infinite if none is below `least`.
    """
    if is_partly_summarised(s, number):
        know_all(s, number)
    elif s.directed and s.marks[number].summarised == STALE:
        summarise(s, number)
    depot = grown.depot
    size = s.routes[number].size
    penalties = s.penalties[depot]
    floor = plain_cost(s, grown)
    # Only a reload, or a detour round a missing road, can lower the route's penalties.
    mending = has_trips(s) or count_missing(s.resources.missing_roads, grown.length) > 0
    due = 0.0 if mending else penalised_cost(s, grown) - floor
    chosen = -1
    chosen_reloads = 0
    promising, lucky = math.inf, -1
    if has_function(s):
        lucky = below(s.random, _LUCKY_EVERY * (size + 1))
        if not s.directed:
            promising = longest_promising(s, customer, number, settings.priced_positions)
    after, passed = _first_position(s, customer, number, least - floor)
    for remaining in range(size - passed, -1, -1):  # the customers behind the position
        node = s.nodes[after]
        if s.directed:
            bound = with_penalty_behind(s.resources, floor, s.heads[after], customer, penalties)
            if bound >= least:
                break
        start, end = node.place, s.nodes[node.next].place
        detour = arriving(s, customer, start) + leaving(s, customer, end) - node.edge
        if has_function(s) and remaining != lucky:
            too_far = detour > promising and 0 < remaining < size
            too_dear = not mending and floor + due + least_rise(s, detour, remaining) >= least
            if too_far or too_dear:
                after = node.next
                continue
        splitting = has_trips(s) and _split_cost(s, grown, node) < least - floor
        for reloads in range(_RELOAD_CHOICES if splitting else 1):
            before, behind = reloads & RELOAD_BEFORE, reloads & RELOAD_BEHIND
            route = copy_of(grown)
            there = (
                arriving(s, depot, start) + arriving(s, customer, depot)
                if before
                else arriving(s, customer, start)
            )
            onward = (
                leaving(s, customer, depot) + leaving(s, depot, end)
                if behind
                else leaving(s, customer, end)
            )
            route.length = route.length + there + onward - node.edge
            route.last = route.last if remaining else customer
            # Most positions are too far for their penalties to matter.
            if not plain_cost(s, route) + due < least:
                continue
            if has_trips(s):
                more = int(before > 0) + int(behind > 0) - int(s.nodes[node.next].reloads)
                if (before and remaining == size) or (behind and not remaining):
                    continue  # a route neither begins nor ends with a reload
                if more > max(0.0, spare_trips(s.resources.trips, route)):
                    continue
                count_reloads(s.resources.trips, route, more)
            add_detour(s, route, start, customer, end, 1)
            if s.directed:
                head = copy_of(s.heads[after])
                advance(s, route, head, start, customer, there, before)
                meet(s, route, head, s.tails[node.next], customer, end, onward, behind)
            cost = penalised_cost(s, route)
            if needs_all_stops(s) and cost < least:
                finish_inserted(s, route, number, customer, after, reloads)
                cost = penalised_cost(s, route)
                if has_function(s) and route.vehicle == s.routes[number].vehicle:
                    rise = plain_cost(s, route) - plain_cost(s, s.routes[number])
                    learn_rise(s, detour, remaining, rise)
            if cost < least:
                least = cost
                chosen = after
                chosen_reloads = reloads
        after = node.next
    return least if chosen >= 0 else math.inf, chosen, chosen_reloads


@inlined
def _has_short_edges(s: State, route: np.record, customer: int) -> bool:
    """Whether the route's mean edge is within the customer's neighbourhood.

    Otherwise windows, and not distance, decide the order, and a position may lie anywhere.
    """
    return route.length < route.size * leaving(s, customer, s.near[customer, _NEIGHBOURHOOD - 1])


@inlined
def _cheapest_near_edge(
    s: State, customer: int, number: int, grown: np.record, least: float
) -> tuple[float, int]:
    """As `cheapest_edge`, for the edges at the near nodes of a route that is summarised partly."""
    due = penalised_cost(s, grown) - plain_cost(s, grown)
    chosen = -1
    for index in range(list_near_nodes(s, customer, number, _NEIGHBOURHOOD)):
        beside = s.visits[index]
        for side in range(2):
            after = s.nodes[beside].prev if side else beside
            node = s.nodes[after]
            start, end = node.place, s.nodes[node.next].place
            there, onward = arriving(s, customer, start), leaving(s, customer, end)
            route = copy_of(grown)
            route.length += there + onward - node.edge
            add_detour(s, route, start, customer, end, 1)
            if not plain_cost(s, route) + due < least:
                continue
            know_around(s, number, after)
            head = copy_of(s.heads[after])
            advance(s, route, head, start, customer, there, 0)
            meet(s, route, head, s.tails[node.next], customer, end, onward, 0)
            cost = penalised_cost(s, route)
            if cost < least:
                least, chosen = cost, after
    return least if chosen >= 0 else math.inf, chosen


@inlined
def _first_position(s: State, customer: int, number: int, most: float) -> tuple[Any, int]:
    """The first node behind which the customer need not bring a penalty of `most`.

    The second result is the number of the route's customers up to and with that node.
    """
    route = s.routes[number]
    after = np.uint32(anchor(s, number))
    passed = 0
    while s.directed and passed < route.size:
        following = s.nodes[after].next
        penalties = s.penalties[route.depot]
        if with_penalty_before(s.resources, 0.0, s.tails[following], customer, penalties) < most:
            break
        after = following
        passed += 1
    return after, passed


@inlined
def _split_cost(s: State, route: np.record, node: np.record) -> float:
    """What it costs to drive by the depot behind this node; 0 if the route does so already."""
    end = s.nodes[node.next].place
    by_depot = arriving(s, route.depot, node.place) + leaving(s, route.depot, end)
    detour = without_markers(s.resources.missing_roads, by_depot - node.edge)
    return vehicle_of(s, route).rate * detour
