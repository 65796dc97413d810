"""Prices the routes of each depot and vehicle type, by a heuristic or with a proof."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from lrp.exact.master.routes import Column
from lrp.exact.master.rows import Prices
from lrp.exact.pricing.joining import MEETING, LabelIndex, arrange, join, new_index, trace
from lrp.exact.pricing.labels import (
    DONE,
    FULL,
    STOP,
    WORD,
    Direction,
    LabelStore,
    Limits,
    PricingRules,
    clear,
    extend,
    new_store,
)
from lrp.exact.pricing.relaxation import Relaxation
from lrp.exact.problem import LIMIT_FACTOR, ExactProblem

MOST_SUBSET_ROWS = 2 * WORD
_LABELS = 600_000  # in each direction
_SLICE = 10_000_000  # work between two looks at the clock: some hundredths of a second
_MOST_WORK = 2_000_000_000  # in one direction of one layer
_BASE = 0.25  # of a mean load: what a route weighs besides its load, when gains are compared
_LIGHT = 4  # a customer is light if a vehicle holds its demand so many times the customers' number
_BITS = (np.arange(256)[:, None] >> np.arange(8) & 1).astype(float)


class TooHard(Exception):
    """The labels did not fit, or took too much work. Nothing is proved."""


class PricingResult(NamedTuple):
    columns: list[Column]  # the most gainful first
    gain: float  # the reduced costs of any plan's routes add up to at least minus this
    layers: list[int]  # those that have any column to give
    work: int


class Pricer:
    def __init__(self, problem: ExactProblem, check_time: Callable[[], None]) -> None:
        """`check_time` is called now and then, and raises when the time is up."""
        self._problem, self._check_time, n, m = problem, check_time, problem.n, problem.m
        stores = [new_store(n, _LABELS) for _ in range(2)]
        self._sides = [(store, new_index(store)) for store in stores]
        self._meetings, self._stops = np.zeros(n, MEETING), np.zeros(2 * _LIGHT * n + 2, np.int64)
        self._services = np.array([c.service_time for c in problem.instance.customers])
        self._lengths, self._times = (
            (np.ascontiguousarray(table[m:, m:].T), np.ascontiguousarray(table[m:, m:]))
            for table in (problem.distance, problem.times)
        )
        self._relaxation: Relaxation | None = None

    def price(
        self, prices: Prices, layers: Iterable[int], relaxation: Relaxation, proof: bool, most: int
    ) -> PricingResult:
        """Find up to `most` columns of negative reduced cost in these layers.

        Without `proof` the search is a heuristic, and its gain is only a guess.
        """
        problem, found, work = self._problem, list[tuple[float, Column]](), 0
        if relaxation is not self._relaxation:
            self._relaxation, self._tables = relaxation, relaxation.tables()
        stops, cut_costs = _with_cuts(prices, problem.n)
        # The loads of a plan's routes add up to the demand, and their stops to the customers.
        gains, costs = {True: 0.0, False: 0.0}, {}
        for layer in layers:
            _, vehicle, capacity = problem.layers[layer]
            if vehicle not in costs:
                costs = {vehicle: self._leg_costs(vehicle, prices.legs)}
            by_load = capacity < problem.demand
            stops["dual"] = prices.visits[layer]
            stops["load"] = relaxation.loads(capacity) if by_load else 1
            limits = self._limits(stops, vehicle, capacity if by_load else problem.n)
            rules = PricingRules(stops, limits, *self._tables, cut_costs, -int(proof))
            start = problem.fixed[vehicle] - prices.starts[layer]
            total = problem.demand if by_load else float(problem.n)
            sides = []
            for side, way in enumerate(self._directions(layer, costs[vehicle], start)):
                work += self._label(way, rules, *self._sides[side])
                sides.append(self._sides[side])
            self._join(rules, sides, _BASE * total / problem.n)
            gains[by_load] = max(gains[by_load], self._meetings["gain"].max() * total)
            found += self._best(layer, sides, total, most)
        productive = list(dict.fromkeys(column.layer for _, column in found))
        best = [column for _, column in sorted(found, reverse=True)[:most]]
        return PricingResult(best, (1 + _BASE) * sum(gains.values()), productive, work)

    def _limits(self, stops: np.ndarray, vehicle: int, load: float) -> Limits:
        """The vehicle's limits. Time is counted in the units of its table, whatever the speed."""
        kind = self._problem.fleet[vehicle]
        speed = kind.speed or 1.0
        stops["service"] = self._services * speed
        stops["light"] = stops["load"] * _LIGHT * len(stops) <= load
        time, length = kind.max_duration * speed * LIMIT_FACTOR, kind.max_distance * LIMIT_FACTOR
        return Limits(float(load), time, length, int(stops["light"].sum()))

    def _leg_costs(self, vehicle: int, duals: np.ndarray) -> list[np.ndarray]:
        """The reduced cost of each leg, for each direction that must be labelled."""
        sides = self._lengths[: 1 if self._problem.reversible(vehicle) else 2]
        return [_times(self._problem.rates[vehicle], lengths) - duals for lengths in sides]

    def _directions(self, layer: int, costs: list[np.ndarray], start: float) -> list[Direction]:
        """The legs forward and backward, or one table if the two directions are the same."""
        problem, m, ways = self._problem, self._problem.m, []
        depot, vehicle, _ = problem.layers[layer]
        for side, table in enumerate(costs):
            time, length = (
                (whole.T if side else whole)[depot, m:]
                for whole in (problem.times, problem.distance)
            )
            if side and not problem.returns[vehicle]:
                time = length = np.zeros(problem.n)
            first = np.array([_times(problem.rates[vehicle], length) + start / 2, time, length])
            ways.append(Direction(table, self._times[side], self._lengths[side], first))
        return ways

    def _label(
        self, way: Direction, rules: PricingRules, store: LabelStore, index: LabelIndex
    ) -> int:
        """Label one direction in full, and return the work that it took."""
        self._check_time()
        clear(store)
        while (state := extend(way, rules, store, _SLICE)) != DONE:
            if state == FULL or store.counters["work"][0] > _MOST_WORK:
                raise TooHard
            self._check_time()
        arrange(rules, store, index)
        return int(store.counters["work"][0])

    def _join(
        self, rules: PricingRules, sides: list[tuple[LabelStore, LabelIndex]], base: float
    ) -> None:
        """Find the best route through each customer, from the labels of both directions."""
        at = 0
        while (at := join(rules, sides[0], sides[-1], base, self._meetings, at, _SLICE)) < len(
            self._meetings
        ):
            self._check_time()

    def _best(
        self, layer: int, sides: list[tuple[LabelStore, LabelIndex]], total: float, most: int
    ) -> list[tuple[float, Column]]:
        """The layer's best routes from the last join, each with its gain."""
        gains, found = self._meetings["gain"], dict[Column, float]()
        labels = sides[0][0].labels, sides[-1][0].labels
        for at in np.argsort(-gains, kind="stable")[: np.count_nonzero(gains)].tolist():
            size = trace(*labels, self._meetings[at:], self._stops)
            stops = tuple(self._stops[:size].tolist())
            stops = min(stops, stops[::-1]) if len(sides) == 1 else stops
            found.setdefault(Column(layer, stops), gains[at] * total)
            if len(found) >= most // 2:
                break
        return [(gain, column) for column, gain in found.items()]


def _times(rate: float, lengths: np.ndarray) -> np.ndarray:
    """The cost of these lengths. A missing road stays infinite also at a rate of 0."""
    return rate * lengths if rate else np.where(np.isinf(lengths), math.inf, 0.0)


def _with_cuts(prices: Prices, n: int) -> tuple[np.ndarray, np.ndarray]:
    """The stops with their bits of subset-row cuts, and the cost of each byte of those bits."""
    stops, cut_costs = np.zeros(n, STOP), np.zeros((2, WORD))
    for word, name in enumerate(("low", "high")):
        roles = prices.roles[word::2]
        bits = 1 << np.arange(len(roles))[:, None]
        stops[f"counts_{name}"] = ((roles == 2) * bits).sum(axis=0)
        stops[f"keeps_{name}"] = ((roles > 0) * bits).sum(axis=0)
        cut_costs[word, : len(roles)] = prices.cut_costs[word::2]
    return stops, np.ascontiguousarray(np.einsum("wbk,vk->wbv", cut_costs.reshape(2, -1, 8), _BITS))
