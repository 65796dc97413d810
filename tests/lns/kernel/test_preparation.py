"""What the kernel of lns is given: its arrays, and the choice of what it is compiled for."""

import math
from dataclasses import replace

import numpy as np
import pytest

import lrp
from lrp.lns.preparation.homes import pooled_fleet
from lrp.lns.preparation.huge_costs import with_shrunk_costs
from lrp.lns.preparation.loads import loads_of
from lrp.lns.preparation.locality import reordered, transposed
from lrp.lns.preparation.problem import problem_of
from lrp.lns.preparation.roads import longest_in
from lrp.lns.resources.listing import preset_for

DEPOTS = [lrp.Depot(0, 0), lrp.Depot(9, 0)]
CUSTOMERS = [lrp.Customer(x, 3, 4) for x in range(5)]


def test_tables_are_turned_and_reordered_as_numpy_does_it():
    rng = np.random.default_rng(1)
    table = rng.random((300, 300))
    order = rng.permutation(len(table))
    assert np.array_equal(transposed(table), table.T)
    assert np.array_equal(reordered(table, order), table[np.ix_(order, order)])
    table[table > 0.9] = math.inf
    assert longest_in(table) == table[np.isfinite(table)].max()


@pytest.mark.parametrize(("demand", "capacity"), [(10, 1119), (0.25, 3.2), (7, 21)])
def test_a_capacity_is_what_whole_orders_can_fill(demand, capacity):
    customers = [replace(customer, demand=demand) for customer in CUSTOMERS]
    instance = lrp.Instance(DEPOTS, customers, [lrp.VehicleType(capacity)])
    filled = 0
    while filled + demand <= capacity:
        filled += demand
    loads = loads_of(instance, np.arange(len(instance.places)))
    assert loads.vehicles[0, 0] == pytest.approx(filled)


def test_a_pooled_fleet_allows_the_same_plans_at_the_same_cost():
    fleet = [lrp.VehicleType(20, 5, count=1, depot=1), lrp.VehicleType(20, 5, count=2, depot=0)]
    instance = lrp.Instance(DEPOTS, CUSTOMERS, fleet)
    pooled = pooled_fleet(instance)
    assert len(pooled.instance.vehicle_types) == 1
    for depots, fits in [((0, 0, 1), True), ((0, 1, 1), False), ((0, 0, 0), False)]:
        visits = [[0, 1], [2, 3], [4]]
        plan = lrp.Solution([lrp.Route(depot, 0, own) for depot, own in zip(depots, visits)])
        there = lrp.verify(pooled.instance, plan)
        back = lrp.verify(instance, pooled.restored(plan))
        assert there.feasible == back.feasible == fits
        assert there.cost == back.cost
        assert pooled.pooled(pooled.restored(plan)).routes == plan.routes


def test_huge_costs_with_no_common_unit_shrink_and_keep_their_ratios():
    huge = np.random.default_rng(0).uniform(1e13, 2e13, 39)
    customers = [lrp.Customer(3, 4, skip_cost=cost) for cost in (8, *huge)]
    shrunk = with_shrunk_costs(lrp.Instance(DEPOTS, customers, [lrp.VehicleType()]))
    usual, *costs = (customer.skip_cost for customer in shrunk.customers)
    assert usual == 8
    assert np.divide(costs, costs[0]) == pytest.approx(huge / huge[0])
    # A route of its own for each customer costs 40 x 10 in all.
    assert 400 < costs[0] < huge[0] / 1000


@pytest.mark.parametrize(
    ("fields", "wanted", "spared"),
    [
        ({}, "load", "duration"),
        ({"max_duration": 50}, "duration", "windows"),
        ({"max_duration": 50, "shift_end": 80}, "windows", "duration"),
        ({"shift_end": 80, "max_trips": 2}, "trip_times", "windows"),
    ],
)
def test_a_kernel_has_what_the_instance_needs_and_nothing_twice(fields, wanted, spared):
    instance = lrp.Instance(DEPOTS, CUSTOMERS, [lrp.VehicleType(10, **fields)])
    preset = preset_for(problem_of(instance))
    assert wanted in preset
    assert spared not in preset
