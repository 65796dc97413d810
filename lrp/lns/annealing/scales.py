"""The sizes of an instance's costs, from which temperatures and penalties are derived."""

from typing import NamedTuple

import numpy as np

from lrp.lns.plans.routes import (
    RouteArrays,
    driven,
)
from lrp.lns.preparation.problem import SearchProblem


class Scales(NamedTuple):
    """Mean costs in a first plan."""

    edge: float = 1.0  # of driving from one stop to the next; the unit of temperature
    vehicle: float = 0.0  # the fixed cost of a route
    load: float = 1.0  # of all routes, for each unit of demand
    time: float = 1.0  # of all routes, for each unit of their duration


def scales_of(problem: SearchProblem, plan: RouteArrays) -> Scales:
    """Measure the scales on the routes of `plan` that are driven."""
    plan, places, times = driven(plan), problem.network.places, problem.resources.windows
    headers, kinds = plan.routes, problem.network.fleet[plan.routes["vehicle"]]
    hourly = times.vehicles["hourly"][headers["vehicle"]]
    # What no detour changes would make the temperatures too high.
    service = problem.resources.duration.service[plan.stops]
    standing = np.repeat(hourly, headers["size"]) @ service
    standing += problem.resources.handling.price[headers["depot"]] @ headers["load"]
    driving, fixed = (
        (headers["cost"] - kinds["fixed_cost"]).sum() - standing,
        kinds["fixed_cost"].sum(),
    )
    cost = headers["cost"].sum() or problem.dearest
    rate = (kinds["rate"] + hourly).mean() if len(headers) else 0.0
    time = driving / (rate or 1.0) + problem.resources.duration.service.sum()
    return Scales(
        max(driving or fixed or standing, 1e-9 * problem.dearest)
        / max(1, len(plan.stops) + len(headers)),
        fixed / max(1, len(headers)),
        cost / (places["demand"].sum() or problem.loads.unit),
        cost / (time or 1.0),
    )
