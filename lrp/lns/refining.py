"""The last phase of `lns`: anneal and recombine the leader, region by region."""

from collections.abc import Iterator

from lrp.lns.depots.race import MARGIN, challenge, cheap_infeasible_plans, rivals
from lrp.lns.depots.transfers import Transfers
from lrp.lns.plans.priced import PricedPlan
from lrp.lns.plans.routes import driven
from lrp.lns.regions import Regions
from lrp.lns.running.workers import Job
from lrp.lns.search import Search

_SETTLED = 4  # after so many fruitless passes over the leader, most turns go to other sets
_INFEASIBLE_WORK = 0.4  # the work on cheap infeasible plans, as a multiple of the leader's
_FEW_ROUTES = 6  # a depot with fewer routes can be closed within an annealing
_CLOSE = 1  # errors of the estimate by which a rival may trail, unless the leader is settled
_RIVAL_WORK, _RIVAL_WORK_SETTLED = 0.2, 1.5  # the rivals' work, as a multiple of the leader's
_RIVAL_WORK_DEAR = 0.7  # the same where one vehicle fewer may change the order


def refine(s: Search, regions: Regions, transfers: Transfers) -> Iterator[Job]:
    """Yield jobs until the budget is spent: most for the leader, and some for other plans."""
    p, budget, draw = s.p, s.budget, s.generator.random
    # The iterations spent so far; `fruitless` are those on the leader since it last improved.
    on_leader = fruitless = on_rivals = on_infeasible = 0.0
    unsettled = _RIVAL_WORK_DEAR if s.dear_vehicles else _RIVAL_WORK
    former, closing, moved = s.plans.leader, False, True
    while (spent := budget.spent) < 1:
        if spent < p.anneal_end:
            yield from transfers.due()
        leader = s.plans.leader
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
        if (
            spent < p.anneal_end
            and on_infeasible < _INFEASIBLE_WORK * on_leader
            and (cheap := cheap_infeasible_plans(s))
        ):
            depots = cheap[int(len(cheap) * draw() ** 2)].depots
            for job in regions.step(depots, p.anneal_iterations / 2):
                on_infeasible += job.work
                yield job
        elif field and on_rivals < on_leader * (_RIVAL_WORK_SETTLED if settled else unsettled):
            rival = field[int(len(field) * draw() ** 2)].depots
            effort = min(p.anneal_iterations, budget.total / s.size / 20)
            for job in challenge(s, regions, rival, former=leader.depots, effort=effort):
                on_rivals += job.work
                yield job
        else:
            # Depots that have only just come to lead are the likeliest to need changes.
            rate, moved = 1 if moved and p.choosing_rate else p.choosing_rate, False
            for job in regions.step(leader.depots, choosing=_movable(s, leader) and draw() < rate):
                on_leader, fruitless = on_leader + job.work, fruitless + job.work
                yield job


def _movable(s: Search, leader: PricedPlan) -> bool:
    """Whether an annealing has a fair chance to change the plan's depots for the better."""
    if len(s.network.depots) <= max(1, len(s.estimator.free)):
        return False
    return (
        len(driven(leader.plan).routes) < _FEW_ROUTES * max(1, len(leader.depots))
        or not leader.feasible
    )
