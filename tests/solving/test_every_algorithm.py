"""Every algorithm on every problem."""

import re
from dataclasses import replace

import pytest
from support import ALGORITHMS, ROOT, solve_if_able

import lrp
from lrp.lab.data.generator import PROBLEMS, generate


def documented():
    text = (ROOT / "docs" / "algorithms.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)` \|[^|]*\|((?: (?:yes|no) \|){5})", text, re.MULTILINE)
    return {name: dict(zip(PROBLEMS, re.findall(r"\w+", marks))) for name, marks in rows}


DEPOTS = {"clrp": 3, "lrph": 3, "mdvrp": 3, "hfvrp": 1, "cvrp": 1}


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_algorithm_solves_or_refuses_as_the_docs_say(algorithm, problem):
    instance = generate(problem, 6 if algorithm == "exact" else 24, DEPOTS[problem], seed=2)
    assert instance.problem == problem
    result = solve_if_able(instance, algorithm)
    assert documented()[algorithm][problem] == ("no" if result is None else "yes")
    if result:
        assert result.feasible and result.cost == lrp.verify(instance, result).cost
        times, costs = zip(*result.curve)
        assert list(times) == sorted(times) and list(costs) == sorted(costs, reverse=True)
        assert costs[-1] == pytest.approx(result.cost)
        assert solve_if_able(instance, algorithm).routes == result.routes


@pytest.mark.parametrize(
    ("algorithm", "problem", "size", "reason"),
    [
        ("eltg", "clrp", 20, "opening costs"),
        ("gts", "mdvrp", 20, "several depots"),
    ],
)
def test_a_refusal_names_its_reason(algorithm, problem, size, reason):
    with pytest.raises(lrp.InputError, match=reason):
        lrp.solve(generate(problem, size, DEPOTS[problem]), algorithm)


@pytest.mark.parametrize("algorithm", ["hybrid", "gsa", "lns"])
def test_a_packing_is_found_where_no_cut_of_the_tour_fits(algorithm):
    customers = [lrp.Customer(10 + x, 0, demand) for x, demand in enumerate((7, 7, 7, 3, 3, 3))]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(10, count=3)])
    verdict = solve_if_able(instance, algorithm).verdict
    assert [driven.load for driven in verdict.trips] == [10] * 3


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
        lrp.solving.registry.find("lns").module,
        "search",
        lambda instance, *_: seen.append(instance),
    )
    base = generate("clrp", 3, 2, seed=1)
    named = replace(base, name="known", customers=[replace(c, id="x") for c in base.customers])
    assert not lrp.solve(named).feasible
    assert seen[0].name == "" and not any(place.id for place in seen[0].places)
