"""Split: the cheapest way to cut an order of all customers into routes (Beasley 1983)."""

import math
from collections.abc import Iterable
from weakref import WeakKeyDictionary

import numpy as np

from lrp.blocks.constructions import checked_depots
from lrp.blocks.foundations import lns_search, packed, unpacked
from lrp.blocks.routing import Routing
from lrp.lns.kernel.costs import penalised_cost
from lrp.lns.kernel.edits import begin, insert, open_route, restore, undo, withdraw
from lrp.lns.kernel.state import State, anchor
from lrp.lns.search import Search
from lrp.lns.solver import fitting
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.solution import Route, Solution
from lrp.toolkit.compiling.jit import kernel, record
from lrp.toolkit.context import Context

_SKIPPED = -1  # stands for the start of a route where a customer is left out instead
_ARC = record(cost=float, depot=int, vehicle=int)
_routings: WeakKeyDictionary[Context, dict[Search, Routing]] = WeakKeyDictionary()


def split(
    instance: Instance, context: Context, order: Iterable[int], depots: Iterable[int] | None = None
) -> Solution:
    """Cut an order of all customers into the cheapest routes, from these depots or from any.

    Each route has one trip, and gets its best depot and vehicle. There are no more routes than
    vehicles. Rents and the depots' capacities do not count. Routes beyond the limit of a depot or
    a type are dissolved, and their customers inserted elsewhere.
    """
    customers = [int(customer) for customer in order]
    if sorted(customers) != list(range(len(instance.customers))):
        raise InputError("split needs an order that has each customer once")
    search = lns_search(instance, context)
    chosen = checked_depots(instance, depots)
    known = _routings.setdefault(context, {})
    if search not in known:
        known[search] = Routing(search)
    routing = known[search]
    routing.state.penalties[:] = search.annealer.penalties.prohibitive
    routing.state.depots["allowed"] = np.isin(np.arange(len(instance.depots)), list(chosen))
    places = routing.places[customers]
    fleet = search.network.fleet
    arcs = np.zeros((len(places), _most_stops(search, places)), _ARC)
    _price_arcs(routing.reference, places, arcs)

    skip_costs = search.problem.skip_costs[places]
    cuts = _shortest_path(arcs["cost"], skip_costs, None)
    if len(cuts) > (vehicles := int(fleet["count"].sum())):
        cuts = _shortest_path(arcs["cost"], skip_costs, vehicles) or cuts
    routes = []
    for start, stop in cuts:
        _, depot, vehicle = arcs[start, stop - start - 1].item()
        routes.append(Route(depot, vehicle, customers[start:stop]))
    kept = fitting(search.network, Solution(routes))
    if len(kept) == len(routes):
        return Solution(routes)
    found = search.complete(packed(search, kept), chosen)
    return unpacked(search, found.plan) if found else Solution([])


def _most_stops(search: Search, places: np.ndarray) -> int:
    """The most places in a row that the largest vehicle holds, and at least one."""
    loads = np.r_[0, np.cumsum(search.network.places["demand"][places])]
    beyond = np.searchsorted(loads, loads + search.network.fleet["capacity"].max(), "right")
    return max(1, int((beyond - 1 - np.arange(len(loads))).max()))


@kernel
def _price_arcs(s: State, places: np.ndarray, arcs: np.ndarray) -> None:
    """Fill `arcs`, which has the best route for each first stop and each number of further ones."""
    for start in range(len(places)):
        for arc in arcs[start]:
            arc.cost = math.inf
        for depot in range(len(s.depots)):
            for vehicle in range(len(s.fleet)):
                if not (s.depots[depot].allowed and s.fleet[vehicle].count):
                    continue
                begin(s)
                number = open_route(s, depot, vehicle)
                for further in range(min(arcs.shape[1], len(places) - start)):
                    withdraw(s, number)
                    insert(s, number, places[start + further], s.nodes[anchor(s, number)].prev, 0)
                    restore(s, number)
                    cost = penalised_cost(s, s.routes[number])
                    arc = arcs[start, further]
                    if cost < arc.cost:
                        arc.cost, arc.depot, arc.vehicle = cost, depot, vehicle
                undo(s)


def _shortest_path(
    costs: np.ndarray, skip_costs: np.ndarray, most_routes: int | None
) -> list[tuple[int, int]]:
    """The start and the stop of each route, by Bellman's recursion; none if there is no path.

    If the routes are limited, there is a label for each number of them.
    """
    count, longest = costs.shape
    step = 0 if most_routes is None else 1  # from a label to that with one more route
    labels = 1 + (most_routes or 0)
    least = np.full((count + 1, labels), math.inf)
    least[0] = 0
    came_from = np.full((count + 1, labels), _SKIPPED)
    for stop in range(1, count + 1):
        starts = np.arange(max(0, stop - longest), stop)
        totals = least[starts, : labels - step] + costs[starts, stop - starts - 1][:, None]
        least[stop, step:] = totals.min(axis=0)
        came_from[stop, step:] = starts[totals.argmin(axis=0)]
        skipping = least[stop - 1] + skip_costs[stop - 1]
        came_from[stop, skipping < least[stop]] = _SKIPPED
        least[stop] = np.minimum(least[stop], skipping)
    path: list[tuple[int, int]] = []
    stop, label = count, labels - 1
    while stop and least[stop, label] < math.inf:
        start = int(came_from[stop, label])
        if start == _SKIPPED:
            stop -= 1
        else:
            path.insert(0, (start, stop))
            stop, label = start, label - step
    return path
