"""The published methods find the same routes as plain Python as they do when compiled."""

import pytest
from interpreted import without_compiling
from support import random_instance

import lrp

pytestmark = pytest.mark.slow
# The construction, with little effort in its searches.
BRIEF = {"tour": "builtin", "assignments": 1, "splits": 0, "vrph_moves": 10, "vrph_ejections": 1}
PENALTIES = {"penalty_period": 2}
TABU = {"tabu_added": True, "idle_moves": False, "frequency_penalty": 0.2, "all_edges": False}
# The method, the kind of instance, the iterations and the parameters.
RUNS = {
    "construction": [
        ("hybrid", "clrp", None, {"splits": 1}),
        ("hybrid", "everything", None, {"splits": 1}),
        ("haco", "mdvrp", 1, {"colony_iterations": 1, "ants": 3}),
        ("haco", "everything", 1, {"colony_iterations": 1, "ants": 3, "pheromone_weight": 2}),
    ],
    "improvement": [
        ("gsa", "lrph", 400, PENALTIES),
        ("gsa", "everything", 400, PENALTIES),
        ("gvns", "mdvrp", 10, PENALTIES),
        ("pgts", "lrph", 15, PENALTIES | TABU),
        ("hgts", "everything", 3, PENALTIES),
        ("hgts", "clrp", 6, PENALTIES | {"single_moves": True, "latest_step": True}),
    ],
}


def solved(method, kind, iterations, values):
    instance = random_instance(kind, 1, 10)
    result = lrp.solve(instance, method, iterations=iterations, params=BRIEF | values)
    return result.routes, result.feasible


@pytest.mark.parametrize("phase", RUNS)
def test_each_method_gives_the_same_routes(phase):
    compiled = [solved(*run) for run in RUNS[phase]]
    assert all(feasible for _, feasible in compiled)
    assert without_compiling(solved, RUNS[phase]) == compiled
