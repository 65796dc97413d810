"""PyVRP as a peer, by default with its own settings. It needs the `pyvrp` extra."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from lrp.model.errors import InputError
from lrp.model.instance import CLASSIC_FEATURES, Instance
from lrp.model.items import Customer, Depot, VehicleType
from lrp.model.solution import Route, Solution
from lrp.model.verify import verify
from lrp.toolkit.context import Context
from lrp.toolkit.parameters import Amount, Checked, Size

try:
    import pyvrp
except ImportError:
    raise InputError('pyvrp is not installed: run pip install ".[pyvrp]" in a clone') from None

SUPPORTS = (
    *(name for name in CLASSIC_FEATURES if name not in ("opening costs", "depot capacities")),
    *("travel times", "home depots", "time windows", "release times", "costs per hour", "pickups"),
    *(
        "several kinds of load",
        "allowed vehicles",
        "allowed depots",
        "optional customers",
        "several trips",
    ),
)
# The length and the time of a leg to a customer whom the vehicle may not serve. The longest real
# leg has about 10**5. With the 2**44 of PyVRP's own reader, its local search may never return.
_BARRED = 10**9


@dataclass(frozen=True)
class Parameters(Checked):
    iterations: Size  # the budget, when none is given
    max_penalty: Amount  # the highest price of a broken limit; 0 for PyVRP's own


def refusal(instance: Instance) -> str | None:
    """PyVRP counts vehicles for each depot and type, so it cannot share a count between them."""
    fleet = instance.vehicle_types
    if len(instance.depots) > 1 and any(v.count and v.depot is None for v in fleet):
        return "a limited fleet that several depots share"
    if any(min(depot.of_each_kind("capacity")[1:]) < math.inf for depot in instance.depots):
        return "depot capacities"
    # PyVRP would spend that time before the first trip too.
    if any(vehicle.reload_time for vehicle in fleet):
        return "a reload time"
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
            stops = [stop for stop in route if stop.is_client()]
            reloads = [i for i in range(1, len(stops)) if stops[i].trip != stops[i - 1].trip]
            routes.append(Route(depot, vehicle, [stop.idx for stop in stops], reloads))
        return Solution(routes)

    class Reporter(pyvrp.IteratedLocalSearchCallbacks):
        def on_best(self, best: Any) -> None:
            context.report(lambda: converted(best))

    penalties = {"max_penalty": p.max_penalty} if p.max_penalty else {}
    settings = pyvrp.SolveParams(
        ils=pyvrp.IteratedLocalSearchParams(callbacks=Reporter()),
        penalty=pyvrp.PenaltyParams(**penalties),
    )
    best = pyvrp.solve(
        data, stop, seed=context.seed % 2**32, collect_stats=False, params=settings
    ).best
    context.findings.iterations = done
    # To PyVRP a barred customer is only very far, so it may call a plan with one feasible.
    return found if verify(instance, found := converted(best)).feasible else None


class _Scales:
    """PyVRP takes integers. These factors bring the instance's numbers to a size that suits it."""

    def __init__(self, instance: Instance, longest: float) -> None:
        fleet = instance.vehicle_types
        self.length = 10.0 ** (5 - round(math.log10(longest or 1.0)))
        slowest = (
            max(_travel_times(instance, vehicle).max() for vehicle in fleet)
            if instance.timed
            else 0
        )
        self.time = 10.0 ** (5 - round(math.log10(slowest))) if slowest else self.length
        rates = np.array(
            [(v.cost_per_distance, v.cost_per_hour * self.length / self.time) for v in fleet]
        )
        whole = (k for k in (1, 10, 100) if np.allclose(rates * k, np.rint(rates * k), rtol=1e-9))
        self.rate = next(whole, 1000)
        self.cost = self.length * self.rate
        loads = np.array(
            [[c.of_each_kind(x) for x in ("demand", "pickup")] for c in instance.customers]
        )
        loads = loads[:, :, : instance.load_kinds]
        # Loads grow with costs, so that PyVRP's default range of penalties keeps its meaning.
        self.loads = [
            self.rate * 10.0 ** (4 - round(math.log10(most or 1.0)))
            for most in loads.max(axis=(0, 1))
        ]
        self.ample = 2 * loads.sum(axis=(0, 1))  # a capacity that never binds

    def span(self, start: float, end: float) -> dict[str, int]:
        late = {"tw_late": _down(end * self.time)} if end < math.inf else {}
        return {"tw_early": min([int(_up(start * self.time)), *late.values()])} | late


def _up(amount: Any) -> Any:
    """Amounts round up and limits down, so that PyVRP's routes are feasible."""
    return np.ceil(np.multiply(amount, 1 - 1e-12)).astype(np.int64)


def _down(limit: float) -> int:
    return int(min(limit * (1 + 1e-12), 2**52))


def _travel_times(instance: Instance, vehicle: VehicleType) -> np.ndarray:
    if instance.durations is not None:
        return instance.durations
    return instance.distance_matrix() / (vehicle.speed or 1.0)


def _problem(instance: Instance) -> tuple[Any, list[tuple[int, int]]]:
    """PyVRP's form of the instance, and the depot and the type for each of its vehicle types."""
    distance, m, n = instance.distance_matrix(), len(instance.depots), len(instance.customers)
    scales, kinds, types = _Scales(instance, distance.max()), [], []
    # A profile is a pair of matrices: for one speed, and with the customers that are barred.
    profiles: dict[tuple[float | None, tuple[int, ...]], VehicleType] = {}
    for (d, depot), (v, vehicle) in product(
        enumerate(instance.depots), enumerate(instance.vehicle_types)
    ):
        count = min(k for k in (vehicle.count, depot.max_routes, n) if k is not None)
        if count and vehicle.depot in (None, d):
            profiles.setdefault(key := (vehicle.speed, tuple(_barred(instance, d, v))), vehicle)
            kinds.append((d, v))
            types.append(
                _vehicle_type(
                    vehicle,
                    depot,
                    scales,
                    num_available=count,
                    start_depot=d,
                    end_depot=d,
                    profile=list(profiles).index(key),
                    reload_depots=[d] * (vehicle.max_trips != 1),
                )
            )
    timed = instance.scheduled or bool(instance.features & {"duration limits", "costs per hour"})
    lengths, times = [], []
    for (_, barred), vehicle in profiles.items():
        lengths.append(np.rint(distance * scales.length).astype(np.int64))
        times.append(_up(_travel_times(instance, vehicle) * scales.time * timed))
        for table in lengths[-1], times[-1]:
            table[list(barred)] = table[:, list(barred)] = _BARRED
            np.fill_diagonal(table, 0)
    clients = [_client(m + index, c, scales, timed) for index, c in enumerate(instance.customers)]
    locations = [pyvrp.Location(place.x or 0, place.y or 0) for place in instance.places]
    depots = [pyvrp.Depot(d) for d in range(m)]
    return pyvrp.ProblemData(locations, clients, depots, types, lengths, times), kinds


def _barred(instance: Instance, depot: int, vehicle: int) -> Iterator[int]:
    """The places that this type may not serve from this depot."""
    for place, customer in enumerate(instance.customers, len(instance.depots)):
        lists = (depot, customer.allowed_depots), (vehicle, customer.allowed_vehicles)
        if any(allowed is not None and own not in allowed for own, allowed in lists):
            yield place


def _vehicle_type(vehicle: VehicleType, depot: Depot, scales: _Scales, **more: Any) -> Any:
    capacities = zip(vehicle.of_each_kind("capacity"), scales.ample, scales.loads)
    limits = {
        "shift_duration": vehicle.max_duration * scales.time,
        "max_reloads": (vehicle.max_trips or math.inf) - 1,
    }
    end = min(vehicle.shift_end, depot.window_end)
    return pyvrp.VehicleType(
        capacity=[_down(min(capacity, ample) * scale) for capacity, ample, scale in capacities],
        fixed_cost=round(vehicle.fixed_cost * scales.cost),
        unit_distance_cost=round(vehicle.cost_per_distance * scales.rate),
        unit_duration_cost=round(vehicle.cost_per_hour * scales.cost / scales.time),
        **{name: _down(limit) for name, limit in limits.items() if limit < math.inf},
        **scales.span(max(vehicle.shift_start, depot.window_start), end),
        **more,
    )


def _client(place: int, customer: Customer, scales: _Scales, timed: bool) -> Any:
    delivery, pickup = (
        [_up(amount * scale) for amount, scale in zip(customer.of_each_kind(name), scales.loads)]
        for name in ("demand", "pickup")
    )
    optional = customer.skip_cost < math.inf
    return pyvrp.Client(
        place,
        delivery=delivery,
        pickup=pickup,
        service_duration=_up(customer.service_time * scales.time * timed),
        release_time=_up(min(customer.release_time, customer.window_end) * scales.time),
        prize=round(customer.skip_cost * scales.cost) if optional else 0,
        required=not optional,
        **scales.span(customer.window_start, customer.window_end),
    )
