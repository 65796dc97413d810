"""Files as people save them give the clean file's result, or a message that names the cause."""

import io
import zipfile

import openpyxl
import pandas as pd
import pytest
from support import write_files

import lrp

pytestmark = pytest.mark.filterwarnings("ignore::lrp.model.errors.InputWarning")
CLEAN = {
    "customers": "id,lat,lon,demand\n007,51.76,-1.27,2.5\nZoë,51.7,-1.2,3\n",
    "depots": "id,lat,lon,capacity,opening_cost\nOxford,51.75,-1.26,,10.5\n",
    "vehicles": "id,capacity,count\nvan,10,2\n",
}
MATRIX = "id,Oxford,007,Zoë\nOxford,0,1,10\n007,10,0,9\nZoë,9,10,0\n"


def by_cell(change):
    return lambda text: "".join(
        ",".join(change(line.split(","))) + "\n" for line in text.splitlines()
    )


def in_header(change):
    return lambda text: change(text.split("\n", 1)[0]) + "\n" + text.split("\n", 1)[1]


HABITS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.encode("cp1252"),
    "windows line ends": lambda text: text.replace("\n", "\r\n"),
    "old mac line ends": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "quotes": by_cell(lambda cells: [f'"{cell}"' for cell in cells]),
    "spaces": by_cell(lambda cells: [f" {cell} " for cell in cells]),
    "a title": lambda text: "Our data, spring\n\n" + text,
    "empty rows": lambda text: text.replace("\n", "\n\n,,,\n"),
}
TABLE_HABITS = {
    "another order": by_cell(reversed),
    "capitals and spaces": in_header(lambda line: line.upper().replace("_", " ")),
    "synonyms": in_header(lambda line: line.replace("lat,lon", "Latitude,lng")),
    "extra columns": by_cell(lambda cells: [*cells, "remark"]),
}


def content(instance):
    return instance.digest, [place.id for place in instance.places]


@pytest.mark.parametrize("habit", HABITS | TABLE_HABITS)
def test_tables_as_people_save_them(tmp_path, habit):
    change = (HABITS | TABLE_HABITS)[habit]
    saved = write_files(tmp_path / "año (1), [b]", **{k: change(text) for k, text in CLEAN.items()})
    clean = lrp.read(write_files(tmp_path / "clean", **CLEAN))
    assert content(lrp.read(saved)) == content(clean)
    assert [c.id for c in clean.customers] == ["007", "Zoë"] and clean.customers[0].demand == 2.5


@pytest.mark.parametrize("habit", HABITS)
def test_a_matrix_as_people_save_it(tmp_path, habit):
    folder = write_files(tmp_path, **CLEAN, distances=HABITS[habit](MATRIX))
    assert lrp.read(folder).matrix.tolist() == [[0, 1, 10], [10, 0, 9], [9, 10, 0]]


def test_a_matrix_may_spell_its_ids_in_another_case(tmp_path):
    folder = write_files(tmp_path, **CLEAN, distances=MATRIX.upper())
    assert lrp.read(folder).matrix.tolist() == [[0, 1, 10], [10, 0, 9], [9, 10, 0]]


def test_latitude_and_longitude_give_kilometres(tmp_path):
    assert lrp.read(write_files(tmp_path, **CLEAN)).travel(0, 1) == pytest.approx(1.31, abs=0.005)


def test_a_matrix_needs_no_coordinates_and_no_order(tmp_path):
    matrix = ",b,d,a\na,1,10,0\nd,10,0,1\nb,0,1,10\n"
    folder = write_files(
        tmp_path,
        customers="id,demand\na,1\nb,1\n",
        depots="id\nd\n",
        vehicles="capacity\n5\n",
        distances=matrix,
    )
    assert lrp.solve(lrp.read(folder), iterations=100).cost == 1 + 1 + 1


@pytest.mark.parametrize(
    ("table", "old", "new", "words"),
    [
        ("customers", ",3\n", ",-3\n", ["row 3", "negative"]),
        ("customers", ",3\n", ",NaN\n", ["row 3", "not a number"]),
        ("customers", "Zoë", "007", ["row 3", "repeated"]),
        ("customers", "51.7,", "95,", ["row 3", "latitude is 95"]),
        ("customers", ",3\n", ",3,5\n", ["row 3", "not quoted"]),
        ("customers", ",-1.2,3\n", ",-1", ["row 3", "truncated"]),
        ("customers", "demand", "demnd", ["row 1", "Did you mean 'demand'"]),
        ("customers", "demand\n007,51.76,-1.27,2.5", "demand,rep\n007,1,1,2,Al", ["'rep' (Al)"]),
        ("vehicles", "10,2", "10,2.5", ["row 2", "whole number"]),
        ("vehicles", "10,2\n", "10,2\nTotal,10,2\n", ["row 3", "totals"]),
        ("depots", CLEAN["depots"], "", ["empty"]),
        ("distances", "Zoë,9,10,0\n", "", ["Zoë"]),
        ("distances", ",Zoë\n", ",Zed\n", ["row 1"]),
        ("distances", "10,0,9", "10,0,-1", ["row 3"]),
    ],
)
def test_a_fault_is_named_with_its_file_and_row(cli, tmp_path, table, old, new, words):
    tables = CLEAN | {"distances": MATRIX}
    said = cli(
        "solve", write_files(tmp_path / "data", **tables | {table: tables[table].replace(old, new)})
    )
    assert said.status == 2 and all(word in said.err for word in [f"{table}.csv", *words]), said.err


def test_a_mark_that_could_be_either_is_not_guessed(tmp_path):
    folder = write_files(
        tmp_path,
        customers="x;y;demand\n1;2;1.234\n",
        depots="x;y\n0;0\n",
        vehicles="capacity\n5000\n",
    )
    with pytest.raises(lrp.InputError, match="ambiguous"):
        lrp.read(folder)


def frames():
    return {name: pd.read_csv(io.StringIO(text), dtype={"id": str}) for name, text in CLEAN.items()}


def test_frames_and_a_workbook_give_what_the_files_give(tmp_path):
    with pd.ExcelWriter(tmp_path / "data.xlsx") as book:
        for name, frame in frames().items():
            frame.to_excel(book, sheet_name=name.title(), index=False, startrow=2)
    clean = content(lrp.read(write_files(tmp_path / "clean", **CLEAN)))
    assert content(lrp.read(frames())) == content(lrp.read(tmp_path / "data.xlsx")) == clean


def test_a_workbook_that_unpacks_to_too_much_is_refused(tmp_path):
    openpyxl.Workbook().save(tmp_path / "big.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "big.xlsx", "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/worksheets/sheet2.xml", "w") as sheet,
    ):
        for _ in range(260):
            sheet.write(b" " * 2**20)
    with pytest.raises(lrp.InputError, match="limit"):
        lrp.read(tmp_path / "big.xlsx")


def with_customers(folder, count, **more):
    customers = "x,y,demand\n" + "1,2,1\n" * count
    return write_files(
        folder, customers=customers, depots="x,y\n0,0\n", vehicles="capacity\n9\n", **more
    )


@pytest.mark.slow
def test_the_limit_of_places_from_both_sides(tmp_path):
    assert len(lrp.read(with_customers(tmp_path, 199_999)).places) == 200_000
    with pytest.raises(lrp.InputError, match="limit of 200,000"):
        lrp.read(with_customers(tmp_path, 200_000))


@pytest.mark.parametrize("table", ["distances", "durations"])
def test_a_table_for_too_many_places_is_refused_before_it_is_read(tmp_path, table):
    folder = with_customers(tmp_path, 12_000, **{table: "from,to,value\n"})
    with pytest.raises(lrp.InputError, match="limit of 12,000 for a table") as refusal:
        lrp.read(folder)
    assert len(refusal.value.faults) == 1
    assert len(lrp.read(folder, ignore=[table]).places) == 12_001
