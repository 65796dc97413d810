"""`exact`, as its users meet it."""

import math
from dataclasses import replace

import pytest
from support import ALGORITHMS, KINDS, brute_force, random_instance, solve_if_able

import lrp
from lrp.exact import problem, tree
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
