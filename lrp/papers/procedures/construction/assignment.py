"""Assigns clusters to depots: single-source capacitated facility location, through PuLP."""

import math

import numpy as np
import pulp

from lrp.papers.procedures.construction.transport_bound import Workspace, transport_bound, workspace
from lrp.toolkit.compiling.jit import kernel
from lrp.toolkit.highs import has_solution, solve_model
from lrp.toolkit.network import Network

# Limits by nodes, not by time, so that a result can be repeated.
_MILP_NODES = 100
_SUBSET_NODES = 20_000


def assign(
    network: Network, costs: np.ndarray, loads: np.ndarray, cutoff: float, seconds: float
) -> tuple[float, list[int]] | None:
    """The cost, and a depot for each cluster; None if nothing cheaper than `cutoff` was found."""
    depots, clusters = range(len(costs)), range(len(loads))
    whole = loads.sum() or 1.0
    room = np.minimum(network.depots["capacity"], whole) / whole
    model = pulp.LpProblem("assignment", pulp.LpMinimize)
    opened = [model.add_variable(f"y{i}", cat="Binary") for i in depots]
    serves = [[model.add_variable(f"x{i}_{g}", cat="Binary") for g in clusters] for i in depots]
    model += pulp.lpDot(network.depots["opening_cost"].tolist(), opened) + pulp.lpSum(
        pulp.lpDot(costs[i].tolist(), serves[i]) for i in depots
    )
    for g in clusters:
        model += pulp.lpSum(serves[i][g] for i in depots) == 1
    for i in depots:
        model += pulp.lpDot((loads / whole).tolist(), serves[i]) <= float(room[i]) * opened[i]
        model += pulp.lpSum(serves[i]) <= int(network.depots["max_routes"][i]) * opened[i]
        for g in clusters:
            model += serves[i][g] <= opened[i]
    model += pulp.lpDot(room.tolist(), opened) >= float(loads.sum() / whole)
    options = {"mip_max_nodes": _MILP_NODES, "objective_bound": cutoff, "mip_allow_restart": False}
    if not has_solution(solve_model(model, seconds, **options)):
        return None
    chosen = np.array([[x.value() > 0.5 for x in row] for row in serves])
    cost = costs[chosen].sum() + network.depots["opening_cost"][chosen.any(axis=1)].sum()
    return (cost, chosen.argmax(axis=0).tolist()) if cost < cutoff else None


def lower_bound(network: Network, costs: np.ndarray, loads: np.ndarray) -> float:
    """What `assign` costs at least; an estimate if there are too many sets of depots to try."""
    m, sites = len(costs), network.depots
    room = np.clip(sites["capacity"], 1e-300, 2 * loads.sum() + 1)
    order = np.lexsort((costs.sum(axis=1) + sites["opening_cost"], sites["opening_cost"] > 0))
    costs, work = costs[order], workspace(m, len(loads))
    # beyond[i]: the least cost of each cluster from depot i or a later one.
    beyond = np.ascontiguousarray(np.minimum.accumulate(costs[::-1])[::-1])
    stack = np.full((m + 1, len(loads)), np.inf), np.zeros(m + 1, np.int64), np.zeros(m)
    bound = _best_subset(
        costs, beyond, loads, room[order], sites["opening_cost"][order], *stack, work
    )
    if sites["max_routes"].min() >= len(loads):
        return bound
    routes = np.maximum(sites["max_routes"][order], 1e-300)
    return max(
        bound, transport_bound(costs, np.ones(len(loads)), routes, np.arange(m), np.zeros(m), work)
    )


@kernel
def _best_subset(
    costs: np.ndarray,
    beyond: np.ndarray,
    loads: np.ndarray,
    room: np.ndarray,
    opening: np.ndarray,
    serving: np.ndarray,
    chosen: np.ndarray,
    prices: np.ndarray,
    work: Workspace,
) -> float:
    """Depth first over the sets `chosen[:depth]`; `serving[depth]` holds their least costs."""
    best, depth, candidate, demand = math.inf, 0, 0, loads.sum()
    for _ in range(_SUBSET_NODES):
        while candidate == len(costs):
            # A depot that costs nothing is never left out; these come first.
            if depth == 0 or opening[chosen[depth - 1]] == 0:
                return best
            depth -= 1
            candidate = chosen[depth] + 1
        chosen[depth] = candidate
        paid = held = hope = nearest = 0.0
        for depot in chosen[: depth + 1]:
            paid, held = paid + opening[depot], held + room[depot]
        for point in range(len(loads)):
            serving[depth + 1, point] = min(serving[depth, point], costs[candidate, point])
            nearest += serving[depth + 1, point]
            hope += min(serving[depth, point], beyond[candidate, point])
        if held >= demand and paid + nearest < best:
            best = min(
                best, paid + transport_bound(costs, loads, room, chosen[: depth + 1], prices, work)
            )
        depth += paid + hope < best
        candidate += 1
    return best
