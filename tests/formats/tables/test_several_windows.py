"""Several windows and breaks, from users' tables to their plans."""

import json

import pandas as pd
import pytest
from support import read_csv, write_files

import lrp
from lrp.formats.named.catalogue import read_with
from lrp.formats.tables.options import Options

VEHICLES = "capacity,speed (km/h),break_after (h),break_length (min)\n9,60,1,15\n"


def folder(tmp_path, *windows, title="window", **tables):
    rows = "".join(f'c{n},90,0,1,"{window}"\n' for n, window in enumerate(windows))
    usual = {
        "customers": f"id,x (km),y (km),demand,{title}\n{rows}",
        "depots": "id,x (km),y (km)\nD,0,0\n",
        "vehicles": VEHICLES,
    }
    if "orders" in tables:
        usual["customers"] = usual["customers"].replace("demand,", "").replace(",0,1,", ",0,")
    write_files(tmp_path / "data", **usual | tables)
    return tmp_path / "data"


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("window", "08:00-12:00; 14:00-18:00"),
        ("window", "14:00 - 18:00;8:00-12:00;"),
        ("windows", "8 AM-12 PM and 2 PM-6 PM"),
        ("window", "08:00-12:00, 14:00-18:00"),
        ("window", "08:00-10:00; 09:00-12:00; 14:00-18:00"),
        ("window (h)", "8-12; 14-18"),
        ("window (min)", "480-720; 840-1080"),
        ("window (hhmm)", "0800-1200 / 1400-1800"),
        ("window", "2026-03-02 08:00-12:00; 2026-03-02 14:00-18:00"),
    ],
)
def test_the_ways_to_write_two_windows(tmp_path, title, cell):
    first, second = lrp.read(folder(tmp_path, cell, "", title=title)).customers
    assert first.windows == ((8, 12), (14, 18)) and second == lrp.Customer(90, 0, 1, id="c1")


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"depots": 'x (km),y (km),window\n0,0,"6:00-9:00; 11:00-20:00"'}, "only customers and"),
        ({"customers": "x,y,demand,window\n3,4,1,8:00-9:00; 14:00"}, "row 2.*its start and its"),
        ({"customers": "x,y,demand,window\n3,4,1,9:00-12:00; 1:00-5:00"}, "in the afternoon"),
        ({"vehicles": "capacity,break_after (h),break_length (h)\n9,4,1"}, "how long driving"),
        ({"vehicles": VEHICLES.replace(" (min)", "").replace("15", "45:00")}, "hours or minutes"),
        ({"vehicles": "capacity,speed (km/h),break_after (h)\n9,60,4"}, "row 2.*break_length"),
    ],
)
def test_a_slip_is_named_with_its_row(tmp_path, tables, message):
    with pytest.raises(lrp.InputError, match=message):
        lrp.read(folder(tmp_path, "", **tables))


@pytest.mark.parametrize("second", ["2:00-3:00", "1:00-9:00", "2:00-15:00", "5:00-", "-5:00"])
def test_a_window_behind_a_later_one_may_be_the_afternoons(tmp_path, second):
    message = rf"row 3: '{second}' follows a later window.*\(c1\); write both its ends"
    with pytest.raises(lrp.InputError, match=message):
        lrp.read(folder(tmp_path, "14:00-15:00; 2:00-3:00", f"08:00-08:30; {second}"))


def test_either_way_on_from_such_a_window_works(tmp_path):
    cells = "08:00-08:30; 14:00-15:00", "08:00-08:30; 02:00-03:00"
    afternoon, morning = lrp.read(folder(tmp_path, *cells)).customers
    assert (afternoon.windows, morning.windows) == (((8, 8.5), (14, 15)), ((2, 3), (8, 8.5)))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (",1,", ",soon,", "break_after is 'soon'"),
        (",15", ",short", "break_length is 'short'"),
        (",1,15", ",none,short", "break_length is 'short'"),
        (",1,", ",-1,", "break_after is -1"),
        ("(min)", "(naps)", "'naps'"),
    ],
)
def test_one_bad_cell_of_a_break_is_one_fault(tmp_path, old, new, cause):
    with pytest.raises(lrp.InputError) as refusal:
        lrp.read(folder(tmp_path, "", vehicles=VEHICLES.replace(old, new)))
    [fault] = refusal.value.faults
    assert cause in fault.cause


def test_a_window_of_any_time_among_others_lifts_them_all(tmp_path):
    assert "time windows" not in lrp.read(folder(tmp_path, "any; 08:00-09:00")).features


def test_a_window_with_no_start_recurs_like_those_beside_it(tmp_path):
    vehicles = "capacity,speed (km/h),shift\n9,60,00:00-12:00\n8,60,22:00-06:00"
    [customer] = lrp.read(folder(tmp_path, "-02:00; 08:00-09:00", vehicles=vehicles)).customers
    assert customer.windows == ((0, 2), (8, 9), (24, 26))


@pytest.mark.parametrize("name", ["copy", "copy.xlsx", "copy.json"])
def test_they_are_written_and_read_again(tmp_path, name):
    instance = lrp.read(folder(tmp_path, "00:00-06:00; 14:30-", "09:00-10:00", ""))
    assert lrp.write(instance, tmp_path / name) == []
    assert lrp.read(tmp_path / name).digest == instance.digest


def test_orders_are_one_stop_only_if_some_time_suits_them_all(tmp_path):
    orders = """date,customer,demand,window
one,c0,1,
two,c0,1,
two,c0,1,11:00-15:00
three,c0,1,
three,c0,1,12:30-13:00; 19:00-20:00
four,c0,1,10:00-17:00
"""
    data = folder(tmp_path, "08:00-12:00; 14:00-18:00", orders=orders)
    period = read_with(data, Options(many_days=True)).period
    days = [[stop.windows for stop in period.instance(day).customers] for day in range(4)]
    assert days == [
        [((8, 12), (14, 18))],
        [((11, 12), (14, 15))],
        [((8, 12), (14, 18)), ((12.5, 13), (19, 20))],
        [()],
    ]


@pytest.mark.slow
def test_every_kind_of_plan_shows_the_breaks(cli, tmp_path):
    data = folder(tmp_path, "01:00-01:30; 14:00-15:00")
    files = ["plan.csv", "plan.xlsx", "plan.geojson", "plan.json"]
    outputs = ["--plot=plan.html", *(f"--out={name}" for name in files)]
    said = cli("solve", data, "--iterations", 50, *outputs)
    # It leaves at 12:15, rests after an hour, arrives at 14:00, and rests again after half an hour.
    assert "13:15; 14:30" in said.out
    [stop] = read_csv(tmp_path / "plan.csv")
    assert (stop["breaks"], stop["windows"]) == ("13:15", "01:00-01:30; 14:00-15:00")
    assert "13:15; 14:30" in pd.read_excel(tmp_path / "plan.xlsx", None)["routes"].values
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    assert [each["properties"].get("breaks") for each in features] == [
        None,
        "13:15; 14:30",
        "13:15",
    ]
    assert "break at 13:15; 14:30" in (tmp_path / "plan.html").read_text("utf-8")
    assert all(cli("check", data, name).status == 0 for name in ("plan.csv", "plan.json"))


@pytest.mark.slow
def test_a_study_pays_for_the_breaks_and_keeps_the_windows(tmp_path):
    vehicles = VEHICLES.replace("\n", ",cost_per_hour\n", 1).replace(",15", ",15,100")
    orders = "date,customer,demand\none,c0,1\ntwo,c0,1\n"
    data = folder(tmp_path, "01:00-01:30; 14:00-15:00", vehicles=vehicles, orders=orders)
    study = lrp.design(data, workers=1, effort=5, output_dir=tmp_path / "out")
    assert study.cost == pytest.approx(2 * (180 + 100 * 3.5))
    assert set(study.stops()["service_start"]) == {"14:00"}
