"""Functions that do one thing for every resource that a kernel is compiled for.

Each takes `s.resources` first. Only these call the functions that a `Resource` lists.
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
        return infeasible | (excess(own, route) > 0)  # `or` would branch for each resource

    return step


def _adapting_step(resource: Resource) -> Callable[..., None]:
    name, excess = resource.name, _excess_of(resource)

    @inlined
    def step(
        own: Any, penalties: np.record, route: np.record, bounds: Any, share: float, rate: float
    ) -> None:
        broken = 1.0 if excess(own, route) > 0 else 0.0
        penalty = penalties[name] * (1 + rate * (broken - share))
        least, greatest = bounds[0], bounds[1]
        penalties[name] = min(max(penalty, least[name]), greatest[name])

    return step


def _bounding_step(name: str, excess: Callable[..., float]) -> Callable[..., float]:
    @inlined
    def step(own: Any, cost: float, part: np.record, customer: int, penalties: np.record) -> float:
        return cost + penalties[name] * excess(own, part, customer)

    return step


def _of_summaries(function: str) -> dict[str, Callable[..., Any]]:
    """The function of this name from each resource's `Summary`, for those that have it."""
    functions = {each.name: getattr(each.summary, function, None) for each in RESOURCES}
    return {name: found for name, found in functions.items() if found}


def _bounding(function: str) -> Callable[..., float]:
    excesses = _of_summaries(function)
    return folded({name: _bounding_step(name, excess) for name, excess in excesses.items()})


def _excess_of(resource: Resource) -> Callable[..., float]:
    assert resource.excess
    return resource.excess


# (resources, route, customer, sign): add a customer to the route's totals, or take it off.
count_stop = folded({each.name: each.count_stop for each in RESOURCES if each.count_stop})
# (resources, route, start, end, sign): the same for the leg between two places.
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
start_head = folded(_of_summaries("start"))
extend_head = folded(_of_summaries("extend"))
end_tail = folded(_of_summaries("end"))
prepend_to_tail = folded(_of_summaries("prepend"))
join_summaries = folded(_of_summaries("join"))
# (resources, cost, head, customer, penalties): the cost with the least penalty added that is due
# if the customer comes behind that head.
with_penalty_behind = _bounding("excess_behind")
# (resources, cost, tail, customer, penalties): the same if it comes before that tail.
with_penalty_before = _bounding("excess_before")
