"""Takes customers out of their routes and puts them back where F2 grows least."""

import math

import numpy as np

from lrp.papers.granular.graph import note_best
from lrp.papers.granular.moves import depot_change, plus, route_change, weigh
from lrp.papers.granular.state import (
    SPARE,
    USED,
    Rules,
    State,
    join,
    load,
    may_open,
    refresh,
    start_of,
    total,
)
from lrp.toolkit.compiling.jit import kernel
from lrp.toolkit.compiling.random_numbers import below


@kernel
def take_out(s: State, customer: int) -> None:
    """Remove a customer from its route."""
    node = s.nodes[customer]
    join(s, node.prev, node.next)
    refresh(s, node.route)
    total(s)


@kernel
def put_back(s: State, rules: Rules, customer: int, may_add_route: bool) -> bool:
    """Insert a customer where F2 grows least. Return False if no route can take it."""
    demand, service = s.places[customer].demand, s.places[customer].service
    least, chosen = math.inf, -1
    for number in range(s.tally[0].slots):
        route = s.routes[number]
        may_begin = may_add_route and route.role == SPARE and may_open(s, number)
        if route.role != USED and not may_begin:
            continue
        shortest, after = math.inf, -1
        tail = start_of(s, number)
        for _ in range(route.size + 1):
            head = s.nodes[tail].next
            a, b = s.nodes[tail].place, s.nodes[head].place
            detour = s.distance[a, customer] + s.distance[customer, b] - s.distance[a, b]
            if detour < shortest:
                shortest, after = detour, tail
            tail = head
        change = route_change(s, number, 1, shortest, demand, service)
        value = weigh(s, rules, plus(change, depot_change(s, route.depot, 1, demand)))
        if value < least:
            least, chosen = value, after
    if chosen < 0:
        return False
    join(s, customer, s.nodes[chosen].next)
    join(s, chosen, customer)
    refresh(s, s.nodes[chosen].route)
    total(s)
    return True


@kernel
def eject(s: State, rules: Rules, ejected: np.ndarray, trials: int) -> None:
    """Reinsert a customer and its nearest in random order, from the best solution each time."""
    for _ in range(trials):
        load(s, s.best, s.tally[0].best_routes)
        seed = len(s.depots) + below(s.random, len(s.best.stops))
        count = 1 + below(s.random, min(len(ejected), s.near.shape[1] + 1))
        for index in range(count):
            customer = s.near[seed, index - 1] if index else seed
            take_out(s, customer)
            other = below(s.random, index + 1)  # shuffles the list as it grows
            ejected[index] = ejected[other]
            ejected[other] = customer
        complete = True
        for customer in ejected[:count]:
            complete = complete and put_back(s, rules, customer, True)
        if complete:
            note_best(s, rules)
    load(s, s.best, s.tally[0].best_routes)
