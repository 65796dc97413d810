"""Cases that have tripped other routing tools, for every algorithm that accepts them."""

import math
from dataclasses import replace

import numpy as np
import pytest
from support import ALGORITHMS, random_instance, solve_if_able

from lrp import Customer, Depot, Instance, VehicleType

pytestmark = pytest.mark.parametrize("algorithm", ALGORITHMS)


def solved(algorithm, customers, **vehicle):
    instance = Instance([Depot(0, 0)], [Customer(*c) for c in customers], [VehicleType(**vehicle)])
    return solve_if_able(instance, algorithm)


def visits(result):
    return sorted(customer for route in result.routes for customer in route.customers)


def test_fractional_demands_are_not_rounded(algorithm):
    assert len(solved(algorithm, [(1, 0, 0.6), (1, 1, 0.6), (0, 1, 0.6)], capacity=1).routes) == 3


def test_fractions_that_just_fill_a_vehicle(algorithm):
    assert solved(algorithm, [(5, 0, 0.1), (5, 1, 0.2)], capacity=0.3, count=1).feasible


def test_enough_room_in_all_but_no_packing(algorithm):
    result = solved(algorithm, [(1, 0, 6), (1, 1, 6), (0, 1, 6)], capacity=10, count=2)
    assert (result.feasible, result.cost, result.routes) == (False, math.inf, ())


def test_a_customer_beyond_the_duration_limit(algorithm):
    result = solved(algorithm, [(1, 0, 1), (50, 0, 1)], capacity=10, max_duration=60)
    assert (result.feasible, result.routes) == (False, ())
    assert "customer 1: a vehicle needs at least 100" in result.facts["obstacle"]


@pytest.mark.parametrize("demands", [(0, 4, 4, 4), (0, 0, 0, 0)])
def test_customers_with_no_demand_are_visited(algorithm, demands):
    points = (20, 0), (21, 1), (21, 0), (0, 3)
    customers = [(*point, demand) for point, demand in zip(points, demands)]
    assert visits(solved(algorithm, customers, capacity=8)) == [0, 1, 2, 3]


def test_places_that_coincide(algorithm):
    result = solved(algorithm, [(0, 0, 1), (3, 4, 1), (3, 4, 1)], capacity=5)
    assert (visits(result), result.cost) == ([0, 1, 2], 10)


def test_everything_at_one_place(algorithm):
    result = solved(algorithm, [(0, 0, 2)] * 5, capacity=5)
    assert (visits(result), result.cost) == (list(range(5)), 0)


def test_one_customer_and_two(algorithm):
    assert solved(algorithm, [(3, 4, 1)], capacity=5).cost == 10
    assert solved(algorithm, [(3, 0, 1), (3, 4, 1)], capacity=5).cost == 12


@pytest.mark.parametrize("turned", [False, True])
def test_one_way_round_is_cheaper(algorithm, turned):
    matrix = np.array([[0, 1, 10], [10, 0, 1], [1, 10, 0]])
    instance = Instance(
        [Depot()], [Customer(demand=1)] * 2, [VehicleType(5)], matrix=matrix.T if turned else matrix
    )
    assert solve_if_able(instance, algorithm).cost == 3


@pytest.mark.parametrize(("factor", "offset"), [(2e5, 0), (1, 1e7), (1e-5, 0)])
def test_huge_and_tiny_coordinates(algorithm, factor, offset):
    base = replace(random_instance("hfvrp", 4, 6), vehicle_types=[VehicleType(16)])

    def moved(places):
        return [replace(p, x=p.x * factor + offset, y=p.y * factor + offset) for p in places]

    scaled = replace(base, depots=moved(base.depots), customers=moved(base.customers))
    assert solve_if_able(scaled, algorithm).routes == solve_if_able(base, algorithm).routes


def test_forced_depots(algorithm):
    depots = [Depot(0, 0, force="closed"), Depot(10, 0), Depot(90, 0, opening_cost=7, force="open")]
    result = solve_if_able(Instance(depots, [Customer(1, 0, 1)], [VehicleType(5)]), algorithm)
    if result is None:
        assert algorithm in ("savings", "gts")
    else:
        assert result.cost == 2 * 9 + 7
