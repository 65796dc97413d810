"""The sets of depots that are close to the leader's, and the turns that they get."""

import math
from collections.abc import Iterator

from lrp.lns.depots.changes import attempt, change_of
from lrp.lns.plans.priced import DepotSet, PricedPlan
from lrp.lns.regions import Regions
from lrp.lns.running.workers import Job
from lrp.lns.search import Search, ignore

MARGIN = 4  # errors of the estimate by which a set may trail and still be of any interest
_LOCAL_SHARE = 0.5  # a change that disturbs fewer of the customers is made on the leader's routes


def rivals(s: Search, margin: float) -> list[PricedPlan]:
    """The best sets after the leader, within a `margin` of so many errors of the estimate."""
    leader = s.plans.leader
    limit = leader.cost + margin * s.estimate_error if leader.feasible else math.inf
    close = [plan for plan in s.plans.ranked() if plan is not leader and plan.cost <= limit]
    return close[: s.p.racers]


def challenge(
    s: Search, regions: Regions, rival: DepotSet, *, former: DepotSet, effort: float
) -> Iterator[Job]:
    """Yield the jobs that give a rival set of depots its turn.

    If it differs only locally from the `former` leader's set, that difference is tried on the
    present leader's routes, so that changes in different places add up. Otherwise its own plan is
    annealed.
    """
    if s.budget.spent >= 1:
        return
    leader = s.plans.leader
    depots = leader.depots - (former - rival) | (rival - former)
    if not s.estimator.holds(depots) or share_to_anneal(s, leader, depots) == 1:
        depots = rival
        if share_to_anneal(s, leader, rival) == 1:
            yield from regions.improve(rival, effort)
            return
    regions.inherit(depots, leader.depots)
    runs = max(1, round(effort / s.p.anneal_iterations))
    for _ in range(runs):
        yield attempt(s, change_of(s, leader, depots), effort / runs, ignore)


def share_to_anneal(s: Search, leader: PricedPlan, depots: DepotSet) -> float:
    """The share of the customers that a change from the leader disturbs; 1 unless it is local."""
    share = len(change_of(s, leader, depots).disturbed) / len(s.customers)
    return share if share < _LOCAL_SHARE else 1
