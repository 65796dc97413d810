"""Distances that are computed as needed must be those of the instance's matrix."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from interpreted import without_compiling
from support import lns_job, lns_search, random_instance

import lrp
from lrp.lns.preparation import geometry
from lrp.lns.preparation.geometry import distances_in, geometry_of, nearest_points, tree_order
from lrp.model.travel import RULES

SEEDS = st.integers(0, 10**6)


def scattered(points, rounding="exact"):
    depot, *others = points.tolist()
    customers = [lrp.Customer(x, y, 1) for x, y in others]
    return lrp.Instance([lrp.Depot(*depot)], customers, [lrp.VehicleType(9)], rounding=rounding)


@pytest.mark.parametrize("rounding", RULES)
@given(seed=SEEDS, side=st.sampled_from([0.01, 0.7, 80]), scale=st.sampled_from([1.0, 100.0]))
def test_each_rule_gives_the_distances_of_the_matrix(rounding, seed, side, scale):
    rng = np.random.default_rng(seed)
    instance = scattered(rng.uniform(-side, side, (12, 2)), rounding)
    order = rng.permutation(12)
    places = np.arange(12)
    computed = distances_in(geometry_of(instance, order, scale), places[:, None], places)
    expected = scale * instance.distance_matrix()[np.ix_(order, order)]
    assert computed == pytest.approx(expected, rel=1e-12, abs=1e-8)


@given(seed=SEEDS, customers=st.integers(1, 30), side=st.sampled_from([1, 2, 50]))
def test_neighbours_are_the_nearest_others_even_at_one_address(seed, customers, side):
    instance = scattered(np.random.default_rng(seed).integers(0, side, (1 + customers, 2)))
    matrix = instance.distance_matrix()
    near = nearest_points(geometry_of(instance, np.arange(1 + customers), 1.0), first=1, most=5)
    for customer in range(1, 1 + customers):
        others = set(range(1, 1 + customers)) - {customer}
        row = near[customer].tolist()
        assert len(set(row)) == len(row) and set(row) <= others
        assert matrix[customer, row].tolist() == sorted(matrix[customer, list(others)])[:5]


def test_the_order_keeps_the_depots_first_and_each_town_together():
    rng = np.random.default_rng(1)
    towns = rng.permutation(np.repeat([0, 1000], 32))
    points = rng.uniform(0, 9, (65, 2))
    points[1:, 0] += towns
    order = tree_order(scattered(points))
    assert order[0] == 0 and sorted(order) == list(range(65))
    assert np.count_nonzero(np.diff(towns[order[1:] - 1])) == 1


def routes_with_and_without_a_table(instance):
    found = []
    for geometry.MOST_TABLED in (len(instance.places), 0):
        search = lns_search(instance, 1, tail_rate=0.4, depot_rate=0.3, mean_removed=3)
        plan = search.annealer.run(lns_job(search, iterations=40), lambda: False).plan
        found.append((search.network.distance.size, plan.stops.tolist(), plan.routes.tolist()))
    return found


@pytest.mark.slow
def test_an_annealing_takes_the_same_steps_without_a_table():
    plain = random_instance("lrph", 1, 12)
    vehicle = lrp.VehicleType(14, max_trips=2, break_after=30, break_length=5, max_duration=300)
    cases = [(plain,), (replace(plain, vehicle_types=[vehicle]),)]
    for tabled, computed in without_compiling(routes_with_and_without_a_table, cases):
        assert (tabled[0], computed[0]) == (15 * 15, 0)
        assert tabled[1:] == computed[1:]


@pytest.mark.slow
def test_more_places_than_16_bits_can_number_get_a_feasible_plan():
    instance = scattered(np.random.default_rng(1).uniform(0, 1000, (66_000, 2)))
    result = lrp.solve(replace(instance, vehicle_types=[lrp.VehicleType(100)]), iterations=20_000)
    assert result.feasible
    # No route is longer than twice the diagonal and, in a compact one, a short hop for each stop.
    assert result.cost < len(result.routes) * (2 * 1415 + 100 * 20)
