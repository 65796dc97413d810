"""Reduces an instance to a problem of facility location, on which the estimate of depots rests.

Customers are gathered into groups by their numbers, so neighbours in number must be neighbours in
space. Each group is a point of a transport problem.
"""

from typing import NamedTuple

import numpy as np

from lrp.lns.depots.coverage import covers_of, reach_of
from lrp.lns.depots.delivery import delivery_costs
from lrp.lns.depots.depot_annealing import DepotData
from lrp.lns.depots.transport import TransportProblem
from lrp.lns.preparation.problem import SearchProblem
from lrp.lns.resources.home_depot import ANYWHERE
from lrp.toolkit.network import TINY, customers_of

MOST_GROUPS = 256  # more customers than this are gathered into so many groups
_GROUPS_PER_SITE = 2  # or into so many for each site, if that is more
_CRUMB = 1e-5  # the demand that a customer without any counts as, as a share of the mean
_SAVING = 0.1  # of the cost that the nearest depots spare against depots drawn at random


class LocationModel(NamedTuple):
    """An instance as points with demands, and depots with room and opening costs."""

    transport: TransportProblem
    depots: DepotData
    points: np.ndarray  # for each customer, its point of the transport problem
    demand: float  # of all customers
    required_demands: np.ndarray  # of the customers that must be served; zeros if none must
    saving_of_a_depot: float  # roughly; it sets a survey's temperature if no rent can


def location_model(problem: SearchProblem, weight: float) -> LocationModel:
    """Build the model. Under the `weight` of transport, handling and skipping count in full."""
    network = problem.network
    reach = reach_of(problem)
    customers = customers_of(network)
    true_demands = network.places["demand"][customers]
    # Customers with no demand must be served too: each has a crumb, for which all have room.
    crumbs = np.where(true_demands > 0, 0.0, _CRUMB * true_demands.mean() or 1.0)
    demands = true_demands + crumbs
    skip_costs = problem.skip_costs[customers]
    optional = np.isfinite(skip_costs)

    count = min(max(MOST_GROUPS, _GROUPS_PER_SITE * len(network.depots)), len(customers))
    points = np.arange(len(customers)) * count // len(customers)
    firsts = np.searchsorted(points, np.arange(count))
    loads = np.add.reduceat(demands, firsts)
    further_costs, midst_costs = delivery_costs(problem, firsts, demands, reach)
    shipped = np.add.reduceat(demands - crumbs, firsts) / loads
    costs = further_costs / loads
    if problem.function is None:  # whose costs would include the handling
        costs += problem.resources.handling.price[:, None] * shipped / weight

    carried = _carried_within_route_limits(problem)
    room = np.minimum(_room_of(problem, carried, crumbs.sum()), 2 * loads.sum())
    transport = TransportProblem(np.ascontiguousarray(costs.T), loads, room)
    if optional.any():
        transport = _with_skipping(
            transport,
            loads=np.add.reduceat(demands * optional, firsts),
            skip_costs=np.add.reduceat(np.where(optional, skip_costs, 0), firsts) / weight,
            least=midst_costs / loads,
        )
        points = np.where(optional, points + count, points)

    fewest, most = problem.depot_range
    opening_costs = network.depots["opening_cost"].copy()
    sites = np.arange(len(room))
    between_depots = problem.distances(sites[:, None], sites)
    depots = DepotData(
        opening_costs=opening_costs,
        free=problem.free,
        nearest=np.argsort(between_depots, kind="stable"),
        binding_routes=np.where(carried <= room, network.depots["max_routes"], 0.0),
        customers=len(customers),
        most_depots=most,
        covers=covers_of(reach, ~optional),
        penalty=2 * (opening_costs.sum() / weight + costs.max(axis=0) @ loads) + problem.dearest,
        least_depots=max(fewest, 1) if optional.any() else fewest,
    )
    return LocationModel(
        transport=transport,
        depots=depots,
        points=points,
        demand=loads.sum(),
        required_demands=np.zeros_like(demands) if optional.all() else demands[~optional],
        saving_of_a_depot=_SAVING * (costs.mean(axis=0) - costs.min(axis=0)) @ loads / most,
    )


def _with_skipping(
    transport: TransportProblem, *, loads: np.ndarray, skip_costs: np.ndarray, least: np.ndarray
) -> TransportProblem:
    """Make each group's optional `loads` a point of their own, which a last depot skips.

    `least` is what a unit costs even from the group's midst, which the costs leave out.
    """
    costs, whole_loads, room = transport
    prices = np.maximum(skip_costs / np.maximum(loads, TINY) - least, 0)
    never = np.full(len(loads), 10 * max(prices.max(), costs.max()) + 1)
    return TransportProblem(
        np.r_[np.c_[costs, never], np.c_[costs, prices]],
        np.r_[np.maximum(whole_loads - loads, 0), loads],
        np.r_[room, loads.sum()],
    )


def _total_demand(problem: SearchProblem) -> float:
    network = problem.network
    return float(network.places["demand"][len(network.depots) :].sum())


def _useful_capacities(problem: SearchProblem) -> np.ndarray:
    """The capacity of each vehicle type that has vehicles, but no more than all the demand."""
    fleet = problem.network.fleet
    return np.clip(fleet["capacity"][fleet["count"] > 0], TINY, _total_demand(problem) or 1.0)


def _carried_within_route_limits(problem: SearchProblem) -> np.ndarray:
    """What each depot could ship if only its limit on routes held it back."""
    return _useful_capacities(problem).max() * problem.network.depots["max_routes"]


def _room_of(problem: SearchProblem, carried: np.ndarray, crumbs: float) -> np.ndarray:
    """What each depot can ship of the first kind of load, by its capacity and its vehicles."""
    depots = problem.network.depots
    counts = problem.network.fleet["count"]
    demand = _total_demand(problem)
    homes = problem.resources.home_depot.home[counts > 0]
    is_there = (homes == ANYWHERE) | (homes == np.arange(len(depots))[:, None])
    fleet_room = (is_there * _useful_capacities(problem) * counts[counts > 0]).sum(axis=1)
    room = np.minimum(np.minimum(depots["capacity"], carried), fleet_room)
    room[is_there.any(axis=1)] += crumbs if demand else 2 * crumbs
    # A further kind limits the first as it would if all orders had the same mix, unless by that
    # measure the depots could not hold the demand.
    totals = problem.loads.demands.sum(axis=0)
    for total, capacities in zip(totals[1:], problem.loads.depots.T[1:]):
        if not total:
            continue
        tighter = np.minimum(room, capacities / total * (demand + crumbs))
        if tighter.sum() >= demand + crumbs:
            room = tighter
    return room
