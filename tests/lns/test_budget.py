"""How an annealing keeps to the clock, and how a bulky plan spends its budget."""

import pytest
from support import lns_search

from lrp.lab.data.generator import generate
from lrp.lns.plans.routes import NO_ROUTES
from lrp.lns.regions import Regions
from lrp.lns.running.budget import Budget


def steps_taken(*, planned, step_seconds, iterations=None):
    """The steps, out of 10, of an annealing that is to take `planned` seconds out of 100."""
    now = 0.0
    budget = Budget(lambda: now, 1, seconds=100, iterations=iterations)
    budget.book(10**9, 1000.0)  # a million a second
    pace = budget.pace(lambda: now, int(planned * 10**6))
    taken = [pace(0, 10)]
    while taken[-1] < 10:
        now += step_seconds
        taken.append(pace(taken[-1], 10))
    return taken


def test_a_short_annealing_takes_each_step_once_even_if_it_is_slow():
    assert steps_taken(planned=5, step_seconds=2) == list(range(1, 11))


def test_a_long_annealing_leaves_out_overdue_steps_and_still_ends_cold():
    assert steps_taken(planned=80, step_seconds=19) == [1, 3, 5, 8, 10]  # 19, 38, 57, 76 of 80 s


def test_a_long_annealing_fills_its_time_unless_iterations_are_limited_too():
    assert len(steps_taken(planned=80, step_seconds=1)) == pytest.approx(73, abs=1)  # 9/10 of 80
    assert steps_taken(planned=80, step_seconds=1, iterations=10**9) == list(range(1, 11))


@pytest.mark.parametrize(
    ("customers", "route_size", "without", "least", "most"),
    [(200, 8, "nothing", 0, 0.11), (1000, 100, "nothing", 0.99, 1), (1000, 100, "bulk", 0, 0.11)],
)
def test_only_a_bulky_plan_spends_its_budget_on_one_annealing(
    customers, route_size, without, least, most
):
    search = lns_search(generate("cvrp", customers, route_size=route_size), 1, without=without)
    plan = search.complete(NO_ROUTES, frozenset({0}))
    search.calibrate(plan.plan)
    [job] = Regions(search).step(plan.depots)
    assert least < job.work / search.budget.total <= most
