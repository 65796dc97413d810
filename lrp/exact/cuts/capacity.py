"""Rounded capacity cuts: a set of customers is entered by enough vehicles for its demand."""

import math
from collections.abc import Iterator
from operator import itemgetter

import numpy as np

from lrp.exact.master.routes import FractionalSolution
from lrp.exact.master.rows import INSIDE, Row, indicator
from lrp.toolkit.compiling.jit import kernel

_VIOLATION = 0.03  # in vehicles: the least by which a cut must be broken
_MOST_SEEDS = 250  # customers from which a set is grown
_MOST_CUTS = 40
_SIZE_OFFSET = 8  # a set's merit is its shortfall over the root of this plus its size
_LOAD_WEIGHT = 0.05  # of a customer's load beside its ties, in the choice of the next
_OVERLAP = 0.8  # of their union, from which two sets count as the same


def capacity_cuts(fractional: FractionalSolution) -> Iterator[Row]:
    """Yield violated cuts, found by growing a set greedily from each of many customers."""
    problem, n = fractional.problem, fractional.problem.n
    chosen = np.zeros((0, n), np.int8)
    for members in _violated_sets(fractional):
        alike = (chosen & members).sum(axis=1) >= _OVERLAP * (chosen | members).sum(axis=1)
        if len(chosen) < _MOST_CUTS and not alike.any():
            chosen = np.r_[chosen, [members]]
            needed = max(1, problem.vehicles_for(math.fsum(problem.demands[members > 0])))
            yield Row(INSIDE, members, upper=int(members.sum()) - needed, cut=True)


def _violated_sets(fractional: FractionalSolution) -> list[np.ndarray]:
    """The indicators of sets that lack vehicles, in the order of their merit."""
    problem, n = fractional.problem, fractional.problem.n
    loads = problem.demands / problem.largest_capacity if problem.demand else problem.demands
    order = np.zeros(n, np.int64)
    ties = np.zeros(n)
    shortfalls = np.zeros(n)
    divisors = (np.arange(1, n + 1) + _SIZE_OFFSET) ** 0.5
    found = []
    for seed in range(0, n, math.ceil(n / _MOST_SEEDS)):
        _grow(fractional.edges, loads, seed, order=order, ties=ties, shortfalls=shortfalls)
        merits = np.where(shortfalls > _VIOLATION, shortfalls / divisors, 0)
        for last in {merits.argmax(), shortfalls.argmax()}:
            if merits[last]:
                found.append((merits[last], indicator(n, order[: last + 1])))
    return [members for _, members in sorted(found, key=itemgetter(0), reverse=True)]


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
    n = len(loads)
    load = inside = 0.0
    for customer in range(n):
        ties[customer] = 0.0
    following = seed
    for size in range(n):
        newest = following
        order[size] = newest
        load += loads[newest]
        inside += ties[newest]
        shortfalls[size] = max(1, math.ceil(load)) - (size + 1 - inside)
        ties[newest] = -math.inf  # it is not chosen again
        best = -math.inf
        for other in range(n):
            ties[other] += edges[newest, other]
            pull = ties[other] + _LOAD_WEIGHT * loads[other]
            if pull > best:
                following, best = other, pull
