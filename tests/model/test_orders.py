"""From a day's orders to its stops."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lrp import Customer, Depot, InputError, Instance, VehicleType
from lrp.model.orders import Day
from lrp.model.period import Period

VAN, LORRY = VehicleType(10, id="van", capacity_2=4), VehicleType(30, id="lorry", depot=1)
NONE = math.nan


def period_of(fleet=(VAN,), customer=None, **columns):
    """One day on which a single customer has all the orders."""
    base = Instance([Depot(0, 0), Depot(9, 0)], [customer or Customer(1, 0, id="A")], fleet)
    values = {name: np.array(own, float) for name, own in columns.items()}
    return Period(base, [Day("1", 1.0, np.zeros(len(columns["demand"]), int), values)])


def of_stops(period, *names, network=None):
    stops = period.instance(0, network).customers
    return sorted(tuple(round(getattr(stop, name), 9) for name in names) for stop in stops)


@pytest.mark.parametrize(
    ("orders", "stops"),
    [([4, 6], [10]), ([7, 7], [7, 7]), ([3, 6, 6], [6, 9]), ([24], [4, 10, 10]), ([20], [10, 10]),
     ([12, 5], [7, 10]), ([0, 0], [0])],
)  # fmt: skip
def test_orders_are_one_stop_if_a_vehicle_holds_them(orders, stops):
    assert of_stops(period_of(demand=orders), "demand") == [(load,) for load in stops]


def test_the_kind_of_load_that_binds_cuts_all_kinds():
    period = period_of(demand=[9], demand_2=[6], pickup=[3])
    assert of_stops(period, "demand", "demand_2", "pickup") == [(3, 2, 1), (6, 4, 2)]


def test_only_the_vehicles_that_may_come_count():
    assert of_stops(period_of([VAN, LORRY], demand=[14]), "demand") == [(14,)]
    vans_only = Customer(1, 0, allowed_vehicles=["van"])
    for period, network in [
        (period_of([VAN, LORRY], vans_only, demand=[14]), None),
        (period_of([VAN, LORRY], Customer(1, 0, allowed_depots=[0]), demand=[14]), None),
        (period_of([VAN, replace(LORRY, count=0)], demand=[14]), None),
        (period_of([VAN, LORRY], demand=[14]), frozenset([0])),
    ]:
        assert of_stops(period, "demand", network=network) == [(4,), (10,)]


def test_an_order_with_no_window_or_service_time_has_the_customers_own():
    period = period_of(
        customer=Customer(1, 0, service_time=5, window_start=8, window_end=10),
        demand=[1, 2, 4],
        window_start=[NONE, 9, 15],
        window_end=[NONE, 12, 16],
        service_time=[NONE, 3, 2],
    )
    found = of_stops(period, "demand", "window_start", "window_end", "service_time")
    assert found == [(3, 9, 10, 5), (4, 15, 16, 2)]


def test_growth_applies_to_the_orders_and_not_to_the_stops():
    assert of_stops(period_of(demand=[5, 4]).grown(20), "demand") == [(4.8,), (6,)]
    assert of_stops(period_of(demand=[9]).grown(20), "demand") == [(0.8,), (10,)]
    assert of_stops(period_of(demand=[6, 6]).grown(-25), "demand") == [(9,)]


def test_several_stops_share_the_skip_cost():
    period = period_of(customer=Customer(1, 0, skip_cost=60), demand=[15])
    assert of_stops(period, "demand", "skip_cost") == [(5, 20), (10, 40)]


@pytest.mark.parametrize("demands", [[1e12], [70_000, 70_000]])
def test_orders_in_the_wrong_unit_are_refused(demands):
    with pytest.raises(InputError, match=r"customer A cut into full loads.*same unit"):
        period_of(demand=demands).instance(0)


@given(st.lists(st.tuples(st.integers(0, 35), st.integers(0, 9), st.integers(0, 5)), min_size=1))
def test_the_stops_carry_everything_fit_a_van_and_no_two_could_be_one(orders):
    demands, pallets, starts = np.array(orders).T
    period = period_of(demand=demands, demand_2=pallets, window_start=starts, window_end=starts + 2)
    stops = np.array(of_stops(period, "demand", "demand_2", "window_start", "window_end"))
    assert stops[:, :2].sum(axis=0) == pytest.approx([demands.sum(), pallets.sum()])
    assert (stops[:, :2] <= [10, 4]).all() and (stops[:, 2] <= stops[:, 3]).all()
    for number, one in enumerate(stops):
        for other in stops[:number]:
            fits = ((one + other)[:2] <= [10 - 1e-6, 4 - 1e-6]).all()
            assert not (fits and max(one[2], other[2]) <= min(one[3], other[3]))


def test_orders_that_stay_apart_are_still_cut():
    everywhere = frozenset([0, 1])
    apart = period_of(demand=[12, 3]).stops_apart(0, everywhere)
    assert apart.values["demand"] == pytest.approx([10, 2, 3])
    assert period_of(demand=[7, 7]).stops_apart(0, everywhere) is None
