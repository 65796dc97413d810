"""The whole model as a mixed-integer program, for small instances (HACO paper, section 2.1).

There is a layer of arcs for each depot and vehicle type. Flows along the arcs count the load, the
customers still to visit and the time, which also rules out cycles that miss the depot.

HiGHS's bound is only as good as the scaling. So each limit is scaled to 1, one that cannot bind is
left out, and what is too small or too large is rounded in the direction that lowers the bound.
"""

import math
from collections import defaultdict
from itertools import permutations
from typing import Any

import highspy
import numpy as np
import pulp

from lrp.model.instance import CLASSIC_FEATURES, Instance
from lrp.model.solution import Solution
from lrp.toolkit.highs import has_solution, solve_model
from lrp.toolkit.network import Network, Tour, customers_of, network_of, solution_of

_MOST_ARCS = 15_000
_LEAST_SHARE, _MOST_COST = 1e-4, 1e6  # the range of the coefficients that HiGHS is given
Arcs = dict[tuple[int, int], Any]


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
    unit = float(np.quantile(positive, 0.1))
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
    tours = [tour for layer, arcs in layers.items() for tour in _tours(*layer, arcs)]
    return solution_of(network, tours), bound


def _model(network: Network) -> tuple[Any, dict[tuple[int, int], Arcs], list[tuple[float, Any]]]:
    """The constraints, the arcs of each depot and vehicle type, and each variable's cost."""
    model, customers = pulp.LpProblem("lrp", pulp.LpMinimize), customers_of(network).tolist()
    demands = network.places["demand"]
    opened = [model.add_variable(f"y{d}", cat="Binary") for d in range(len(network.depots))]
    costs = list(zip(network.depots["opening_cost"].tolist(), opened))
    layers, visits, departures = {}, defaultdict(list), defaultdict(list)
    for d, (room, _, most_routes) in enumerate(network.depots.tolist()):
        for v, kind in enumerate(network.fleet):
            arcs = layers[d, v] = _layer(model, network, d, v)
            for (i, j), x in arcs.items():
                costs.append((kind.rate * network.distance[i, j] + kind.fixed_cost * (i == d), x))
                visits[d, j].append(x)
            departures[d, v] = [x for (i, _), x in arcs.items() if i == d]
        for c in customers:
            model += pulp.lpSum(visits[d, c]) <= opened[d]
        if 0 < room < demands.sum():
            shipped = [_coarse(demands[c] / room) * x for c in customers for x in visits[d, c]]
            model += pulp.lpSum(shipped) <= opened[d]
        routes = (departures[d, v] for v in range(len(network.fleet)))
        model += pulp.lpSum(routes) <= most_routes * opened[d]
    for c in customers:
        model += pulp.lpSum(visits[d, c] for d in range(len(opened))) == 1
    for v, count in enumerate(network.fleet["count"].tolist()):
        model += pulp.lpSum(departures[d, v] for d in range(len(opened))) <= count
    largest = network.fleet["capacity"].max()
    model += pulp.lpSum(departures.values()) >= math.ceil(demands.sum() / max(largest, 1e-300))
    return model, layers, costs


def _coarse(share: float) -> float:
    """A share of a limit, or 0 if it is too small for HiGHS's tolerances. That only relaxes."""
    return share if share >= _LEAST_SHARE else 0.0


def _layer(model: Any, network: Network, d: int, v: int) -> Arcs:
    """Add the arcs of vehicle type `v` from depot `d`, and the flows that keep its limits."""
    kind, demands = network.fleet[v], network.places["demand"]
    capacity = min(kind.capacity, network.depots["capacity"][d])
    places = [d, *(c for c in customers_of(network).tolist() if demands[c] <= capacity)]
    times = network.distance + network.places["service"]
    arcs = {
        (i, j): model.add_variable(f"x{d}_{v}_{i}_{j}", cat="Binary")
        for i, j in permutations(places, 2)
        if demands[i] + demands[j] <= capacity and times[i, j] <= kind.max_duration
    }
    for c in places[1:]:
        arriving = pulp.lpSum(arcs.get((i, c), 0) for i in places)
        model += arriving == pulp.lpSum(arcs.get((c, j), 0) for j in places)

    limit = min(capacity, demands[places].sum()) or 1.0
    loads = {(i, j): _coarse(demands[j] / limit) for i, j in arcs}
    _flow(model, f"q{d}_{v}", arcs, places, loads)
    # A cycle that misses the depot is ruled out by its load, if each customer has some.
    if min((load for (_, j), load in loads.items() if j != d), default=1) < _LEAST_SHARE:
        _flow(model, f"n{d}_{v}", arcs, places, {(i, j): (j != d) / len(places) for i, j in arcs})
    slowest = (max((times[i, j] for i in places if (i, j) in arcs), default=0) for j in places)
    if sum(slowest) > kind.max_duration:
        uses = {arc: _coarse(times[arc] / kind.max_duration) for arc in arcs}
        _flow(model, f"t{d}_{v}", arcs, places, uses)
    return arcs


def _flow(
    model: Any, name: str, arcs: Arcs, places: list[int], uses: dict[tuple[int, int], float]
) -> None:
    """Keep each route's use of a resource to 1. An arc's use includes that of its head.

    The flow on an arc is what the route has still to use after it.
    """
    left = {arc: model.add_variable(f"{name}_{arc[0]}_{arc[1]}", lowBound=0) for arc in arcs}
    for arc, x in arcs.items():
        model += left[arc] <= (0.0 if arc[1] == places[0] else max(1 - uses[arc], 0.0)) * x
    for c in places[1:]:
        arriving = pulp.lpSum(left.get((i, c), 0) for i in places)
        model += arriving == pulp.lpSum(
            left[c, j] + uses[c, j] * arcs[c, j] for j in places if (c, j) in arcs
        )


def _tours(depot: int, vehicle: int, arcs: Arcs) -> list[Tour]:
    driven = [arc for arc, x in arcs.items() if x.value() > 0.5]
    following, tours = dict(driven), []
    for stops in ([head] for tail, head in driven if tail == depot):
        while following[stops[-1]] != depot:
            stops.append(following[stops[-1]])
        tours.append(Tour(depot, vehicle, tuple(stops)))
    return tours
