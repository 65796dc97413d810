"""The first phase of `lns`: survey the sets of depots, build routes, and try the likely sets."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from lrp.lns.annealing.annealer import Annealer
from lrp.lns.annealing.options import AnnealingOptions
from lrp.lns.depots.changes import attempt, change_of, with_outpost
from lrp.lns.depots.estimator import STEPS_PER_DEPOT, SURVEY_FACTORS, PricedSets, merged
from lrp.lns.depots.least_size import LeastSize
from lrp.lns.depots.rivals import MARGIN
from lrp.lns.depots.shortlist import Shortlist
from lrp.lns.plans.priced import DepotSet, PricedPlan
from lrp.lns.plans.routes import NO_ROUTES
from lrp.lns.running.workers import Clock, Job
from lrp.lns.search import Search

_ITERATIONS_PER_STEP = 400  # of the whole budget, for each step that a survey may take
_LEAST_STEPS = 5  # that a survey takes for each depot beyond those
_SURVEYING = 0.06  # the most of the time that the surveys may take together
_FIRST_EFFORT = 10  # iterations for each customer that put the first routes in order
_SHORTLIST = 300  # the sets of a survey that may get a trial
_MOST_TRIALS = 400
_BASES = 4  # the best so many sets have their neighbours considered, and lend their routes
_FAVOURITE = 3  # the most sets that enter the race ahead of the estimate's own choice
_SMALL_EVERY = 4  # one trial in so many may be of a set that seems too small
_OPEN_ALL_FROM = 0.4  # the share of the budget after which, with no feasible plan, all depots open
_TRIAL_MARGIN = 2.5  # errors of the estimate by which a set may trail and still be tried
_SELECTIVE_FROM = 1 / 3  # the share of the phase after which that margin holds
_RANKED = 4  # so many tried sets are ranked for each of the `racers`
_MOST_DOUBT = 2  # errors of the estimate by which it may lie above a trial's cost and still count
_DIFFERENCE = 0.25  # errors of the estimate for each depot by which a base differs from a set


class Trials:
    """Builds the first routes, and gives each likely set of depots a short annealing."""

    def __init__(self, search: Search) -> None:
        self.s = search
        self._estimator = search.estimator
        self._shortlist = Shortlist(search.estimator)
        self._rough: PricedPlan | None = None  # the first routes, after a few iterations
        self._everything = frozenset(range(len(search.network.depots)))
        self._least_size = LeastSize(search.estimator.room, search.estimator.required_demands)
        self._size_rose = False  # whether the least size has risen since the last survey
        self._expanded: set[DepotSet] = set()  # those whose neighbours have been considered
        self._scouted: set[DepotSet] = set()  # those for which an outpost has been sought

    def run(self) -> list[DepotSet]:
        """Run the phase, and return the sets that deserve a closer look, the best first."""
        s = self.s
        surveys: list[PricedSets] = []
        if self._has_choice():
            s.workers.work(self._surveys(SURVEY_FACTORS, surveys.append))
        first = self._estimator.likeliest(merged(surveys))[0] if surveys else self._everything
        built = s.complete(NO_ROUTES, first)
        if built is None:
            first = self._everything
            built = s.complete(NO_ROUTES, first)
        if built is None:
            return []
        s.calibrate(built.plan)
        warming = AnnealingOptions(
            effort=_FIRST_EFFORT, heat=s.p.warm / s.p.hot, depots=first, start=NO_ROUTES
        )
        s.workers.work([s.annealing(built, warming, self._keep_rough)])
        if not surveys:
            return []
        self._shortlist.consider(merged(surveys), _SHORTLIST)
        s.workers.work(self._jobs())
        if not s.plans.best:
            s.workers.work([self._trial(self._everything)])
        return self._field(first)

    def _has_choice(self) -> bool:
        """Whether there are several sets of depots, and some could hold the demand."""
        if len(self._everything) <= max(1, len(self._estimator.free)):
            return False
        return self._estimator.transport_of(self._everything).cost < math.inf

    def _field(self, first: DepotSet) -> list[DepotSet]:
        """Rank the tried sets by their cost and their estimate. `first` has the best estimate."""
        s = self.s
        plans = s.plans.ranked()[: _RANKED * s.p.racers]
        merits = {plan.depots: self._merit(plan) for plan in plans}
        limit = min(merits.values()) + MARGIN * s.estimate_error if s.plans.best else math.inf
        field = [depots for depots in merits if merits[depots] <= limit]
        field.sort(key=merits.__getitem__)
        if first in s.plans.by_depots and first not in field[:_FAVOURITE]:
            field = list(dict.fromkeys([*field[:_FAVOURITE], first, *field]))
        return field

    def _merit(self, plan: PricedPlan) -> float:
        """The mean of a trial's cost and of the cost that its estimate leads one to expect."""
        ceiling = plan.cost + _MOST_DOUBT * self.s.estimate_error
        return (plan.cost + min(ceiling, self._shortlist.expected(plan.depots))) / 2

    def _keep_rough(self, rough: PricedPlan | None) -> None:
        if rough:
            self.s.calibrate(rough.plan)
            self._rough = rough

    def _surveys(
        self, factors: Sequence[float], then: Callable[[PricedSets], None]
    ) -> Iterator[Job]:
        """Yield a survey for each factor on the weight of transport.

        Only the sets of the least size or more are surveyed.
        """
        s = self.s
        least = self._least_size.least
        depots = len(self._everything)
        steps = int(min(self._affordable_steps, STEPS_PER_DEPOT * depots))
        steps += int(_LEAST_STEPS * depots / self._slowness)
        seconds = _SURVEYING * s.budget.seconds / math.ceil(len(SURVEY_FACTORS) / s.workers.size)

        def run(factor: float, seed: int, _: Annealer, clock: Clock) -> PricedSets:
            began = clock()

            def hurry() -> float:
                return (clock() - began) / seconds

            return self._estimator.survey(
                seed, factor=factor, steps=steps, hurry=hurry, least=least
            )

        for factor in factors:
            yield Job(1, partial(run, factor, s.seed()), lambda sets, _: then(sets))

    @property
    def _slowness(self) -> float:
        """How many times as long as usual the estimate of a set takes, as its depots are many."""
        return max(1, self._estimator.pricing_work / _ITERATIONS_PER_STEP)

    @property
    def _affordable_steps(self) -> float:
        """The sets that the budget affords to estimate, in a survey or around one set."""
        return self.s.budget.total / _ITERATIONS_PER_STEP / self._slowness

    def _jobs(self) -> Iterator[Job | None]:
        """Yield trials until the phase ends; None when the shortlist must wait for a result."""
        s = self.s
        end = s.p.explore_end * (1 - s.haste / 2)
        trials = 0
        while trials < _MOST_TRIALS and s.budget.spent < (end if s.plans.best else _OPEN_ALL_FROM):
            if not s.plans.best:
                # The first feasible plan is to be followed by trials of its neighbours.
                end = max(end, s.budget.spent + s.p.explore_end / 2)
            if self._size_rose:
                self._size_rose = False
                if not s.plans.best:
                    yield self._opening()
                yield from self._surveys([1.0], partial(self._shortlist.consider, most=_SHORTLIST))
            if trials:
                self._expand(min(_BASES, 1 + trials // _BASES))
            yield from self._outpost()
            depots = self._next_set(trials, end)
            if depots is None:
                yield None
            else:
                trials += 1
                yield self._trial(depots)

    def _next_set(self, trials: int, end: float) -> DepotSet | None:
        """The set to try after so many `trials`, in a phase that ends at this share."""
        s = self.s
        margin = math.inf
        if s.plans.best and s.budget.spent > _SELECTIVE_FROM * end:
            margin = _TRIAL_MARGIN * s.estimate_error
        if s.plans.best and trials % _SMALL_EVERY == 0:
            return self._shortlist.pick(margin, lambda sets: sets.sum(axis=1) > 0)
        return self._shortlist.pick(margin, self._least_size.met_by)

    def _outpost(self) -> Iterator[Job]:
        """Yield a trial of the best set with one more depot, if that would spare a long trip."""
        best = self.s.plans.best
        if not best or best.depots in self._scouted or self.s.p.without == "outposts":
            return
        self._scouted.add(best.depots)
        wider = with_outpost(self.s, best)
        if wider and wider not in self.s.plans.by_depots:
            yield self._trial(wider, restart=True)

    def _opening(self) -> Job:
        """An annealing that opens further depots wherever that costs less than the penalties."""
        s = self.s

        def learn(found: PricedPlan | None) -> None:
            if found and found.feasible:
                self._least_size.learn(found.depots, True)
                self._shortlist.learn(found.depots, found.cost)

        base = replace(s.plans.leader, penalties=s.annealer.penalties.first)
        return s.annealing(base, AnnealingOptions(effort=s.trial_effort, choose_depots=True), learn)

    def _expand(self, count: int) -> None:
        """Have the shortlist consider the neighbours of the best so many sets."""
        s = self.s
        most = self._affordable_steps if self._slowness > 1 else math.inf
        for base in self._bases()[:count]:
            if base.depots not in self._expanded:
                self._expanded.add(base.depots)
                margin = MARGIN * s.estimate_error if s.plans.best else math.inf
                self._shortlist.consider(self._estimator.around(base.depots, margin, most))

    def _bases(self) -> list[PricedPlan]:
        return self.s.plans.ranked()[:_BASES]

    def _trial(self, depots: DepotSet, restart: bool = False) -> Job:
        """The job that tries a set, beginning from the routes of a good and similar one.

        With `restart`, it begins with new routes, since no ruin is large enough to cut a far town
        off a route.
        """
        s = self.s
        per_depot = _DIFFERENCE * s.estimate_error
        base = min(self._bases(), key=lambda own: own.cost + per_depot * len(own.depots ^ depots))
        if self._shortlist.has_no_plan:
            base = self._rough or base

        def learn(found: PricedPlan | None) -> None:
            feasible = found is not None and found.feasible
            if s.p.without != "least size":
                self._size_rose |= self._least_size.learn(depots, feasible)
            if found and feasible:
                self._shortlist.learn(depots, found.cost)

        change = change_of(s, base, depots)
        # With too few routes to go round, some depot could only get one that is cut off another.
        restart = restart or len(base.plan.routes) < len(depots - self._estimator.free)
        if base is self._rough or restart:
            change = change._replace(disturbed=s.customers)
        return attempt(s, change, s.trial_effort, learn, restart=restart)
