"""What a route costs, and by how much it or its depot breaks a limit."""

from typing import Any, NamedTuple

import numpy as np

from lrp.lns.kernel.state import State, kind_of, rich, simple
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
def driven(s: State, vehicle: int, t: Totals) -> float:
    return t.length - t.back if rich(s) and not s.fleet[vehicle].returns else t.length


@inlined
def overtime(s: State, vehicle: int, t: Totals) -> float:
    if simple(s):
        return 0.0
    kind = s.fleet[vehicle]
    if not rich(s):
        return excess(t.length + t.service, kind.max_duration)
    length, busy = driven(s, vehicle, t), t.service if kind.returns else t.service - t.back_time
    away = s.tally[0].away if kind.home >= 0 and kind.home != t.depot else 0.0
    late = excess(kind.pace * length + busy, kind.max_duration)
    return late + excess(length, kind.max_distance) + away


@inlined
def plain_cost(s: State, vehicle: int, t: Totals) -> float:
    kind = kind_of(s, vehicle)
    return kind.fixed_cost + kind.rate * driven(s, vehicle, t)


@inlined
def running_cost(s: State, vehicle: int, t: Totals) -> float:
    """With the penalties."""
    cost, site = plain_cost(s, vehicle, t), s.depots[t.depot]
    cost += site.load_penalty * excess(t.load, kind_of(s, vehicle).capacity)
    return cost if simple(s) else cost + site.time_penalty * overtime(s, vehicle, t)


@inlined
def cost_of(s: State, route: np.record) -> float:
    return running_cost(s, route.vehicle, totals(route))


@inlined
def broken(s: State, route: np.record) -> bool:
    late = overtime(s, route.vehicle, totals(route)) > 0
    return late or route.load > kind_of(s, route.vehicle).capacity


@inlined
def time_of(s: State, tail: int, head: int) -> float:
    """Between two places, by the table of durations."""
    return s.durations[tail, head] if rich(s) and len(s.durations) else 0.0


@inlined
def time_added(s: State, tail: int, customer: int, head: int) -> float:
    return time_of(s, tail, customer) + time_of(s, customer, head) - time_of(s, tail, head)


@inlined
def crowding(s: State, depot: int, load: float) -> float:
    """The further penalty if the depot ships this much more."""
    site = s.depots[depot]
    return site.penalty * (
        excess(site.load + load, site.capacity) - excess(site.load, site.capacity)
    )
