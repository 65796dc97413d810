"""Cuts on which depots are open, and on what they can send out."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from lrp.exact.master.routes import FractionalSolution
from lrp.exact.master.rows import VISITS, Row, indicator

_VIOLATION = 0.01
_MOST_LINKS = 12  # for each depot
_MOST_COMBINED = 8  # depots


def linking_cuts(fractional: FractionalSolution, violation: float = _VIOLATION) -> Iterator[Row]:
    """Yield cuts that say: a depot serves a customer no more than the depot is open."""
    problem = fractional.problem
    for depot, served in enumerate(fractional.served(problem.depot_of)):
        excess, own = served - fractional.opened[depot], problem.depot_of == depot
        chosen = 0
        # Customers of one route would give nearly the same cut.
        while excess[customer := excess.argmax()] > violation and chosen < _MOST_LINKS:
            opening = -indicator(problem.m, depot)
            yield Row(VISITS, indicator(problem.n, customer), 0, own, opening, upper=0, cut=True)
            excess *= 1 - np.minimum(0.7, fractional.edges[customer])
            excess[customer], chosen = 0, chosen + 1


def rounding_cuts(fractional: FractionalSolution) -> Iterator[Row]:
    """Yield a Chvatal-Gomory rounding of the rule that the open depots hold the demand."""
    problem, opened = fractional.problem, fractional.opened
    room, found = np.minimum(problem.room, problem.demand), []
    order = np.argsort(-opened, kind="stable")
    for given in (order[:count] for count in range(np.count_nonzero(opened > _VIOLATION))):
        rest, others = problem.demand - math.fsum(room[given]), 1 - indicator(problem.m, given)
        for size in np.unique(np.minimum(room[room > 0], rest)) if rest > 0 else ():
            needed = math.ceil(rest / size * (1 - 1e-12))
            shares = np.minimum(np.ceil(room / size), needed) * others
            if needed <= problem.m and (short := needed - (shares * opened).sum()) > _VIOLATION:
                found.append((short, Row(opening=shares, lower=needed, cut=True)))
    if found:
        yield max(found, key=lambda each: each[0])[1]


def departure_cuts(fractional: FractionalSolution) -> Iterator[Row]:
    """Yield cuts that say: what some depots cannot hold needs whole vehicles from the others."""
    problem, found = fractional.problem, []
    counts = np.bincount(problem.depot_of, fractional.counts, problem.m)
    used = np.argsort(-counts, kind="stable")[: min(_MOST_COMBINED, np.count_nonzero(counts))]
    for size in range(1, len(used)):
        for group in map(list, combinations(used, size)):
            needed = problem.vehicles_for(problem.demand - problem.room[group].sum())
            if (short := needed - counts.sum() + counts[group].sum()) > _VIOLATION:
                found.append((short, needed, group))
    for _, needed, group in sorted(found)[-3:]:
        yield Row(start=1, layers=~np.isin(problem.depot_of, group), lower=needed, cut=True)


def cover_cuts(fractional: FractionalSolution) -> Iterator[Row]:
    """Yield cuts on customers that overload a depot by less than the linear program can tell."""
    problem = fractional.problem
    for depot, served in enumerate(fractional.served(problem.depot_of) > 1 - 1e-5):
        if math.fsum(problem.demands[served]) > problem.room[depot]:
            own = problem.depot_of == depot
            yield Row(
                VISITS, indicator(problem.n, served), 0, own, upper=served.sum() - 1, cut=True
            )
