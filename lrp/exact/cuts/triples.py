"""Subset-row cuts with limited memory: at most one route visits two of any three customers."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lrp.exact.master.routes import FractionalSolution
from lrp.exact.master.rows import COUNTS, REMEMBERS, TRIPLE, Row
from lrp.toolkit.compiling.jit import kernel

_VIOLATION = 0.05  # the least by which a cut must be broken
_EACH = 3  # the most new cuts on one customer
_CANDIDATES = 40  # the most violated triples that are looked at, for each cut that is wanted
_MEMORY_OFFSET = 10  # a cut's merit is its violation over this plus the customers in its memory
_ALWAYS = 0.999  # two customers that share routes by more are always together


class _Candidate(NamedTuple):
    merit: float
    triple: list[int]
    roles: np.ndarray


def triple_cuts(fractional: FractionalSolution, most: int) -> Iterator[Row]:
    """Yield up to `most` violated cuts, preferring those that need to remember few customers."""
    uses = np.zeros(fractional.problem.n, int)
    candidates = _candidates(fractional, _CANDIDATES * most)
    for _, triple, roles in sorted(candidates, key=lambda candidate: -candidate.merit):
        if most > 0 and uses[triple].max() < _EACH:
            uses[triple] += 1
            most -= 1
            yield Row(TRIPLE, roles, upper=1, cut=True)


def _candidates(fractional: FractionalSolution, most: int) -> Iterator[_Candidate]:
    """Yield the most violated triples, of which no two begin with the same pair of customers."""
    n = fractional.problem.n
    visits = np.ascontiguousarray(fractional.visits.T).astype(np.int64)
    together = np.zeros((n, n))
    for column, share in zip(fractional.columns, fractional.shares):
        together[np.ix_(column.stops, column.stops)] += share
    excess = np.zeros((n, n))
    partners = np.zeros((n, n), np.int64)
    _worst_triples(visits, fractional.shares, together, excess=excess, partners=partners)
    pairs = np.argwhere(excess > _VIOLATION)
    order = np.argsort(-excess[*pairs.T], kind="stable")
    for one, two in pairs[order[:most]].tolist():
        triple = [one, two, int(partners[one, two])]
        roles = _roles(fractional, triple, visits)
        merit = excess[one, two] / (np.count_nonzero(roles) + _MEMORY_OFFSET)
        yield _Candidate(merit, triple, roles)


def _roles(fractional: FractionalSolution, triple: list[int], visits: np.ndarray) -> np.ndarray:
    """The cut's weights: just enough memory to count each route of the solution in full."""
    roles = np.zeros(fractional.problem.n, np.int8)
    for route in np.flatnonzero(visits[triple].sum(axis=0) > 1):
        stops = fractional.columns[route].stops
        met = [index for index, stop in enumerate(stops) if stop in triple]
        # Of three visits only two count, and the nearer two need less memory.
        if len(met) == 3 and met[2] - met[1] < met[1] - met[0]:
            met = met[1:]
        for first, second in zip(met[::2], met[1::2]):
            roles[list(stops[first:second])] = REMEMBERS
    roles[triple] = COUNTS
    return roles


@kernel
def _worst_triples(
    visits: np.ndarray,
    shares: np.ndarray,
    together: np.ndarray,
    excess: np.ndarray,
    partners: np.ndarray,
) -> None:
    """For each pair that shares routes, the later customer with which it breaks the cut most."""
    n = len(visits)
    for one in range(n):
        for two in range(one + 1, n):
            for three in range(two + 1, n):
                a = together[one, two]
                b = together[one, three]
                c = together[two, three]
                if a + b + c <= 1 + max(_VIOLATION, excess[one, two]) or max(a, b, c) > _ALWAYS:
                    continue
                total = -1.0
                for route in range(len(shares)):
                    met = visits[one, route] + visits[two, route] + visits[three, route]
                    total += shares[route] * (met >> 1)  # the pairs among those visits
                if total > excess[one, two]:
                    excess[one, two], partners[one, two] = total, three
