"""Chooses from a pool the cheapest routes that visit each customer once, with HiGHS."""

import math

import highspy
import numpy as np

from lrp.lns.annealer import Outcome
from lrp.lns.kernel.pool import ELITE, Pool
from lrp.toolkit import highs
from lrp.toolkit.network import Network, Plan, Tour, plan_of

# The pool is small and a good solution is known: the time is better spent on branching.
_OPTIONS = {
    "mip_max_nodes": 200,
    "mip_rel_gap": 1e-6,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 100,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


def recombine(
    network: Network, pool: Pool, best: Outcome, routes: int, seconds: float
) -> Plan | None:
    """A plan on the depots of `best` that is cheaper than it, or None.

    It may use the elite routes, and so many more `routes` from the next best solutions.
    """
    opening, used = network.depots["opening_cost"], np.unique(best.plan.legs["depot"])
    to_beat = (best.cost - opening[used].sum()) * (1 - 1e-8)
    entries = pool.entries[: pool.used[0].entries]
    entries = entries[np.isin(entries["depot"], used) | (opening[entries["depot"]] == 0)]
    elite = np.count_nonzero(entries["score"] == ELITE)
    entries = entries[np.argsort(entries["score"], kind="stable")[: elite + routes]]
    if not len(entries):
        return None

    solver = highs.configured(highspy.Highs(), **_OPTIONS, objective_bound=to_beat)
    stops = [
        pool.stops[start : start + size] for start, size in entries[["start", "size"]].tolist()
    ]
    highs.checked(solver.passModel(_model(network, entries, stops)), "the model")
    highs.run(solver, seconds)
    if not highs.has_solution(solver) or solver.getObjectiveValue() >= to_beat:
        return None
    chosen = np.flatnonzero(np.array(solver.getSolution().col_value) > 0.5)
    return plan_of(Tour(entries[i].depot, entries[i].vehicle, tuple(stops[i])) for i in chosen)


def _model(network: Network, entries: np.ndarray, stops: list[np.ndarray]) -> highspy.HighsLp:
    """Rows: each depot's load, each customer, each depot's routes, each type, and all routes."""
    depots, fleet, places = network.depots, network.fleet, len(network.places)
    m, demand = len(depots), network.places["demand"].sum()
    unit, all_routes = demand / places or 1.0, places + m + len(fleet)
    upper = [
        depots["capacity"] / unit,
        np.ones(places - m),
        depots["max_routes"],
        fleet["count"],
        [math.inf],
    ]
    lower = np.zeros(all_routes + 1)
    lower[m:places], lower[-1] = 1, math.ceil(demand / max(fleet["capacity"].max(), 1e-300))

    starts, rows, values = [0], list[int](), list[float]()
    for (depot, vehicle, load), visits in zip(
        entries[["depot", "vehicle", "load"]].tolist(), stops
    ):
        rows += [depot, *visits.tolist(), places + depot, places + m + vehicle, all_routes]
        values += [load / unit, *[1.0] * (len(visits) + 3)]
        starts.append(len(rows))
    model, count = highspy.HighsLp(), len(entries)
    model.num_row_, model.num_col_ = len(lower), count
    model.row_lower_, model.row_upper_ = lower, np.concatenate(upper)
    model.col_cost_, model.col_lower_, model.col_upper_ = (
        entries["cost"].copy(),
        np.zeros(count),
        np.ones(count),
    )
    model.integrality_ = [highspy.HighsVarType.kInteger] * count
    model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_ = starts, rows, values
    return model
