"""A thing is understood, or it is asked about. One line of flags then goes on."""

import io
import pickle
import shlex
import zipfile
from datetime import time

import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from support import read_csv, write_files

import lrp
from lrp.formats.named.catalogue import read_with
from lrp.formats.tables.columns import table
from lrp.formats.tables.faults import Kind
from lrp.formats.tables.options import Options

CLEAN = {
    "customers": "id,x,y,demand\na,3,4,6\nb,3,4,6\n",
    "depots": "id,x,y\nD,0,0\n",
    "vehicles": "id,capacity\nV,10\n",
}
EXPORT = """\
Order No,Line,Order Date,Delivery Date,Status,Customer ID,Customer Name,Street,City,State,Postcode,\
Latitude,Longitude,Contact,Phone,SKU,Product Name,Quantity,UOM,Weight (kg),Unit Price,Rep,Notes,id
1,1,2026-01-02,2026-01-05,done,a,Alder,1 High,Alby,IA,501,41.6,-93.6,Al,555,s1,Nuts,3,EA,60,2,r,,1
1,2,2026-01-02,2026-01-05,done,a,Alder,1 High,Alby,IA,501,41.60,-93.6,Al,555,s2,Oil,1,CS,15,9,r,,2
2,1,2026-01-03,2026-01-05,void,c,Cedar,2 Mill,Cold,IA,502,41.9,-93.1,Cy,556,s1,Nuts,1,EA,20,2,r,,3
3,1,2026-01-03,2026-01-06,Done,b,Birch,3 Low,Brook,IA,503,41.7,-93.5,Bo,557,s1,Nuts,2,EA,40,2,s,hi,4
"""
FOR_THE_EXPORT = {"depots": "id,lat,lon\nD,41.6,-93.9\n", "vehicles": "capacity (kg)\n100\n"}


@pytest.fixture
def read(tmp_path):
    def call(options=None, **tables):
        return lrp.read(write_files(tmp_path / "data", **CLEAN | tables), **options or {})

    return call


def refusal(read, *arguments, **tables):
    with pytest.raises(lrp.InputError) as raised:
        read(*arguments, **tables)
    return raised.value


def customers(titles, cells):
    return f"id,x,y,demand,{titles}\na,3,4,6,{cells}\n"


@pytest.mark.parametrize(
    "tables",
    [
        {"customers": customers("Segment,it's $(boxes),-x,[a]*", "B,2,3,4")},
        {"customers": customers("capacity,type", "7,p"), "depots": "id,x,y,Miete\nD,0,0,5\n"},
        {"customers": "id,x,y,demnd\na,3,4,6\n", "drivers": "name\nAl\n"},
        {"customers": customers("volume,,qty", "2,5,3"), "orders": "date,customer\nx,a\n"},
        {"distances": "from,to,km,toll\nD,a,5,1\nD,b,5,1\na,b,0.1,0\n"},
    ],
)
def test_the_last_line_of_a_refusal_goes_on(cli, tmp_path, tables):
    write_files(tmp_path / "data", **CLEAN | tables)
    said = cli("solve", "data", "--iterations", 99)
    flags = shlex.split(said.err.splitlines()[-1])
    again = cli("solve", "data", "--iterations", 99, *flags)
    assert (said.status, again.status, again.err) == (2, 0, "")


def test_a_question_shows_values_and_offers_a_meaning_only_for_a_slip(read):
    error = refusal(
        read,
        customers=customers("order_id,servise time", "17,1"),
        depots="id,x,y,Miete\nD,0,0,500\nE,1,1,5\n",
        vehicles="capacity,LAT,pallets\n9,51,4\n",
    )
    assert [(fault.column, fault.kind, fault.row) for fault in error.faults] == [
        (title, Kind.NOT_UNDERSTOOD, 1)
        for title in ("order_id", "servise time", "Miete", "LAT", "pallets")
    ]
    offered = [fault.flags[1] for fault in error.faults if fault.flags[0] == "--column"]
    assert offered == ["servise time=service_time"]
    assert "'Miete' (500, 5)" in str(error) and "depots lack: capacity; opening_cost" in str(error)
    assert pickle.loads(pickle.dumps(error)).faults == error.faults


@pytest.mark.parametrize(
    "titles",
    [
        "Customer name,Address line 2",
        "City/Municipality,State",
        "E-mail,Phone no.",
        "Notes,ZIP code",
    ],
)
def test_names_addresses_and_notes_need_no_flag(read, titles):
    assert (
        read(customers=customers(titles, "12,8:00-9:00")).digest
        == read(customers="id,x,y,demand\na,3,4,6\n").digest
    )


@pytest.mark.parametrize(
    "title", ["state", "depot name", "contact time", "delivery code", "number"]
)
def test_a_title_that_only_resembles_those_is_asked_about(read, title):
    assert refusal(read, customers=customers(title, "x")).faults[0].column == title


def test_empty_columns_and_the_row_numbers_of_pandas_hold_nothing(read):
    assert len(read(customers=",id,x,y,demand,spare\n0,a,3,4,6,\n1,b,3,4,6,\n").customers) == 2


def test_a_pattern_drops_its_columns_and_a_star_only_what_is_not_understood(read):
    tables = {
        "customers": customers("Sales 1,sales 2,service_time,Rep", "1,2,3,4"),
        "misc": "a\n1\n",
    }
    assert [fault.column for fault in refusal(read, {"ignore": "sales*"}, **tables).faults] == [
        "",
        "Rep",
    ]
    instance = read({"ignore": "*"}, **tables)
    assert instance.customers[0].service_time == 3
    assert instance.remarks[-1] == "ignored: misc.csv, Sales 1, sales 2, Rep"
    assert read({"ignore": ["*", "serv*"]}, **tables).customers[0].service_time == 0


def test_a_star_does_not_choose_between_two_synonyms(read):
    tables = {"customers": "id,x,y,qty,load\na,3,4,1,2\n"}
    assert "'load' (2) could be the demand" in str(refusal(read, {"ignore": "*"}, **tables))
    assert read({"ignore": "qty"}, **tables).customers[0].demand == 2


@pytest.mark.parametrize("keep", ["status=OPEN,new", {"depots.Status": ["open", "new"]}])
def test_only_the_kept_rows_count(read, keep):
    instance = read({"keep": keep}, depots="id,x,y,status\nA,0,0,open\nB,x,,closed\nC,1,1,new\n")
    assert [depot.id for depot in instance.depots] == ["A", "C"]
    assert "depots: 1 of 3 rows do not count, by their 'status': closed" in instance.remarks


@pytest.mark.parametrize(
    ("keep", "said"),
    [("status=opne", "no row has 'opne'"), ("stat=open", "Did you mean"), ("status", "is not")],
)
def test_a_slip_in_keep_is_named(read, keep, said):
    assert said in str(refusal(read, {"keep": keep}, depots="id,x,y,status\nA,0,0,open\n"))


def test_options_in_the_data_hold_unless_a_flag_says_otherwise(read, tmp_path):
    depots = "id,x,y,Miete (EUR/year),status,floor\nA,0,0,500,open,1\nB,1,1,250,closed,2\n"
    write_files(tmp_path / "data")
    (tmp_path / "data/options.yaml").write_text(
        "columns: {Miete: opening_cost}\nkeep: status=open\nignore: [floor]\ndays-per-year: 250\n"
    )
    assert [(d.id, d.opening_cost) for d in read(depots=depots).depots] == [("A", 2)]
    flags = {"keep": "status=closed", "days_per_year": 125, "columns": "floor=max_routes"}
    [depot] = read(flags, depots=depots).depots
    assert (depot.id, depot.opening_cost, depot.max_routes) == ("B", 2, 2)
    assert read({"ignore": "Miete"}, depots=depots).depots[0].opening_cost == 0
    (tmp_path / "data/options.yaml").write_text("ignroe: floor\n")
    assert "options.yaml: unknown option 'ignroe'" in str(refusal(read, depots=depots))


def workbook(path, epoch=None, **tables):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    for title, rows in (CLEAN | tables).items():
        sheet = book.create_sheet(title)
        for row in [line.split(",") for line in rows.splitlines()] if title not in tables else rows:
            sheet.append(row)
    book.save(path)
    return book


def test_options_in_a_sheet(tmp_path):
    options = [
        ["option", "value"],
        ["--column", "rent=opening_cost (per year)"],
        ["days per year", 250],
    ]
    depots = [["id", "x", "y", "rent"], ["D", 0, 0, 500]]
    workbook(tmp_path / "a.xlsx", depots=depots, options=options, **{"Read me": [["Hello"]]})
    assert lrp.read(tmp_path / "a.xlsx").depots[0].opening_cost == 2


def days_of(folder, **options):
    return read_with(folder, Options(many_days=True, **options)).period


def test_a_raw_export_is_one_refusal_away_from_a_study(tmp_path):
    folder = write_files(tmp_path / "data", orders=EXPORT, **FOR_THE_EXPORT)
    asked = {fault.column for fault in refusal(days_of, folder).faults}
    assert asked == {
        *("Order No", "Line", "Order Date", "Status", "SKU", "Quantity", "UOM", "Unit Price"),
        *("Rep", "id"),
    }
    period = days_of(folder, keep="status=done", ignore=["*", "Order Date"])
    stops = [(day.label, period.instance(n).customers) for n, day in enumerate(period.days)]
    assert [(day, own.id, own.y, own.demand) for day, [own] in stops] == [
        ("2026-01-05", "a", 41.6, 75),
        ("2026-01-06", "b", 41.7, 40),
    ]
    assert period.base.title("customers", 1) == "b (Birch)" and "Quantity" in period.ignored


def test_a_customer_with_two_places_is_refused(tmp_path):
    orders = "date,customer,lat,lon,demand\nx,a,41.6,-93.6,1\ny,a,41.7,-93.6,1\n"
    folder = write_files(tmp_path / "data", orders=orders, **FOR_THE_EXPORT)
    assert "row 3: 'lat' is 41.7, but this customer has 41.6" in str(refusal(days_of, folder))


def test_each_row_may_have_its_own_unit_and_kept_customers_keep_their_orders(tmp_path):
    folder = write_files(
        tmp_path / "data",
        customers="id,lat,lon,active\na,41.6,-93.6,yes\nb,41.7,-93.5,no\n",
        orders="date,customer,quantity,uom\nx,a,40,kg\nx,a,0.05,t\nx,b,1,kg\n",
        **FOR_THE_EXPORT,
    )
    [stop] = days_of(folder, keep="active=yes").instance(0).customers
    assert stop.demand == 90


def test_names_stand_beside_the_ids_and_survive_converting(cli, tmp_path):
    named = {"customers": customers("name", "Alder"), "depots": "id,name,x,y\nD,Main yard,0,0\n"}
    write_files(tmp_path / "data", **CLEAN | named)
    said = cli("solve", "data", "--iterations", 9, "--out", "plan.csv")
    assert "a (Alder)" in said.out and "Main yard" in said.out
    assert read_csv(tmp_path / "plan.csv")[0]["customer_name"] == "Alder"
    assert cli("check", "data", "plan.csv").status == 0
    for target in ("copy", "copy.json"):
        cli("convert", "data", target)
        assert lrp.read(tmp_path / target).names == lrp.read(tmp_path / "data").names


ON_GLOBE = {"depots": "id,lat,lon\nD,41.6,-93.9\n"}


@pytest.mark.parametrize(
    ("tables", "said", "options"),
    [
        (
            {
                "customers": "id,x,y,demand\na,-77.05,40.45,1\n",
                "depots": "x,y\n-77.01,40.25\n",
                "vehicles": "capacity,speed (km/h)\n9,50\n",
            },
            "--column x=lon --column y=lat",
            {"columns": ["x=lon", "y=lat"]},
        ),
        (
            ON_GLOBE | {"customers": "id,lat,lon,demand,ok\nLost,0,0,1,no\na,41,-93,1,yes\n"},
            "row 2: Lost has latitude and longitude 0",
            {"keep": "ok=yes"},
        ),
        (
            {"vehicles": "id,capacity\nV1,10\nV2,10\n"},
            "row 3: it is like row 2",
            {"columns": "vehicles.id=plate"},
        ),
        (
            {"distances": "id,D,a,b\nD,0,0,5\na,5,0,0\nb,5,0,0\n"},
            "'D' to 'a' is 0",
            {"ignore": ["x", "y"]},
        ),
        (
            {"customers": customers("skip_cost", "#REF!")},
            "#REF!, a spreadsheet's",
            {"ignore": "skip_cost"},
        ),
        ({"customers": "id,x,y,demand\n#N/A,1,1,1\n"}, "id is #N/A", {"ignore": "customers.id"}),
        (
            {"vehicles": "capacity,cost_per_trip,max_trips\n9,5,2\n"},
            "is per trip",
            {"ignore": "max_trips"},
        ),
        ({"depots": "x,y,cost (per route)\n0,0,5\n"}, "is per route", {"ignore": "cost"}),
    ],
)
def test_data_that_cannot_be_what_it_says_is_refused_with_a_way_on(read, tables, said, options):
    assert said in str(refusal(read, **tables))
    assert read(options, **tables).customers


@pytest.mark.parametrize(
    ("stored", "expected"), [(b"<v></v>", None), (b"<v>0</v>", None), (b"<v>6</v>", 6)]
)
def test_a_formula_counts_only_if_it_was_calculated(tmp_path, stored, expected):
    workbook(
        content := io.BytesIO(), customers=[["x", "y", "demand", "notes"], [3, 4, "=2*3", "=1"]]
    )
    with zipfile.ZipFile(content) as old, zipfile.ZipFile(tmp_path / "a.xlsx", "w") as new:
        for name in old.namelist():
            part = old.read(name).replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
            new.writestr(name, part.replace(b"2*3</f><v></v>", b"2*3</f>" + stored))
    if expected:
        assert lrp.read(tmp_path / "a.xlsx").customers[0].demand == expected
    else:
        assert "row 2: demand is a formula that was never" in str(
            refusal(lrp.read, tmp_path / "a.xlsx")
        )


@pytest.mark.parametrize("epoch", [None, CALENDAR_MAC_1904])
def test_times_of_24_hours_and_more_and_hidden_rows(tmp_path, epoch):
    vehicles = [["capacity", "speed (km/h)", "shift_start", "shift_end"], [9, 50, time(22), 1.25]]
    book = workbook(tmp_path / "a.xlsx", epoch, vehicles=vehicles)
    book["vehicles"]["D2"].number_format = "h:mm"
    book["customers"].row_dimensions[3].hidden = True
    book.save(tmp_path / "a.xlsx")
    instance = lrp.read(tmp_path / "a.xlsx")
    assert instance.vehicle_types[0].shift_end == 30 and len(instance.customers) == 2


@pytest.mark.parametrize("form", ["csv", "frames", "xlsx"])
def test_the_limit_of_orders_from_both_sides(tmp_path, monkeypatch, form):
    monkeypatch.setattr(table, "MAX_ORDERS", 50)

    def source(count):
        orders = "date,customer,demand\n" + "x,a,1\n" * count + "\n,,\n"
        folder = write_files(
            tmp_path / "data", **CLEAN | {"customers": "id,x,y\na,3,4\n"}, orders=orders
        )
        frames = {path.stem: pd.read_csv(path).dropna(how="all") for path in folder.iterdir()}
        with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
            for name, frame in frames.items():
                frame.to_excel(book, sheet_name=name, index=False)
        return {"csv": folder, "frames": frames, "xlsx": tmp_path / "a.xlsx"}[form]

    assert len(days_of(source(50)).orders[0].customers) == 50
    assert "more than the limit of 50 orders" in str(refusal(days_of, source(51)))
