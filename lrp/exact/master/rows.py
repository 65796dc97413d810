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
# between customers of weight 1. TRIPLE: every second visit to a customer of weight COUNTS, unless
# one of weight FORGETS comes between the two.
VISITS, INSIDE, TRIPLE = range(3)
# The weights in a TRIPLE, which are the customers' roles in it.
FORGETS, REMEMBERS, COUNTS = range(3)
_BLOCK = 256  # the routes whose coefficients are written in one call of the kernel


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
    n, m = problem.n, problem.m
    demand = problem.demand
    rows = [Row(weights=indicator(n, customer), lower=1, upper=1) for customer in range(n)]
    for number, depot in enumerate(problem.instance.depots):
        own = problem.depot_of == number
        opened = indicator(m, number).astype(float)
        room = problem.room[number]
        # A depot serves at most its capacity, or else all customers, and only if it is open.
        if room < demand:
            loads = problem.demands / demand * n
            rows.append(
                Row(weights=loads, layers=own, opening=-room / demand * n * opened, upper=0)
            )
        else:
            rows.append(Row(weights=np.ones(n), layers=own, opening=-n * opened, upper=0))
        if depot.max_routes is not None and depot.max_routes < n:
            rows.append(Row(start=1, layers=own, opening=-depot.max_routes * opened, upper=0))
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
    """Return the rows as arrays, with zeros for what they do not count."""
    table = RowTable(
        kinds=np.array([row.kind for row in rows]),
        weights=np.zeros((len(rows), problem.n)),
        starts=np.array([row.start for row in rows], float),
        layers=np.ones((len(rows), len(problem.layers)), bool),
        opening=np.zeros((len(rows), problem.m)),
        lower=np.array([row.lower for row in rows], float),
        upper=np.array([row.upper for row in rows], float),
    )
    for index, row in enumerate(rows):
        if row.weights is not None:
            table.weights[index] = row.weights
        if row.layers is not None:
            table.layers[index] = row.layers
        if row.opening is not None:
            table.opening[index] = row.opening
    return table


def entries(table: RowTable, routes: PackedColumns) -> sparse.csr_matrix:
    """The coefficients of the routes in the rows, with a line for each route."""
    count = len(routes.layers)
    size = len(table.kinds)
    ends = np.zeros(count + 1, np.int32)
    rows = np.empty(_BLOCK * size, np.int32)
    values = np.empty(_BLOCK * size)
    all_rows = []
    all_values = []
    for first in range(0, max(1, count), _BLOCK):
        last = min(count, first + _BLOCK)
        used = _enter(table, routes, first=first, last=last, ends=ends, rows=rows, values=values)
        all_rows.append(rows[:used].copy())
        all_values.append(values[:used].copy())
    matrix = np.concatenate(all_values), np.concatenate(all_rows), ends
    return sparse.csr_matrix(matrix, (count, size))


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
            kind, value = table.kinds[row], table.starts[row]
            held = 0.0  # 1 if the next customer that counts would complete a leg or a pair
            for stop in stops:
                weight = table.weights[row, stop]
                if kind == VISITS:
                    value += weight
                elif kind == INSIDE:
                    value += held * weight
                    held = weight
                elif weight != REMEMBERS:
                    counted = weight / COUNTS  # 1 or 0; arithmetic is quicker than a branch here
                    value += held * counted
                    held = (1 - held) * counted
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
    layers, n = table.layers.shape[1], table.weights.shape[1]
    triples = (table.kinds == TRIPLE) & (duals != 0)
    prices = Prices(
        starts=np.zeros(layers),
        visits=np.zeros((layers, n)),
        legs=np.zeros((n, n)),
        cut_costs=-duals[triples],
        roles=table.weights[triples],
    )
    _spread(table, duals, starts=prices.starts, visits=prices.visits, legs=prices.legs)
    return prices


@kernel
def _spread(
    table: RowTable, duals: np.ndarray, starts: np.ndarray, visits: np.ndarray, legs: np.ndarray
) -> None:
    """Add each row's dual price to the starts, the visits and the legs that the row counts."""
    for row in range(len(duals)):
        dual, weights = duals[row], table.weights[row]
        if not dual:
            continue
        if table.kinds[row] == VISITS:
            for layer in range(len(starts)):
                if table.layers[row, layer]:
                    starts[layer] += dual * table.starts[row]
            for one in range(len(weights)):
                if weights[one]:
                    for layer in range(len(starts)):
                        if table.layers[row, layer]:
                            visits[layer, one] += dual * weights[one]
        elif table.kinds[row] == INSIDE:
            for one in range(len(weights)):
                if weights[one]:
                    for other in range(len(weights)):
                        legs[one, other] += dual * weights[other]
