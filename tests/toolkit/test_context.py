import math
import threading
import time

import pytest
from numba.core import event

import lrp
from lrp.toolkit.context import Context, thread_seconds

ONE_CUSTOMER = lrp.Instance([lrp.Depot(0, 0)], [lrp.Customer(1, 0, 1)], [lrp.VehicleType(1)])


@pytest.fixture
def spend(monkeypatch):
    """Stops the CPU's clocks, and returns a function that moves them on by so many seconds."""
    now = [0.0]
    monkeypatch.setattr(time, "process_time", lambda: now[0])
    monkeypatch.setattr(time, "thread_time", lambda: now[0])
    monkeypatch.setattr("lrp.toolkit.context._compiling.seconds", 0.0)
    monkeypatch.setattr("lrp.toolkit.context._compiling.thread.seconds", 0.0)

    def move_on(seconds):
        now[0] += seconds

    return move_on


def test_the_clock_leaves_out_compilation_and_counts_a_nested_one_once(spend):
    context = Context(ONE_CUSTOMER, time_limit=5)
    spend(1)
    with event.trigger_event("numba:compiler_lock"):
        spend(10)
        with event.trigger_event("numba:compiler_lock"):
            spend(100)
    spend(2)
    assert (context.elapsed(), context.remaining(), thread_seconds()) == (3, 2, 3)
    assert not context.expired()
    spend(2)
    assert context.expired()


def test_a_threads_clock_leaves_out_only_what_it_compiled_itself(spend):
    def compile_for_ten_seconds():
        with event.trigger_event("numba:compiler_lock"):
            spend(10)

    context = Context(ONE_CUSTOMER)
    other = threading.Thread(target=compile_for_ten_seconds)
    other.start()
    other.join()
    assert context.elapsed() == 0
    assert thread_seconds() == time.thread_time()


def test_the_watcher_hears_of_the_budget_and_of_feasible_costs_only(spend):
    heard = []
    context = Context(ONE_CUSTOMER, time_limit=8, watcher=lambda *news: heard.append(news))
    for routes in ([], [lrp.Route(0, 0, [0])]):
        spend(2)
        context.report(lrp.Solution(routes))
    assert heard == [(2 / 8, math.inf), (4 / 8, 1 + 1)]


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
    context = Context(ONE_CUSTOMER, shared=shared, time_limit=time_limit)
    calls = []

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
