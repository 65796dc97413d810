"""Prices the routes of each depot and vehicle type, by a heuristic or with a proof."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from lrp.exact.master.routes import Column
from lrp.exact.master.rows import COUNTS, FORGETS, Prices
from lrp.exact.pricing.joining import MEETING, Side, arrange, join, new_side, trace
from lrp.exact.pricing.labels import (
    DONE,
    FULL,
    LEG,
    STOP,
    WORD,
    Direction,
    Limits,
    PricingRules,
    clear,
    extend,
)
from lrp.exact.pricing.relaxation import Relaxation
from lrp.exact.problem import LIMIT_FACTOR, ExactProblem

MOST_SUBSET_ROWS = 2 * WORD
_LABELS = 600_000  # in each direction
_SLICE = 10_000_000  # work between two looks at the clock: some hundredths of a second
_MOST_WORK = 2_000_000_000  # in one direction of one layer
_BASE = 0.25  # of a mean load: what a route weighs besides its load, when gains are compared
_LIGHT = 4  # a customer is light if a vehicle holds its demand so many times the customers' number
_BITS = ((np.arange(256)[:, None] >> np.arange(8)) & 1).astype(float)  # of each value of a byte
_FORWARD = 0  # the first of the two directions


class TooHard(Exception):
    """The labels did not fit, or took too much work. Nothing is proved."""


class PricingResult(NamedTuple):
    """The columns that one pricing found, and what it says of all routes."""

    columns: list[Column]  # the most gainful first
    gain: float  # the reduced costs of any plan's routes add up to at least minus this
    layers: list[int]  # those that have any column to give
    work: int


class Pricer:
    """Finds routes of negative reduced cost. It keeps its large arrays from call to call."""

    def __init__(self, problem: ExactProblem, check_time: Callable[[], None]) -> None:
        """`check_time` is called now and then, and raises when the time is up."""
        n = problem.n
        self._problem = problem
        self._check_time = check_time
        self._sides = [new_side(n, _LABELS), new_side(n, _LABELS)]
        self._meetings = np.zeros(n, MEETING)
        self._route = np.zeros(2 * _LIGHT * n + 2, np.int64)  # has room for the most stops
        self._services = np.array([each.service_time for each in problem.instance.customers])
        self._lengths = _both_ways(problem.distance[problem.m :, problem.m :])
        self._times = _both_ways(problem.times[problem.m :, problem.m :])
        self._relaxation: Relaxation | None = None

    def price(
        self,
        prices: Prices,
        layers: Iterable[int],
        relaxation: Relaxation,
        *,
        proof: bool,
        most: int,
    ) -> PricingResult:
        """Find up to `most` columns of negative reduced cost in these layers.

        Without `proof` the search is a heuristic, and its gain is only a guess.
        """
        problem = self._problem
        if relaxation is not self._relaxation:
            self._near, self._position = relaxation.tables()
            self._relaxation = relaxation
        stops, cut_costs = _with_cuts(prices, problem.n)
        # The loads of a plan's routes add up to the demand, and their stops to the customers.
        gain_by_load = gain_by_stops = 0.0
        leg_costs: dict[int, list[np.ndarray]] = {}  # of the latest vehicle type only, for memory
        found: list[tuple[float, Column]] = []
        work = 0
        for layer in layers:
            _, vehicle, capacity = problem.layers[layer]
            if vehicle not in leg_costs:
                leg_costs = {vehicle: self._leg_costs(vehicle, prices.legs)}
            by_load = capacity < problem.demand
            total = problem.demand if by_load else float(problem.n)
            stops["dual"] = prices.visits[layer]
            stops["load"] = relaxation.loads(capacity) if by_load else 1
            limits = self._limits(stops, vehicle, capacity if by_load else problem.n)
            rules = PricingRules(
                stops=stops,
                limits=limits,
                near=self._near,
                position=self._position,
                cut_costs=cut_costs,
                compared=-1 if proof else 0,
            )
            start = problem.fixed[vehicle] - prices.starts[layer]
            ways = self._directions(layer, leg_costs[vehicle], start)
            sides = self._sides[: len(ways)]
            for way, side in zip(ways, sides):
                work += self._label(way, rules, side)
            self._join(rules, sides, _BASE * total / problem.n)
            gain = self._meetings["gain"].max() * total
            if by_load:
                gain_by_load = max(gain_by_load, gain)
            else:
                gain_by_stops = max(gain_by_stops, gain)
            found += self._best(layer, sides, total=total, most=most // 2)
        return PricingResult(
            columns=[column for _, column in sorted(found, reverse=True)[:most]],
            gain=(1 + _BASE) * (gain_by_load + gain_by_stops),
            layers=list(dict.fromkeys(column.layer for _, column in found)),
            work=work,
        )

    def _limits(self, stops: np.ndarray, vehicle: int, load: float) -> Limits:
        """Return the vehicle's limits, and write what depends on it into the `stops`.

        Time is counted in the units of its table, whatever the speed.
        """
        vehicle_type = self._problem.fleet[vehicle]
        speed = vehicle_type.speed or 1.0
        stops["service"] = self._services * speed
        stops["light"] = stops["load"] * _LIGHT * len(stops) <= load
        return Limits(
            load=float(load),
            time=vehicle_type.max_duration * speed * LIMIT_FACTOR,
            length=vehicle_type.max_distance * LIMIT_FACTOR,
            light=int(stops["light"].sum()),
        )

    def _leg_costs(self, vehicle: int, duals: np.ndarray) -> list[np.ndarray]:
        """The reduced cost of each leg, for each direction that must be labelled."""
        tables = self._lengths[:1] if self._problem.reversible(vehicle) else self._lengths
        return [_cost_of(lengths, self._problem.rates[vehicle]) - duals for lengths in tables]

    def _directions(self, layer: int, costs: list[np.ndarray], start: float) -> list[Direction]:
        """The legs forward and backward, or one table if the two directions are the same."""
        problem, m = self._problem, self._problem.m
        depot, vehicle, _ = problem.layers[layer]
        ways = []
        for direction, table in enumerate(costs):
            first = np.zeros(problem.n, LEG)
            if direction == _FORWARD:
                first["time"] = problem.times[depot, m:]
                first["length"] = problem.distance[depot, m:]
            elif problem.returns[vehicle]:
                first["time"] = problem.times[m:, depot]
                first["length"] = problem.distance[m:, depot]
            first["cost"] = _cost_of(first["length"], problem.rates[vehicle]) + start / 2
            times, lengths = self._times[direction], self._lengths[direction]
            ways.append(Direction(cost=table, time=times, length=lengths, first=first))
        return ways

    def _label(self, way: Direction, rules: PricingRules, side: Side) -> int:
        """Label one direction in full, and return the work that it took."""
        store = side.store
        self._check_time()
        clear(store)
        while True:
            outcome = extend(way, rules, store, _SLICE)
            work = int(store.counters["work"][0])
            if outcome == DONE:
                arrange(rules, side)
                return work
            if outcome == FULL or work > _MOST_WORK:
                raise TooHard
            self._check_time()

    def _join(self, rules: PricingRules, sides: list[Side], base: float) -> None:
        """Find the best route through each customer. A single side serves for both directions."""
        forward, backward = sides[0], sides[-1]
        at = 0
        while True:
            at = join(rules, forward, backward, base, self._meetings, first=at, work=_SLICE)
            if at == len(self._meetings):
                return
            self._check_time()

    def _best(
        self, layer: int, sides: list[Side], *, total: float, most: int
    ) -> list[tuple[float, Column]]:
        """The layer's `most` best routes from the last join, each with its gain."""
        gains = self._meetings["gain"]
        forward, backward = sides[0].store.labels, sides[-1].store.labels
        found: dict[Column, float] = {}
        for at in np.argsort(-gains, kind="stable")[: np.count_nonzero(gains)].tolist():
            size = trace(forward, backward, self._meetings[at:], self._route)
            stops = tuple(self._route[:size].tolist())
            if len(sides) == 1:  # a route and its reverse are then one column
                stops = min(stops, stops[::-1])
            found.setdefault(Column(layer, stops), gains[at] * total)
            if len(found) >= most:
                break
        return [(gain, column) for column, gain in found.items()]


def _both_ways(table: np.ndarray) -> list[np.ndarray]:
    """A table of legs between customers, as the forward and as the backward labelling reads it."""
    return [np.ascontiguousarray(table.T), np.ascontiguousarray(table)]


def _cost_of(lengths: np.ndarray, rate: float) -> np.ndarray:
    """The cost of these lengths. A missing road stays infinite also at a rate of 0."""
    return rate * lengths if rate else np.where(np.isinf(lengths), math.inf, 0.0)


def _with_cuts(prices: Prices, n: int) -> tuple[np.ndarray, np.ndarray]:
    """The stops with their bits of subset-row cuts, and the cost of each byte of those bits."""
    stops = np.zeros(n, STOP)
    cut_costs = np.zeros((2, WORD))
    for word, name in enumerate(("low", "high")):
        roles = prices.roles[word::2]
        bits = 1 << np.arange(len(roles))[:, None]
        stops[f"counts_{name}"] = np.where(roles == COUNTS, bits, 0).sum(axis=0)
        stops[f"keeps_{name}"] = np.where(roles != FORGETS, bits, 0).sum(axis=0)
        cut_costs[word, : len(roles)] = prices.cut_costs[word::2]
    # For each word w, byte b and value v of that byte: the sum over its set bits k.
    byte_costs = np.einsum("wbk,vk->wbv", cut_costs.reshape(2, -1, 8), _BITS)
    return stops, np.ascontiguousarray(byte_costs)
