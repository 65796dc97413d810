"""A plan with its cost, and what some routes leave of the limits that all routes share."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lrp.lns.plans.routes import RouteArrays, driven, starts_of
from lrp.lns.preparation.problem import SearchProblem

DepotSet = frozenset[int]


@dataclass(frozen=True, eq=False)
class PricedPlan:
    """A plan for all customers, which may break limits."""

    plan: RouteArrays
    depots: DepotSet  # those that it uses, and those that cost nothing
    cost: float  # with the opening costs, and with penalties if it is infeasible
    feasible: bool
    penalties: np.ndarray  # for each depot, from which the next annealing of this plan starts


class Residual(NamedTuple):
    """What is left of the depots and the fleet beside some routes; negative if they overrun."""

    capacity: np.ndarray  # of each depot; if there are several kinds of load, of one after another
    routes: np.ndarray  # the further routes that each depot may have
    vehicles: np.ndarray  # of each type


def route_loads(problem: SearchProblem, plan: RouteArrays) -> list[np.ndarray]:
    """Return what each route delivers, as one array for each kind of load that the instance has."""
    loads = [plan.routes["load"]]
    for demands in problem.loads.demands.T[1 : problem.instance.load_kinds]:
        totals = np.zeros(0)
        if len(plan.stops):
            totals = np.add.reduceat(demands[plan.stops], starts_of(plan))
        loads.append(np.where(plan.routes["skipped"], 0.0, totals))
    return loads


def used_by(problem: SearchProblem, plan: RouteArrays) -> Residual:
    """What the routes use of the limits that all routes share."""
    plan = driven(plan)
    depots = plan.routes["depot"]
    count = len(problem.network.depots)
    shipped = [np.bincount(depots, loads, count) for loads in route_loads(problem, plan)]
    return Residual(
        capacity=np.concatenate(shipped),
        routes=np.bincount(depots, minlength=count),
        vehicles=np.bincount(plan.routes["vehicle"], minlength=len(problem.network.fleet)),
    )


def residual_beside(problem: SearchProblem, plan: RouteArrays) -> Residual:
    """What the routes leave for others of the limits that all routes share."""
    used = used_by(problem, plan)
    return Residual(
        capacity=problem.loads.depots.T[: problem.instance.load_kinds].ravel() - used.capacity,
        routes=problem.network.depots["max_routes"] - used.routes,
        vehicles=problem.network.fleet["count"] - used.vehicles,
    )


def open_depots(problem: SearchProblem, plan: RouteArrays) -> np.ndarray:
    """A mask of the depots that these routes use, and of those that are open in every plan."""
    used = problem.free.copy()
    used[plan.routes["depot"][~plan.routes["skipped"]]] = True
    return used


def priced(problem: SearchProblem, plan: RouteArrays, penalties: np.ndarray) -> PricedPlan | None:
    """Price a plan; None if a depot or a type has too many routes, which no penalty prices."""
    headers = plan.routes
    residual = residual_beside(problem, plan)
    if residual.routes.min() < 0 or residual.vehicles.min() < 0:
        return None
    used = open_depots(problem, plan)
    fewest, most = problem.depot_range
    over = np.maximum(-residual.capacity, 0).reshape(-1, len(used)).sum(axis=0)
    miscount = max(0, fewest - used.sum(), used.sum() - most)
    cost = (
        headers["cost"].sum()
        + problem.network.depots["opening_cost"][used].sum()
        + headers["penalty"].sum()
        + over @ penalties["depot_load"]
        + miscount * problem.depot_penalty
    )
    return PricedPlan(
        plan=plan,
        depots=frozenset(np.flatnonzero(used).tolist()),
        cost=float(cost),
        feasible=not (headers["penalty"].any() or over.any() or miscount),
        penalties=penalties,
    )


def extended_penalties(base: PricedPlan, depots: DepotSet) -> np.ndarray:
    """The penalties of `base`, with their median for those of the `depots` that it does not use."""
    penalties = base.penalties.copy()
    if not base.depots:
        return penalties
    new = list(depots - base.depots)
    for name in penalties.dtype.names or ():
        penalties[name][new] = np.median(penalties[name][list(base.depots)])
    return penalties
