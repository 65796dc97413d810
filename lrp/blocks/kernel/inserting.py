"""Inserts waiting customers: in a given order, into a given route, or by their regret."""

import math

import numpy as np

from lrp.blocks.kernel.totals import adds_excess
from lrp.lns.kernel.costs import add_customer, depot_customer_penalty, penalised_cost
from lrp.lns.kernel.edits import begin, commit, insert, open_route, restore, undo, withdraw
from lrp.lns.kernel.positions import cheapest_edge
from lrp.lns.kernel.recreate import cheapest_new_route
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.skipping import skip
from lrp.lns.kernel.state import State, anchor
from lrp.lns.resources.function import hope_for
from lrp.toolkit.compiling.intrinsics import copy_of
from lrp.toolkit.compiling.jit import inlined, kernel, subroutine

# What stands for a route's slot where a customer goes elsewhere.
NEW_ROUTE = -1
ANYWHERE = -2
_SKIPPED = -3


@subroutine
def _position(
    s: State, settings: Settings, customer: int, number: int, least: float
) -> tuple[float, int, int]:
    """The least that the customer adds to this route, the node before it, and its reloads.

    The depot's penalty is not in it. It is infinite if it is not below `least`.
    """
    route = s.routes[number]
    present = penalised_cost(s, route)
    grown = copy_of(route)
    add_customer(s, grown, customer, 1)
    hope_for(s.resources.function, grown, s.counters[0].saving)
    cost, after, reloads = cheapest_edge(s, settings, customer, number, grown, least + present)
    return cost - present, after, reloads


@subroutine
def _new_route(s: State, customer: int, least: float) -> tuple[float, int, int]:
    return cheapest_new_route(s, customer, least)


@subroutine
def _choice(s: State, settings: Settings, customer: int) -> int:
    """Where the customer adds least: a slot, `NEW_ROUTE` or `_SKIPPED`; `ANYWHERE` if nowhere."""
    least = s.skip_costs[customer]
    chosen = _SKIPPED if least < math.inf else ANYWHERE
    for number in s.slots[: s.counters[0].active]:
        of_depot = depot_customer_penalty(s, s.routes[number].depot, customer)
        cost = of_depot + _position(s, settings, customer, number, least - of_depot)[0]
        if cost < least:
            least, chosen = cost, number
    return NEW_ROUTE if _new_route(s, customer, least)[1] >= 0 else chosen


@subroutine
def _put(s: State, settings: Settings, customer: int, number: int, strict: bool) -> int:
    """Insert the customer at this choice. Return the slot that it has changed, or `ANYWHERE`."""
    if number == ANYWHERE:
        return ANYWHERE
    begin(s)
    depots = s.counters[0].depots
    if number == _SKIPPED:
        skip(s, customer)
    elif number == NEW_ROUTE:
        _, depot, vehicle = _new_route(s, customer, math.inf)
        if depot < 0:
            return ANYWHERE
        number = open_route(s, depot, vehicle)
        insert(s, number, customer, anchor(s, number), 0)
        restore(s, number)
    else:
        _, after, reloads = _position(s, settings, customer, number, math.inf)
        if after < 0:
            return ANYWHERE
        withdraw(s, number)
        insert(s, number, customer, after, reloads)
        restore(s, number)
    too_many = s.counters[0].depots > max(depots, s.counters[0].most_depots)
    if strict and (too_many or adds_excess(s)):
        undo(s)
        return ANYWHERE
    commit(s)
    return number


@kernel
def insert_in_order(
    s: State, settings: Settings, customers: np.ndarray, number: int, strict: bool
) -> None:
    """Insert those of the customers that fit: into this slot, a `NEW_ROUTE`, or `ANYWHERE`."""
    for customer in customers:
        chosen = _choice(s, settings, customer) if number == ANYWHERE else number
        changed = _put(s, settings, customer, chosen, strict)
        if number == NEW_ROUTE and changed >= 0:
            number = changed


@kernel
def insertion_costs(
    s: State, settings: Settings, customer: int, slots: np.ndarray, costs: np.ndarray
) -> None:
    """Write the least that the customer adds to each of these routes, and last to a new one."""
    for index in range(len(slots)):
        number = slots[index]
        costs[index] = depot_customer_penalty(s, s.routes[number].depot, customer)
        costs[index] += _position(s, settings, customer, number, math.inf)[0]
    costs[len(slots)] = _new_route(s, customer, math.inf)[0]


@inlined
def _rank(best: np.ndarray, cost: float) -> None:
    """Put a cost among the `best`, which are in rising order."""
    for rank in range(len(best)):
        best[rank], cost = min(best[rank], cost), max(best[rank], cost)


@kernel
def insert_by_regret(
    s: State,
    settings: Settings,
    customers: np.ndarray,
    costs: np.ndarray,
    best: np.ndarray,
    strict: bool,
) -> None:
    """Insert first the customer who would lose most by not getting its best route, and so on.

    `costs` is room for each customer's cost in each slot, and `best` for the choices that count.
    """
    for row in range(len(customers)):
        for number in s.slots[: s.counters[0].active]:
            costs[row, number] = _position(s, settings, customers[row], number, math.inf)[0]
    done = 0
    while done < len(customers):
        most, cheapest = -math.inf, math.inf
        urgent = chosen = -1
        for row in range(len(customers)):
            if customers[row] >= 0:
                regret, choice = _regret(s, customers[row], costs[row], best)
                if urgent < 0 or regret > most or (regret == most and best[0] < cheapest):
                    most, cheapest, urgent, chosen = regret, best[0], row, choice
        changed = _put(s, settings, customers[urgent], chosen, strict)
        customers[urgent] = -1
        done += 1
        for row in range(len(customers)):
            if changed >= 0 and customers[row] >= 0:
                costs[row, changed] = _position(s, settings, customers[row], changed, math.inf)[0]


@inlined
def _regret(s: State, customer: int, costs: np.ndarray, best: np.ndarray) -> tuple[float, int]:
    """By how much the customer's next choices are dearer than its first, and that first one."""
    for rank in range(len(best)):
        best[rank] = math.inf
    best[0] = s.skip_costs[customer]
    choice = _SKIPPED if best[0] < math.inf else ANYWHERE
    for number in s.slots[: s.counters[0].active]:
        cost = costs[number] + depot_customer_penalty(s, s.routes[number].depot, customer)
        choice = number if cost < best[0] else choice
        _rank(best, cost)
    alone, depot, _ = _new_route(s, customer, best[len(best) - 1])
    if depot >= 0:
        choice = NEW_ROUTE if alone < best[0] else choice
        _rank(best, alone)
    regret = 0.0
    for cost in best[1:]:
        regret += cost - best[0]
    return (math.inf if choice == ANYWHERE else regret), choice
