"""A user's own variant of the problem."""

import json
import shutil

import pytest
from support import ROOT, write_files

from lrp.lab.data.reader import Reader
from lrp.solving.execution import execute
from lrp.solving.registry import find
from lrp.solving.variant import digest_under

GREEN = ROOT / "examples/green"
TABLES = {
    "customers": "id;x;y;demand;Heaviest arrival\nheavy;0;3;8;\nlight;4;3;2;0,5\n",
    "depots": "id,x,y\nD,0,0\n",
    "vehicles": "id,capacity,fuel_share,count\nV1,10,1,1\nV2,10,1,1\nV3,10,2,1\n",
}


def test_the_columns_are_read_and_the_direction_counts(tmp_path):
    write_files(tmp_path / "data", **TABLES)
    instance, variant = Reader().read(str(tmp_path / "data"), problem=str(GREEN / "problem.yaml"))
    assert variant.columns["customers"] == {"heaviest_arrival": (1.0, 0.5)}
    assert variant.columns["vehicles"] == {"fuel_share": (1, 2)}
    method = find(str(GREEN / "turning.yaml"))
    result = execute(instance, method, None, seed=1, iterations=500, variant=variant)
    [route] = result.routes
    # Legs of 3, 4 and 5, with a full vehicle, a fifth of a load, and none.
    assert list(route.customers) == [0, 1]
    assert result.cost == pytest.approx(12 + (1 + route.vehicle_type) * (3 + 4 / 5))


def test_check_prices_by_the_variant_and_names_its_rules(cli, tmp_path):
    write_files(tmp_path / "data", **TABLES)
    for order, said in (([0, 1], "cost 15.80 under the variant"), ([1, 0], "light 100% full")):
        routes = [{"depot": 0, "vehicle_type": 0, "customers": order}]
        (tmp_path / "plan.json").write_text(json.dumps({"routes": routes}))
        assert said in cli("check", "data", "plan.json", "--problem", GREEN / "problem.yaml").out


def test_the_digest_follows_the_code_and_the_columns_but_no_comment(tmp_path):
    shutil.copytree(GREEN, tmp_path / "green")
    write_files(tmp_path / "data", **TABLES)

    def digest(file="data/depots.csv", old="", new=""):
        (tmp_path / file).write_text((tmp_path / file).read_text().replace(old, new))
        found = Reader().read(str(tmp_path / "data"), problem=str(tmp_path / "green/problem.yaml"))
        return digest_under(*found[::-1])

    first = digest()
    assert digest("green/green.py", "heavy orders", "large orders") == first
    changed = [
        digest("green/green.py", "1e-9", "1e-8"),
        digest("green/problem.yaml", "2.0", "3.0"),
        digest("data/customers.csv", "0,5", "0,6"),
    ]
    assert len({first, *changed}) == 4


@pytest.mark.parametrize(
    ("code", "columns", "message"),
    [
        (
            "def evaluate(*_): return 1 / 0",
            "{}",
            "ZeroDivisionError: division by zero (v.py, line 1)",
        ),
        ("def evaluate(*_): return 5", "{}", "return cost, []"),
        ("def evaluate(*_): return float('nan'), []", "{}", "a finite cost"),
        ("def price(*_): pass", "{}", "there is no function evaluate"),
        ("def evaluate(*_): return 1, []", "{customers: {risk: null}}", "needs the column 'risk'"),
        ("def evaluate(*_): return 1, []", "{client: {risk: 1}}", "unknown table 'client'"),
    ],
)
def test_a_fault_of_the_variant_is_named(cli, tmp_path, code, columns, message):
    (tmp_path / "v.py").write_text(code)
    (tmp_path / "v.yaml").write_text(f"target: v.py\ncolumns: {columns}")
    said = cli("solve", "samples/clrp-12", "--iterations", 50, "problem=v.yaml")
    assert said.status == 2 and message in said.err
