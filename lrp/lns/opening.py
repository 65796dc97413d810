"""Prepares a long annealing of the leader, and shares it among several workers.

How many routes there are, and which clusters share one, is settled early in an annealing. Weak
penalties at that time merge routes, which helps some plans by a percent and harms others as much.
So two short annealings, called pilots, come first, and only one of them has such a loose start.
"""

from collections.abc import Iterator

from lrp.lns.annealing.options import AnnealingOptions
from lrp.lns.plans.priced import DepotSet
from lrp.lns.regions import Regions
from lrp.lns.running.workers import Job, together
from lrp.lns.search import Search, ignore

_PILOT = 0.06  # of the long annealing's effort, for each pilot
_SHORTEST_PILOT = 100  # iterations for each customer; shorter ones would be judged by their noise
_STAGES = 6  # of an annealing that several workers share


def opening(s: Search, regions: Regions) -> Iterator[Job | None]:
    """Yield the pilots and the stages that the leader's opening calls for, which may be none.

    For a plan that skips customers, the rounds of `lns/skipped` choose the routes.
    """
    leader = s.plans.leader
    if not leader.feasible or leader.plan.routes["skipped"].any():
        return
    depots = leader.depots
    effort = _PILOT * regions.long_opening(depots)
    if effort >= _SHORTEST_PILOT and s.p.without != "pilots":
        yield from together(_pilots(s, depots, effort))
        regions.keep_routes(depots)
    if regions.is_divided and (effort := regions.long_opening(depots)):
        for stage in range(_STAGES):
            yield from together(regions.divided(depots, _stage(s, stage, effort)))


def _pilots(s: Search, depots: DepotSet, effort: float) -> Iterator[Job]:
    for is_loose in (False, True):
        options = AnnealingOptions(effort=effort, loose_start=is_loose)
        yield s.annealing(s.plans.by_depots[depots], options, ignore)


def _stage(s: Search, stage: int, effort: float) -> AnnealingOptions:
    """The options for one band of the temperatures of an annealing with this effort.

    Each stage divides the plan anew, since no customer can cross a border between two workers.
    """
    cooling = (s.p.cold / s.p.hot) ** (1 / _STAGES)
    later = _STAGES - 1 - stage
    return AnnealingOptions(
        effort=effort / _STAGES, heat=cooling**stage, last_heat=1 / cooling**later
    )
