"""Routes as linked rings, with a journal that undoes an iteration in the time it took to make.

Node `len(places) + r` stands for the depot of route `r`; other nodes are the customers' places.
A route is changed between `withdraw` and `restore`, which keep every total up to date.
"""

from typing import Any, NamedTuple

import numpy as np

from lrp.lns.roads import RICH_VEHICLE, Roads
from lrp.toolkit.jit import inlined, record
from lrp.toolkit.network import DEPOT, Network, customers_of, nearest_customers, widened

NEIGHBOURS = 96
NODE = record(prev="u4", next="u4", route="u4", place="u4", edge=float, stamp=int)
ROUTE = record(
    depot="u4", vehicle="u4", size=int, stamp=int, load=float, length=float,
    service=float,  # with the travel times of a table of durations
    back=float, back_time=float,  # the parts of length and service that the way home takes
)  # fmt: skip
# What is known about a route outside the journal.
MARK = record(seen=int, ruined=int, dirty=int, position=int)
# For a unit of excess: of a depot's load, and of the load and the time of a route from it.
PENALTIES = record(penalty=float, load_penalty=float, time_penalty=float)
SITE = record(DEPOT, PENALTIES, allowed=int, load=float, routes=int, overfull=int, new=int)
KIND = record(RICH_VEHICLE, used=int)
TALLY = record(
    cost=float,  # of the routes, without penalties and depots
    change=float,  # of the penalised cost, in this iteration
    best_cost=float,
    broken=int,  # routes that are too heavy, too long in time or distance, or away from home
    overfull=int,  # depots
    iteration=int,
    scan=int,
    blink=int,  # positions to go until one is skipped
    active=int,  # the first so many of `slots` are in use
    settled=int,  # and so many were before this iteration
    served=int,  # the customers in this state's routes
    journalled=int,
    touched=int,
    dirty=int,
    removed=int,
    away=float,  # the overtime that a vehicle counts as at another depot than its home
    detours=int,  # whether an insertion may shorten a route by much
)


class State(NamedTuple):
    distance: np.ndarray
    arriving: np.ndarray  # the transpose, so that both directions are read along a row
    places: np.ndarray
    near: np.ndarray
    homes: np.ndarray  # for each place, the depots from the nearest to the farthest
    alone: np.ndarray  # for each place, the least that a route of its own can cost
    nodes: np.ndarray
    routes: np.ndarray
    marks: np.ndarray
    slots: np.ndarray
    depots: np.ndarray
    fleet: np.ndarray
    tally: np.ndarray
    old_nodes: np.ndarray  # in the journal, `stamp` holds the number of the node or route
    old_routes: np.ndarray
    removed: np.ndarray
    keys: np.ndarray
    scratch: np.ndarray
    random: np.ndarray
    durations: np.ndarray
    richness: np.ndarray  # see `rich`


def new_state(network: Network, roads: Roads) -> State:
    distance, size, depots = network.distance, len(network.places), len(network.depots)
    # An iteration may empty every route and open as many; one more slot is never used.
    slots = 2 * len(customers_of(network)) + 4
    nodes = np.zeros(size + slots, NODE)
    nodes["place"][:size] = np.arange(size)
    tally = np.zeros(1, TALLY)
    tally["iteration"] = len(nodes)  # above every number that `undo` leaves in a stamp
    tally["away"], tally["detours"] = roads.longest, roads.missing < np.inf
    varied = len(network.fleet) > 1 or network.fleet["max_duration"].min() < np.inf
    round_trip = distance[:, :depots] + distance[:depots].T
    return State(
        distance,
        distance if network.symmetric else np.ascontiguousarray(distance.T),
        network.places,
        nearest_customers(network, NEIGHBOURS),
        np.ascontiguousarray(np.argsort(round_trip, kind="stable"), np.uint32),
        np.zeros(size),
        nodes,
        np.zeros(slots, ROUTE),
        np.zeros(slots, MARK),
        np.arange(slots),
        widened(network.depots, SITE),
        widened(network.fleet, KIND),
        tally,
        np.zeros(len(nodes) + 1, NODE),
        np.zeros(slots + 1, ROUTE),
        np.zeros(size, np.uint32),
        np.zeros(size),
        np.zeros(2 * size + slots, np.uint32),
        np.zeros(1, np.uint64),
        roads.durations,
        np.zeros((0,) * (3 if roads.rich else 1 + varied)),
    )


def twin_of(s: State) -> State:
    shared = ("distance", "arriving", "places", "near", "homes", "durations")
    return State(*(part if name in shared else part.copy() for name, part in zip(s._fields, s)))


@inlined
def rich(s: State) -> bool:
    """Known when compiling, so that an instance with classic features only pays for no more."""
    return s.richness.ndim > 2


@inlined
def simple(s: State) -> bool:
    """One type of vehicle and no limit on time. It too is known when compiling."""
    return s.richness.ndim == 1


@inlined
def mixed(s: State) -> bool:
    return not simple(s) and len(s.fleet) > 1


@inlined
def kind_of(s: State, vehicle: int) -> np.record:
    return s.fleet[0 if simple(s) else vehicle]


@inlined
def anchor(s: State, route: int) -> int:
    return len(s.places) + route


@inlined
def excess(amount: float, limit: float) -> float:
    return amount - limit if amount > limit else 0.0


class Totals(NamedTuple):
    """Of a route as it is or would be, with the way home."""

    depot: Any
    load: float
    length: float
    service: float
    back: float
    back_time: float


@inlined
def totals(route: np.record) -> Totals:
    depot = np.uint64(route.depot)
    return Totals(depot, route.load, route.length, route.service, route.back, route.back_time)


@inlined
def driven(s: State, vehicle: int, t: Totals) -> float:
    return t.length - t.back if rich(s) and not s.fleet[vehicle].returns else t.length


@inlined
def overtime(s: State, vehicle: int, t: Totals) -> float:
    if simple(s):
        return 0.0
    kind = s.fleet[vehicle]
    if not rich(s):
        return excess(t.length + t.service, kind.max_duration)
    length, busy = driven(s, vehicle, t), t.service if kind.returns else t.service - t.back_time
    away = s.tally[0].away if kind.home >= 0 and kind.home != t.depot else 0.0
    late = excess(kind.pace * length + busy, kind.max_duration)
    return late + excess(length, kind.max_distance) + away


@inlined
def plain_cost(s: State, vehicle: int, t: Totals) -> float:
    kind = kind_of(s, vehicle)
    return kind.fixed_cost + kind.rate * driven(s, vehicle, t)


@inlined
def running_cost(s: State, vehicle: int, t: Totals) -> float:
    """With the penalties."""
    cost, site = plain_cost(s, vehicle, t), s.depots[t.depot]
    cost += site.load_penalty * excess(t.load, kind_of(s, vehicle).capacity)
    return cost if simple(s) else cost + site.time_penalty * overtime(s, vehicle, t)


@inlined
def broken(s: State, route: np.record) -> bool:
    late = overtime(s, route.vehicle, totals(route)) > 0
    return late or route.load > kind_of(s, route.vehicle).capacity


@inlined
def time_of(s: State, tail: int, head: int) -> float:
    """Between two places, by the table of durations."""
    return s.durations[tail, head] if rich(s) and len(s.durations) else 0.0


@inlined
def time_added(s: State, tail: int, customer: int, head: int) -> float:
    return time_of(s, tail, customer) + time_of(s, customer, head) - time_of(s, tail, head)


@inlined
def _note_way_home(s: State, number: int) -> None:
    route, last = s.routes[number], s.nodes[s.nodes[anchor(s, number)].prev]
    route.back, route.back_time = last.edge, time_of(s, last.place, route.depot)


@inlined
def crowding(s: State, depot: int, load: float) -> float:
    """The further penalty if the depot ships this much more."""
    site = s.depots[depot]
    return site.penalty * (
        excess(site.load + load, site.capacity) - excess(site.load, site.capacity)
    )


@inlined
def _count(s: State, route: np.record, sign: int) -> None:
    if route.size:
        site = s.depots[route.depot]
        site.routes += sign
        site.load = site.load + sign * route.load if site.routes else 0.0
        kind_of(s, route.vehicle).used += sign


@inlined
def cost_of(s: State, route: np.record) -> float:
    return running_cost(s, route.vehicle, totals(route))


@inlined
def restore(s: State, number: int) -> None:
    """Count a withdrawn route again."""
    route = s.routes[number]
    if route.size:
        s.tally[0].change += cost_of(s, route) + crowding(s, route.depot, route.load)
    _count(s, route, 1)


@inlined
def touch(s: State, number: int) -> None:
    route, tally = s.routes[number], s.tally[0]
    s.old_routes[tally.touched] = route
    s.old_routes[tally.touched].stamp = number
    tally.touched += route.stamp != tally.iteration
    route.stamp = tally.iteration


@inlined
def withdraw(s: State, number: int) -> None:
    route = s.routes[number]
    touch(s, number)
    if route.size:
        s.tally[0].change += crowding(s, route.depot, -route.load) - cost_of(s, route)
    _count(s, route, -1)


@inlined
def journal(s: State, number: int) -> None:
    node, tally = s.nodes[number], s.tally[0]
    # Written always and kept if new: a branch here would be mispredicted half of the time.
    s.old_nodes[tally.journalled] = node
    s.old_nodes[tally.journalled].stamp = number
    tally.journalled += node.stamp != tally.iteration
    node.stamp = tally.iteration


@inlined
def link(s: State, tail: int, head: int) -> float:
    """Join two journalled nodes, and return the length of the new edge."""
    start, end = s.nodes[tail], s.nodes[head]
    start.next, end.prev = head, tail
    start.edge = s.distance[start.place, end.place]
    return start.edge


@inlined
def open_route(s: State, depot: int, vehicle: int) -> int:
    """An empty route, which counts against no limit until it has a customer."""
    tally = s.tally[0]
    number = s.slots[tally.active]
    tally.active += 1
    touch(s, number)
    clear(s, number, depot, vehicle)
    return number


@inlined
def clear(s: State, number: int, depot: int, vehicle: int) -> None:
    route, home = s.routes[number], anchor(s, number)
    route.depot, route.vehicle, route.size = depot, vehicle, 0
    route.load = route.length = route.service = 0.0
    journal(s, home)
    s.nodes[home].place, s.nodes[home].route = depot, number
    link(s, home, home)


@inlined
def insert(s: State, number: int, customer: int, after: int) -> None:
    route, before = s.routes[number], s.nodes[after].next
    journal(s, after)
    journal(s, customer)
    journal(s, before)
    route.length -= s.nodes[after].edge
    route.length += link(s, after, customer) + link(s, customer, before)
    route.load += s.places[customer].demand
    route.service += s.places[customer].service
    route.size += 1
    s.nodes[customer].route = number
    if rich(s):
        route.service += time_added(s, s.nodes[after].place, customer, s.nodes[before].place)
        _note_way_home(s, number)


@inlined
def remove(s: State, number: int, customer: int) -> None:
    """Take a customer out, to be inserted again. It then points to itself."""
    route, node, tally = s.routes[number], s.nodes[customer], s.tally[0]
    journal(s, node.prev)
    journal(s, customer)
    journal(s, node.next)
    route.length -= s.nodes[node.prev].edge + node.edge
    route.length += link(s, node.prev, node.next)
    route.load -= s.places[customer].demand
    route.service -= s.places[customer].service
    route.size -= 1
    if rich(s):
        route.service -= time_added(s, s.nodes[node.prev].place, customer, s.nodes[node.next].place)
        _note_way_home(s, number)
    node.next = customer
    s.removed[tally.removed] = customer
    tally.removed += 1


@inlined
def begin(s: State) -> None:
    tally = s.tally[0]
    tally.iteration += 1
    tally.journalled = tally.touched = tally.removed = 0
    tally.change, tally.settled = 0.0, tally.active


@inlined
def undo(s: State) -> None:
    tally = s.tally[0]
    for index in range(tally.journalled):
        s.nodes[s.old_nodes[index].stamp] = s.old_nodes[index]
    for index in range(tally.touched):
        number = s.old_routes[index].stamp
        _count(s, s.routes[number], -1)
        s.routes[number] = s.old_routes[index]
        _count(s, s.routes[number], 1)
    tally.active = tally.settled


@inlined
def _settle(s: State, route: np.record, sign: int) -> None:
    """The totals that only a kept iteration needs."""
    if route.size:
        tally, site = s.tally[0], s.depots[route.depot]
        tally.cost += sign * plain_cost(s, route.vehicle, totals(route))
        tally.broken += sign * broken(s, route)
        tally.overfull += (site.load > site.capacity) - site.overfull
        site.overfull = site.load > site.capacity


@inlined
def commit(s: State) -> None:
    """Keep the iteration, and give back the slots of routes that it emptied."""
    tally = s.tally[0]
    for index in range(tally.touched):
        number = s.old_routes[index].stamp
        _settle(s, s.old_routes[index], -1)
        _settle(s, s.routes[number], 1)
        if s.routes[number].size == 0:
            tally.active -= 1
            position, last = s.marks[number].position, s.slots[tally.active]
            s.slots[position], s.slots[tally.active] = last, number
            s.marks[last].position, s.marks[number].position = position, tally.active
