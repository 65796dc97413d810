"""Narrower fleets for an annealing from new routes.

Greedy insertion drifts to large vehicles and to spare routes, and no single step leads back.
"""

import numpy as np

from lrp.toolkit.network import Network, Plan


def narrowed(
    network: Network, part: Plan, spare: np.ndarray, generator: np.random.Generator
) -> np.ndarray | None:
    """Of the `spare` vehicles, those up to some size, or one fewer than `part` drives.

    None if that is no narrower, or cannot carry the load.
    """
    capacity, kinds = network.fleet["capacity"], part.legs["vehicle"]
    chosen = generator.choice(kinds)
    if len(spare) > 1 and generator.random() < 0.7:
        counts = np.where(capacity <= capacity[chosen], spare, 0)
    else:
        counts = np.bincount(kinds, minlength=len(spare))
        counts[chosen] -= 1
    demands, there = network.places["demand"][part.stops], counts > 0
    carried = (capacity[there] * counts[there]).sum()
    fits = there.any() and carried >= demands.sum() and capacity[there].max() >= demands.max()
    return counts if fits and (counts < spare).any() else None
