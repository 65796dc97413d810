"""Narrower fleets for an annealing.

Greedy insertion drifts to large vehicles and to spare routes, and no single step leads back.
"""

import numpy as np

from lrp.lns.outcomes import part_of
from lrp.toolkit.network import Network, Plan

_SHORTER = 0.97  # the routes of a narrower fleet may need only this share of the present time


def narrowed(
    network: Network, part: Plan, spare: np.ndarray, generator: np.random.Generator
) -> np.ndarray | None:
    """Of the `spare` vehicles, those up to some size, or one fewer than `part` drives.

    None if that is no narrower, or cannot do the work.
    """
    capacity, kinds = network.fleet["capacity"], part.legs["vehicle"]
    chosen = generator.choice(kinds)
    if len(spare) > 1 and generator.random() < 0.7:
        counts = np.where(capacity <= capacity[chosen], spare, 0)
    else:
        counts = np.bincount(kinds, minlength=len(spare))
        counts[chosen] -= 1
    return counts if (counts < spare).any() and _suffices(network, part, counts) else None


def without_a_route(
    network: Network, part: Plan, generator: np.random.Generator
) -> tuple[Plan, np.ndarray] | None:
    """The routes but one that is dear for its work, and their vehicles; None if too few."""
    legs, fleet = part.legs, network.fleet
    merits = (
        fleet["fixed_cost"][legs["vehicle"]] / legs["size"] * generator.uniform(1, 2, len(legs))
    )
    rest = part_of(part, np.arange(len(legs)) != merits.argmax())
    counts = np.bincount(rest.legs["vehicle"], minlength=len(fleet))
    return (rest, counts) if _suffices(network, part, counts) else None


def _suffices(network: Network, part: Plan, counts: np.ndarray) -> bool:
    """Whether so many vehicles of each type have the room and the time for the routes' work."""
    places, kinds = network.places[part.stops], network.fleet[part.legs["vehicle"]]
    fleet, counts = network.fleet[counts > 0], counts[counts > 0]
    if not len(fleet) or fleet["capacity"].max() < places["demand"].max():
        return False
    lengths = (part.legs["cost"] - kinds["fixed_cost"]) / np.maximum(kinds["rate"], 1e-300)
    time = lengths.sum() * fleet["pace"].min() + places["service"].sum()
    return bool(
        fleet["capacity"] @ counts >= places["demand"].sum()
        and fleet["max_duration"] @ counts >= _SHORTER * time
    )
