"""Seeded pairs of instances, unlike the benchmarks, of which one allows every plan of the other.

The looser instance of a pair can never have the dearer optimum. So where a solver returns a dearer
plan for it, the solver has failed by at least that much, and no optimum needs to be known.
"""

# mypy does not know the fields that constraints add to customers, depots and vehicles.
# mypy: disable-error-code="call-arg"

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType

_SIDE = 100.0  # of the map, unless the towns are far apart
HUGE = 1e9  # what is added to a cost to make it huge; all other costs of a plan stay below it


class Kind(NamedTuple):
    """The traits of a generated instance. `_TRAITS` lists the values of each."""

    map: str
    demands: str
    capacities: str  # of the depots
    rent: str
    fleet: str
    shifts: str
    optional: str  # which customers may be skipped
    windows: str
    reloads: str  # whether a vehicle may make a second trip
    huge: str  # which costs are huge


_TRAITS = (
    ("even", "towns", "far towns"),
    ("varied", "varied", "equal", "lumpy", "lumpy", "some zero", "zero"),
    ("tight", "tight", "loose", "unequal", "unlimited"),
    ("slight", "usual", "usual", "dominant"),
    ("single", "single", "mixed", "limited"),
    ("none", "none", "binding"),
    ("none", "none", "none", "some", "all with a short fleet"),
    ("none", "none", "none", "binding"),
    ("none", "none", "none", "allowed"),
    (*["none"] * 6, "skip costs", "skip costs", "rents", "fixed costs", "handling costs"),
)
_RENTS = {"slight": 0.02, "usual": 0.5, "dominant": 8.0}  # as a multiple of the cost of the routes
_HUGE_FIELDS = {
    "skip costs": ("customers", "skip_cost"),
    "rents": ("depots", "opening_cost"),
    "fixed costs": ("vehicle_types", "fixed_cost"),
    "handling costs": ("depots", "handling_cost"),
}


class Pair(NamedTuple):
    tighter: Instance
    looser: Instance
    kind: Kind
    loosening: str


def generate_pair(seed: int, fewest: int, most: int) -> Pair:
    """A pair with `fewest` to `most` customers. Consecutive seeds take the loosenings in turn."""
    rng = np.random.default_rng([seed, fewest, most])
    name = list(LOOSENINGS)[seed % len(LOOSENINGS)]
    kind = _drawn_kind(rng)
    if kind.demands == "zero" or name == "a longer shift":
        kind = kind._replace(shifts="binding")
    if name == "wider windows":
        kind = kind._replace(windows="binding")
    if kind.huge == "skip costs":
        kind = kind._replace(optional="all with a short fleet")
    base = _of_any_size(kind, rng, fewest=fewest, most=most)
    return Pair(*LOOSENINGS[name](base, rng), kind, name)


def generate_unusual(seed: int, fewest: int, most: int, **traits: str) -> Instance:
    """An instance with `fewest` to `most` customers. The traits that are not given are drawn."""
    rng = np.random.default_rng([seed, fewest, most])
    kind = _drawn_kind(rng)._replace(**traits)
    if kind.demands == "zero":
        kind = kind._replace(shifts="binding")
    return _of_any_size(kind, rng, fewest=fewest, most=most)


def _drawn_kind(rng: np.random.Generator) -> Kind:
    return Kind(*(str(rng.choice(values)) for values in _TRAITS))


def _of_any_size(kind: Kind, rng: np.random.Generator, *, fewest: int, most: int) -> Instance:
    """An instance of this kind, with `fewest` to `most` customers and a drawn number of depots."""
    customers = round(_log_uniform(rng, fewest, most))
    depots = round(_log_uniform(rng, 3, min(300, customers)))
    return _with_huge_costs(_instance(kind, customers, depots, rng), kind.huge, rng)


def _log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _instance(kind: Kind, n: int, m: int, rng: np.random.Generator) -> Instance:
    points = _points(kind, m + n, min(m, 6), rng)
    demands = _demands(kind, n, rng)
    total, stops = float(demands.sum()), _log_uniform(rng, 4, 30)  # stops of a usual route
    capacity = max(round(stops * demands.mean()), demands.max(), 1.0)
    # About so many depots are to open: the capacities and the rents are made for that number.
    wanted = round(_log_uniform(rng, 2, max(2, min(0.6 * m, n / stops))))

    distances = np.linalg.norm(points[m:, None] - points, axis=2)
    hop = float(np.sort(distances[:, m:])[:, min(2, n - 1)].mean())
    trips = 2 * distances[:, :wanted].min(axis=1)
    route = float(np.median(trips)) + stops * hop
    service, shift = 0.0, math.inf
    if kind.shifts == "binding":
        service = round(hop * rng.uniform(0.5, 3), 2)
        shift = math.ceil(max(0.8 * (route + stops * service), 1.25 * trips.max() + 2 * service))
    fixed = round(route * rng.choice([0, 0.3, 1, 2]), 1)
    fleet = [VehicleType(capacity, fixed, max_duration=shift)]
    if kind.fleet != "single":
        sizes = (0.4, 0.7, 0.7, 1.1), (1, 1, 1, 1.0), (2.2, 1.5, 1.4, 0.9)
        fleet = [
            VehicleType(
                math.ceil(capacity * size),
                round(fixed * dearer, 1),
                rate,
                math.ceil(n / stops * rng.uniform(0.4, 0.8)) if kind.fleet == "limited" else None,
                shift,
                speed=speed if shift < math.inf else None,
            )
            for size, dearer, rate, speed in sizes
        ]

    rooms = {
        "tight": np.full(m, rng.uniform(1, 1.02)),
        "loose": np.full(m, rng.uniform(1.3, 3)),
        "unequal": rng.lognormal(0, 0.7, m),
        "unlimited": np.ones(m),
    }[kind.capacities]
    rooms *= max(1, 1.4 * wanted / (rooms.sum() - rooms.max()))
    rent = _RENTS[kind.rent] * (route + fixed) * n / stops / wanted
    rents = rent * (rooms / rooms.mean()) ** 0.7 * rng.uniform(0.7, 1.3, m)
    rooms = np.maximum(np.ceil(10 * rooms * total / wanted) / 10, demands.max())
    rooms[:] = math.inf if kind.capacities == "unlimited" else rooms
    depots = [Depot(*point, *terms) for point, *terms in zip(points, rooms, rents.round(2))]
    customers = [Customer(x, y, demand, service) for (x, y), demand in zip(points[m:], demands)]
    if kind.windows == "binding":
        customers = _with_windows(customers, trips.max(), route + stops * service, rng)
    if kind.reloads == "allowed":
        fleet = [replace(vehicle, max_trips=2, reload_time=hop) for vehicle in fleet]
    share = (route + fixed) / stops + rent * wanted / n  # of all costs, for one customer
    if kind.optional == "some":
        customers = _with_skip_costs(customers, 0.5, share, rng)
    elif kind.optional == "all with a short fleet":
        customers = _with_skip_costs(customers, 1.0, 10 * share, rng)
        count = math.ceil(0.7 * n / stops / sum(vehicle.max_trips for vehicle in fleet))
        fleet = [replace(vehicle, count=count) for vehicle in fleet]
    return Instance(depots, customers, fleet)


def _with_windows(
    customers: list[Customer], earliest: float, duration: float, rng: np.random.Generator
) -> list[Customer]:
    """Give each customer a window after `earliest`, to suit routes of this usual `duration`."""
    starts = earliest + duration * rng.uniform(0, 1.5, len(customers))
    ends = starts + duration * rng.uniform(0.2, 0.8, len(customers))
    return [
        replace(customer, window_start=start, window_end=end)
        for customer, start, end in zip(customers, starts.round(2), ends.round(2))
    ]


def _with_skip_costs(
    customers: list[Customer], chance: float, usual: float, rng: np.random.Generator
) -> list[Customer]:
    """Make each customer optional by this `chance`, at about the `usual` cost."""
    return [
        replace(c, skip_cost=round(usual * rng.uniform(0.3, 2), 2)) if rng.random() < chance else c
        for c in customers
    ]


def _with_huge_costs(base: Instance, which: str, rng: np.random.Generator) -> Instance:
    """Add `HUGE` to all costs of this kind, or else 0, 1 or 2 times that to each."""
    if which == "none":
        return base
    part, field = _HUGE_FIELDS[which]
    items = getattr(base, part)
    multiples = np.ones(len(items)) if rng.random() < 0.5 else rng.integers(3, size=len(items))
    raised = [
        replace(item, **{field: getattr(item, field) + HUGE * multiple})
        for item, multiple in zip(items, multiples)
    ]
    return replace(base, **{part: raised})  # type: ignore[arg-type]


def _points(kind: Kind, count: int, most_towns: int, rng: np.random.Generator) -> np.ndarray:
    points = rng.uniform(0, _SIDE, (count, 2))
    if kind.map == "towns":
        towns, urban = rng.uniform(0, _SIDE, (8, 2)), rng.random(count) < 0.8
        points[urban] = rng.normal(rng.choice(towns, urban.sum(), p=rng.dirichlet([2] * 8)), 4)
    elif kind.map == "far towns":
        towns = rng.uniform(0, 10 * _SIDE, (rng.integers(2, most_towns + 1), 2))
        points = rng.normal(towns[np.arange(count) % len(towns)], 6)
    return points.round(2)


def _demands(kind: Kind, n: int, rng: np.random.Generator) -> np.ndarray:
    varied = rng.integers(1, 21, n) * 1.0
    return {
        "varied": varied,
        "equal": np.full(n, 10.0),
        "lumpy": rng.choice([7.0, 24.0, 60.0, 133.0], n, p=rng.dirichlet([3, 3, 1, 0.5])),
        "some zero": varied * (rng.random(n) < 0.6),
        "zero": np.zeros(n),
    }[kind.demands]


Instances = tuple[Instance, Instance]  # the tighter, and the looser


def _more_capacity(base: Instance, rng: np.random.Generator) -> Instances:
    part = (
        "depots" if base.depots[0].capacity < math.inf and rng.random() < 0.7 else "vehicle_types"
    )
    factor = 1 + _log_uniform(rng, 0.003, 0.2)
    items = [replace(item, capacity=item.capacity * factor) for item in getattr(base, part)]
    return base, replace(base, **{part: items})  # type: ignore[arg-type]


def _another_site(base: Instance, rng: np.random.Generator) -> Instances:
    return replace(base, depots=base.depots[:-1]), base


def _another_vehicle(base: Instance, rng: np.random.Generator) -> Instances:
    model = base.vehicle_types[int(rng.integers(len(base.vehicle_types)))]
    size = _log_uniform(rng, 0.5, 2)
    multiple, rest = divmod(model.fixed_cost, HUGE)
    fixed = multiple * HUGE + rest * size
    new = replace(model, capacity=model.capacity * size, fixed_cost=fixed, count=1)
    return base, replace(base, vehicle_types=[*base.vehicle_types, new])


def _a_longer_shift(base: Instance, rng: np.random.Generator) -> Instances:
    factor = 1 + _log_uniform(rng, 0.003, 0.2)
    fleet = [replace(v, max_duration=v.max_duration * factor) for v in base.vehicle_types]
    return base, replace(base, vehicle_types=fleet)


def _roads_restored(base: Instance, rng: np.random.Generator) -> Instances:
    """Half of the missing roads come back, or all of them."""
    matrix, share = base.distance_matrix(), _log_uniform(rng, 0.001, 0.1)
    draws = rng.random(matrix.shape)
    draws = np.triu(draws) + np.triu(draws, 1).T
    tighter, looser = (
        replace(base, matrix=np.where(draws < missing, math.inf, matrix))
        for missing in (share, share * rng.choice([0, 0.5]))
    )
    return tighter, looser


def _depots_no_longer_closed(base: Instance, rng: np.random.Generator) -> Instances:
    """The last depots are closed in the tighter instance, as far as the others hold the demand."""
    room = np.cumsum([depot.capacity for depot in base.depots])
    needed = 1 + int(np.searchsorted(room, 1.15 * sum(c.demand for c in base.customers)))
    kept = min(len(room) - 1, max(needed, round(len(room) * rng.uniform(0.5, 1))))
    closed = [replace(depot, force="closed") for depot in base.depots[kept:]]
    return replace(base, depots=[*base.depots[:kept], *closed]), base


def _cheaper_skipping(base: Instance, rng: np.random.Generator) -> Instances:
    """Some customers may be skipped for about their trip from the nearest depot, or for less."""
    m, chance = len(base.depots), _log_uniform(rng, 0.02, 0.5)
    trips = 2 * base.distance_matrix()[:m, m:].min(axis=0)
    customers = [
        replace(c, skip_cost=min(c.skip_cost, round(trip, 2))) if rng.random() < chance else c
        for c, trip in zip(base.customers, trips)
    ]
    return base, replace(base, customers=customers)


def _wider_windows(base: Instance, rng: np.random.Generator) -> Instances:
    share = _log_uniform(rng, 0.003, 0.2)
    customers = [
        replace(c, window_end=c.window_end + share * (c.window_end - c.window_start))
        for c in base.customers
    ]
    return base, replace(base, customers=customers)


def _another_trip(base: Instance, rng: np.random.Generator) -> Instances:
    fleet = [replace(v, max_trips=v.max_trips + 1) for v in base.vehicle_types]
    return base, replace(base, vehicle_types=fleet)


LOOSENINGS: dict[str, Callable[[Instance, np.random.Generator], Instances]] = {
    "more capacity": _more_capacity,
    "another site": _another_site,
    "another vehicle": _another_vehicle,
    "a longer shift": _a_longer_shift,
    "roads restored": _roads_restored,
    "depots no longer closed": _depots_no_longer_closed,
    "cheaper skipping": _cheaper_skipping,
    "wider windows": _wider_windows,
    "another trip": _another_trip,
}
