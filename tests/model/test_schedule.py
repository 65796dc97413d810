"""The verifier's times, loads and costs, against sums by hand and a slow search."""

import pytest

import lrp
from lrp import Customer, Depot, Instance, Route, Solution, VehicleType


def verdict(customers, vehicle, *routes, **more):
    instance = Instance([Depot(0, 0, handling_cost=2), Depot(9, 9)], customers, [vehicle], **more)
    return lrp.verify(instance, Solution(routes))


def test_a_second_trip_waits_for_its_orders():
    customers = [Customer(3, 4, 6, window_end=10), Customer(3, 4, 6, 1, release_time=30)]
    vehicle = VehicleType(6, 100, max_trips=2, reload_time=3, cost_per_hour=0.5)
    found = verdict(customers, vehicle, Route(0, 0, [0, 1], [1]))
    [driven] = found.trips
    # Back at 15 and reloaded by 18, it waits 12 for the second order.
    assert driven.departures == (5, 30)
    assert (driven.waiting, driven.end, driven.duration) == (12, 41, 36)
    assert found.cost == 100 + 20 + 0.5 * 36 + 2 * 12


def test_a_pickup_counts_on_the_legs_after_it():
    customers = [Customer(0, 1, pickup=[8, 1]), Customer(0, 2, [8, 0])]
    vehicle = VehicleType([10, 5])
    assert verdict(customers, vehicle, Route(0, 0, [1, 0])).trips[0].peaks == (8, 1)
    [violation] = verdict(customers, vehicle, Route(0, 0, [0, 1])).violations
    assert (violation.kind, violation.amount) == ("vehicle capacity", 6)


@pytest.mark.parametrize(
    ("fields", "route", "more", "kind"),
    [
        ({"window_end": 4}, Route(0, 0, [0, 1]), {}, "time window"),
        ({"allowed_depots": [1]}, Route(0, 0, [0, 1]), {}, "allowed depots"),
        ({"allowed_vehicles": []}, Route(0, 0, [0, 1]), {}, "allowed vehicles"),
        ({}, Route(0, 0, [0, 1], [1]), {}, "trip limit"),
        ({}, Route(0, 0, [0, 1], [2]), {}, "unknown index"),
        ({}, Route(0, 0, [0, 1]), {"min_depots": 2}, "limit on depots"),
    ],
)
def test_each_rule_names_its_violation(fields, route, more, kind):
    found = verdict([Customer(3, 4, **fields), Customer(3, 4)], VehicleType(), route, **more)
    assert [violation.kind for violation in found.violations] == [kind]


def test_a_plan_without_routes_pays_the_skip_costs():
    found = verdict([Customer(3, 4, skip_cost=7)], VehicleType())
    assert (found.cost, found.unserved) == (7, (0,))
