"""Lower bounds as a reference, as a result, and as a check on published costs."""

import pytest
from support import columns_of, detailed, experiment

from lrp.lab.data import references


def test_gaps_may_be_taken_to_the_bounds(monkeypatch):
    monkeypatch.setattr(references, "lower_bounds", lambda: {"prodhon/20-5-1a": 50000})
    costs = {("prodhon/20-5-1a", "a"): [55000], ("prodhon/20-5-1b", "a"): [39104]}
    table = detailed(*experiment(costs, reference="lower-bound"))["instances"]
    assert columns_of(table)["a gap"] == pytest.approx([10, 0])
    assert "the lower bound that lrp has proved or, where there is none, today's" in table.notes[0]


def test_a_method_s_own_bound_is_set_against_the_least_cost_known():
    plan, runs = experiment({("prodhon/20-5-1a", "a"): [60000], ("own/x", "a"): [30]})
    table, summary = detailed(plan, runs.assign(bound=[54793 / 1.02, 30], optimal=[0, 1])).values()
    assert columns_of(table)["a bound gap"] == pytest.approx([2, 0])
    assert columns_of(summary)["proved optimal"] == [0, 1, 1]


@pytest.mark.parametrize(("above", "marked"), [(0.004, False), (5, True)])
def test_a_published_cost_below_a_bound_is_marked(monkeypatch, above, marked):
    row = references.published(["lrph-5"]).iloc[0]
    name = f"{row['set']}/{row['instance']}"
    monkeypatch.setattr(references, "lower_bounds", lambda: {name: row["best_cost"] + above})
    settings = {"published": ["lrph-5"], "quoted": [row["algorithm"]]}
    table = detailed(*experiment({(name, "a"): [9000]}, **settings))["instances"]
    assert (columns_of(table).get(f"{row['algorithm']} below bound") == ["yes"]) == marked
    assert any(note.startswith("below bound") for note in table.notes) == marked


def test_a_best_known_cost_that_a_bound_disproves_is_not_a_known_cost(monkeypatch):
    assert references.least_known("prodhon/20-5-1a") == 54793
    monkeypatch.setattr(references, "lower_bounds", lambda: {"prodhon/20-5-1a": 54800})
    assert references.least_known("prodhon/20-5-1a") is None


def test_no_kept_bound_is_above_a_cost_that_is_known():
    bounds = references.lower_bounds()
    above = [name for name in bounds if bounds[name] > (references.our_record(name) or 1e99) + 1e-6]
    classic = [name for name in bounds if references.best_known(name) and name[:4] != "lrph"]
    above += [name for name in classic if references.impossible(name, references.best_known(name))]
    assert above == []
