"""Chooses from a pool the cheapest routes that visit each customer of a region once, with HiGHS.

The linear relaxation ranks the routes, and a small integer program picks among the first.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy import sparse

from lrp.lns.kernel.pool import PRICED_ROUTE
from lrp.lns.plans.priced import Residual, route_loads
from lrp.lns.plans.routes import (
    RouteArrays,
)
from lrp.lns.preparation.problem import SearchProblem
from lrp.toolkit import highs

# The pool is small and a good solution is known: the time is better spent on branching.
_OPTIONS = {
    "mip_max_nodes": 50,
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
_SIFTINGS = 6
_KEPT = 2  # the most routes for each customer with which some annealing ended


class Candidates(NamedTuple):
    """Routes to choose from, the likeliest first. The first `own` are the region's present ones."""

    entries: np.ndarray
    stops: np.ndarray  # of one route after the other
    reloads: np.ndarray
    own: int


class _Model(NamedTuple):
    matrix: Any
    lower: np.ndarray
    upper: np.ndarray
    costs: np.ndarray


def recombine(
    problem: SearchProblem,
    candidates: Candidates,
    residual: Residual,
    routes: int,
    stopped: Callable[[], bool],
) -> RouteArrays | None:
    """Return routes for the region that are cheaper than its present ones, or None.

    The integer program gets the present routes, those with which annealings ended, and so many
    further `routes` of the least reduced cost.
    """
    entries, model = candidates.entries, _model(problem, candidates, residual)
    n = int(entries["size"][: candidates.own].sum())
    to_beat = entries["cost"][: candidates.own].sum() * (1 - 1e-8)
    reduced = _reduced_costs(model, n, stopped)
    if reduced is None:
        return None
    order = np.argsort(reduced, kind="stable")
    kept = order[entries["kept"][order] > 0]
    columns = np.unique(
        np.r_[
            : candidates.own, kept[: _KEPT * n], order[:routes], np.flatnonzero(entries["skipped"])
        ]
    )
    solver = _solver(model, **_OPTIONS, objective_bound=to_beat)
    _add(solver, model, columns, 1.0)
    count = len(columns)
    solver.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))
    highs.run_until(solver, stopped)
    if not highs.has_solution(solver) or solver.getObjectiveValue() >= to_beat:
        return None
    chosen = np.zeros(len(entries), bool)
    chosen[columns] = np.array(solver.getSolution().col_value) > 0.5
    headers = np.zeros(chosen.sum(), PRICED_ROUTE)
    for name in ("depot", "vehicle", "size", "load", "cost", "skipped"):
        headers[name] = entries[name][chosen]
    stops = np.repeat(chosen, entries["size"])
    return RouteArrays(candidates.stops[stops].astype(np.int64), headers, candidates.reloads[stops])


def _reduced_costs(model: _Model, n: int, stopped: Callable[[], bool]) -> np.ndarray | None:
    """Solve the linear relaxation by sifting, and return the reduced cost of every route.

    Most routes never enter it: they are priced outside, and the best are brought in. The result is
    None if it is `stopped` first.
    """
    solver = _solver(model, presolve="off", simplex_iteration_limit=20 * n + 100)
    fresh, waiting = np.arange(min(3 * n, len(model.costs))), np.ones(len(model.costs), bool)
    for _ in range(_SIFTINGS):
        waiting[fresh] = False
        _add(solver, model, fresh, math.inf)
        if stopped():
            return None
        highs.run(solver, math.inf)
        reduced = model.costs - model.matrix.T @ np.array(solver.getSolution().row_dual)
        fresh = np.flatnonzero((reduced < -1e-6) & waiting)
        if len(fresh) < n / 20:
            break
        fresh = fresh[np.argsort(reduced[fresh], kind="stable")[:n]]
        highs.configured(solver, simplex_strategy=4)  # primal, which keeps its basis
    return reduced


def _solver(model: _Model, **options: Any) -> Any:
    solver, none = highs.configured(highspy.Highs(), **options), np.zeros(0)
    highs.checked(
        solver.addRows(len(model.lower), model.lower, model.upper, 0, none, none, none), "the rows"
    )
    return solver


def _add(solver: Any, model: _Model, columns: np.ndarray, most: float) -> None:
    part, count = model.matrix[:, columns], len(columns)
    bounds = np.zeros(count), np.full(count, most)
    status = solver.addCols(
        count, model.costs[columns], *bounds, part.nnz, part.indptr[:-1], part.indices, part.data
    )
    highs.checked(status, "the routes")


def _model(problem: SearchProblem, candidates: Candidates, residual: Residual) -> _Model:
    """Build the rows: each customer, each depot's load and routes, each type, and all routes."""
    network = problem.network
    entries, m, count = candidates.entries, len(network.depots), len(candidates.entries)
    customers = candidates.stops[: entries["size"][: candidates.own].sum()]
    n, demand = len(customers), entries["load"][: candidates.own].sum()
    row_of = np.zeros(len(network.places), np.int32)
    row_of[customers] = np.arange(n)
    unit, last = demand / n or problem.loads.unit, n + 2 * m + len(network.fleet)
    upper = np.concatenate(
        [np.ones(n), residual.capacity[:m] / unit, residual.routes, residual.vehicles, [np.inf]]
    )
    lower = np.full(last + 1, -np.inf)
    lower[:n] = 1
    if not entries["skipped"].any():
        lower[-1] = math.ceil(demand / max(network.fleet["capacity"].max(), 1e-300))

    starts = np.r_[0, np.cumsum(entries["size"] + 4)]
    rows, values = np.full(starts[-1], -1, np.int32), np.ones(starts[-1])
    sides = n + entries["depot"], n + m + entries["depot"], n + 2 * m + entries["vehicle"], last
    for offset, side in enumerate(sides):
        rows[starts[:-1] + offset], values[starts[:-1] + offset] = side, ~entries["skipped"]
    rows[rows < 0], values[starts[:-1]] = row_of[candidates.stops], entries["load"] / unit
    matrix = sparse.csc_matrix((values, rows, starts), (last + 1, count))
    if np.isfinite(residual.capacity[m:]).any():
        # Each depot has a row for each further kind of load too.
        loads = route_loads(problem, RouteArrays(candidates.stops, entries, candidates.reloads))[1:]
        cells = entries["depot"], np.arange(count)
        further = (sparse.csc_matrix((each / unit, cells), (m, count)) for each in loads)
        matrix = sparse.vstack([matrix, *further], "csc")
        upper = np.r_[upper, residual.capacity[m:] / unit]
        lower = np.r_[lower, np.full(len(upper) - len(lower), -np.inf)]
    return _Model(matrix, lower, upper, entries["cost"].copy())
