import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import KINDS, lns_arrays, lns_job, lns_search, lns_solution, random_instance
from wild import with_further_features

import lrp
from lrp.lab.data.generator import generate
from lrp.lns.annealing.fleets import narrowed, with_less_fleet
from lrp.lns.kernel.pool import POOL_ENTRY
from lrp.lns.plans import route_pool
from lrp.lns.plans.crossing import crossed
from lrp.lns.plans.priced import priced, residual_beside
from lrp.lns.plans.routes import NO_ROUTES
from lrp.lns.plans.set_partitioning import recombine

GOOD, BAD = [(0, 2), (1, 3)], [(0, 1), (2, 3)]


def routes(east, west):
    return [lrp.Route(0, 0, stops) for stops in [*east, *((a + 4, b + 4) for a, b in west)]]


def in_order(search, plan):
    return sorted(lns_solution(search, plan).routes, key=lambda route: route.customers)


@pytest.fixture
def halves():
    """Two plans, each of which is good on one side of the depot."""
    points = [(side * x, y) for side in (1, -1) for x, y in itertools.product((10, 11), (5, -5))]
    customers = [lrp.Customer(*point, 1) for point in points]
    search = lns_search(lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(2)]), 1)
    plans = routes(GOOD, BAD), routes(BAD, GOOD)
    return search, *(search.complete(lns_arrays(search, plan), frozenset({0})) for plan in plans)


def test_crossing_joins_the_good_halves(halves):
    search, one, other = halves
    assert in_order(search, crossed(search.problem, one, other).plan) == routes(GOOD, GOOD)


def test_set_partitioning_joins_the_good_halves(halves):
    search, one, other = halves
    pool = route_pool.RoutePool(search.problem, search.generator)
    pool.add(other.plan, np.zeros(0, POOL_ENTRY), np.zeros(0, np.uint32))
    offer, room = (
        pool.candidates(one.plan, one.depots),
        residual_beside(search.problem, NO_ROUTES),
    )
    found = recombine(search.problem, offer, room, 0, lambda: False)
    assert in_order(search, found) == routes(GOOD, GOOD)


@pytest.mark.parametrize("kind", KINDS)
@given(seed=st.integers(0, 10**6), further=st.booleans())
def test_what_is_combined_is_feasible_and_no_dearer(kind, seed, further):
    instance = random_instance(kind, seed, 16)
    if further:
        instance = with_further_features(instance, seed, ["kinds", "optional", "trips", "handling"])
    search = lns_search(instance, seed)
    pool, outcomes = route_pool.RoutePool(search.problem, search.generator), []
    for _ in range(2):
        found = search.annealer.run(lns_job(search, iterations=60), lambda: False)
        pool.add(found.plan, found.entries, found.stops)
        outcomes.append(priced(search.problem, found.plan, found.penalties))
    host, donor = outcomes
    if not host.feasible:
        return
    offer, room = (
        pool.candidates(host.plan, host.depots),
        residual_beside(search.problem, NO_ROUTES),
    )
    child = crossed(search.problem, host, donor)
    for plan in (
        child.plan,
        recombine(search.problem, offer, room, 20, lambda: False) or host.plan,
    ):
        cost = lrp.verify(instance, lns_solution(search, plan)).cost
        assert cost == pytest.approx(priced(search.problem, plan, host.penalties).cost)
        assert cost <= host.cost + 1e-9


def test_a_full_pool_forgets_old_routes_and_keeps_the_latest_plan(monkeypatch):
    monkeypatch.setattr(route_pool, "_ENTRIES", 128)
    search = lns_search(random_instance("hfvrp", 1, 30), 1)
    pool = route_pool.RoutePool(search.problem, search.generator)
    for _ in range(10):
        found = search.annealer.run(lns_job(search, iterations=1000), lambda: False)
        pool.add(found.plan, found.entries, found.stops)
        offer = pool.candidates(found.plan, frozenset({0}))
        latest = offer.entries[offer.own :][: offer.own]
        assert sorted(latest["load"]) == sorted(found.plan.routes["load"])


@given(st.integers(0, 10**6))
def test_a_narrower_fleet_still_carries_the_load(seed):
    search = lns_search(random_instance("hfvrp", seed, 20), seed)
    plan, fleet = search.complete(NO_ROUTES, frozenset({0})).plan, search.network.fleet
    counts = narrowed(search.problem, plan, fleet["count"], search.generator)
    if counts is not None:
        assert (counts <= fleet["count"]).all() and counts.sum() < fleet["count"].sum()
        assert counts @ fleet["capacity"] >= plan.routes["load"].sum()


@given(st.integers(0, 10**6))
def test_a_lesser_fleet_is_cheaper_to_hire_and_still_carries_the_load(seed):
    search = lns_search(generate("hfvrp", 40, 1, seed), seed)
    plan, fleet = search.complete(NO_ROUTES, frozenset({0})).plan, search.network.fleet
    if less := with_less_fleet(search.problem, plan, fleet["count"], search.generator):
        routes, counts = less
        assert counts.tolist() == np.bincount(routes.routes["vehicle"], minlength=3).tolist()
        assert counts @ fleet["fixed_cost"] < fleet["fixed_cost"][plan.routes["vehicle"]].sum()
        assert counts @ fleet["capacity"] >= plan.routes["load"].sum()
        assert (counts <= fleet["count"]).all()


def test_a_set_keeps_its_best_plan_for_each_mix_of_vehicles():
    customers = [lrp.Customer(3, 4, 1), lrp.Customer(3, 4, 1)]
    fleet = [lrp.VehicleType(1, 10), lrp.VehicleType(2, 25)]
    search, depots = (
        lns_search(lrp.Instance([lrp.Depot(0, 0)], customers, fleet), 1),
        frozenset({0}),
    )
    search.complete(
        lns_arrays(search, [lrp.Route(0, 0, [0]), lrp.Route(0, 0, [1])]), depots
    )  # 2 x (10 + 10)
    search.complete(lns_arrays(search, [lrp.Route(0, 1, [0, 1])]), depots)  # 25 + 10
    assert search.plans.best.cost == 35
    assert [plan.cost for plan in search.plans.other_fleets(depots, 6)] == [40]
    assert search.plans.other_fleets(depots, 4) == []
