"""A user's own variant of the problem."""

import json
import pickle
import shutil

import pytest
from support import ROOT, read_csv, two_customers, write_files

import lrp
from lrp import InputError, Route, Solution
from lrp.lab.data.reader import Reader
from lrp.lab.plan import planning
from lrp.lab.plan.composing import Command
from lrp.lab.plan.config import points_of
from lrp.solving.execution import execute
from lrp.solving.registry import find
from lrp.solving.variant import digest_under
from lrp.solving.variant_file import read_variant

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
    for order, said in (
        ([0, 1], "cost 15.80 under the variant"),
        ([1, 0], "route 1 breaks the rules of green by 0.5"),
    ):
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
        pytest.param(
            "def evaluate(*_): return 5, 'too late'",
            "{}",
            "a list of violations",
            marks=pytest.mark.slow,
        ),
        ("def evaluate(*_): return float('nan'), []", "{}", "a finite cost"),
        (
            "def price(r, d, p): return f(d), 0\ndef f(d): return d.x in ('a',)",
            "{}",
            "v.py, line 2",
        ),
        ("def prize(*_): pass", "{}", "there is no function price"),
        ("def evaluate(*_): return 1, []", "{customers: {risk: null}}", "needs the column 'risk'"),
        ("def evaluate(*_): return 1, []", "{client: {risk: 1}}", "unknown table 'client'"),
    ],
)
def test_a_fault_of_the_variant_is_named(cli, tmp_path, code, columns, message):
    (tmp_path / "v.py").write_text(code)
    (tmp_path / "v.yaml").write_text(f"target: v.py\ncolumns: {columns}")
    said = cli("solve", "samples/clrp-12", "--iterations", 50, "problem=v.yaml")
    assert said.status == 2 and message in said.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("target: v.py\ncolums: {}", "Did you mean 'columns'"),
        ("name: tolls", "give 'target', a Python file"),
        ("target: v.py\nparameters: [rate]", "'parameters' must be lines of"),
        ("target: v.py\ncolumns: {customers: [risk]}", "write 'columns' as in"),
        ("target: v.py\nfiles: rates.csv", "'files' must be a list"),
    ],
)
def test_a_slip_in_the_variants_file_is_named(tmp_path, text, message):
    (tmp_path / "v.yaml").write_text(text)
    with pytest.raises(InputError, match=rf"v\.yaml: .*{message}"):
        read_variant(tmp_path / "v.yaml")


def test_a_plan_that_breaks_the_usual_rules_never_reaches_the_variant(tmp_path):
    (tmp_path / "v.py").write_text("def evaluate(*_): return 1 / 0")
    (tmp_path / "v.yaml").write_text("target: v.py")
    instance = lrp.read(two_customers(tmp_path / "two"))
    verdict = read_variant(tmp_path / "v.yaml").verify(instance, Solution([Route(0, 0, [0])]))
    assert [violation.kind for violation in verdict.violations] == ["missing visit"]


def test_a_parameter_may_be_named_by_the_code_but_not_by_a_file_of_data(tmp_path):
    (tmp_path / "v.py").write_text("def evaluate(i, v, c, p): return p.rate, []")
    (tmp_path / "zones.txt").write_text("zone")
    (tmp_path / "v.yaml").write_text("target: v.py\nfiles: [zones.txt]")
    variant = read_variant(tmp_path / "v.yaml")
    assert variant.with_parameters({"rate": 2}).parameters == {"rate": 2}
    with pytest.raises(InputError, match="unknown parameter of v 'zone'"):
        variant.with_parameters({"zone": 2})


@pytest.fixture
def toll(tmp_path):
    """Writes a variant whose cost is `rate` alone, and returns the words that run under it."""

    def write(parameters):
        (tmp_path / "v.py").write_text("def evaluate(i, v, c, p): return p.rate, []")
        (tmp_path / "v.yaml").write_text(f"target: v.py\nparameters: {parameters}")
        problem = f"problem={tmp_path}/v.yaml"
        return [problem, "instances=samples/clrp-12", "iterations=20", "runner.n_jobs=1", "name=v"]

    return write


def planned_parameters(*words):
    _, jobs = planning.plan(points_of(Command(words, multirun=True)))
    return [job.task.variant.parameters for job in jobs]


def test_a_sweep_of_a_parameter_is_run_repeated_and_exported(cli, toll, tmp_path):
    words = toll("{rate: 1, bands: {1: 2}, since: 2026-01-05}")
    said = cli("run", "-m", *words, "+problem.parameters.rate=5,14")
    assert said.status == 0 and "warning" not in said.err
    rows = read_csv(tmp_path / "outputs/v/runs.csv")
    assert [(row["problem.parameters.rate"], float(row["cost"])) for row in rows] == [
        ("5", 5),
        ("14", 14),
    ]
    assert "2 in the store, 0 to do" in cli("run", "experiment=outputs/v/config.yaml").err
    assert cli("export", "v", "--out", "copy").status == 0
    assert "No map" not in (tmp_path / "copy/tables/report.html").read_text(encoding="utf-8")
    said = cli("verify", "copy")
    assert said.status == 0 and "2 solutions" in said.out
    again = planned_parameters("experiment=copy/config.yaml", "problem.parameters.bands=7")
    assert [(each["rate"], each["bands"]) for each in again] == [(5, 7), (14, 7)]


@pytest.mark.parametrize(
    ("parameters", "words", "rates"),
    [
        ("{rate: 1}", [], [1]),
        ("{rate: 1}", ["problem.parameters.rate=5,14"], [5, 14]),
        ("{}", ["++problem.parameters.rate=5"], [5]),
        ("{rate: 1}", ["problem.parameters.rate=${iterations}"], [20]),
        ("{rate: '${toll}'}", ["+toll=2,3"], [2, 3]),
        ("{base: 1, rate: '${.base}'}", ["problem.parameters.base=2,3"], [2, 3]),
        ("{rate: {a: 1, b: 2}}", ["problem.parameters.rate.b=3"], [{"a": 1, "b": 3}]),
    ],
)
@pytest.mark.filterwarnings("error::lrp.model.errors.InputWarning")
def test_parameters_are_settings_like_any_other(toll, parameters, words, rates):
    assert [each["rate"] for each in planned_parameters(*toll(parameters), *words)] == rates


def test_an_experiment_sets_the_parameters_of_its_own_variant_alone(toll, tmp_path):
    problem, *words = toll("{rate: 1}")
    (tmp_path / "e.yaml").write_text("problem: {file: v.yaml, parameters: {rate: 4}}")
    words.append(f"experiment={tmp_path}/e.yaml")
    assert planned_parameters(*words) == [{"rate": 4}]
    assert planned_parameters(*words, problem) == [{"rate": 1}]


def test_a_parameter_that_the_variant_lacks_is_refused(cli, toll):
    problem, *words = toll("{rate: 1}")
    said = cli("run", "-m", problem, *words, "+problem.parameters.rat=5,14")
    assert said.status == 2 and "Did you mean 'rate'?" in said.err
    said = cli("run", "-m", *words, "+problem.parameters.rate=5,14")
    assert said.status == 2 and "problem=FILE.yaml" in said.err


def test_solve_resolves_what_needs_no_experiment(cli, toll, monkeypatch):
    monkeypatch.setenv("RATE", "77")
    words = "solve", "samples/clrp-12", "--iterations", 20, "--problem", "v.yaml"
    toll("{base: '${oc.decode:${oc.env:RATE}}', rate: '${problem.parameters.base}'}")
    assert "cost 77.00" in cli(*words).out
    toll("{rate: '${toll}'}")
    said = cli(*words)
    assert said.status == 2 and "cannot resolve problem.parameters.rate" in said.err


def test_a_variant_adapts_its_instances_and_brings_their_best_known_costs(cli, tmp_path):
    code = """
from dataclasses import replace
def adapt_instance(instance): return replace(instance, customers=instance.customers[:3])
def evaluate(instance, v, c, p): return p.each * len(instance.customers), []
"""
    (tmp_path / "v.py").write_text(code)
    (tmp_path / "v.yaml").write_text("target: v.py\nparameters: {each: 11}\nbest_known: b.csv")
    (tmp_path / "b.csv").write_text("set,instance,cost\nsamples,clrp-12,30\n")
    words = "run", "problem=v.yaml", "instances=samples/clrp-12", "iterations=20", "runner.n_jobs=1"
    assert "10.00" in cli(*words).out
    # Under other values, the costs in the file are not the best known.
    assert "100.00" not in cli(*words, "problem.parameters.each=20", "name=other").out


@pytest.mark.parametrize(
    ("code", "columns", "message"),
    [
        ("def adapt_instance(instance): return None", None, "adapt_instance returned NoneType"),
        (
            "def adapt_instance(instance): return {}[1]",
            None,
            r"adapt_instance failed: KeyError: 1 \(v.py, line 2",
        ),
        ("", {"customers": {"risk": [1, 2]}}, "2 values for 12 customers"),
        ("", {"risk": [1] * 12}, "write columns as in"),
        ("", {"customers": {"risk": dict.fromkeys(range(12), 1)}}, "write columns as in"),
        ("", {"customer": {"risk": [1] * 12}}, "unknown table 'customer'"),
        ("", {"customers": {"risks": [1] * 12}}, "Did you mean 'risk'"),
    ],
)
def test_solve_names_a_fault_of_the_variant(tmp_path, code, columns, message):
    (tmp_path / "v.py").write_text(f"def evaluate(*_): return 1, []\n{code}")
    (tmp_path / "v.yaml").write_text("target: v.py\ncolumns: {customers: {risk: 0}}")
    with pytest.raises(InputError, match=message):
        lrp.solve(lrp.read("samples/clrp-12"), problem=tmp_path / "v.yaml", columns=columns)


def test_an_algorithm_is_told_the_variants_parameters(tmp_path):
    (tmp_path / "v.py").write_text("def evaluate(*_): return 1, []")
    (tmp_path / "v.yaml").write_text("target: v.py\nparameters: {rate: 7}")
    (tmp_path / "a.py").write_text("def search(i, p, c): c.facts['rate'] = c.parameters.rate")
    (tmp_path / "a.yaml").write_text("target: a.py")
    instance = lrp.read("samples/clrp-12")
    assert lrp.solve(instance, tmp_path / "a.yaml", problem=tmp_path / "v.yaml").facts["rate"] == 7


def test_a_helper_of_evaluate_may_be_named_price(tmp_path):
    code = "def price(verdict): return 3\ndef evaluate(i, verdict, c, p): return price(verdict), []"
    (tmp_path / "v.py").write_text(code)
    (tmp_path / "v.yaml").write_text("target: v.py")
    instance = lrp.read("samples/clrp-12")
    assert lrp.solve(instance, iterations=20, problem=tmp_path / "v.yaml").cost == 3


def test_a_new_best_known_cost_leaves_the_runs_valid(tmp_path):
    (tmp_path / "v.py").write_text("def evaluate(*_): return 1, []")
    (tmp_path / "v.yaml").write_text("target: v.py\nbest_known: b.csv")
    digests = set()
    for cost in (30, 29):
        (tmp_path / "b.csv").write_text(f"set,instance,cost\nown,a,{cost}\n")
        digests.add(read_variant(tmp_path / "v.yaml").digest())
    assert len(digests) == 1


def test_the_lines_on_how_it_was_read_name_the_variants_columns(tmp_path):
    customers = TABLES["customers"].replace("Heaviest arrival", "heaviest_arrival")
    write_files(tmp_path / "data", **TABLES | {"customers": customers})
    instance, _ = Reader().read(str(tmp_path / "data"), problem=str(GREEN / "problem.yaml"))
    assert "customers: id, x, y, demand, heaviest_arrival" in instance.remarks
    assert "vehicles: id, capacity, fuel_share, count" in instance.remarks


def cost_of_one_route(tmp_path, code, parameters="{}"):
    """The cost of a plan of one route from a depot with no rent, under this function `price`."""
    (tmp_path / "v.py").write_text(code)
    (tmp_path / "v.yaml").write_text(f"target: v.py\nparameters: {parameters}")
    instance = lrp.Instance([lrp.Depot(0, 0)], [lrp.Customer(3, 4, 1)], [lrp.VehicleType(9)])
    return read_variant(tmp_path / "v.yaml").verify(instance, Solution([Route(0, 0, [0])])).cost


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ("{tolls: {centre: 5}}", "'tolls' cannot reach price.*a list of its keys"),
        ("{tolls: [[1, 2], [3]]}", "'tolls' cannot reach price.*rows of one length"),
        ("{toll: 5, zones: {centre: 5}}", "no attribute 'tolls'.*It has toll"),
    ],
)
def test_a_parameter_that_price_lacks_is_explained(tmp_path, parameters, message):
    with pytest.raises(InputError, match=message):
        cost_of_one_route(tmp_path, "def price(r, d, p): return p.tolls['centre'], 0", parameters)


def test_a_table_among_the_parameters_may_hold_texts(tmp_path):
    code = "def price(r, d, p): return p.tolls[p.tolls[:, 0] == p.dear, 1].sum(), 0"
    assert cost_of_one_route(tmp_path, code, "{tolls: [[rim, 2], [hub, 5]], dear: hub}") == 5


def test_only_a_comparison_of_a_text_with_a_value_is_refused(tmp_path):
    start = "import numpy as np\nMODE = 'flat'\ndef price(r, d, p): return 7.0 if "
    for test in ("MODE == 'flat'", "np.searchsorted(r.stops, 1, side='right') > 0"):
        assert cost_of_one_route(tmp_path, f"{start}{test} else 8.0, 0") == 7
    with pytest.raises(InputError, match="line 3: the texts of columns are numbers"):
        cost_of_one_route(tmp_path, f"{start}p.mode == MODE else 8.0, 0", "{mode: flat}")


def test_the_arrays_are_made_once_for_each_variant_and_instance():
    instance, variant = Reader().read("samples/clrp-12", problem=str(GREEN / "problem.yaml"))
    assert variant.route_function(instance) is variant.route_function(instance)
    sent = pickle.loads(pickle.dumps(variant)).with_parameters({"full_load_factor": 9})
    assert sent.route_function(instance).parameters.full_load_factor == 9
    assert len(sent.route_function(lrp.read("samples/clrp-30")).places) > len(instance.places)


def test_solve_in_python_takes_no_interpolation_for_a_text(toll, tmp_path):
    toll("{base: 5, rate: '${.base}'}")
    with pytest.raises(InputError, match="'rate' has an interpolation"):
        lrp.solve(lrp.read("samples/clrp-12"), problem=tmp_path / "v.yaml")


@pytest.mark.parametrize(
    ("words", "applies"),
    [([], True), (["rounding=exact"], False), (["problem.parameters.rate=2"], False)],
)
def test_best_known_costs_apply_only_to_the_same_prices(toll, tmp_path, words, applies):
    usual = toll("{rate: 1, since: 2026-01-05}\nbest_known: b.csv")
    (tmp_path / "b.csv").write_text("set,instance,cost\nsamples,clrp-12,30\n")
    plan, _ = planning.plan(points_of(Command([*usual, *words], multirun=True)))
    assert ("best_known" in plan.table) == applies
