"""A plan as the data of a map, as a picture and as a workbook."""

import io
import math
from datetime import timedelta

import openpyxl
import pytest
from support import two_customers, write_files

import lrp
from lrp import Route, Solution
from lrp.showing.maps.map_data import places_of, plan_of
from lrp.showing.maps.picture import plot
from lrp.showing.table import frame_of
from lrp.showing.workbook import Summary, as_workbook

JOINT = Solution([Route(0, 0, [0, 1])])


def test_a_route_is_put_into_words_with_its_units(tmp_path):
    write_files(
        tmp_path,
        customers="id,x (km),y (km),demand (kg)\na,30,40,1200.5\nb,60,80,0.25\n",
        depots="id,x (km),y (km)\nd,0,0\n",
        vehicles="id,capacity (kg)\nvan,2000\n",
    )
    instance = lrp.read(tmp_path)
    [route] = plan_of(instance, lrp.verify(instance, JOINT))["routes"]
    assert route["about"][:3] == [
        "van from d, 2 stops",
        "load 1,200.75 of 2,000 kg",
        "distance 200 km",  # 50 + 50 + 100
    ]
    assert route["stops"] == ["1,200.5 kg", "0.25 kg"]
    assert route["cells"][3] == [1200.75, "1,201 kg"]


def test_a_plan_for_some_customers_points_to_the_places_of_the_page(tmp_path):
    instance = lrp.read(two_customers(tmp_path))
    [route] = plan_of(instance, lrp.verify(instance, JOINT), customers=[7, 2])["routes"]
    assert route["path"] == [0, 1 + 7, 1 + 2, 0]


def test_places_on_the_globe_lie_where_the_tiles_of_the_web_have_them(tmp_path):
    write_files(
        tmp_path,
        customers="id,lat,lon,demand\na,1,90,1\n",
        depots="id,lat,lon\nd,0,90\n",
        vehicles="capacity\n5\n",
    )
    depot, customer = places_of(lrp.read(tmp_path))["points"]
    north = math.asinh(math.tan(math.radians(1))) / math.tau
    assert depot == pytest.approx([0.75, 0.5])
    assert customer == pytest.approx([0.75, 0.5 - north])


def test_the_picture_joins_the_stops_and_both_ends_to_the_depot(tmp_path):
    axes = plot(lrp.read(two_customers(tmp_path)), JOINT).axes[0]
    stops, ends = (lines.get_segments()[0].tolist() for lines in axes.collections[:2])
    assert stops == [[3, 4], [6, 8]]
    assert ends == [[3, 4], [0, 0], [6, 8]]
    assert axes.get_title().endswith("cost 20.00")


@pytest.mark.slow
def test_the_picture_of_an_open_route_that_misses_a_customer():
    customers = [lrp.Customer(3, 4, 1), lrp.Customer(6, 8, 1), lrp.Customer(9, 1, 1)]
    fleet = [lrp.VehicleType(5, return_to_depot=False)]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, fleet, units={"distance": "km"})
    axes = plot(instance, JOINT).axes[0]
    assert axes.collections[1].get_segments()[0].tolist() == [[3, 4], [0, 0]]
    assert (axes.get_title(), axes.get_xlabel()) == ("infeasible", "km")


@pytest.mark.slow
def test_the_picture_marks_a_customer_who_is_left_out():
    customers = [lrp.Customer(3, 4, 1), lrp.Customer(6, 8, 1), lrp.Customer(9, 1, 1, skip_cost=2)]
    axes = plot(lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(5)]), JOINT).axes[0]
    marks = {each.get_label(): each.get_offsets().tolist() for each in axes.collections}
    assert marks["unserved"] == [[9, 1]] and axes.get_title() == "cost 22.00"


def test_routes_with_no_coordinates_have_no_points_but_differ_in_colour():
    matrix = [[0, 1, 2], [1, 0, 3], [2, 3, 0]]
    customers = [lrp.Customer(demand=1)] * 2
    instance = lrp.Instance([lrp.Depot()], customers, [lrp.VehicleType(1)], matrix=matrix)
    apart = Solution([Route(0, 0, [0]), Route(0, 0, [1])])
    first, second = plan_of(instance, lrp.verify(instance, apart))["routes"]
    assert places_of(instance)["points"] is None and first["colour"] != second["colour"]


def test_a_workbook_has_clock_times_and_rounds_only_what_it_displays():
    stops = frame_of([["id", "arrival", "cost"], ["08:30", "01:15 (+1 d)", 1 / 3]])
    content = as_workbook(Summary("Plan", [], []), {"stops": stops})
    name, arrival, cost = openpyxl.load_workbook(io.BytesIO(content))["stops"][2]
    assert name.value == "08:30"
    assert arrival.value == timedelta(hours=25, minutes=15)
    assert cost.value == pytest.approx(1 / 3) and cost.number_format.endswith(".00")
