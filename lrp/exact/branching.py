"""Ways to split a node in two. Each is a pair of rows, of which every plan keeps one."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from lrp.exact.master.routes import FractionalSolution
from lrp.exact.master.rows import INSIDE, Row, indicator

Split = tuple[Row, Row]
_WHOLE = 1e-5
_DEPOTS, _COUNTS, _ASSIGNMENTS, _EDGES = 5, 4, 6, 6  # the most candidates of each kind


def on_depots(fractional: FractionalSolution) -> list[Split]:
    """Splits on the number of open depots and on single depots, where those are fractional."""
    m = fractional.problem.m
    number = _splits(fractional.opened.sum(keepdims=True), 1, lambda _: Row(opening=np.ones(m)))
    return [
        *number,
        *_splits(fractional.opened, _DEPOTS, lambda depot: Row(opening=indicator(m, depot))),
    ]


def on_routes(fractional: FractionalSolution) -> list[Split]:
    """Splits on numbers of vehicles, on a customer's depot or vehicle type, and on edges."""
    problem, n = fractional.problem, fractional.problem.n
    kinds = [kind for kind in (problem.depot_of, problem.vehicle_of) if kind.min() < kind.max()]
    groups = [np.ones(len(problem.layers), bool)]
    groups += [kind == value for kind in kinds for value in np.unique(kind)]
    counts = np.array([fractional.counts[group].sum() for group in groups])
    splits = list(_splits(counts, _COUNTS, lambda group: Row(start=1, layers=groups[group])))
    for kind in kinds:
        splits += _assignments(fractional, kind, _ASSIGNMENTS // len(kinds))
    lengths = problem.distance[problem.m :, problem.m :]
    lengths = np.where(fractional.edges > 0, np.minimum(lengths, lengths.T), 0)
    edges = np.triu(fractional.edges)
    return [
        *splits,
        *_splits(edges, _EDGES, lambda *ends: Row(INSIDE, indicator(n, [*ends])), lengths),
    ]


def _assignments(fractional: FractionalSolution, kind: np.ndarray, most: int) -> Iterator[Split]:
    """Splits on whether a customer is served by one group of layers; `kind` gives the groups."""

    def row(group: int, customer: int) -> Row:
        return Row(weights=indicator(fractional.problem.n, customer), layers=kind == group)

    return _splits(fractional.served(kind), most, row, fractional.problem.demands)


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
        below, base = math.floor(values[place]), row(*place)
        yield replace(base, upper=below), replace(base, lower=below + 1)
