"""Runs the kernel through the schedule of one annealing. Each worker has an annealer of its own.

The temperature falls geometrically. For most of the time the penalties let limits be broken now and
then. In the last part, the repair, they only rise, so that the annealing ends with feasible routes.
"""

import math
from collections.abc import Callable
from copy import copy

import numpy as np

from lrp.lns.annealing.job import AnnealingJob, AnnealingResult
from lrp.lns.annealing.penalties import MEASURES, PenaltyScales, scaled
from lrp.lns.annealing.skip_costs import discount_at, skip_factor_at
from lrp.lns.annealing.variants import MOST_INFEASIBLE
from lrp.lns.kernel.best_routes import keep_best, new_best_routes
from lrp.lns.kernel.iterate import ScheduleStep, iterate
from lrp.lns.kernel.loading import export, load
from lrp.lns.kernel.penalties import total_penalty
from lrp.lns.kernel.pool import clear_pool, new_pool
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.state import State, new_state, twin_of
from lrp.lns.parameters import Parameters
from lrp.lns.plans.routes import RouteArrays, blank_routes, driven, joined, skipping
from lrp.lns.preparation.problem import SearchProblem
from lrp.lns.resources.resource import Measure
from lrp.toolkit.compiling.by_reference import by_reference

# A smaller instance counts as this large: penalties need time to adapt, and trials are noisy.
FEWEST_CUSTOMERS = 20
_FEWEST_STEPS = 24  # temperatures in a schedule
_LONGEST_STEP = 1000  # the most iterations between two looks at the clock
_POOL_SIZE = 1 << 15  # the most routes that one annealing gives to the pool
_UNHURRIED = 500  # iterations for each customer below which penalties take larger steps
_POOL_FROM = 0.3  # of an annealing; earlier routes are too poor for the pool
_LOOSE_UNTIL = 0.4  # of an annealing with a loose start; from here on it is like any other
_REPAIR_FROM = 0.82  # of an annealing; from here on every limit is to hold
_LONGEST_REPAIR = 200  # iterations for each customer
_LEAST_REPAIR = 0.05  # but the repair takes at least this share of an annealing
_REPAIR_STEPS = 10  # in the repair, the penalties take steps that are so many times as large
_REPAIR_PRESSURE = 2.5  # the most pressure in the repair; see `adapt_pressures`
_LARGEST_STEP = 0.5  # of a penalty, as a share of itself
_PRESSING_FROM = 0.3  # of a soft annealing; from here on, single routes come under pressure
_SOFT_PRESSURE = 100.0  # the most that they then come under
_GIVING_UP_FROM = 0.45  # of a soft annealing; from here on, it ends if it is hopeless
_SOFT_REPAIR_FROM = 0.92  # of a soft annealing
_SOFT_GROWTH = 8  # the factor by which its penalties may rise before the repair begins
_QUENCH = 0.1  # during the repair, the temperature falls by this further factor
# Chooses the next step, given the one just made and how many there are. Steps count from 1.
Pace = Callable[[int, int], int]


def _one_by_one(last: int, _: int) -> int:
    return last + 1


class Annealer:
    """Runs annealings, one at a time. `hash_words` are those of the pool that gets their routes."""

    def __init__(self, problem: SearchProblem, p: Parameters, hash_words: np.ndarray) -> None:
        self.penalties = PenaltyScales(problem)
        self._p = p
        self._hash_words = hash_words
        self._problem = problem
        self.settings = Settings(*(getattr(p, name) for name in Settings._fields))
        self._work_on(new_state(problem))
        self._skip_factor = 1.0
        self._loaded: AnnealingJob | None = None  # the job whose routes the state holds

    def _work_on(self, state: State) -> None:
        self.state = state
        self.reference = by_reference(state)
        self._best = new_best_routes(state)
        self._pool = new_pool(self._hash_words, _POOL_SIZE)

    def twin(self) -> "Annealer":
        """An annealer for another worker. It shares all that never changes."""
        other = copy(self)
        other._work_on(twin_of(self.state))
        return other

    def run(
        self, job: AnnealingJob, stopped: Callable[[], bool], pace: Pace = _one_by_one
    ) -> AnnealingResult | None:
        """Anneal until the job is done or `stopped`. None if a customer finds no route to join.

        The `pace` may leave out steps or repeat them, so that the annealing ends cold and in time.
        """
        if not self.load(job):
            return None
        self._loaded = job
        s = self.reference
        settings = self.settings._replace(mean_removed=job.ruin * self.settings.mean_removed)
        done = 0
        penalties = job.penalties
        least_penalty = math.inf
        discount = job.skip_discount
        focus = job.customers if job.focus is None else job.focus
        steps = min(job.iterations, max(_FEWEST_STEPS, math.ceil(job.iterations / _LONGEST_STEP)))
        number = 0
        while number < steps and not stopped():
            number = pace(number, steps)
            length = job.iterations * number // steps - job.iterations * (number - 1) // steps
            progress = number / steps
            step = self._step(job, progress, length)
            self._scale_skip_costs(job, skip_factor_at(job, progress))
            if discount < 1:
                # The penalties keep pace with the skip costs, against which they hold the limits.
                former = discount
                discount = discount_at(job, progress)
                self.state.penalties[:] = scaled(self.state.penalties, discount / former)
            is_first = done == 0
            iterate(s, settings, self._best, self._pool, focus, step)
            done += step.iterations
            if job.soft and step.most_pressure:
                least_penalty = min(least_penalty, total_penalty(s, job.penalties))
                if progress > _GIVING_UP_FROM and least_penalty > job.hopeless:
                    break
            # Those of the repair would be too high for the next annealing to start from.
            if step.infeasible_share or is_first:
                penalties = scaled(self.state.penalties, job.skip_discount / discount)
        if self.state.counters[0].best_cost == math.inf:
            keep_best(s, self._best)
            if done:
                penalties = scaled(self.state.penalties, job.skip_discount / discount)
        if self._problem.function:
            self._problem.function.check()
        pool = self._pool
        entries, stops = pool.used[0]
        return AnnealingResult(
            plan=self._best_routes(job.customers),
            penalties=penalties,
            entries=pool.entries[:entries].copy(),
            stops=pool.stops[:stops].copy(),
            iterations=done,
            least_penalty=least_penalty,
        )

    def best_so_far(self, job: AnnealingJob) -> RouteArrays | None:
        """The best feasible routes of this job, if it was the last to run, however it ended."""
        if self._loaded is not job or self.state.counters[0].best_cost == math.inf:
            return None
        return self._best_routes(job.customers)

    def _scale_skip_costs(self, job: AnnealingJob, factor: float) -> None:
        """Put this factor on the true skip costs, and reprice the present routes and the best."""
        change = factor - self._skip_factor
        if not change:
            return
        s = self.state
        skip_costs = self._problem.skip_costs
        customers = job.customers
        skipped = customers[s.nodes["next"][customers] == customers]
        best = self._best_routes(customers).routes
        s.counters["cost"] += change * skip_costs[skipped].sum()
        s.counters["best_cost"] += change * best["cost"][best["skipped"] > 0].sum()
        s.skip_costs[:] = factor * skip_costs
        self._skip_factor = factor

    def _best_routes(self, customers: np.ndarray) -> RouteArrays:
        """The best routes, and those of the `customers` that they leave out."""
        plan = blank_routes(len(customers), len(customers))
        count = export(self.reference, self._best, plan)
        routes = plan.routes[:count].copy()
        served = routes["size"].sum()
        if served == len(customers):
            return plan._replace(routes=routes)
        stops = plan.stops[:served]
        left_out = skipping(np.setdiff1d(customers, stops), self._problem.skip_costs)
        return joined(RouteArrays(stops, routes, plan.reloads[:served]), left_out)

    def _step(self, job: AnnealingJob, progress: float, iterations: int) -> ScheduleStep:
        """The step that ends when this share of the job is done."""
        p = self._p
        n = len(job.customers)
        temperature = job.hot * (job.cold / job.hot) ** progress
        share = job.infeasible_share * p.infeasible_decay**progress
        if job.loose_start:
            share = max(share, MOST_INFEASIBLE * (1 - progress / _LOOSE_UNTIL))
        # With few customers, one merged route is worth much, and penalties must catch up sooner.
        penalty_step = p.penalty_step * max(1, FEWEST_CUSTOMERS / n)
        # A short annealing has fewer steps in which to find them.
        penalty_step *= max(1, math.sqrt(_UNHURRIED * n / job.iterations))
        repairing = 1 - (_SOFT_REPAIR_FROM if job.soft else _REPAIR_FROM)
        longest = _LONGEST_REPAIR * max(n, FEWEST_CUSTOMERS) / job.iterations
        repair_from = 1 - min(repairing, max(longest, _LEAST_REPAIR))
        pressure = 0.0
        if progress > repair_from:
            temperature *= _QUENCH ** ((progress - repair_from) / (1 - repair_from))
            share = 0.0
            penalty_step *= _REPAIR_STEPS
            pressure = 0.0 if p.without == "pressure" else _REPAIR_PRESSURE
        if job.soft and progress > _PRESSING_FROM:
            pressure = _SOFT_PRESSURE
        return ScheduleStep(
            iterations=iterations,
            temperature=temperature,
            infeasible_share=share,
            penalty_step=min(_LARGEST_STEP, penalty_step),
            penalty_bounds=self._rising_bounds(job, progress) if share else self.penalties.bounds,
            pool_every=n // 2 + 1 if progress > _POOL_FROM and p.pool_routes else 0,
            tolerance=p.move_tolerance * job.cold / p.cold,
            most_pressure=pressure,
        )

    def _rising_bounds(self, job: AnnealingJob, progress: float) -> np.ndarray:
        """The bounds within which the routes' penalties keep to `_SOFT_GROWTH`, in a soft job."""
        if not job.soft:
            return self.penalties.bounds
        bounds = self.penalties.bounds.copy()
        growth = _SOFT_GROWTH**progress * (discount_at(job, progress) / job.skip_discount)
        for name, measure in MEASURES.items():
            if name != "depot_load" and measure != Measure.COUNT:
                bounds[name][1] = growth * job.penalties[name][0]
        return bounds

    def load(self, job: AnnealingJob) -> bool:
        """Put the job's limits and routes into the state; return whether all customers fit."""
        self._loaded = None
        s = self.state
        depots = s.depots
        s.fleet["count"] = job.residual.vehicles
        depots["max_routes"] = job.residual.routes
        depots["capacity"], *further = job.residual.capacity.reshape(-1, len(depots))
        depots["further_capacity"] = np.inf
        for kind, room in enumerate(further):
            depots["further_capacity"][:, kind] = room
        depots["open_anyway"] = self._problem.free if job.open_anyway is None else job.open_anyway
        depots["allowed"] = 0
        depots["allowed"][list(job.depots)] = 1
        depots["new"] = 0
        depots["new"][list(job.new_depots)] = 1
        depots["rent"] = 0.0 if job.rents is None else job.rents
        s.penalties[:] = job.penalties
        s.random[0] = job.seed
        self._skip_factor = job.skip_discount
        s.skip_costs[:] = job.skip_discount * self._problem.skip_costs
        clear_pool(self._pool)
        prices = self._problem.resources.handling.price + (0 if job.prices is None else job.prices)
        plan = driven(job.plan)
        return load(self.reference, self.settings, self._best, plan, job.customers, prices)
