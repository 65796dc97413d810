"""Makes the jobs that improve a plan in one region, and keeps the workers apart.

Efforts are iterations for each customer.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lrp.lns.annealing.options import AnnealingOptions
from lrp.lns.plans.cutting import Region, region_around, routes_by_place
from lrp.lns.plans.priced import DepotSet, PricedPlan
from lrp.lns.running.workers import Job
from lrp.lns.search import Callback, Search
from lrp.lns.skipped import with_fixed_skips, with_rounds
from lrp.lns.softness import (
    SOFT_RESTARTS,
    SOFT_SIZE,
    plan_to_reshape,
    polishing,
    soft_effort,
    soft_rate,
)

_SIZES = 2  # the largest region that is not wide is so many times the smallest
_FEWEST_ROUTES = 8  # in such a region, in the mean
_BULKY_OPENING = 60  # the opening of a bulky plan may be longer by so many `opening_iterations`
_NEARLY_WHOLE = 1.3  # a plan with at most so many times a region's customers is annealed whole
_NEARLY_DONE = 0.9  # the share of the opening's effort after which the opening is over
_WIDE_SHARE = 0.25  # of the effort after the opening, for wide regions
_LONG = 0.3  # an opening of more than this share of the budget is a long one
_LONG_END = 0.88  # the share of the budget by which a long opening ends
_LONGEST_CHOOSING = 0.3  # the most of the budget for choosing the depots of a bulky plan
_LEAST_LEFT = 0.2  # it is not begun for less than this share of its effort
_SHORTEST = 250  # the effort of the first annealing of a usual region
_GROWTH = 0.05  # what later ones add to that, as a share of the effort so far
_RECOMBINE_AFTER = 5000  # so much further effort
_RECOMBINED = 500  # customers at a time
_MOST_DOUBLINGS = 6  # of the temperatures: one for each annealing that has left a plan infeasible
_TAKEN = 1e9  # the visits that a customer counts as having had while a worker is at it


@dataclass
class _Progress:
    """The work that has gone into one set of depots."""

    busy: np.ndarray  # for each place, the jobs that are at it now
    visits: np.ndarray  # for each place, the jobs that have been at it
    effort: float = 0.0
    wide: float = 0.0  # the part of the effort that went into wide regions
    keeps_routes: bool = False  # whether the next wide annealing must not begin with new routes
    rough: bool = False  # whether a soft annealing has improved the plan since it was last polished
    failures: int = 0  # annealings in a row that began from an infeasible plan
    recombined: float = 0.0  # the effort at the last recombination


class Regions:
    """Chooses the region, the length and the kind of the next annealing for each set of depots."""

    def __init__(self, search: Search) -> None:
        self.s = search
        places = len(search.network.places)
        self._progress: dict[DepotSet, _Progress] = defaultdict(
            lambda: _Progress(np.zeros(places, int), np.zeros(places))
        )

    def inherit(self, depots: DepotSet, source: DepotSet) -> None:
        """Count the plan of `depots` as far along as that of `source`, from which it was made."""
        mine = self._progress[depots]
        theirs = self._progress[source]
        if mine.effort < theirs.effort:
            mine.effort = theirs.effort
            mine.wide = theirs.wide
            mine.recombined = theirs.recombined

    @property
    def has_long_opening(self) -> bool:
        """Whether much of the budget goes into one annealing of the whole plan."""
        return self._opening_share > _LONG and not self.s.may_soften

    def long_opening(self, depots: DepotSet) -> float:
        """The effort of the opening that is due for these depots if it is a long one, or else 0."""
        is_wide, effort = self._next_annealing(self._progress[depots])
        return effort if is_wide and self.has_long_opening else 0.0

    def keep_routes(self, depots: DepotSet) -> None:
        """Have the next wide annealing for these depots begin with the routes that they have."""
        self._progress[depots].keeps_routes = True

    @property
    def is_divided(self) -> bool:
        """Whether a wide region is less than the whole plan."""
        return _NEARLY_WHOLE * self._wide_size < len(self.s.customers)

    def count_as_opened(self, depots: DepotSet, effort: float) -> None:
        """Note that the plan of these depots has had an opening with this effort."""
        progress = self._progress[depots]
        progress.effort += effort
        progress.wide += effort

    def improve(self, depots: DepotSet, effort: float) -> Iterator[Job]:
        """Yield the jobs that put about this much further effort into the plan of these depots."""
        progress = self._progress[depots]
        goal = progress.effort + effort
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
        s = self.s
        progress = self._progress[depots]
        if progress.effort - progress.recombined > _RECOMBINE_AFTER:
            yield from self.recombinations(depots)
        best = s.plans.by_depots[depots]
        if progress.rough and not choosing and best is s.plans.best and s.p.without != "polishing":
            progress.rough = False
            yield polishing(s, best)
        else:
            yield self._annealing(best, longest, choosing)

    def _annealing(self, best: PricedPlan, longest: float, choosing: bool) -> Job:
        """The next annealing for the set of depots whose `best` plan this is."""
        s, p = self.s, self.s.p
        progress = self._progress[best.depots]
        is_wide, effort = self._next_annealing(progress)
        effort = min(longest, effort)
        if s.bulk and effort >= s.effort_of(_LONGEST_CHOOSING):
            choosing = False  # a hot start would scatter the routes over depots, with no second try
        base = best if choosing else plan_to_reshape(s, best)
        size = self._wide_size if is_wide else self._usual_size()
        restart_rate = p.restart_rate
        if is_wide and progress.keeps_routes:
            progress.keeps_routes = False
            restart_rate = 0.0
        is_soft = not choosing and s.chance(soft_rate(s, base))
        if is_soft:
            size = max(size, SOFT_SIZE * p.region)
            effort = min(longest, soft_effort(s, effort))
            restart_rate *= SOFT_RESTARTS
        region, release = self._region(base, progress.visits, size)
        progress.failures = 0 if base.feasible else progress.failures + 1
        doublings = 0 if is_soft else min(max(progress.failures - 1, 0), _MOST_DOUBLINGS)
        may_lessen = is_soft and s.dear_vehicles and base.feasible
        options = AnnealingOptions(
            effort=effort,
            region=region,
            restart=not choosing and s.chance(restart_rate),
            all_heat=2 ** (s.generator.random() * doublings),
            choose_depots=choosing,
            soft=is_soft,
            less_fleet=may_lessen and s.chance(p.fewer_rate),
        )
        # Rounds have shown a gain only before the long opening of a profile.
        if is_wide and not is_soft and p.opening_share > _LONG:
            options = with_rounds(s, options, base, opening=self._opening, done=progress.wide)
        options = with_fixed_skips(s, options, base)
        clearly_cheaper = best.cost - s.scales.edge

        def finish(found: PricedPlan | None) -> None:
            release(found)
            if is_soft and found and found.cost < clearly_cheaper:
                progress.rough = True

        job = s.annealing(base, options, finish)
        progress.effort += job.work / s.size
        if is_wide:
            progress.wide += job.work / s.size
        return job

    @property
    def _opening(self) -> float:
        """The effort of the opening, which is the first annealing of wide regions."""
        s = self.s
        most = s.p.opening_iterations * (1 + _BULKY_OPENING * s.bulk)
        return min(most, s.effort_of(self._opening_share))

    @property
    def _opening_share(self) -> float:
        """The most of the budget for the opening. A bulky plan has no better use for any of it."""
        least = self.s.p.opening_share
        return least + (1 - least) * self.s.bulk

    @property
    def _wide_size(self) -> float:
        """The customers of a wide region. Only several workers are a reason to divide a plan."""
        return max(self.s.p.wide_region, len(self.s.customers) / self.s.workers.size)

    def _usual_size(self) -> float:
        """Draw the number of customers for a region that is not wide."""
        s = self.s
        size = max(s.p.region, _FEWEST_ROUTES * s.scales.stops)
        return size * _SIZES ** (s.generator.random() - 0.5)

    def _next_annealing(self, progress: _Progress) -> tuple[bool, float]:
        """Whether a wide region is due, and the effort that the annealing should get."""
        s = self.s
        opening = self._opening
        due = _NEARLY_DONE * opening + _WIDE_SHARE * max(0, progress.effort - opening)
        is_wide = progress.wide < due
        left = s.effort_of(max(_LONG_END, self._opening_share) - s.budget.spent)
        if self._opening_share > _LONG and opening > left:
            is_wide = is_wide and left > _LEAST_LEFT * opening
            opening = left
        effort = min(s.p.anneal_iterations, _SHORTEST + _GROWTH * progress.effort)
        return is_wide, max(effort, opening) if is_wide else effort

    def recombinations(self, depots: DepotSet) -> Iterator[Job]:
        """Yield jobs of set partitioning whose regions together cover the plan of these depots."""
        s = self.s
        visits = np.zeros(len(s.network.places))
        self._progress[depots].recombined = self._progress[depots].effort
        while s.p.pool_routes and visits[s.customers].mean() < 1 and s.budget.spent < 1:
            base = s.plans.by_depots[depots]
            if not base.feasible:
                return
            region, release = self._region(base, visits, _RECOMBINED)
            yield s.recombination(base, region, release)

    def _region(self, base: PricedPlan, visits: np.ndarray, size: float) -> tuple[Region, Callback]:
        """Take the routes around a customer that has had few visits, with about `size` customers.

        The region counts as busy until the function that is returned with it has been called.
        """
        s = self.s
        busy = self._progress[base.depots].busy
        headers = base.plan.routes
        region = Region(np.ones(len(headers), bool), np.zeros(0, int))
        if base.feasible and _NEARLY_WHOLE * size < len(s.customers):
            # Avoid the other workers' regions, as long as they leave enough customers free.
            has_room = np.count_nonzero(busy) + size / 2 < len(s.customers)
            taken = busy > 0 if has_room else np.zeros(len(busy), bool)
            visited = visits + s.generator.random(len(visits)) + _TAKEN * taken
            centre = s.customers[visited[s.customers].argmin()]
            routes = region_around(s.problem, base.plan, centre, size, taken)
            if routes.any():
                taken_routes = routes_by_place(s.network, base.plan)[taken]
                region = Region(routes, headers["depot"][taken_routes])
        stops = base.plan.stops[np.repeat(region.routes, headers["size"])]
        visits[stops] += 1
        busy[stops] += 1

        def release(_: PricedPlan | None) -> None:
            busy[stops] -= 1

        return region, release
