"""Every algorithm on every problem, and against the optimum."""

import re
from dataclasses import replace

import pytest
from support import ALGORITHMS, KINDS, ROOT, brute_force, random_instance, solve_if_able

import lrp
from lrp.lab.generator import PROBLEMS, generate


def documented():
    text = (ROOT / "docs" / "algorithms.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)` \|[^|]*\|((?: (?:yes|no) \|){4})", text, re.MULTILINE)
    return {
        name: dict(zip(("clrp", "lrph", "mdvrp", "hfvrp"), re.findall(r"\w+", marks)))
        for name, marks in rows
    }


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_algorithm_solves_or_refuses_as_the_docs_say(algorithm, problem):
    instance = generate(problem, 6 if algorithm == "exact" else 24, 3, seed=2)
    assert instance.problem == problem
    result = solve_if_able(instance, algorithm)
    assert documented()[algorithm][problem] == ("no" if result is None else "yes")
    if result:
        assert result.feasible and result.cost == lrp.verify(instance, result).cost
        times, costs = zip(*result.curve)
        assert list(times) == sorted(times) and list(costs) == sorted(costs, reverse=True)
        assert costs[-1] == pytest.approx(result.cost)
        assert solve_if_able(instance, algorithm).routes == result.routes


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
    instance = generate("clrp", 35, 4, seed=1)
    result = lrp.solve(instance, "exact", time_limit=1)
    assert not result.facts["optimal"]
    assert result.facts.get("bound", 0) < lrp.solve(instance, iterations=5000).cost


@pytest.mark.parametrize(
    ("algorithm", "problem", "size", "reason"),
    [
        ("eltg", "clrp", 20, "opening costs"),
        ("gts", "mdvrp", 20, "several depots"),
        ("exact", "clrp", 200, "this large"),
    ],
)
def test_a_refusal_names_its_reason(algorithm, problem, size, reason):
    with pytest.raises(lrp.InputError, match=reason):
        lrp.solve(generate(problem, size, 3, seed=1), algorithm)


@pytest.mark.parametrize("algorithm", ["gsa", "gvns", "pgts", "hgts", "gtvns", "gits", "haco"])
def test_each_method_improves_on_its_start(algorithm):
    instance = generate("lrph", 30, 4, seed=1)
    assert (
        lrp.solve(instance, algorithm, params={"splits": 0}).cost
        < lrp.solve(instance, "hybrid").cost
    )


@pytest.mark.parametrize("algorithm", ["hybrid", "gsa", "lns"])
def test_a_packing_is_found_where_no_cut_of_the_tour_fits(algorithm):
    customers = [lrp.Customer(10 + x, 0, demand) for x, demand in enumerate((7, 7, 7, 3, 3, 3))]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(10, count=3)])
    assert [trip.load for trip in solve_if_able(instance, algorithm).verdict.trips] == [10] * 3


def test_the_paper_follows_the_problem():
    gsa = lrp.algorithms.registry.find("gsa")
    assert (gsa.parameters("lrph", {}).cooling, gsa.parameters("clrp", {}).cooling) == (0.97, 0.9)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"patiense": 3}, "Did you mean 'patience'"),
        ({"patience": 2.5}, "whole number"),
        ({"probability_increase": 2}, "between 0 and 1"),
        ({"tenure_min": 60}, "below its minimum"),
        ({"granular": "maybe"}, "true or false"),
        ({"tour": "lhk"}, "Did you mean 'lkh'"),
    ],
)
def test_bad_parameters(values, message):
    with pytest.raises(lrp.InputError, match=message):
        lrp.solve(generate("lrph", 5, 2, seed=1), "pgts", params=values)


def test_a_solver_sees_no_name_and_no_id(monkeypatch):
    seen = []
    monkeypatch.setattr(
        lrp.algorithms.registry.find("lns").module,
        "search",
        lambda instance, *_: seen.append(instance),
    )
    base = generate("clrp", 3, 2, seed=1)
    named = replace(base, name="known", customers=[replace(c, id="x") for c in base.customers])
    assert not lrp.solve(named).feasible
    assert seen[0].name == "" and not any(place.id for place in seen[0].places)
