"""The second phase of `lns`: each round anneals a field of sets alike, and drops its worse half."""

import math
from collections.abc import Iterator, Mapping

from lrp.lns.depots.rivals import MARGIN, challenge, share_to_anneal
from lrp.lns.depots.transfers import Transfers
from lrp.lns.plans.priced import DepotSet, PricedPlan
from lrp.lns.regions import Regions
from lrp.lns.running.workers import Job, side_by_side
from lrp.lns.search import Search

_LEAST = 2  # a round is at least so many times as long as a trial, or the field shrinks
_MOST = 1000  # iterations for each customer in the first round; each later one may double that


def race(s: Search, regions: Regions, transfers: Transfers, field: list[DepotSet]) -> Iterator[Job]:
    """Yield the jobs of successive halving over the `field`, which has the best set first."""
    field = field[: s.p.racers]
    end = s.p.race_end * (1 - s.haste)
    done = 0  # rounds
    while len(field) > 1 and s.budget.spent < end:
        first = s.plans.by_depots[field[0]]
        shares = {depots: share_to_anneal(s, first, depots) for depots in field[1:]}
        rounds = math.ceil(math.log2(len(field)))
        effort = s.effort_of(end - s.budget.spent) / rounds / (1 + sum(shares.values()))
        if effort < _LEAST * s.trial_effort:
            field.pop()
            continue
        effort = min(effort, _MOST * 2**done)
        before = dict(s.plans.by_depots)
        # A local change waits for the leader's routes. The other sets can be annealed meanwhile.
        at_once = [regions.improve(first.depots, effort)]
        afterwards = []
        for depots, share in shares.items():
            turn = challenge(s, regions, depots, former=first.depots, effort=effort)
            if share == 1 and s.workers.size > 1:
                at_once.append(turn)
            else:
                afterwards.append(turn)
        yield from side_by_side(at_once)
        yield from side_by_side(afterwards)
        yield from transfers.due()
        done += 1
        field = _survivors(s, field, before, margin=MARGIN / (done + 1))


def _survivors(
    s: Search, field: list[DepotSet], before: Mapping[DepotSet, PricedPlan], *, margin: float
) -> list[DepotSet]:
    """The better half of the field, within a `margin` of so many errors of the estimate.

    Sets that are new since the plans `before` the round compete too, and so do those that a
    transfer has improved.
    """

    def competes(plan: PricedPlan) -> bool:
        if plan.depots in field or plan.depots not in before:
            return True
        return s.dear_vehicles and plan.cost < before[plan.depots].cost

    limit = s.plans.leader.cost + margin * s.estimate_error
    close = [plan.depots for plan in s.plans.ranked() if competes(plan) and plan.cost <= limit]
    return close[: math.ceil(len(field) / 2)]
