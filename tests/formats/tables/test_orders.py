"""The tables of many days, as people write them."""

import math
from datetime import datetime

import pandas as pd
import pytest
from support import write_files

import lrp
from lrp.formats.tables.options import Options
from lrp.lab.data.catalogue import read_days

TABLES = {
    "customers": "id,x (km),y (km),service_time (min),window\nA,1,0,6,08:00-12:00\nB,2,0,12,\n",
    "depots": "id,x (km),y (km),opening_cost (EUR per year)\nD,0,0,25000\n",
    "vehicles": "capacity (kg),capacity (pallets),speed (km/h)\n5000,9,50\n",
}
HEADER = "date,customer,demand (t),demand (pallets)\n"


def read(tmp_path, orders, **tables):
    write_files(tmp_path / "data", **TABLES | {"orders": orders} | tables)
    return read_days(tmp_path / "data", Options(many_days=True), None, None)


def dated(*dates):
    return HEADER + "".join(f'"{date}",A,1,1\n' for date in dates)


def test_a_days_orders_are_one_stop_and_a_years_rent_is_spread(tmp_path):
    period = read(tmp_path, HEADER + "2026-01-06,b,1,1\n2026-01-05,A,1,2\n2026-01-05,A,0.5,1\n")
    assert [day.label for day in period.days] == ["2026-01-05", "2026-01-06"]
    [stop], day = period.instance(0).customers, period.instance(1)
    assert (stop.id, stop.demand, stop.demand_2, day.customers[0].id) == ("A", 1.5, 3, "B")
    assert (day.vehicle_types[0].capacity, day.depots[0].opening_cost) == (5, 100)


def test_an_order_replaces_the_service_time_and_the_whole_window(tmp_path):
    header = HEADER.strip() + ",service_time (h),window_start,window_end\n"
    period = read(tmp_path, header + "one,A,1,1,0.5,14:00,\ntwo,A,1,1,,,\n")
    one, two = (period.instance(day).customers[0] for day in range(2))
    hour = two.window_start / 8
    assert (one.service_time, one.window_start, one.window_end) == (hour / 2, 14 * hour, math.inf)
    assert (two.service_time, two.window_end) == pytest.approx((hour / 10, 12 * hour))


@pytest.mark.parametrize(
    "other",
    ["2026/1/15", "15.01.2026", "15/1/26", "1/15/2026", "15 Jan 2026", "January 15th, 2026",
     "Thu 15-Jan-26", "2026-01-15 08:30:00", "20260115"],
)  # fmt: skip
def test_two_spellings_of_a_date_are_one_day(tmp_path, other):
    period = read(tmp_path, dated("2026-01-15", other))
    assert [day.label for day in period.days] == ["2026-01-15"]
    assert period.instance(0).customers[0].demand == 2


def test_labels_weights_and_dates_that_explain_each_other(tmp_path):
    orders = dated("Peak", "05/01/2026", "peak", "13/01/2026", "peak.")
    period = read(tmp_path, orders, days="date,weight\nPEAK,0\n2026-01-05,200\n")
    found = [(day.label, day.weight) for day in period.days]
    assert found == [("Peak", 0), ("2026-01-05", 200), ("2026-01-13", 1)]


@pytest.mark.parametrize(
    ("orders", "tables", "message"),
    [
        (HEADER + "x,A,1,1\nx,AA,1,1\n", {}, r"orders.csv, row 3: unknown customer 'AA'. Did you"),
        (dated("2026-01-05", "05/01/2026"), {}, "row 3: .*whether the day or the month"),
        (dated("13/01/2026", "01/14/2026"), {}, "row 3: .*month first"),
        (dated("2026-01-05", "46027"), {}, "row 3: .*no whole date"),
        (dated("2026-02-30"), {}, "row 2: .*no day of the calendar"),
        (HEADER, {}, "orders.csv, row 1: there are no orders below the header"),
        (dated("x", ""), {}, "row 3: date is empty"),
        (HEADER + "x,A,-1,1\n", {}, r"row 2: demand \(t\) is -1"),
        (HEADER + "x,A,,1\n", {}, "row 2: demand"),
        ("customer,demand (kg)\nA,1\n", {}, "no column 'date'"),
        ("date,customer,demand (kg),window\nx,A,1,8:00-9:00\nx,A,1,10:00-11:00\n", {}, "overlap"),
        (dated("x"), {"days": "date,weight\ny,2\n"}, "days.csv, row 2: no order has the date 'y'"),
        (dated("x"), {"days": "date,weight\nx,2\nx,3\n"}, "row 3: the date 'x' is repeated"),
        (dated("x"), {"customers": "id,x,y,demand\nA,1,0,5\n"}, "the orders give each day's"),
    ],
)
@pytest.mark.filterwarnings("ignore::lrp.model.errors.InputWarning")
def test_a_fault_is_named(tmp_path, orders, tables, message):
    with pytest.raises(lrp.InputError, match=message):
        read(tmp_path, orders, **tables)


def test_a_workbook_with_date_cells_and_dataframes_read_alike(tmp_path):
    expected = read(tmp_path, dated("2026-01-05")).instance(0).digest
    frames = {path.stem: pd.read_csv(path) for path in (tmp_path / "data").iterdir()}
    frames["orders"]["date"] = datetime(2026, 1, 5)
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        for name, frame in frames.items():
            frame.to_excel(book, sheet_name=name.title(), index=False)
    for source in frames, tmp_path / "a.xlsx":
        period = read_days(source, Options(many_days=True), None, None)
        assert (period.days[0].label, period.instance(0).digest) == ("2026-01-05", expected)


def test_solve_points_to_design(cli):
    cli("template", "data", "--days")
    said = cli("solve", "data")
    assert said.status == 2 and "lrp design" in said.err and "warning" not in said.err
