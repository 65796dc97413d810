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
from lrp.lns.preparation.homes import PooledFleet, pooled_fleet
from lrp.lns.preparation.huge_costs import with_shrunk_costs
from lrp.lns.preparation.huge_distances import least_huge_distance
from lrp.lns.preparation.problem import problem_of
from lrp.lns.profiles import profiles_for
from lrp.lns.refining import refine
from lrp.lns.regions import Regions
from lrp.lns.resources.listing import RESOURCES, SWITCHES
from lrp.lns.running.workers import Job, together
from lrp.lns.search import Search
from lrp.model.instance import Instance
from lrp.model.solution import Route, Solution
from lrp.model.verify import verify
from lrp.toolkit.context import Context
from lrp.toolkit.network import Network

SUPPORTS = (
    *("several depots", "opening costs", "depot capacities", "route limits"),
    *("a limited fleet", "asymmetric distances", *sorted(SWITCHES)),
    *(feature for resource in RESOURCES for feature in resource.features),
)
TAKES_START = True
TAKES_WORKERS = True
TAKES_ROUTE_FUNCTION = True
_AVOIDING = 0.9  # the most of the budget for avoiding huge distances, while one may yet pay
_AVOIDING_IN_VAIN = 0.4  # the same while no plan without them has been found


def search(instance: Instance, p: Parameters, context: Context) -> Solution | None:
    """Return the best plan found, or None if no feasible one was.

    Distances so huge that they seem to mean "no road" are first avoided as missing roads are. They
    are still distances: if a plan that drives one could be the cheapest, or the only one, the
    rest of the budget goes to a search that takes them as they are.
    """
    context.findings.iterations = 0
    huge = least_huge_distance(instance)
    # Nothing bounds what a variant's function charges, so under one no other cost is huge.
    shrunk = instance if context.route_function else with_shrunk_costs(instance)
    if huge == math.inf or p.without == "avoiding":
        found = _search_once(shrunk, p, context, start=context.start)
    else:
        found = _avoiding_first(shrunk, p, context, huge=huge)
    cost = _cost(instance, found, context)
    # The search keeps a depot open, so it cannot find that none is worth its rent.
    if "optional customers" in instance.features and _cost(instance, Solution([]), context) < cost:
        return Solution([])
    if found and not verify(instance, found).feasible:
        context.findings.nearest = found
        return None
    return found


def _cost(instance: Instance, solution: Solution | None, context: Context) -> float:
    """The verifier's cost, which is infinite if there is no plan or it is infeasible."""
    if solution is None:
        return math.inf
    return context.cost(solution) if context.route_function else verify(instance, solution).cost


def _avoiding_first(
    instance: Instance, p: Parameters, context: Context, *, huge: float
) -> Solution | None:
    """The better plan of a search without the `huge` distances and, if need be, one with them."""
    cheapest_use = huge * min(vehicle.cost_per_distance for vehicle in instance.vehicle_types)

    def is_time_for_second(s: Search) -> bool:
        """Whether to stop avoiding. It also holds back budget while that may yet happen."""
        best = s.plans.best
        if best and best.cost <= cheapest_use * s.network.scale:
            s.budget.ceiling = 1.0
            return False
        s.budget.ceiling = _AVOIDING
        return s.budget.spent >= (_AVOIDING if best else _AVOIDING_IN_VAIN)

    first = _search_once(
        instance, p, context, start=context.start, avoided=huge, stopping=is_time_for_second
    )
    if _cost(instance, first, context) <= cheapest_use or context.findings.interrupted:
        return first
    second = _search_once(instance, p, context, start=first or context.start)
    if second is None or _cost(instance, first, context) < _cost(instance, second, context):
        return first
    return second


def _search_once(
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
    # A variant's function may tell apart the types that would be pooled.
    fleet = PooledFleet(instance, []) if context.route_function else pooled_fleet(instance)
    problem = problem_of(fleet.instance, avoided, context.route_function)
    depot_count = len(instance.depots)

    def solution(found: PricedPlan) -> Solution:
        return fleet.restored(solution_of(found.plan, problem.order - depot_count))

    def report(best: PricedPlan) -> None:
        context.report(lambda: solution(best))

    s = Search(problem, p.under(profiles_for(problem)), context, report)
    try:
        routes = fitting(problem.network, fleet.pooled(start)) if start else []
        if routes:
            places = np.argsort(problem.order)[depot_count:]
            s.complete(arrays_of(routes, places), frozenset(route.depot for route in routes))
        field = Trials(s).run()
        if s.plans.by_depots:
            regions = Regions(s)
            transfers = Transfers(s, field)
            racing = race(s, regions, transfers, field)
            # A long opening must wait for the race's last result, which may change the leader.
            first = together(racing) if regions.has_long_opening else racing
            jobs = chain(first, refine(s, regions, transfers))
            s.workers.work(_until(lambda: stopping(s), jobs))
    except KeyboardInterrupt:
        context.findings.interrupted = True
        for plan in s.under_way.plans():
            s.plans.enter(plan)
    context.findings.iterations = (context.findings.iterations or 0) + s.budget.done
    return solution(s.plans.leader) if s.plans.by_depots else None


def _until(stopped: Callable[[], bool], jobs: Iterator[Job | None]) -> Iterator[Job | None]:
    """The jobs until `stopped`, which is asked first: to make a job is to spend its budget."""
    if stopped():
        return
    for job in jobs:
        yield job
        if stopped():
            return


def fitting(network: Network, start: Solution) -> list[Route]:
    """The routes of `start` that the fleet and the route limits allow."""
    vehicles: Counter[int] = Counter()
    departures: Counter[int] = Counter()
    kept = []
    for route in start.routes:
        has_vehicle = vehicles[route.vehicle_type] < network.fleet["count"][route.vehicle_type]
        may_depart = departures[route.depot] < network.depots["max_routes"][route.depot]
        if route.customers and has_vehicle and may_depart:
            vehicles[route.vehicle_type] += 1
            departures[route.depot] += 1
            kept.append(route)
    return kept
