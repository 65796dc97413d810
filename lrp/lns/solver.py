"""The project's own solver: try many sets of depots, then race the best and improve the leader."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import chain

import numpy as np

from lrp.lns.depots.race import race
from lrp.lns.depots.transfers import Transfers
from lrp.lns.depots.trials import Trials
from lrp.lns.parameters import Parameters
from lrp.lns.plans.priced import PricedPlan
from lrp.lns.plans.routes import arrays_of, solution_of
from lrp.lns.preparation.homes import pooled_fleet
from lrp.lns.preparation.huge_costs import with_shrunk_costs
from lrp.lns.preparation.huge_distances import least_huge_distance
from lrp.lns.preparation.locality import spatial_order
from lrp.lns.preparation.problem import SearchProblem, problem_of
from lrp.lns.refining import refine
from lrp.lns.regions import Regions
from lrp.lns.resources.listing import RESOURCES, SWITCHES
from lrp.lns.running.workers import Job
from lrp.lns.search import Search
from lrp.model.instance import Instance
from lrp.model.solution import Route, Solution
from lrp.model.verify import verify
from lrp.toolkit.context import Context
from lrp.toolkit.network import Network, customers_of

SUPPORTS = (
    *("several depots", "opening costs", "depot capacities", "route limits"),
    *("a limited fleet", "asymmetric distances", *sorted(SWITCHES)),
    *(feature for resource in RESOURCES for feature in resource.features),
)
TAKES_START = TAKES_WORKERS = True
# The share of the budget for which huge distances are avoided: at most, and if no plan is found.
_AVOIDING, _AVOIDING_IN_VAIN = 0.9, 0.4
_SPARSE = 0.1  # the share of the short roads that must be missing for the `sparse_` parameters
_BARRED = 0.2  # the share of the pairs of a customer and a vehicle type for the `barred_` ones


def search(instance: Instance, p: Parameters, context: Context) -> Solution | None:
    """The best plan found, or None if no feasible one was.

    Distances so huge that they seem to mean "no road" are first avoided as missing roads are. They
    are still distances: if a plan that drives one could be the cheapest, or the only one, the
    rest of the budget goes to a search that takes them as they are.
    """
    context.findings.iterations, huge = 0, least_huge_distance(instance)
    shrunk = with_shrunk_costs(instance)
    if huge == math.inf or p.without == "avoiding":
        found = _attempt(shrunk, p, context, start=context.start)
    else:
        found = _avoiding_first(shrunk, p, context, huge)
    cost = _cost(instance, found)
    # The search keeps a depot open, so it cannot find that none is worth its rent.
    if "optional customers" in instance.features and verify(instance, Solution([])).cost < cost:
        return Solution([])
    if found and cost == math.inf:
        context.findings.nearest = found
        return None
    return found


def _cost(instance: Instance, solution: Solution | None) -> float:
    """The verifier's cost, which is infinite if there is no plan or it is infeasible."""
    return verify(instance, solution).cost if solution else math.inf


def _avoiding_first(
    instance: Instance, p: Parameters, context: Context, huge: float
) -> Solution | None:
    """The better plan of a search without the `huge` distances and, if need be, one with them."""
    cheapest_use = huge * min(vehicle.cost_per_distance for vehicle in instance.vehicle_types)

    def undecided(s: Search) -> bool:
        """Whether it is time for the second search. While that may come, keep a part for it."""
        best = s.plans.best
        decided = best is not None and best.cost <= cheapest_use * s.network.scale
        s.budget.ceiling = 1.0 if decided else _AVOIDING
        return not decided and s.budget.spent >= (_AVOIDING if best else _AVOIDING_IN_VAIN)

    first = _attempt(instance, p, context, start=context.start, avoided=huge, stopping=undecided)
    if _cost(instance, first) <= cheapest_use or context.findings.interrupted:
        return first
    second = _attempt(instance, p, context, start=first or context.start)
    return min(second, first, key=lambda own: _cost(instance, own)) or first


def _attempt(
    instance: Instance,
    p: Parameters,
    context: Context,
    *,
    start: Solution | None,
    avoided: float = math.inf,
    stopping: Callable[[Search], bool] = lambda _: False,
) -> Solution | None:
    """The best plan, or else the one that breaks the limits least, with the budget that is left.

    Distances of `avoided` or more count as missing roads. `stopping` may end the search early.
    """
    order, m = spatial_order(instance, avoided), len(instance.depots)
    fleet = pooled_fleet(instance)
    problem = problem_of(fleet.instance, order, avoided)
    p = _suited(p, problem)

    def solution(found: PricedPlan) -> Solution:
        return fleet.restored(solution_of(found.plan, order - m))

    s = Search(problem, p, context, lambda best: context.report(lambda: solution(best)))
    try:
        if start and (routes := _fitting(problem.network, fleet.pooled(start))):
            s.complete(arrays_of(routes, np.argsort(order)[m:]), frozenset(r.depot for r in routes))
        field = Trials(s).run()
        if s.plans.by_depots:
            regions, transfers = Regions(s), Transfers(s, field)
            jobs = chain(race(s, regions, transfers, field), refine(s, regions, transfers))
            s.workers.work(_until(lambda: stopping(s), jobs))
    except KeyboardInterrupt:
        context.findings.interrupted = True
    context.findings.iterations = (context.findings.iterations or 0) + s.budget.done
    return solution(s.plans.leader) if s.plans.by_depots else None


def _suited(p: Parameters, problem: SearchProblem) -> Parameters:
    """The parameters for this kind of instance, each in the place of its plain namesake."""
    if problem.roads.missing_share > _SPARSE and p.without != "sparse profile":
        p = p.preferring("sparse_")
    if problem.instance.scheduled and p.without != "window profile":
        p = p.preferring("window_")
        barred = problem.resources.allowed.by_vehicle[:, customers_of(problem.network)].mean()
        if barred > _BARRED and p.without != "barred profile":
            p = p.preferring("barred_")
    return p


def _until(stopped: Callable[[], bool], jobs: Iterator[Job]) -> Iterator[Job]:
    """The jobs until `stopped`, which is asked first: to make a job is to spend its budget."""
    while not stopped() and (job := next(jobs, None)):
        yield job


def _fitting(network: Network, start: Solution) -> list[Route]:
    """The routes of `start` that the fleet and the route limits allow."""
    vehicles, routes, kept = Counter[int](), Counter[int](), []
    counts, limits = network.fleet["count"], network.depots["max_routes"]
    for route in (route for route in start.routes if route.customers):
        kind, depot = route.vehicle_type, route.depot
        if vehicles[kind] < counts[kind] and routes[depot] < limits[depot]:
            vehicles[kind] += 1
            routes[depot] += 1
            kept.append(route)
    return kept
