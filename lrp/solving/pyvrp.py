"""PyVRP with its default settings, as a peer. It needs the `pyvrp` extra."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from lrp.model.errors import InputError
from lrp.model.instance import CLASSIC_FEATURES, Instance
from lrp.model.solution import Route, Solution
from lrp.toolkit.context import Context
from lrp.toolkit.parameters import Checked, Size

try:
    import pyvrp
except ImportError:
    raise InputError('pyvrp is not installed: run pip install ".[pyvrp]" in a clone') from None

SUPPORTS = tuple(f for f in CLASSIC_FEATURES if f not in ("opening costs", "depot capacities"))


@dataclass(frozen=True)
class Parameters(Checked):
    iterations: Size  # the budget, when none is given


def refusal(instance: Instance) -> str | None:
    """PyVRP counts vehicles for each depot and type, so it cannot share a count between them."""
    if len(instance.depots) > 1 and "a limited fleet" in instance.features:
        return "a limited fleet that several depots share"
    if len(instance.vehicle_types) > 1 and "route limits" in instance.features:
        return "route limits with a mixed fleet"
    return None


def search(instance: Instance, p: Parameters, context: Context) -> Solution | None:
    data, kinds = _problem(instance)
    iterations = context.iterations
    if iterations is None and context.time_limit is None:
        iterations = p.iterations
    done = -1

    def stop(_: float) -> bool:
        nonlocal done
        done += 1
        return context.expired() or (iterations is not None and done >= iterations)

    def converted(found: Any) -> Solution:
        routes = []
        for route in found.routes():
            depot, vehicle = kinds[route.vehicle_type()]
            routes.append(Route(depot, vehicle, [stop.idx for stop in route if stop.is_client()]))
        return Solution(routes)

    class Reporter(pyvrp.IteratedLocalSearchCallbacks):
        def on_best(self, best: Any) -> None:
            context.report(lambda: converted(best))

    settings = pyvrp.SolveParams(ils=pyvrp.IteratedLocalSearchParams(callbacks=Reporter()))
    best = pyvrp.solve(
        data, stop, seed=context.seed % 2**32, collect_stats=False, params=settings
    ).best
    context.findings.iterations = done
    return converted(best) if best.is_feasible() else None


def _problem(instance: Instance) -> tuple[Any, list[tuple[int, int]]]:
    """PyVRP takes integers. Amounts round up and limits down, so that its routes are feasible."""
    distance, fleet, n = instance.distance_matrix(), instance.vehicle_types, len(instance.customers)
    demands = np.array([customer.demand for customer in instance.customers])
    rates = np.array([vehicle.cost_per_distance for vehicle in fleet])
    per_length = 10.0 ** (5 - round(math.log10(distance.max() or 1.0)))
    per_rate = next(
        (k for k in (1, 10, 100) if np.allclose(rates * k, np.rint(rates * k), rtol=1e-9)), 1000
    )
    # Loads grow with costs, so that PyVRP's default range of penalties keeps its meaning.
    per_load = per_rate * 10.0 ** (4 - round(math.log10(demands.max() or 1.0)))

    def up(amount: Any) -> Any:
        return np.ceil(np.multiply(amount, 1 - 1e-12)).astype(np.int64)

    def down(limit: float) -> int:
        return int(min(limit * (1 + 1e-12), 2**52))

    kinds, types = [], []
    for d, depot in enumerate(instance.depots):
        for v, vehicle in enumerate(fleet):
            if count := min(k for k in (vehicle.count, depot.max_routes, n) if k is not None):
                kinds.append((d, v))
                types.append(
                    pyvrp.VehicleType(
                        count,
                        capacity=[down(min(vehicle.capacity, 2 * demands.sum()) * per_load)],
                        start_depot=d,
                        end_depot=d,
                        fixed_cost=round(vehicle.fixed_cost * per_length * per_rate),
                        unit_distance_cost=round(vehicle.cost_per_distance * per_rate),
                        **(
                            {"shift_duration": down(vehicle.max_duration * per_length)}
                            if vehicle.max_duration < math.inf
                            else {}
                        ),
                    )
                )
    m, timed = len(instance.depots), "duration limits" in instance.features
    clients = [
        pyvrp.Client(
            m + index,
            delivery=[up(c.demand * per_load)],
            service_duration=up(c.service_time * per_length * timed),
        )
        for index, c in enumerate(instance.customers)
    ]
    locations = [pyvrp.Location(place.x or 0, place.y or 0) for place in instance.places]
    lengths, times = (
        np.rint(distance * per_length).astype(np.int64),
        up(distance * per_length * timed),
    )
    depots = [pyvrp.Depot(d) for d in range(m)]
    return pyvrp.ProblemData(locations, clients, depots, types, [lengths], [times]), kinds
