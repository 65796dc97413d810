"""More freedom must not cost more, on small instances that are unlike the benchmarks."""

import math
import warnings
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lrp
from lrp.lab.data.pairs import LOOSENINGS, generate_pair


def solved(instance, seed=1):
    return lrp.solve(instance, seed=seed, iterations=1500 * len(instance.customers))


@given(seed=st.integers(0, 10**6))
def test_the_looser_instance_of_a_pair_allows_the_plans_of_the_tighter(seed):
    pair = generate_pair(seed, 10, 30)
    try:
        plan = lrp.solve(pair.tighter, iterations=2000)
    except lrp.InputError:
        return
    assert lrp.verify(pair.looser, plan).cost <= plan.cost * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(3 * len(LOOSENINGS)))
def test_the_looser_instance_is_not_much_dearer(seed):
    pair = generate_pair(seed, 40, 80)
    # With a short fleet, seeds differ by a skipped customer or two, each worth more than 3%.
    seeds = (1, 2, 3) if pair.kind.optional == "all with a short fleet" else (1,)
    looser = min((solved(pair.looser, seed) for seed in seeds), key=lambda plan: plan.cost)
    assert looser.feasible and looser.cost <= 1.03 * solved(pair.tighter).cost


def scattered(demands, room, sites, rent, **vehicle):
    rng = np.random.default_rng(1)
    depots = [
        lrp.Depot(*rng.uniform(0, 100, 2), room, rent * rng.uniform(0.8, 1.2)) for _ in range(sites)
    ]
    customers = [lrp.Customer(*rng.uniform(0, 100, 2), demand) for demand in demands]
    return lrp.Instance(depots, customers, [lrp.VehicleType(**vehicle)])


@pytest.mark.parametrize(
    ("demands", "capacity", "needed"),
    [
        ([10] * 100, 209, 5),  # five depots of 209 hold twenty orders each
        ([10] * 102, 209, 6),  # they have room for the total, but not in whole orders
        ([7, 11] * 50, 180.3, 5),
        ([30, 31] * 50, 178, 20),  # on paper 18 depots will do, but each holds only five orders
    ],
)
def test_depots_that_hold_the_demand_only_on_paper_are_no_trap(demands, capacity, needed):
    plan = solved(scattered(demands, capacity, 40, 2000, capacity=70, fixed_cost=20))
    assert plan.feasible and len({route.depot for route in plan.routes}) == needed


def test_from_a_start_that_opens_every_depot_the_search_closes_them_again():
    instance = scattered([10] * 60, 200, 60, 1000, capacity=50)
    start = lrp.Solution([lrp.Route(index, 0, [index]) for index in range(60)])
    plan = lrp.solve(instance, iterations=60_000, start=start)
    assert len({route.depot for route in plan.routes}) == 3


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_orders_that_fill_the_fleet_to_the_unit_get_a_plan(seed):
    rng = np.random.default_rng(seed)
    firsts = rng.integers(26, 38, (20, 2))
    demands = rng.permutation(np.c_[firsts, 100 - firsts.sum(axis=1)].ravel())
    assert lrp.solve(scattered(demands, math.inf, 1, 0, capacity=100, count=20)).feasible


def test_visits_with_no_demand_may_start_from_a_depot_with_no_capacity():
    instance = scattered([0] * 30, 50, 4, 500, max_duration=400, fixed_cost=10)
    cheap = lrp.Depot(50, 50, capacity=0, opening_cost=1)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        plan = solved(replace(instance, depots=[*instance.depots, cheap]))
    assert plan.feasible and {route.depot for route in plan.routes} == {4}
