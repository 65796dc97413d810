"""Priced plans, and the regions that are cut out of them and put back."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lrp.lns.kernel.pool import PRICED_LEG
from lrp.toolkit.network import Network, Plan

DepotSet = frozenset[int]
NO_ROUTES = Plan(np.zeros(0, np.int64), np.zeros(0, PRICED_LEG))
_ROUNDING = 1 + 1e-12  # the same loads, summed in another order, must still fit


@dataclass(frozen=True, eq=False)
class Outcome:
    plan: Plan
    depots: DepotSet  # those that it uses, and those that cost nothing
    cost: float  # with the opening costs, and with penalties if it is infeasible
    feasible: bool
    penalties: np.ndarray  # for each depot


class Room(NamedTuple):
    """What some routes leave of the limits that all routes share."""

    capacity: np.ndarray
    routes: np.ndarray
    vehicles: np.ndarray


class Region(NamedTuple):
    routes: np.ndarray  # a mask
    # Depots at which another worker is busy. If both used up the slack, one's gain would be lost.
    shared: np.ndarray


def room_beside(network: Network, legs: np.ndarray) -> Room:
    depots, fleet = network.depots, network.fleet
    return Room(
        depots["capacity"] - np.bincount(legs["depot"], legs["load"], len(depots)),
        depots["max_routes"] - np.bincount(legs["depot"], minlength=len(depots)),
        fleet["count"] - np.bincount(legs["vehicle"], minlength=len(fleet)),
    )


def without_slack(room: Room, legs: np.ndarray, depots: np.ndarray) -> Room:
    """At these depots, the routes get no more than they use now."""
    m, capacity, routes = len(room.routes), room.capacity.copy(), room.routes.copy()
    loads = np.bincount(legs["depot"], legs["load"], m) * _ROUNDING
    capacity[depots] = np.minimum(capacity, loads)[depots]
    routes[depots] = np.minimum(routes, np.bincount(legs["depot"], minlength=m))[depots]
    return room._replace(capacity=capacity, routes=routes)


def outcome_of(network: Network, plan: Plan, penalties: np.ndarray) -> Outcome | None:
    """None if the plan has too many routes at a depot or of a type, which no penalty prices."""
    legs, opening = plan.legs, network.depots["opening_cost"]
    room = room_beside(network, legs)
    if room.routes.min() < 0 or room.vehicles.min() < 0:
        return None
    used = opening == 0
    used[legs["depot"]] = True
    over = np.maximum(-room.capacity, 0)
    cost = (
        legs["cost"].sum() + opening[used].sum() + legs["fine"].sum() + over @ penalties["penalty"]
    )
    feasible = not (legs["fine"].any() or over.any())
    return Outcome(plan, frozenset(np.flatnonzero(used).tolist()), float(cost), feasible, penalties)


def lent_penalties(base: Outcome, depots: DepotSet) -> np.ndarray:
    """The penalties of `base`, with their median for those of the `depots` that it does not use."""
    penalties, new = base.penalties.copy(), list(depots - base.depots)
    for name in penalties.dtype.names or ():
        penalties[name][new] = np.median(penalties[name][list(base.depots)])
    return penalties


def starts_of(plan: Plan) -> np.ndarray:
    return np.cumsum(plan.legs["size"]) - plan.legs["size"]


def part_of(plan: Plan, routes: np.ndarray) -> Plan:
    """The routes for which the mask is true."""
    return Plan(plan.stops[np.repeat(routes, plan.legs["size"])], plan.legs[routes])


def joined(one: Plan, other: Plan) -> Plan:
    legs = np.empty(len(one.legs) + len(other.legs), PRICED_LEG)
    legs[: len(one.legs)], legs[len(one.legs) :] = one.legs, other.legs
    return Plan(np.concatenate([one.stops, other.stops]), legs)


def routes_by_place(network: Network, plan: Plan) -> np.ndarray:
    routes = np.zeros(len(network.places), int)
    routes[plan.stops] = np.repeat(np.arange(len(plan.legs)), plan.legs["size"])
    return routes


def region_around(
    network: Network, plan: Plan, centre: int, customers: float, busy: np.ndarray
) -> np.ndarray:
    """A mask of the nearest routes with so many customers together, and none that is `busy`."""
    starts, sizes = starts_of(plan), plan.legs["size"]
    distances = network.distance[centre, plan.stops]
    far = np.add.reduceat(distances, starts) / sizes + np.minimum.reduceat(distances, starts)
    free = np.flatnonzero(~np.logical_or.reduceat(busy[plan.stops], starts))
    order = free[np.argsort(far[free], kind="stable")]
    mask = np.zeros(len(sizes), bool)
    mask[order[: 1 + np.searchsorted(np.cumsum(sizes[order]), customers)]] = True
    return mask
