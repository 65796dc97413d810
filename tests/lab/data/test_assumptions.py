import pytest

import lrp
from lrp.lab.data import assumptions

NAME = "samples/lrph-30"


def assuming(name):
    return assumptions.assuming(lrp.read(NAME), [name])


def test_a_fleet_at_each_depot_multiplies_the_vehicles():
    plain = lrp.read(NAME)
    counts = [kind.count * len(plain.depots) for kind in plain.vehicle_types]
    assert [kind.count for kind in assuming("fleet-at-each-depot").vehicle_types] == counts


def test_unused_depots_are_paid_for():
    plain, plan = lrp.read(NAME), lrp.solve(lrp.read(NAME), "hybrid")
    everything = sum(depot.opening_cost for depot in plain.depots)
    assert plan.verdict.opening_cost < everything
    assert lrp.verify(assuming("all-depots-paid"), plan).opening_cost == pytest.approx(everything)


def test_the_depots_of_an_assignment_without_opening_costs_stay_paid_for():
    start = lrp.solve(lrp.read(NAME), "hybrid", params={"assign_opening_costs": False})
    forced = {i for i, depot in enumerate(assuming("assigned-depots-paid").depots) if depot.force}
    assert forced == {route.depot for route in start.routes}


def test_an_unknown_assumption_is_named():
    with pytest.raises(lrp.InputError, match="all-depots-paid"):
        assuming("all-depots-payed")
