"""Windows, shifts, kinds of load and lists of ids, as users write them."""

import datetime
import math

import pandas as pd
import pytest
from hypothesis import given
from support import random_instance, write_files
from wild import SEEDS, with_further_features

import lrp
from lrp.formats.converting import losses

DEPOT, VAN = "id,x (km),y (km)\nD,0,0\n", "id,capacity,speed (km/h)\nV,10,60\n"


def read(tmp_path, columns, cells, vehicles=VAN, depots=DEPOT, **options):
    customers = f"id,x (km),y (km),{columns}\na,3,4,{cells}\n"
    return lrp.read(
        write_files(tmp_path, customers=customers, depots=depots, vehicles=vehicles), **options
    )


@pytest.mark.parametrize(
    ("columns", "cells"),
    [
        ("window_start,window_end", "8:30,13:00:00"),
        ("window_start,window_end", "8:30 AM,1:00 PM"),
        ("Earliest,Latest", "8.30 a.m.,1pm"),
        ("window (hhmm)", "0830-1300"),
        ("window (h)", "8.5-13"),
        ("window", "2026-03-02 08:30 - 13:00"),
        ("window", "2026-03-02T08:30:00+01:00/2026-03-02T13:00:00+01:00"),
        ("window_start,window_end", "02.03.2026 08:30,2026-03-02 1:00 PM"),
        ("window_start (h),window_end (h)", "8.5,13"),
        ("Time window", "08:30 \u2013 13:00"),
        ("window", "8:30 AM to 1 PM"),
    ],
)
def test_a_window_as_it_is_written(tmp_path, columns, cells):
    [customer] = read(tmp_path, f"demand,{columns}", f"1,{cells}").customers
    assert (customer.window_start, customer.window_end) == (8.5, 13)


def test_a_window_of_time_cells():
    window = {"window_start": [datetime.time(8, 30)], "window_end": [datetime.time(13)]}
    tables = {
        "customers": pd.DataFrame({"x": [3], "y": [4], "demand": [1], **window}),
        "depots": pd.DataFrame({"x": [0], "y": [0]}),
        "vehicles": pd.DataFrame({"capacity": [5], "speed (km/h)": [60]}),
    }
    assert lrp.read(tables).customers[0].window_end == 13


@pytest.mark.parametrize("window", ["08:00,09:00", "480 min,9 h"])
def test_times_of_day_come_in_the_unit_of_the_other_times(tmp_path, window):
    instance = read(tmp_path, "demand,service_time (min),window_start,window_end", f"1,30,{window}")
    assert instance.customers[0].window_end == pytest.approx(540)
    assert instance.vehicle_types[0].speed == pytest.approx(1)


def test_paid_time_comes_in_hours(tmp_path):
    vehicles = "capacity,speed (km/h),Cost (EUR per hour)\n9,60,20\n"
    instance = read(tmp_path, "demand,service_time (min)", "1,30", vehicles)
    assert (
        instance.customers[0].service_time == 0.5 and instance.vehicle_types[0].cost_per_hour == 20
    )
    assert lrp.verify(instance, lrp.Solution([lrp.Route(0, 0, [0])])).time_cost == pytest.approx(
        20 * 40 / 60
    )


def test_kinds_of_load_are_matched_whatever_their_order(tmp_path):
    instance = read(
        tmp_path,
        "demand (t),pallets,pickup (pallets)",
        "2,3,1",
        "capacity (pallets),capacity (kg)\n8,5000\n",
        "x (km),y (km),capacity (pallets),handling_cost (per kg)\n0,0,40,0.01\n",
    )
    assert instance.customers[0].of_each_kind("pickup") == [0, 1, 0, 0]
    assert instance.vehicle_types[0].of_each_kind("capacity")[:2] == [5, 8]
    assert instance.depots[0].of_each_kind("capacity")[:2] == [math.inf, 40]
    assert instance.depots[0].handling_cost == pytest.approx(10)


def test_equal_vehicles_stay_apart_if_a_customer_allows_only_one(tmp_path):
    vehicles = "plate,capacity\nred,5\nblue,5\ngreen,5\n"
    instance = read(tmp_path, "demand,allowed_vehicles", "1,Blue; green", vehicles)
    assert [vehicle.id for vehicle in instance.vehicle_types] == ["red", "blue / green"]
    assert instance.customers[0].allowed_vehicles == (1,)


@pytest.mark.parametrize(
    ("columns", "cells", "words"),
    [
        ("demand (kg),demand (m3)", "1,1", "say which 'capacity'"),
        ("demand,allowed_vehicles", "1,W", "row 2: unknown vehicle in allowed_vehicles: 'W'"),
        ("demand,window", "1,8-5 PM", "AM or PM at both ends"),
        ("demand,window_end", "1,2026-01-05", "no time of day"),
        ("demand,service_time,window", "1,15,08:00-12:00", r"'service_time \(min\)'"),
        ("demand,service_time", "1,15", "'service_time' has numbers with no unit"),
        ("demand,service_time (min),window", "1,15,8-12", r"'window \(h\)'"),
        ("demand,window_end (hhmm)", "1,0875", "no time such as 0850"),
        ("demand,service_time (min per pallet)", "1,2", "is per pallet"),
        (
            "demand (kg),demand (m3),pallets,demand (boxes),demand (bags)",
            "1,1,1,1,1",
            "limit is four",
        ),
        ("demand,demand_5", "1,1", "limit is four"),
    ],
)
def test_what_cannot_be_read_is_named(tmp_path, columns, cells, words):
    with pytest.raises(lrp.InputError, match=words):
        read(tmp_path, columns, cells)


def test_a_load_that_no_vehicle_limits_is_refused_until_it_is_ignored(tmp_path):
    given = "demand (kg),demand (m3)", "1,1", "capacity (kg)\n5\n"
    with pytest.raises(lrp.InputError, match=r"no vehicle has a capacity for 'demand \(m3\)'"):
        read(tmp_path, *given)
    assert read(tmp_path, *given, ignore=["demand (m3)"]).load_kinds == 1


@pytest.mark.parametrize("title", ["Pallets", "crates", "Volume (m3)", "weight"])
def test_a_load_with_one_title_in_two_tables_is_the_demand_and_the_capacity(tmp_path, title):
    instance = read(tmp_path, f"demand,{title}", "1,4", f"capacity,{title}\n9,6\n")
    assert (instance.customers[0].demand_2, instance.vehicle_types[0].capacity_2) == (4, 6)


def test_pickups_alone_are_a_collection_round(tmp_path):
    vehicles = "capacity (pallets),capacity (t)\n8,5\n"
    instance = read(tmp_path, "pickup (kg),pickup (pallets)", "300,2", vehicles)
    assert instance.customers[0].of_each_kind("pickup")[:2] == [300, 2]
    assert instance.vehicle_types[0].of_each_kind("capacity")[:2] == [5000, 8]


@given(SEEDS)
def test_json_and_tables_hold_every_feature(seed):
    instance = with_further_features(random_instance("lrph", seed, 4), seed)
    assert losses(instance, "json") == []
    assert set(losses(instance, "csv")) <= {"the limit on the number of depots"}
