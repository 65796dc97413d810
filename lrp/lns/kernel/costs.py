"""What a route costs, and by how much it or its depot breaks a limit."""

from typing import Any, NamedTuple

import numpy as np

from lrp.lns.kernel.state import State, incomplete, kind_of, rich, simple
from lrp.toolkit.jit import inlined


@inlined
def excess(amount: float, limit: float) -> float:
    return amount - limit if amount > limit else 0.0


class Totals(NamedTuple):
    """Of a route as it is or would be, with the way home."""

    depot: Any
    load: float
    length: float
    service: float
    back: float
    back_time: float


@inlined
def totals(route: np.record) -> Totals:
    depot = np.uint64(route.depot)
    return Totals(depot, route.load, route.length, route.service, route.back, route.back_time)


@inlined
def _marked_length(s: State, vehicle: int, t: Totals) -> float:
    return t.length - t.back if rich(s) and not s.fleet[vehicle].returns else t.length


@inlined
def missing_in(s: State, length: float) -> float:
    """The number of missing roads in a sum of entries of the matrix."""
    return np.floor(length * s.tally[0].per_missing + 0.25) if incomplete(s) else 0.0


@inlined
def missing_roads(s: State, vehicle: int, t: Totals) -> float:
    """How many of the roads that the route drives do not exist."""
    return missing_in(s, _marked_length(s, vehicle, t))


@inlined
def driven(s: State, vehicle: int, t: Totals) -> float:
    """The route's length, in which a missing road counts as the way round it."""
    length = _marked_length(s, vehicle, t)
    return length - missing_in(s, length) * s.tally[0].missing if incomplete(s) else length


@inlined
def overtime(s: State, vehicle: int, t: Totals) -> float:
    if simple(s):
        return 0.0
    kind, length, busy, away = s.fleet[vehicle], driven(s, vehicle, t), t.service, 0.0
    if rich(s):
        busy = t.service if kind.returns else t.service - t.back_time
        away = s.tally[0].away if kind.home >= 0 and kind.home != t.depot else 0.0
    late = excess(kind.pace * length + busy, kind.max_duration) + excess(length, kind.max_distance)
    return late + away if rich(s) else late


@inlined
def plain_cost(s: State, vehicle: int, t: Totals) -> float:
    kind = kind_of(s, vehicle)
    return kind.fixed_cost + kind.rate * driven(s, vehicle, t)


@inlined
def running_cost(s: State, vehicle: int, t: Totals) -> float:
    """With the penalties."""
    cost, site = plain_cost(s, vehicle, t), s.depots[t.depot]
    cost += site.load_penalty * excess(t.load, kind_of(s, vehicle).capacity)
    if incomplete(s):
        cost += site.road_penalty * missing_roads(s, vehicle, t)
    return cost if simple(s) else cost + site.time_penalty * overtime(s, vehicle, t)


@inlined
def cost_of(s: State, route: np.record) -> float:
    return running_cost(s, route.vehicle, totals(route))


@inlined
def broken(s: State, route: np.record) -> bool:
    vehicle, t = route.vehicle, totals(route)
    late = overtime(s, vehicle, t) > 0
    return (
        late or missing_roads(s, vehicle, t) > 0 or route.load > kind_of(s, route.vehicle).capacity
    )


@inlined
def time_of(s: State, tail: int, head: int) -> float:
    """Between two places, by the table of durations."""
    return s.durations[tail, head] if rich(s) and len(s.durations) else 0.0


@inlined
def time_added(s: State, tail: int, customer: int, head: int) -> float:
    return time_of(s, tail, customer) + time_of(s, customer, head) - time_of(s, tail, head)


@inlined
def rent_due(s: State, depot: int) -> float:
    """What it costs to open the depot for a first route; 0 if it has routes."""
    site = s.depots[depot]
    return 0.0 if site.routes else site.rent


@inlined
def crowding(s: State, depot: int, load: float) -> float:
    """The further penalty if the depot ships this much more."""
    site = s.depots[depot]
    return site.penalty * (
        excess(site.load + load, site.capacity) - excess(site.load, site.capacity)
    )
