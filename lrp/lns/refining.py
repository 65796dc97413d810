"""The last phase of `lns`: anneal and recombine the leader, region by region."""

from collections.abc import Iterator

from lrp.lns.crew import Job
from lrp.lns.depots.race import MARGIN, challenge, hopefuls, rivals
from lrp.lns.outcomes import Outcome
from lrp.lns.regions import Regions
from lrp.lns.search import Search

_SETTLED = 4  # after so many fruitless passes over the leader, most turns go to other sets
_DARED = 0.4  # the work on cheap infeasible plans, as a multiple of the leader's
_FEW_ROUTES = 6  # a depot with fewer routes can be closed within an annealing
_CLOSE = 1  # spreads by which a rival may trail, unless the leader is settled
_LENT, _LENT_SETTLED = 0.2, 1.5  # the rivals' work, as a multiple of the leader's


def refine(s: Search, regions: Regions) -> Iterator[Job]:
    p, budget, draw = s.p, s.budget, s.generator.random
    # In iterations: for the leader, of those since it last improved, for its rivals, and for
    # infeasible plans.
    led = fruitless = lent = dared = 0.0
    former, closing, moved = s.standings.leader, False, True
    while (spent := budget.spent) < 1:
        leader = s.standings.leader
        if leader.cost < former.cost * (1 - 1e-9):
            fruitless = 0.0
        if leader.depots != former.depots:
            moved = True
            regions.inherit(leader.depots, former.depots)
        former = leader
        if spent > p.partition_end and not closing:
            closing = True
            yield from regions.recombinations(leader.depots)
        settled = fruitless > _SETTLED * p.anneal_iterations * s.size
        field = rivals(s, p.racers, MARGIN if settled else _CLOSE) if spent < p.anneal_end else []
        if spent < p.anneal_end and dared < _DARED * led and (hopes := hopefuls(s)):
            hopeful = hopes[int(len(hopes) * draw() ** 2)].depots
            for job in regions.step(hopeful, p.anneal_iterations / 2):
                dared += job.work
                yield job
        elif field and lent < led * (_LENT_SETTLED if settled else _LENT):
            rival = field[int(len(field) * draw() ** 2)].depots
            effort = min(p.anneal_iterations, budget.total / s.size / 20)
            for job in challenge(s, regions, rival, leader.depots, effort):
                lent += job.work
                yield job
        else:
            # Depots that have only just come to lead are the likeliest to need changes.
            rate, moved = 1 if moved and p.choosing_rate else p.choosing_rate, False
            for job in regions.step(leader.depots, choosing=_movable(s, leader) and draw() < rate):
                led, fruitless = led + job.work, fruitless + job.work
                yield job


def _movable(s: Search, leader: Outcome) -> bool:
    """Whether an annealing has a fair chance to change the plan's depots for the better."""
    if len(s.network.depots) <= max(1, len(s.estimator.free)):
        return False
    return len(leader.plan.legs) < _FEW_ROUTES * len(leader.depots) or not leader.feasible
