"""A lower bound on serving loads from depots of limited room, by putting a price on that room."""

import math
from typing import NamedTuple

import numpy as np

from lrp.toolkit.compiling.jit import kernel

_PRICE_STEPS = 20


class Workspace(NamedTuple):
    """The arrays in which `transport_bound` works, since a kernel cannot allocate."""

    least: np.ndarray  # each point's least cost at the present prices
    server: np.ndarray  # the depot that gives it
    prices: np.ndarray  # of a unit of each depot's room
    shipped: np.ndarray  # the load that each depot serves


def workspace(depots: int, points: int) -> Workspace:
    """Return a workspace for so many depots, and so many points that have a load."""
    return Workspace(
        least=np.empty(points),
        server=np.empty(points, np.int64),
        prices=np.empty(depots),
        shipped=np.empty(depots),
    )


@kernel
def transport_bound(
    costs: np.ndarray,
    loads: np.ndarray,
    room: np.ndarray,
    depots: np.ndarray,
    best_prices: np.ndarray,
    work: Workspace,
) -> float:
    """The best Lagrangian bound of a few subgradient steps; its prices go to `best_prices`."""
    least, server, prices, shipped = work
    best = -math.inf
    step = 0.0
    for depot in depots:
        prices[depot] = 0.0
    for attempt in range(_PRICE_STEPS):
        bound = 0.0
        for point in range(len(loads)):
            least[point] = math.inf
        for depot in depots:
            row, price = costs[depot], prices[depot]
            for point in range(len(loads)):
                cost = row[point] + price * loads[point]
                server[point] = depot if cost < least[point] else server[point]
                least[point] = cost if cost < least[point] else least[point]
            bound -= price * room[depot]
            shipped[depot] = 0.0
        total = 0.0
        for point in range(len(loads)):
            bound += least[point]
            shipped[server[point]] += loads[point]
            total += loads[point]
        if bound > best:
            best = bound
            for depot in depots:
                best_prices[depot] = prices[depot]
        else:
            step *= 0.5
        if attempt == 0:
            step = bound / total if total else 0.0
        settled = True
        for depot in depots:
            surplus = min(1.0, (shipped[depot] - room[depot]) / room[depot])
            settled &= surplus <= 0 and prices[depot] == 0
            prices[depot] = max(0.0, prices[depot] + step * surplus)
        if settled:
            break
    return best
