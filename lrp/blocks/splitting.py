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

_ARC = record(cost=float, depot=int, vehicle=int)  # the depot is -1 if a customer is skipped
_routings: WeakKeyDictionary[Context, dict[Search, Routing]] = WeakKeyDictionary()


def split(
    instance: Instance, context: Context, order: Iterable[int], depots: Iterable[int] | None = None
) -> Solution:
    """Cut an order of all customers into the cheapest routes, from these depots or from any.

    Each route gets its best depot and vehicle, and there are no more routes than vehicles. Rents
    and the depots' capacities do not count. Routes beyond the limit of a depot or a type are
    dissolved, and their customers inserted elsewhere.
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
    loads = np.r_[0, np.cumsum(search.network.places["demand"][places])]
    fitting_stops = np.searchsorted(loads, loads + fleet["capacity"].max(), "right")
    longest = max(1, int((fitting_stops - np.arange(len(loads))).max()) - 1)
    arcs = np.zeros((len(places), longest), _ARC)
    _price_arcs(routing.reference, places, arcs)

    routes = []
    for start, stop in _cuts(arcs, int(fleet["count"].sum())):
        _, depot, vehicle = arcs[start, stop - start - 1].item()
        if depot >= 0:
            routes.append(Route(depot, vehicle, customers[start:stop]))
    kept = fitting(search.network, Solution(routes))
    if len(kept) == len(routes):
        return Solution(routes)
    found = search.complete(packed(search, kept), chosen)
    return unpacked(search, found.plan) if found else Solution([])


@kernel
def _price_arcs(s: State, places: np.ndarray, arcs: np.ndarray) -> None:
    """Fill `arcs`, which has the best route for each first stop and each number of further ones."""
    for start in range(len(places)):
        for arc in arcs[start]:
            arc.cost = math.inf
        arcs[start, 0].cost = s.skip_costs[places[start]]
        arcs[start, 0].depot = -1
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


def _cuts(arcs: np.ndarray, most_routes: int) -> list[tuple[int, int]]:
    """The start and the stop of each arc of the shortest path, with `most_routes` if possible."""
    path = _shortest_path(arcs, None)
    if sum(arcs[start, stop - start - 1]["depot"] >= 0 for start, stop in path) > most_routes:
        return _shortest_path(arcs, most_routes) or path
    return path


def _shortest_path(arcs: np.ndarray, most_routes: int | None) -> list[tuple[int, int]]:
    """Bellman's recursion, with a label for each number of routes if those are limited."""
    count, longest = arcs.shape
    layers = 1 if most_routes is None else most_routes + 1
    costs = arcs["cost"]
    steps = np.zeros(arcs.shape, int) if most_routes is None else (arcs["depot"] >= 0).astype(int)
    least = np.full((count + 1, layers + 1), math.inf)  # the last column stays infinite
    least[0, :layers] = 0
    came_from = np.zeros((count + 1, layers), int)
    for stop in range(1, count + 1):
        starts = np.arange(max(0, stop - longest), stop)
        own = starts, stop - starts - 1
        before = least[starts[:, None], np.arange(layers) - steps[own][:, None]]
        totals = before + costs[own][:, None]
        least[stop, :layers] = totals.min(axis=0)
        came_from[stop] = starts[totals.argmin(axis=0)]
    path: list[tuple[int, int]] = []
    stop, layer = count, layers - 1
    while stop and least[stop, layer] < math.inf:
        start = int(came_from[stop, layer])
        path.insert(0, (start, stop))
        layer -= steps[start, stop - start - 1]
        stop = start
    return path
