import math

import pandas as pd
import pytest

import lrp
from lrp.solving.registry import find
from tools.ablation.mechanisms import MECHANISMS
from tools.ablation.samples import samples
from tools.ablation.summary import STORED, gains


def gain_of(whole, without):
    """The table's row for these costs of the whole solver, and of one without a mechanism."""
    rows = [
        {"sample": "s", "instance": number, "seed": 1, "without": name, "cost": cost}
        for name, costs in (("nothing", whole), ("tails", without))
        for number, cost in enumerate(costs)
    ]
    return gains(pd.DataFrame(rows)).iloc[0]


def test_a_gain_is_the_mean_of_the_pairs_percentages():
    row = gain_of([100, 200], [103, 198])  # +3% and -1%, each 2 from their mean
    assert (row["gain"], row["error"], row["dearer"], row["cheaper"]) == (1, 2, 1, 1)


@pytest.mark.parametrize(
    ("whole", "without", "gain"),
    [(2e9 + 100, 2e9 + 102, 2), (100, math.inf, 10), (math.inf, 100, -10), (math.inf, math.inf, 0)],
)
def test_huge_costs_and_missing_plans_hide_nothing(whole, without, gain):
    assert gain_of([whole], [without])["gain"] == gain


@pytest.mark.parametrize("name", MECHANISMS)
def test_each_mechanism_can_be_left_out_and_has_stored_runs(name, tmp_path):
    mechanism = MECHANISMS[name]
    assert find("lns").parameters("default", mechanism.off) != find("lns").parameters("default", {})
    stored = pd.read_csv(STORED).query("without == @name")
    assert set(mechanism.samples) == set(stored["sample"]) <= set(samples(tmp_path))


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["outposts", "least size", "rounds", "skip discount", "fixing skips", "avoiding"]
)
def test_leaving_a_mechanism_out_changes_the_search_on_data_that_calls_for_it(name, tmp_path):
    mechanism = MECHANISMS[name]
    sample = samples(tmp_path)[mechanism.samples[-1]]

    def differs(instance):
        iterations = 500 * len(instance.customers)
        whole = lrp.solve(instance, iterations=iterations)
        without = lrp.solve(instance, iterations=iterations, params=mechanism.off)
        return without.routes != whole.routes

    assert any(differs(make()) for make in sample.instances)
