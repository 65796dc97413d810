"""Prepares a long annealing of the leader, and shares it among several workers.

How many routes there are, and which clusters share one, is settled early in an annealing. Weak
penalties at that time merge routes, which helps some plans by a percent and harms others as much.
So two short annealings, called pilots, come first, and only one of them has such a loose start.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from lrp.lns.annealing.options import AnnealingOptions
from lrp.lns.plans.cutting import divided
from lrp.lns.plans.priced import PricedPlan
from lrp.lns.regions import Regions
from lrp.lns.running.workers import Job, together
from lrp.lns.search import Search, ignore
from lrp.lns.skipped import skips_many

_PILOTS = (False, True)  # whether each has a loose start
_PILOT = 0.06  # of the long annealing's effort, for each pilot
_SHORTEST_PILOT = 100  # iterations for each customer; shorter ones would be judged by their noise
_STAGES = 6  # of an annealing that several workers share


def opening(s: Search, regions: Regions) -> Iterator[Job | None]:
    """Yield the pilots and the stages that the leader's opening calls for, which may be none.

    For a plan that skips many customers, the rounds of `lns/skipped` choose the routes.
    """
    leader = s.plans.leader
    if not leader.feasible or skips_many(s, leader):
        return
    busy_share = min(1, len(_PILOTS) / s.workers.size)
    effort = _PILOT * busy_share * regions.long_opening(leader.depots)
    if s.bulk and effort >= _SHORTEST_PILOT and s.p.without != "pilots":
        yield from together(_pilots(s, effort))
        regions.inherit(s.plans.leader.depots, leader.depots)
        regions.keep_routes(s.plans.leader.depots)
    if regions.is_divided and (effort := regions.long_opening(s.plans.leader.depots)):
        yield from _stages(s, regions, effort)


def _pilots(s: Search, effort: float) -> Iterator[Job]:
    for is_loose in _PILOTS:
        options = AnnealingOptions(effort=effort, loose_start=is_loose)
        yield s.annealing(s.plans.leader, options, ignore)


def _stages(s: Search, regions: Regions, effort: float) -> Iterator[Job | None]:
    """Yield an annealing of the leader with this effort, in stages that are ever cooler.

    Each stage divides the plan anew, since no customer can cross a border between two workers.
    """
    parts = min(s.workers.size, math.ceil(len(s.customers) / s.p.wide_region))
    end = min(1, s.budget.spent + effort / s.effort_of(1))
    cooling = (s.p.cold / s.p.hot) ** (1 / _STAGES)
    for stage in range(_STAGES):
        left = s.effort_of(end - s.budget.spent) * parts / s.workers.size
        if left <= 0:
            break
        later = _STAGES - 1 - stage
        options = AnnealingOptions(
            effort=left / (1 + later), heat=cooling**stage, last_heat=1 / cooling**later
        )
        base = s.plans.leader
        yield from together(_stage(s, base, options, parts))
        regions.inherit(s.plans.leader.depots, base.depots)
    regions.count_as_opened(s.plans.leader.depots, effort)


def _stage(s: Search, base: PricedPlan, options: AnnealingOptions, parts: int) -> Iterator[Job]:
    for region in divided(s.problem, base.plan, parts, s.generator):
        yield s.annealing(base, replace(options, region=region), ignore)
