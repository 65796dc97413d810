import json

import pytest
from support import KINDS, random_instance

import lrp
from lrp.lab.data.generator import generate
from lrp.lab.data.references import RECORDS, beats_best_known


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("iterations", [0, 1, 500])
def test_it_never_returns_worse_than_its_start(kind, iterations):
    instance = random_instance(kind, 5, 30)
    good = lrp.solve(instance, iterations=20_000)
    assert lrp.solve(instance, seed=2, iterations=iterations, start=good).cost <= good.cost


def test_it_mends_a_start_that_is_infeasible_and_incomplete():
    instance = generate("lrph", 30, 4, seed=1)
    start = lrp.Solution([lrp.Route(0, 0, [customer]) for customer in range(20)])
    assert lrp.solve(instance, iterations=3000, start=start).feasible


def test_a_start_from_another_instance_is_refused():
    with pytest.raises(lrp.InputError, match="customer 99"):
        lrp.solve(generate("clrp", 5, 2, seed=1), start=lrp.Solution([lrp.Route(0, 0, [99])]))


def test_the_seed_and_the_iterations_decide_the_routes():
    instance = generate("clrp", 80, 6, seed=1)
    one, again, other = (lrp.solve(instance, seed=seed, iterations=3000) for seed in (1, 1, 2))
    assert one.routes == again.routes != other.routes
    assert one.facts["iterations"] == 3000


def test_it_opens_a_dear_depot_that_a_duration_limit_requires():
    depots = [lrp.Depot(0, 0, opening_cost=10), lrp.Depot(100, 0, opening_cost=1e5)]
    customers = [lrp.Customer(1, y, 1) for y in range(8)] + [lrp.Customer(99, 0, 1)]
    instance = lrp.Instance(depots, customers, [lrp.VehicleType(9, max_duration=50)])
    assert {route.depot for route in lrp.solve(instance, iterations=5000).routes} == {0, 1}


def test_it_does_not_need_elkai(monkeypatch):
    monkeypatch.setitem(__import__("sys").modules, "elkai", None)
    assert lrp.solve(generate("clrp", 20, 3, seed=1), iterations=500).feasible


@pytest.mark.filterwarnings("ignore::lrp.model.errors.InputWarning")
def test_each_record_beats_the_published_cost(mirror):
    paths = sorted(RECORDS.glob("*/*.json"))
    assert paths
    for path in paths:
        name, stated = f"{path.parent.name}/{path.stem}", json.loads(path.read_text())
        routes = [
            lrp.Route(r["depot"], r["vehicle_type"], r["customers"]) for r in stated["routes"]
        ]
        cost = lrp.verify(lrp.read(name), lrp.Solution(routes)).cost
        assert cost == pytest.approx(stated["cost"]) and beats_best_known(name, cost), name
