"""lrp check and --start, on plans that were saved, edited or typed."""

import json
import re
from datetime import timedelta

import openpyxl
import pytest
from support import read_csv, write_files

import lrp
from lrp.formats.plans.solution_file import render_solution

TABLES = {
    "customers": "id,x,y,demand\n007,3,4,6\n=b,6,8,3\nc,0,5,6\n",
    "depots": "id,x,y,opening_cost\nNear,0,0,10\nFar,100,0,10\n",
    "vehicles": "id,capacity,fixed_cost,count\nV1,10,1,\nV2,10,1,\nlorry,20,90,\n",
}
COST = "cost 42.00 (depots 10.00, vehicles 2.00, travel 30.00)"


@pytest.fixture
def saved(cli, tmp_path):
    write_files(tmp_path / "data", **TABLES)
    outs = [word for kind in ("json", "csv", "xlsx") for word in ("--out", f"plan.{kind}")]
    assert COST in cli("solve", "data", "--iterations", 999, *outs).out


def reversed_rows(text):
    header, *rows = text.splitlines()
    return "\n".join([header, *rows[::-1]])


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx"])
def test_a_plan_goes_by_its_ids_after_the_tables_are_sorted(cli, tmp_path, saved, kind):
    write_files(tmp_path / "data", **{name: reversed_rows(text) for name, text in TABLES.items()})
    said = cli("check", "data", f"plan.{kind}")
    assert said.status == 0 and f"feasible, {COST}" in said.out
    assert COST in cli("solve", "data", "--iterations", 0, "--start", f"plan.{kind}").out


@pytest.mark.parametrize("kind", ["json", "csv"])
def test_an_id_that_is_gone_is_an_error_to_check_and_a_warning_to_a_start(
    cli, tmp_path, saved, kind
):
    changes = {"customers": TABLES["customers"].replace("c,0", "d,0")}
    write_files(tmp_path / "data", **changes, depots=TABLES["depots"].replace("Near", "New"))
    said = cli("check", "data", f"plan.{kind}")
    assert said.status == 2 and "unknown depot 'Near'" in said.err
    said = cli("solve", "data", "--iterations", 999, "--start", f"plan.{kind}")
    assert COST in said.out and "depot 'Near'" in said.err and "customer 'c'" in said.err


def test_positions_count_where_a_format_has_lost_the_ids(cli, tmp_path):
    write_files(tmp_path / "data", **TABLES | {"vehicles": "capacity,fixed_cost\n10,1\n"})
    cli("solve", "data", "--iterations", 999, "--out", "plan.json")
    for form in "prodhon", "csv":
        cli("convert", "data", form, "--to", form)
        assert COST in cli("check", form, "plan.json", "--rounding", "exact").out


def test_ids_alone_will_do(cli, tmp_path, saved):
    plan = json.loads((tmp_path / "plan.json").read_text())
    plan["routes"] = [{k: v for k, v in route.items() if "_id" in k} for route in plan["routes"]]
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    assert COST in cli("check", "data", "plan.json").out


@pytest.mark.parametrize(
    "table",
    [
        "route,depot,vehicle,customer\n1,Near,V1,007\n1,Near,V1,=b\n2,Near,V2,c",
        "Monday\nRoute;Depot;Vehicle;Customer\n1;near;V1 / V2;007\n;;;=b\n\n2;;;c",
        "customer\tstop\troute\tdepot\tvehicle\nc\t1\t2\tNear\tV1\n=b\t2\t1\tNear\tV1\n007\t1\t1\tNear\tV1",
        "route,depot,vehicle,customers\nA,Near,V1,Near > 007 > =b > Near\nB,Near,V1,c",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_typed_table_is_a_plan(cli, tmp_path, saved, table, encoding):
    (tmp_path / "typed.csv").write_text(table, encoding, newline="\r\n")
    said = cli("check", "data", "typed.csv")
    assert said.status == 0 and COST in said.out and "007 > =b" in said.out


def test_the_faults_of_a_typed_table_are_listed(cli, tmp_path, saved):
    rows = "route,depot,vehicle,customer\n1,Near,V1,7\n1,Near,lorry,c\n2,Naer,V1,=b\n"
    (tmp_path / "typed.csv").write_text(rows)
    said = cli("check", "data", "typed.csv")
    assert said.status == 2 and re.findall(r"row (\d)", said.err) == ["2", "3", "4"]
    assert "Did you mean 'Near'" in said.err
    (tmp_path / "typed.csv").write_text("route,customer\n1,c\n")
    assert "has no depot, and the instance has several" in cli("check", "data", "typed.csv").err


def test_an_infeasible_plan_is_priced_and_its_routes_keep_their_numbers(cli, tmp_path, saved):
    rows = "route,depot,vehicle,customer\n7,Near,V1,007\n7,,,c\n3,Near,V1,=b\n"
    (tmp_path / "typed.csv").write_text(rows)
    said = cli("check", "data", "typed.csv")
    assert said.status == 1 and "route 7 exceeds the vehicle capacity" in said.out
    assert "infeasible plan: cost 45.16 (depots 10.00, vehicles 2.00, travel 33.16)" in said.out
    assert re.findall(r"^(\d) +Near", said.out, re.M) == ["3", "7"]


def test_check_numbers_a_route_as_solve_did(cli, tmp_path, saved):
    number = next(
        row["route"] for row in read_csv(tmp_path / "plan.csv") if row["customer"] == "007"
    )
    write_files(tmp_path / "data", customers=TABLES["customers"].replace("6,8,3", "6,8,5"))
    assert f"route {number} exceeds" in cli("check", "data", "plan.json").out


def test_the_workbook_begins_with_a_summary_and_has_clock_times(cli, tmp_path):
    cli("template", "data")
    cli("solve", "data", "--iterations", 500, "--out", "plan.xlsx", "--out", "plan.json")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames == ["summary", "stops", "routes", "depots"]
    summary = {row[0]: row[1] for row in book["summary"].values}
    assert summary["total cost"] == pytest.approx(
        json.loads((tmp_path / "plan.json").read_text())["cost"]
    )
    first = {head.value: cell for head, cell in zip(book["routes"][1], book["routes"][2])}
    assert timedelta(hours=6) <= first["departure"].value < first["end"].value
    assert (first["end"].number_format, first["cost"].number_format) == ("[hh]:mm", "#,##0.00")


def test_a_route_with_two_depots_is_refused(cli, tmp_path):
    write_files(tmp_path / "data", **TABLES)
    rows = "route,depot,vehicle,customer\n1,Near,V1,007\n1,Far,V1,=b\n2,Near,V1,c\n"
    (tmp_path / "typed.csv").write_text(rows)
    said = cli("check", "data", "typed.csv")
    assert said.status == 2 and "row 3: route 1 has another depot" in said.err


def on_a_line(tmp_path, **places):
    """Write an instance whose customers have these ids and lie this far from the depot."""
    customers = [lrp.Customer(x, 0, 1, id=name.lstrip("_")) for name, x in places.items()]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(9)])
    lrp.write(instance, tmp_path / "line.json")
    return instance


def save_plan(tmp_path, instance):
    solution = lrp.Solution([lrp.Route(0, 0, [0]), lrp.Route(0, 0, [1, 2])])
    (tmp_path / "plan.json").write_text(render_solution(instance, solution))


def test_positions_stand_for_foreign_ids_only_if_they_give_the_stated_cost(cli, tmp_path):
    save_plan(tmp_path, on_a_line(tmp_path, a=1, b=5, c=9))
    on_a_line(tmp_path, p=1, q=5, r=9)
    assert f"cost {2 * 1 + 2 * 9}.00" in cli("check", "line.json", "plan.json").out
    on_a_line(tmp_path, r=9, q=5, p=1)
    said = cli("check", "line.json", "plan.json")
    assert said.status == 2 and "plan.json: it has none of the instance's customer ids" in said.err


def test_ids_that_a_conversion_gave_to_other_customers_are_refused(cli, tmp_path):
    save_plan(tmp_path, on_a_line(tmp_path, _3=1, _2=5, _1=9))
    cli("convert", "line.json", "renumbered", "--to", "taillard")
    said = cli("check", "renumbered", "plan.json")
    assert said.status == 2 and "only the positions give the cost" in said.err
    on_a_line(tmp_path, _1=9, _2=5, _3=1)  # merely sorted
    assert f"cost {2 * 1 + 2 * 9}.00" in cli("check", "line.json", "plan.json").out


def test_of_many_unknown_ids_the_first_get_a_hint(cli, tmp_path):
    customers = [lrp.Customer(0, 1, id=f"shop-{number}") for number in range(6000)]
    lrp.write(lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType()]), tmp_path / "a.json")
    rows = "".join(f"1,shop-{number}x\n" for number in range(5999, -1, -1))
    (tmp_path / "plan.csv").write_text(f"route,customer\n{rows}")
    said = cli("check", "a.json", "plan.csv")
    assert said.status == 2 and "Did you mean 'shop-5999'" in said.err and "5,997 more" in said.err
