"""Rounded capacity cuts: a set of customers is entered by enough vehicles for its demand."""

import math
from collections.abc import Iterator

import numpy as np

from lrp.exact.master.routes import FractionalSolution
from lrp.exact.master.rows import INSIDE, Row, indicator
from lrp.toolkit.compiling.jit import kernel

_VIOLATION = 0.03
_MOST_SEEDS, _MOST_CUTS = 250, 40
_OVERLAP = 0.8  # of their union, from which two sets count as the same


def capacity_cuts(fractional: FractionalSolution) -> Iterator[Row]:
    """Yield violated cuts, found by growing a set greedily from each of many customers."""
    problem, n, found = fractional.problem, fractional.problem.n, []
    loads = problem.demands / problem.capacity if problem.demand else problem.demands
    order, ties, shortfalls = np.zeros(n, np.int64), np.zeros(n), np.zeros(n)
    for seed in range(0, n, math.ceil(n / _MOST_SEEDS)):
        _grow(fractional.edges, loads, seed, order, ties, shortfalls)
        merits = np.where(shortfalls > _VIOLATION, shortfalls / np.arange(9, n + 9) ** 0.5, 0)
        for last in {merits.argmax(), shortfalls.argmax()}:
            if merits[last]:
                found.append((merits[last], indicator(n, order[: last + 1])))
    chosen = np.zeros((0, n), np.int8)
    for _, members in sorted(found, key=lambda each: -each[0]):
        alike = (chosen & members).sum(axis=1) >= _OVERLAP * (chosen | members).sum(axis=1)
        if len(chosen) < _MOST_CUTS and not alike.any():
            chosen = np.r_[chosen, [members]]
            needed = max(1, problem.vehicles_for(math.fsum(problem.demands[members > 0])))
            yield Row(INSIDE, members, upper=int(members.sum()) - needed, cut=True)


@kernel
def _grow(
    edges: np.ndarray,
    loads: np.ndarray,
    seed: int,
    order: np.ndarray,
    ties: np.ndarray,
    shortfalls: np.ndarray,
) -> None:
    """Add the customer most tied to the set, and note how many vehicles each set lacks."""
    n, load, inside = len(loads), 0.0, 0.0
    for customer in range(n):
        ties[customer] = 0.0
    for size in range(n):
        order[size], load, inside = seed, load + loads[seed], inside + ties[seed]
        shortfalls[size] = max(1, math.ceil(load)) - (size + 1 - inside)
        ties[seed], newest, best = -math.inf, seed, -math.inf
        for other in range(n):
            ties[other] += edges[newest, other]
            if ties[other] + 0.05 * loads[other] > best:
                seed, best = other, ties[other] + 0.05 * loads[other]
