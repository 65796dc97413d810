"""Windows, loads, optional customers, trips and the rest together, through the whole solver."""

import json
import math
from dataclasses import replace

import pytest
from hypothesis import given
from support import ALGORITHMS, brute_force, lns_search, read_csv
from wild import SEEDS, wild_instance, with_further_features

import lrp
from lrp.formats import instance_json
from lrp.lab.data.generator import WITH_WINDOWS, generate
from lrp.model.instance import FEATURES


def tiny(seed):
    return with_further_features(wild_instance(seed, 4), seed)


def test_the_tiny_instances_have_every_feature():
    elsewhere = {"breaks", "several windows"}  # see test_whole_routes.py
    assert elsewhere.union(*(tiny(seed).features for seed in range(60))) == set(FEATURES)


@given(SEEDS)
def test_lns_finds_the_optimum(seed):
    try:
        cost = lrp.solve(tiny(seed), iterations=10_000).cost
    except lrp.InputError:
        cost = math.inf
    assert cost == pytest.approx(brute_force(tiny(seed)))


@pytest.mark.parametrize("seed", range(8))
def test_a_bound_relaxes_or_refuses(seed):
    instance = tiny(seed)
    if instance.features & {"optional customers", "several trips"}:
        with pytest.raises(lrp.InputError, match="cannot handle"):
            lrp.lower_bound(instance, 1)
    elif (optimum := brute_force(instance)) < math.inf:
        assert lrp.lower_bound(instance, 1) <= optimum * (1 + 1e-9)


@pytest.mark.parametrize("name", sorted(set(ALGORITHMS) - {"lns", "pyvrp"}))
def test_the_other_methods_refuse_windows(name):
    with pytest.raises(lrp.InputError, match=r"cannot handle .*time windows"):
        lrp.solve(lrp.read("samples/vrptw-12"), name)


@pytest.mark.parametrize("problem", sorted(set(WITH_WINDOWS) - {"lrptw"}))
def test_lns_and_the_peer_agree_on_a_small_sample(problem):
    instance = lrp.read(f"samples/{problem}-12")
    ours, peers = (
        lrp.solve(instance, iterations=20_000),
        lrp.solve(instance, "pyvrp", iterations=500),
    )
    assert instance.problem == problem and ours.cost == pytest.approx(peers.cost, rel=1e-3)


def test_two_workers_repeat_and_improve_a_start():
    instance = generate("mtvrptw", 200, 1, seed=1)
    first = lrp.solve(instance, iterations=2000)
    one, again = (lrp.solve(instance, iterations=20_000, workers=2, start=first) for _ in range(2))
    assert one.routes == again.routes and one.cost < first.cost


@pytest.mark.parametrize(("restricted", "applies"), [(60, True), (6, False)])
def test_the_barred_profile_applies_only_if_many_vehicles_are_barred(restricted, applies):
    base = lrp.read("samples/sdvrptw-60")
    freed = [replace(customer, allowed_vehicles=None) for customer in base.customers[restricted:]]
    instance = replace(base, customers=[*base.customers[:restricted], *freed])
    usual, changed = (
        lrp.solve(instance, iterations=3000, params=params)
        for params in ({}, {"profiles": {"barred": {"mean_removed": 2}}})
    )
    assert (usual.routes != changed.routes) == applies


@pytest.mark.parametrize(("factor", "applies"), [(1, True), (1000, False)])
def test_skip_costs_get_a_premium_only_if_many_customers_are_skipped(factor, applies):
    base = generate("pcvrptw", 200, 1, seed=1)
    customers = [replace(each, skip_cost=factor * each.skip_cost) for each in base.customers]
    usual, changed = (
        lrp.solve(replace(base, customers=customers), iterations=10_000, params=params)
        for params in ({}, {"skip_premium": 0})
    )
    assert (usual.routes != changed.routes) == applies


@pytest.mark.parametrize("fault", [{"window_start": 95}, {"handling_cost": 50}])
def test_a_depot_that_opens_late_or_handles_dearly_loses_the_survey(fault):
    customers = [lrp.Customer(k, 0, 1, window_end=60) for k in range(10)]
    depots = [lrp.Depot(0, 0, opening_cost=50, **fault), lrp.Depot(30, 0, opening_cost=60)]
    estimator = lns_search(lrp.Instance(depots, customers, [lrp.VehicleType(5)]), 1).estimator
    sets = estimator.survey(1, steps=200)
    assert estimator.likeliest(sets) == [{1}]


@pytest.mark.parametrize(("flag", "count"), [("1", 1), ("..1", 1), ("4", 4), ("3..4", 3)])
def test_the_number_of_depots(cli, tmp_path, flag, count):
    base = lrp.read("samples/clrp-30")
    roomy = replace(base, depots=[replace(d, capacity=None, opening_cost=500) for d in base.depots])
    (tmp_path / "a.json").write_text(instance_json.render(roomy))
    said = cli("solve", "a.json", "--depots", flag, "--iterations", 5000)
    assert f"{count} of 4 depots open" in said.out


def test_every_kind_of_plan_file_keeps_reloads_and_unserved_customers(cli, tmp_path):
    customers = [lrp.Customer(3, 4, 6, id=name) for name in "ab"]
    customers.append(lrp.Customer(90, 0, 1, id="far", skip_cost=5))
    fleet = [lrp.VehicleType(10, 100, count=1, max_trips=2)]
    text = instance_json.render(lrp.Instance([lrp.Depot(0, 0, id="D")], customers, fleet))
    (tmp_path / "a.json").write_text(text)
    plans = [f"plan.{kind}" for kind in ("json", "csv", "xlsx", "sol")]
    outs = [word for name in [*plans, "plan.geojson"] for word in ("--out", name)]
    said = cli("solve", "a.json", "--iterations", 500, *outs, "--plot", "plan.html")
    assert said.status == 0 and "1 customer left out: far" in said.out
    for name in plans:
        assert "feasible, cost 125.00" in cli("check", "a.json", name).out, name
    saved = json.loads((tmp_path / "plan.json").read_text())
    assert (saved["format"], saved["unserved"], saved["routes"][0]["reloads"]) == (2, [2], [1])
    assert json.loads(text)["format"] == 4
    assert [row["trip"] for row in read_csv(tmp_path / "plan.csv")] == ["1", "2", ""]


def test_with_no_plan_the_late_customers_are_named(cli, tmp_path):
    customers = [
        lrp.Customer(x, 0, id=name, window_end=10) for x, name in ((9, "east"), (-9, "west"))
    ]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(count=1)])
    (tmp_path / "a.json").write_text(instance_json.render(instance))
    said = cli("solve", "a.json", "--iterations", 500)
    assert (
        said.status == 1 and "after the time window's end" in said.out and "skip_cost" in said.out
    )
