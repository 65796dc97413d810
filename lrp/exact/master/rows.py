"""The rows of the master program, the entries of routes in them, and their prices on routes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from lrp.exact.master.routes import PackedColumns
from lrp.exact.problem import ExactProblem, fewest_depots
from lrp.toolkit.compiling.jit import kernel

# What a row counts in a route. VISITS: `start` plus the weights of its stops. INSIDE: its legs
# between customers of weight 1. TRIPLE: every second visit to a customer of weight 2, where one of
# weight 0 in between makes it forget the first.
VISITS, INSIDE, TRIPLE = range(3)
_BLOCK = 256  # routes


@dataclass(frozen=True, eq=False, slots=True)
class Row:
    """A constraint. Weights or openings of None count nothing, and `layers` of None means all."""

    kind: int = VISITS
    weights: np.ndarray | None = None
    start: float = 0.0
    layers: np.ndarray | None = None
    opening: np.ndarray | None = None  # the coefficient of each depot's opening
    lower: float = -math.inf
    upper: float = math.inf
    cut: bool = False  # it follows from the others in whole numbers, and may be dropped


def indicator(size: int, chosen: object) -> np.ndarray:
    """A vector of this size that is 1 at the `chosen` indices and 0 elsewhere."""
    weights = np.zeros(size, np.int8)
    weights[chosen] = 1  # type: ignore[call-overload]
    return weights


def model_rows(problem: ExactProblem) -> list[Row]:
    """The rows that define the problem. The first n have each customer visited once."""
    n, m, demand = problem.n, problem.m, problem.demand
    rows = [Row(weights=indicator(n, customer), lower=1, upper=1) for customer in range(n)]
    for number, depot in enumerate(problem.instance.depots):
        own, opened = problem.depot_of == number, indicator(m, number).astype(float)
        if (room := problem.room[number]) < demand:
            loads = problem.demands / demand * n
            rows.append(Row(VISITS, loads, 0, own, -room / demand * n * opened, upper=0))
        else:
            rows.append(Row(VISITS, np.ones(n), 0, own, -n * opened, upper=0))
        if depot.max_routes is not None and depot.max_routes < n:
            rows.append(Row(VISITS, None, 1, own, -depot.max_routes * opened, upper=0))
    for number, vehicle in enumerate(problem.fleet):
        if vehicle.count is not None and vehicle.count < n:
            rows.append(Row(start=1, layers=problem.vehicle_of == number, upper=vehicle.count))
    rows.append(Row(opening=np.ones(m), lower=fewest_depots(problem.room, demand)))
    return [*rows, Row(start=1, lower=max(1, problem.vehicles_for(demand)))]


class RowTable(NamedTuple):
    """The fields of a list of rows, as arrays with a line for each row."""

    kinds: np.ndarray
    weights: np.ndarray
    starts: np.ndarray
    layers: np.ndarray
    opening: np.ndarray
    lower: np.ndarray
    upper: np.ndarray


def table_of(problem: ExactProblem, rows: Sequence[Row]) -> RowTable:
    weights, opening = np.zeros((len(rows), problem.n)), np.zeros((len(rows), problem.m))
    layers = np.ones((len(rows), len(problem.layers)), bool)
    for index, row in enumerate(rows):
        for array, part in ((weights, row.weights), (layers, row.layers), (opening, row.opening)):
            if part is not None:
                array[index] = part
    starts, lower, upper = np.array([(r.start, r.lower, r.upper) for r in rows], float).T.copy()
    return RowTable(
        np.array([r.kind for r in rows]), weights, starts, layers, opening, lower, upper
    )


def entries(table: RowTable, routes: PackedColumns) -> sparse.csr_matrix:
    """The coefficients of the routes in the rows, with a line for each route."""
    count, size = len(routes.layers), len(table.kinds)
    rows, values = np.empty(_BLOCK * size, np.int32), np.empty(_BLOCK * size)
    ends, parts = np.zeros(count + 1, np.int32), []
    for first in range(0, max(1, count), _BLOCK):
        used = _enter(table, routes, first, min(count, first + _BLOCK), ends, rows, values)
        parts.append((values[:used].copy(), rows[:used].copy()))
    return sparse.csr_matrix((*map(np.concatenate, zip(*parts)), ends), (count, size))


@kernel
def _enter(
    table: RowTable,
    routes: PackedColumns,
    first: int,
    last: int,
    ends: np.ndarray,
    rows: np.ndarray,
    values: np.ndarray,
) -> int:
    """Write the coefficients of the routes from `first` to `last`; return how many there are."""
    used = 0
    for route in range(first, last):
        stops = routes.stops[routes.starts[route] : routes.starts[route + 1]]
        for row in range(len(table.kinds)):
            if not table.layers[row, routes.layers[route]]:
                continue
            value, held, kind = table.starts[row], 0.0, table.kinds[row]
            for stop in stops:
                weight = table.weights[row, stop]
                if kind == VISITS:
                    value += weight
                elif kind == INSIDE:
                    value, held = value + held * weight, weight
                elif weight != 1:
                    value, held = value + held * weight / 2, (1 - held) * weight / 2
            if value:
                rows[used], values[used] = row, value
                used += 1
        ends[route + 1] = ends[first] + used
    return used


class Prices(NamedTuple):
    """Dual prices as the labelling needs them. A route pays `cut_costs` and earns the others."""

    starts: np.ndarray  # for each layer
    visits: np.ndarray  # for each layer and customer
    legs: np.ndarray  # between customers
    cut_costs: np.ndarray  # for each subset-row cut that has a price
    roles: np.ndarray  # the weights of those cuts


def prices_of(table: RowTable, duals: np.ndarray) -> Prices:
    """Turn the rows' dual prices into prices on starts, visits, legs and subset-row cuts."""
    count, n = table.layers.shape[1], table.weights.shape[1]
    starts, visits, legs = np.zeros(count), np.zeros((count, n)), np.zeros((n, n))
    _spread(table, duals, starts, visits, legs)
    triples = (table.kinds == TRIPLE) & (duals != 0)
    return Prices(starts, visits, legs, -duals[triples], table.weights[triples])


@kernel
def _spread(
    table: RowTable, duals: np.ndarray, starts: np.ndarray, visits: np.ndarray, legs: np.ndarray
) -> None:
    """Add each row's dual price to the starts, the visits and the legs that the row counts."""
    for row in range(len(duals)):
        dual, weights = duals[row], table.weights[row]
        if dual and table.kinds[row] == VISITS:
            for layer in range(len(starts)):
                starts[layer] += dual * table.starts[row] * table.layers[row, layer]
        for one in range(len(weights) if dual else 0):
            if weights[one] and table.kinds[row] == VISITS:
                for layer in range(len(starts)):
                    visits[layer, one] += dual * weights[one] * table.layers[row, layer]
            elif weights[one] and table.kinds[row] == INSIDE:
                for other in range(len(weights)):
                    legs[one, other] += dual * weights[other]
