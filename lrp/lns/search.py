"""What the phases of `lns` share, and the jobs that they give to the workers."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from lrp.lns.annealing.annealer import FEWEST_CUSTOMERS, Annealer
from lrp.lns.annealing.fleets import FleetMemory, counts_of, narrowed
from lrp.lns.annealing.job import AnnealingJob, AnnealingResult
from lrp.lns.annealing.options import AnnealingOptions
from lrp.lns.annealing.scales import Scales, scales_of
from lrp.lns.annealing.skip_costs import skip_discount
from lrp.lns.annealing.variants import MOST_INFEASIBLE, choosing_depots, softened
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
from lrp.lns.plans.routes import NO_ROUTES, RouteArrays, driven, joined
from lrp.lns.plans.set_partitioning import recombine
from lrp.lns.preparation.problem import SearchProblem
from lrp.lns.running.budget import Budget
from lrp.lns.running.workers import Clock, Job, WorkerPool
from lrp.lns.under_way import UnderWay, with_looks
from lrp.toolkit.context import Context
from lrp.toolkit.network import customers_of

_MOST_CUSTOMERS = 1000  # further ones do not lengthen the default budget
_THOROUGH = 100  # iterations for each customer from which an annealing starts at full heat
_RECOMBINING = 0.04  # the most of the time that one recombination may take
_RECOMBINING_WORK = 300  # about what one takes, in iterations for each customer
_ROUTING_ERROR = 0.2  # of an estimate, in mean edge costs times the root of the number of customers
_VEHICLE_ERROR = 0.4  # a further error of an estimate, in a vehicle's fixed costs
_DEAR = 4  # a vehicle is dear if its fixed cost is that of so many edges
_LEAST_PER_PAIR = 3  # n customers get soft annealings only from this times n² iterations
_LIGHT = 3000  # customers times the stops of a route, up to which a plan has no bulk
_BULKY = 40_000  # the same from which it has all
_STRICTER = 0.6  # the share by which a bulky annealing breaks limits less often
_LARGER_RUIN = 0.3  # the share by which it removes more customers
_HASTY = 4000  # the effort of a whole budget up to which a bulky plan is in all haste
_FEWEST_TRIALS = 30  # a trial takes at most this part of the budget
_WATCHED = 0.2  # the share of the budget from which an annealing reports its progress
_HOPELESS = 0.2  # the penalty at which a lesser fleet is given up, in a vehicle's fixed costs
Callback = Callable[[PricedPlan | None], None]  # is given a job's plan, if it found one


class Search:
    """The state of one search. `report` is told of each plan that is the best so far.

    An effort, here and in the phases, is a number of iterations for each customer.
    """

    def __init__(
        self,
        problem: SearchProblem,
        p: Parameters,
        context: Context,
        report: Callable[[PricedPlan], None],
    ) -> None:
        self.problem = problem
        self.network = problem.network
        self.p = p
        self.generator = context.rng
        self.customers = customers_of(self.network)
        self.size = max(len(self.customers), FEWEST_CUSTOMERS)  # turns an effort into iterations
        crossing = context.workers > 1 and p.without != "crossing"
        self.plans = BestPlans(problem, report, crossing=crossing)
        self._pool = RoutePool(problem, context.rng)
        self.annealer = Annealer(problem, p, self._pool.hash_words)
        self.estimator = Estimator(problem, p.transport_weight)
        self.scales = Scales()
        self._fleets = FleetMemory(problem, context.rng)
        self._show = context.show
        self._report = report
        self.under_way = UnderWay(problem)

        iterations = context.iterations
        seconds = context.time_limit
        if iterations is None and seconds is None:
            iterations = self._default_iterations()
        began = context.elapsed()
        if context.findings.iterations:
            # An earlier search of the same run has used its part of the budget.
            if iterations:
                iterations -= context.findings.iterations
            if seconds:
                seconds = max(1e-9, seconds - began / context.workers)
            began = 0.0
        self.workers = WorkerPool(
            self.annealer, context.workers, began=began, repeatable=iterations is not None
        )
        self.budget = Budget(
            self.workers.clock, context.workers, seconds=seconds, iterations=iterations
        )

    def _default_iterations(self) -> int:
        effort = self.p.iterations_per_customer
        if len(self.network.fleet) > 1 and self.problem.has_shifts:
            effort *= self.p.fleet_budget
        return round(effort * min(self.size, _MOST_CUSTOMERS))

    @property
    def estimate_error(self) -> float:
        """About by how much the estimate of a set of depots errs."""
        routing = _ROUTING_ERROR * self.scales.edge * math.sqrt(self.size)
        return math.hypot(routing, _VEHICLE_ERROR * self.scales.vehicle)

    @property
    def dear_vehicles(self) -> bool:
        """Whether the vehicles needed are hard to foresee, and weigh more than a few detours."""
        is_uncertain = len(self.network.fleet) > 1 or self.problem.has_shifts
        return is_uncertain and self.scales.vehicle > _DEAR * self.scales.edge

    @property
    def may_soften(self) -> bool:
        """Whether the vehicles are dear, and the budget is long enough for soft annealings to pay.

        In a shorter one, too few cool annealings follow them to put the routes in order again.
        """
        has_time = self.effort_of(1) >= _LEAST_PER_PAIR * len(self.customers)
        return self.dear_vehicles and has_time and self.p.soft_rate > 0

    @property
    def bulk(self) -> float:
        """From 0 to 1, how much the plan needs one long annealing in place of many short ones.

        A plan takes the longer to settle, the more customers it has and the longer its routes are.
        Soft annealings, however, must be many, since each tries one fleet.
        """
        return self._bulk_of(self.size)

    def _bulk_of(self, customers: int) -> float:
        if self.may_soften or self.p.without == "bulk":
            return 0.0
        weight = max(1, customers) * self.scales.stops
        return min(1.0, max(0.0, math.log(weight / _LIGHT) / math.log(_BULKY / _LIGHT)))

    @property
    def haste(self) -> float:
        """From 0 to 1, how far the budget is too short to anneal a bulky plan more than once."""
        return self.bulk * min(1.0, _HASTY / max(1.0, self.effort_of(1)))

    def effort_of(self, share: float) -> float:
        """The effort that this share of the whole budget holds."""
        return share * self.budget.total / self.size

    @property
    def trial_effort(self) -> float:
        """The iterations of a trial, for each customer that it disturbs."""
        return min(self.p.trial_iterations, self.effort_of(1) / _FEWEST_TRIALS)

    def calibrate(self, plan: RouteArrays) -> None:
        """Take the sizes of the costs from these routes."""
        self.scales = scales_of(self.problem, plan)

    def seed(self) -> int:
        """Draw the seed for one job."""
        return int(self.generator.integers(2**63))

    def chance(self, probability: float) -> bool:
        """Draw whether something happens that has this probability."""
        return self.generator.random() < probability

    def favoured(self, plans: list[PricedPlan]) -> PricedPlan:
        """Draw one of these plans. The earlier it stands, the likelier it is."""
        return plans[int(len(plans) * self.generator.random() ** 2)]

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
        result = self.annealer.run(job, lambda: False)
        if result is None:
            return None
        found = priced(self.problem, result.plan, job.penalties)
        assert found
        found = replace(found, penalties=self.annealer.penalties.first)
        self.plans.enter(found)
        return found

    def annealing(self, base: PricedPlan, options: AnnealingOptions, then: Callback) -> Job:
        """The job of annealing a plan. Its result enters `plans`, and is then given to `then`."""
        parts = cut(self.problem, base.plan, options.region)
        job = self._annealing_job(base, parts, options)

        def run(annealer: Annealer, clock: Clock) -> AnnealingResult | None:
            self.under_way.note(annealer, job, parts.outside)
            pace = self.budget.pace(clock, job.iterations)
            if self._is_watched(job):
                pace = with_looks(pace, partial(self._look_at, job))
            return annealer.run(job, self.budget.alarm(clock), pace)

        def finish(result: AnnealingResult | None, seconds: float) -> None:
            if result is None:
                then(None)
                return
            self.budget.book(result.iterations, seconds)
            if result.least_penalty > job.hopeless:
                self.budget.take_back(job.iterations - result.iterations)
            if job.hopeless < math.inf:
                hopelessness = result.least_penalty / job.hopeless
                self._fleets.note(job.residual.vehicles, driven(parts.inside), hopelessness)
            self._show(self.budget.spent)
            self._pool.add(result.plan, result.entries, result.stops)
            then(self._enter(joined(parts.outside, result.plan), result.penalties))

        return Job(job.iterations, run, finish)

    def _is_watched(self, job: AnnealingJob) -> bool:
        """Whether the job is long, and its best routes can be reported while it runs.

        Only the caller's thread may report. Under other skip costs, the best may not be the best.
        """
        has_true_costs = not job.skip_premium and job.skip_discount == 1
        is_long = job.iterations > _WATCHED * self.budget.total
        return is_long and has_true_costs and self.workers.size == 1

    def _look_at(self, job: AnnealingJob, done: float) -> None:
        """Report the progress of an annealing of which this share is `done`."""
        for plan in self.under_way.plans():
            if plan.feasible and (self.plans.best is None or plan.cost < self.plans.best.cost):
                self._report(plan)
        self._show(self.budget.spent_without((1 - done) * job.iterations))

    def _annealing_job(
        self, base: PricedPlan, parts: Cut, options: AnnealingOptions
    ) -> AnnealingJob:
        p = self.p
        customers = np.sort(parts.inside.stops)
        focus = customers if options.focus is None else options.focus
        size = len(focus) * self.size / len(self.customers)
        iterations = self.budget.grant(options.effort * size)
        # A short annealing has no time to settle what a hot start would stir up.
        thoroughness = min(1, iterations / size / _THOROUGH)
        cold = options.last_heat * p.cold
        hot = max(cold, options.heat * p.hot * math.sqrt(thoroughness))
        start, residual = self._start(parts, options)
        discount = (
            1.0 if p.without == "skip discount" else skip_discount(self.problem, parts.inside)
        )
        # The profile for windows has larger ruins and stricter penalties already.
        bulk = 0.0 if self.problem.instance.scheduled else self._bulk_of(len(customers))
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
            cold=cold * unit,
            infeasible_share=min(MOST_INFEASIBLE, p.infeasible_share * (1 - _STRICTER * bulk)),
            loose_start=options.loose_start,
            ruin=1 + _LARGER_RUIN * bulk,
            skip_premium=options.skip_premium,
            skip_discount=discount,
            focus=options.focus,
            new_depots=options.new_depots,
            prices=options.prices,
            open_anyway=open_depots(self.problem, parts.outside),
        )
        has_other_fleet = residual is not parts.residual
        if options.soft and self.dear_vehicles and has_other_fleet:
            job = job._replace(hopeless=_HOPELESS * self.scales.vehicle)
        if options.choose_depots:
            job = choosing_depots(job, self.network, base, rest=parts.outside)
        if options.soft:
            job = softened(job, self.scales, usual_heat=p.hot, generator=self.generator)
        return job

    def _start(self, parts: Cut, options: AnnealingOptions) -> tuple[RouteArrays, Residual]:
        """The routes with which an annealing begins, and what it may use."""
        inside = driven(parts.inside)
        residual = parts.residual
        start = options.start or inside
        if not len(inside.routes):
            return start, residual
        if options.restart:
            start = NO_ROUTES
        if options.same_fleet:
            return start, residual._replace(vehicles=counts_of(inside, len(residual.vehicles)))
        lesser = (
            self._fleets.lesser_fleet(inside, residual.vehicles) if options.less_fleet else None
        )
        if lesser:
            start = NO_ROUTES if options.restart else lesser.plan
            return start, residual._replace(vehicles=lesser.counts)
        if options.restart and not options.depots and self.chance(self.p.narrow_rate):
            counts = narrowed(self.problem, inside, residual.vehicles, self.generator)
            if counts is None or (self.dear_vehicles and self._fleets.has_tried(counts, inside)):
                return start, residual
            return start, residual._replace(vehicles=counts)
        return start, residual

    def recombination(self, base: PricedPlan, region: Region, then: Callback) -> Job:
        """The job of choosing a region's routes from the pool by set partitioning."""
        inside, outside, residual = cut(self.problem, base.plan, region)
        candidates = self._pool.candidates(inside, base.depots)
        routes = self.p.pool_routes * len(inside.stops) // 100

        def run(_: Annealer, clock: Clock) -> RouteArrays | None:
            alarm = self.budget.alarm(clock, _RECOMBINING)
            return recombine(self.problem, candidates, residual, routes=routes, stopped=alarm)

        def finish(found: RouteArrays | None, _: float) -> None:
            then(self._enter(joined(outside, found), base.penalties) if found else None)

        return Job(_RECOMBINING_WORK * len(inside.stops), run, finish)

    def _enter(self, plan: RouteArrays, penalties: np.ndarray) -> PricedPlan | None:
        found = priced(self.problem, plan, penalties)
        if found:
            self.plans.enter(found)
        return found


def ignore(_: PricedPlan | None) -> None:
    """The callback for a job whose plan only has to enter `Search.plans`."""
