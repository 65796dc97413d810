"""Makes the jobs that improve a plan in one region, and keeps the workers apart."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lrp.lns.crew import Job
from lrp.lns.outcomes import DepotSet, Outcome, Region, region_around, routes_by_place
from lrp.lns.search import Search, Then

# Efforts are iterations for each customer.
_OPENING, _OPENING_SHARE = 1000, 0.25  # the effort that wide regions get first; of the whole budget
_SIZES = 2  # the largest of the other regions is so many times the smallest
_WIDE_SHARE = 0.25  # of the effort after that
_SHORTEST, _GROWTH = 250, 0.05  # of an annealing: at first, and as a share of the effort so far
_RECOMBINE_AFTER = 5000  # so much further effort
_RECOMBINED = 500  # customers at a time
_SOFT_BUDGET = 15_000  # with a whole budget of less effort, soft annealings are fewer in proportion
_SOFT_IF_INFEASIBLE = 0.3  # their share while a plan breaks a limit
_SOFT_SIZE, _SOFT_EFFORT = 3, 250  # their regions are so many times as large; their most effort
_SOFT_RESTARTS = 0.3  # they begin with new routes so many times as often as the others
_MOST_DOUBLINGS = 6  # of the temperatures: one for each annealing that has left a plan infeasible


@dataclass
class _Record:
    """Of the work on one set of depots."""

    busy: np.ndarray  # for each place, the jobs that are at it now
    visits: np.ndarray
    effort: float = 0.0
    wide: float = 0.0  # the part of the effort that went into wide regions
    failures: int = 0  # annealings in a row that began from an infeasible plan
    recombined: float = 0.0  # the effort at that time


class Regions:
    def __init__(self, search: Search) -> None:
        self.s, places = search, len(search.network.places)
        self._records: dict[DepotSet, _Record] = defaultdict(
            lambda: _Record(np.zeros(places, int), np.zeros(places))
        )

    def inherit(self, depots: DepotSet, source: DepotSet) -> None:
        """A plan that was made from another is as far along."""
        mine, theirs = self._records[depots], self._records[source]
        if mine.effort < theirs.effort:
            mine.effort, mine.wide, mine.recombined = theirs.effort, theirs.wide, theirs.recombined

    def improve(self, depots: DepotSet, effort: float) -> Iterator[Job]:
        record, goal = self._records[depots], self._records[depots].effort + effort
        while record.effort < goal - 0.05 * effort and self.s.budget.spent < 1:
            yield from self.step(depots, effort)

    def step(
        self, depots: DepotSet, longest: float = math.inf, choosing: bool = False
    ) -> Iterator[Job]:
        """Wide regions come first: only they can shift load from one end of the map to the other.

        Some annealings begin with new routes, since no heat undoes which clusters share a route.
        If `choosing`, the annealing may open and close depots.
        """
        s, p, draw, record = self.s, self.s.p, self.s.generator.random, self._records[depots]
        if record.effort - record.recombined > _RECOMBINE_AFTER:
            yield from self.recombinations(depots)
        opening = min(_OPENING, _OPENING_SHARE * s.budget.total / s.size)
        wide = record.wide < 0.9 * opening + _WIDE_SHARE * max(0, record.effort - opening)
        effort = min(p.anneal_iterations, _SHORTEST + _GROWTH * record.effort)
        effort = min(longest, max(effort, opening) if wide else effort)
        base, size = (
            s.standings.outcomes[depots],
            p.wide_region if wide else p.region * _SIZES ** (draw() - 0.5),
        )
        if soft := not choosing and draw() < self._soft_rate(base):
            size, effort = max(size, _SOFT_SIZE * p.region), min(effort, _SOFT_EFFORT)
        region, release = self._region(base, record.visits, size)
        record.failures = 0 if base.feasible else record.failures + 1
        doublings = 0 if soft else min(max(record.failures - 1, 0), _MOST_DOUBLINGS)
        job = s.annealing(
            base,
            effort,
            release,
            region=region,
            afresh=not choosing and draw() < p.restart_rate * (_SOFT_RESTARTS if soft else 1),
            heat=p.heat_spread ** (draw() - 0.5),
            loosened=2 ** (draw() * doublings),
            choosing=choosing,
            soft=soft,
            fewer=s.dear_vehicles and base.feasible and not choosing and draw() < p.fewer_rate,
        )
        record.effort += job.work / s.size
        record.wide += wide * job.work / s.size
        yield job

    def _soft_rate(self, base: Outcome) -> float:
        s = self.s
        if not base.feasible:
            return _SOFT_IF_INFEASIBLE
        return s.dear_vehicles * s.p.soft_rate * min(1, s.budget.total / s.size / _SOFT_BUDGET)

    def recombinations(self, depots: DepotSet) -> Iterator[Job]:
        """Over the whole plan."""
        s, visits = self.s, np.zeros(len(self.s.network.places))
        self._records[depots].recombined = self._records[depots].effort
        while s.p.pool_routes and visits[s.customers].mean() < 1 and s.budget.spent < 1:
            if not (base := s.standings.outcomes[depots]).feasible:
                return
            yield s.recombination(base, *self._region(base, visits, _RECOMBINED))

    def _region(self, base: Outcome, visits: np.ndarray, size: float) -> tuple[Region, Then]:
        """The routes around a customer that has had few visits."""
        s, busy, sizes = self.s, self._records[base.depots].busy, base.plan.legs["size"]
        region, shared = np.ones(len(sizes), bool), np.zeros(0, int)
        if base.feasible and 1.3 * size < len(s.customers):
            taken = (busy > 0) & (np.count_nonzero(busy) + size / 2 < len(s.customers))
            order = (visits + s.generator.random(len(visits)) + 1e9 * taken)[s.customers]
            found = region_around(s.network, base.plan, s.customers[order.argmin()], size, taken)
            if found.any():
                region = found
                shared = base.plan.legs["depot"][routes_by_place(s.network, base.plan)[taken]]
        stops = base.plan.stops[np.repeat(region, sizes)]
        visits[stops] += 1
        busy[stops] += 1

        def release(_: Outcome | None) -> None:
            busy[stops] -= 1

        return Region(region, shared), release
