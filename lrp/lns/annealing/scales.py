"""The sizes of an instance's costs, from which temperatures and penalties are derived."""

from typing import NamedTuple

import numpy as np

from lrp.lns.plans.routes import RouteArrays, driven, starts_of
from lrp.lns.preparation.problem import SearchProblem


class Scales(NamedTuple):
    """The mean costs of a first plan's parts."""

    edge: float = 1.0  # of driving from one stop to the next; the unit of temperature
    vehicle: float = 0.0  # the fixed cost of a route
    load: float = 1.0  # of all routes, for each unit of demand
    time: float = 1.0  # of all routes, for each unit of their duration
    stops: float = 1.0  # the mean number of customers on a route


def scales_of(problem: SearchProblem, plan: RouteArrays) -> Scales:
    """Measure the scales on the routes of `plan` that are driven."""
    plan = driven(plan)
    headers = plan.routes
    resources = problem.resources
    vehicles = problem.network.fleet[headers["vehicle"]]
    hourly = resources.windows.vehicles["hourly"][headers["vehicle"]]
    # What no detour changes would make the temperatures too high.
    standing = np.repeat(hourly, headers["size"]) @ resources.duration.service[plan.stops]
    standing += resources.handling.price[headers["depot"]] @ headers["load"]
    driving = (headers["cost"] - vehicles["fixed_cost"]).sum() - standing
    if problem.function:
        driving = _lengths(problem, plan) @ vehicles["rate"]
    fixed = vehicles["fixed_cost"].sum()
    # Where driving is free, the other costs must set the temperature.
    of_edges = max(driving or fixed or standing, 1e-9 * problem.dearest)
    cost = (driving + fixed if problem.function else headers["cost"].sum()) or problem.dearest
    rate = (vehicles["rate"] + hourly).mean() if len(headers) else 0.0
    time = driving / (rate or 1.0) + resources.duration.service.sum()
    return Scales(
        edge=of_edges / max(1, len(plan.stops) + len(headers)),
        vehicle=fixed / max(1, len(headers)),
        load=cost / (problem.network.places["demand"].sum() or problem.loads.unit),
        time=cost / (time or 1.0),
        stops=max(1, len(plan.stops)) / max(1, len(headers)),
    )


def _lengths(problem: SearchProblem, plan: RouteArrays) -> np.ndarray:
    """The length of each route, with the way home and with no reloads."""
    if not len(plan.routes):
        return np.zeros(0)
    starts = starts_of(plan)
    depots = plan.routes["depot"]
    previous = np.roll(plan.stops, 1)
    previous[starts] = depots
    marker = problem.roads.marker
    legs = np.fmod(problem.distances(previous, plan.stops), marker)
    home = np.fmod(problem.distances(plan.stops[starts + plan.routes["size"] - 1], depots), marker)
    return np.add.reduceat(legs, starts) + home
