"""Bounds the cost of opening depots and assigning customers, by Lagrangian relaxation.

With a share of a route's cost for each assignment, that is a bound on any plan.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from lrp.exact.coarse.shares import Shares
from lrp.exact.problem import LIMIT_FACTOR, fewest_depots, layers_of
from lrp.model.instance import Instance

# The features of which this bound takes no account.
IGNORED = ("route limits", "a limited fleet", "duration limits", "distance limits")
_RADIAL = (0.95, 1.0, 0.7, 0.0)  # the parts of the way out and back that are shared by load
_FIRST_STEP = 0.3  # the rise at which a subgradient step aims, as a share of the best bound
_LEAST_STEP = 0.002  # below this the search ends
_PATIENCE = 8  # steps with no better bound, after which the step is halved
_MOST_STEPS = 400
_MOMENTUM = 0.7  # the weight of the former direction in the next
_ROUNDING = 1e-11  # of the sum of the sizes of the bound's terms


class _Choice(NamedTuple):
    """The customers that a depot would serve at the present prices."""

    gain: float
    customers: np.ndarray
    parts: np.ndarray  # how much of each it serves


def coarse_bounds(instance: Instance, check_time: Callable[[], None]) -> Iterator[float]:
    """Yield lower bounds, each valid alone. The first comes at once, and later ones take longer."""
    if not layers_of(instance):
        yield math.inf
        return
    shares = Shares(instance, check_time)
    yield next(_location_bounds(instance, shares.of_vehicles(), check_time))
    yield next(_location_bounds(instance, shares.of_pooled_routes(_RADIAL[0]), check_time))
    for radial in _RADIAL:
        yield from _location_bounds(instance, shares.of_routes(radial), check_time)


def _location_bounds(
    instance: Instance, costs: np.ndarray, check_time: Callable[[], None]
) -> Iterator[float]:
    """Yield a bound after each subgradient step on the prices of serving the customers.

    `costs` has a line for each depot and a column for each customer.
    """
    demands = np.array([customer.demand for customer in instance.customers])
    opening = np.array([depot.opening_cost for depot in instance.depots], float)
    room = np.array([depot.capacity for depot in instance.depots]) * LIMIT_FACTOR
    fewest = fewest_depots(room, math.fsum(demands))
    prices = costs.min(axis=0)
    if prices.max() == math.inf:
        yield math.inf
        return
    best = -math.inf
    step = _FIRST_STEP
    idle = 0
    direction = np.zeros(len(demands))
    for _ in range(_MOST_STEPS):
        choices = [_knapsack(prices - own, demands, most) for own, most in zip(costs, room)]
        gains = np.array([choice.gain for choice in choices])
        values = opening - gains
        opened = np.argsort(values)[: max(fewest, np.count_nonzero(values < 0))]
        bound = prices.sum() + values[opened].sum()
        yield bound - _ROUNDING * (np.abs(prices).sum() + (opening + gains)[opened].sum())
        check_time()

        idle = 0 if bound > best else idle + 1
        best = max(best, bound)
        if idle == _PATIENCE:
            step /= 2
            idle = 0
        lacking = np.ones(len(demands))
        for depot in opened:
            lacking[choices[depot].customers] -= choices[depot].parts
        direction = lacking + _MOMENTUM * direction
        if step < _LEAST_STEP or not lacking.any() or not direction.any():
            return
        prices = prices + step * abs(best) / (direction @ direction) * direction


def _knapsack(gains: np.ndarray, demands: np.ndarray, room: float) -> _Choice:
    """The most that a depot can gain if it may serve parts of customers, and those parts."""
    chosen = np.flatnonzero(gains > 0)
    parts = np.ones(len(chosen))
    if demands[chosen].sum() > room:
        chosen = chosen[np.argsort(demands[chosen] / gains[chosen])]
        loads = demands[chosen]
        np.divide(room - np.cumsum(loads) + loads, loads, out=parts, where=loads > 0)
        parts = parts.clip(0, 1)
    return _Choice(float(gains[chosen] @ parts), chosen, parts)
