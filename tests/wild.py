"""Tiny instances in which anything that the model allows may occur."""

import math
from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from lrp import Customer, Depot, Instance, VehicleType

SEEDS = st.integers(0, 2**32)


def wild_instance(seed, most=5):
    """Each feature of the model is there or not, by chance. It may have no feasible plan."""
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
