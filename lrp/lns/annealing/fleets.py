"""Narrower and lesser fleets for an annealing, and the memory of those that have failed.

Greedy insertion drifts to large vehicles and to spare routes, and no single step leads back.
"""

from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from lrp.lns.plans.routes import RouteArrays, part_of
from lrp.lns.preparation.problem import SearchProblem
from lrp.toolkit.network import TINY

_SHORTER = 0.97  # the routes of a narrower fleet may need only this share of the present time
_CAPPING = 0.7  # the share of the narrower fleets that have no large vehicles, not one fewer
_STEPPING = 0.6  # the share of the lesser fleets that have a smaller vehicle, not one fewer
_DRAWS = 5  # lesser fleets from which one is chosen for an annealing
_LEAST_MISS = 0.2  # what any annealing adds to its fleet's misses; a hopeless one adds 1 more
_WIDEST_MISS = 3  # the most that one annealing adds
_RETRY = 0.75  # each miss lowers the chance that a fleet is tried again by this factor


class LesserFleet(NamedTuple):
    """Routes that lack one vehicle or have a smaller one, and the count of each type in them."""

    plan: RouteArrays
    counts: np.ndarray


class FleetMemory:
    """Knows by how much the annealings with each fleet have missed a feasible plan."""

    def __init__(self, problem: SearchProblem, generator: np.random.Generator) -> None:
        self._problem = problem
        self._generator = generator
        self._misses: dict[Hashable, float] = defaultdict(float)

    def note(self, counts: np.ndarray, part: RouteArrays, hopelessness: float) -> None:
        """Take in an annealing of these routes. A `hopelessness` of 1 made it give up."""
        self._misses[_key(counts, part)] += min(_WIDEST_MISS, _LEAST_MISS + hopelessness)

    def has_tried(self, counts: np.ndarray, part: RouteArrays) -> bool:
        """Whether these routes have been annealed with so many vehicles of each type."""
        return self._misses[_key(counts, part)] > 0

    def lesser_fleet(self, part: RouteArrays, spare: np.ndarray) -> LesserFleet | None:
        """Draw a few lesser fleets for these routes, and return the one that has failed least.

        The more that one has failed, the likelier the result is None.
        """
        drawn = [
            with_less_fleet(self._problem, part, spare, self._generator) for _ in range(_DRAWS)
        ]
        fleets = {_key(fleet.counts, part): fleet for fleet in drawn if fleet}
        if not fleets:
            return None
        key = min(fleets, key=self._misses.__getitem__)
        return fleets[key] if self._generator.random() < _RETRY ** self._misses[key] else None


def _key(counts: np.ndarray, part: RouteArrays) -> Hashable:
    """Stands for so many vehicles of each type, at the depots and for the customers of `part`."""
    return counts.tobytes(), int(part.stops.sum()), frozenset(part.routes["depot"].tolist())


def narrowed(
    problem: SearchProblem, part: RouteArrays, spare: np.ndarray, generator: np.random.Generator
) -> np.ndarray | None:
    """Count, of the `spare` vehicles, those up to some size, or one fewer than `part` drives.

    The result is None if that fleet is no narrower, or cannot do the work.
    """
    capacity = problem.network.fleet["capacity"]
    chosen = generator.choice(part.routes["vehicle"])
    if len(spare) > 1 and generator.random() < _CAPPING:
        if _too_small(problem, part, chosen):
            return None
        counts = np.where(capacity <= capacity[chosen], spare, 0)
    else:
        counts = counts_of(part, len(spare))
        counts[chosen] -= 1
    is_narrower = (counts < spare).any()
    return counts if is_narrower and _suffices(problem, part, counts) else None


def with_less_fleet(
    problem: SearchProblem, part: RouteArrays, spare: np.ndarray, generator: np.random.Generator
) -> LesserFleet | None:
    """Drop one route, or give one a smaller vehicle; None if the rest cannot do all the work."""
    rest = None
    if len(spare) > 1 and generator.random() < _STEPPING:
        rest = _stepped_down(problem, part, spare, generator)
    if rest is None:
        rest = _without_a_route(problem, part, generator)
    counts = counts_of(rest, len(spare))
    return LesserFleet(rest, counts) if _suffices(problem, part, counts) else None


def counts_of(part: RouteArrays, types: int) -> np.ndarray:
    """How many vehicles of each of so many types the routes drive."""
    return np.bincount(part.routes["vehicle"], minlength=types)


def _without_a_route(
    problem: SearchProblem, part: RouteArrays, generator: np.random.Generator
) -> RouteArrays:
    """The routes but one that is dear for its work."""
    headers = part.routes
    per_customer = problem.network.fleet["fixed_cost"][headers["vehicle"]] / headers["size"]
    per_customer *= generator.uniform(1, 2, len(headers))
    return part_of(part, np.arange(len(headers)) != per_customer.argmax())


def _stepped_down(
    problem: SearchProblem, part: RouteArrays, spare: np.ndarray, generator: np.random.Generator
) -> RouteArrays | None:
    """The routes, one of them with a smaller and cheaper vehicle that it overloads but little."""
    fleet = problem.network.fleet
    headers = part.routes.copy()
    own = fleet[headers["vehicle"], None]
    is_smaller = (fleet["capacity"] < own["capacity"]) & (fleet["fixed_cost"] < own["fixed_cost"])
    is_possible = is_smaller & (counts_of(part, len(spare)) < spare)
    if not is_possible.any():
        return None
    fills = headers["load"][:, None] / np.maximum(fleet["capacity"], TINY)
    fills = np.where(is_possible, fills * generator.uniform(1, 3, fills.shape), np.inf)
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
    fleet = problem.network.fleet
    duration = problem.resources.duration
    demands = problem.network.places["demand"][part.stops]
    used = counts > 0
    if not used.any() or fleet["capacity"][used].max() < demands.max():
        return False
    time = duration.service[part.stops].sum()
    # With other costs than the distance's, a route's length cannot be told from its cost.
    if not problem.instance.features & {"costs per hour", "handling costs"}:
        vehicles = fleet[part.routes["vehicle"]]
        driving = part.routes["cost"] - vehicles["fixed_cost"]
        lengths = driving / np.maximum(vehicles["rate"], TINY)
        time += lengths.sum() * duration.pace[used].min()
    has_room = fleet["capacity"][used] @ counts[used] >= demands.sum()
    has_time = duration.limit[used] @ counts[used] >= _SHORTER * time
    return bool(has_room and has_time)
