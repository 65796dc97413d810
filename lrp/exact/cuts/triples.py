"""Subset-row cuts with limited memory: at most one route visits two of any three customers."""

from collections.abc import Iterator

import numpy as np

from lrp.exact.master.routes import FractionalSolution
from lrp.exact.master.rows import TRIPLE, Row
from lrp.toolkit.compiling.jit import kernel

_VIOLATION = 0.05
_EACH = 3  # the most new cuts on one customer


def triple_cuts(fractional: FractionalSolution, most: int) -> Iterator[Row]:
    """Yield up to `most` violated cuts, preferring those that need to remember few customers."""
    n, visits = fractional.problem.n, np.ascontiguousarray(fractional.visits.T).astype(np.int64)
    together, excess, partners = np.zeros((n, n)), np.zeros((n, n)), np.zeros((n, n), np.int64)
    for (_, stops), share in zip(fractional.columns, fractional.shares):
        together[np.ix_(stops, stops)] += share
    _worst_triples(visits, fractional.shares, together, excess, partners)
    pairs, uses = np.argwhere(excess > _VIOLATION), np.zeros(n, int)
    found = []
    for one, two in pairs[np.argsort(-excess[*pairs.T], kind="stable")[: 40 * most]].tolist():
        roles = _roles(fractional, triple := [one, two, int(partners[one, two])], visits)
        found.append((excess[one, two] / (np.count_nonzero(roles) + 10), triple, roles))
    for _, triple, roles in sorted(found, key=lambda each: -each[0]):
        if most > 0 and uses[triple].max() < _EACH:
            uses[triple], most = uses[triple] + 1, most - 1
            yield Row(TRIPLE, roles, upper=1, cut=True)


def _roles(fractional: FractionalSolution, triple: list[int], visits: np.ndarray) -> np.ndarray:
    """The cut's weights: just enough memory to count each route of the solution in full."""
    roles = np.zeros(fractional.problem.n, np.int8)
    for route in np.flatnonzero(visits[triple].sum(axis=0) > 1):
        stops = fractional.columns[route].stops
        met = [index for index, stop in enumerate(stops) if stop in triple]
        if len(met) == 3 and met[2] - met[1] < met[1] - met[0]:
            met = met[1:]
        for first, second in zip(met[::2], met[1::2]):
            roles[list(stops[first:second])] = 1
    roles[triple] = 2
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
                a, b, c = together[one, two], together[one, three], together[two, three]
                if a + b + c <= 1 + max(_VIOLATION, excess[one, two]) or max(a, b, c) > 0.999:
                    continue
                total = -1.0
                for route in range(len(shares)):
                    met = visits[one, route] + visits[two, route] + visits[three, route]
                    total += shares[route] * (met >> 1)
                if total > excess[one, two]:
                    excess[one, two], partners[one, two] = total, three
