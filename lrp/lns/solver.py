"""The project's own solver: race sets of depots, anneal the winner, recombine its routes."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from lrp.lns.annealer import Annealer
from lrp.lns.budget import Budget
from lrp.lns.depot_race import FEWEST_COUNTED, Race
from lrp.lns.kernel.settings import Settings
from lrp.lns.locality import renumbered
from lrp.lns.parameters import Parameters
from lrp.lns.recombination import recombine
from lrp.lns.roads import network_and_roads, without_stand_ins
from lrp.model.instance import FEATURES, Instance
from lrp.model.solution import Route, Solution
from lrp.model.verify import verify
from lrp.toolkit.context import Context
from lrp.toolkit.network import (
    Network,
    Plan,
    plan_of,
    solution_of,
    tours_from,
    tours_of,
)

SUPPORTS = FEATURES
TAKES_START = True
_MOST_COUNTED = 1000  # customers beyond these do not lengthen the default budget
_FEWEST_TRIALS = 100  # a trial takes at most this part of the budget
_SETTLED = 3  # after so many annealings with the best cost, most turns go to other sets
_THOROUGH = 1000  # iterations for each customer from which an annealing starts at full heat


def search(instance: Instance, p: Parameters, context: Context) -> Solution | None:
    local, numbers = renumbered(without_stand_ins(instance))
    network, roads = network_and_roads(local)

    def solution(plan: Plan) -> Solution:
        return _relabelled(solution_of(network, tours_of(plan)), numbers)

    def report(plan: Callable[[], Plan]) -> None:
        context.report(lambda: solution(plan()))

    iterations = context.iterations
    if iterations is None and context.time_limit is None:
        iterations = round(
            p.iterations_per_customer * min(max(len(numbers), FEWEST_COUNTED), _MOST_COUNTED)
        )
    budget = Budget(context.elapsed, context.time_limit, iterations)
    settings = Settings(*(getattr(p, name) for name in Settings._fields))
    # With few customers, one merged route is worth much, and the penalties must catch up sooner.
    haste = max(1, FEWEST_COUNTED / len(numbers))
    settings = settings._replace(penalty_step=min(0.5, haste * p.penalty_step))
    annealer = Annealer(network, roads, settings, context.rng, report)
    race = Race(
        annealer, budget, context.rng, partial(_temperatures, p), p.transport_weight, p.restart_rate
    )
    if context.start:
        start = _fitting(network, _relabelled(context.start, np.argsort(numbers).tolist()))
        if len(start.legs) and annealer.begin(start, race.depots_of(start)):
            race.note(annealer.run([]))

    _choose_depots(race, p)
    if race.standings():
        _anneal(race, p)
        _partition(race, p)
        leader = annealer.best or race.standings()[0]
        annealer.begin(leader, leader.depots)
        last = annealer.run(budget.until(1, p.warm, p.cold / 2))
    context.facts["iterations"] = budget.done
    if annealer.best:
        return solution(annealer.best.plan)
    if race.standings():
        # A huge distance that was taken for a missing road may be the only way.
        if verify(instance, nearest := solution(last.plan)).feasible:
            return nearest
        context.facts["nearest"] = nearest
    return None


def _temperatures(p: Parameters, iterations: float) -> tuple[float, float]:
    """A short annealing has no time to settle what a hot start would stir up."""
    return max(p.cold, p.hot * math.sqrt(min(1, iterations / _THOROUGH))), p.cold


def _choose_depots(race: Race, p: Parameters) -> None:
    annealer, budget = race.annealer, race.budget
    first, *others = race.shortlist()
    trial = min(p.trial_iterations, budget.total / race.size / _FEWEST_TRIALS)
    if annealer.begin(plan_of([]), first) or annealer.begin(plan_of([]), first := race.everything):
        built = race.note(annealer.run(budget.steps(trial * race.size / 2, 0.1, 0.01)))
        annealer.calibrate()
        if race.has_choice:
            race.attempt(built, first, 3 * trial)
            for depots in others:
                if budget.spent < p.explore_end / 3:
                    race.attempt(race.standings()[0], depots, trial)
            if annealer.best is None:
                race.attempt(built, race.everything, trial)
            race.explore(trial, p.explore_end)
            race.halve(p.racers, p.anneal_iterations / 2, p.race_end)


def _anneal(race: Race, p: Parameters) -> None:
    """Several runs, some from new starts: their best routes differ, and recombine."""
    annealer, budget = race.annealer, race.budget
    first = budget.spent
    each = (p.anneal_end - first) * budget.total / race.size
    runs = max(1, round(each / p.anneal_iterations))
    costs: list[float] = []
    for run in range(runs):
        until = first + (p.anneal_end - first) * (run + 1) / runs
        if budget.spent >= until:
            continue
        start = race.standings()[0]
        settled = sum(math.isclose(cost, start.cost) for cost in costs) >= _SETTLED
        if (run % 3 == 1) != settled:
            start = race.contender(settled)
        hot, cold = _temperatures(p, each / runs)
        if run:
            race.restart(start)
            hot *= p.heat_spread ** race.generator.random()
        else:
            annealer.begin(start, start.depots)
        outcome = race.note(annealer.run(budget.until(until, hot, cold)))
        annealer.enshrine(outcome)
        costs.append(outcome.cost)


def _partition(race: Race, p: Parameters) -> None:
    """Ever larger pools while there is time; with no time limit, one pool."""
    annealer, budget, routes = race.annealer, race.budget, p.pool_routes
    while routes and annealer.best and (seconds := budget.seconds_until(p.partition_end)) > 0.05:
        annealer.enshrine(best := annealer.best)
        if plan := recombine(annealer.network, annealer.pool, best, routes, seconds):
            annealer.begin(replace(best, plan=plan), best.depots)
            annealer.run([])
        hurried = budget.seconds_until(p.partition_end) < 0.6 * seconds
        routes = 0 if hurried or seconds == math.inf or routes >= 16 * p.pool_routes else 2 * routes


def _relabelled(solution: Solution, numbers: list[int]) -> Solution:
    return Solution(
        [Route(r.depot, r.vehicle_type, [numbers[c] for c in r.customers]) for r in solution.routes]
    )


def _fitting(network: Network, start: Solution) -> Plan:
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
    return plan_of(kept)
