"""The last phase of `lns`: anneal and recombine the leader, region by region."""

from collections.abc import Iterator

from lrp.lns.crew import Job
from lrp.lns.depots.race import MARGIN, challenge, rivals
from lrp.lns.regions import Regions
from lrp.lns.search import Search

_SETTLED = 4  # after so many fruitless passes over the leader, most turns go to other sets
_CLOSE = 1  # spreads by which a rival may trail, unless the leader is settled
_LENT, _LENT_SETTLED = 0.2, 1.5  # the rivals' work, as a multiple of the leader's


def refine(s: Search, regions: Regions) -> Iterator[Job]:
    p, budget, draw = s.p, s.budget, s.generator.random
    # In iterations: for the leader, of those since it last improved, and for its rivals.
    led = fruitless = lent = 0.0
    former, closing = s.standings.leader, False
    while (spent := budget.spent) < 1:
        leader = s.standings.leader
        if leader.cost < former.cost * (1 - 1e-9):
            fruitless = 0.0
        if leader.depots != former.depots:
            regions.inherit(leader.depots, former.depots)
        former = leader
        if spent > p.partition_end and not closing:
            closing = True
            yield from regions.recombinations(leader.depots)
        settled = fruitless > _SETTLED * p.anneal_iterations * s.size
        field = rivals(s, p.racers, MARGIN if settled else _CLOSE) if spent < p.anneal_end else []
        if field and lent < led * (_LENT_SETTLED if settled else _LENT):
            rival = field[int(len(field) * draw() ** 2)].depots
            effort = min(p.anneal_iterations, budget.total / s.size / 20)
            for job in challenge(s, regions, rival, leader.depots, effort):
                lent += job.work
                yield job
        else:
            for job in regions.step(leader.depots):
                led, fruitless = led + job.work, fruitless + job.work
                yield job
