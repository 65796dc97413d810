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
from lrp.lns.kernel.best_routes import keep_best, new_best_routes
from lrp.lns.kernel.iterate import ScheduleStep, iterate
from lrp.lns.kernel.loading import export, load
from lrp.lns.kernel.penalties import total_penalty
from lrp.lns.kernel.pool import clear_pool, new_pool
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.state import State, new_state, twin_of
from lrp.lns.parameters import Parameters
from lrp.lns.plans.routes import (
    RouteArrays,
    blank_routes,
    driven,
    joined,
    skipping,
)
from lrp.lns.preparation.problem import SearchProblem
from lrp.lns.resources.resource import Measure
from lrp.toolkit.compiling.by_reference import by_reference

# A smaller instance counts as this large: penalties need time to adapt, and trials are noisy.
FEWEST_COUNTED = 20
_FEWEST_STEPS = 24  # temperatures in a schedule
_LONGEST_STEP = 1000  # the most iterations between two looks at the clock
_POOL_SIZE = 1 << 15  # the most routes that one annealing gives to the pool
_UNHURRIED = 500  # iterations for each customer below which penalties take larger steps
_POOL_FROM = 0.3  # of an annealing; earlier routes are too poor for the pool
_REPAIR_FROM = 0.82  # of an annealing; from here on every limit is to hold
_LONGEST_REPAIR, _LEAST_REPAIR = 200, 0.05  # iterations for each customer; share of the annealing
_PRESSING_FROM, _GIVING_UP_FROM, _SOFT_REPAIR_FROM = 0.3, 0.45, 0.92  # of a soft annealing
_SOFT_GROWTH = 8  # the factor by which its penalties may rise before the repair begins
_QUENCH = 0.1  # during the repair, the temperature falls by this further factor


class Annealer:
    def __init__(self, problem: SearchProblem, p: Parameters, hash_words: np.ndarray) -> None:
        """`hash_words` are those of the pool to which the annealings give their routes."""
        self.penalties, self._p, self._hash_words = PenaltyScales(problem), p, hash_words
        self._problem = problem
        self._settings = Settings(*(getattr(p, name) for name in Settings._fields))
        self._work_on(new_state(problem))
        self._skip_factor = 1.0

    def _work_on(self, state: State) -> None:
        self.state, self._reference = state, by_reference(state)
        self._best, self._pool = new_best_routes(state), new_pool(self._hash_words, _POOL_SIZE)

    def twin(self) -> "Annealer":
        """An annealer for another worker. It shares all that never changes."""
        other = copy(self)
        other._work_on(twin_of(self.state))
        return other

    def run(
        self, job: AnnealingJob, stopped: Callable[[], bool], due: Callable[[], float] = lambda: 0.0
    ) -> AnnealingResult | None:
        """Anneal until the job is done or `stopped`. None if a customer finds no route to join.

        `due` gives the share of the schedule that should be over by now. Steps that are overdue are
        left out, so that a slow annealing still ends cold.
        """
        if not self._load(job):
            return None
        s, done, penalties, excess = self._reference, 0, job.penalties, math.inf
        discount = job.skip_discount
        focus = job.customers if job.focus is None else job.focus
        steps = min(job.iterations, max(_FEWEST_STEPS, math.ceil(job.iterations / _LONGEST_STEP)))
        for number in range(1, steps + 1):
            if stopped():
                break
            if number < min(due() * steps - 1, steps):
                continue
            length = job.iterations * number // steps - job.iterations * (number - 1) // steps
            step = self._step(job, number / steps, length)
            self._scale_skip_costs(job, skip_factor_at(job, number / steps))
            if discount < 1:
                # The penalties keep pace with the skip costs, against which they hold the limits.
                former, discount = discount, discount_at(job, number / steps)
                self.state.penalties[:] = scaled(self.state.penalties, discount / former)
            iterate(s, self._settings, self._best, self._pool, focus, step)
            done += step.iterations
            if step.pressing:
                excess = min(excess, total_penalty(s, job.penalties))
                if number / steps > _GIVING_UP_FROM and excess > job.hopeless:
                    break
            # Those of the repair would be too high for the next annealing to start from.
            if step.infeasible_share or number == 1:
                penalties = scaled(self.state.penalties, job.skip_discount / discount)
        if self.state.counters[0].best_cost == math.inf:
            keep_best(s, self._best)
            if done:
                penalties = scaled(self.state.penalties, job.skip_discount / discount)
        pool = self._pool
        entries, stops = pool.used[0]
        return AnnealingResult(
            plan=self._best_routes(job.customers),
            penalties=penalties,
            entries=pool.entries[:entries].copy(),
            stops=pool.stops[:stops].copy(),
            iterations=done,
            least_penalty=excess,
        )

    def _scale_skip_costs(self, job: AnnealingJob, factor: float) -> None:
        """Put this factor on the true skip costs, and reprice the present routes and the best."""
        if not (change := factor - self._skip_factor):
            return
        s, skip_costs, customers = self.state, self._problem.skip_costs, job.customers
        skipped = customers[s.nodes["next"][customers] == customers]
        best = self._best_routes(customers).routes
        s.counters["cost"] += change * skip_costs[skipped].sum()
        s.counters["best_cost"] += change * best["cost"][best["skipped"] > 0].sum()
        s.skip_costs[:], self._skip_factor = factor * skip_costs, factor

    def _best_routes(self, customers: np.ndarray) -> RouteArrays:
        """The best routes, and those of the `customers` that they leave out."""
        stops, routes, reloads = plan = blank_routes(len(customers), len(customers))
        routes = routes[: export(self._reference, self._best, plan)].copy()
        if (served := routes["size"].sum()) == len(customers):
            return plan._replace(routes=routes)
        left_out = skipping(np.setdiff1d(customers, stops[:served]), self._problem.skip_costs)
        return joined(RouteArrays(stops[:served], routes, reloads[:served]), left_out)

    def _step(self, job: AnnealingJob, progress: float, iterations: int) -> ScheduleStep:
        """The step that ends when this share of the job is done."""
        p, n = self._p, len(job.customers)
        temperature = job.hot * (job.cold / job.hot) ** progress
        share = job.infeasible_share * p.infeasible_decay**progress
        # With few customers, one merged route is worth much, and penalties must catch up sooner.
        penalty_step = p.penalty_step * max(1, FEWEST_COUNTED / n)
        # A short annealing has fewer steps in which to find them.
        penalty_step *= max(1, math.sqrt(_UNHURRIED * n / job.iterations))
        repairing = 1 - (_SOFT_REPAIR_FROM if job.soft else _REPAIR_FROM)
        longest = _LONGEST_REPAIR * max(n, FEWEST_COUNTED) / job.iterations
        if progress > (repair := 1 - min(repairing, max(longest, _LEAST_REPAIR))):
            temperature *= _QUENCH ** ((progress - repair) / (1 - repair))
            share, penalty_step = 0.0, 10 * penalty_step
        return ScheduleStep(
            iterations=iterations,
            temperature=temperature,
            infeasible_share=share,
            penalty_step=min(0.5, penalty_step),
            penalty_bounds=self._rising_bounds(job, progress) if share else self.penalties.bounds,
            pool_every=n // 2 + 1 if progress > _POOL_FROM and p.pool_routes else 0,
            tolerance=p.move_tolerance * job.cold / p.cold,
            pressing=job.soft and progress > _PRESSING_FROM,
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

    def _load(self, job: AnnealingJob) -> bool:
        """Put the job's limits and routes into the state; return whether all customers fit."""
        s, depots = self.state, self.state.depots
        capacity, depots["max_routes"], s.fleet["count"] = job.residual
        depots["capacity"], *further = capacity.reshape(-1, len(depots))
        depots["further_capacity"] = np.inf
        for kind, room in enumerate(further):
            depots["further_capacity"][:, kind] = room
        depots["counted"] = self._problem.free if job.counted is None else job.counted
        depots["allowed"] = depots["new"] = 0
        depots["allowed"][list(job.depots)] = depots["new"][list(job.new_depots)] = 1
        depots["rent"] = 0.0 if job.rents is None else job.rents
        s.penalties[:], s.random[0] = job.penalties, job.seed
        self._skip_factor = job.skip_discount
        s.skip_costs[:] = job.skip_discount * self._problem.skip_costs
        clear_pool(self._pool)
        prices = self._problem.resources.handling.price + (0 if job.prices is None else job.prices)
        plan = driven(job.plan)
        return load(self._reference, self._settings, self._best, plan, job.customers, prices)
