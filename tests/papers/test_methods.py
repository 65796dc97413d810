"""What the published methods do that others need not."""

from dataclasses import replace

import numpy as np
import pytest

import lrp
from lrp.lab.data.generator import generate
from lrp.papers import pgts
from lrp.papers.procedures.improvement.phase import improving, start_walk
from lrp.solving.parameter_sets import parameter_set
from lrp.solving.registry import find
from lrp.toolkit.context import Context
from lrp.toolkit.network import network_of, tours_from


@pytest.mark.parametrize("algorithm", ["gsa", "gvns", "pgts", "hgts", "gtvns", "gits", "haco"])
def test_each_method_improves_on_its_start(algorithm):
    instance = generate("lrph", 30, 4, seed=1)
    assert (
        lrp.solve(instance, algorithm, params={"splits": 0}).cost
        < lrp.solve(instance, "hybrid").cost
    )


@pytest.mark.parametrize(("problem", "paper"), [("lrph", "lrph"), ("clrp", "thesis")])
def test_the_paper_follows_the_problem(problem, paper):
    values = vars(find("gsa").parameters(problem, {}))
    assert parameter_set(paper)["gsa"].items() <= values.items()


@pytest.mark.parametrize("algorithm", ["hybrid", "savings"])
def test_a_construction_says_when_the_time_limit_cut_it_off(algorithm):
    instance = lrp.read("samples/hfvrp-12")
    assert lrp.solve(instance, algorithm, time_limit=1e-6).facts["cut_off"] == 1
    assert "cut_off" not in lrp.solve(instance, algorithm).facts


@pytest.mark.parametrize("step", [0.1, -0.1])
def test_pgts_adjusts_its_probabilities_by_the_papers_equations(step):
    before = np.array([0.4, 0.3, 0.15, 0.1, 0.05])
    expected = before * (1 - (before[1] + step)) / (1 - before[1])
    expected[1] = before[1] + step
    assert pgts.adjusted(before, 1, step) == pytest.approx(expected)


def test_pgts_gives_the_others_equal_shares_after_a_certain_neighbourhood_fails():
    after = pgts.adjusted(np.array([1.0, 0, 0, 0, 0]), 0, -0.2)
    assert after == pytest.approx([0.8, 0.05, 0.05, 0.05, 0.05])


@pytest.mark.parametrize("huge", [1e9, 1e15])
def test_one_huge_distance_does_not_upset_the_construction(huge):
    instance = lrp.read("samples/clrp-60")
    matrix, m = instance.distance_matrix().copy(), len(instance.depots)
    far = m + matrix[m, m:].argmax()
    matrix[m, far] = matrix[far, m] = huge
    cost = lrp.solve(replace(instance, matrix=matrix), "hybrid").cost
    assert cost == pytest.approx(lrp.solve(instance, "hybrid").cost, rel=0.01)


@pytest.mark.parametrize("name", parameter_set("repaired"))
def test_by_default_a_method_has_no_ingredient_that_its_paper_lacks(name):
    method = find(name)
    for problem in ("clrp", "lrph", "mdvrp", "hfvrp"):
        assert method.additions(vars(method.parameters(problem, {}))) == {}
    instance = lrp.read("samples/hfvrp-12" if name in ("gts", "savings") else "samples/mdvrp-12")
    assert lrp.solve(instance, name, params="repaired").feasible


def test_the_repaired_floor_of_the_penalties_follows_the_unit_of_load():
    instance = lrp.read("samples/clrp-30")
    heavy = replace(
        instance,
        customers=[replace(c, demand=c.demand * 1024) for c in instance.customers],
        depots=[replace(d, capacity=d.capacity * 1024) for d in instance.depots],
        vehicle_types=[replace(v, capacity=v.capacity * 1024) for v in instance.vehicle_types],
    )
    floors = []
    for each in (instance, heavy):
        p, network = find("hgts").parameters("clrp", find("hgts").repairs), network_of(each)
        tours = tours_from(network, lrp.solve(instance, "hybrid"))
        floors.append(start_walk(network, tours, p, Context(each)).rules.penalty_min)
    assert floors[0] == pytest.approx(1024 * floors[1])


@pytest.mark.slow
def test_with_no_ants_haco_is_a_descent_from_the_construction():
    instance, values = lrp.read("samples/clrp-12"), {"splits": 0, "colony_iterations": 0}
    one, many = (lrp.solve(instance, "haco", iterations=n, params=values) for n in (5, 50))
    assert one.routes == many.routes
    assert one.cost <= lrp.solve(instance, "haco", iterations=0, params=values).cost


@pytest.mark.parametrize(
    ("search_time", "time_limit", "searches"), [(0, None, 1), (250, None, 3), (250, 1500, 2)]
)
def test_a_search_begins_again_until_it_has_had_its_time(search_time, time_limit, searches):
    """Each search is charged 1000 seconds, and ten customers are worth 2500."""
    customers = [lrp.Customer(x, 1, 1) for x in range(10)]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType()])
    values = {"splits": 0, "tour": "builtin", "search_time": search_time}
    context = Context(instance, time_limit=time_limit)
    search = improving(lambda _walk, _p, context: context.charge(1000))
    search(instance, find("haco").parameters("clrp", values), context)
    assert context.findings.search_seconds // 1000 == searches
