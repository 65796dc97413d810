"""Bounds the cost of opening depots and assigning customers, by Lagrangian relaxation.

With a share of a route's cost for each assignment, that is a bound on any plan.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from lrp.exact.coarse.shares import Shares
from lrp.exact.problem import LIMIT_FACTOR, fewest_depots, layers_of
from lrp.model.instance import Instance

IGNORED = ("route limits", "a limited fleet", "duration limits", "distance limits")
_RADIAL = (0.95, 1.0, 0.7, 0.0)  # the parts of the way out and back that are shared by load
_PATIENCE, _LEAST_STEP, _MOST_STEPS = 8, 0.002, 400
_ROUNDING = 1e-11  # of the sum of the sizes of the bound's terms


def coarse_bounds(instance: Instance, check_time: Callable[[], None]) -> Iterator[float]:
    """Yield lower bounds, each valid alone. The first comes at once, and later ones take longer."""
    if not layers_of(instance):
        yield math.inf
        return
    shares = Shares(instance, check_time)
    yield next(_location_bounds(instance, shares.of_vehicles(), check_time))
    yield next(_location_bounds(instance, shares.of_routes(_RADIAL[0], pooled=True), check_time))
    for radial in _RADIAL:
        yield from _location_bounds(instance, shares.of_routes(radial), check_time)


def _location_bounds(
    instance: Instance, costs: np.ndarray, check_time: Callable[[], None]
) -> Iterator[float]:
    """Yield a bound after each subgradient step on the prices of serving the customers.

    `costs` has a line for each depot and a column for each customer.
    """
    demands = np.array([customer.demand for customer in instance.customers])
    opening, room = np.array(
        [(d.opening_cost, d.capacity * LIMIT_FACTOR) for d in instance.depots]
    ).T
    prices, fewest = costs.min(axis=0), fewest_depots(room, math.fsum(demands))
    if prices.max() == math.inf:
        yield math.inf
        return
    best, step, idle, direction = -math.inf, 0.3, 0, np.zeros(len(demands))
    for _ in range(_MOST_STEPS):
        choices = [_knapsack(prices - own, demands, most) for own, most in zip(costs, room)]
        gains = np.array([gain for gain, *_ in choices])
        values = opening - gains
        opened = np.argsort(values)[: max(fewest, np.count_nonzero(values < 0))]
        bound = prices.sum() + values[opened].sum()
        yield bound - _ROUNDING * (np.abs(prices).sum() + (opening + gains)[opened].sum())
        check_time()

        best, idle = max(best, bound), 0 if bound > best else idle + 1
        if idle == _PATIENCE:
            step, idle = step / 2, 0
        lacking = np.ones(len(demands))
        for _, customers, parts in map(choices.__getitem__, opened):
            lacking[customers] -= parts
        direction = lacking + 0.7 * direction
        if step < _LEAST_STEP or not lacking.any() or not direction.any():
            return
        prices = prices + step * abs(best) / (direction @ direction) * direction


def _knapsack(
    gains: np.ndarray, demands: np.ndarray, room: float
) -> tuple[float, np.ndarray, np.ndarray]:
    """The most that a depot can gain if it may serve parts of customers, and those parts."""
    chosen = np.flatnonzero(gains > 0)
    parts = np.ones(len(chosen))
    if demands[chosen].sum() > room:
        chosen = chosen[np.argsort(demands[chosen] / gains[chosen])]
        loads = demands[chosen]
        np.divide(room - np.cumsum(loads) + loads, loads, out=parts, where=loads > 0)
        parts = parts.clip(0, 1)
    return float(gains[chosen] @ parts), chosen, parts
