"""Tiny instances in which the features of the model occur by chance."""

import math
from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from lrp import Customer, Depot, Instance, VehicleType

SEEDS = st.integers(0, 2**32)


def wild_instance(seed, most=5):
    """Each feature that `exact` supports is there or not, by chance. It may have no plan."""
    rng = np.random.default_rng(seed)
    n, m, types = rng.integers(2, most + 1), rng.integers(1, 4), rng.integers(1, 3)
    ton, coin = rng.choice([1, 0.1, 1 / 3, 1e6 + 1]), rng.choice([1, 1, 1e-3, 1e5])

    def maybe(value, chance=0.3, otherwise=None):
        return value if rng.random() < chance else otherwise

    def place():
        return (rng.integers(0, 4, 2) * 10 if seed % 5 == 0 else rng.uniform(0, 40, 2)).tolist()

    def table():
        lengths = np.round(rng.uniform(0, 50, (n + m, n + m)), rng.integers(2))
        lengths[rng.random(lengths.shape) < maybe(0.2, 0.4, 0)] = math.inf
        return maybe(np.minimum(lengths, lengths.T), 0.4, lengths)

    demands = rng.integers(0, 10, n) * (rng.random(n) < rng.choice([0, 0.7, 1, 1, 1]))
    customers = [Customer(*place(), ton * q, maybe(rng.uniform(0, 15), 0.5, 0)) for q in demands]
    depots = [
        Depot(
            *place(),
            maybe(ton * rng.integers(9, 10 + demands.sum()), 0.6),
            maybe(coin * rng.integers(60), 0.7, 0),
            maybe(rng.integers(1, 3)),
        )
        for _ in range(m)
    ]
    durations = maybe(table(), 0.2)
    fleet = [
        VehicleType(
            maybe(ton * rng.integers(8, 22), 0.9),
            maybe(coin * rng.integers(30), 0.6, 0),
            coin * rng.choice([1, 1, 1, 0, 1.7]),
            maybe(rng.integers(1, 4)),
            maybe(rng.uniform(60, 140)),
            speed=maybe(rng.uniform(0.7, 2)) if durations is None else None,
            max_distance=maybe(rng.uniform(60, 120)),
            depot=maybe(rng.integers(m), 0.2),
            return_to_depot=maybe(False, 0.25, True),
        )
        for _ in range(types)
    ]
    rounding = str(rng.choice(["exact", "round", "floor"]))
    return Instance(depots, customers, fleet, rounding, maybe(table(), 0.4), durations=durations)


FURTHER = (
    *("windows", "hours", "shifts", "releases", "wages", "kinds", "pickups"),
    *("vehicles", "depots", "optional", "trips", "handling", "limit"),
)


def with_further_features(base, seed, among=FURTHER):
    """The instance with about half of these features, which only `lns` supports."""
    rng = np.random.default_rng([seed, 1])
    has = {name: name in among and rng.random() < 0.5 for name in FURTHER}
    m, types, kinds = len(base.depots), len(base.vehicle_types), rng.integers(1, 4) * has["kinds"]
    coin = max(vehicle.cost_per_distance for vehicle in base.vehicle_types) or 1
    ton = max(customer.demand for customer in base.customers) / 9 or 1

    def maybe(feature, chance=0.6, **fields):
        return fields if has[feature] and rng.random() < chance else {}

    def further(name, least, most, chance=1.0):
        drawn = {f"{name}_{2 + k}": 10**k * rng.integers(least, most) for k in range(kinds)}
        return {name: amount for name, amount in drawn.items() if rng.random() < chance}

    def some(count):
        return rng.choice(count, rng.integers(1, count + 1), replace=False).tolist()

    def customer(old):
        opens = rng.uniform(0, 120)
        fields = maybe("windows", window_start=opens, window_end=opens + rng.uniform(30, 90))
        fields |= maybe("releases", 0.4, release_time=rng.uniform(0, 60)) | further("demand", 0, 6)
        fields |= maybe("pickups", pickup=ton * rng.integers(9), **further("pickup", 0, 6, 0.5))
        fields |= maybe("vehicles", 0.4, allowed_vehicles=some(types))
        fields |= maybe("depots", 0.4, allowed_depots=some(m))
        return replace(old, **fields, **maybe("optional", skip_cost=coin * rng.uniform(0, 70)))

    def depot(old):
        fields = maybe("hours", window_start=rng.uniform(0, 30), window_end=rng.uniform(150, 300))
        fields |= maybe("handling", handling_cost=coin / ton * rng.uniform(0, 4))
        return replace(old, **fields, **further("capacity", 6, 4 * len(base.customers) + 4, 0.4))

    def vehicle(old):
        fields = maybe("shifts", shift_start=rng.uniform(0, 50), shift_end=rng.uniform(140, 300))
        fields |= maybe(
            "trips", 0.8, max_trips=[2, 3, None][rng.integers(3)], reload_time=rng.integers(9)
        )
        fields |= maybe("wages", cost_per_hour=coin * rng.uniform(0, 2))
        return replace(old, **fields, **further("capacity", 5, 12, 0.8))

    fewest = int(rng.integers(0, m + 1))
    return replace(
        base,
        depots=list(map(depot, base.depots)),
        customers=list(map(customer, base.customers)),
        vehicle_types=list(map(vehicle, base.vehicle_types)),
        **maybe("limit", 1, min_depots=fewest, max_depots=max(1, fewest + int(rng.integers(2)))),
    )


def with_breaks_and_windows(base, seed):
    """The instance with breaks for most vehicles, and several windows for most customers."""
    rng = np.random.default_rng([seed, 2])

    def customer(old):
        if rng.random() < 0.3:
            return old
        ends = np.cumsum(rng.uniform(3, 45, 2 * rng.integers(2, 4))).reshape(-1, 2)
        return replace(old, window_start=0, window_end=None, windows=ends.tolist())

    def vehicle(old):
        if rng.random() < 0.3:
            return old
        return replace(
            old, break_after=rng.choice([10, 27.5, 45]), break_length=rng.integers(1, 15)
        )

    customers = list(map(customer, base.customers))
    return replace(base, customers=customers, vehicle_types=list(map(vehicle, base.vehicle_types)))


def badly_scaled(seed):
    """An instance of the classic features whose loads, limits and costs differ hugely in size."""
    rng, base = np.random.default_rng(seed), wild_instance(seed, 4)
    ton, matrix = rng.choice([1, 1e-6, 1e-9, 1e7]), replace(base, matrix=None).distance_matrix()
    matrix[rng.random(matrix.shape) < rng.choice([0, 0.2])] = rng.choice([1e6, 1e9])
    customers = [
        replace(c, demand=ton * c.demand * rng.choice([1, 1, 1, 1e-7])) for c in base.customers
    ]
    depots = [replace(d, capacity=min(ton * d.capacity, 1e15)) for d in base.depots]
    fleet = [
        VehicleType(
            min(ton * v.capacity, 1e15),
            rng.choice([v.fixed_cost, 1e6]),
            v.cost_per_distance,
            v.count,
            rng.choice([v.max_duration, 1e9, 1e9 + 70, 1e13]),
        )
        for v in base.vehicle_types
    ]
    return Instance(depots, customers, fleet, matrix=matrix)
