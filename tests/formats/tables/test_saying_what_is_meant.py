"""Columns that are given a meaning, figures for a year, units in formats, and lists of faults."""

import re
import warnings

import openpyxl
import pandas as pd
import pytest
from support import read_csv, write_files

import lrp

CLEAN = {
    "customers": "id,x,y,demand\na,3,4,6\nb,3,4,6\n",
    "depots": "id,x,y\nD,0,0\n",
    "vehicles": "id,capacity\nV,10\n",
}


@pytest.fixture
def read(tmp_path):
    """Reads the clean tables with some replaced. Its `warnings` are those of the last call."""

    def call(options=None, **tables):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            instance = lrp.read(write_files(tmp_path / "data", **CLEAN | tables), **options or {})
        call.warnings = " ".join(str(each.message) for each in caught)
        return instance

    return call


@pytest.mark.parametrize(
    "columns",
    [
        {"rent": "opening_cost"},
        ["rent=opening_cost"],
        "RENT = Opening_Cost",
        ["depots.rent=opening_cost"],
        ["rent=depots.opening_cost"],
        ["rent=capacity", "depots:rent=opening_cost"],
    ],
)
def test_a_column_is_given_its_meaning(read, columns):
    instance = read({"columns": columns}, depots="id,x,y,rent\nD,0,0,7\n")
    assert instance.depots[0].opening_cost == 7 and not read.warnings


def test_a_meaning_may_have_a_table_and_a_unit_and_wins_over_a_spelling(read):
    instance = read(
        {
            "columns": [
                "depots.Q=capacity (t)",
                "vehicles.Q=count",
                "Stuff=demand",
                "cap=capacity kg",
            ]
        },
        customers="id,x,y,Stuff (kg),name\na,3,4,6,Alby\n",
        depots="id,x,y,Q\nD,0,0,2\n",
        vehicles="cap,Q\n10,3\n",
    )
    assert (instance.depots[0].capacity, instance.vehicle_types[0].count) == (2000, 3)
    swapped = read({"columns": ["x=y", "y=x"]})
    assert (swapped.customers[0].x, swapped.customers[0].y) == (4, 3)


def test_a_table_with_no_known_header_can_be_named_whole(read):
    names = {"Kunde": "id", "Ort": "lat,lon", "Menge": "demand", "Lager": "id"}
    instance = read(
        {"columns": names},
        customers='Liste\nKunde;Ort;Menge\na;"48.1, 11.5";1,5\n',
        depots='Lager,Ort\nD,"48.0 11.4"\n',
    )
    assert instance.customers[0] == lrp.Customer(11.5, 48.1, 1.5, id="a")


def test_the_columns_of_pairs_can_be_named(read):
    pairs = "A,B,Weg\nD,a,5000\nD,b,6000\na,b,1000\n"
    instance = read({"columns": ["A=from", "B=to", "Weg=distance (m)"]}, distances=pairs)
    assert instance.matrix[0].tolist() == [0, 5000, 6000] and instance.units["distance"] == "m"


@pytest.mark.parametrize(
    ("column", "said"),
    [
        ("rent", "is not HEADER=MEANING"),
        ("rent=openingcost", "Did you mean 'opening_cost'"),
        ("rnet=opening_cost", "Did you mean 'rent'"),
        ("rent=fixed_cost", "no 'rent' among the vehicles"),
    ],
)
def test_a_slip_in_the_flag_is_named(read, column, said):
    with pytest.raises(lrp.InputError, match=said):
        read({"columns": [column]}, depots="id,x,y,rent\nD,0,0,7\n")


@pytest.mark.parametrize("title", ["max_capacity", "Maximum truck capacity", "capacity_max"])
def test_words_that_add_nothing_to_a_capacity(read, title):
    assert read(vehicles=f"id,{title}\nV,10\n").vehicle_types[0].capacity == 10


@pytest.mark.parametrize(
    ("title", "day"),
    [
        ("opening_cost (EUR per year)", 26),
        ("opening_cost (EUR p.a.)", 26),
        ("opening_cost (kEUR/yr)", 26_000),
        ("opening_cost_per_month", 312),
        ("opening_cost (EUR/week)", 1352),
    ],
)
def test_a_cost_for_a_longer_period_is_converted_or_asked_about(read, title, day):
    tables = {"depots": f"id,x,y,{title}\nD,0,0,6500\n"}
    assert read({"days_per_year": 250}, **tables).depots[0].opening_cost == pytest.approx(day)
    assert not read.warnings
    with pytest.raises(lrp.InputError, match="--days-per-year"):
        read(**tables)


def test_loads_and_hours_for_a_longer_period(read):
    tables = {
        "customers": "id,x,y,demand (kg)\na,3,4,6\n",
        "depots": "id,x,y,capacity (per year),Annual rent\nD,0,0,26 t,520\n",
        "vehicles": "capacity,max_duration (h per week),speed (km/h)\n10 kg,40,50\n",
    }
    named = {"columns": {"annual rent": "opening_cost"}}
    instance = read(named | {"days_per_year": 260}, **tables)
    assert (instance.depots[0].capacity, instance.depots[0].opening_cost) == (100, 2)
    assert instance.vehicle_types[0].max_duration == 8


def test_two_periods_need_the_flag_and_the_flag_needs_a_period(read):
    tables = {
        "depots": "x,y,opening_cost (EUR per year)\n0,0,25000\n",
        "vehicles": "capacity,fixed_cost (EUR per day)\n10,40\n",
    }
    with pytest.raises(lrp.InputError, match="--days-per-year"):
        read(**tables)
    assert read({"days_per_year": 250}, **tables).vehicle_types[0].fixed_cost == 40
    read({"days_per_year": 250})
    assert "changes nothing" in read.warnings
    with pytest.raises(lrp.InputError, match="from 1 to 366"):
        read({"days_per_year": 0})


def test_the_laboratory_and_data_frames_take_the_same(cli, tmp_path):
    write_files(tmp_path / "data", **CLEAN | {"depots": "id,x,y,rent (EUR/year)\nD,0,0,700\n"})
    words = "instances=data", "columns=[rent=opening_cost]", "days_per_year=100", "iterations=99"
    assert cli("run", *words, "name=mine", "runner.n_jobs=1").status == 0
    assert float(read_csv(tmp_path / "outputs/mine/runs.csv")[0]["cost"]) == 27
    assert cli("run", "experiment=outputs/mine/config.yaml").status == 0
    frames = {name: pd.read_csv(tmp_path / "data" / f"{name}.csv") for name in CLEAN}
    assert (
        lrp.read(frames, columns={"rent": "opening_cost"}, days_per_year=100).depots[0].opening_cost
        == 7
    )


def test_one_attempt_reports_the_faults_of_all_tables(read):
    with pytest.raises(lrp.InputError) as raised:
        read(
            customers="id,x,y,demand (kg),appointment,service_time\n"
            "a,3,,six,8-9,1\nb,1,1,-2,8-9,-1\n",
            depots="id,x,y,rent,capacity (pallets),force\nD,0,0,7,5,maybe\n",
            vehicles="id,capacity (kg),depot,count\nV,10,Nowhere,1.5\nV,10,D,1\n",
            distances="id,D,a,b\nD,0,x,1\na,1,0,-1\nb,1,1,0\n",
            durations="id,D\nD,0\n",
        )
    lines = str(raised.value).splitlines()
    for file, cause in [
        ("customers.csv, row 1", "'appointment' (8-9) is not understood"),
        ("customers.csv, row 2", "demand is 'six'"),
        ("customers.csv, row 3", "demand is -2"),
        ("customers.csv, row 3", "service_time is -1"),
        ("depots.csv, row 1", "'rent' (7) is not understood"),
        ("depots.csv, row 2", "force is 'maybe'"),
        ("depots.csv", "is in pallets"),
        ("vehicles.csv, row 2", "unknown depot 'Nowhere'"),
        ("vehicles.csv, row 2", "count is 1.5"),
        ("vehicles.csv, row 3", "'V' is repeated"),
        ("distances.csv, row 2", "is 'x'"),
        ("distances.csv, row 3", "is -1"),
        ("durations.csv", "ids 'a', 'b'"),
    ]:
        assert any(file in line and cause in line for line in lines), (file, cause)
    assert lines[0] == "there are 13 faults:"


def test_many_faults_of_one_kind_do_not_hide_another(read):
    rows = "".join(f"c{i},1,1,n{i}\n" for i in range(500))
    with pytest.raises(lrp.InputError) as raised:
        read(customers="id,x,y,demand\n" + rows, vehicles="")
    message = str(raised.value)
    spelt_out = re.findall(r"'n\d+', which is not a number", message)
    summed_up = re.search(r"and (\d+) more like this", message)
    assert len(spelt_out) + int(summed_up[1]) == 500 and len(spelt_out) < 10
    assert "vehicles.csv: the file is empty" in message


def formatted(path, **sheets):
    """A cell that is a pair has a number format."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for number, row in enumerate(rows, 1):
            for column, given in enumerate(row, 1):
                value, shown = given if isinstance(given, tuple) else (given, "General")
                sheet.cell(number, column, value).number_format = shown
    book.save(path)
    return path


@pytest.mark.parametrize(
    "minutes", ['0 "min"', '#,##0.0" min";[Red]-0.0" min"', r"0\ \m\i\n", '0"m"']
)
def test_a_unit_that_stands_only_in_a_number_format_counts(tmp_path, minutes):
    path = formatted(
        tmp_path / "data.xlsx",
        customers=[["id", "demand", "service_time"], ["a", (1.234, '0.000 "t"'), (30, minutes)]],
        depots=[["id", "opening_cost"], ["D", (5, "#,##0.00 [$€-407]")]],
        vehicles=[
            ["capacity (kg)", "max_duration", "speed"],
            [2000, (8, '0 "h"'), (50, '0 "km/h"')],
        ],
        distances=[["id", "D", "a"], ["D", 0, (900, '0 "m"')], ["a", (1.5, '0.0 "km"'), 0]],
    )
    instance = lrp.read(path)
    assert instance.customers[0] == lrp.Customer(demand=1.234, service_time=0.5, id="a")
    assert instance.vehicle_types[0].capacity == 2 and instance.matrix.max() == 1500
    assert instance.units == {"load": "t", "distance": "m", "time": "h", "cost": "EUR"}


def test_a_format_against_the_header_is_asked_about_and_a_stray_one_is_no_unit(tmp_path):
    path = formatted(
        tmp_path / "data.xlsx",
        customers=[["x", "y", "demand (kg)"], [(1, '0 "€"'), (1, "0%"), (7, '0 "t"')]],
        depots=[["x", "y", "opening_cost"], [0, 0, (5000, '#,##0, "k€"')]],
        vehicles=[["capacity"], [(10, '"$"0')]],
    )
    with pytest.raises(lrp.InputError, match="formatted as t, but its header says kg"):
        lrp.read(path)
    instance = lrp.read(path, columns=["demand=demand (kg)"])
    assert (instance.customers[0].demand, instance.depots[0].opening_cost) == (7, 5000)
