"""Chooses from a pool the cheapest routes that visit each customer once, with HiGHS."""

import math

import highspy
import numpy as np
from scipy.sparse import coo_array

from lrp.search.network import Network, Plan, Tour, plan_of
from lrp.search.sisr.annealer import Outcome
from lrp.search.sisr.pool import Pool

_NODES = 200


def recombine(
    network: Network, pool: Pool, best: Outcome, offered: int, kept: int, seconds: float
) -> Plan | None:
    """A plan on the depots of `best` that is cheaper than it, or None.

    The linear relaxation sees the `offered` routes that were in the best solutions; the integer
    program sees the `kept` of those with the least reduced cost.
    """
    entries = pool.entries[: pool.used[0].entries]
    depots = np.unique(best.plan.legs["depot"])
    to_beat = best.cost - network.depots["opening_cost"][depots].sum()
    free = np.flatnonzero(network.depots["opening_cost"] == 0)
    entries = entries[np.isin(entries["depot"], np.union1d(depots, free))]
    entries = entries[np.argsort(entries["score"], kind="stable")[:offered]]
    if not len(entries) or seconds <= 0:
        return None
    solver = _model(network, pool, entries, seconds)
    solver.setOptionValue("presolve", "off")
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    slack = to_beat - solver.getObjectiveValue()
    reduced = np.array(solver.getSolution().col_dual)
    promising = np.argsort(reduced, kind="stable")[: min(kept, np.count_nonzero(reduced < slack))]
    seconds -= solver.getRunTime()
    if slack < 1e-7 * to_beat or seconds <= 0:
        return None

    entries = entries[promising]
    solver = _model(network, pool, entries, seconds)
    columns = solver.getNumCol()
    solver.changeColsIntegrality(
        columns, np.arange(columns, dtype=np.int32), np.ones(columns, np.uint8)
    )
    solver.setOptionValue("objective_bound", to_beat * (1 - 1e-7))
    solver.run()
    if solver.getInfo().primal_solution_status != 2 or solver.getObjectiveValue() >= to_beat * (
        1 - 1e-9
    ):
        return None
    chosen = entries[np.array(solver.getSolution().col_value) > 0.5]
    return plan_of(Tour(e.depot, e.vehicle, tuple(_stops(pool, e).tolist())) for e in chosen)


def _stops(pool: Pool, entry: np.record) -> np.ndarray:
    return pool.stops[entry["start"] : entry["start"] + entry["size"]]


def _model(network: Network, pool: Pool, entries: np.ndarray, seconds: float) -> highspy.Highs:
    """Rows: each depot's load, each customer, each depot's routes, each type, and all routes."""
    depots, fleet, places = network.depots, network.fleet, len(network.places)
    m, count, sizes = len(depots), len(entries), entries["size"]
    each, ones = np.arange(count), np.ones(count)
    visits = pool.stops[
        np.repeat(entries["start"] - sizes.cumsum() + sizes, sizes) + np.arange(sizes.sum())
    ]
    demand = network.places["demand"].sum() or 1.0
    room = np.minimum(depots["capacity"], demand)
    all_routes = places + m + len(fleet)
    blocks = [
        (visits, np.repeat(each, sizes), np.ones(len(visits))),
        (entries["depot"], each, entries["load"] / demand),
        (places + entries["depot"], each, ones),
        (places + m + entries["vehicle"], each, ones),
        (np.full(count, all_routes), each, ones),
    ]
    rows, columns, values = map(np.concatenate, zip(*blocks))
    matrix = coo_array((values, (rows, columns)), shape=(all_routes + 1, count)).tocsc()
    upper = np.concatenate(
        [room / demand, np.ones(places - m), depots["max_routes"], fleet["count"], [math.inf]]
    )
    lower = np.full(len(upper), -math.inf)
    lower[m:places] = 1
    lower[-1] = math.ceil(network.places["demand"].sum() / max(fleet["capacity"].max(), 1e-300))

    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = matrix.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = entries["cost"].copy(), np.zeros(count), ones
    lp.row_lower_, lp.row_upper_ = lower, upper
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = (
        matrix.indptr,
        matrix.indices,
        matrix.data,
    )
    solver = highspy.Highs()
    options = {
        "output_flag": False,
        "threads": 1,
        "time_limit": seconds,
        "mip_max_nodes": _NODES,
        "mip_rel_gap": 1e-6,
        "mip_heuristic_run_rins": False,
        "mip_heuristic_run_rens": False,
        "mip_heuristic_run_root_reduced_cost": False,
        "mip_heuristic_run_feasibility_jump": False,
        "mip_allow_restart": False,
        "mip_detect_symmetry": False,
        "mip_pscost_minreliable": 0,
    }
    for name, value in options.items():
        solver.setOptionValue(name, value)
    solver.passModel(lp)
    return solver
