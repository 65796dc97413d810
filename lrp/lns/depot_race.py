"""Finds the set of depots for `lns`: estimate many, try the likely ones, race the best."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import takewhile

import numpy as np

from lrp.lns.annealer import Annealer, DepotSet, Outcome
from lrp.lns.budget import Budget
from lrp.lns.depot_sets import Estimator
from lrp.toolkit.network import Plan, plan_of

# A smaller instance counts as this large: penalties need time to adapt, and trials are noisy.
FEWEST_COUNTED = 20
_DESCENTS = 12
_WEIGHTS = (1.0, 0.7, 1.4)  # descents vary the weight of transport, which is only a guess
_ITERATIONS_PER_ESTIMATE = 1000  # of the whole budget, for each set that the descents may price
_BASES = 6  # the best so many sets have their neighbours tried
# Shares of the driving cost by which a set may trail the leader and still be tried, or raced.
_TRIAL_MARGIN, _RACE_MARGIN, _CLOSE_MARGIN = 0.1, 0.08, 0.01
_LOCAL_SHARE = 0.5  # a change that disturbs fewer of the customers is made on the leader's routes


@dataclass
class Race:
    annealer: Annealer
    budget: Budget
    generator: np.random.Generator
    temperatures: Callable[[float], tuple[float, float]]  # for so many iterations a customer
    weight: float  # of transport in the estimate
    restart_rate: float
    outcomes: dict[DepotSet, Outcome | None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.estimator = Estimator(self.annealer.network, self.annealer.roads.depot_trips)
        self.everything = frozenset(range(len(self.annealer.network.depots)))
        self.size = max(len(self.annealer.customers), FEWEST_COUNTED)
        self.has_choice = len(self.everything) > max(1, len(self.estimator.free))

    def standings(self) -> list[Outcome]:
        return sorted(filter(None, self.outcomes.values()), key=lambda outcome: outcome.cost)

    def note(self, outcome: Outcome) -> Outcome:
        """Enter an outcome under the depots that it really uses."""
        self.outcomes.setdefault(outcome.depots, None)
        outcome = replace(outcome, depots=self.depots_of(outcome.plan))
        known = self.outcomes.get(outcome.depots)
        if known is None or not known.feasible or (outcome.feasible and outcome.cost < known.cost):
            self.outcomes[outcome.depots] = outcome
        return outcome

    def depots_of(self, plan: Plan) -> DepotSet:
        return frozenset(plan.legs["depot"].tolist()) | self.estimator.free

    def shortlist(self) -> list[DepotSet]:
        """Local minima of the estimate and the sets that it likes best, the likeliest first."""
        if not self.has_choice:
            return [self.everything]
        estimator, most = self.estimator, self.budget.total / _ITERATIONS_PER_ESTIMATE

        def enough() -> bool:
            return estimator.evaluations >= most or self.budget.spent > 0.25

        minima = []
        for descent in range(_DESCENTS):
            weight, spread = self.weight * _WEIGHTS[descent % len(_WEIGHTS)], descent / _DESCENTS
            start = estimator.greedy(
                weight, self.generator.uniform(1 - spread, 1 + spread, len(self.everything))
            )
            minima.append(estimator.descend(start, weight, self.generator, enough))
            for splinter in estimator.splinters(minima[-1], weight):
                minima.append(estimator.descend(splinter, weight, self.generator, enough))
                if enough():
                    break
            if enough():
                break
        return sorted(dict.fromkeys(minima + estimator.ranked(self.weight)[:8]), key=self._estimate)

    def _estimate(self, depots: DepotSet) -> float:
        return self.estimator.cost(depots, self.weight)

    def attempt(self, base: Outcome, depots: DepotSet, iterations: float) -> None:
        """Fit `base` to `depots`, and anneal for so many `iterations` a disturbed customer."""
        self.outcomes.setdefault(depots, None)
        if self.annealer.begin(base, depots, self.estimator.prices(depots)):
            self._anneal(iterations, self.annealer.disturbed())

    def restart(self, outcome: Outcome) -> None:
        """Begin from `outcome`, or by chance from new routes on its depots.

        No heat undoes which clusters share a route, so only a new start tries another way.
        """
        fresh = self.generator.random() < self.restart_rate
        if not (fresh and self.annealer.begin(replace(outcome, plan=plan_of([])), outcome.depots)):
            self.annealer.begin(outcome, outcome.depots)

    def contender(self, settled: bool) -> Outcome:
        """A set that may only have been unlucky; further behind if the leader is `settled`."""
        leader, *others = self.standings()[: 2 * _BASES if settled else _BASES]
        limit = self._behind(_RACE_MARGIN if settled else _CLOSE_MARGIN)
        close = [other for other in others if other.cost <= limit] or [leader]
        return close[int(len(close) * self.generator.random() ** 1.5)]

    def _anneal(self, iterations: float, focus: np.ndarray) -> None:
        count = iterations * len(focus) * (self.size / len(self.annealer.customers))
        schedule = self.budget.steps(count, *self.temperatures(iterations))
        self.note(self.annealer.run(schedule, focus))

    def _behind(self, share: float) -> float:
        return self.standings()[0].cost + share * self.annealer.unit * self.size

    def explore(self, iterations: float, until: float) -> None:
        """Try the additions, drops and swaps that the estimate likes, from the best sets so far."""
        queues: dict[DepotSet, list[tuple[float, DepotSet]]] = {}

        def next_steps() -> Iterator[tuple[float, float, Outcome, DepotSet]]:
            for base in self.standings()[:_BASES]:
                if base.depots not in queues:
                    queues[base.depots] = self._ranked_neighbours(base.depots, until)
                queue = queues[base.depots]
                while queue and queue[-1][1] in self.outcomes:
                    queue.pop()
                if queue:
                    # A base's real cost is surer than the estimate of a step, so it counts twice.
                    yield 2 * base.cost + queue[-1][0], base.cost + queue[-1][0], base, queue[-1][1]

        while self.budget.spent < until:
            step = min(next_steps(), key=lambda each: each[0], default=None)
            if step is None or (step[1] > self._behind(_TRIAL_MARGIN) and self.annealer.best):
                return
            self.attempt(step[2], step[3], iterations)

    def _ranked_neighbours(self, depots: DepotSet, until: float) -> list[tuple[float, DepotSet]]:
        others = takewhile(lambda _: self.budget.spent < until, self.estimator.neighbours(depots))
        steps = [(self._estimate(other) - self._estimate(depots), other) for other in others]
        return sorted(steps, key=lambda step: -step[0])

    def halve(self, racers: int, longest: float, until: float) -> None:
        """Successive halving: each round anneals the field for longer, and drops its worse half."""
        budget = self.budget
        rounds, n = math.ceil(math.log2(racers)), self.size
        for done in range(rounds):
            limit = self._behind(_RACE_MARGIN / (done + 1))
            leader, *rivals = [
                o for o in self.standings()[: math.ceil(racers / 2**done)] if o.cost <= limit
            ]
            if not rivals or budget.spent >= until:
                return
            shares = [self._disturbed_share(leader, rival.depots) for rival in rivals]
            work = n * (1 + sum(share if share < _LOCAL_SHARE else 1 for share in shares))
            iterations = (until - budget.spent) * budget.total / (rounds - done) / work
            self._rerun(leader, iterations, longest)
            for rival, share in zip(rivals, shares):
                # Changes in different regions add up, so a local one is made on the best so far.
                best = self.standings()[0]
                combined = best.depots - (leader.depots - rival.depots) | (
                    rival.depots - leader.depots
                )
                if share < _LOCAL_SHARE and self.estimator.holds(combined):
                    self.attempt(best, combined, iterations)
                else:
                    self._rerun(rival, iterations, longest)

    def _rerun(self, outcome: Outcome, iterations: float, longest: float) -> None:
        """Spend `iterations` a customer on annealings of about `longest` each."""
        runs = max(1, round(iterations / longest))
        for _ in range(runs):
            if self.budget.spent < 1:
                self.restart(outcome)
                self._anneal(iterations / runs, self.annealer.customers)

    def _disturbed_share(self, base: Outcome, depots: DepotSet) -> float:
        if self.budget.spent >= 1 or not self.annealer.begin(
            base, depots, self.estimator.prices(depots)
        ):
            return 1.0
        return len(self.annealer.disturbed()) / len(self.annealer.customers)
