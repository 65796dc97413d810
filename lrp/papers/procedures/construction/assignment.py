"""Assigns clusters to depots: single-source capacitated facility location, through PuLP."""

import math
from typing import NamedTuple

import numpy as np
import pulp

from lrp.papers.granular.tolerances import TINY
from lrp.papers.procedures.construction.transport_bound import Workspace, transport_bound, workspace
from lrp.toolkit.compiling.jit import kernel
from lrp.toolkit.highs import has_solution, solve_model
from lrp.toolkit.network import Network

# Limits by nodes, not by time, so that a result can be repeated.
_MILP_NODES = 100
_SUBSET_NODES = 20_000


class Assignment(NamedTuple):
    """A depot for each cluster, and the cost of the routes and of opening those depots."""

    cost: float
    depots: list[int]


def assign(
    network: Network, costs: np.ndarray, loads: np.ndarray, *, cutoff: float, seconds: float
) -> Assignment | None:
    """Return the cheapest assignment found, or None if none is cheaper than `cutoff`.

    `costs` has a line for each depot and a column for each cluster; `loads` are the clusters'.
    """
    depots = range(len(costs))
    clusters = range(len(loads))
    whole = loads.sum() or 1.0
    room = np.minimum(network.depots["capacity"], whole) / whole
    model = pulp.LpProblem("assignment", pulp.LpMinimize)
    # As in the papers, i is a depot and g a cluster.
    opened = [model.add_variable(f"y{i}", cat="Binary") for i in depots]
    serves = [[model.add_variable(f"x{i}_{g}", cat="Binary") for g in clusters] for i in depots]
    opening_cost = pulp.lpDot(network.depots["opening_cost"].tolist(), opened)
    model += opening_cost + pulp.lpSum(pulp.lpDot(costs[i].tolist(), serves[i]) for i in depots)
    for g in clusters:
        model += pulp.lpSum(serves[i][g] for i in depots) == 1
    for i in depots:
        model += pulp.lpDot((loads / whole).tolist(), serves[i]) <= float(room[i]) * opened[i]
        model += pulp.lpSum(serves[i]) <= int(network.depots["max_routes"][i]) * opened[i]
        for g in clusters:
            model += serves[i][g] <= opened[i]
    model += pulp.lpDot(room.tolist(), opened) >= float(loads.sum() / whole)
    solver = solve_model(
        model, seconds, mip_max_nodes=_MILP_NODES, objective_bound=cutoff, mip_allow_restart=False
    )
    if not has_solution(solver):
        return None
    chosen = np.array([[round(variable.value()) == 1 for variable in line] for line in serves])
    cost = costs[chosen].sum() + network.depots["opening_cost"][chosen.any(axis=1)].sum()
    return Assignment(cost, chosen.argmax(axis=0).tolist()) if cost < cutoff else None


def lower_bound(network: Network, costs: np.ndarray, loads: np.ndarray) -> float:
    """What `assign` costs at least; an estimate if there are too many sets of depots to try."""
    depots, clusters = costs.shape
    opening = network.depots["opening_cost"]
    room = np.clip(network.depots["capacity"], TINY, 2 * loads.sum() + 1)
    order = np.lexsort((costs.sum(axis=1) + opening, opening > 0))
    costs = costs[order]
    work = workspace(depots, clusters)
    bound = _best_subset(
        costs=costs,
        beyond=np.ascontiguousarray(np.minimum.accumulate(costs[::-1])[::-1]),
        loads=loads,
        room=room[order],
        opening=opening[order],
        serving=np.full((depots + 1, clusters), np.inf),
        chosen=np.zeros(depots + 1, np.int64),
        prices=np.zeros(depots),
        work=work,
    )
    if network.depots["max_routes"].min() >= clusters:
        return bound
    # A limit on routes is a capacity too, of which each cluster takes one unit.
    by_routes = transport_bound(
        costs,
        loads=np.ones(clusters),
        room=np.maximum(network.depots["max_routes"][order], TINY),
        depots=np.arange(depots),
        best_prices=np.zeros(depots),
        work=work,
    )
    return max(bound, by_routes)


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
    """Return the least bound of any set of depots, going depth first over `chosen[:depth]`.

    `serving[depth]` holds each cluster's least cost from that set, and `beyond[i]` its least cost
    from depot i or a later one.
    """
    demand = loads.sum()
    best = math.inf
    depth = candidate = 0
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
            paid += opening[depot]
            held += room[depot]
        for point in range(len(loads)):
            serving[depth + 1, point] = min(serving[depth, point], costs[candidate, point])
            nearest += serving[depth + 1, point]
            hope += min(serving[depth, point], beyond[candidate, point])
        if held >= demand and paid + nearest < best:
            transport = transport_bound(costs, loads, room, chosen[: depth + 1], prices, work)
            best = min(best, paid + transport)
        if paid + hope < best:
            depth += 1
        candidate += 1
    return best
