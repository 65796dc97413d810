"""The project's own solver: race sets of depots, anneal the winners, recombine their routes."""

import math
import os
from collections import Counter
from dataclasses import dataclass

import numpy as np

from lrp.algorithms.context import Context
from lrp.algorithms.parameters import Checked, Count, Positive, Share, Size
from lrp.construct.depot_sets import Estimator
from lrp.construct.locality import renumbered
from lrp.construct.partitioning import recombine
from lrp.model.instance import Instance
from lrp.model.solution import Route, Solution
from lrp.search.network import Network, Plan, network_of, plan_of, solution_of, tours_from, tours_of
from lrp.search.sisr.annealer import Annealer, Outcome
from lrp.search.sisr.budget import Budget
from lrp.search.sisr.settings import Settings

TAKES_START = True
DEBUG = os.environ.get("DEBUG")


@dataclass(frozen=True)
class Parameters(Checked):
    iterations_per_customer: Positive  # the budget, when none is given
    mean_removed: Positive
    longest_string: Size
    split_rate: Share
    split_growth: Share
    blink_rate: Share
    near_customers: Count  # their routes are tried for an insertion
    far_routes: Count  # and so many more, drawn at random
    tail_rate: Share
    depot_rate: Share
    vehicle_rate: Share
    new_route_rate: Share
    infeasible_share: Share
    penalty_step: Share
    hot: Positive  # temperatures, in mean edge costs
    warm: Positive
    cold: Positive
    trial_hot: Positive
    trial_cold: Positive
    trial_iterations: Positive  # for each customer that a change of depots disturbs
    transport_weight: Positive
    explore_share: Share  # of the budget
    race_share: Share
    racers: Size
    anneal_iterations: Positive  # for each customer
    polish_share: Share
    pool_routes: Count
    partition_routes: Count


def search(instance: Instance, p: Parameters, context: Context) -> Solution | None:
    local, numbers = renumbered(instance)
    network = network_of(local)

    def solution(plan: Plan) -> Solution:
        return _relabelled(solution_of(network, tours_of(plan)), numbers)

    iterations = context.iterations
    if iterations is None and context.time_limit is None:
        iterations = round(p.iterations_per_customer * min(max(len(numbers), 10), 1000))
    budget = Budget(context.elapsed, context.time_limit, iterations)
    settings = Settings(*(getattr(p, name) for name in Settings._fields))
    annealer = Annealer(network, settings, context.rng)
    run = _Run(
        annealer, budget, p, context.rng, lambda plan: context.report(lambda: solution(plan()))
    )
    start = None
    if context.start:
        start = _fitting(network, _relabelled(context.start, np.argsort(numbers).tolist()))
    run.solve(start)
    context.facts["iterations"] = budget.done
    return solution(annealer.best.plan) if annealer.best else None


def _relabelled(solution: Solution, numbers: list[int]) -> Solution:
    return Solution(
        [Route(r.depot, r.vehicle_type, [numbers[c] for c in r.customers]) for r in solution.routes]
    )


def _fitting(network: Network, start: Solution) -> Plan:
    """The routes of `start` that the fleet and the route limits allow."""
    vehicles, routes, kept = Counter[int](), Counter[int](), []
    for tour in tours_from(network, start):
        if (
            vehicles[tour.vehicle] < network.fleet["count"][tour.vehicle]
            and routes[tour.depot] < network.depots["max_routes"][tour.depot]
        ):
            vehicles[tour.vehicle] += 1
            routes[tour.depot] += 1
            kept.append(tour)
    return plan_of(kept)


class _Run:
    def __init__(self, annealer, budget, p, rng, report):
        self.a, self.budget, self.p, self.rng, self.report = annealer, budget, p, rng, report
        self.n = len(annealer.customers)
        self.est = Estimator(annealer.network)
        self.tried = {}

    def log(self, what, o):
        if DEBUG:
            print(
                f"{self.budget.spent:.3f} {what} {o.cost:.1f} {'' if o.feasible else 'INF'} {sorted(o.depots)} R={len(o.plan.legs)}"
            )

    def note(self, o):
        used = frozenset(o.plan.legs["depot"].tolist()) | self.est.free
        if used != o.depots:
            self.tried.setdefault(o.depots, None)
            o = Outcome(o.plan, used, o.cost, o.feasible, o.penalties)
        old = self.tried.get(o.depots)
        if old is None or o.cost < old.cost or not old.feasible:
            self.tried[o.depots] = o
        return o

    def anneal(self, start, depots, its, hot, cold, focus=False):
        a = self.a
        if not a.begin(start, depots, self.est.prices(depots)):
            self.tried.setdefault(depots, None)
            return None
        seeds = a.disturbed() if focus else a.customers
        return self.note(
            a.run(
                self.budget.steps(its * len(seeds), hot * self.unit, cold * self.unit),
                seeds,
                self.report,
            )
        )

    def standings(self):
        return sorted((o for o in self.tried.values() if o), key=lambda o: o.cost)

    def solve(self, start):
        a, p, b, est, n = self.a, self.p, self.budget, self.est, self.n
        m = len(a.network.depots)
        choice = m > 1 and len(est.free) < m
        everything = frozenset(range(m))
        w = p.transport_weight
        first = everything
        if choice:
            minima = []
            limit = b.total / 1000
            for k in range(12):
                weight = w * (1, 0.7, 1.4)[k % 3]
                minima.append(
                    est.descend(
                        est.greedy(weight, self.rng.uniform(1 - 0.08 * k, 1 + 0.08 * k, m)),
                        weight,
                        self.rng,
                        limit,
                    )
                )
                if est.evaluations >= limit:
                    break
            first = min(minima, key=lambda d: est.cost(d, w))
        if not a.begin(plan_of([]), first):
            return
        its = min(p.trial_iterations * n, b.total / 20)
        self.unit = a.edge_cost()
        o = a.run(b.steps(its / 2, 0.1 * self.unit, 0.01 * self.unit), None, self.report)
        self.unit = a.edge_cost()
        o = self.note(o)
        if start is not None and a.begin(
            start, frozenset(start.legs["depot"].tolist()) | est.free or first
        ):
            self.note(a.run([], None, self.report))
        self.log("first", o)
        if choice:
            self.anneal(o, o.depots, its / n * 2, p.trial_hot, p.trial_cold)
            for d in dict.fromkeys(minima + est.ranked(w)[:8]):
                if d not in self.tried and b.spent < p.explore_share / 3:
                    o = self.anneal(
                        self.standings()[0], d, p.trial_iterations, p.trial_hot, p.trial_cold, True
                    )
                    if o:
                        self.log("seed", o)
            self.explore(p.explore_share)
            self.race(p.explore_share + p.race_share)
        # final anneals
        end = 1 - p.polish_share
        left = (end - b.spent) * b.total
        count = max(1, round(left / (p.anneal_iterations * n)))
        s0 = b.spent
        for k in range(count):
            lead = self.standings()[0]
            a.begin(lead, lead.depots)
            o = self.note(
                a.run(
                    b.until(
                        s0 + (end - s0) * (k + 1) / count, p.hot * self.unit, p.cold * self.unit
                    ),
                    None,
                    self.report,
                )
            )
            self.log("anneal", o)
        if a.best and p.pool_routes and b.spent < 1:
            plan = recombine(
                a.network,
                a.pool,
                a.best,
                p.pool_routes,
                p.partition_routes,
                b.seconds_until(1 - p.polish_share / 4),
            )
            if plan is not None:
                a.begin(Outcome(plan, a.best.depots, 0, True, a.best.penalties), a.best.depots)
                self.log("partition", self.note(a.run([])))
            elif DEBUG:
                print(f"{b.spent:.3f} no partition", a.pool.used)
        lead = a.best or self.standings()[0]
        a.begin(lead, lead.depots)
        self.log(
            "polish", a.run(b.until(1, p.warm * self.unit, p.cold * self.unit), None, self.report)
        )

    def explore(self, share):
        p, b, est = self.p, self.budget, self.est
        w = p.transport_weight
        queue = {}
        visits = Counter()
        while b.spent < share:
            table = self.standings()[:6]
            # the leader mostly; the others when its best neighbours are tried
            best = None
            for o in table:
                if o.depots not in queue:
                    if o is not table[0] and best is not None and visits[table[0].depots] < 6:
                        continue
                    here = est.cost(o.depots, w)
                    queue[o.depots] = sorted(
                        (
                            (est.cost(d, w) - here, i, d)
                            for i, d in enumerate(est.neighbours(o.depots))
                        ),
                        reverse=True,
                    )
                q = queue[o.depots]
                while q and q[-1][2] in self.tried:
                    q.pop()
                if q and (best is None or 2 * o.cost + q[-1][0] < best[0]):
                    best = 2 * o.cost + q[-1][0], o, q[-1][2], q[-1][0]
            if best is None or best[1].cost + best[3] > table[0].cost + 0.08 * self.unit * self.n:
                return
            _, base, depots, guess = best
            visits[base.depots] += 1
            o = self.anneal(base, depots, p.trial_iterations, p.trial_hot, p.trial_cold, True)
            if o:
                self.log(f"trial guess {guess:.0f} real {o.cost - base.cost:.0f}", o)

    def race(self, share):
        p, b = self.p, self.budget
        field = self.standings()[: p.racers]
        rounds = math.ceil(math.log2(len(field)))
        for r in range(rounds):
            lead = field[0].cost
            field = [o for o in field if o.cost < lead + 0.04 / (r + 1) * self.unit * self.n]
            if len(field) == 1 or b.spent >= share:
                return
            its = (share - b.spent) * b.total / (rounds - r) / len(field) / self.n
            for o in field:
                o = self.anneal(o, o.depots, its, p.hot, p.cold * 2)
                self.log(f"race {its:.0f}", o)
            field = self.standings()[: (len(field) + 1) // 2]
