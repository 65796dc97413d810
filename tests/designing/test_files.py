"""What a study's files hold of the data that few studies have."""

import json
import re
from pathlib import Path

import openpyxl
import pytest
from studies import frames_of

import lrp
from lrp.designing.report import files, workbook
from lrp.designing.report.assumptions import assumptions
from lrp.designing.report.tables import Tables

ONE_ORDER = {
    "customers": "id,x,y;a,3,4;idle,9,9",
    "depots": "id,x,y;D,0,0",
    "vehicles": "id,capacity;van,10",
    "orders": "date,customer,demand;one,a,8",
}


def saved(study, path):
    study.save(path)
    return path


def test_the_json_file_has_reloads_and_skipped_orders(made, store, tmp_path):
    """The one van takes one order at a time, and the far order is not worth the way."""
    frames = frames_of(
        customers="id,x,y,skip_cost;a,3,4,;b,4,3,;far,900,0,1",
        depots="id,x,y;D,0,0",
        vehicles="id,capacity,count,max_trips;van,10,1,3",
        orders="date,customer,demand;one,a,8;one,b,8;one,far,8",
    )
    path = saved(lrp.design(frames, **store), tmp_path / "a.json")
    [day] = json.loads(path.read_bytes())["networks"][0]["days"]
    [route] = day["routes"]
    assert sorted(route["customer_ids"]) == ["a", "b"] and route["reloads"] == [1]
    assert day["unserved_ids"] == ["far"] and day["cost"] == 10 + 10 + 1


@pytest.mark.filterwarnings("ignore:the study took")
def test_the_days_of_a_sample_stand_for_the_whole_period(dispatcher, store, tmp_path):
    orders = "date,customer,demand" + "".join(f";day {day},a,1" for day in range(40))
    frames = frames_of(**ONE_ORDER | {"depots": "id,x,y;Near,0,0;Far,3,24", "orders": orders})
    study = lrp.design(frames, depots=1, time_limit=1e-6, **store)
    best, far = json.loads(saved(study, tmp_path / "a.json").read_bytes())["networks"]
    assert len(far["days"]) < len(best["days"]) == 40 and "cost_error" in far
    assert sum(day["stands_for"] for day in far["days"]) == pytest.approx(40)
    assert far["cost"] == pytest.approx(40 * 2 * 20)


def test_a_workbook_with_too_many_stops_points_to_the_json_file(
    dispatcher, store, tmp_path, monkeypatch
):
    study = lrp.design(frames_of(**ONE_ORDER), **store)
    whole = openpyxl.load_workbook(saved(study, tmp_path / "whole.xlsx"))
    monkeypatch.setattr(workbook, "MOST_STOPS", 0)
    short = openpyxl.load_workbook(saved(study, tmp_path / "short.xlsx"))
    assert set(whole.sheetnames) - set(short.sheetnames) == {"stops"}
    assert "JSON file has them" in str(list(short["summary"].values))


def test_less_time_is_kept_for_a_workbook_that_lists_no_stops():
    book = [Path("a.xlsx")]
    listed = files.writing_seconds(book, workbook.MOST_STOPS)
    assert 0 < files.writing_seconds(book, workbook.MOST_STOPS + 1) < listed


def test_a_depot_is_shown_with_its_name(dispatcher, store):
    frames = frames_of(**ONE_ORDER | {"depots": "id,name,x,y;D,Harbour,0,0;E,,50,0"})
    table = Tables(lrp.design(frames, depots=2, **store)).depots().frame
    assert table[["depot", "name"]].to_numpy().tolist() == [["D", "Harbour"], ["E", ""]]


def test_a_customer_with_no_order_is_on_the_map_with_no_depot(dispatcher, store, tmp_path):
    path = saved(lrp.design(frames_of(**ONE_ORDER), **store), tmp_path / "a.html")
    about = re.findall(r'"about": ?(\["costs .*?\])', path.read_text(encoding="utf-8"))
    assert list(map(json.loads, about)) == [["costs 10.00", "1 visit, 100% from D"], ["costs 0.00"]]


def test_a_table_of_distances_is_not_called_straight_lines(dispatcher, store):
    places = [lrp.Depot()], [lrp.Customer(demand=1)]
    instance = lrp.Instance(*places, [lrp.VehicleType(9)], matrix=[[0, 3], [4, 0]])
    study = lrp.design(instance, **store)
    said = " ".join(assumptions(study))
    assert study.cost == 3 + 4 and "table that was given" in said and "straight" not in said
