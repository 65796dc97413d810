"""The frame of an improvement phase: a granular search that starts from the construction."""

from collections.abc import Callable
from typing import Any

from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.papers.granular.state import Rules
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.construction.phase import initial_routes
from lrp.papers.procedures.parameter_groups import Construction, Granular, Improvement, Penalised
from lrp.papers.procedures.routing.vrph import Vrph
from lrp.toolkit.context import Context
from lrp.toolkit.network import Network, Tour, network_of


def improving(
    improve: Callable[[Walk, Any, Context], None], **rules: Any
) -> Callable[[Instance, Any, Context], Solution | None]:
    """The `search` of a method that builds S0 by the hybrid procedure and then improves it.

    `rules` are fields of the kernel's `Rules`. The fact `search_seconds` is the CPU time without
    the construction.
    """

    def search(instance: Instance, p: Improvement, context: Context) -> Solution | None:
        network = network_of(instance)
        tours = initial_routes(network, p, context)
        if not tours:
            return None
        began = context.elapsed()
        if p.search_time:
            end = began + p.search_time * len(instance.customers)
            context.time_limit = min(context.time_limit or end, end)
        walk = start_walk(network, tours, p, context, **rules)
        improve(walk, p, context)
        while p.search_time and not context.expired():
            walk.restore_best()
            improve(walk, p, context)
        context.findings.search_seconds = round(context.elapsed() - began, 5)
        return walk.best_solution()

    return search


def start_walk(network: Network, tours: list[Tour], p: Any, context: Context, **rules: Any) -> Walk:
    """Return a walk from these routes, with the penalties and the sparse graph that `p` gives.

    Its `Rules` are the parameters of the same names, and the further `rules`.
    """
    named = {name: getattr(p, name) for name in Rules._fields if hasattr(p, name)}
    walk = Walk(network, tours, context.rng, Rules(**named, **rules))
    if isinstance(p, Penalised):
        _set_penalties(walk, p)
    if isinstance(p, Granular) and p.granular:
        walk.sparsify(p.sparsification)
        walk.admit_edges()
    context.report(walk.best_solution())
    return walk


def _set_penalties(walk: Walk, p: Penalised) -> None:
    """Turn the papers' penalties, which are shares of F1(S0), into prices."""
    network = walk.network
    first = float(walk.cost) or 1.0
    most = p.penalty_max * first
    for_load = for_time = (p.penalty_min * first) or 1.0
    if p.penalty_floor:
        for_time = p.penalty_floor * float(network.fleet["rate"].mean() or 1.0)
        demand = (network.places["demand"].sum() / walk.size) or 1.0
        for_load = for_time * float(walk.tally.mean_edge / demand)
    walk.rules = walk.rules._replace(
        penalty_min=min(most, for_load), time_penalty_min=min(most, for_time), penalty_max=most
    )
    walk.set_penalties(p.route_penalty * first, p.depot_penalty * first)


def vrph_for(walk: Walk, p: Construction, context: Context) -> Vrph:
    """Return procedure VRPH for a walk's network, with the run's random numbers and clock."""
    return Vrph(
        walk.network, context.rng, context.remaining, moves=p.vrph_moves, ejections=p.vrph_ejections
    )
