"""Narrower fleets for an annealing.

Greedy insertion drifts to large vehicles and to spare routes, and no single step leads back.
"""

import numpy as np

from lrp.lns.plans.routes import (
    RouteArrays,
    part_of,
)
from lrp.lns.preparation.problem import SearchProblem

_SHORTER = 0.97  # the routes of a narrower fleet may need only this share of the present time
_STEPPING = 0.6  # the share of the lesser fleets that have a smaller vehicle, not one fewer


def narrowed(
    problem: SearchProblem, part: RouteArrays, spare: np.ndarray, generator: np.random.Generator
) -> np.ndarray | None:
    """Count, of the `spare` vehicles, those up to some size, or one fewer than `part` drives.

    The result is None if that fleet is no narrower, or cannot do the work.
    """
    capacity, kinds = problem.network.fleet["capacity"], part.routes["vehicle"]
    chosen = generator.choice(kinds)
    if len(spare) > 1 and generator.random() < 0.7:
        counts = np.where(capacity <= capacity[chosen], spare, 0)
        if _too_small(problem, part, chosen):
            return None
    else:
        counts = np.bincount(kinds, minlength=len(spare))
        counts[chosen] -= 1
    return counts if (counts < spare).any() and _suffices(problem, part, counts) else None


def with_less_fleet(
    problem: SearchProblem, part: RouteArrays, spare: np.ndarray, generator: np.random.Generator
) -> tuple[RouteArrays, np.ndarray] | None:
    """Drop one route, or give one a smaller vehicle. Return the routes and the count of each type.

    The result is None if those vehicles cannot do all the work.
    """
    stepping = len(spare) > 1 and generator.random() < _STEPPING
    rest = _stepped_down(problem, part, spare, generator) if stepping else None
    rest = rest or _without_a_route(problem, part, generator)
    counts = np.bincount(rest.routes["vehicle"], minlength=len(spare))
    return (rest, counts) if _suffices(problem, part, counts) else None


def _without_a_route(
    problem: SearchProblem, part: RouteArrays, generator: np.random.Generator
) -> RouteArrays:
    """The routes but one that is dear for its work."""
    headers = part.routes
    merits = problem.network.fleet["fixed_cost"][headers["vehicle"]] / headers["size"]
    merits *= generator.uniform(1, 2, len(headers))
    return part_of(part, np.arange(len(headers)) != merits.argmax())


def _stepped_down(
    problem: SearchProblem, part: RouteArrays, spare: np.ndarray, generator: np.random.Generator
) -> RouteArrays | None:
    """The routes, one of them with a smaller and cheaper vehicle that it overloads but little."""
    fleet, headers = problem.network.fleet, part.routes.copy()
    own, unused = (
        fleet[headers["vehicle"], None],
        spare - np.bincount(headers["vehicle"], minlength=len(spare)),
    )
    smaller = (fleet["capacity"] < own["capacity"]) & (fleet["fixed_cost"] < own["fixed_cost"])
    if not (smaller := smaller & (unused > 0)).any():
        return None
    fills = headers["load"][:, None] / np.maximum(fleet["capacity"], 1e-300)
    fills = np.where(smaller, fills * generator.uniform(1, 3, fills.shape), np.inf)
    route, vehicle = np.unravel_index(fills.argmin(), fills.shape)
    headers["vehicle"][route] = vehicle
    return part._replace(routes=headers)


def _too_small(problem: SearchProblem, part: RouteArrays, largest: int) -> bool:
    """Whether vehicles up to this type's size would cost more to hire than the routes cost now."""
    fleet = problem.network.fleet
    small = fleet[(fleet["capacity"] <= fleet["capacity"][largest]) & (fleet["capacity"] > 0)]
    least = (small["fixed_cost"] / small["capacity"]).min(initial=np.inf)
    return bool(least * part.routes["load"].sum() > part.routes["cost"].sum())


def _suffices(problem: SearchProblem, part: RouteArrays, counts: np.ndarray) -> bool:
    """Whether so many vehicles of each type have the room and the time for the routes' work."""
    fleet, duration, used = problem.network.fleet, problem.resources.duration, counts > 0
    demands, kinds = problem.network.places["demand"][part.stops], fleet[part.routes["vehicle"]]
    if not used.any() or fleet["capacity"][used].max() < demands.max():
        return False
    lengths = (part.routes["cost"] - kinds["fixed_cost"]) / np.maximum(kinds["rate"], 1e-300)
    # With other costs than the distance's, a route's length cannot be told from its cost.
    lengths *= not problem.instance.features & {"costs per hour", "handling costs"}
    time = lengths.sum() * duration.pace[used].min() + duration.service[part.stops].sum()
    return bool(
        fleet["capacity"][used] @ counts[used] >= demands.sum()
        and duration.limit[used] @ counts[used] >= _SHORTER * time
    )
