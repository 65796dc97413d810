"""A plan with its cost, and what some routes leave of the limits that all routes share."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lrp.lns.kernel.pool import PRICED_ROUTE
from lrp.toolkit.network import Network, Plan

DepotSet = frozenset[int]
NO_ROUTES = Plan(np.zeros(0, np.int64), np.zeros(0, PRICED_ROUTE))


@dataclass(frozen=True, eq=False)
class PricedPlan:
    """A plan for all customers, which may break limits."""

    plan: Plan
    depots: DepotSet  # those that it uses, and those that cost nothing
    cost: float  # with the opening costs, and with penalties if it is infeasible
    feasible: bool
    penalties: np.ndarray  # for each depot, from which the next annealing of this plan starts


class Residual(NamedTuple):
    """What is left of the depots and the fleet beside some routes; negative if they overrun."""

    capacity: np.ndarray  # of each depot
    routes: np.ndarray  # the further routes that each depot may have
    vehicles: np.ndarray  # of each type


def residual_beside(network: Network, headers: np.ndarray) -> Residual:
    depots, fleet = network.depots, network.fleet
    return Residual(
        depots["capacity"] - np.bincount(headers["depot"], headers["load"], len(depots)),
        depots["max_routes"] - np.bincount(headers["depot"], minlength=len(depots)),
        fleet["count"] - np.bincount(headers["vehicle"], minlength=len(fleet)),
    )


def priced(network: Network, plan: Plan, penalties: np.ndarray) -> PricedPlan | None:
    """Price a plan; None if a depot or a type has too many routes, which no penalty prices."""
    headers, opening = plan.routes, network.depots["opening_cost"]
    residual = residual_beside(network, headers)
    if residual.routes.min() < 0 or residual.vehicles.min() < 0:
        return None
    used = opening == 0
    used[headers["depot"]] = True
    over = np.maximum(-residual.capacity, 0)
    cost = (
        headers["cost"].sum()
        + opening[used].sum()
        + headers["penalty"].sum()
        + over @ penalties["depot_load"]
    )
    feasible = not (headers["penalty"].any() or over.any())
    return PricedPlan(
        plan, frozenset(np.flatnonzero(used).tolist()), float(cost), feasible, penalties
    )


def extended_penalties(base: PricedPlan, depots: DepotSet) -> np.ndarray:
    """The penalties of `base`, with their median for those of the `depots` that it does not use."""
    penalties, new = base.penalties.copy(), list(depots - base.depots)
    for name in penalties.dtype.names or ():
        penalties[name][new] = np.median(penalties[name][list(base.depots)])
    return penalties
