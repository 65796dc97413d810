"""The tables of many days, as people write them."""

import math
from datetime import datetime

import pandas as pd
import pytest
from support import write_files

import lrp
from lrp.formats.named.catalogue import read_with
from lrp.formats.tables.options import Options

TABLES = {
    "customers": "id,x (km),y (km),service_time (min),window\nA,1,0,6,08:00-12:00\nB,2,0,12,\n",
    "depots": "id,x (km),y (km),opening_cost (EUR per year)\nD,0,0,25000\n",
    "vehicles": "capacity (kg),capacity (pallets),speed (km/h)\n5000,9,50\n",
}
HEADER = "date,customer,demand (t),demand (pallets)\n"


def read(tmp_path, orders, days_per_year=250, **tables):
    write_files(tmp_path / "data", **TABLES | {"orders": orders} | tables)
    options = Options(days_per_year=days_per_year, many_days=True)
    return read_with(tmp_path / "data", options).period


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
        period = read_with(source, Options(days_per_year=250, many_days=True)).period
        assert (period.days[0].label, period.instance(0).digest) == ("2026-01-05", expected)


def working(weekdays, first, last):
    return dated(*pd.bdate_range(first, last, freq="C", weekmask=weekdays).strftime("%F"))


@pytest.mark.parametrize(
    ("weekdays", "first", "last", "years"),
    [
        ("1111110", "2026-01-01", "2026-12-31", 1),
        ("1111100", "2026-01-01", "2026-12-31", 1),
        ("1111111", "2028-01-01", "2028-12-31", 1),
        ("1111100", "2026-01-01", "2027-12-31", 2),
        ("1111000", "2026-01-05", "2026-04-03", 1 / 4),
        ("1111100", "2026-03-01", "2026-03-31", 22 / 260),
        ("1111110", "2026-01-05", "2027-01-02", 1),
    ],
)
def test_a_years_rent_is_paid_once_in_a_year_of_orders(tmp_path, weekdays, first, last, years):
    period = read(tmp_path, working(weekdays, first, last), None)
    assert len(period.days) * period.base.depots[0].opening_cost == pytest.approx(25000 * years)


def test_the_weights_of_the_days_describe_one_year(tmp_path):
    period = read(tmp_path, dated("usual", "peak"), None, days="date,weight\nusual,300\npeak,12\n")
    assert 312 * period.base.depots[0].opening_cost == pytest.approx(25000)


@pytest.mark.parametrize(
    ("orders", "tables", "cause"),
    [
        (working("1000000", "2025-01-01", "2025-12-31"), {}, "come to 52 working days"),
        (dated("usual", "peak"), {}, "no dates tell"),
        (dated("usual"), {"days": "date,weight\nusual,20\n"}, "add up to 20 working days"),
        (dated("usual"), {"days": "date,weight\nusual,500\n"}, "add up to 500 working days"),
    ],
    ids=["mondays", "labels", "a month", "two years"],
)
def test_a_year_that_the_orders_do_not_show_is_asked_for(tmp_path, orders, tables, cause):
    with pytest.raises(lrp.InputError, match=f"depots.csv: .*per year.*{cause}.*--days-per-year"):
        read(tmp_path, orders, None, **tables)
    daily = TABLES["depots"].replace("per year", "per day")
    assert read(tmp_path, orders, None, depots=daily, **tables).base.depots[0].opening_cost == 25000


@pytest.mark.parametrize(
    "costs",
    [
        ["fixed_cost (EUR per year),fixed_cost (EUR per day)", "25000,", ",100"],
        ["fixed_cost,fixed_cost (EUR per month)", ",2083.3333333", "100,"],
        ["fixed_cost", "25000 EUR/year", "100 EUR/day"],
    ],
)
def test_a_fixed_cost_for_a_long_period_is_that_of_having_the_vehicle(tmp_path, costs):
    rows = zip(
        ["id,capacity (kg),capacity (pallets),speed (km/h)", "own,9,9,9", "hired,9,9,9"], costs
    )
    period = read(tmp_path, dated("x"), vehicles="\n".join(map(",".join, rows)))
    assert [vehicle.fixed_cost for vehicle in period.base.vehicle_types] == [0, 100]
    assert period.ownership == pytest.approx([100, 0])


def test_solve_points_to_design(cli):
    cli("template", "data", "--days")
    said = cli("solve", "data")
    assert said.status == 2 and "lrp design" in said.err and "warning" not in said.err
