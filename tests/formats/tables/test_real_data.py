"""Each kind of real input gives the right plan, or a message that says what to do."""

import json
import re
import warnings
from datetime import time, timedelta

import openpyxl
import pandas as pd
import pytest
from support import read_csv, write_files

import lrp
from lrp.model.errors import InputWarning

pytestmark = pytest.mark.filterwarnings("ignore::lrp.model.errors.InputWarning")
# Both customers are 5 from the depot and 6 apart: one route costs 16, and two cost 20.
BASE = {
    "customers": "id,x,y,demand\na,3,4,1\nb,-3,4,1\n",
    "depots": "id,x,y\nD,0,0\n",
    "vehicles": "capacity\n9\n",
}
IN_KM = {name: BASE[name].replace("x,y", "x (km),y (km)") for name in ("customers", "depots")}
GRID = "id,D,a,b\nD,0,7,8\na,7,0,2\nb,8,2,0\n"  # 17


def customers(title, cell):
    return f"id,x,y,demand,{title}\na,3,4,1,{cell}\nb,-3,4,1,{cell}\n"


def demands(title, cell):
    return f"id,x,y,{title}\na,3,4,{cell}\nb,-3,4,{cell}\n"


def vehicles(titles, cells):
    return f"capacity,{titles}\n9,{cells}\n"


def full_width(text):
    return "".join(c if c == " " else chr(ord(c) + 0xFEE0) for c in text)


def cost(source, **options):
    return lrp.solve(lrp.read(source, **options), iterations=300).cost


HOURLY = vehicles("speed (km/h),max_duration (h)", "16,2")  # an hour to drive the one route
RIGHT = [
    (48, {"vehicles": vehicles("Cost (per km)", 3)}),
    (48, {"vehicles": vehicles("€/km", 3)}),
    (48, {"vehicles": vehicles("cost (EUR per 100 km)", 300)}),
    (16, {"vehicles": vehicles("cost_per_mile", 1.609344), **IN_KM}),
    (19, {"vehicles": vehicles("Cost (per day)", 3)}),
    (20, {"customers": demands("demand (t)", 0.6), "vehicles": "capacity [kg]\n1000\n"}),
    (16, {"customers": demands("weight_lbs", 1000), "vehicles": "payload_kg\n1000\n"}),
    (20, {"customers": demands("Volume in litres", 600), "vehicles": "capacity (m³)\n1\n"}),
    (20, {"customers": demands("demand", "600 kg"), "vehicles": "capacity\n1 t\n"}),
    (20, {"customers": demands("pallets", 5), "vehicles": "capacity (pallets)\n9\n"}),
    (
        20,
        {
            "customers": "id,x,y,demand\n,km,km,t\na,3,4,1\nb,-3,4,1\n",
            "vehicles": "capacity\nkg\n1500\n",
        },
    ),
    (16, {"customers": customers("service_time (min)", 30), "vehicles": HOURLY}),
    (20, {"customers": customers("service_min", 31), "vehicles": HOURLY}),
    (20, {"customers": customers("service time", "0:31"), "vehicles": HOURLY}),
    (20, {"vehicles": vehicles("speed (mph),Max hours", "10,0:59"), **IN_KM}),
    (20, {"vehicles": vehicles("max_duration", 16), "durations": GRID}),
    (20, {"vehicles": vehicles("shift (h)", 0.275), "durations (min)": GRID}),
    (20, {"customers": customers("service_time", 99), "vehicles": vehicles("max_distance", 15)}),
    (10, {"vehicles": vehicles("return_to_depot", "No")}),
    (
        26,
        {"depots": "id,x,y\nD,0,0\nE,-9,4\n", "vehicles": vehicles("home depot,fixed_cost", "e,2")},
    ),
    (24, {"vehicles": "plate,capacity,fixed_cost\nAB 1,1,1\nCD 2,1,3\n"}),
    (
        1217.5,
        {
            "depots": 'id,x,y,opening_cost\nD,0,0,"$1,200.50"\n',
            "vehicles": vehicles("cost", "1 USD"),
        },
    ),
    (48, {"vehicles": vehicles(full_width("Cost (per km)"), full_width("3.0"))}),
    (20, {"customers": demands("demand", full_width("0.6 t")), "vehicles": "capacity_kg\n999\n"}),
    (20, {"customers": customers("service time", full_width("0:31")), "vehicles": HOURLY}),
    (17, {"distances": GRID.replace("7", full_width("7"))}),
    (2016, {"depots": "id;x;y;opening cost (k€)\nD;0;0;2\n"}),
    (17, {"road distances": GRID}),
    (17, {"distances": "D,a,b,id\n0,7,8,D\n7,0,2,a\n8,2,0,b\n"}),
    (17, {"distances": "id,b,D,a\nb,0\nD,8,0\na,2,7,0\n"}),
    (17, {"distances": "id,D,a,b\nD,0,7,8\na,0,0,2\nb,0,0,0\n"}),
    (17, {"distances": "km,to,from\n7,a,D\n8,b,D\n2,b,a\n"}),
    (30, {"distances": "from,to,distance\nD,a,7\na,D,7\nD,b,8\nb,D,8\n"}),
    (30, {"distances": "id,D,a,b\nD,0,7,8\na,7,0,null\nb,8,inf,0\n"}),
    (21, {"distances": "id,D,a,b\nD,0,7,\na,,0,6\nb,8,,0\n"}),
    (0.017, {"distances_m": GRID, "vehicles": vehicles("cost_per_km", 1)}),
    (
        30,
        {
            "distances": "from,to,distance (km),time (min)\nD,a,7,20\nD,b,8,20\na,b,2,21\n",
            "vehicles": vehicles("max_duration (h)", 1),
        },
    ),
    (16, {"customers": customers("delivery notes,street address", "ring at 9:00,1 High St")}),
]
REFUSED = [
    ("speed", {"vehicles": vehicles("max_duration (h)", 8)}),
    (
        "cannot be converted",
        {"customers": demands("demand (kg)", 1), "vehicles": "capacity (l)\n9\n"},
    ),
    (
        "cannot be converted",
        {"customers": demands("demand (tons)", 1), "vehicles": "capacity (kg)\n9\n"},
    ),
    ("different kinds", {"customers": demands("weight", 1), "vehicles": "max_volume\n9\n"}),
    (
        "numbers with no unit",
        {
            "customers": customers("service_time", 30),
            "vehicles": vehicles("speed,max_duration", "9,8:00"),
        },
    ),
    ("km/h", {"vehicles": vehicles("speed,max_duration (min)", "50,480")}),
    ("one currency", {"depots": "id,x,y,cost\nD,0,0,£5\n", "vehicles": vehicles("cost", "€5")}),
    ("prices time.*speed", {"vehicles": vehicles("cost (per hour)", 5)}),
    (
        "--days-per-year",
        {"depots": "id,x,y,cost (per year)\nD,0,0,5\n", "vehicles": vehicles("cost (per day)", 5)},
    ),
    ("no unit that", {"vehicles": vehicles("speed (furlongs)", 5)}),
    ("'Number' .101. is not understood", {"vehicles": vehicles("Number", 101)}),
    ("--ignore customers.volume", {"customers": customers("volume", 1)}),
    ("--ignore Skills", {"customers": customers("Skills", "crane")}),
    ("limits time.*speed", {"customers": customers("open,close", "08:00,09:00")}),
    ("lack: .* window;", {"customers": customers("when", "08:00-09:00")}),
    ("lack: .* cost_per_hour;", {"vehicles": vehicles("driver wage", 20)}),
    ("--ignore matrix.csv", {"matrix": GRID}),
    ("--ignore od.csv", {"od": "from,to,km\nD,a,1\n"}),
    ("two tables of distances", {"distances": GRID, "km": GRID}),
    ("--ignore durations", {"vehicles": vehicles("speed", 5), "durations": GRID}),
    ("truncated", {"distances": GRID[:-4]}),
    ("row 2: unknown depot 'E'", {"vehicles": vehicles("depot", "E")}),
]


@pytest.mark.parametrize(("expected", "tables"), RIGHT)
def test_it_is_read_as_meant_and_survives_converting(cli, tmp_path, expected, tables):
    assert cost(write_files(tmp_path / "data", **BASE | tables)) == pytest.approx(expected)
    for target in ("copy", "copy.json"):
        assert cli("convert", "data", target).status == 0
        assert cost(tmp_path / target) == pytest.approx(expected)


@pytest.mark.parametrize(("message", "tables"), REFUSED)
def test_it_is_refused(tmp_path, message, tables):
    with pytest.raises(lrp.InputError, match=message):
        lrp.read(write_files(tmp_path / "data", **BASE | tables))


@pytest.mark.parametrize(
    ("message", "tables"),
    [
        ("customer a: .* 10, and its max_distance is 9", {"vehicles": vehicles("range", 9)}),
        ("customer b: .* no road", {"distances": "id,D,a,b\nD,0,7,null\na,7,0,null\nb,8,2,0\n"}),
    ],
)
def test_a_customer_out_of_reach_is_refused_by_the_command(cli, tmp_path, message, tables):
    said = cli("solve", write_files(tmp_path / "data", **BASE | tables))
    assert said.status == 2 and re.search(message, said.err)


def test_ignoring_a_column_and_a_table(cli, tmp_path):
    write_files(tmp_path / "data", **BASE | {"customers": customers("Volume (m3)", 1)}, matrix=GRID)
    assert "cost 16.00" in cli("solve", "data", "--ignore", "volume", "--ignore", "matrix.csv").out
    assert (
        "Did you mean 'matrix'"
        in cli("solve", "data", *(f"--ignore={x}" for x in ("volume", "matrix", "matrx"))).err
    )
    assert (
        cli("run", "instances=data", "ignore=[volume,matrix]", "iterations=9", "--cfg").status == 0
    )


def test_the_reading_the_units_and_the_missing_roads_are_shown(cli, tmp_path):
    tables = {"customers": demands("Weight (kg)", 1), "vehicles": HOURLY}
    write_files(tmp_path / "data", **BASE | tables, distances=GRID.replace(",2\n", ",\n"))
    said = cli("solve", "data", "--out", "stops.csv")
    assert all(
        x in said.out for x in ("Weight (kg) as demand", "duration (h)", "1 pair with no road")
    )
    first = read_csv(tmp_path / "stops.csv")[0]
    assert (first["customer"], first["arrival"], first["time_unit"]) == ("b", "0.5", "h")


def test_a_reply_of_osrm(tmp_path):
    tables = {"customers": "id,lat,lon,demand\na,50,1,1\n", "depots": "id,lat,lon\nD,50,0\n"}
    folder = write_files(tmp_path / "data", **tables, vehicles=vehicles("max_duration (h)", 2))
    reply = {"code": "Ok", "distances": [[0, 80e3], [81e3, 0]], "durations": [[0, 3600], [3500, 0]]}
    (folder / "table.json").write_text(json.dumps(reply | {"sources": [{"location": [0, 50]}]}))
    assert cost(folder) == 161 and lrp.read(folder).durations[0, 1] == 1
    (folder / "table.json").write_text(json.dumps(reply | {"sources": [{"location": [1, 50]}]}))
    with pytest.raises(lrp.InputError, match="moved 'D' by 71"):
        lrp.read(folder)


def test_road_distances_in_metres_are_not_taken_for_kilometres(tmp_path):
    tables = {"customers": "id,lat,lon,demand\na,50,1,1\n", "depots": "id,lat,lon\nD,50,0\n"}
    tables |= {"vehicles": vehicles("cost_per_km", 1), "distances": "from,to,distance\nD,a,80000\n"}
    with pytest.raises(lrp.InputError, match="look like metres"):
        lrp.read(write_files(tmp_path / "data", **tables))


def workbook(path, merged=(), **tables):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in tables.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for title, cells in merged:
        book[title].merge_cells(cells)
    book.save(path)
    return path


def test_merged_cells_and_time_cells(tmp_path):
    instance = lrp.read(
        workbook(
            tmp_path / "data.xlsx",
            [("depots", "A1:E1"), ("depots", "D3:D4"), ("depots", "E3:E4")],
            customers=[["id", "x", "y", "demand", "service"], ["a", 3, 4, 1, time(0, 45)]],
            depots=[
                ["Our depots"],
                ["id", "x", "y", "capacity", "cost"],
                ["D", 0, 0, 5, 70],
                ["E", 1, 1],
            ],
            vehicles=[["capacity", "speed", "shift"], [9, 50, timedelta(hours=26)]],
        )
    )
    assert [(depot.capacity, depot.opening_cost) for depot in instance.depots] == [(5, 70)] * 2
    assert (instance.customers[0].service_time, instance.vehicle_types[0].max_duration) == (
        0.75,
        26,
    )


def test_a_matrix_in_a_workbook_or_a_frame(tmp_path):
    pairs = [["from", "to", "km"], ["D", "a", 7], ["D", "b", 8], ["a", "b", 2]]
    folder = write_files(tmp_path / "data", **BASE)
    workbook(folder / "distances.xlsx", Sheet1=pairs)
    frames = {name: pd.read_csv(folder / f"{name}.csv") for name in BASE}
    assert (
        cost(folder)
        == cost(frames | {"distances": pd.DataFrame(pairs[1:], columns=pairs[0])})
        == 17
    )


def test_our_own_plans_may_lie_in_the_folder(cli, tmp_path):
    write_files(tmp_path / "data", **BASE)
    cli("solve", "data", *(f"--out=data/plan.{end}" for end in ("csv", "xlsx", "json")))
    with warnings.catch_warnings(action="error", category=InputWarning):
        assert cost(tmp_path / "data") == 16


def test_the_limit_in_the_way_is_named(cli, tmp_path):
    write_files(tmp_path / "data", **BASE | {"vehicles": vehicles("count,max_distance", "1,15")})
    said = cli("solve", "data", "--iterations", 300)
    assert (
        said.status == 1
        and "route 1 exceeds the distance limit: 16 > 15 (through a, b)" in said.out
    )
