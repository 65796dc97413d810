"""`exact`, as its users meet it."""

import math
from dataclasses import replace

import pytest
from support import ALGORITHMS, KINDS, brute_force, random_instance, solve_if_able

import lrp
from lrp.exact import problem, proof, tree
from lrp.exact.pricing import pricer
from lrp.lab.data.generator import generate


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_exact_agrees_with_brute_force_and_nothing_beats_it(kind, seed):
    instance = random_instance(kind, seed, customers=5 if kind in ("clrp", "mdvrp", "hfvrp") else 4)
    optimum, exact = brute_force(instance), lrp.solve(instance, "exact")
    assert exact.cost == pytest.approx(optimum) == exact.facts["bound"] and exact.facts["optimal"]
    for algorithm in ALGORITHMS:
        if result := solve_if_able(instance, algorithm):
            assert result.feasible and result.cost >= optimum - 1e-9, algorithm
    assert lrp.solve(instance).cost == pytest.approx(optimum)


def test_a_stopped_exact_search_is_not_optimal():
    result = lrp.solve(generate("clrp", 150, 8, seed=1), "exact", time_limit=0.5)
    assert result.feasible and not result.facts["optimal"]
    assert 0 <= result.facts["bound"] < result.cost


def test_the_compact_model_takes_over_where_labelling_gives_up(monkeypatch):
    monkeypatch.setattr(pricer, "_LABELS", 1)
    instance = random_instance("clrp", 0, customers=5)
    result = lrp.solve(instance, "exact")
    assert result.facts["optimal"] and result.cost == pytest.approx(brute_force(instance))


def test_exact_proves_that_no_packing_exists():
    customers = [lrp.Customer(x, 0, 6) for x in range(3)]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(10, count=2)])
    result = lrp.solve(instance, "exact")
    assert result.facts == {"optimal": False, "proved_infeasible": True} and not result.routes
    assert lrp.lower_bound(instance) == math.inf


def test_beyond_column_generation_the_bound_says_what_it_ignores(monkeypatch):
    monkeypatch.setattr(problem, "_MOST_CUSTOMERS", 50)
    instance = generate("clrp", 80, 5, seed=1)
    fleet = [replace(instance.vehicle_types[0], max_distance=500)]
    result = lrp.solve(replace(instance, vehicle_types=fleet), "exact")
    assert 0.6 * result.cost < result.facts["bound"] < result.cost
    assert result.facts["relaxed"] == "distance limits"


@pytest.mark.slow
def test_beyond_column_generation_a_bound_alone_needs_no_plan(monkeypatch):
    monkeypatch.setattr(problem, "_MOST_CUSTOMERS", 5)
    monkeypatch.setattr(proof.lns, "search", lambda *_: pytest.fail("lns was asked for a plan"))
    monkeypatch.setattr(proof.compact, "suits", lambda _: False)
    customers = [lrp.Customer(3, 4, 1)] * 40
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(10)])
    assert lrp.lower_bound(instance) == pytest.approx(4 * 10, rel=1e-3)  # four round trips


def test_ctrl_c_during_the_first_search_leaves_its_plan(monkeypatch):
    instance = random_instance("hfvrp", 0, customers=3)
    plan = lrp.Solution([lrp.Route(0, 0, [customer]) for customer in range(3)])

    def interrupted(_instance, _parameters, context):
        context.findings.interrupted = True
        return plan

    monkeypatch.setattr(proof.lns, "search", interrupted)
    with pytest.raises(KeyboardInterrupt) as caught:
        lrp.solve(instance, "exact")
    result = caught.value.result
    assert result.cost == lrp.verify(instance, plan).cost and not result.facts["optimal"]


def test_ctrl_c_leaves_the_plan_and_the_bound_so_far(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(tree.Tree, "_successors", interrupt)
    instance = generate("clrp", 25, 4, seed=1)
    with pytest.raises(KeyboardInterrupt) as caught:
        lrp.solve(instance, "exact")
    result = caught.value.result
    assert 0.8 * result.cost < result.facts["bound"] < result.cost and not result.facts["optimal"]
    with pytest.raises(KeyboardInterrupt) as caught:
        lrp.lower_bound(instance)
    assert caught.value.result == pytest.approx(result.facts["bound"])
