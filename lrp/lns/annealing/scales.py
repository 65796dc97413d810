"""The sizes of an instance's costs, from which temperatures and penalties are derived."""

from typing import NamedTuple

from lrp.lns.preparation.problem import SearchProblem
from lrp.toolkit.network import Plan


class Scales(NamedTuple):
    """Mean costs in a first plan."""

    edge: float = 1.0  # of driving from one stop to the next; the unit of temperature
    vehicle: float = 0.0  # the fixed cost of a route
    load: float = 1.0  # of all routes, for each unit of demand
    time: float = 1.0  # of all routes, for each unit of their duration


def scales_of(problem: SearchProblem, plan: Plan, dearest: float) -> Scales:
    """Measure the scales on `plan`. If its routes are free, `dearest` stands in for their cost."""
    kinds, places = problem.network.fleet[plan.routes["vehicle"]], problem.network.places
    driving, fixed = (plan.routes["cost"] - kinds["fixed_cost"]).sum(), kinds["fixed_cost"].sum()
    cost = plan.routes["cost"].sum() or dearest
    time = driving / (kinds["rate"].mean() or 1.0) + problem.resources.duration.service.sum()
    return Scales(
        max(driving or fixed, 1e-9 * dearest) / (len(plan.stops) + len(plan.routes)),
        fixed / len(plan.routes),
        cost / (places["demand"].sum() or 1.0),
        cost / (time or 1.0),
    )
