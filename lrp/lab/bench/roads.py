"""What missing roads cost `lns` when a good plan does not need them."""

import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from math import inf

import numpy as np

from lrp.lab.data.generator import generate
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.solving.execution import solve

_SECONDS = 3  # for each solve
_SEEDS = range(1, 7)
_TAKEN_AWAY = 0.3  # the share of the unused roads
_CUSTOMERS = 1000
_DEPOTS = 20
_MANY_CUSTOMERS = 10_000
_MANY_DEPOTS = 50
Roads = tuple[np.ndarray, ...]  # the starts and the ends


def roads() -> Iterator[str]:
    """Solve with all roads, and again without some that this plan does not drive."""
    yield f"lns for {_SECONDS} s on {_CUSTOMERS:,} customers: the mean of {len(_SEEDS)} instances"
    yield f"{'roads taken away':35}{'cost':>8}{'iterations':>12}"
    changes: dict[str, list[tuple[float, float]]] = {}
    for seed in _SEEDS:
        instance = generate("clrp", _CUSTOMERS, _DEPOTS, seed)
        instance = replace(instance, matrix=instance.distance_matrix())
        full = solve(instance, seed=seed, time_limit=_SECONDS)
        for name, missing in _unused_roads(instance, full, seed).items():
            result = solve(_without(instance, missing), seed=seed, time_limit=_SECONDS)
            speed = (result.findings.iterations or 0) / (full.findings.iterations or 1)
            changes.setdefault(name, []).append((result.cost / full.cost - 1, speed - 1))
    for name, figures in changes.items():
        cost, iterations = np.mean(figures, axis=0)
        yield f"{name:35}{cost:+8.2%}{iterations:+12.0%}"

    instance = generate("clrp", _MANY_CUSTOMERS, _MANY_DEPOTS, seed=1)
    instance = _without(instance, (np.array([-1]), np.array([-2])))
    began = time.perf_counter()
    solve(instance, time_limit=_SECONDS)
    seconds = time.perf_counter() - began
    yield f"{_MANY_CUSTOMERS:,} customers with one missing road take {seconds:.1f} s of wall time"


def _unused_roads(instance: Instance, plan: Solution, seed: int) -> dict[str, Roads]:
    size = len(instance.places)
    drawn = np.triu(np.random.default_rng(seed).random((size, size)) < _TAKEN_AWAY, 1)
    for route in plan.routes:
        stops = [len(instance.depots) + customer for customer in route.customers]
        for road in pairwise([route.depot, *stops, route.depot]):
            drawn[min(road), max(road)] = False
    return {
        f"{_TAKEN_AWAY:.0%} of those that the plan left out": np.nonzero(drawn),
        "one between two depots": (np.array([0]), np.array([1])),
    }


def _without(instance: Instance, missing: Roads) -> Instance:
    """The instance without these roads, in both directions."""
    matrix = np.array(instance.distance_matrix())
    matrix[missing] = matrix[missing[::-1]] = inf
    return replace(instance, matrix=matrix)
