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
from lrp.lns.plans.routes import RouteArrays
from lrp.lns.preparation.problem import SearchProblem
from lrp.toolkit import highs
from lrp.toolkit.network import TINY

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
_CHEAPER = 1 - 1e-8  # new routes must cost less than this share of the present ones
_SIFTINGS = 6  # the most rounds in which routes enter the linear relaxation
_FIRST_SIFTED = 3  # routes for each customer with which it begins
_SIFTED_PER = 20  # it ends when less than one route for so many customers would enter
_ENTERING = -1e-6  # the reduced cost below which a route enters
_PIVOTS = 20  # the most steps of the simplex method in a round, for each customer
_SPARE_PIVOTS = 100  # and so many more
_PRIMAL_SIMPLEX = 4  # HiGHS's number for it
_KEPT = 2  # the most routes for each customer with which some annealing ended


class Candidates(NamedTuple):
    """Routes to choose from, the likeliest first. The first `own` are the region's present ones."""

    entries: np.ndarray
    stops: np.ndarray  # of one route after the other
    reloads: np.ndarray
    own: int


class _Model(NamedTuple):
    """A linear program with a column for each candidate."""

    matrix: Any
    lower: np.ndarray  # for each row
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
    entries = candidates.entries
    present = entries[: candidates.own]
    customers = int(present["size"].sum())
    to_beat = present["cost"].sum() * _CHEAPER
    model = _model(problem, candidates, residual)
    reduced = _reduced_costs(model, customers, stopped)
    if reduced is None:
        return None
    order = np.argsort(reduced, kind="stable")
    kept = order[entries["kept"][order] > 0][: _KEPT * customers]
    skips = np.flatnonzero(entries["skipped"])
    columns = np.unique(np.concatenate([np.arange(len(present)), kept, order[:routes], skips]))
    solver = _solver(model, **_OPTIONS, objective_bound=to_beat)
    _add(solver, model, columns, most=1.0)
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


def _reduced_costs(model: _Model, customers: int, stopped: Callable[[], bool]) -> np.ndarray | None:
    """Solve the linear relaxation by sifting, and return the reduced cost of every route.

    Most routes never enter it: they are priced outside, and the best are brought in. The result is
    None if it is `stopped` first.
    """
    pivots = _PIVOTS * customers + _SPARE_PIVOTS
    solver = _solver(model, presolve="off", simplex_iteration_limit=pivots)
    fresh = np.arange(min(_FIRST_SIFTED * customers, len(model.costs)))
    waiting = np.ones(len(model.costs), bool)
    for _ in range(_SIFTINGS):
        waiting[fresh] = False
        _add(solver, model, fresh, most=math.inf)
        if stopped():
            return None
        highs.run(solver, math.inf)
        reduced = model.costs - model.matrix.T @ np.array(solver.getSolution().row_dual)
        fresh = np.flatnonzero((reduced < _ENTERING) & waiting)
        if len(fresh) < customers / _SIFTED_PER:
            break
        fresh = fresh[np.argsort(reduced[fresh], kind="stable")[:customers]]
        highs.configured(solver, simplex_strategy=_PRIMAL_SIMPLEX)  # which keeps its basis
    return reduced


def _solver(model: _Model, **options: Any) -> Any:
    """A solver that has the model's rows, and no columns yet."""
    solver = highs.configured(highspy.Highs(), **options)
    none = np.zeros(0)
    status = solver.addRows(len(model.lower), model.lower, model.upper, 0, none, none, none)
    highs.checked(status, "the rows")
    return solver


def _add(solver: Any, model: _Model, columns: np.ndarray, most: float) -> None:
    """Give the solver these columns of the model, each with a value from 0 to `most`."""
    part = model.matrix[:, columns]
    count = len(columns)
    bounds = np.zeros(count), np.full(count, most)
    status = solver.addCols(
        count, model.costs[columns], *bounds, part.nnz, part.indptr[:-1], part.indices, part.data
    )
    highs.checked(status, "the routes")


def _model(problem: SearchProblem, candidates: Candidates, residual: Residual) -> _Model:
    """Build the rows: each customer, each depot's load and routes, each type, and all routes."""
    network = problem.network
    depots = len(network.depots)
    entries = candidates.entries
    present = entries[: candidates.own]
    customers = candidates.stops[: present["size"].sum()]
    demand = present["load"].sum()
    unit = (demand / len(customers)) or problem.loads.unit

    # The first row of each block.
    load_rows = len(customers)
    route_rows = load_rows + depots
    type_rows = route_rows + depots
    total_row = type_rows + len(network.fleet)
    once = np.ones(len(customers))
    room = residual.capacity[:depots] / unit
    upper = np.concatenate([once, room, residual.routes, residual.vehicles, [np.inf]])
    lower = np.full(len(upper), -np.inf)
    lower[:load_rows] = 1
    if not entries["skipped"].any():
        lower[total_row] = math.ceil(demand / max(network.fleet["capacity"].max(), TINY))

    # A column has one cell in each of the last four blocks, and then one for each of its stops.
    driven = np.where(entries["skipped"], 0.0, 1.0)
    cells = [
        (load_rows + entries["depot"], entries["load"] / unit),
        (route_rows + entries["depot"], driven),
        (type_rows + entries["vehicle"], driven),
        (total_row, driven),
    ]
    starts = np.r_[0, np.cumsum(entries["size"] + len(cells))]
    rows = np.full(starts[-1], -1, np.int32)
    values = np.ones(starts[-1])
    for offset, (row, value) in enumerate(cells):
        rows[starts[:-1] + offset] = row
        values[starts[:-1] + offset] = value
    row_of = np.zeros(len(network.places), np.int32)
    row_of[customers] = np.arange(len(customers))
    rows[rows < 0] = row_of[candidates.stops]
    matrix = sparse.csc_matrix((values, rows, starts), (len(upper), len(entries)))

    further_room = residual.capacity[depots:]
    if np.isfinite(further_room).any():
        matrix = sparse.vstack([matrix, *_further_loads(problem, candidates, unit)], "csc")
        upper = np.r_[upper, further_room / unit]
        lower = np.r_[lower, np.full(len(further_room), -np.inf)]
    return _Model(matrix=matrix, lower=lower, upper=upper, costs=entries["cost"].copy())


def _further_loads(problem: SearchProblem, candidates: Candidates, unit: float) -> list[Any]:
    """For each further kind of load, a block with a row for each depot, in this `unit` of load."""
    entries = candidates.entries
    _, *further = route_loads(problem, RouteArrays(candidates.stops, entries, candidates.reloads))
    cells = entries["depot"], np.arange(len(entries))
    shape = len(problem.network.depots), len(entries)
    return [sparse.csc_matrix((loads / unit, cells), shape) for loads in further]
