"""PyVRP as a peer, by default with its own settings. It needs the `pyvrp` extra."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from lrp.model.errors import InputError
from lrp.model.instance import CLASSIC_FEATURES, Instance
from lrp.model.items import Customer, VehicleType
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
    "travel times",
    "home depots",
    "time windows",
    "release times",
    "costs per hour",
    "pickups",
    "several kinds of load",
    "allowed vehicles",
    "allowed depots",
    "optional customers",
    "several trips",
)
# The length and the time of a leg to a customer whom the vehicle may not serve. The longest real
# leg has about 10**5. With the 2**44 of PyVRP's own reader, its local search may never return.
_BARRED = 10**9
_LEG_EXPONENT = 5  # the longest leg comes to about this power of ten, in length and in time
_LOAD_EXPONENT = 4  # and the largest load of a customer to this one
_RATE_FACTORS = (1, 10, 100, 1000)  # the first that makes all rates whole is taken, or the last
_ROUNDING = 1e-12  # the share by which a scaled number may miss the integer that it stands for
_LARGEST_LIMIT = 2**52
_SEEDS = 2**32  # that PyVRP has


@dataclass(frozen=True)
class Parameters(Checked):
    """The values that we set for PyVRP. All others are its own defaults."""

    iterations: Size  # the budget, when none is given
    max_penalty: Amount  # the highest price of a broken limit; 0 for PyVRP's own


def refusal(instance: Instance) -> str | None:
    """What PyVRP cannot handle of an instance whose features it supports; None if nothing."""
    fleet = instance.vehicle_types
    # PyVRP counts vehicles for each depot and type, so it cannot share a count between them.
    if len(instance.depots) > 1 and any(each.count and each.depot is None for each in fleet):
        return "a limited fleet that several depots share"
    if any(min(depot.of_each_kind("capacity")[1:]) < math.inf for depot in instance.depots):
        return "depot capacities"
    # PyVRP would spend that time before the first trip too.
    if any(vehicle.reload_time for vehicle in fleet):
        return "a reload time"
    if len(instance.vehicle_types) > 1 and "route limits" in instance.features:
        return "route limits with a mixed fleet"
    return None


def search(instance: Instance, parameters: Parameters, context: Context) -> Solution | None:
    """Run PyVRP's iterated local search. Returns None if its best solution is not feasible."""
    pairs = list(_pairs(instance))
    data = _problem(instance, pairs)
    iterations = context.iterations
    if iterations is None and context.time_limit is None:
        iterations = parameters.iterations
    done = -1  # PyVRP also asks whether to stop before its first iteration

    def stop(_: float) -> bool:
        nonlocal done
        done += 1
        return context.expired() or (iterations is not None and done >= iterations)

    def converted(found: Any) -> Solution:
        routes = []
        for route in found.routes():
            pair = pairs[route.vehicle_type()]
            stops = [stop for stop in route if stop.is_client()]
            reloads = [i for i in range(1, len(stops)) if stops[i].trip != stops[i - 1].trip]
            routes.append(Route(pair.depot, pair.vehicle, [stop.idx for stop in stops], reloads))
        return Solution(routes)

    class Reporter(pyvrp.IteratedLocalSearchCallbacks):
        def on_best(self, best: Any) -> None:
            context.report(lambda: converted(best))

    penalties = {"max_penalty": parameters.max_penalty} if parameters.max_penalty else {}
    settings = pyvrp.SolveParams(
        ils=pyvrp.IteratedLocalSearchParams(callbacks=Reporter()),
        penalty=pyvrp.PenaltyParams(**penalties),
    )
    seed = context.seed % _SEEDS
    found = converted(pyvrp.solve(data, stop, seed=seed, collect_stats=False, params=settings).best)
    context.findings.iterations = done
    # To PyVRP a barred customer is only very far, so it may call a plan with one feasible.
    return found if verify(instance, found).feasible else None


class _Scales:
    """PyVRP takes integers. These factors bring the instance's numbers to a size that suits it."""

    def __init__(self, instance: Instance, longest: float) -> None:
        fleet = instance.vehicle_types
        self.length = _factor(longest, _LEG_EXPONENT)
        slowest = 0
        if instance.timed:
            slowest = max(_travel_times(instance, vehicle).max() for vehicle in fleet)
        self.time = _factor(slowest, _LEG_EXPONENT) if slowest else self.length
        # For travel and service, which take no time if nothing depends on it.
        matters = instance.scheduled or instance.features & {"duration limits", "costs per hour"}
        self.duration = self.time if matters else 0.0

        rates = np.array(
            [(v.cost_per_distance, v.cost_per_hour * self.length / self.time) for v in fleet]
        )
        whole = (k for k in _RATE_FACTORS if np.allclose(rates * k, np.rint(rates * k), rtol=1e-9))
        self.rate = next(whole, _RATE_FACTORS[-1])
        self.cost = self.length * self.rate

        loads = np.array(
            [
                (each.of_each_kind("demand"), each.of_each_kind("pickup"))
                for each in instance.customers
            ]
        )
        loads = loads[:, :, : instance.load_kinds]
        # Loads grow with costs, so that PyVRP's default range of penalties keeps its meaning.
        self.loads = [self.rate * _factor(most, _LOAD_EXPONENT) for most in loads.max(axis=(0, 1))]
        self.ample = 2 * loads.sum(axis=(0, 1))  # a capacity that never binds

    def span(self, start: float, end: float) -> dict[str, int]:
        """PyVRP's keyword arguments for a time window."""
        early = int(_up(start * self.time))
        if end == math.inf:
            return {"tw_early": early}
        late = _down(end * self.time)
        return {"tw_early": min(early, late), "tw_late": late}


def _factor(largest: float, exponent: int) -> float:
    """The power of ten that brings `largest` to about 10 to the `exponent`."""
    return 10.0 ** (exponent - round(math.log10(largest or 1.0)))


def _up(amount: Any) -> Any:
    """Amounts round up and limits down, so that PyVRP's routes are feasible."""
    return np.ceil(np.multiply(amount, 1 - _ROUNDING)).astype(np.int64)


def _down(limit: float) -> int:
    return int(min(limit * (1 + _ROUNDING), _LARGEST_LIMIT))


def _travel_times(instance: Instance, vehicle: VehicleType) -> np.ndarray:
    if instance.durations is not None:
        return instance.durations
    return instance.distance_matrix() / (vehicle.speed or 1.0)


class _Pair(NamedTuple):
    """One of our vehicle types at one depot, which is a vehicle type to PyVRP."""

    depot: int
    vehicle: int
    available: int


class _Profile(NamedTuple):
    """What makes PyVRP need a further pair of matrices."""

    speed: float | None
    barred: tuple[int, ...]  # places


def _pairs(instance: Instance) -> Iterator[_Pair]:
    for depot, kind in product(range(len(instance.depots)), range(len(instance.vehicle_types))):
        vehicle = instance.vehicle_types[kind]
        limits = vehicle.count, instance.depots[depot].max_routes, len(instance.customers)
        available = min(limit for limit in limits if limit is not None)
        if available and vehicle.depot in (None, depot):
            yield _Pair(depot, kind, available)


def _problem(instance: Instance, pairs: list[_Pair]) -> Any:
    """PyVRP's form of the instance, with a vehicle type for each of the `pairs`."""
    distance = instance.distance_matrix()
    scales = _Scales(instance, distance.max())
    profiles: dict[_Profile, VehicleType] = {}  # with a vehicle that has each
    types = []
    for pair in pairs:
        vehicle = instance.vehicle_types[pair.vehicle]
        profile = _Profile(vehicle.speed, tuple(_barred(instance, pair.depot, pair.vehicle)))
        profiles.setdefault(profile, vehicle)
        types.append(_vehicle_type(instance, pair, scales, profile=list(profiles).index(profile)))

    lengths = []
    times = []
    for profile, vehicle in profiles.items():
        lengths.append(np.rint(distance * scales.length).astype(np.int64))
        times.append(_up(_travel_times(instance, vehicle) * scales.duration))
        barred = list(profile.barred)
        for table in lengths[-1], times[-1]:
            table[barred] = table[:, barred] = _BARRED
            np.fill_diagonal(table, 0)

    first = len(instance.depots)
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(place.x or 0, place.y or 0) for place in instance.places],
        clients=[_client(first + i, each, scales) for i, each in enumerate(instance.customers)],
        depots=[pyvrp.Depot(depot) for depot in range(first)],
        vehicle_types=types,
        distance_matrices=lengths,
        duration_matrices=times,
    )


def _barred(instance: Instance, depot: int, vehicle: int) -> Iterator[int]:
    """The places that this type may not serve from this depot."""
    for place, customer in enumerate(instance.customers, len(instance.depots)):
        lists = (depot, customer.allowed_depots), (vehicle, customer.allowed_vehicles)
        if any(allowed is not None and own not in allowed for own, allowed in lists):
            yield place


def _vehicle_type(instance: Instance, pair: _Pair, scales: _Scales, profile: int) -> Any:
    vehicle = instance.vehicle_types[pair.vehicle]
    depot = instance.depots[pair.depot]
    capacities = zip(vehicle.of_each_kind("capacity"), scales.ample, scales.loads)
    limits = {
        "shift_duration": vehicle.max_duration * scales.time,
        "max_reloads": (vehicle.max_trips or math.inf) - 1,
    }
    end = min(vehicle.shift_end, depot.window_end)
    return pyvrp.VehicleType(
        num_available=pair.available,
        start_depot=pair.depot,
        end_depot=pair.depot,
        reload_depots=[] if vehicle.max_trips == 1 else [pair.depot],
        profile=profile,
        capacity=[_down(min(capacity, ample) * scale) for capacity, ample, scale in capacities],
        fixed_cost=round(vehicle.fixed_cost * scales.cost),
        unit_distance_cost=round(vehicle.cost_per_distance * scales.rate),
        unit_duration_cost=round(vehicle.cost_per_hour * scales.cost / scales.time),
        **{name: _down(limit) for name, limit in limits.items() if limit < math.inf},
        **scales.span(max(vehicle.shift_start, depot.window_start), end),
    )


def _client(place: int, customer: Customer, scales: _Scales) -> Any:
    def scaled(name: str) -> list[Any]:
        amounts = customer.of_each_kind(name)
        return [_up(amount * scale) for amount, scale in zip(amounts, scales.loads)]

    optional = customer.skip_cost < math.inf
    return pyvrp.Client(
        place,
        delivery=scaled("demand"),
        pickup=scaled("pickup"),
        service_duration=_up(customer.service_time * scales.duration),
        release_time=_up(min(customer.release_time, customer.window_end) * scales.time),
        prize=round(customer.skip_cost * scales.cost) if optional else 0,
        required=not optional,
        **scales.span(customer.window_start, customer.window_end),
    )
