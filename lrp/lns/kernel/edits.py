"""Changes to routes, with a journal that undoes an iteration in the time that it took to make.

A route is changed between `withdraw` and `restore`, which keep the totals of its depot, of the
fleet and of the iteration up to date. Indices are made unsigned where that saves numba's check for
a negative one.
"""

import numpy as np

from lrp.lns.kernel.costs import (
    add_customer,
    add_detour,
    breaks_a_limit,
    depot_route_penalty,
    overfull,
    penalised_cost,
    plain_cost,
    rent_due,
)
from lrp.lns.kernel.long_routes import (
    can_follow_change,
    follow_change,
    note_arrival,
    note_change,
    note_undoing,
)
from lrp.lns.kernel.state import (
    RELOAD_BEFORE,
    RELOAD_BEHIND,
    STALE,
    State,
    anchor,
    arriving,
    has_trips,
    leaving,
    vehicle_of,
)
from lrp.lns.kernel.summaries import summarise
from lrp.lns.resources.further_loads import ship
from lrp.toolkit.compiling.jit import inlined


@inlined
def _count(s: State, route: np.record, sign: int) -> None:
    """Add the route to what its depot and its vehicle type have, or take it off."""
    if route.size:
        site = s.depots[route.depot]
        site.routes += sign
        # A depot with no routes keeps no rounding errors.
        site.load = site.load + sign * route.load if site.routes else 0.0
        ship(s.resources.further_loads, site, route, sign)
        vehicle_of(s, route).used += sign
        if s.depot_limit and not site.open_anyway:
            opened = sign > 0 and site.routes == 1
            closed = sign < 0 and site.routes == 0
            if opened or closed:
                s.counters[0].depots += sign


@inlined
def touch(s: State, number: int) -> None:
    """Put a route's record into the journal, unless it is there already."""
    route = s.routes[number]
    counters = s.counters[0]
    entry = np.uint64(counters.touched)
    iteration = counters.iteration
    is_new = route.stamp != iteration
    # Written always and kept if new, which spares a branch as in `journal`.
    s.old_routes[entry] = route
    s.touched_routes[entry] = number
    counters.touched = entry + np.uint64(is_new)
    route.stamp = iteration


@inlined
def journal(s: State, number: int) -> None:
    """Put a node into the journal, unless it is there already."""
    node = s.nodes[np.uint64(number)]
    counters = s.counters[0]
    entry = np.uint64(counters.journalled)
    iteration = np.uint32(counters.iteration)
    is_new = node.stamp != iteration
    # Written always and kept if new: a branch here would be mispredicted half of the time.
    s.old_nodes[entry] = node
    s.journalled_nodes[entry] = number
    counters.journalled = entry + np.uint64(is_new)
    node.stamp = iteration


@inlined
def withdraw(s: State, number: int) -> None:
    """Stop counting a route, so that it can be changed."""
    route = s.routes[number]
    counters = s.counters[0]
    touch(s, number)
    if route.size:
        counters.change += depot_route_penalty(s, route, -1) - penalised_cost(s, route)
        _count(s, route, -1)
        counters.change -= rent_due(s, route.depot)


@inlined
def restore(s: State, number: int) -> None:
    """Count a withdrawn route again."""
    route = s.routes[number]
    counters = s.counters[0]
    if route.size:
        if can_follow_change(s, number):
            follow_change(s, number)
        elif s.ordered:
            summarise(s, number)
        counters.change += penalised_cost(s, route) + depot_route_penalty(s, route, 1)
        counters.change += rent_due(s, route.depot)
    _count(s, route, 1)


@inlined
def link(s: State, first: int, second: int) -> float:
    """Join two journalled nodes, and return the length of the new edge."""
    start, end = s.nodes[np.uint64(first)], s.nodes[np.uint64(second)]
    start.next = second
    end.prev = first
    start.edge = leaving(s, start.place, end.place)
    if has_trips(s) and end.reloads:
        depot = s.routes[end.route].depot
        start.edge = leaving(s, start.place, depot) + arriving(s, end.place, depot)
    return start.edge


@inlined
def open_route(s: State, depot: int, vehicle: int) -> int:
    """Return the number of a new, withdrawn route. It counts for nothing while it is empty."""
    counters = s.counters[0]
    number = s.slots[counters.active]
    counters.active += 1
    touch(s, number)
    clear(s, number, depot, vehicle)
    s.routes[number].pressure = 0.0
    return number


@inlined
def clear(s: State, number: int, depot: int, vehicle: int) -> None:
    """Make a withdrawn route empty. Its customers must be inserted somewhere by the caller."""
    route = s.routes[number]
    home = anchor(s, number)
    pressure = route.pressure
    s.routes[number] = s.empty_route[0]
    route.pressure = pressure
    route.depot = depot
    route.vehicle = vehicle
    route.stamp = s.counters[0].iteration
    s.marks[number].summarised = STALE
    journal(s, home)
    s.nodes[home].place = depot
    s.nodes[home].route = number
    link(s, home, home)


@inlined
def insert(s: State, number: int, customer: int, after: int, reloads: int) -> None:
    """Put a customer into a touched route, behind the node `after`.

    `reloads` has a bit for each side of the customer on which the vehicle is to reload.
    """
    route = s.routes[number]
    before = s.nodes[np.uint64(after)].next
    journal(s, after)
    journal(s, customer)
    journal(s, before)
    s.nodes[customer].route = number
    if has_trips(s):
        # A reload lies between two customers. With `and`, these would be unpredictable branches.
        follows_customer = after < len(s.places)
        precedes_customer = before < len(s.places)
        s.nodes[customer].reloads = follows_customer & ((reloads & RELOAD_BEFORE) > 0)
        s.nodes[before].reloads = precedes_customer & ((reloads & RELOAD_BEHIND) > 0)
    route.length -= s.nodes[np.uint64(after)].edge
    route.length += link(s, after, customer) + link(s, customer, before)
    note_arrival(s, customer)
    note_change(s, number, after, before)
    add_customer(s, route, customer, 1)
    add_detour(s, route, s.nodes[after].place, customer, s.nodes[before].place, 1)


@inlined
def remove(s: State, number: int, customer: int) -> None:
    """Take a customer out of a withdrawn route, to be inserted again. It then points to itself."""
    route = s.routes[number]
    node = s.nodes[customer]
    counters = s.counters[0]
    journal(s, node.prev)
    journal(s, customer)
    journal(s, node.next)
    if has_trips(s):
        # A reload on either side stays, if it still lies between two customers. `&` has no branch.
        between_customers = max(node.prev, node.next) < len(s.places)
        beside_reload = node.reloads + s.nodes[node.next].reloads > 0
        s.nodes[node.next].reloads = between_customers & beside_reload
    route.length -= s.nodes[node.prev].edge + node.edge
    route.length += link(s, node.prev, node.next)
    note_change(s, number, node.prev, node.next)
    add_customer(s, route, customer, -1)
    add_detour(s, route, s.nodes[node.prev].place, customer, s.nodes[node.next].place, -1)
    node.next = customer
    s.removed[counters.removed] = customer
    counters.removed += 1


@inlined
def begin(s: State) -> None:
    """Start an iteration with an empty journal."""
    counters = s.counters[0]
    counters.iteration += 1
    if np.uint32(counters.iteration) == 0:
        # The stamps of the nodes have come round, and no old one may pass for a new one.
        counters.iteration += 1
        for node in s.nodes:
            node.stamp = 0
    counters.journalled = counters.touched = counters.removed = 0
    counters.change = counters.skipping = 0.0
    counters.settled = counters.active


@inlined
def undo(s: State) -> None:
    """Put back all that the iteration has changed."""
    counters = s.counters[0]
    for index in range(counters.journalled):
        s.nodes[np.uint64(s.journalled_nodes[index])] = s.old_nodes[index]
    for index in range(counters.touched):
        number = s.touched_routes[index]
        _count(s, s.routes[number], -1)
        s.routes[number] = s.old_routes[index]
        _count(s, s.routes[number], 1)
    if s.directed:
        note_undoing(s)
    counters.active = counters.settled


@inlined
def _settle(s: State, route: np.record, sign: int) -> None:
    """Add the route to the totals that only a kept iteration needs, or take it off."""
    if route.size:
        counters = s.counters[0]
        counters.cost += sign * plain_cost(s, route)
        counters.infeasible += sign if breaks_a_limit(s, route) else 0
        _settle_depot(s, s.depots[route.depot])


@inlined
def _settle_depot(s: State, site: np.record) -> None:
    """Bring up to date whether the depot counts as overfull, and whether its rent is paid."""
    counters = s.counters[0]
    was_overfull = site.overfull
    site.overfull = overfull(s, site)
    counters.overfull += site.overfull - was_overfull
    if site.routes and not site.paid:
        counters.cost += site.rent
        site.paid = 1
    elif site.paid and not site.routes:
        counters.cost -= site.rent
        site.paid = 0


@inlined
def commit(s: State) -> None:
    """Keep the iteration, and give back the slots of routes that it emptied."""
    counters = s.counters[0]
    counters.cost += counters.skipping
    for index in range(counters.touched):
        number = s.touched_routes[index]
        _settle(s, s.old_routes[index], -1)
        _settle(s, s.routes[number], 1)
        if s.routes[number].size == 0:
            _free_slot(s, number)


@inlined
def _free_slot(s: State, number: int) -> None:
    """Swap an empty route with the last one in use, and count it as in use no longer."""
    counters = s.counters[0]
    counters.active -= 1
    position = s.marks[number].position
    last = s.slots[counters.active]
    s.slots[position] = last
    s.marks[last].position = position
    s.slots[counters.active] = number
    s.marks[number].position = counters.active
