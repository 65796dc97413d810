"""The whole model as a mixed-integer program, for small instances (HACO paper, section 2.1).

There is a layer of arcs for each depot and vehicle type. Flows along the arcs count the load, the
customers still to visit and the time, which also rules out cycles that miss the depot.

HiGHS's bound is only as good as the scaling. So each limit is scaled to 1, one that cannot bind is
left out, and what is too small or too large is rounded in the direction that lowers the bound.
"""

import math
from collections import defaultdict
from itertools import permutations
from typing import Any, NamedTuple

import highspy
import numpy as np
import pulp

from lrp.exact.problem import TINY
from lrp.model.instance import CLASSIC_FEATURES, Instance
from lrp.model.solution import Solution
from lrp.toolkit.highs import has_solution, solve_model
from lrp.toolkit.network import Network, Tour, customers_of, network_of, solution_of

_MOST_ARCS = 15_000
# The range of the coefficients that HiGHS is given.
_LEAST_SHARE = 1e-4  # of a limit
_MOST_COST = 1e6  # in small costs
_SMALL_COST = 0.1  # the quantile of the costs that counts as small
Arcs = dict[tuple[int, int], Any]  # the variable of each arc (i, j), from place i to place j


class _Model(NamedTuple):
    constraints: pulp.LpProblem
    layers: dict[tuple[int, int], Arcs]  # for each depot and vehicle type
    costs: list[tuple[float, Any]]  # with their variables


def suits(instance: Instance) -> bool:
    """Whether the instance is small enough for this model, and has only the classic features."""
    arcs = len(instance.depots) * len(instance.vehicle_types) * len(instance.customers) ** 2
    return arcs <= _MOST_ARCS and instance.features <= set(CLASSIC_FEATURES)


def solve(instance: Instance, seconds: float) -> tuple[Solution | None, float]:
    """Return the best plan found in the time, and a bound, which is infinite if none exists."""
    network = network_of(instance)
    model, layers, costs = _model(network)
    # Costs are scaled to lie near 1. To cut down those far larger only lowers the bound.
    positive = [cost for cost, _ in costs if cost > 0] or [1.0]
    unit = float(np.quantile(positive, _SMALL_COST))
    model += pulp.lpSum(min(cost / unit, _MOST_COST) * x for cost, x in costs)
    highs = solve_model(
        model, seconds, mip_rel_gap=0, mip_abs_gap=0, mip_feasibility_tolerance=1e-9
    )
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None, math.inf
    bound = highs.getInfo().mip_dual_bound
    bound = max(0.0, bound) * unit / network.scale if math.isfinite(bound) else 0.0
    if not has_solution(highs):
        return None, bound
    tours = []
    for (depot, vehicle), arcs in layers.items():
        tours += _tours(depot, vehicle, arcs)
    return solution_of(network, tours), bound


def _model(network: Network) -> _Model:
    """Build the model, but for its objective."""
    model = pulp.LpProblem("lrp", pulp.LpMinimize)
    customers = customers_of(network).tolist()
    depots = range(len(network.depots))
    vehicles = range(len(network.fleet))
    demands = network.places["demand"]
    opened = [model.add_variable(f"y{depot}", cat="Binary") for depot in depots]
    costs = list(zip(network.depots["opening_cost"].tolist(), opened))
    layers = {}
    visits = defaultdict(list)  # for each depot and place, the arcs that arrive there
    departures = {}  # for each depot and vehicle type, the arcs that leave the depot
    for depot, (room, _, most_routes) in enumerate(network.depots.tolist()):
        for vehicle, vehicle_type in enumerate(network.fleet):
            arcs = layers[depot, vehicle] = _layer(model, network, depot=depot, vehicle=vehicle)
            for (i, j), x in arcs.items():
                fixed_cost = vehicle_type.fixed_cost if i == depot else 0.0
                costs.append((vehicle_type.rate * network.distance[i, j] + fixed_cost, x))
                visits[depot, j].append(x)
            departures[depot, vehicle] = [x for (i, _), x in arcs.items() if i == depot]
        for j in customers:
            model += pulp.lpSum(visits[depot, j]) <= opened[depot]
        if 0 < room < demands.sum():
            shipped = [_relaxed(demands[j] / room) * x for j in customers for x in visits[depot, j]]
            model += pulp.lpSum(shipped) <= opened[depot]
        routes = pulp.lpSum(departures[depot, vehicle] for vehicle in vehicles)
        model += routes <= most_routes * opened[depot]
    for j in customers:
        model += pulp.lpSum(visits[depot, j] for depot in depots) == 1
    for vehicle, count in enumerate(network.fleet["count"].tolist()):
        model += pulp.lpSum(departures[depot, vehicle] for depot in depots) <= count
    largest = max(network.fleet["capacity"].max(), TINY)
    model += pulp.lpSum(departures.values()) >= math.ceil(demands.sum() / largest)
    return _Model(model, layers, costs)


def _relaxed(share: float) -> float:
    """A share of a limit, or 0 if it is too small for HiGHS's tolerances. That only relaxes."""
    return share if share >= _LEAST_SHARE else 0.0


def _layer(model: Any, network: Network, *, depot: int, vehicle: int) -> Arcs:
    """Add the arcs of one vehicle type from one depot, and the flows that keep its limits."""
    name = f"{depot}_{vehicle}"
    demands = network.places["demand"]
    max_duration = network.fleet[vehicle].max_duration
    capacity = min(network.fleet[vehicle].capacity, network.depots["capacity"][depot])
    customers = [j for j in customers_of(network).tolist() if demands[j] <= capacity]
    places = [depot, *customers]
    times = network.distance + network.places["service"]
    arcs = {
        (i, j): model.add_variable(f"x{name}_{i}_{j}", cat="Binary")
        for i, j in permutations(places, 2)
        if demands[i] + demands[j] <= capacity and times[i, j] <= max_duration
    }
    for customer in customers:
        arriving = pulp.lpSum(arcs.get((i, customer), 0) for i in places)
        model += arriving == pulp.lpSum(arcs.get((customer, j), 0) for j in places)

    limit = min(capacity, demands[places].sum()) or 1.0
    loads = {(i, j): _relaxed(demands[j] / limit) for i, j in arcs}
    _flow(model, f"q{name}", arcs, places=places, uses=loads)
    # A cycle that misses the depot is ruled out by its load, if each customer has some.
    if any(load < _LEAST_SHARE for (_, j), load in loads.items() if j != depot):
        stops = {(i, j): 0.0 if j == depot else 1 / len(places) for i, j in arcs}
        _flow(model, f"n{name}", arcs, places=places, uses=stops)
    slowest = [max((times[i, j] for i in places if (i, j) in arcs), default=0) for j in places]
    if sum(slowest) > max_duration:
        durations = {arc: _relaxed(times[arc] / max_duration) for arc in arcs}
        _flow(model, f"t{name}", arcs, places=places, uses=durations)
    return arcs


def _flow(
    model: Any, name: str, arcs: Arcs, *, places: list[int], uses: dict[tuple[int, int], float]
) -> None:
    """Keep each route's use of a resource to 1. An arc's use includes that of its head.

    The flow on an arc is what the route has still to use after it.
    """
    depot, *customers = places
    left = {(i, j): model.add_variable(f"{name}_{i}_{j}", lowBound=0) for i, j in arcs}
    for (i, j), x in arcs.items():
        most = 0.0 if j == depot else max(1 - uses[i, j], 0.0)
        model += left[i, j] <= most * x
    for customer in customers:
        arriving = pulp.lpSum(left.get((i, customer), 0) for i in places)
        leaving = [(customer, j) for j in places if (customer, j) in arcs]
        model += arriving == pulp.lpSum(left[arc] + uses[arc] * arcs[arc] for arc in leaving)


def _tours(depot: int, vehicle: int, arcs: Arcs) -> list[Tour]:
    """The routes that the solved model drives in one layer."""
    driven = [arc for arc, x in arcs.items() if round(x.value()) == 1]
    following = dict(driven)
    first_stops = [j for i, j in driven if i == depot]
    tours = []
    for first in first_stops:
        stops = [first]
        while following[stops[-1]] != depot:
            stops.append(following[stops[-1]])
        tours.append(Tour(depot, vehicle, tuple(stops)))
    return tours
