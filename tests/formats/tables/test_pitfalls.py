"""Ordinary tables that could be read wrongly in silence, or be refused for a false reason."""

import json
import shlex
from datetime import time

import openpyxl
import pytest
from support import write_files

import lrp
from lrp.formats import instance_json
from lrp.formats.named.catalogue import read_with
from lrp.formats.tables.options import Options

CLEAN = {
    "customers": "id,x,y,demand\na,3,4,6\nb,6,8,6\n",
    "depots": "id,x,y\nD,0,0\n",
    "vehicles": "id,capacity,speed (km/h)\nV,10,50\n",
}
US = "id,lat,lon\nD,40.7,-74\nE,29.8,-95.4\nF,39.7,-105"
PAIRS = "\nD,a,5,1\nD,b,10,1\na,b,5,1\n"


def customers(columns, *cells):
    rows = (f"{name},3,4,{own}" for name, own in zip("ab", cells))
    return {"customers": "\n".join([f"id,x,y,{columns}", *rows])}


def on_globe(*places):
    rows = (f"{name},{place},1" for name, place in zip("ab", places))
    return {"customers": "\n".join(["id,lat,lon,demand", *rows]), "depots": "id,lat,lon\nD,52,-1"}


def shifts(*spans):
    rows = (f"v{number},10,50,{span}" for number, span in enumerate(spans))
    return {"vehicles": "\n".join(["id,capacity,speed (km/h),shift", *rows])}


WITHOUT_SPEED = customers("demand", "1") | {"vehicles": "capacity\n9"}
PAID = on_globe("51.8,-1") | {"vehicles": "capacity,cost_per_hour\n9,20"}
HALF_AN_HOUR = {"durations": "from,to,duration\nD,a,0.5"}


@pytest.fixture
def read(tmp_path):
    def call(tables, **options):
        folder = write_files(tmp_path / "data", **CLEAN | tables)
        return read_with(folder, Options(**options)).period.base

    return call


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (customers("demand,unit", "3,101"), "'unit' .* is not understood"),
        (customers("demand,service_time", "3,15:00"), "may be hours or minutes"),
        (customers("demand,window", "3,9:00-5:00"), r"afternoon, or after midnight \(a\)"),
        (customers("demand,open,close", "3,12:30,4:30"), "afternoon, or after midnight"),
        (shifts("8:00-4:00"), "shift_end may be in the afternoon"),
        ({"depots": "Lager,Breite,Länge\nD,0,0"}, "(?s)'Lager'.*'Breite'.*'Länge'"),
        (on_globe("51.8,-1.3", "-1.2,51.7"), "row 3: b lies far .* lat and lon are swapped"),
        (customers("demand,window (h)", "3,9-5"), "afternoon, or after midnight"),
        (customers("demand,open,close", "3,9:00:00,5:00:00"), "afternoon, or after midnight"),
        (customers("demand,window (h.mm)", "3,9.00 - 5.00"), "afternoon, or after midnight"),
        (customers("demand,window", "3,8.30-12.00"), r"as in 'window \(h.mm\)'"),
        (customers("demand,window_start_2", "3,14:00"), "several windows go into one cell"),
        (customers("demand (kg),unit", "3,kg", "3,t"), r"gives units(?!(?s:.*)--ignore \S*unit)"),
        (on_globe("34.1,-118.2", "-87.6,41.9") | {"depots": US}, "b lies far"),
        ({"vehicles": "capacity,lunch break\n9,30"}, "break_after and break_length"),
        ({"vehicles": "id,capacity,count\nvan,10,2\nlorry,20,1\n,40,3"}, "row of totals"),
        ({"depots": "Annual costs in EUR\nid,x,y,cost\nD,0,0,9"}, "says 'Annual costs"),
        ({"depots": "Costs in kEUR\nid,x,y,cost\nD,0,0,9"}, "says 'Costs in kEUR"),
        ({"depots": "Costs (EUR/year)\nid,x,y,cost\nD,0,0,9"}, "says 'Costs"),
        ({"depots": "id,easting,northing\nD,451000,206000"}, "'easting' has no unit"),
        (on_globe() | {"customers": "id;lat;lon;demand\na;51.67;-1.28;1.250"}, "ambiguous"),
        (
            on_globe("51.8,-1.3") | {"vehicles": "capacity,speed,cost per mile\n9,55,1"},
            "'speed' does not say whether it is for km or mi",
        ),
        (
            on_globe("51.8,-1.3")
            | {"vehicles": "capacity,cost_per_distance\n9,0.8"}
            | {"distances": "from,to,distance (m)\nD,a,40000"},
            "does not say whether it is for m or km",
        ),
        (
            on_globe("51,-1") | {"distances": "from,to,distance\nD,a,85"},
            "shorter than the straight",
        ),
        (on_globe() | {"customers": "id;lat;lon;demand\na;51.67;-1.28;1,250"}, "ambiguous"),
        (customers("demand (weekly)", "3"), "is per week"),
        (customers("demand (1000 kg)", "3"), "no unit that lrp knows"),
        (customers("demand,window", "3,2026-01-05 14:00-2026-01-05 09:00"), "before the start"),
        (
            customers("demand,open,close", "3,2026-01-05T08:00Z,2026-01-05T12:00+02:00"),
            "several time zones",
        ),
        ({"customers": "Weights in tonnes\nid,x,y,demand\na,3,4,1"}, "says 'Weights in tonnes'"),
        ({"depots": "id,x,y,city,state\nD,0,0,Ulm,closed\nE,1,1,Bonn,open"}, "depots.state=open"),
        ({"depots": "id,x,y,open\nD,0,0,1\nE,1,1,0"}, "--keep depots.open=1"),
        ({"depots": "id,x,y,closed\nD,0,0,no\nE,1,1,yes"}, "--keep depots.closed=no"),
        ({"depots": "id,x,y,cost\nD,0,0,900 per year\nE,1,1,800"}, "others with no period"),
        ({"vehicles": "id,capacity,trips per week\nV,10,5"}, "max_trips has no unit"),
        ({"vehicles": "id,capacity\nvan,10\nlorry,20\n,30"}, "row of totals"),
        ({"vehicles": "id,capacity\nvan,10\nlorry,20\nTotal fleet,30"}, "row of totals"),
        ({"distances": "from,to,distance,to_forbidden" + PAIRS}, "'to_forbidden' is not under"),
        ({"distances": "from,to,toll,to_name" + PAIRS}, "no column 'distance'"),
        ({"distances": "from,to,distance (furlongs),to_name" + PAIRS}, "no unit of distance"),
        (WITHOUT_SPEED | {"durations": "id,D,a\nD,0,05:30\na,05:10,0"}, "may be hours or minutes"),
        (PAID | {"durations": "from,to,duration\nD,a,35"}, "by the hour, at under 2 km/h"),
        (
            PAID | HALF_AN_HOUR | {"customers": "id,lat,lon,demand,service_time\na,51.8,-1,1,15"},
            "'service_time' has no unit, and would be paid for by the hour",
        ),
        (customers("Qty,Weight Unit", "5,t"), "'Weight Unit' .* gives units"),
        (
            customers("demand,Unloading time", "3,15:00"),
            r"row 2: .* hours or minutes(?!(?s:.*)--ig)",
        ),
        ({"depots": "id,x,y,Active\nD,0,0,Y\nE,1,1,N"}, "--keep depots.Active=Y"),
        (
            {"customers": "id,x (m),y (m),demand\na,30000,40000,1"}
            | {"distances": "from,to,distance (km)\nD,a,5"},
            "is 5, though they lie 50 km apart",
        ),
        (customers("demand,Service", "3,Express", "4,Standard"), r"taken for the service_time"),
        ({"customers (1)": CLEAN["customers"]}, "the customers are in .* by its whole name$"),
        ({"distances": "from,to,distance,status" + PAIRS}, "'status' is not understood\n"),
    ],
)
def test_what_may_mean_something_else_is_asked_about(read, tables, message):
    with pytest.raises(lrp.InputError, match=message):
        read(tables)


@pytest.mark.parametrize(
    ("tables", "field", "value"),
    [
        (customers("demand,service_time", "3,1:30"), "service_time", 1.5),
        (customers("demand,service_time (h:mm)", "3,05:30"), "service_time", 5.5),
        (customers("demand,window", "3,09:00-05:00") | shifts("10:00-18:00"), "window_end", 29),
        (customers("demand,window", "3,22:00-5:00") | shifts("20:00-6:00"), "window_end", 29),
        (on_globe("41.9,12.5", "51.8,-1.3"), "y", 41.9),
        (customers("demand,service_time", "3,4h30"), "service_time", 4.5),
        (on_globe() | {"customers": "id;lat;lon;demand\na;51.675;-1.28;950"}, "y", 51.675),
        ({"customers": "Demand, financial year 2026\nid,x,y,demand\na,3,4,1"}, "demand", 1),
        ({"customers": "Monthly report (2026)\nid,x,y,demand\na,3,4,1"}, "demand", 1),
        (customers("demand,unit", "3,EA"), "demand", 3),
        (customers("demand,name", "3,Shell", "3,Total"), "demand", 3),
        (customers("demand,service_time (hhmm)", "3,0015"), "service_time", 0.25),
        (customers("demand,service_time (min)", "3,1 h 15 min"), "service_time", 1.25),
        (customers("demand,window (h.mm)", "3,8.30-12.45"), "window_end", 12.75),
        (customers("demand,skip_cost (kEUR)", "3,5 kEUR"), "skip_cost", 5000),
        (
            customers("demand,window_start", "3,05:00") | shifts("06:00-14:00", "22:00-06:00"),
            "window_start",
            5,
        ),
    ],
)
def test_what_is_plain_is_read(read, tables, field, value):
    assert getattr(read(tables).customers[0], field) == pytest.approx(value)


@pytest.mark.parametrize(
    "placeholder", ["TBD", "n/a", "Cancelled", "-", "31.12.9999", "00000000", "0", "zurück"]
)
def test_an_order_with_no_day_makes_none(read, placeholder):
    tables = {
        "customers": "id,x,y\na,3,4",
        "days": "date,weight\nPeak,3",
        "orders": f"date,customer,demand\n2026-01-05,a,1\npeak,a,2\n{placeholder},a,1",
    }
    with pytest.raises(lrp.InputError, match=r"orders.csv, row 4: .* is no day") as raised:
        read(tables, many_days=True)
    assert len(raised.value.faults) == 1


@pytest.mark.parametrize(
    ("tables", "hours"),
    [
        (PAID | HALF_AN_HOUR, 0.5),
        (WITHOUT_SPEED | {"durations": "from,to,duration\nD,a,1:30"}, 1.5),
        (WITHOUT_SPEED | {"durations (h)": "id,D,a\nD,0,05:30\na,05:10,0"}, 5.5),
    ],
)
def test_durations_that_are_plainly_hours_are_read(read, tables, hours):
    assert read(tables).durations[0, 1] == pytest.approx(hours)


def test_the_offered_flags_drop_columns_that_only_sound_like_times(read):
    tables = customers("demand,Service,Due Date", "3,Express,2026-01-05", "4,Standard,2026-02-05")
    with pytest.raises(lrp.InputError, match="These flags go on") as raised:
        read(tables)
    ignored = shlex.split(str(raised.value).splitlines()[-1])[1::2]
    assert [own.service_time for own in read(tables, ignore=ignored).customers] == [0, 0]


def test_ignoring_the_durations_of_a_reply_keeps_its_distances(read, tmp_path):
    reply = {"code": "Ok", "durations": [[0, 60], [60, 0]], "distances": [[0, 7000], [7000, 0]]}
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "durations.json").write_text(json.dumps(reply))
    instance = read(customers("demand", "1"), ignore="durations")
    assert (instance.matrix[0, 1], instance.durations) == (7, None)


def test_a_word_is_no_day_among_dates_whose_order_is_unknown(read):
    orders = "date,customer,demand\n02/03/2026,a,1\n03/03/2026,a,1\nopen,a,1"
    with pytest.raises(lrp.InputError, match="row 4: date is 'open'"):
        read({"customers": "id,x,y\na,3,4", "orders": orders}, many_days=True)


def test_converted_roads_in_miles_keep_their_rate(read, tmp_path, cli):
    tables = on_globe("51.8,-1") | {"distances": "from,to,distance (mi)\nD,a,20"}
    read(tables | {"vehicles": "capacity,cost per mile\n9,2"})
    assert cli("convert", tmp_path / "data", tmp_path / "copy").status == 0
    copy = lrp.read(tmp_path / "copy")
    assert (copy.matrix[0, 1], copy.vehicle_types[0].cost_per_distance) == (20, 2)


@pytest.mark.parametrize(("unit", "length", "rate"), [("mi", 20, 2), ("m", 30000, 0.0008)])
def test_a_rate_with_no_unit_is_in_that_of_the_roads_if_it_can_be(read, unit, length, rate):
    """So did release 1.2.0 write them."""
    tables = on_globe("51.8,-1") | {"vehicles": f"capacity,cost_per_distance\n9,{rate}"}
    instance = read(tables | {"distances": f"id ({unit}),D,a\nD,0,{length}\na,{length},0"})
    assert (instance.matrix[0, 1], instance.vehicle_types[0].cost_per_distance) == (length, rate)


@pytest.mark.parametrize(("title", "cell"), [("service_time (m)", "30"), ("service_time", "30 m")])
def test_m_is_minutes_in_a_time_but_metres_is_not(read, title, cell):
    instance = read(customers(f"demand,{title}", f"1,{cell}"))
    assert (instance.customers[0].service_time, instance.units["time"]) == (30, "min")
    title, cell = title.replace("(m)", "(metres)"), cell.replace(" m", " metres")
    with pytest.raises(lrp.InputError, match="is in m, which is no unit of time"):
        read(customers(f"demand,{title}", f"1,{cell}"))


def test_m_is_metres_in_the_distances_and_minutes_in_the_durations(read):
    pairs = "from,to,distance (m),duration (m)\nD,a,5000,6"
    instance = read(WITHOUT_SPEED | {"distances": pairs})
    assert (instance.units["distance"], instance.units["time"]) == ("m", "min")


def test_the_limit_counts_rows_and_not_their_lines(read):
    rows = (f'c{number},3,4,0,"Street\nTown\nLand"' for number in range(4100))
    assert len(read({"customers": "\n".join(["id,x,y,demand,address", *rows])}).customers) == 4100


def orders(columns, *cells):
    rows = (f"a,{own}" for own in cells)
    return {
        "customers": "id,x (km),y (km),window\na,3,4,08:00-12:00",
        "vehicles": "capacity (kg),speed (km/h)\n2000,50",
        "orders": "\n".join([f"customer,{columns}", *rows]),
    }


def first_day(folder, tables):
    folder = write_files(folder / "data", **CLEAN | tables)
    return read_with(folder, Options(many_days=True)).period.days[0].values


def test_an_orders_deadline_keeps_the_customers_opening_time(tmp_path):
    values = first_day(tmp_path, orders("date,demand,window_end", "x,1,10:00"))
    assert (values["window_start"][0], values["window_end"][0]) == (8, 10)


def test_an_export_may_have_a_unit_for_each_weight(tmp_path):
    tables = orders("date,Gross Weight,Weight Unit,Post Code", "x,500,kg,OX1", "x,1.5,t,OX1")
    assert first_day(tmp_path, tables)["demand"].tolist() == [500 + 1500]


@pytest.mark.parametrize(
    ("columns", "cells", "message"),
    [
        ("date,demand,window_end", ["x,1,07:00"], "beyond the customer's other end"),
        ("date,Qty,Line (kg)", ["x,1,900"], "If it is the demand, and not 'Qty'(?!(?s:.*)go on)"),
        ("Day,Invoice Date,demand", ["Mon,2026-01-05,1"], "If it is the date(?!(?s:.*)go on)"),
        ("date,demand,Is Cancelled", ["x,1,FALSE", "x,1,TRUE"], "orders.Is Cancelled=FALSE"),
        ("date,demand,Customer ID", ["x,1,a"], "--ignore orders.customer$"),
    ],
)
def test_no_offered_flag_drops_what_a_study_needs(tmp_path, columns, cells, message):
    with pytest.raises(lrp.InputError, match=message):
        first_day(tmp_path, orders(columns, *cells))


def test_a_misspelt_key_of_the_instance_json_is_not_dropped(read, tmp_path):
    content = json.loads(instance_json.render(read({})))
    path = tmp_path / "instance.json"
    path.write_text(json.dumps(content | {"comment": "for Monday"}))
    assert len(lrp.read(path).customers) == 2
    path.write_text(json.dumps(content | {"distance": [[0, 7, 7], [7, 0, 7], [7, 7, 0]]}))
    with pytest.raises(lrp.InputError, match=r"'distance'.*'distances'"):
        lrp.read(path)


def test_a_shift_that_ends_when_it_starts_lasts_a_day(read):
    assert read(shifts("06:00-06:00")).vehicle_types[0].shift_end == 30


def test_plates_are_the_ids_of_vehicles_of_one_type(read):
    [vans] = read({"vehicles": "type,plate,capacity\nvan,AB 1,10\nvan,AB 2,10"}).vehicle_types
    assert vans.count == 2


@pytest.mark.parametrize(
    ("title", "unit", "daily"),
    [
        ("rent per year", " (EUR)", 4),
        ("Quarterly rent", "", 16),
        ("Miete pro Monat", "", 48),
        ("rent_pa", "", 4),
        ("Rent PA warehouse", "", 1000),
        ("Jahresmiete", "", 4),
        ("Rent pcm", "", 48),
        ("Affitto annuo", "", 4),
        ("rent_month", "", 48),
        ("Annual avg daily rent", " (per day)", 1000),
        ("Rent per day", "", 1000),
        ("Miete TEUR", "", 1e6),
    ],
)
def test_a_named_column_keeps_the_period_of_its_title(read, title, unit, daily):
    tables = {"depots": f"id,x,y,{title}\nD,0,0,1000"}
    instance = read(tables, columns={title: f"opening_cost{unit}"}, days_per_year=250)
    assert instance.depots[0].opening_cost == pytest.approx(daily)


def test_the_offered_flags_leave_out_what_is_cancelled(read):
    tables = customers("demand,status,Depots: nearest", "3,Cancelled,x", "4,Shipped,y")
    with pytest.raises(lrp.InputError) as raised:
        read(tables)
    _, keep, _, ignore = shlex.split(str(raised.value).splitlines()[-1])
    assert [own.id for own in read(tables, keep=keep, ignore=ignore).customers] == ["b"]


def test_a_kept_value_may_be_absent_but_not_misspelt_or_in_error(read):
    tables = customers("demand,status", "3,open", "4,pending")
    assert len(read(tables, keep="status=open,held").customers) == 1
    with pytest.raises(lrp.InputError, match="no row has 'pendng'"):
        read(tables, keep="status=open,pendng")
    with pytest.raises(lrp.InputError, match="status is #N/A"):
        read(customers("demand,status", "3,open", "4,#N/A"), keep="status=open")


def test_saved_options_are_text(read, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "Options.YML").write_text("keep: {zip: 01067, active: yes}")
    instance = read(customers("demand,zip,active", "3,567,yes", "4,01067,yes"))
    assert [own.id for own in instance.customers] == ["b"]


def test_a_pattern_for_columns_drops_no_matrix(read):
    tables = customers("demand,distributor", "3,x", "4,y")
    tables["distances"] = "from,to,distance\nD,a,7\nD,b,7\na,b,0"
    assert read(tables, ignore="dist*").matrix[0, 1] == 7


def test_orders_keep_their_own_units_and_decimal_mark(read):
    tables = {
        "customers": "id,x,y,skip_cost (kEUR)\na,3,4,\nb,3,4,1.2",
        "orders": "date;customer;demand;skip_cost (EUR)\nx;a;1,5;1.500\nx;b;2;1.200",
    }
    assert [own.skip_cost for own in read(tables, many_days=True).customers] == [1500, 1200]


@pytest.mark.parametrize(
    ("name", "encoding"), [("Müller", "cp1252"), ("CRÉÉ", "cp1252"), ("ÄÖÜ", "utf-8")]
)
def test_a_tiny_file_is_not_taken_for_utf_16(read, tmp_path, name, encoding):
    read({})
    (tmp_path / "data" / "depots.csv").write_text(f"id,x,y\n{name},0,0\n", encoding)
    assert lrp.read(tmp_path / "data", encoding="cp1252").depots[0].id == name


@pytest.mark.parametrize(
    ("title", "field", "value"),
    [
        ("Max hours per day", "max_duration", 8),
        ("Hours worked", "max_duration", 8),
        ("Rate per km", "cost_per_distance", 8),
        ("Fuel ct/km", "cost_per_distance", 0.08),
        ("Driver wage per hour", "cost_per_hour", 8),
        ("Max km per day", "max_distance", 8),
    ],
)
def test_a_named_column_keeps_the_whole_unit_of_its_title(read, title, field, value):
    tables = {"vehicles": f"capacity,speed (km/h),{title}\n10,50,8"}
    instance = read(tables, columns={title: field})
    assert getattr(instance.vehicle_types[0], field) == pytest.approx(value)
    assert instance.units["time"] == "h"


@pytest.mark.parametrize(
    ("states", "kept"),
    [
        (("Closed", "Cancelled", "Open"), 2),
        (("delivered", "Cancelled - no stock", "Rejected"), 1),
        (("", "storniert", ""), 2),
    ],
)
def test_the_offered_flags_keep_the_orders_that_were_driven(tmp_path, states, kept):
    rows = (f"day {number},a,1,{state}" for number, state in enumerate(states))
    tables = {
        "customers": "id,x,y\na,3,4",
        "orders": "\n".join(["date,customer,demand,status", *rows]),
    }
    folder = write_files(tmp_path / "data", **CLEAN | tables)
    with pytest.raises(lrp.InputError) as raised:
        read_with(folder, Options(many_days=True))
    _, keep = shlex.split(str(raised.value).splitlines()[-1])
    assert len(read_with(folder, Options(many_days=True, keep=keep)).period.days) == kept


@pytest.mark.parametrize(
    ("columns", "cells", "message"),
    [
        ("date", "20260105083000", "time of day too"),
        ("date", "05-JAN-26 08.30.00", "time of day too"),
        ("Date,Delivery Date", "2026-01-05,2026-01-06", "not the day of delivery"),
    ],
)
def test_the_day_of_an_order_is_never_guessed(read, columns, cells, message):
    tables = {"customers": "id,x,y\na,3,4", "orders": f"customer,demand,{columns}\na,1,{cells}"}
    with pytest.raises(lrp.InputError, match=message):
        read(tables, many_days=True, ignore="*")


def test_a_depot_that_closes_when_it_opens_never_closes(read):
    [depot] = read({"depots": "id,x,y,window\nD,0,0,06:00-06:00"}).depots
    assert (depot.window_start, depot.window_end) == (0, float("inf"))


@pytest.mark.parametrize(
    ("sheet", "title", "value", "form", "message"),
    [
        ("depots", "opening_cost", 9000, '"£"#,##0 "p.a."', "per year"),
        ("depots", "opening_cost", 900, '0 "pcm"', "per month"),
        ("depots", "opening_cost", 9000, '"£"#,##0" pa"', "per year"),
        ("depots", "opening_cost", 9000, '"EUR" 0 "p.a."', "per year"),
        ("depots", "opening_cost", 9, '0 "Tsd. €"', "no currency"),
        ("depots", "capacity", 9, '0 "per week"', "per week"),
        ("depots", "capacity", 9, '0 "kg mtl."', "per month"),
        ("depots", "capacity", 9, '0.0 "Tonnen"', "cannot be converted"),
        ("vehicles", "max_duration", 8, "h:mm", "numbers with no unit"),
        ("vehicles", "shift_end", time(5), "h:mm", "afternoon, or after midnight"),
    ],
)
def test_what_a_cells_format_says_is_not_dropped(tmp_path, sheet, title, value, form, message):
    tables = {
        "customers": [["id", "x", "y", "demand (kg)"], ["a", 3, 4, 1]],
        "depots": [["id", "x", "y"], ["D", 0, 0]],
        "vehicles": [["capacity (kg)", "speed (km/h)", "shift_start"], [9, 50, "9:00"]],
    }
    book = openpyxl.Workbook()
    for name, rows in tables.items():
        own = book.create_sheet(name)
        for row in rows:
            own.append(row)
    book[sheet]["D1"], book[sheet]["D2"] = title, value
    book[sheet]["D2"].number_format = form
    book.remove(book["Sheet"])
    book.save(tmp_path / "data.xlsx")
    with pytest.raises(lrp.InputError, match=message):
        lrp.read(tmp_path / "data.xlsx")


@pytest.mark.parametrize("title", ["Semi-annual rent", "Rent 6 months", "Biweekly rent"])
def test_an_unusual_period_is_not_taken_for_a_usual_one(read, title):
    tables = {"depots": f"id,x,y,{title}\nD,0,0,1000"}
    with pytest.raises(lrp.InputError, match=r"is per .*, which is not modelled"):
        read(tables, columns={title: "opening_cost"}, days_per_year=250)


@pytest.mark.filterwarnings("error")
def test_a_huge_coordinate_beside_roads_is_only_refused(read):
    tables = {"customers": "id,x,y,demand\na,1e300,4,1", "distances": "from,to,distance\nD,a,5"}
    with pytest.raises(lrp.InputError, match="row 2: x is beyond the limit"):
        read(tables)
