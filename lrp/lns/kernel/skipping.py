"""Optional customers: leaving them out, and giving those that are left out another chance."""

import math

from lrp.lns.kernel.edits import journal, remove, restore, withdraw
from lrp.lns.kernel.state import State, anchor, leaving, outside_slot, skipped_slot, vehicle_of
from lrp.toolkit.compiling.jit import inlined, subroutine
from lrp.toolkit.compiling.random_numbers import uniform

_PASSING_OVER = 0.25  # the chance that a near skipped customer is not among those that are revived


@inlined
def is_skipped(s: State, customer: int) -> bool:
    """Whether the present routes leave this optional customer out."""
    return s.optional and s.nodes[customer].route == skipped_slot(s)


@inlined
def skip(s: State, customer: int) -> None:
    """Leave out a customer that is in no route."""
    journal(s, customer)
    s.nodes[customer].route = skipped_slot(s)
    s.counters[0].change += s.skip_costs[customer]
    s.counters[0].skipping += s.skip_costs[customer]


@subroutine
def revive(s: State, seed: int, count: int) -> None:
    """Add up to so many skipped customers near the seed to those that wait to be inserted."""
    counters = s.counters[0]
    for rank in range(-1, s.near.shape[1]):
        customer = seed if rank < 0 else s.near[seed, rank]
        if count <= 0:
            return
        if is_skipped(s, customer) and (rank < 0 or uniform(s.random) > _PASSING_OVER):
            journal(s, customer)
            s.nodes[customer].route = outside_slot(s)
            counters.change -= s.skip_costs[customer]
            counters.skipping -= s.skip_costs[customer]
            s.removed[counters.removed] = customer
            counters.removed += 1
            count -= 1


@subroutine
def skip_unprofitable(s: State) -> None:
    """Leave out each customer just inserted whose detour costs more than leaving it out."""
    counters = s.counters[0]
    count = counters.removed
    for index in range(count):
        customer = s.removed[index]
        node = s.nodes[customer]
        if s.skip_costs[customer] == math.inf or is_skipped(s, customer):
            continue
        number = int(node.route)
        before = s.nodes[node.prev]
        vehicle = vehicle_of(s, s.routes[number])
        detour = before.edge + node.edge - leaving(s, before.place, s.nodes[node.next].place)
        alone = vehicle.fixed_cost if s.routes[number].size == 1 else 0.0
        if alone + vehicle.rate * detour > s.skip_costs[customer]:
            counters.removed = index  # `remove` lists the customer again, in its own place
            withdraw(s, number)
            remove(s, number, customer)
            restore(s, number)
            skip(s, customer)
    counters.removed = count


@subroutine
def dissolve(s: State, number: int) -> None:
    """Remove all customers of a route, to be inserted elsewhere or skipped."""
    withdraw(s, number)
    while s.routes[number].size:
        remove(s, number, s.nodes[anchor(s, number)].next)
    restore(s, number)
