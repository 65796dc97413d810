"""Functions that do one thing for every resource that a kernel is compiled for.

Each takes `s.resources` first. This is the only place where the kernel calls the resources.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from lrp.lns.resources.listing import LIMITED, RESOURCES
from lrp.lns.resources.resource import Resource
from lrp.toolkit.compiling.intrinsics import folded
from lrp.toolkit.compiling.jit import inlined


def _penalty_step(resource: Resource) -> Callable[..., float]:
    name, excess = resource.name, _excess_of(resource)

    @inlined
    def step(own: Any, cost: float, route: np.record, penalties: np.record) -> float:
        return cost + penalties[name] * excess(own, route)

    return step


def _cost_step(cost: Callable[..., float]) -> Callable[..., float]:
    @inlined
    def step(own: Any, total: float, route: np.record) -> float:
        return total + cost(own, route)

    return step


def _feasibility_step(resource: Resource) -> Callable[..., bool]:
    excess = _excess_of(resource)

    @inlined
    def step(own: Any, infeasible: bool, route: np.record) -> bool:
        return infeasible | (excess(own, route) > 0)

    return step


def _adapting_step(resource: Resource) -> Callable[..., None]:
    name, excess = resource.name, _excess_of(resource)

    @inlined
    def step(
        own: Any, penalties: np.record, route: np.record, bounds: Any, share: float, rate: float
    ) -> None:
        penalty = penalties[name] * (1 + rate * ((excess(own, route) > 0) - share))
        penalties[name] = min(max(penalty, bounds[0][name]), bounds[1][name])

    return step


def _bounding_step(name: str, excess: Callable[..., float]) -> Callable[..., float]:
    @inlined
    def step(own: Any, cost: float, part: np.record, customer: int, penalties: np.record) -> float:
        return cost + penalties[name] * excess(own, part, customer)

    return step


def _bounding(hook: str) -> Callable[..., float]:
    hooks = {each.name: getattr(each.summary, hook, None) for each in RESOURCES}
    return folded({name: _bounding_step(name, own) for name, own in hooks.items() if own})


def _excess_of(resource: Resource) -> Callable[..., float]:
    assert resource.excess
    return resource.excess


# (resources, route, customer, sign): add a customer to the route's totals, or take it off.
count_stop = folded({each.name: each.count_stop for each in RESOURCES if each.count_stop})
# (resources, route, tail, head, sign): the same for the leg between two places.
count_leg = folded({each.name: each.count_leg for each in RESOURCES if each.count_leg})
# (resources, cost, route, penalties): the cost with the penalty of each excess added.
with_penalties = folded({each.name: _penalty_step(each) for each in LIMITED})
# (resources, False, route): whether the route has any excess.
has_excess = folded({each.name: _feasibility_step(each) for each in LIMITED})
# (resources, penalties, route, bounds, share, rate): raise the penalty of each limit that the route
# breaks and lower the others, so that each is broken a `share` of the time.
adapt_route_penalties = folded({each.name: _adapting_step(each) for each in LIMITED})
# (resources, cost, route): the cost with what the resources add to it.
with_costs = folded({each.name: _cost_step(each.cost) for each in RESOURCES if each.cost})
# (resources, route, ...): the functions of `Summary`, with the arguments that it lists.
start_head, extend_head, end_tail, prepend_to_tail, join_summaries = (
    folded({each.name: getattr(each.summary, step) for each in RESOURCES if each.summary})
    for step in ("start", "extend", "end", "prepend", "join")
)
# (resources, cost, head or tail, customer, penalties): the cost with the least penalty added that
# is due if the customer comes behind that head, or before that tail.
with_penalty_behind, with_penalty_before = _bounding("excess_behind"), _bounding("excess_before")
