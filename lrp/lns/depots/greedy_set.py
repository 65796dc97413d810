"""A first set of depots where there are too many sites for a survey to begin with all open."""

import heapq
import math

import numpy as np

from lrp.lns.depots.location_model import LocationModel

_CRUMB = 1e-9  # a share of a point's load, or of a depot's room, that is only a rounding error


def greedy_set(model: LocationModel, weight: float) -> np.ndarray:
    """A mask of depots, each chosen as the cheapest for a unit of the load that was still unserved.

    `weight` is the factor on the cost of transport. The set may have too little room for a limit
    on the number of depots, which the survey then mends.
    """
    depots = model.depots
    sites = len(depots.opening_costs)
    shipped = _shipped(model, depots.opening_costs / weight)[:sites]
    chosen = depots.free | (shipped > 0)
    for cover in depots.covers:
        if not (cover & chosen).any():
            chosen[cover.argmax()] = True
    by_merit = np.lexsort((-shipped, ~chosen, ~depots.free))  # the last key decides first
    chosen[by_merit[depots.most_depots :]] = False
    chosen[by_merit[: max(1, depots.least_depots)]] = True
    return chosen


def _shipped(model: LocationModel, opening_costs: np.ndarray) -> np.ndarray:
    """What each depot ships, if the cheapest offer is taken again and again."""
    costs, loads, room = model.transport
    nearest = np.argsort(costs.T, kind="stable")
    rents = np.zeros(len(room))  # a last depot that stands for skipping has none
    rents[: len(opening_costs)] = opening_costs
    unserved = loads.copy()
    shipped = np.zeros(len(room))

    def offer(depot: int) -> tuple[float, np.ndarray]:
        """The depot's least cost for a unit, and what it then takes of its nearest points."""
        points = nearest[depot]
        free = max(0.0, room[depot] - shipped[depot])
        totals = np.minimum(np.cumsum(unserved[points]), free)
        taken = np.diff(totals, prepend=0.0)
        if not totals[-1] > _CRUMB * room[depot]:
            return math.inf, taken
        paid = rents[depot] + np.cumsum(taken * costs[points, depot])
        prices = np.divide(paid, totals, out=np.full(len(paid), math.inf), where=totals > 0)
        last = prices.argmin()
        return prices[last], taken[: last + 1]

    # An offer only rises as others serve its points, so it is renewed when it comes first.
    offers = [(0.0, depot) for depot in range(len(room))]
    while offers:
        _, depot = heapq.heappop(offers)
        price, taken = offer(depot)
        if price == math.inf:
            continue
        if not offers or price <= offers[0][0]:
            unserved[nearest[depot, : len(taken)]] -= taken
            unserved[unserved < _CRUMB * loads] = 0.0
            shipped[depot] += taken.sum()
            rents[depot] = 0.0
            price = 0.0  # so that it makes a new offer at once, now that its rent is paid
        heapq.heappush(offers, (price, depot))
    return shipped
