"""What the phases of `lns` share, and the jobs that they give to the workers."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

import numpy as np

from lrp.lns.annealing.annealer import FEWEST_COUNTED, Annealer
from lrp.lns.annealing.fleets import narrowed, with_less_fleet
from lrp.lns.annealing.job import AnnealingJob, AnnealingResult
from lrp.lns.annealing.scales import Scales, scales_of
from lrp.lns.annealing.skip_costs import skip_discount
from lrp.lns.annealing.variants import choosing_depots, softened
from lrp.lns.depots.estimator import Estimator
from lrp.lns.parameters import Parameters
from lrp.lns.plans.best_plans import BestPlans
from lrp.lns.plans.cutting import Cut, Region, cut
from lrp.lns.plans.priced import (
    DepotSet,
    PricedPlan,
    Residual,
    open_depots,
    priced,
    residual_beside,
)
from lrp.lns.plans.route_pool import RoutePool
from lrp.lns.plans.routes import (
    NO_ROUTES,
    RouteArrays,
    driven,
    joined,
)
from lrp.lns.plans.set_partitioning import recombine
from lrp.lns.preparation.problem import SearchProblem
from lrp.lns.running.budget import Budget
from lrp.lns.running.workers import Clock, Job, WorkerPool
from lrp.toolkit.context import Context
from lrp.toolkit.network import customers_of

_MOST_COUNTED = 1000  # customers beyond these do not lengthen the default budget
_THOROUGH = 100  # iterations for each customer from which an annealing starts at full heat
_RECOMBINING = 0.04  # the most of the time that one recombination may take
_ROUTING_ERROR = 0.2  # of an estimate, in mean edge costs times the root of the number of customers
_VEHICLE_ERROR = 0.4  # a further error of an estimate, in a vehicle's fixed costs
_DEAR = 4  # a vehicle is dear if its fixed cost is that of so many edges
_LAXITY = 4  # the laxest annealing breaks limits so many times as often as the strictest
_FEWEST_TRIALS = 30  # a trial takes at most this part of the budget
_DRAWS = 5  # lesser fleets from which one is chosen for an annealing
_HOPELESS = 0.2  # the penalty at which a lesser fleet is given up, in a vehicle's fixed costs
_LEAST_MISS, _WIDEST_MISS = 0.2, 3  # what one annealing adds to a fleet's misses; 1 is hopeless
_RETRY = 0.75  # each miss lowers the chance that a fleet is tried again by this factor
Callback = Callable[[PricedPlan | None], None]  # is given a job's plan, if it found one


@dataclass(frozen=True, kw_only=True)
class AnnealingOptions:
    """How to anneal a plan. What is None stays as the plan has it."""

    effort: float  # iterations for each customer of the focus
    region: Region | None = None  # by default all routes
    focus: np.ndarray | None = None  # the customers at which ruins begin; by default the region's
    heat: float = 1.0  # a factor on the first temperature
    all_heat: float = 1.0  # a factor on all temperatures
    start: RouteArrays | None = None  # routes to begin with, in place of the region's
    restart: bool = False  # begin with new routes, and by chance with a narrower fleet
    less_fleet: bool = False  # do with one vehicle fewer, or with one smaller
    same_fleet: bool = False  # do with the vehicles that the routes have
    choose_depots: bool = False  # see `choosing_depots`
    skip_premium: float = 0.0  # the share by which the skip costs are raised at first
    soft: bool = False  # see `softened`
    depots: DepotSet | None = None
    new_depots: DepotSet = frozenset()  # those of `depots` that are to attract routes
    penalties: np.ndarray | None = None
    prices: np.ndarray | None = None  # of a unit of each depot's capacity


class Search:
    """The state of one search. `report` is told of each plan that is the best so far."""

    def __init__(
        self,
        problem: SearchProblem,
        p: Parameters,
        context: Context,
        report: Callable[[PricedPlan], None],
    ) -> None:
        self.problem, self.network, self.p, self.generator = (
            problem,
            problem.network,
            p,
            context.rng,
        )
        self.customers = customers_of(self.network)
        self.size = max(len(self.customers), FEWEST_COUNTED)
        self.plans = BestPlans(problem, report, crossing=p.without != "crossing")
        self._pool = RoutePool(problem, context.rng)
        self.annealer = Annealer(problem, p, self._pool.hash_words)
        self.near = self.annealer.state.near
        self.estimator = Estimator(problem, self.near, p.transport_weight)
        self._show = context.show
        self.scales = Scales()
        # For each fleet that was tried, by how much its annealings have missed a feasible plan.
        self._misses: dict[Hashable, float] = defaultdict(float)

        iterations, seconds = context.iterations, context.time_limit
        if iterations is None and seconds is None:
            factor = p.fleet_budget if len(self.network.fleet) > 1 and problem.has_shifts else 1
            iterations = round(factor * p.iterations_per_customer * min(self.size, _MOST_COUNTED))
        elapsed = context.elapsed()
        if done := context.findings.iterations:
            # An earlier search of the same run has used its part of the budget.
            iterations = iterations and iterations - done
            seconds, elapsed = seconds and max(1e-9, seconds - elapsed / context.workers), 0.0
        self.workers = WorkerPool(
            self.annealer, context.workers, began=elapsed, repeatable=iterations is not None
        )
        self.budget = Budget(self.workers.clock, context.workers, seconds, iterations)

    @property
    def estimate_error(self) -> float:
        """About by how much the estimate of a set of depots errs."""
        routing = _ROUTING_ERROR * self.scales.edge * math.sqrt(self.size)
        return math.hypot(routing, _VEHICLE_ERROR * self.scales.vehicle)

    @property
    def dear_vehicles(self) -> bool:
        """Whether the vehicles needed are hard to foresee, and weigh more than a few detours."""
        uncertain = len(self.network.fleet) > 1 or self.problem.has_shifts
        return uncertain and self.scales.vehicle > _DEAR * self.scales.edge

    @property
    def trial_effort(self) -> float:
        """The iterations of a trial, for each customer that it disturbs."""
        return min(self.p.trial_iterations, self.budget.total / self.size / _FEWEST_TRIALS)

    def complete(self, start: RouteArrays, depots: DepotSet) -> PricedPlan | None:
        """Insert the customers that the routes lack; None if the limits leave no route to join."""
        job = AnnealingJob(
            plan=start,
            customers=self.customers,
            residual=residual_beside(self.problem, NO_ROUTES),
            depots=depots,
            penalties=self.annealer.penalties.prohibitive,
            seed=self.seed(),
        )
        if (result := self.annealer.run(job, lambda: False)) is None:
            return None
        found = priced(self.problem, result.plan, job.penalties)
        assert found
        found = replace(found, penalties=self.annealer.penalties.first)
        self.plans.enter(found)
        return found

    def calibrate(self, plan: RouteArrays) -> None:
        """Take the sizes of the costs from these routes."""
        self.scales = scales_of(self.problem, plan)

    def seed(self) -> int:
        return int(self.generator.integers(2**63))

    def annealing(self, base: PricedPlan, options: AnnealingOptions, then: Callback) -> Job:
        """The job of annealing a plan. Its result enters `plans`, and is then given to `then`."""
        parts = cut(self.problem, base.plan, options.region)
        job = self._annealing_job(base, parts, options)

        def run(annealer: Annealer, clock: Clock) -> AnnealingResult | None:
            return annealer.run(
                job, self.budget.alarm(clock), self.budget.pace(clock, job.iterations)
            )

        def finish(result: AnnealingResult | None, seconds: float) -> None:
            if result is None:
                return then(None)
            self.budget.book(result.iterations, seconds)
            if result.least_penalty > job.hopeless:
                self.budget.take_back(job.iterations - result.iterations)
            if job.hopeless < math.inf:
                miss = min(_WIDEST_MISS, _LEAST_MISS + result.least_penalty / job.hopeless)
                self._misses[_key(job.residual.vehicles, driven(parts.inside))] += miss
            self._show(self.budget.spent)
            self._pool.add(result.plan, result.entries, result.stops)
            return then(self._enter(joined(parts.outside, result.plan), result.penalties))

        return Job(job.iterations, run, finish)

    def _annealing_job(
        self, base: PricedPlan, parts: Cut, options: AnnealingOptions
    ) -> AnnealingJob:
        p, customers = self.p, np.sort(parts.inside.stops)
        focus = customers if options.focus is None else options.focus
        counted = len(focus) * self.size / len(self.customers)
        iterations = self.budget.grant(options.effort * counted)
        # A short annealing has no time to settle what a hot start would stir up.
        hot = max(
            p.cold, options.heat * p.hot * math.sqrt(min(1, iterations / counted / _THOROUGH))
        )
        start, residual = self._start(parts, options)
        # Some instances need limits to be broken often and others seldom, so annealings differ.
        laxity = 1 if p.without == "laxity" else _LAXITY
        share = p.infeasible_share * laxity ** (self.generator.random() - 0.5)
        unit = options.all_heat * self.scales.edge
        job = AnnealingJob(
            plan=start,
            customers=customers,
            residual=residual,
            depots=base.depots if options.depots is None else options.depots,
            penalties=base.penalties if options.penalties is None else options.penalties,
            seed=self.seed(),
            iterations=iterations,
            hot=hot * unit,
            cold=p.cold * unit,
            infeasible_share=min(0.9, share),
            skip_premium=options.skip_premium,
            skip_discount=1.0
            if p.without == "skip discount"
            else skip_discount(self.problem, parts.inside),
            focus=options.focus,
            new_depots=options.new_depots,
            prices=options.prices,
            counted=open_depots(self.problem, parts.outside),
        )
        if options.soft and self.dear_vehicles and residual is not parts.residual:
            job = job._replace(hopeless=_HOPELESS * self.scales.vehicle)
        if options.choose_depots:
            job = choosing_depots(job, self.network, base, parts.outside)
        return softened(job, self.scales, p.hot, self.generator) if options.soft else job

    def _start(self, parts: Cut, options: AnnealingOptions) -> tuple[RouteArrays, Residual]:
        """The routes with which an annealing begins, and what it may use."""
        inside, residual = driven(parts.inside), parts.residual
        if not len(inside.routes):
            return options.start or inside, residual
        start = NO_ROUTES if options.restart else options.start or inside
        if options.same_fleet:
            counts = np.bincount(inside.routes["vehicle"], minlength=len(residual.vehicles))
            return start, residual._replace(vehicles=counts)
        if options.less_fleet and (less := self._lesser_fleet(inside, residual.vehicles)):
            return NO_ROUTES if options.restart else less[0], residual._replace(vehicles=less[1])
        if options.restart and not options.depots and self.generator.random() < self.p.narrow_rate:
            fleet = narrowed(self.problem, inside, residual.vehicles, self.generator)
            if fleet is not None and not (self.dear_vehicles and self._misses[_key(fleet, inside)]):
                return start, residual._replace(vehicles=fleet)
        return start, residual

    def _lesser_fleet(
        self, part: RouteArrays, spare: np.ndarray
    ) -> tuple[RouteArrays, np.ndarray] | None:
        """Of a few lesser fleets for these routes, the one that has so far failed the least."""
        drawn = (with_less_fleet(self.problem, part, spare, self.generator) for _ in range(_DRAWS))
        if not (fleets := {_key(each[1], part): each for each in drawn if each}):
            return None
        key = min(fleets, key=self._misses.__getitem__)
        return fleets[key] if self.generator.random() < _RETRY ** self._misses[key] else None

    def recombination(self, base: PricedPlan, region: Region, then: Callback) -> Job:
        """The job of choosing a region's routes from the pool by set partitioning."""
        inside, outside, residual = cut(self.problem, base.plan, region)
        candidates = self._pool.candidates(inside, base.depots)
        routes = self.p.pool_routes * len(inside.stops) // 100

        def run(_: Annealer, clock: Clock) -> RouteArrays | None:
            alarm = self.budget.alarm(clock, _RECOMBINING)
            return recombine(self.problem, candidates, residual, routes=routes, stopped=alarm)

        def finish(found: RouteArrays | None, _: float) -> None:
            then(found and self._enter(joined(outside, found), base.penalties))

        return Job(300 * len(inside.stops), run, finish)

    def _enter(self, plan: RouteArrays, penalties: np.ndarray) -> PricedPlan | None:
        if found := priced(self.problem, plan, penalties):
            self.plans.enter(found)
        return found


def _key(fleet: np.ndarray, part: RouteArrays) -> Hashable:
    """Stands for so many vehicles of each type, at the depots and for the customers of `part`."""
    return fleet.tobytes(), int(part.stops.sum()), frozenset(part.routes["depot"].tolist())


def ignore(_: PricedPlan | None) -> None:
    """The callback for a job whose plan only has to enter `Search.plans`."""
