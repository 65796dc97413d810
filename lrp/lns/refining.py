"""The last phase of `lns`: anneal and recombine the leader, region by region."""

from collections.abc import Iterator

from lrp.lns.depots.rivals import MARGIN, challenge, rivals
from lrp.lns.depots.transfers import Transfers
from lrp.lns.opening import opening
from lrp.lns.plans.priced import PricedPlan
from lrp.lns.plans.routes import driven
from lrp.lns.regions import Regions
from lrp.lns.running.workers import Job
from lrp.lns.search import Search

_SETTLED = 4  # after so many fruitless passes over the leader, most turns go to other sets
_FEW_ROUTES = 6  # a depot with fewer routes can be closed within an annealing
_CLOSE = 1  # errors of the estimate by which a rival may trail, unless the leader is settled
_RIVAL_WORK = 0.2  # the rivals' work, as a multiple of the leader's
_RIVAL_WORK_DEAR = 0.7  # the same where one vehicle fewer may change the order
_RIVAL_WORK_SETTLED = 1.5  # the same once the leader is settled
_LONGEST_TURN = 0.05  # of a rival, as a share of the budget


def refine(s: Search, regions: Regions, transfers: Transfers) -> Iterator[Job | None]:
    """Yield jobs until the budget is spent: most for the leader, and some for its rivals."""
    p = s.p
    yield from opening(s, regions)
    on_leader = 0.0  # iterations
    on_rivals = 0.0
    fruitless = 0.0  # those on the leader since it last improved
    former = s.plans.leader
    has_new_depots = True
    is_recombined = False
    while (spent := s.budget.spent) < 1:
        if spent < p.anneal_end:
            yield from transfers.due()
        leader = s.plans.leader
        if leader.cost < former.cost * (1 - 1e-9):
            fruitless = 0.0
        if leader.depots != former.depots:
            has_new_depots = True
            regions.inherit(leader.depots, former.depots)
        former = leader
        if spent > p.partition_end and not is_recombined:
            is_recombined = True
            yield from regions.recombinations(leader.depots)

        is_settled = fruitless > _SETTLED * p.anneal_iterations * s.size
        field = []
        if spent < p.anneal_end and on_rivals < on_leader * _rival_work(s, is_settled):
            field = rivals(s, MARGIN if is_settled else _CLOSE)
        if field:
            rival = s.favoured(field).depots
            effort = min(p.anneal_iterations, s.effort_of(_LONGEST_TURN))
            for job in challenge(s, regions, rival, former=leader.depots, effort=effort):
                on_rivals += job.work
                yield job
        else:
            # Depots that have only just come to lead are the likeliest to need changes.
            rate = 1 if has_new_depots and p.choosing_rate else p.choosing_rate
            has_new_depots = False
            for job in regions.step(leader.depots, choosing=_movable(s, leader) and s.chance(rate)):
                on_leader += job.work
                fruitless += job.work
                yield job


def _rival_work(s: Search, is_settled: bool) -> float:
    """The work that the rivals get, as a multiple of the leader's."""
    if s.p.without == "rivals":
        return 0.0
    if is_settled:
        return _RIVAL_WORK_SETTLED
    return _RIVAL_WORK_DEAR if s.dear_vehicles else _RIVAL_WORK


def _movable(s: Search, leader: PricedPlan) -> bool:
    """Whether an annealing has a fair chance to change the plan's depots for the better."""
    if len(s.network.depots) <= max(1, len(s.estimator.free)):
        return False
    has_few_routes = len(driven(leader.plan).routes) < _FEW_ROUTES * max(1, len(leader.depots))
    return has_few_routes or not leader.feasible
