from types import SimpleNamespace

import numpy as np

from lrp.lns.plans.best_plans import BestPlans
from lrp.lns.plans.priced import PricedPlan
from lrp.lns.plans.routes import arrays_of
from lrp.model.solution import Route

NORTH, SOUTH = frozenset({0}), frozenset({1})


def plan(cost, depots=NORTH, feasible=True, vehicle=0, penalty=1.0):
    routes = arrays_of([Route(min(depots), vehicle, [0])], np.array([2]))
    return PricedPlan(routes, depots, cost, feasible, np.array([penalty]))


def entered(*plans):
    reported = []
    best = BestPlans(None, reported.append, crossing=False)
    for each in plans:
        best.enter(each)
    return SimpleNamespace(plans=best, reported=[each.cost for each in reported])


def test_only_feasible_plans_that_are_the_best_so_far_are_reported():
    assert entered(plan(1, feasible=False), plan(9), plan(10, SOUTH), plan(8)).reported == [9, 8]


def test_a_dearer_plan_hands_on_its_penalties_but_not_its_routes():
    kept = entered(plan(5), plan(6, penalty=3)).plans.by_depots[NORTH]
    assert (kept.cost, kept.penalties[0]) == (5, 3)


def test_an_infeasible_plan_replaces_only_another_infeasible_one():
    assert entered(plan(5), plan(1, feasible=False)).plans.leader.cost == 5
    assert entered(plan(5, feasible=False), plan(7, feasible=False)).plans.leader.cost == 7


def test_other_mixes_of_vehicles_are_kept_within_a_margin():
    plans = entered(plan(5), plan(6, vehicle=1), plan(9, vehicle=2)).plans
    assert [each.cost for each in plans.other_fleets(NORTH, margin=2)] == [6]
