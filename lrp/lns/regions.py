"""Makes the jobs that improve a plan in one region, and keeps the workers apart."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from lrp.lns.annealing.skip_costs import skip_discount
from lrp.lns.plans.cutting import Region, region_around, routes_by_place
from lrp.lns.plans.priced import DepotSet, PricedPlan
from lrp.lns.running.workers import Job
from lrp.lns.search import AnnealingOptions, Callback, Search, ignore

# Efforts are iterations for each customer.
_SIZES = 2  # the largest region that is not wide is so many times the smallest
_WIDE_SHARE = 0.25  # of the effort after the first annealing of wide regions
_LONG, _LONG_END = 0.3, 0.88  # an annealing of more than this share of the budget ends by this one
_LEAST_LEFT = 0.2  # and is not begun for less than this share of its effort
_SHORTEST, _GROWTH = 250, 0.05  # of an annealing: at first, and as a share of the effort so far
_RECOMBINE_AFTER = 5000  # so much further effort
_RECOMBINED = 500  # customers at a time
_SOFT_BUDGET = 15_000  # with a whole budget of less effort, soft annealings are fewer in proportion
_SOFT_IN_HASTE = 0.7  # but with shifts, they are never fewer by more than this factor
_SOFT_WITHOUT_SHIFTS = 0.25  # a factor on their share where only loads fill the routes
_SOFT_END = 0.88  # the share of the budget after which only an infeasible plan gets soft annealings
_POLISHING, _POLISHING_SHARE, _POLISHING_HEAT = (
    250,
    0.01,
    0.5,
)  # effort; of the budget; of the usual
_SOFT_IF_INFEASIBLE = 0.3  # their share while a plan breaks a limit
_SOFT_SIZE, _SOFT_EFFORT = 3, 350  # their regions are so many times as large; their most effort
_FILLING, _FILLING_SHARE = 1500, 0.045  # their effort with shifts: at most; of the whole budget
_SOFT_RESTARTS = 0.3  # they begin with new routes so many times as often as the others
_FLEET_MARGIN = 0.8  # in a vehicle's fixed costs: by how much a plan with another fleet may trail
_SKIPPED = 0.03  # the share of the customers that a plan must skip for its opening to have rounds
_PREMIUMS = (1.0, 0.3, 0.8, 0.1, 0.6, 0.4)  # of each round, as a share of `skip_premium`
_ROUND = 0.09  # the effort of a round, as a share of the opening's
_ROUND_HEAT, _SETTLED_HEAT = 2.6, 0.6  # factors on the first temperature of a round, and afterwards
_CHOICE_END = 0.7  # of the budget; from here on, a plan with dear skips keeps its customers
_CHOICE_SLACK = 0.02  # of the budget; by so much the annealing before may run over
_MOST_DOUBLINGS = 6  # of the temperatures: one for each annealing that has left a plan infeasible


@dataclass
class _Progress:
    """The work that has gone into one set of depots."""

    busy: np.ndarray  # for each place, the jobs that are at it now
    visits: np.ndarray  # for each place, the jobs that have been at it
    effort: float = 0.0
    wide: float = 0.0  # the part of the effort that went into wide regions
    rough: bool = False  # whether a soft annealing has improved the plan since it was last polished
    failures: int = 0  # annealings in a row that began from an infeasible plan
    recombined: float = 0.0  # the effort at the last recombination


class Regions:
    def __init__(self, search: Search) -> None:
        self.s, places = search, len(search.network.places)
        self._progress: dict[DepotSet, _Progress] = defaultdict(
            lambda: _Progress(np.zeros(places, int), np.zeros(places))
        )

    def inherit(self, depots: DepotSet, source: DepotSet) -> None:
        """Count the plan of `depots` as far along as that of `source`, from which it was made."""
        mine, theirs = self._progress[depots], self._progress[source]
        if mine.effort < theirs.effort:
            mine.effort, mine.wide, mine.recombined = theirs.effort, theirs.wide, theirs.recombined

    def improve(self, depots: DepotSet, effort: float) -> Iterator[Job]:
        """Yield the jobs that put this much further effort into the plan of these depots."""
        progress, goal = self._progress[depots], self._progress[depots].effort + effort
        while progress.effort < goal - 0.05 * effort and self.s.budget.spent < 1:
            yield from self.step(depots, effort)

    def step(
        self, depots: DepotSet, longest: float = math.inf, choosing: bool = False
    ) -> Iterator[Job]:
        """Yield one annealing of a region, after any recombinations that are due.

        Wide regions come first: only they can shift load from one end of the map to the other. Some
        annealings begin with new routes, since no heat undoes which clusters share a route.
        `longest` limits the effort. If `choosing`, the annealing may open and close depots.
        """
        s, p, draw, progress = self.s, self.s.p, self.s.generator.random, self._progress[depots]
        if progress.effort - progress.recombined > _RECOMBINE_AFTER:
            yield from self.recombinations(depots)
        wide, effort = self._next_annealing(progress)
        effort, base = min(longest, effort), s.plans.by_depots[depots]
        ending, least = s.budget.spent > _SOFT_END, base.cost - s.scales.edge
        if not choosing and progress.rough and base is s.plans.best and p.without != "polishing":
            progress.rough = False
            yield self._polishing(base)
            return
        reshaping = s.dear_vehicles and s.problem.has_shifts and not (choosing or ending)
        if reshaping and draw() < p.other_fleet_rate:
            others = s.plans.other_fleets(depots, _FLEET_MARGIN * s.scales.vehicle)
            base = others[int(len(others) * draw() ** 2)] if others else base
        size = p.wide_region if wide else p.region * _SIZES ** (draw() - 0.5)
        if soft := not choosing and draw() < self._soft_rate(base):
            size, effort = max(size, _SOFT_SIZE * p.region), min(longest, self._soft_effort(effort))
        region, release = self._region(base, progress.visits, size)
        progress.failures = 0 if base.feasible else progress.failures + 1
        doublings = 0 if soft else min(max(progress.failures - 1, 0), _MOST_DOUBLINGS)
        options = AnnealingOptions(
            effort=effort,
            region=region,
            restart=not choosing and draw() < p.restart_rate * (_SOFT_RESTARTS if soft else 1),
            heat=p.heat_spread ** (draw() - 0.5),
            all_heat=2 ** (draw() * doublings),
            choose_depots=choosing,
            soft=soft,
            less_fleet=s.dear_vehicles and base.feasible and soft and draw() < p.fewer_rate,
        )
        if wide and not soft and p.opening_share > _LONG and p.without != "rounds":
            options = self._keeping_routes(options, base, progress.wide)
        if (
            base.feasible
            and skip_discount(s.problem, base.plan) < 1
            and p.without != "fixing skips"
        ):
            options = self._ending_the_choice(options, base, region)

        def finish(found: PricedPlan | None) -> None:
            release(found)
            progress.rough |= soft and found is not None and found.cost < least

        job = s.annealing(base, options, finish)
        progress.effort += job.work / s.size
        progress.wide += wide * job.work / s.size
        yield job

    @property
    def _opening(self) -> float:
        """The effort of the opening, which is the first annealing of wide regions."""
        s = self.s
        return min(s.p.opening_iterations, s.p.opening_share * s.budget.total / s.size)

    def _next_annealing(self, progress: _Progress) -> tuple[bool, float]:
        """Whether a wide region is due, and the effort that the annealing should get."""
        s, opening = self.s, self._opening
        wide = progress.wide < 0.9 * opening + _WIDE_SHARE * max(0, progress.effort - opening)
        left = (_LONG_END - s.budget.spent) * s.budget.total / s.size
        if s.p.opening_share > _LONG and opening > left:
            opening, wide = left, wide and left > _LEAST_LEFT * opening
        effort = min(s.p.anneal_iterations, _SHORTEST + _GROWTH * progress.effort)
        return wide, max(effort, opening) if wide else effort

    def _keeping_routes(
        self, options: AnnealingOptions, base: PricedPlan, done: float
    ) -> AnnealingOptions:
        """Change the options of a long annealing if the plan skips many customers.

        At a high temperature, whole routes of optional customers are dropped, and seldom return.
        So short annealings with raised skip costs, called rounds, first decide which routes there
        are, and the long one starts cooler. `done` is the effort that wide regions have had.
        """
        s, round_effort = self.s, _ROUND * self._opening
        if not base.feasible or base.plan.routes["skipped"].sum() < _SKIPPED * len(s.customers):
            return options
        if (number := int(done / round_effort + 0.01)) >= len(_PREMIUMS):
            return replace(options, restart=False, heat=_SETTLED_HEAT)
        effort, premium = min(options.effort, round_effort), _PREMIUMS[number] * s.p.skip_premium
        return replace(
            options, restart=False, effort=effort, heat=_ROUND_HEAT, skip_premium=premium
        )

    def _ending_the_choice(
        self, options: AnnealingOptions, base: PricedPlan, region: Region
    ) -> AnnealingOptions:
        """Change the options of an annealing if the plan pays skip costs far above its other costs.

        Squeezing in one more customer then outweighs any detour, and leaves the routes tangled. So
        the last part of the budget keeps to the customers that are served, and orders their routes.
        """
        s = self.s
        if (left := _CHOICE_END - s.budget.spent) > 0:
            longest = (left + _CHOICE_SLACK) * s.budget.total / s.size
            return replace(options, effort=min(options.effort, longest))
        served = region.routes & ~base.plan.routes["skipped"]
        if not served.any():
            return options
        return replace(options, region=region._replace(routes=served), restart=False)

    def _polishing(self, base: PricedPlan) -> Job:
        """A cool annealing of the whole plan, since a soft one ends too hot to order its routes."""
        s = self.s
        effort = min(_POLISHING, _POLISHING_SHARE * s.budget.total / s.size)
        return s.annealing(base, AnnealingOptions(effort=effort, heat=_POLISHING_HEAT), ignore)

    def _soft_effort(self, usual: float) -> float:
        """The effort of a soft annealing. Shifts take long to fill to the brim, if time allows."""
        s, effort = self.s, min(usual, _SOFT_EFFORT)
        if s.problem.has_shifts:
            return max(effort, min(_FILLING, _FILLING_SHARE * s.budget.total / s.size))
        return effort

    def _soft_rate(self, base: PricedPlan) -> float:
        """The chance that an annealing of this plan is a soft one."""
        s = self.s
        if not base.feasible:
            return _SOFT_IF_INFEASIBLE
        if not s.dear_vehicles or s.budget.spent > _SOFT_END:
            return 0.0
        length = min(1, s.budget.total / s.size / _SOFT_BUDGET)
        factor = (
            max(length, _SOFT_IN_HASTE) if s.problem.has_shifts else _SOFT_WITHOUT_SHIFTS * length
        )
        return s.p.soft_rate * factor

    def recombinations(self, depots: DepotSet) -> Iterator[Job]:
        """Yield jobs of set partitioning whose regions together cover the plan of these depots."""
        s, visits = self.s, np.zeros(len(self.s.network.places))
        self._progress[depots].recombined = self._progress[depots].effort
        while s.p.pool_routes and visits[s.customers].mean() < 1 and s.budget.spent < 1:
            if not (base := s.plans.by_depots[depots]).feasible:
                return
            yield s.recombination(base, *self._region(base, visits, _RECOMBINED))

    def _region(self, base: PricedPlan, visits: np.ndarray, size: float) -> tuple[Region, Callback]:
        """Take the routes around a customer that has had few visits, with about `size` customers.

        The region counts as busy until the function that is returned with it has been called.
        """
        s, busy, sizes = self.s, self._progress[base.depots].busy, base.plan.routes["size"]
        region, shared = np.ones(len(sizes), bool), np.zeros(0, int)
        if base.feasible and 1.3 * size < len(s.customers):
            taken = (busy > 0) & (np.count_nonzero(busy) + size / 2 < len(s.customers))
            order = (visits + s.generator.random(len(visits)) + 1e9 * taken)[s.customers]
            found = region_around(s.network, base.plan, s.customers[order.argmin()], size, taken)
            if found.any():
                region = found
                shared = base.plan.routes["depot"][routes_by_place(s.network, base.plan)[taken]]
        stops = base.plan.stops[np.repeat(region, sizes)]
        visits[stops] += 1
        busy[stops] += 1

        def release(_: PricedPlan | None) -> None:
            busy[stops] -= 1

        return Region(region, shared), release
