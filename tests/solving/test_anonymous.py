"""The copy of an instance that a solver gets, and the way back."""

from dataclasses import replace

import pytest
from support import plugin

import lrp
from lrp import Customer, Depot, Instance, Route, Solution, VehicleType
from lrp.solving.anonymous import anonymous_copy

SITES = Instance(
    depots=[Depot(9, 9, force="closed"), Depot(0, 0, opening_cost=50, force="open")],
    customers=[Customer(3, 0), Customer(3, 4)],
    vehicle_types=[VehicleType()],
)


@pytest.mark.parametrize("matrix", [None, SITES.distance_matrix()])
def test_a_plan_costs_on_the_copy_what_it_does_without_the_forced_depots(matrix):
    copy = anonymous_copy(replace(SITES, matrix=matrix))
    plan = Solution([Route(1, 0, [0, 1])])
    assert lrp.verify(copy.instance, copy.translated(plan)).cost == 3 + 4 + 5
    assert copy.sunk_cost == 50
    assert copy.restored(copy.translated(plan)) == plan


def test_references_follow_the_depots_that_are_kept():
    customers = [Customer(3, 0, allowed_depots=[0, 1])]
    fleet = [VehicleType(depot=0), VehicleType(depot=1)]
    copy = anonymous_copy(replace(SITES, customers=customers, vehicle_types=fleet)).instance
    assert copy.customers[0].allowed_depots == (0,)
    assert [(each.depot, each.count) for each in copy.vehicle_types] == [(None, 0), (0, None)]


def test_a_route_is_turned_only_if_its_direction_cannot_matter():
    backwards = Solution([Route(0, 0, [1, 0])])
    one_way = replace(SITES, vehicle_types=[VehicleType(return_to_depot=False)])
    assert anonymous_copy(SITES).restored(backwards).routes[0].customers == (0, 1)
    assert anonymous_copy(one_way).restored(backwards).routes[0].customers == (1, 0)


@pytest.mark.parametrize("depot", [-1, 1])
def test_a_depot_that_the_copy_lacks_is_no_depot_of_the_original(depot):
    restored = anonymous_copy(SITES).restored(Solution([Route(depot, 0, [0, 1])]))
    assert [each.kind for each in lrp.verify(SITES, restored).violations] == ["unknown index"]


def test_the_bound_of_a_users_method_gets_the_cost_of_the_forced_depots(tmp_path):
    result = lrp.solve(SITES, plugin(tmp_path, "mine", 'context.facts["bound"] = 12'))
    assert (result.cost, result.facts["bound"]) == (50 + 6 + 10, 50 + 12)
