"""The project's own solver: try many sets of depots, then race the best and improve the leader."""

import math
from collections import Counter
from collections.abc import Callable
from itertools import chain, takewhile

import numpy as np

from lrp.lns.depots.race import race
from lrp.lns.depots.trials import Trials
from lrp.lns.locality import spatial_order
from lrp.lns.missing_roads import least_huge_distance
from lrp.lns.outcomes import Outcome
from lrp.lns.parameters import Parameters
from lrp.lns.refining import refine
from lrp.lns.regions import Regions
from lrp.lns.roads import network_and_roads
from lrp.lns.search import Search
from lrp.model.instance import FEATURES, Instance
from lrp.model.solution import Route, Solution
from lrp.model.verify import verify
from lrp.toolkit.context import Context
from lrp.toolkit.network import (
    Network,
    Tour,
    solution_of,
    tours_from,
    tours_of,
)

SUPPORTS = FEATURES
TAKES_START = TAKES_WORKERS = True
# The share of the budget for which huge distances are avoided: at most, and if no plan is found.
_AVOIDING, _AVOIDING_IN_VAIN = 0.9, 0.4


def search(instance: Instance, p: Parameters, context: Context) -> Solution | None:
    """The best plan found, or None if no feasible one was.

    Distances so huge that they seem to mean "no road" are first avoided as missing roads are. They
    are still distances: if a plan that drives one could be the cheapest, or the only one, the
    rest of the budget goes to a search that takes them as they are.
    """
    context.facts["iterations"], huge = 0, least_huge_distance(instance)
    if huge == math.inf:
        found = _attempt(instance, p, context, context.start)
    else:
        found = _avoiding_first(instance, p, context, huge)
    if found and not verify(instance, found).feasible:
        context.facts["nearest"] = found
        return None
    return found


def _avoiding_first(
    instance: Instance, p: Parameters, context: Context, huge: float
) -> Solution | None:
    """The better plan of a search without the `huge` distances and, if need be, one with them."""
    cheapest_use = huge * min(vehicle.cost_per_distance for vehicle in instance.vehicle_types)

    def undecided(s: Search) -> bool:
        if best := s.standings.best:
            return best.cost > cheapest_use * s.network.scale and s.budget.spent > _AVOIDING
        return s.budget.spent > _AVOIDING_IN_VAIN

    def cost(solution: Solution | None) -> float:
        return verify(instance, solution).cost if solution else math.inf

    first = _attempt(instance, p, context, context.start, huge, undecided)
    if cost(first) <= cheapest_use or context.facts.get("interrupted"):
        return first
    second = _attempt(instance, p, context, first or context.start)
    return min(second, first, key=cost) or first


def _attempt(
    instance: Instance,
    p: Parameters,
    context: Context,
    start: Solution | None,
    avoided: float = math.inf,
    stopping: Callable[[Search], bool] = lambda _: False,
) -> Solution | None:
    """The best plan, or else the one that breaks the limits least, with the budget that is left.

    Distances of `avoided` or more count as missing roads. `stopping` may end the search early.
    """
    order, m = spatial_order(instance, avoided), len(instance.depots)
    network, roads = network_and_roads(instance, order, avoided)
    numbers = (order[m:] - m).tolist()

    def solution(outcome: Outcome) -> Solution:
        return _relabelled(solution_of(network, tours_of(outcome.plan)), numbers)

    s = Search(network, roads, p, context, lambda best: context.report(lambda: solution(best)))
    try:
        if start and (tours := _fitting(network, _relabelled(start, np.argsort(numbers).tolist()))):
            s.complete(tours, frozenset(tour.depot for tour in tours))
        field = Trials(s).run()
        if s.standings.outcomes:
            regions = Regions(s)
            jobs = chain(race(s, regions, field), refine(s, regions))
            s.crew.work(takewhile(lambda _: not stopping(s), jobs))
    except KeyboardInterrupt:
        context.facts["interrupted"] = True
    context.facts["iterations"] += s.budget.done
    return solution(s.standings.leader) if s.standings.outcomes else None


def _relabelled(solution: Solution, numbers: list[int]) -> Solution:
    return Solution(
        [Route(r.depot, r.vehicle_type, [numbers[c] for c in r.customers]) for r in solution.routes]
    )


def _fitting(network: Network, start: Solution) -> list[Tour]:
    """The routes of `start` that the fleet and the route limits allow."""
    vehicles, routes, kept = Counter[int](), Counter[int](), []
    counts, limits = network.fleet["count"], network.depots["max_routes"]
    for tour in tours_from(network, start):
        if (
            vehicles[tour.vehicle] < counts[tour.vehicle]
            and routes[tour.depot] < limits[tour.depot]
        ):
            vehicles[tour.vehicle] += 1
            routes[tour.depot] += 1
            kept.append(tour)
    return kept
