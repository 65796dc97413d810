"""Narrower fleets for an annealing.

Greedy insertion drifts to large vehicles and to spare routes, and no single step leads back.
"""

import numpy as np

from lrp.lns.plans.cutting import part_of
from lrp.lns.preparation.problem import SearchProblem
from lrp.toolkit.network import Plan

_SHORTER = 0.97  # the routes of a narrower fleet may need only this share of the present time


def narrowed(
    problem: SearchProblem, part: Plan, spare: np.ndarray, generator: np.random.Generator
) -> np.ndarray | None:
    """Count, of the `spare` vehicles, those up to some size, or one fewer than `part` drives.

    The result is None if that fleet is no narrower, or cannot do the work.
    """
    capacity, kinds = problem.network.fleet["capacity"], part.routes["vehicle"]
    chosen = generator.choice(kinds)
    if len(spare) > 1 and generator.random() < 0.7:
        counts = np.where(capacity <= capacity[chosen], spare, 0)
    else:
        counts = np.bincount(kinds, minlength=len(spare))
        counts[chosen] -= 1
    return counts if (counts < spare).any() and _suffices(problem, part, counts) else None


def without_a_route(
    problem: SearchProblem, part: Plan, generator: np.random.Generator
) -> tuple[Plan, np.ndarray] | None:
    """Drop one route that is dear for its work. Return the others and their count of each type.

    The result is None if those vehicles cannot do all the work.
    """
    headers, fleet = part.routes, problem.network.fleet
    merits = (
        fleet["fixed_cost"][headers["vehicle"]]
        / headers["size"]
        * generator.uniform(1, 2, len(headers))
    )
    rest = part_of(part, np.arange(len(headers)) != merits.argmax())
    counts = np.bincount(rest.routes["vehicle"], minlength=len(fleet))
    return (rest, counts) if _suffices(problem, part, counts) else None


def _suffices(problem: SearchProblem, part: Plan, counts: np.ndarray) -> bool:
    """Whether so many vehicles of each type have the room and the time for the routes' work."""
    fleet, duration, used = problem.network.fleet, problem.resources.duration, counts > 0
    demands, kinds = problem.network.places["demand"][part.stops], fleet[part.routes["vehicle"]]
    if not used.any() or fleet["capacity"][used].max() < demands.max():
        return False
    lengths = (part.routes["cost"] - kinds["fixed_cost"]) / np.maximum(kinds["rate"], 1e-300)
    time = lengths.sum() * duration.pace[used].min() + duration.service[part.stops].sum()
    return bool(
        fleet["capacity"][used] @ counts[used] >= demands.sum()
        and duration.limit[used] @ counts[used] >= _SHORTER * time
    )
