"""The second phase of `lns`: each round anneals a field of sets alike, and drops its worse half."""

import math
from collections.abc import Iterator

from lrp.lns.depots.changes import attempt, change_of
from lrp.lns.depots.transfers import Transfers
from lrp.lns.plans.priced import DepotSet, PricedPlan
from lrp.lns.regions import Regions
from lrp.lns.running.workers import Job, side_by_side
from lrp.lns.search import Search, ignore

_LOCAL_SHARE = 0.5  # a change that disturbs fewer of the customers is made on the leader's routes
MARGIN = 4  # errors of the estimate by which a set may trail and still enter the race
_WORTH_REPAIR = 0.01  # the share of the cost that an infeasible plan must save to get turns
_MOST_INFEASIBLE = 3  # such plans at a time
_LEAST = 2  # a round is at least so many times as long as a trial, or the field shrinks
_MOST = 1000  # iterations for each customer in the first round; each later one may double that


def race(s: Search, regions: Regions, transfers: Transfers, field: list[DepotSet]) -> Iterator[Job]:
    """Yield the jobs of successive halving over the `field`, which has the best set first."""
    p, budget, plans = s.p, s.budget, s.plans
    field, done = field[: p.racers], 0
    while len(field) > 1 and budget.spent < p.race_end:
        first, rounds = plans.by_depots[field[0]], math.ceil(math.log2(len(field)))
        shares = {depots: _share(s, first, depots) for depots in field[1:]}
        work = s.size * (1 + sum(shares.values()))
        effort = (p.race_end - budget.spent) * budget.total / rounds / work
        if effort < _LEAST * s.trial_effort:
            field.pop()
            continue
        effort = min(effort, _MOST * 2**done)
        before = dict(plans.by_depots)
        turns = {
            depots: challenge(s, regions, depots, former=first.depots, effort=effort)
            for depots in shares
        }
        # A local change waits for the leader's routes. The other sets can be annealed meanwhile.
        apart = [turns.pop(d) for d in shares if shares[d] == 1 and s.workers.size > 1]
        yield from side_by_side([regions.improve(first.depots, effort), *apart])
        yield from side_by_side(list(turns.values()))
        yield from transfers.due()
        done += 1
        fresh = [
            o
            for o in plans.ranked()
            if o.depots in field
            or o.depots not in before
            or (s.dear_vehicles and o.cost < before[o.depots].cost)
        ]
        limit = plans.leader.cost + MARGIN / (done + 1) * s.estimate_error
        field = [o.depots for o in fresh if o.cost <= limit][: math.ceil(len(field) / 2)]


def rivals(s: Search, most: int, margin: float) -> list[PricedPlan]:
    """The best sets after the leader, within a `margin` of so many errors of the estimate."""
    if s.p.without == "rivals":
        return []
    leader = s.plans.leader
    limit = leader.cost + margin * s.estimate_error if leader.feasible else math.inf
    return [o for o in s.plans.ranked() if o is not leader and o.cost <= limit][:most]


def cheap_infeasible_plans(s: Search) -> list[PricedPlan]:
    """The infeasible plans that would be much cheaper than the best, the least penalised first."""
    if not (best := s.plans.best) or s.p.without == "mending":
        return []
    opening, limit = (
        s.network.depots["opening_cost"],
        (1 - _WORTH_REPAIR) * best.cost - s.estimate_error,
    )
    return [
        o
        for o in s.plans.ranked()
        if not o.feasible and o.plan.routes["cost"].sum() + opening[list(o.depots)].sum() < limit
    ][:_MOST_INFEASIBLE]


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
    combined = leader.depots - (former - rival) | (rival - former)
    if not s.estimator.holds(combined) or _share(s, leader, combined) == 1:
        combined = rival
        if _share(s, leader, rival) == 1:
            yield from regions.improve(rival, effort)
            return
    regions.inherit(combined, leader.depots)
    runs = max(1, round(effort / s.p.anneal_iterations))
    for _ in range(runs):
        yield attempt(s, change_of(s, leader, combined), effort / runs, ignore)


def _share(s: Search, leader: PricedPlan, depots: DepotSet) -> float:
    """The share of the customers that a change from the leader disturbs; 1 unless it is local."""
    share = len(change_of(s, leader, depots).disturbed) / len(s.customers)
    return share if share < _LOCAL_SHARE else 1
