"""An instance and a solution as arrays."""

import math

import numpy as np
import pytest

import lrp
from lrp import Customer, Depot, Instance, Route, Solution, VehicleType
from lrp.toolkit.compiling.jit import record
from lrp.toolkit.network import (
    DEPOT,
    Tour,
    nearest_customers,
    network_of,
    plan_of,
    solution_of,
    tours_from,
    tours_of,
    widened,
)

BOTH = Solution([Route(0, 0, [0, 1])])


def triangle(unit):
    """Sides of 3, 4 and 5 units, with costs and times in the same unit."""
    return Instance(
        [Depot(0, 0, opening_cost=100 * unit)],
        [Customer(3 * unit, 0, 4, service_time=unit), Customer(3 * unit, 4 * unit, 6)],
        [VehicleType(10, fixed_cost=7 * unit, cost_per_distance=2, max_duration=13 * unit)],
    )


def with_matrix(matrix):
    return Instance([Depot()], [Customer()] * (len(matrix) - 1), [VehicleType()], matrix=matrix)


@pytest.mark.parametrize("unit", [1e-9, 0.1, 1, 1e5, 1e9])
def test_costs_and_times_are_scaled_alike_and_loads_are_not(unit):
    network = network_of(triangle(unit))
    [depot], [vehicle] = network.depots, network.fleet
    length = network.distance[[0, 1, 2], [1, 2, 0]].sum()
    cost = depot["opening_cost"] + vehicle["fixed_cost"] + vehicle["rate"] * length
    assert cost / network.scale == pytest.approx(lrp.verify(triangle(unit), BOTH).cost, abs=0)
    assert length + network.places["service"].sum() == pytest.approx(vehicle["max_duration"])
    assert network.places["demand"].tolist() == [0, 4, 6]


@pytest.mark.parametrize("longest", [1, 250, 1e6])
def test_ordinary_distances_are_left_as_they_are(longest):
    instance = with_matrix([[0, longest], [longest, 0]])
    assert network_of(instance).distance is instance.matrix


@pytest.mark.parametrize("longest", [1e-12, 0.99, 1.01e6, 1e15])
def test_extreme_distances_come_to_about_a_hundred_by_a_power_of_ten(longest):
    instance = with_matrix([[0, longest], [longest, 0]])
    network = network_of(instance)
    assert 30 < network.distance.max() < 320
    assert math.log10(network.scale) == pytest.approx(round(math.log10(network.scale)))
    assert instance.matrix.max() == longest


@pytest.mark.parametrize("no_road", [1e9, math.inf])
def test_a_distance_that_stands_for_no_road_does_not_set_the_scale(no_road):
    assert network_of(with_matrix([[0, 3, 5], [3, 0, no_road], [5, 4, 0]])).scale == 1


def test_places_that_all_coincide_are_not_scaled():
    assert network_of(with_matrix(np.zeros((3, 3)))).scale == 1


def test_a_load_that_just_fits_for_the_verifier_fits_in_the_network():
    instance = Instance(
        [Depot(0, 0)], [Customer(1, 0, 0.1), Customer(2, 0, 0.2)], [VehicleType(0.3)]
    )
    [capacity] = network_of(instance).fleet["capacity"]
    assert capacity >= 0.1 + 0.2 > 0.3
    fullest = Instance([Depot(0, 0)], [Customer(1, 0, capacity)], [VehicleType(0.3)])
    assert lrp.verify(fullest, Solution([Route(0, 0, [0])])).feasible


def test_no_count_is_above_the_number_of_customers():
    fleet = [VehicleType(count=count) for count in (None, 2, 10**12)]
    network = network_of(Instance([Depot(0, 0)], [Customer(1, 0)] * 3, fleet))
    assert network.fleet["count"].tolist() == [3, 2, 3]


def test_neighbours_are_found_among_hundreds_and_none_for_a_lone_customer():
    squares = [Customer(x * x, 0) for x in range(300)]
    nearest = nearest_customers(network_of(Instance([Depot(0, 0)], squares, [VehicleType()])), 1)
    # The gaps between squares grow, so the nearest is the one before.
    assert nearest[2:, 0].tolist() == list(range(1, 300))
    assert nearest_customers(network_of(with_matrix(np.ones((2, 2)))), 5).size == 0


def test_a_solution_comes_back_from_a_plan_without_its_empty_routes():
    network = network_of(Instance([Depot(0, 0)] * 2, [Customer(1, 0)] * 3, [VehicleType()] * 2))
    routes = [Route(1, 0, [2, 0]), Route(0, 1, [1])]
    tours = tours_from(network, Solution([Route(0, 0, []), *routes]))
    assert [tour.stops for tour in tours] == [(4, 2), (3,)]
    plan = plan_of([*tours, Tour(0, 0, ())])
    assert solution_of(network, tours_of(plan)) == Solution(routes)


def test_widened_records_keep_their_values():
    wide = widened(np.array([(5.0, 6.0, 7)], DEPOT), record(DEPOT, load=float))
    assert wide.tolist() == [(5, 6, 7, 0)]
