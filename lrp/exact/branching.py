"""Ways to split a node in two. Each is a pair of rows, of which every plan keeps one."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from lrp.exact.master.routes import Mix
from lrp.exact.master.rows import INSIDE, Row, marks

Split = tuple[Row, Row]
_WHOLE = 1e-5
_DEPOTS, _COUNTS, _ASSIGNMENTS, _EDGES = 5, 4, 6, 6  # candidates


def on_depots(mix: Mix) -> list[Split]:
    """Their number, while that is not whole; then each of them."""
    m = mix.problem.m
    number = _splits(mix.opened.sum(keepdims=True), 1, lambda _: Row(opening=np.ones(m)))
    return [*number, *_splits(mix.opened, _DEPOTS, lambda depot: Row(opening=marks(m, depot)))]


def on_routes(mix: Mix) -> list[Split]:
    """Numbers of vehicles, the depot or vehicle type of a customer, and edges."""
    problem, n = mix.problem, mix.problem.n
    kinds = [kind for kind in (problem.depot_of, problem.vehicle_of) if kind.min() < kind.max()]
    groups = [np.ones(len(problem.layers), bool)]
    groups += [kind == value for kind in kinds for value in np.unique(kind)]
    counts = np.array([mix.counts[group].sum() for group in groups])
    splits = list(_splits(counts, _COUNTS, lambda group: Row(start=1, layers=groups[group])))
    for kind in kinds:
        splits += _assignments(mix, kind, _ASSIGNMENTS // len(kinds))
    lengths = problem.distance[problem.m :, problem.m :]
    lengths = np.where(mix.edges > 0, np.minimum(lengths, lengths.T), 0)
    edges = np.triu(mix.edges)
    return [*splits, *_splits(edges, _EDGES, lambda *ends: Row(INSIDE, marks(n, [*ends])), lengths)]


def _assignments(mix: Mix, kind: np.ndarray, most: int) -> Iterator[Split]:
    def row(group: int, customer: int) -> Row:
        return Row(weights=marks(mix.problem.n, customer), layers=kind == group)

    return _splits(mix.served(kind), most, row, mix.problem.demands)


def _splits(
    values: np.ndarray, most: int, row: Callable[..., Row], weights: np.ndarray | float = 1.0
) -> Iterator[Split]:
    """Of the values that are farthest from whole, and weigh most."""
    apart = np.abs(values - np.round(values))
    merits = np.where(apart > _WHOLE, apart * (1 + weights / (np.max(weights) or 1)), 0).ravel()
    fractional = np.flatnonzero(merits)
    for index in fractional[np.argsort(-merits[fractional], kind="stable")[:most]]:
        place = np.unravel_index(index, values.shape)
        below, base = math.floor(values[place]), row(*place)
        yield replace(base, upper=below), replace(base, lower=below + 1)
