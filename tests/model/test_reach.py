"""The reasons that are given for an instance with no plan."""

from dataclasses import replace

import pytest

from lrp import Customer, Depot, Instance, VehicleType
from lrp.model.reach import out_of_reach, unreachable
from lrp.model.screening import shortage


@pytest.mark.parametrize(
    ("customer", "vehicle", "reason"),
    [
        ({}, {"max_distance": 9}, "needs at least 10, and its max_distance is 9"),
        ({}, {"max_distance": 4, "return_to_depot": False}, "needs at least 5,"),
        ({"service_time": 1}, {"speed": 2, "max_duration": 5}, "needs at least 6,"),
        ({"window_end": 6}, {"shift_start": 2}, "is there at 7 at the earliest"),
        ({"window_start": 20}, {"shift_end": 24}, "is done at 25 at the earliest"),
        ({"allowed_vehicles": []}, {}, "is not allowed"),
    ],
)
def test_the_limit_that_is_in_the_way_is_named(customer, vehicle, reason):
    instance = Instance([Depot(0, 0)], [Customer(3, 4, **customer)], [VehicleType(**vehicle)])
    assert f"customer 0: a vehicle {reason}" in out_of_reach(instance)


@pytest.mark.parametrize(("limit", "stuck"), [(4, None), (3, [1])])
def test_a_way_through_another_customer_counts(limit, stuck):
    matrix = [[0, 1, None], [1, 0, 1], [None, 1, 0]]
    fleet = [VehicleType(max_distance=limit)]
    found = unreachable(Instance([Depot()], [Customer()] * 2, fleet, matrix=matrix))
    assert (found and found.customers) == stuck


def test_a_way_counts_whose_legs_are_rounded_down():
    """Each leg of 1.4 counts as 1, and the direct way of 2.8 as 3."""
    fleet = [VehicleType(max_distance=4)]
    instance = Instance([Depot(0, 0)], [Customer(1.4, 0), Customer(2.8, 0)], fleet)
    assert unreachable(instance).customers == [1]
    assert unreachable(replace(instance, rounding="round")) is None


@pytest.mark.parametrize(("rounding", "stuck"), [("exact", [1, 2]), ("round", [2])])
def test_a_large_instance_is_not_searched_for_shorter_ways(rounding, stuck):
    customers = [Customer(1, 0), Customer(9, 0), Customer(1, 0, allowed_depots=[])]
    customers += [Customer(1, 0)] * 12_000
    instance = Instance([Depot(0, 0)], customers, [VehicleType(max_distance=4)], rounding)
    assert unreachable(instance).customers == stuck


def test_an_early_vehicle_waits_for_the_next_of_several_windows():
    windows = [[(0, 1), (2, 3), (20, 30)], [(0, 1), (4, 6), (20, 30)], [(0, 1), (8, 9)], ()]
    customers = [Customer(3, 4, windows=own) for own in windows]
    instance = Instance([Depot(0, 0)], customers, [VehicleType(shift_end=15)])
    assert unreachable(instance).customers == [0]
    assert "is done at 25 at the earliest" in out_of_reach(instance)


def test_a_type_with_no_id_is_named_by_its_position_among_all_types():
    fleet = [VehicleType(count=0), VehicleType(max_distance=8), VehicleType(max_distance=9)]
    reason = out_of_reach(Instance([Depot(0, 0)], [Customer(3, 4)], fleet))
    assert "type 1 needs at least 10, and its max_distance is 8; type 2 needs" in reason


@pytest.mark.parametrize(
    ("depots", "customer", "more", "reason"),
    [
        ([5, 5], {"demand": 6}, {}, "is 6, more than the capacity of the largest depot, 5"),
        ([7, 8], {"demand": 6}, {}, "is 18, more than the capacity of all usable depots"),
        ([9, 8, 7], {"demand": 6}, {"max_depots": 2}, "the 2 largest depots and their routes, 17"),
        ([5], {"pickup": 11}, {}, "pickup of customer 0 is 11, more than the capacity of the larg"),
    ],
)
def test_a_lack_of_room_is_named(depots, customer, more, reason):
    sites = [Depot(0, 0, capacity) for capacity in depots]
    instance = Instance(sites, [Customer(1, 0, **customer)] * 3, [VehicleType(10)], **more)
    assert reason in shortage(instance)


@pytest.mark.parametrize("customer", [{"pickup": 9}, {"demand": 99, "skip_cost": 1}])
def test_pickups_and_optional_customers_need_no_room_at_a_depot(customer):
    instance = Instance([Depot(0, 0, 5)], [Customer(1, 0, **customer)], [VehicleType(10)])
    assert shortage(instance) is None
