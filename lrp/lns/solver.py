"""The project's own solver: try many sets of depots, then race the best and improve the leader."""

from collections import Counter
from itertools import chain

import numpy as np

from lrp.lns.depots.race import race
from lrp.lns.depots.trials import Trials
from lrp.lns.locality import renumbered
from lrp.lns.outcomes import Outcome
from lrp.lns.parameters import Parameters
from lrp.lns.refining import refine
from lrp.lns.regions import Regions
from lrp.lns.roads import network_and_roads, without_stand_ins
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


def search(instance: Instance, p: Parameters, context: Context) -> Solution | None:
    local, numbers = renumbered(without_stand_ins(instance))
    network, roads = network_and_roads(local)

    def solution(outcome: Outcome) -> Solution:
        return _relabelled(solution_of(network, tours_of(outcome.plan)), numbers)

    s = Search(network, roads, p, context, lambda best: context.report(lambda: solution(best)))
    standings = s.standings
    try:
        if context.start:
            start = _fitting(network, _relabelled(context.start, np.argsort(numbers).tolist()))
            if start:
                s.complete(start, frozenset(tour.depot for tour in start))
        field = Trials(s).run()
        if standings.outcomes:
            regions = Regions(s)
            s.crew.work(chain(race(s, regions, field), refine(s, regions)))
    except KeyboardInterrupt:
        context.facts["interrupted"] = True
    context.facts["iterations"] = s.budget.done
    if standings.best:
        return solution(standings.best)
    if standings.outcomes:
        # A huge distance that was taken for a missing road may be the only way.
        if verify(instance, nearest := solution(standings.leader)).feasible:
            return nearest
        context.facts["nearest"] = nearest
    return None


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
