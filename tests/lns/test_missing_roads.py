"""A missing road is never driven, and a finite distance is never forbidden."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import brute_force, random_instance

import lrp
from lrp.lns.preparation.huge_distances import least_huge_distance
from lrp.lns.preparation.locality import spatial_order
from lrp.lns.preparation.roads import mark_missing


def two_towns(apart, rents):
    """Six customers in each town, with one flat distance between the towns."""
    towns = np.r_[: len(rents), [0] * 6, [1] * 6]
    points = np.random.default_rng(1).uniform(0, 5, (len(towns), 2))
    within = np.linalg.norm(points[:, None] - points, axis=2).round(1)
    depots = [lrp.Depot(opening_cost=rent) for rent in rents]
    matrix = np.where(towns[:, None] == towns, within, apart)
    return lrp.Instance(depots, [lrp.Customer(demand=1)] * 12, [lrp.VehicleType(6)], matrix=matrix)


@pytest.mark.parametrize("rents", [[5000], [5000, 5000]])
@pytest.mark.parametrize("apart", [101, 200, 2000])
def test_a_long_road_costs_its_length(apart, rents):
    near, far = (lrp.solve(two_towns(x, rents), iterations=5000) for x in (100, apart))
    assert far.cost == pytest.approx(near.cost + 2 * (apart - 100))


@pytest.mark.parametrize("huge", [99_999, 1e9, 1e15])
def test_a_huge_number_does_no_more_harm_than_a_missing_road(huge):
    base = random_instance("clrp", 1, 30)
    barred = np.random.default_rng(1).random((33, 33)) < 0.2
    instances = [
        replace(base, matrix=np.where(barred, x, base.distance_matrix())) for x in (huge, math.inf)
    ]
    assert [least_huge_distance(instance) for instance in instances] == [huge, math.inf]
    results = [lrp.solve(instance, iterations=60_000) for instance in instances]
    assert results[0].feasible and results[0].routes == results[1].routes
    # Here the first feasible plan comes from one long annealing, which must not be left out.
    hasty = [lrp.solve(instance, iterations=5000).cost for instance in instances]
    assert hasty[0] < 1.03 * hasty[1]


@pytest.mark.parametrize("rent", [10, 1e6])
def test_a_huge_distance_is_driven_where_that_is_cheapest_or_the_only_way(rent):
    # The short roads join all places, but only one of them leads from the first depot.
    matrix = np.ones((5, 5))
    matrix[0, 3:] = matrix[3:, 0] = 9999
    depots = [lrp.Depot(), lrp.Depot(opening_cost=rent)]
    instance = lrp.Instance(
        depots, [lrp.Customer(demand=1)] * 3, [lrp.VehicleType(2)], matrix=matrix
    )
    assert least_huge_distance(instance) == 9999
    for each in instance, instance.forcing({"1": "closed"}):
        assert lrp.solve(each, iterations=5000).cost == brute_force(each)


@given(seed=st.integers(0, 10**6), symmetric=st.booleans())
def test_a_sum_of_entries_tells_the_missing_roads_and_the_length(seed, symmetric):
    rng = np.random.default_rng(seed)
    true = random_instance("clrp", seed, 12).distance_matrix()
    absent = rng.random(true.shape) < 0.2
    absent = (absent | absent.T if symmetric else absent) & ~np.eye(len(true), dtype=bool)
    marked = np.where(absent, math.inf, true)
    longest, missing = mark_missing(marked, 3, symmetric)
    assert longest == true[~absent].max() and (marked[~absent] == true[~absent]).all()
    ring = np.r_[0, rng.permutation(np.arange(3, 15))]
    legs = ring, np.roll(ring, -1)
    count, length = divmod(marked[legs].sum(), missing)
    assert count == absent[legs].sum()
    assert true[legs].sum() - 1e-6 <= length <= 2 * longest * len(ring)


def test_a_gap_between_two_depots_is_no_missing_road():
    matrix = random_instance("clrp", 1, 12).distance_matrix()
    matrix[0, 1] = matrix[1, 0] = math.inf
    assert mark_missing(matrix, 3, True)[1] == math.inf and np.isfinite(matrix).all()


def test_missing_roads_do_not_scatter_the_order_of_the_customers():
    base = random_instance("clrp", 1, 300)
    absent = np.random.default_rng(1).random((303, 303)) < 0.3
    steps = []
    for instance in base, replace(base, matrix=np.where(absent, math.inf, base.distance_matrix())):
        order = spatial_order(instance)
        steps.append(base.travel(order[:-1], order[1:]).mean())
    assert steps[1] < 1.3 * steps[0]
