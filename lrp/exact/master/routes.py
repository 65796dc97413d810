"""The columns of the master program, and what a fractional choice of them amounts to."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from lrp.exact.problem import TINY, ExactProblem
from lrp.model.solution import Route, Solution

_LEG_PARTS = 3  # a customer's first price has one such part of each of its two legs


class Column(NamedTuple):
    """A route as a variable of the master program."""

    layer: int
    stops: tuple[int, ...]  # a customer may come more than once


class PackedColumns(NamedTuple):
    """Columns in three arrays. `starts` says where each one's `stops` begin."""

    layers: np.ndarray
    starts: np.ndarray
    stops: np.ndarray


def packed(columns: Sequence[Column]) -> PackedColumns:
    """Return the columns as arrays, for kernels and NumPy."""
    return PackedColumns(
        np.array([column.layer for column in columns], np.int64),
        np.cumsum([0, *(len(column.stops) for column in columns)]),
        np.fromiter(chain.from_iterable(column.stops for column in columns), np.int64),
    )


def costs_of(problem: ExactProblem, routes: PackedColumns) -> np.ndarray:
    """The cost of each route, with its vehicle's fixed cost."""
    depots, vehicles = problem.depot_of[routes.layers], problem.vehicle_of[routes.layers]
    places = routes.stops + problem.m
    firsts = routes.starts[:-1]
    before = np.roll(places, 1)
    before[firsts] = depots
    lengths = np.add.reduceat(problem.distance[before, places], firsts)
    back = problem.distance[places[routes.starts[1:] - 1], depots]
    lengths += np.where(problem.returns[vehicles], back, 0)
    return problem.fixed[vehicles] + problem.rates[vehicles] * lengths


def columns_of(problem: ExactProblem, solution: Solution) -> list[Column]:
    """Return a plan's routes as columns, without those that have no customers."""
    layers = {(layer.depot, layer.vehicle): number for number, layer in enumerate(problem.layers)}
    return [
        Column(layers[route.depot, route.vehicle_type], tuple(route.customers))
        for route in solution.routes
        if route.customers
    ]


def first_prices(problem: ExactProblem, columns: Sequence[Column]) -> list[float]:
    """A first guess at the customers' prices: each route's cost, shared by demand and by legs."""
    prices = np.zeros(problem.n)
    if not columns:
        return prices.tolist()
    for (layer, stops), cost in zip(columns, costs_of(problem, packed(columns))):
        places = np.add(stops, problem.m)
        legs = problem.rates[problem.vehicle_of[layer]] * problem.distance[places[:-1], places[1:]]
        own = np.zeros(1)
        if len(legs):
            # The first and the last customer count their one inner leg twice.
            own = (np.r_[legs[:1], legs] + np.r_[legs, legs[-1:]]) / _LEG_PARTS
        demands = problem.demands[list(stops)] + TINY
        prices[list(stops)] = own + (cost - own.sum()) * demands / demands.sum()
    return prices.tolist()


class FractionalSolution:
    """A solution of the master program: shares of routes, and of the depots' opening."""

    def __init__(
        self,
        problem: ExactProblem,
        columns: list[Column],
        *,
        shares: np.ndarray,
        opened: np.ndarray,
    ) -> None:
        self.problem = problem
        self.columns = columns
        self.shares = shares
        self.opened = opened
        self.routes = packed(columns)
        # For each of the packed stops, the number of its column.
        self._owners = np.repeat(np.arange(len(columns)), np.diff(self.routes.starts))

    @cached_property
    def counts(self) -> np.ndarray:
        """How many routes each layer has."""
        return np.bincount(self.routes.layers, self.shares, len(self.problem.layers))

    @cached_property
    def visits(self) -> np.ndarray:
        """How often each route visits each customer."""
        visits = np.zeros((len(self.columns), self.problem.n))
        np.add.at(visits, (self._owners, self.routes.stops), 1)
        return visits

    def served(self, group_of: np.ndarray) -> np.ndarray:
        """How much of each customer each group of layers serves."""
        served = np.zeros((group_of.max() + 1, self.problem.n))
        groups = group_of[self.routes.layers[self._owners]]
        np.add.at(served, (groups, self.routes.stops), self.shares[self._owners])
        return served

    @cached_property
    def edges(self) -> np.ndarray:
        """The flow between each two customers, both ways together."""
        flow = np.zeros((self.problem.n, self.problem.n))
        stops = self.routes.stops
        inner = np.flatnonzero(self._owners[1:] == self._owners[:-1])
        np.add.at(flow, (stops[inner], stops[inner + 1]), self.shares[self._owners[inner]])
        return flow + flow.T

    def rounded(self) -> Solution:
        """A plan from the largest shares of routes that do not overlap. It may be infeasible."""
        routes = []
        seen: set[int] = set()
        for index in np.argsort(-self.shares, kind="stable"):
            layer, stops = self.columns[index]
            if seen.isdisjoint(stops):
                seen.update(stops)
                depot, vehicle, _ = self.problem.layers[layer]
                routes.append(Route(depot, vehicle, stops))
        return Solution(routes)
