"""The first phase of `lns`: survey the sets of depots, build routes, and try the likely sets."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from lrp.lns.annealer import Annealer
from lrp.lns.crew import Clock, Job
from lrp.lns.depots.changes import attempt, change_of, with_outpost
from lrp.lns.depots.estimator import Sets
from lrp.lns.depots.needs import Needs
from lrp.lns.depots.race import MARGIN
from lrp.lns.depots.shortlist import Shortlist
from lrp.lns.outcomes import NO_ROUTES, DepotSet, Outcome
from lrp.lns.search import Search

_WEIGHTS = (1.0, 1.2, 0.7, 1.0)  # surveys vary the weight of transport, which is only a guess
_STEPS_PER_DEPOT = 150  # of a survey, at most
_ITERATIONS_PER_STEP = 400  # of the whole budget, for each step that a survey may take
_SURVEYING = 0.06  # the most of the time that the surveys may take together
_SHORTLIST = 300
_MOST_TRIALS = 400
_BASES = 4  # the best so many sets have their neighbours considered, and lend their routes
_EARLY = 6  # so many first trials are made again halfway, since later ones start from better routes
_FAVOURITE = 3  # the most sets that enter the race ahead of the estimate's own choice
_DARING = 4  # one trial in so many may be of a set that seems too small
_DESPAIR = 0.4  # the share of the budget after which, with no feasible plan, all depots are opened
_PROMISE = 2.5  # spreads by which a set's estimate may trail and the set still be tried


class Trials:
    def __init__(self, search: Search) -> None:
        self.s, self._weight = search, search.p.transport_weight
        self._estimator = search.estimator
        self._rough: Outcome | None = None  # the first routes, after a few iterations
        self._everything = frozenset(range(len(search.network.depots)))
        self._needs = Needs(search.estimator.room, search.estimator.demands)
        self._outgrown = False  # whether the needs have risen since the last survey
        self._expanded: set[DepotSet] = set()

    def run(self) -> list[DepotSet]:
        """The sets that deserve a closer look, the best first."""
        s, estimator = self.s, self._estimator
        choice = len(self._everything) > max(1, len(estimator.free))
        choice = choice and estimator.holds(self._everything)
        found, first = list[Sets](), self._everything
        s.crew.work(self._surveys(_WEIGHTS if choice else (), found.append))
        sets = Sets(*map(np.concatenate, zip(*found))) if found else None
        if sets:
            cheapest = estimator.totals(sets, self._weight).argmin()
            first = frozenset(np.flatnonzero(sets.open[cheapest]).tolist())
        built = s.complete([], first) or s.complete([], first := self._everything)
        if built is None:
            return []
        s.calibrate(built.plan)
        s.crew.work(
            [
                s.annealing(
                    built, 10, self._settle, heat=s.p.warm / s.p.hot, depots=first, plan=NO_ROUTES
                )
            ]
        )
        if not sets:
            return []
        self._shortlist = Shortlist(estimator, self._weight)
        self._shortlist.consider(sets, _SHORTLIST)
        s.crew.work(self._jobs())
        if not s.standings.best:
            s.crew.work([self._trial(self._everything)])
        merits = {
            o.depots: (o.cost + min(o.cost + 2 * s.spread, self._shortlist.expected(o.depots))) / 2
            for o in s.standings.ranked()[: 4 * s.p.racers]
        }
        limit = min(merits.values()) + MARGIN * s.spread if s.standings.best else math.inf
        field = sorted((d for d in merits if merits[d] <= limit), key=merits.__getitem__)
        if first in s.standings.outcomes and first not in field[:_FAVOURITE]:
            field = list(dict.fromkeys([*field[:_FAVOURITE], first, *field]))
        return field

    def _settle(self, rough: Outcome | None) -> None:
        if rough:
            self.s.calibrate(rough.plan)
            self._rough = rough

    def _surveys(self, factors: Sequence[float], then: Callable[[Sets], None]) -> Iterator[Job]:
        """One for each factor on the weight of transport, over the sets that meet the needs."""
        s, m, least = self.s, len(self._everything), self._needs.least
        steps = int(min(s.budget.total / _ITERATIONS_PER_STEP, _STEPS_PER_DEPOT * m)) + 5 * m
        seconds = _SURVEYING * s.budget.seconds / math.ceil(len(_WEIGHTS) / s.crew.size)

        def run(weight: float, seed: int, _: Annealer, clock: Clock) -> Sets:
            began = clock()
            return self._estimator.survey(
                weight, steps, seed, lambda: (clock() - began) / seconds, least
            )

        for factor in factors:
            yield Job(1, partial(run, self._weight * factor, s.seed()), lambda sets, _: then(sets))

    def _jobs(self) -> Iterator[Job | None]:
        s, standings, trials, early = self.s, self.s.standings, 0, list[DepotSet]()
        end, scouted = s.p.explore_end, set[DepotSet]()
        while trials < _MOST_TRIALS and s.budget.spent < (end if standings.best else _DESPAIR):
            if not standings.best:
                # The first feasible plan is to be followed by trials of its neighbours.
                end = max(end, s.budget.spent + s.p.explore_end / 2)
            if self._outgrown:
                self._outgrown = False
                if not standings.best:
                    yield self._opening()
                yield from self._surveys([1.0], partial(self._shortlist.consider, most=_SHORTLIST))
            if trials:
                self._expand(min(_BASES, 1 + trials // _BASES))
            if trials > 3 * _EARLY and s.budget.spent > end / 2:
                while early:
                    yield self._trial(early.pop(), again=True)
            if (best := standings.best) and best.depots not in scouted:
                scouted.add(best.depots)
                if (wider := with_outpost(s, best)) and wider not in standings.outcomes:
                    yield self._trial(wider)
            choosy = standings.best and s.budget.spent > end / 3
            daring = standings.best and trials % _DARING == 0
            admits = (lambda sets: sets.any(axis=1)) if daring else self._needs.met_by
            pick = self._shortlist.pick(_PROMISE * s.spread if choosy else math.inf, admits)
            if pick is None:
                yield None
                continue
            trials += 1
            if trials <= _EARLY:
                early.append(pick)
            yield self._trial(pick)

    def _opening(self) -> Job:
        """An annealing that opens further depots wherever that costs less than the penalties."""
        s = self.s

        def learn(outcome: Outcome | None) -> None:
            if outcome and outcome.feasible:
                self._needs.learn(outcome.depots, True)
                self._shortlist.learn(outcome.depots, outcome.cost)

        base = replace(s.standings.leader, penalties=s.annealer.first_penalties)
        return s.annealing(base, s.trial_effort, learn, choosing=True)

    def _expand(self, most: int) -> None:
        """Have the shortlist consider the neighbours of the best so many sets."""
        s = self.s
        for base in self._bases()[:most]:
            if base.depots not in self._expanded:
                self._expanded.add(base.depots)
                margin = MARGIN * s.spread if s.standings.best else math.inf
                self._shortlist.consider(self._estimator.around(base.depots, self._weight, margin))

    def _bases(self) -> list[Outcome]:
        return self.s.standings.ranked()[:_BASES]

    def _trial(self, depots: DepotSet, again: bool = False) -> Job:
        """From the routes of a good and similar set."""
        s, bases = self.s, self._bases()
        others = [base for base in bases if base.depots != depots] if again else []
        base = min(
            others or bases,
            key=lambda other: other.cost + s.spread * len(other.depots ^ depots) / 4,
        )
        if self._shortlist.untaught:
            base = self._rough or base

        def learn(outcome: Outcome | None) -> None:
            feasible = outcome is not None and outcome.feasible
            self._outgrown |= self._needs.learn(depots, feasible)
            if outcome and feasible:
                self._shortlist.learn(depots, outcome.cost)

        change = change_of(s, base, depots)
        if base is self._rough:
            change = change._replace(disturbed=s.customers)
        return attempt(s, change, s.trial_effort, learn)
