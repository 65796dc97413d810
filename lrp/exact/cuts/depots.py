"""Cuts on which depots are open, and on what they can send out."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from lrp.exact.master.routes import FractionalSolution
from lrp.exact.master.rows import Row, indicator

_VIOLATION = 0.01  # the least by which a cut must be broken
_MOST_LINKS = 12  # linking cuts for each depot
_MOST_DAMPING = 0.7  # the share of its excess that a customer loses when its neighbour gets a cut
_MOST_COMBINED = 8  # the busiest depots, of which each group is tried for a departure cut
_MOST_DEPARTURE_CUTS = 3
_WHOLLY = 1 - 1e-5  # a depot that serves more of a customer serves all of it
_ROUNDING = 1e-12  # of a quotient: what it loses before it is rounded up


def linking_cuts(fractional: FractionalSolution, violation: float = _VIOLATION) -> Iterator[Row]:
    """Yield cuts that say: a depot serves a customer no more than the depot is open."""
    problem = fractional.problem
    for depot, served in enumerate(fractional.served(problem.depot_of)):
        excess = served - fractional.opened[depot]
        for _ in range(_MOST_LINKS):
            customer = excess.argmax()
            if excess[customer] <= violation:
                break
            yield Row(
                weights=indicator(problem.n, customer),
                layers=problem.depot_of == depot,
                opening=-indicator(problem.m, depot),
                upper=0,
                cut=True,
            )
            # Customers of one route would give nearly the same cut.
            excess *= 1 - np.minimum(_MOST_DAMPING, fractional.edges[customer])
            excess[customer] = 0


def rounding_cuts(fractional: FractionalSolution) -> Iterator[Row]:
    """Yield the most violated Chvatal-Gomory rounding of the rule that open depots hold the demand.

    The few depots that are most open are taken as given. What they leave of the demand, and the
    capacities of the others, are rounded up to multiples of one depot's capacity.
    """
    problem, opened = fractional.problem, fractional.opened
    room = np.minimum(problem.room, problem.demand)
    order = np.argsort(-opened, kind="stable")
    worst, cut = _VIOLATION, None
    for count in range(np.count_nonzero(opened > _VIOLATION)):
        given = order[:count]
        rest = problem.demand - math.fsum(room[given])
        if rest <= 0:
            break
        for size in np.unique(np.minimum(room[room > 0], rest)):
            needed = math.ceil(rest / size * (1 - _ROUNDING))
            if needed > problem.m:
                continue
            multiples = np.minimum(np.ceil(room / size), needed)
            multiples[given] = 0
            short = needed - (multiples * opened).sum()
            if short > worst:
                worst = short
                cut = Row(opening=multiples, lower=needed, cut=True)
    if cut:
        yield cut


def departure_cuts(fractional: FractionalSolution) -> Iterator[Row]:
    """Yield cuts that say: what some depots cannot hold needs whole vehicles from the others."""
    problem = fractional.problem
    counts = np.bincount(problem.depot_of, fractional.counts, problem.m)
    used = np.argsort(-counts, kind="stable")[: min(_MOST_COMBINED, np.count_nonzero(counts))]
    found = []
    for size in range(1, len(used)):
        for group in map(list, combinations(used, size)):
            needed = problem.vehicles_for(problem.demand - problem.room[group].sum())
            short = needed - counts.sum() + counts[group].sum()
            if short > _VIOLATION:
                found.append((short, needed, group))
    for _, needed, group in sorted(found)[-_MOST_DEPARTURE_CUTS:]:
        yield Row(start=1, layers=~np.isin(problem.depot_of, group), lower=needed, cut=True)


def cover_cuts(fractional: FractionalSolution) -> Iterator[Row]:
    """Yield cuts on customers that overload a depot by less than the linear program can tell."""
    problem = fractional.problem
    for depot, served in enumerate(fractional.served(problem.depot_of) > _WHOLLY):
        if math.fsum(problem.demands[served]) > problem.room[depot]:
            yield Row(
                weights=indicator(problem.n, served),
                layers=problem.depot_of == depot,
                upper=served.sum() - 1,
                cut=True,
            )
