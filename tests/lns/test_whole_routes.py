"""What needs all stops of a route at once: a variant's function, breaks and several windows."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from interpreted import without_compiling
from support import ROOT, brute_force
from wild import SEEDS, wild_instance, with_breaks_and_windows, with_further_features

import lrp
from lrp.lab.data.generator import generate
from lrp.solving.variant_file import read_variant

pytestmark = pytest.mark.slow
EXAMPLES = ["latency", "green", "lateness"]
USUAL = "def price(route, data, parameters): return route.usual_cost, 0"


def example(name):
    return ROOT / "examples" / name / "problem.yaml"


def variant(folder, code, settings=""):
    (folder / "own.py").write_text(code)
    (folder / "own.yaml").write_text(f"target: own.py\n{settings}")
    return folder / "own.yaml"


def least_found(instance, **options):
    try:
        return lrp.solve(instance, iterations=10_000, **options).cost
    except lrp.InputError as error:
        if "price" in str(error):
            raise
        return math.inf


def timed(seed):
    return with_breaks_and_windows(with_further_features(wild_instance(seed, 4), seed), seed)


def columns_for(name, instance, seed):
    rng = np.random.default_rng(seed)
    count = len(instance.customers)
    own = {
        "latency": {},
        "green": {"heaviest_arrival": rng.choice([0.6, 1, 1], count).tolist()},
        "lateness": {"promised": rng.uniform(15, 70, count).tolist()},
    }
    return {"customers": own[name]}


@pytest.mark.usefixtures("one_kernel")
class TestAgainstBruteForce:
    @given(seed=SEEDS)
    def test_breaks_and_several_windows(self, seed):
        assert least_found(timed(seed)) == pytest.approx(brute_force(timed(seed)))

    @pytest.mark.parametrize("name", EXAMPLES)
    @given(seed=SEEDS)
    def test_each_example_with_the_whole_model(self, name, seed):
        instance = timed(seed) if seed % 2 else with_further_features(wild_instance(seed, 4), seed)
        columns = columns_for(name, instance, seed)
        optimum = brute_force(instance, read_variant(example(name)).on(instance, columns))
        found = least_found(instance, problem=example(name), columns=columns)
        assert found == pytest.approx(optimum)


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("seed", range(3))
def test_each_example_finds_the_optimum_of_a_plain_instance(name, seed):
    instance = generate("clrp", 5, 2, seed=seed)
    columns = columns_for(name, instance, seed)
    optimum = brute_force(instance, read_variant(example(name)).on(instance, columns))
    assert least_found(instance, problem=example(name), columns=columns) == pytest.approx(optimum)


def test_the_function_chooses_the_depots_by_their_own_numbers(tmp_path):
    instance = generate("clrp", 60, 8, seed=1)
    depots = [replace(depot, capacity=None) for depot in instance.depots]
    depots[0] = replace(depots[0], force="closed")
    code = "def price(route, data, _): return route.usual_cost + 1e5 * (route.depot != 5), 0"
    result = lrp.solve(
        replace(instance, depots=depots), iterations=20_000, problem=variant(tmp_path, code)
    )
    assert {route.depot for route in result.routes} == {5}


def test_a_rule_that_only_further_stops_can_meet(tmp_path):
    code = "def price(route, data, _): return route.length, 9 - len(route.stops)"
    instance = lrp.read("samples/clrp-30")
    roomy = replace(instance, vehicle_types=[lrp.VehicleType()])
    roomy = replace(roomy, depots=[lrp.Depot(depot.x, depot.y) for depot in instance.depots])
    result = lrp.solve(roomy, iterations=20_000, problem=variant(tmp_path, code))
    assert result.feasible and min(len(route.customers) for route in result.routes) >= 9


def test_texts_helpers_and_new_arrays_are_compiled(tmp_path):
    code = """
import numpy as np

def kinds_on(stops, data):
    return len(np.unique(data.customers.goods[stops]))

def price(route, data, parameters):
    is_cold = data.customers.goods[route.stops[0]] == parameters.cold
    return route.usual_cost + is_cold * parameters.cooling[1], kinds_on(route.stops, data) - 1
"""
    settings = "columns: {customers: {goods: dry}}\nparameters: {cold: fish, cooling: [0, 7]}"
    goods = ["fish", None, "soap"] * 4
    result = lrp.solve(
        lrp.read("samples/clrp-12"),
        iterations=3000,
        problem=variant(tmp_path, code, settings),
        columns={"customers": {"goods": goods}},
    )
    carried = [{goods[customer] for customer in route.customers} for route in result.routes]
    assert all(len(kinds) == 1 for kinds in carried)
    usual = sum(result.verdict.costs.values())
    assert result.cost == pytest.approx(usual + 7 * carried.count({"fish"}))


def test_several_workers_repeat_their_routes_under_a_function():
    instance = generate("clrp", 200, 6, seed=2)
    options = {"iterations": 30_000, "workers": 2, "problem": example("latency")}
    assert lrp.solve(instance, **options).routes == lrp.solve(instance, **options).routes


def test_another_value_of_a_parameter_compiles_nothing(tmp_path, monkeypatch):
    from numba.core import event

    code = "def price(route, data, parameters): return route.length * parameters.rate, 0"
    instance = lrp.read("samples/clrp-12")
    lrp.solve(instance, iterations=200, problem=variant(tmp_path, code, "parameters: {rate: 2}"))
    with event.install_recorder("numba:run_pass") as passes:
        problem = variant(tmp_path, code, "parameters: {rate: 2.5}")
        result = lrp.solve(instance, iterations=200, problem=problem)
    assert not passes.buffer
    lengths = sum(driven.distance for driven in result.verdict.trips)
    assert result.cost == pytest.approx(result.verdict.opening_cost + 2.5 * lengths)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("import json\n    return 1, 0", r"cannot compile own\.py, line \d"),
        ("x = 1\n    return open and 1, 0", r"cannot compile own\.py, line 3: .*'open'"),
        ("return data.customers.demnd[0], 0", r"no attribute 'demnd' \(own\.py, line 2\)"),
        ("return route.length", "it must return two finite numbers"),
        ("return route.length, 1 / (3.0 - route.stops.size + route.load * 0)", r"\(\S+, inf\) for"),
        ("n = len(route.stops)\n    return route.stops[n * (n > 2)], 0", r"IndexError.* line 3"),
        ("data.distance[0, 1] = 0\n    return 1, 0", r"read-only \(own\.py, line 2\)"),
    ],
)
def test_a_fault_of_the_function_is_told_in_one_line(tmp_path, body, message):
    problem = variant(tmp_path, f"def price(route, data, parameters):\n    {body}")
    with pytest.raises(lrp.InputError, match=message) as caught:
        lrp.solve(lrp.read("samples/clrp-12"), iterations=500, problem=problem)
    assert "\n" not in str(caught.value)


def test_only_a_method_that_lacks_some_of_the_variant_is_called_blind(cli, tmp_path):
    words = "solve", "samples/clrp-12", "--iterations", 50, "--problem", "own.yaml"
    variant(tmp_path, USUAL)
    assert "blind" not in cli(*words).out and "blind" in cli(*words, "--algorithm", "gsa").out
    variant(tmp_path, f"{USUAL}\ndef evaluate(i, verdict, c, p): return verdict.cost + 1, []")
    assert "blind" in cli(*words).out


def short_solve(seed):
    """The routes of a few iterations under a function, on an instance with one long route."""
    instance = generate("clrp", 24, 2, seed=seed)
    depots = [lrp.Depot(depot.x, depot.y) for depot in instance.depots]
    long = replace(instance, depots=depots, vehicle_types=[lrp.VehicleType(count=1)])
    return lrp.solve(long, iterations=80, problem=example("latency")).routes


def test_as_python_the_kernel_of_a_function_stays_within_its_arrays_and_gives_the_same_routes():
    assert without_compiling(short_solve, [(1,)]) == [short_solve(1)]


def tiny_cost(seed):
    problem = example("green") if seed % 2 else None
    return lrp.solve(timed(seed), iterations=250, problem=problem).cost


def test_as_python_the_kernel_with_every_feature_finds_the_optimum():
    variants = {0: None, 1: read_variant(example("green"))}
    optima = {}
    for seed in range(8):
        own = variants[seed % 2]
        optima[seed] = brute_force(timed(seed), own and own.on(timed(seed), {}))
    solvable = {seed: cost for seed, cost in optima.items() if cost < math.inf}
    found = without_compiling(tiny_cost, [(seed,) for seed in solvable])
    assert len(solvable) > 2 and found == pytest.approx(list(solvable.values()))


@pytest.mark.parametrize(
    "answer",
    [
        "route.usual_cost - 500 * route.load, 0",  # a revenue that every plan earns
        "route.usual_cost, (route.stops[1:] % 2 < route.stops[:-1] % 2).sum()",  # even ones first
    ],
)
def test_the_estimate_is_not_misled_into_opening_more_depots(tmp_path, answer):
    rng = np.random.default_rng(1)
    customers = [lrp.Customer(*rng.uniform(0, 100, 2), rng.integers(1, 10)) for _ in range(60)]
    sites = [(50, 85), (15, 30), (85, 30), (50, 50)]
    depots = [lrp.Depot(x, y, opening_cost=150) for x, y in sites]
    instance = lrp.Instance(depots, customers, [lrp.VehicleType(45, 20)])
    problem = variant(tmp_path, f"def price(route, data, parameters): return {answer}")
    result = lrp.solve(instance, iterations=30_000, problem=problem)
    assert {route.depot for route in result.routes} == {3}
