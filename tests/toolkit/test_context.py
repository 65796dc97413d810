import pytest

import lrp
from lrp.toolkit.context import Context


def test_the_last_of_a_burst_of_improvements_reaches_the_curve():
    customers = [lrp.Customer(x, 0, 1) for x in (1, 2, 3)]
    context = Context(lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(3)]))
    for seconds, routes in ((0, [[0], [1], [2]]), (100, [[0, 1], [2]]), (0, [[0, 1, 2]])):
        context.charge(seconds)
        context.report(lrp.Solution([lrp.Route(0, 0, route) for route in routes]))
    assert not context.expired() and [cost for _, cost in context.curve] == [12, 10]
    context.charge(20)
    assert not context.expired() and [cost for _, cost in context.curve] == [12, 10, 6]


def run_with(shared, seconds, time_limit=None):
    """A run whose construction takes so many seconds. Return its time, and whether it built it."""
    instance = lrp.Instance([lrp.Depot(0, 0)], [lrp.Customer(1, 0, 1)], [lrp.VehicleType(1)])
    context, calls = Context(instance, shared=shared, time_limit=time_limit), []

    def construct():
        calls.append(context.charge(seconds))
        return "routes"

    assert context.shared("start", construct) == "routes"
    return context.elapsed(), bool(calls)


def test_a_shared_construction_is_made_once_and_charged_to_each_run():
    shared = {}
    assert run_with(shared, 100) == (pytest.approx(100, abs=1), True)
    assert run_with(shared, 100) == (pytest.approx(100, abs=1), False)


def test_a_construction_that_the_limit_cut_short_is_not_passed_on():
    shared = {}
    run_with(shared, 20, time_limit=10)
    assert run_with(shared, 100)[1]


def test_a_run_gets_no_construction_that_it_would_not_have_time_for():
    shared = {}
    run_with(shared, 100)
    assert run_with(shared, 10, time_limit=10)[1]
