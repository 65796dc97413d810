"""What PyVRP is told of an instance, and what it is spared."""

from dataclasses import replace

import numpy as np
import pytest

import lrp
from lrp import Customer, Depot, Instance, VehicleType

pytest.importorskip("pyvrp")

CUSTOMERS = [Customer(3, 4, 1), Customer(6, 8, 1)]


def solved(instance):
    return lrp.solve(instance, "pyvrp", iterations=20)


@pytest.mark.parametrize(
    ("depots", "fleet", "reason"),
    [
        ([Depot(0, 0), Depot(9, 9)], [VehicleType(5, count=1)], "a limited fleet that several"),
        ([Depot(0, 0)], [VehicleType(1, max_trips=2, reload_time=3)], "a reload time"),
        ([Depot(0, 0, max_routes=1)], [VehicleType(5), VehicleType(9, 2)], "route limits with"),
    ],
)
def test_what_it_cannot_express_is_refused(depots, fleet, reason):
    with pytest.raises(lrp.InputError, match=f"pyvrp cannot handle {reason}"):
        solved(Instance(depots, CUSTOMERS, fleet))


def test_a_depots_limit_on_a_second_kind_of_load_is_refused():
    customers = [replace(customer, demand_2=1) for customer in CUSTOMERS]
    instance = Instance([Depot(0, 0, capacity_2=9)], customers, [VehicleType(5, capacity_2=5)])
    with pytest.raises(lrp.InputError, match="pyvrp cannot handle depot capacities"):
        solved(instance)


def test_a_vehicle_starts_from_its_home_though_another_depot_is_nearer():
    instance = Instance([Depot(3, 4), Depot(0, 0)], CUSTOMERS, [VehicleType(5, depot=1)])
    result = solved(instance)
    assert [route.depot for route in result.routes] == [1] and result.cost == 5 + 5 + 10


def test_a_table_of_durations_decides_what_fits_a_shift():
    # Every leg takes 10, so that only a route with one customer fits.
    fleet = [VehicleType(5, max_duration=25)]
    instance = Instance([Depot(0, 0)], CUSTOMERS, fleet, durations=10 * (1 - np.eye(3)))
    assert solved(instance).cost == 2 * 5 + 2 * 10


def test_with_no_budget_it_makes_the_iterations_of_its_parameter():
    instance = Instance([Depot(0, 0)], CUSTOMERS, [VehicleType(5)])
    assert lrp.solve(instance, "pyvrp", params={"iterations": 7}).facts["iterations"] == 7
