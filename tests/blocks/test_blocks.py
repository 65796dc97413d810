"""Each block against the verifier."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import KINDS, random_instance

import lrp
from lrp import blocks
from lrp.toolkit.context import Context

SEEDS = st.integers(0, 10**6)


def working(kind, seed):
    instance = random_instance(kind, seed, 12)
    context = Context(instance, seed)
    return blocks.WorkingSolution(instance, blocks.greedy(instance, context), context)


def assert_the_verifier_agrees(work):
    verdict = lrp.verify(work.instance, work.solution())
    assert work.cost == pytest.approx(sum(verdict.costs.values()))
    assert work.feasible == verdict.feasible and work.depots == set(verdict.depot_loads)
    if best := work.best():
        assert lrp.verify(work.instance, best).cost == pytest.approx(work.best_cost)
        assert work.best_cost <= verdict.cost + 1e-9


def slow_move(routes, move):
    """The customers of each route after the move, on plain lists."""
    lists, step = [list(route.customers) for route in routes], -1 if move[-1] is True else 1
    if isinstance(move, blocks.Reversal):
        lists[move.route][move.start : move.stop] = lists[move.route][move.start : move.stop][::-1]
        return lists
    first, last = sorted([move[:3], move[3:6]])
    one, two = (lists[route][start:stop][::step] for route, start, stop in (first, last))
    lists[last[0]][last[1] : last[2]] = one
    lists[first[0]][first[1] : first[2]] = two
    return lists


@pytest.mark.parametrize("kind", KINDS)
@given(seed=SEEDS)
def test_a_move_does_what_it_says_at_the_price_that_it_has(kind, seed):
    work, rng = working(kind, seed), np.random.default_rng(seed)

    def stretch():
        route = int(rng.integers(len(work.routes)))
        return route, *sorted(rng.integers(len(work.routes[route].customers) + 1, size=2).tolist())

    for _ in range(15):
        one, two = stretch(), stretch()
        touching = one[0] == two[0] and not (one[2] < two[1] or two[2] < one[1])
        move = (
            blocks.Reversal(*one) if touching else blocks.Exchange(*one, *two, rng.random() < 0.5)
        )
        expected, value = slow_move(work.routes, move), work.value + work.price(move)
        work.apply(move)
        assert [list(route.customers) for route in work.routes] == list(filter(None, expected))
        assert work.value == pytest.approx(value)
        route, position = work.locate(5)
        assert work.routes[route].customers[position] == 5
    assert_the_verifier_agrees(work)


@pytest.mark.parametrize("kind", KINDS)
@given(seed=SEEDS)
def test_the_searches_keep_the_totals_right(kind, seed):
    work = working(kind, seed)
    start, before, feasible = work.solution(), work.value, work.feasible
    blocks.descend(work, ["insertion", "swap"])
    assert work.value <= before + 1e-9 and work.feasible >= feasible
    for search in (
        lambda: blocks.anneal(work, 5.0, 200),
        lambda: blocks.tabu_search(work, 10),
        lambda: work.insert(blocks.remove_strings(work)) or work.load(start),
        lambda: blocks.ruin_and_recreate(
            work, 200, blocks.likely_depots(work.instance, work.context)[-1]
        ),
    ):
        search()
        assert_the_verifier_agrees(work)


def test_the_steps_of_gsa_are_gsa():
    instance = lrp.read("samples/clrp-30")
    context = Context(instance, 3, iterations=20_000)
    own = {"temperature": 800, "cooling": 0.5}
    start = blocks.hybrid(instance, context)
    work = blocks.WorkingSolution(instance, start, context, SimpleNamespace(**own))
    temperatures = list(blocks.gsa_steps(work))
    assert temperatures[:2] == [800, 800 / 2]
    whole = lrp.solve(instance, "gsa", 3, iterations=20_000, params=own)
    assert work.best_cost == pytest.approx(whole.cost)


def test_savings_is_that_of_the_paper():
    instance = lrp.read("samples/hfvrp-30")
    found = blocks.savings(instance, Context(instance))
    assert lrp.verify(instance, found).cost == pytest.approx(lrp.solve(instance, "savings").cost)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda work: work.price(blocks.Reversal(0, 0, 99)), "no slice"),
        (lambda work: work.apply(blocks.Exchange(0, 0, 1, 0, 1, 1)), "no customer lies between"),
        (lambda work: work.insert([0]), "on a route already"),
        (lambda work: work.remove([99]), "no customer 99"),
        (lambda work: work.remove([0]) or blocks.descend(work), "insert them first"),
        (lambda work: work.load(lrp.Solution(work.routes[1:])), "each customer once"),
        (lambda work: blocks.descend(work, "swop"), "Did you mean 'swap'"),
        (lambda work: blocks.descend(work, []), "at least one neighbourhood"),
        (lambda work: blocks.tabu_search(work, 1, tenure=(9, 5)), r"tenure is \(9, 5\)"),
        (lambda work: blocks.ruin_and_recreate(work, 1, [7]), "from 0 to 2"),
        (lambda work: blocks.ruin_and_recreate(work, 1, heat=0), "heat is 0"),
        (lambda work: work.remove([3]) or work.locate(3), "customer 3 is removed"),
        (lambda work: work.load(lrp.Solution([lrp.Route(7, 0, range(12))])), "depot 7 has 1"),
        (lambda work: work.apply(blocks.Reassignment(99)), "no route 99"),
        (lambda work: work.price(blocks.Reassignment(0, vehicle_type=5)), "no vehicle type 5"),
        (lambda work: work.insert_by_regret([], k=0), "k is 0"),
        (lambda work: work.adapt_penalties(step=2), "at most 0.5"),
        (lambda work: blocks.split(work.instance, work.context, [0, 0]), "each customer once"),
        (lambda _: blocks.LateAcceptance(0), "length is 0"),
        (lambda work: blocks.hybrid(lrp.read("samples/vrptw-12"), work.context), "time windows"),
    ],
)
def test_misuse_is_named_before_a_kernel_sees_it(misuse, message):
    with pytest.raises(lrp.InputError, match=message):
        misuse(working("clrp", 1))


def on_a_line(routes, **budget):
    """Four customers in a row. The first depot may have two routes, and the second none."""
    depots = [lrp.Depot(0, 0, max_routes=2), lrp.Depot(9, 0, max_routes=0)]
    customers = [lrp.Customer(x, 0, 1) for x in range(1, 5)]
    instance = lrp.Instance(depots, customers, [lrp.VehicleType(9)])
    solution = lrp.Solution([lrp.Route(0, 0, stops) for stops in routes])
    return blocks.WorkingSolution(instance, solution, Context(instance, 1, **budget))


def test_more_routes_than_a_depot_may_have_are_refused():
    with pytest.raises(lrp.InputError, match="depot 0 has 3 routes, but may have 2"):
        on_a_line([[0], [1], [2, 3]])


def test_a_customer_who_is_removed_twice_leaves_once():
    work = on_a_line([[0, 1, 2, 3]])
    work.remove([3, 3])
    assert work.cost == pytest.approx(2 * 3) and not work.feasible
    assert work.insert([3]) and work.cost == pytest.approx(2 * 4) and work.feasible


def test_more_strings_than_routes_take_one_from_each_route():
    work = on_a_line([[0, 1], [2, 3]])
    first, second = sorted(blocks.remove_strings(work, strings=5, longest=1))
    assert first in (0, 1) and second in (2, 3)
    assert sorted(list(route.customers) for route in work.routes) == [[1 - first], [5 - second]]


@pytest.mark.slow
def test_the_routes_stay_if_the_new_depots_can_take_none():
    work = on_a_line([[0, 1], [2, 3]])
    before = work.routes
    blocks.ruin_and_recreate(work, 100, depots=[1])
    assert work.routes == before


@pytest.mark.slow
@pytest.mark.parametrize(
    "search", [lambda work, count: blocks.anneal(work, 0.01, count), blocks.tabu_search]
)
def test_an_endless_search_ends_when_the_time_is_over(search):
    work = on_a_line([[0, 1], [2, 3]], time_limit=60)
    work.context.charge(60)
    search(work, 10**15)
    assert_the_verifier_agrees(work)


def test_the_acceptance_rules():
    assert [blocks.Improving()(x, 10) for x in (9, 10, 11)] == [True, True, False]
    record = blocks.RecordToRecord(0.1)
    assert [record(100, 120), record(109, 100), record(115, 109)] == [True, True, False]
    warm = blocks.Annealing(np.random.default_rng(1), 2.0)
    assert np.mean([warm(12, 10) for _ in range(5000)]) == pytest.approx(np.exp(-1), abs=0.02)


@pytest.mark.parametrize("length", [1, 2, 5])
def test_late_acceptance_looks_back_as_many_calls_as_its_length(length):
    currents = [100 - 10 * call for call in range(9)]
    at_the_bar, above_it = blocks.LateAcceptance(length), blocks.LateAcceptance(length)
    for call, current in enumerate(currents):
        bar = currents[max(0, call - length)]
        assert at_the_bar(bar, current) and not above_it(bar + 1, current)


def test_likely_depots_serve_each_town_however_the_customers_are_listed():
    """Each of four towns needs its own depot. The list of customers goes round the towns."""
    towns = [(0, 0), (1000, 0), (0, 1000), (1000, 1000)]
    offsets = np.random.default_rng(1).uniform(-10, 10, (1500, 2))
    customers = [lrp.Customer(*(towns[n % 4] + offsets[n]), 1) for n in range(1500)]
    depots = [lrp.Depot(x, y, opening_cost=5000) for x, y in [*towns, (500, 500)]]
    mixed = lrp.Instance(depots, customers, [lrp.VehicleType(10)])
    by_town = replace(mixed, customers=sorted(customers, key=lambda c: (c.x > 500, c.y > 500)))
    for instance in (mixed, by_town):
        assert blocks.likely_depots(instance, Context(instance, 1))[0] == {0, 1, 2, 3}


def line_of(xs, depots, vehicle, routes, **customer):
    customers = [lrp.Customer(x, 0, 1, **customer) for x in xs]
    instance = lrp.Instance(depots, customers, [vehicle])
    solution = lrp.Solution([lrp.Route(0, 0, stops) for stops in routes])
    return blocks.WorkingSolution(instance, solution, Context(instance, 1))


def test_a_descent_starts_a_route_at_another_depot():
    work = line_of([1, 99, 98], [lrp.Depot(0, 0), lrp.Depot(100, 0)], lrp.VehicleType(), [range(3)])
    blocks.descend(work)
    assert work.cost == 6


def test_a_descent_ends_under_huge_penalties_and_repairs_after_they_have_risen():
    xs = np.random.default_rng(1).uniform(50, 60, 10)
    for count, feasible in ((1, False), (None, True)):
        vehicle = lrp.VehicleType(5, 1000, count=count)
        work = line_of(xs, [lrp.Depot(0, 0, opening_cost=7.7)], vehicle, [range(10)])
        blocks.descend(work)
        for _ in range(300):
            work.adapt_penalties()
        assert blocks.descend(work) < 50 and work.feasible == feasible


def test_several_customers_share_the_new_route_that_they_are_put_into():
    work = line_of([1, 2, 3], [lrp.Depot(0, 0)], lrp.VehicleType(), [range(3)])
    work.remove([0, 1])
    assert blocks.remove_random(work, 3) == [2]
    assert work.insert([0, 1, 2], route=0) and len(work.routes) == 1


def test_the_papers_searches_take_any_depots_that_are_allowed_later():
    depots = [lrp.Depot(x, 1, opening_cost=1) for x in range(10)]
    work = line_of(range(6), depots, lrp.VehicleType(1), [[customer] for customer in range(6)])
    blocks.anneal(work, 0.01, 10)
    work.allowed_depots = range(10)
    blocks.anneal(work, 0.01, 2000)
    assert len(work.depots) > 1
    assert_the_verifier_agrees(work)
    work.load(work.solution())
    assert work.allowed_depots == work.depots
