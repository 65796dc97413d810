"""The mixed-integer program, against brute force."""

import pytest
from support import ALGORITHMS, KINDS, brute_force, random_instance, solve_if_able

import lrp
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
    instance = generate("clrp", 35, 4, seed=1)
    result = lrp.solve(instance, "exact", time_limit=1)
    assert not result.facts["optimal"]
    assert result.facts.get("bound", 0) < lrp.solve(instance, iterations=5000).cost
