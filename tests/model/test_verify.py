import math
from dataclasses import replace

import pytest

import lrp
from lrp import Customer, Depot, InputError, Instance, Route, Solution, VehicleType
from lrp.model.screening import screen

BOTH = Solution([Route(0, 0, [0, 1])])
APART = Solution([Route(0, 0, [0]), Route(0, 0, [1])])


def triangle(depot=None, vehicle=None):
    """Sides 3, 4 and 5; demands 4 and 6; service 1 each."""
    return Instance(
        [replace(Depot(0, 0, opening_cost=100), **depot or {}), Depot(9, 9, opening_cost=50)],
        [Customer(3, 0, 4, 1), Customer(3, 4, 6, 1)],
        [replace(VehicleType(10, 7, 2), **vehicle or {})],
    )


def test_the_cost_is_depots_plus_vehicles_plus_travel():
    assert lrp.verify(triangle(), BOTH).cost == 100 + 7 + 2 * (3 + 4 + 5)
    assert lrp.verify(triangle(), APART).cost == 100 + 2 * 7 + 2 * (6 + 10)


def test_an_empty_route_opens_nothing():
    solution = Solution([*BOTH.routes, Route(1, 0, [])])
    assert lrp.verify(triangle(), solution).cost == lrp.verify(triangle(), BOTH).cost


@pytest.mark.parametrize(
    ("part", "field", "limit", "solution", "kind"),
    [
        ("vehicle", "capacity", 10, BOTH, "vehicle capacity"),
        ("vehicle", "max_duration", 12 + 2, BOTH, "duration limit"),
        ("vehicle", "count", 2, APART, "fleet size"),
        ("depot", "capacity", 10, APART, "depot capacity"),
        ("depot", "max_routes", 2, APART, "route limit"),
    ],
)
def test_each_limit_from_both_sides(part, field, limit, solution, kind):
    assert lrp.verify(triangle(**{part: {field: limit}}), solution).feasible
    verdict = lrp.verify(triangle(**{part: {field: limit - 1}}), solution)
    assert [(v.kind, v.amount) for v in verdict.violations] == [(kind, 1)]
    assert verdict.cost == math.inf


@pytest.mark.parametrize(
    ("route", "kind"),
    [
        (Route(0, 0, [0]), "missing visit"),
        (Route(0, 0, [0, 1, 0]), "repeated visit"),
        (Route(0, 0, [0, 1, -1]), "unknown index"),
        (Route(2, 0, [0, 1]), "unknown index"),
        (Route(0, 1, [0, 1]), "unknown index"),
    ],
)
def test_wrong_visits(route, kind):
    assert kind in [v.kind for v in lrp.verify(triangle(), Solution([route])).violations]


def test_forced_depots():
    assert lrp.verify(triangle().forcing({"1": "open"}), BOTH).cost == 131 + 50
    assert not lrp.verify(triangle().forcing({"0": "closed"}), BOTH).feasible


@pytest.mark.parametrize(
    ("rule", "distance"),
    [("exact", math.sqrt(13)), ("round", 4), ("floor", 3), ("ceil", 4), ("ceil100", 361)],
)
def test_rounding_rules(rule, distance):
    assert Instance([Depot(0, 0)], [Customer(2, 3)], [VehicleType()], rule).travel(0, 1) == distance


@pytest.mark.parametrize(
    ("vehicle", "cause"),
    [({"capacity": 5}, "customer 1 is 6"), ({"capacity": 9, "count": 1}, "the whole fleet")],
)
def test_demand_that_cannot_be_carried_is_bad_input(vehicle, cause):
    with pytest.raises(InputError, match=cause):
        screen(triangle(vehicle=vehicle))


def test_the_digest_follows_the_content_and_not_the_name():
    assert replace(triangle(), name="other").digest == triangle().digest
    assert triangle(vehicle={"capacity": 11}).digest != triangle().digest
