"""Ways to split a node in two. Each is a pair of rows, of which every plan keeps one."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from lrp.exact.master.routes import FractionalSolution
from lrp.exact.master.rows import INSIDE, Row, indicator

Split = tuple[Row, Row]
_WHOLE = 1e-5  # a value so near a whole number counts as one
# The most candidates of each kind.
_DEPOTS = 5
_COUNTS = 4
_ASSIGNMENTS = 6
_EDGES = 6


def on_depots(fractional: FractionalSolution) -> list[Split]:
    """Splits on the number of open depots and on single depots, where those are fractional."""
    m, opened = fractional.problem.m, fractional.opened
    return [
        *_splits(opened.sum(keepdims=True), 1, lambda _: Row(opening=np.ones(m))),
        *_splits(opened, _DEPOTS, lambda depot: Row(opening=indicator(m, depot))),
    ]


def on_routes(fractional: FractionalSolution) -> list[Split]:
    """Splits on numbers of vehicles, on a customer's depot or vehicle type, and on edges."""
    problem = fractional.problem
    # Layers are grouped by depot and by vehicle type, where there are several of those.
    groupings = [each for each in (problem.depot_of, problem.vehicle_of) if each.min() < each.max()]
    splits = list(_on_counts(fractional, groupings))
    for group_of in groupings:
        splits += _on_assignments(fractional, group_of, _ASSIGNMENTS // len(groupings))
    return [*splits, *_on_edges(fractional)]


def _on_counts(fractional: FractionalSolution, groupings: list[np.ndarray]) -> Iterator[Split]:
    """Splits on the number of all routes, and on that of each group of layers."""
    groups = [np.ones(len(fractional.problem.layers), bool)]
    for group_of in groupings:
        groups += [group_of == group for group in np.unique(group_of)]
    counts = np.array([fractional.counts[group].sum() for group in groups])
    return _splits(counts, _COUNTS, lambda number: Row(start=1, layers=groups[number]))


def _on_assignments(
    fractional: FractionalSolution, group_of: np.ndarray, most: int
) -> Iterator[Split]:
    """Splits on whether a customer is served by one group of layers. Heavy ones are preferred."""
    problem = fractional.problem

    def row(group: int, customer: int) -> Row:
        return Row(weights=indicator(problem.n, customer), layers=group_of == group)

    return _splits(fractional.served(group_of), most, row, weights=problem.demands)


def _on_edges(fractional: FractionalSolution) -> Iterator[Split]:
    """Splits on whether the edge between two customers is driven. Long ones are preferred."""
    problem = fractional.problem

    def row(one: int, two: int) -> Row:
        return Row(INSIDE, indicator(problem.n, [one, two]))

    lengths = problem.distance[problem.m :, problem.m :]
    lengths = np.where(fractional.edges > 0, np.minimum(lengths, lengths.T), 0)
    return _splits(np.triu(fractional.edges), _EDGES, row, weights=lengths)


def _splits(
    values: np.ndarray, most: int, row: Callable[..., Row], weights: np.ndarray | float = 1.0
) -> Iterator[Split]:
    """Split on the `most` values that are farthest from whole numbers and weigh most.

    `row` makes the row that measures a value, from the value's indices.
    """
    apart = np.abs(values - np.round(values))
    merits = np.where(apart > _WHOLE, apart * (1 + weights / (np.max(weights) or 1)), 0).ravel()
    fractional = np.flatnonzero(merits)
    for index in fractional[np.argsort(-merits[fractional], kind="stable")[:most]]:
        place = np.unravel_index(index, values.shape)
        below = math.floor(values[place])
        base = row(*place)
        yield replace(base, upper=below), replace(base, lower=below + 1)
