"""The kernel of the estimate from routes: a network takes over each day's cheapest plan."""

import math
from typing import NamedTuple

import numpy as np

from lrp.lns.depots.transport import Flows, TransportProblem, transport
from lrp.toolkit.compiling.jit import inlined, kernel


class Plans(NamedTuple):
    """The routes of some plans for each day, one plan after the other."""

    unit_costs: np.ndarray  # for each route and site, its cost divided by its load
    loads: np.ndarray  # of each route
    ownership: np.ndarray  # for each route, what it costs for a day to have its vehicle
    first_routes: np.ndarray  # of each plan, and then the number of routes
    skip_costs: np.ndarray  # of each plan
    first_plans: np.ndarray  # of each day, and then the number of plans
    shares: np.ndarray  # of the period, that each day stands for
    ceilings: np.ndarray  # for each day, what it costs a network that can take over no plan
    rooms: np.ndarray  # of each site


class Space(NamedTuple):
    """The kernel's work space. Its arrays have an entry for each site."""

    depots: np.ndarray
    prices: np.ndarray
    today: np.ndarray  # the cost of the vehicles that drive from each depot
    peaks: np.ndarray  # the most of that on any day
    flows: Flows


@kernel
def price_networks(plans: Plans, networks: np.ndarray, space: Space, costs: np.ndarray) -> None:
    """Write the running cost of a mean day for each row of a mask of depots."""
    for row in range(len(networks)):
        count = 0
        for site in range(networks.shape[1]):
            if networks[row, site]:
                space.depots[count] = site
                space.peaks[site] = 0.0
                count += 1
        depots = space.depots[:count]
        total = 0.0
        for day in range(len(plans.shares)):
            least, cheapest = plans.ceilings[day], plans.first_plans[day]
            for plan in range(plans.first_plans[day], plans.first_plans[day + 1]):
                cost = _plan_cost(plans, plan, depots, least, space)
                if cost < least:
                    least, cheapest = cost, plan
            total += plans.shares[day] * least
            _count_vehicles(plans, cheapest, depots, space)
        for depot in depots:
            total += space.peaks[depot]
        costs[row] = total


@inlined
def _plan_cost(plans: Plans, plan: int, depots: np.ndarray, cutoff: float, space: Space) -> float:
    """The cost of giving the plan's routes to these depots, or a bound above the `cutoff`."""
    first, end = plans.first_routes[plan], plans.first_routes[plan + 1]
    skipping = plans.skip_costs[plan]
    unlimited = skipping  # the cost if every depot had room for all
    load = 0.0
    for route in range(first, end):
        least = math.inf
        for depot in depots:
            least = min(least, plans.unit_costs[route, depot])
        unlimited += least * plans.loads[route]
        load += plans.loads[route]
    smallest = math.inf
    for depot in depots:
        smallest = min(smallest, plans.rooms[depot])
    if unlimited >= cutoff or load <= smallest:
        return unlimited

    problem = TransportProblem(plans.unit_costs[first:end], plans.loads[first:end], plans.rooms)
    for sink in range(len(depots)):
        # The point after the last route takes up the spare room, and must cost nothing.
        space.flows.costs[end - first, sink] = 0.0
        space.prices[depots[sink]] = 0.0
    return skipping + transport(problem, depots, space.prices, cutoff - skipping, space.flows)


@inlined
def _count_vehicles(plans: Plans, plan: int, depots: np.ndarray, space: Space) -> None:
    """Raise each depot's peak to the cost of having the vehicles of the routes nearest to it."""
    for depot in depots:
        space.today[depot] = 0.0
    for route in range(plans.first_routes[plan], plans.first_routes[plan + 1]):
        if plans.ownership[route] == 0:
            continue
        least, nearest = math.inf, depots[0]
        for depot in depots:
            if plans.unit_costs[route, depot] < least:
                least, nearest = plans.unit_costs[route, depot], depot
        space.today[nearest] += plans.ownership[route]
        space.peaks[nearest] = max(space.peaks[nearest], space.today[nearest])
