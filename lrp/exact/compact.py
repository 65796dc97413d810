"""The whole model as a mixed-integer program, for small instances (HACO paper, section 2.1).

There is a layer of arcs for each depot and vehicle type. Flows along the arcs count the load, the
customers still to visit and the time, which also rules out cycles that miss the depot.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from typing import Any

import highspy
import pulp

from lrp.model.instance import CLASSIC_FEATURES, Instance
from lrp.model.solution import Solution
from lrp.toolkit.highs import has_solution, solve_model
from lrp.toolkit.network import Network, Tour, customers_of, network_of, solution_of

_MOST_ARCS = 15_000
Arcs = dict[tuple[int, int], Any]


def suits(instance: Instance) -> bool:
    arcs = len(instance.depots) * len(instance.vehicle_types) * len(instance.customers) ** 2
    return arcs <= _MOST_ARCS and instance.features <= set(CLASSIC_FEATURES)


def solve(instance: Instance, seconds: float) -> tuple[Solution | None, float]:
    """The best plan that it finds, and a bound, which is infinite if there is no plan."""
    network = network_of(instance)
    model, layers = _model(network)
    highs = solve_model(
        model, seconds, mip_rel_gap=0, mip_abs_gap=0, mip_feasibility_tolerance=1e-9
    )
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None, math.inf
    bound = highs.getInfo().mip_dual_bound
    bound = max(0.0, bound) / network.scale if math.isfinite(bound) else 0.0
    if not has_solution(highs):
        return None, bound
    tours = [tour for layer, arcs in layers.items() for tour in _tours(*layer, arcs)]
    return solution_of(network, tours), bound


def _model(network: Network) -> tuple[Any, dict[tuple[int, int], Arcs]]:
    model, customers = pulp.LpProblem("lrp", pulp.LpMinimize), customers_of(network).tolist()
    demands, service = network.places["demand"].tolist(), network.places["service"].tolist()
    whole, distance = sum(demands) or 1.0, network.distance.tolist()
    opened = [model.add_variable(f"y{d}", cat="Binary") for d in range(len(network.depots))]
    costs = [pulp.lpDot(network.depots["opening_cost"].tolist(), opened)]
    layers, visits, departures = {}, defaultdict(list), defaultdict(list)
    for d, (room, _, most_routes) in enumerate(network.depots.tolist()):
        for v, (capacity, fixed_cost, rate, _, max_duration) in enumerate(network.fleet.tolist()):
            places = [d, *(c for c in customers if demands[c] <= capacity)]
            pairs = [
                (i, j)
                for i in places
                for j in places
                if i != j and demands[i] + demands[j] <= capacity
            ]
            arcs = layers[d, v] = {
                (i, j): model.add_variable(f"x{d}_{v}_{i}_{j}", cat="Binary") for i, j in pairs
            }
            costs += [
                (rate * distance[i][j] + fixed_cost * (i == d)) * x for (i, j), x in arcs.items()
            ]
            for c in places[1:]:
                visits[d, c].append(arriving := pulp.lpSum(arcs.get((i, c), 0) for i in places))
                model += arriving == pulp.lpSum(arcs.get((c, j), 0) for j in places)
                departures[d, v].append(arcs[d, c])
            _flow(
                model,
                f"q{d}_{v}",
                arcs,
                places,
                lambda _, j: demands[j] / whole,
                min(capacity / whole, 1),
            )
            if min(demands[c] for c in customers) < 1e-4 * whole:
                _flow(
                    model,
                    f"n{d}_{v}",
                    arcs,
                    places,
                    lambda _, j: float(j >= customers[0]),
                    len(customers),
                )
            if max_duration < math.inf:
                _flow(
                    model,
                    f"t{d}_{v}",
                    arcs,
                    places,
                    lambda i, j: distance[i][j] + service[j],
                    max_duration,
                )
        for c in customers:
            model += pulp.lpSum(visits[d, c]) <= opened[d]
        shipped = pulp.lpSum(demands[c] / whole * x for c in customers for x in visits[d, c])
        model += shipped <= min(room / whole, 1 + 1e-9) * opened[d]
        model += (
            pulp.lpSum(departures[d, v] for v in range(len(network.fleet)))
            <= most_routes * opened[d]
        )
    for c in customers:
        model += pulp.lpSum(visits[d, c] for d in range(len(opened))) == 1
    for v, count in enumerate(network.fleet["count"].tolist()):
        model += pulp.lpSum(departures[d, v] for d in range(len(opened))) <= count
    model += pulp.lpSum(departures.values()) >= math.ceil(
        sum(demands) / max(network.fleet["capacity"].max(), 1e-300)
    )
    model += pulp.lpSum(costs)
    return model, layers


def _flow(
    model: Any,
    name: str,
    arcs: Arcs,
    places: list[int],
    use: Callable[[int, int], float],
    limit: float,
) -> None:
    """What is left of a route's use of some resource falls by `use` with each arc and its head."""
    left = {arc: model.add_variable(f"{name}_{arc[0]}_{arc[1]}", lowBound=0) for arc in arcs}
    for (i, j), x in arcs.items():
        model += (
            left[i, j] <= (limit - use(i, j) if j != places[0] else min(0.0, limit - use(i, j))) * x
        )
    for c in places[1:]:
        arriving = pulp.lpSum(left.get((i, c), 0) for i in places)
        model += arriving == pulp.lpSum(
            left[c, j] + use(c, j) * arcs[c, j] for j in places if (c, j) in arcs
        )


def _tours(depot: int, vehicle: int, arcs: Arcs) -> list[Tour]:
    driven = [arc for arc, x in arcs.items() if x.value() > 0.5]
    following, tours = dict(driven), []
    for stops in ([head] for tail, head in driven if tail == depot):
        while following[stops[-1]] != depot:
            stops.append(following[stops[-1]])
        tours.append(Tour(depot, vehicle, tuple(stops)))
    return tours
