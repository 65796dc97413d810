import json
import re
from importlib.metadata import version

import openpyxl
import pytest
from support import read_csv, start, write_files

import lrp

QUICK = "--iterations", 2000


@pytest.fixture
def data(cli, tmp_path):
    assert cli("template", "data").status == 0
    return tmp_path / "data"


def test_from_template_to_plan_in_every_format(cli, data, tmp_path):
    outs = [
        word
        for suffix in ("json", "csv", "xlsx", "geojson")
        for word in ("--out", f"plan.{suffix}")
    ]
    said = cli("solve", data, *QUICK, *outs, "--plot")
    solution = json.loads((tmp_path / "plan.json").read_text())
    assert said.status == 0 and f"cost {solution['cost']:.2f} (depots" in said.out
    assert "Newbury" in said.out and re.search(r"\d+ of \d+ \(\d+%\)", said.out)
    assert (solution["format"], solution["feasible"]) == (2, True)
    assert f"feasible, cost {solution['cost']:.2f}" in cli("check", data, "plan.json").out

    towns = sorted(customer.id for customer in lrp.read(data).customers)
    assert sorted(row["customer"] for row in read_csv(tmp_path / "plan.csv")) == towns
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx")["stops"].max_row == len(towns) + 1
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    assert features[0]["geometry"]["coordinates"] == [-1.26, 51.75]
    assert (tmp_path / "data.png").read_bytes().startswith(b"\x89PNG")


def test_what_if_a_depot_is_forced(cli, data):
    said = cli("solve", data, *QUICK, "--close", "Oxford", "--open", "Reading")
    assert "Oxford" not in said.out and "Reading" in said.out
    assert "Did you mean 'Oxford'" in cli("solve", data, "--close", "Oxfrod").err


def test_ids_stay_text_in_spreadsheets(cli, tmp_path):
    customers = "id,x,y,demand\n=1+1,1,0,1\n007,2,0,1\n@a,3,0,1\n"
    write_files(
        tmp_path / "odd", customers=customers, depots="x,y\n0,0\n", vehicles="capacity\n5\n"
    )
    assert cli("solve", "odd", *QUICK, "--out", "p.csv", "--out", "p.xlsx").status == 0
    assert {row["customer"] for row in read_csv(tmp_path / "p.csv")} == {"'=1+1", "007", "'@a"}
    cells = openpyxl.load_workbook(tmp_path / "p.xlsx")["stops"]["E"][1:]
    assert {(cell.value, cell.data_type) for cell in cells} == {
        ("=1+1", "s"),
        ("007", "s"),
        ("@a", "s"),
    }
    for target in ("copy", "copy.xlsx"):
        assert "Nothing was lost" in cli("convert", "odd", target).out


def test_check_lists_violations_and_trusts_no_stated_cost(cli, data, tmp_path):
    cli("solve", data, *QUICK, "--out", "plan.json")
    solution = json.loads((tmp_path / "plan.json").read_text())
    (tmp_path / "boast.json").write_text(json.dumps(solution | {"cost": 1}))
    assert "states a cost of 1" in cli("check", data, "boast.json").err
    solution["routes"][0]["customers"].pop()
    solution["routes"][0]["customer_ids"].pop()
    (tmp_path / "short.json").write_text(json.dumps(solution))
    said = cli("check", data, "short.json")
    assert said.status == 1 and "is not visited" in said.out and "infeasible plan: cost" in said.out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("solve missing.dat", "no such file"),
        ("solve samples/clrp-13", "Did you mean 'samples/clrp-12'"),
        ("solve data --algorithm hgst", "Did you mean 'hgts'"),
        ("solve data tail_rat=1", "Did you mean 'tail_rate'"),
        ("solve data --time-limit 0", "above 0"),
        ("solve data --time-limit nan", "finite"),
        ("solve data --seed -1", "0 or more"),
        ("solve data --out plan.txt", "extension"),
        ("solve data --out data/customers.csv", "is an input"),
        ("solve data --out data/distances.csv", "would be read"),
        ("solve data --close Oxford --close Reading", "total demand"),
        ("convert data data", "is an input"),
        ("template data", "exists already"),
        ("table nothing", "run an experiment first"),
        ("merge output_dir=all", "name the stores to merge"),
        ("reproduce name=mine", "name= has no meaning here"),
        ("generate clrp --seed 1,2 --out set.json", "several instances need a folder"),
        ("slove data", "Did you mean 'solve'"),
    ],
)
def test_bad_input_gets_one_message_and_loses_nothing(cli, data, words, message):
    before = {path: path.read_bytes() for path in data.iterdir()}
    said = cli(*words.split())
    assert said.status == 2 and message in said.err and said.err.count("\n") == 1
    assert before == {path: path.read_bytes() for path in data.iterdir()}


def test_convert_says_what_is_lost(cli, data):
    said = cli("convert", data, "data.dat")
    assert said.status == 0 and "id of customers" in said.err and "great-circle" in said.err


def test_a_write_that_fails_leaves_the_old_file(cli, data, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "plan.json").write_text("old")
    monkeypatch.setattr("os.fsync", full)
    said = cli("solve", data, *QUICK, "--out", "plan.json")
    assert said.status == 2 and "No space" in said.err and "Newbury" in said.out
    assert (tmp_path / "plan.json").read_text() == "old" and not list(tmp_path.glob(".*"))


def test_a_second_solve_does_not_compile():
    for _ in range(2):
        out, err = start("solve", "samples/clrp-12", *QUICK).communicate()
    assert "cost" in out and "compiling" not in err


def test_a_customer_out_of_reach_is_named_before_any_search(cli, tmp_path):
    customers = "id,x,y,demand\nnear,1,0,1\nIsland,50,0,1\n"
    vehicles = "capacity,max_duration\n9,60\n"
    write_files(tmp_path / "d", customers=customers, depots="id,x,y\nD,0,0\n", vehicles=vehicles)
    said = cli("solve", "d")
    assert said.status == 2 and "customer Island: a vehicle needs at least 100" in said.err


def test_with_no_command_the_commands_are_listed(cli):
    said = cli()
    assert said.status == 2 and not said.out
    assert {"usage:", "solve", "design"} <= set(said.err.split())


def test_a_word_that_is_like_no_command_gets_no_guess(cli):
    said = cli("xyzzy")
    assert said.status == 2 and "xyzzy" in said.err and "Did you mean" not in said.err


def test_the_version_is_that_of_the_installed_package(cli):
    assert cli("--version") == (0, f"lrp {version('lrp')}\n", "")


def test_a_grid_that_is_too_large_is_refused_before_any_file(cli, tmp_path):
    values = ",".join(map(str, range(1, 201)))
    said = cli("generate", "clrp", "--customers", values, "--seed", values, "--out", "set")
    assert said.status == 2 and f"{200 * 200:,} instances" in said.err
    assert not (tmp_path / "set").exists()
