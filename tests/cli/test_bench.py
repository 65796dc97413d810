"""The benchmark commands measure everything that they list. No figure is asserted."""

import math

import pytest
from joblib import parallel_config

import lrp
from lrp.formats.converting import WRITERS
from lrp.lab.bench import reading, relations, roads
from lrp.lab.bench.probe import probe


def test_reading_is_timed_in_every_format(monkeypatch):
    # As a whole matrix, 1,000 customers would be a larger file than can be read.
    monkeypatch.setattr(reading, "_SIZES", (10, 1000))
    monkeypatch.setattr(reading, "_MATRIX_SIZES", (10, 20))
    rows = [line.split() for line in reading.reading()]
    assert [row[0] for row in rows if len(row) == 3] == [*WRITERS, "csv"]


def test_relations_lists_the_pairs_in_which_freedom_costs_more(cli, monkeypatch):
    costs = {3: (100, 100.2), 4: (100, 102), 5: (100, math.inf), 6: (math.inf, 7)}
    monkeypatch.setattr(
        relations, "compare", lambda seed, *_: relations.Comparison(seed, "a pair", *costs[seed])
    )
    with parallel_config("sequential"):
        said = cli("bench", "relations", "--pairs", 4, "--seed", 3)
    assert [line for line in said.out.splitlines() if "a pair" in line] == [
        "  seed 4: +2.00%; a pair",
        "  seed 5: +inf%; a pair",
    ]
    assert "Over 1% dearer: 2 of 4" in said.out and "Over 3% dearer: 1 of 4" in said.out
    assert "--pairs goes with relations" in cli("bench", "roads", "--pairs", 4).err
    assert "--pairs is 0" in cli("bench", "relations", "--pairs", 0).err


def test_huge_costs_that_both_plans_pay_do_not_hide_the_others():
    assert relations.Comparison(0, "", 4e9 + 100, 4e9 + 125).excess == 25
    assert relations.Comparison(0, "", 4e9, 5e9).excess == 25


def test_a_pair_is_solved_and_described():
    found = relations.compare(1, 20, 20)
    assert "another site; 20 customers" in found.description and math.isfinite(found.excess)


def test_each_loss_of_roads_is_measured(monkeypatch):
    for name, value in {"_SECONDS": 0.2, "_SEEDS": [1], "_CUSTOMERS": 40}.items():
        monkeypatch.setattr(roads, name, value)
    monkeypatch.setattr(roads, "_MANY_CUSTOMERS", 100)
    *_, unused, between_depots, large = roads.roads()
    assert "that the plan left out" in unused and "between two depots" in between_depots
    assert "100 customers" in large


def test_the_roads_that_are_taken_away_leave_the_plan_its_cost():
    instance = lrp.generate("hfvrp", 20)
    plan = lrp.Solution([lrp.Route(0, 0, range(start, start + 5)) for start in (0, 5, 10, 15)])
    missing, _ = roads._unused_roads(instance, plan, seed=1).values()
    gapped = roads._without(instance, missing)
    assert gapped.missing_roads == 2 * len(missing[0]) > 0
    assert lrp.verify(gapped, plan).travel_cost == lrp.verify(instance, plan).travel_cost < math.inf


@pytest.mark.slow
def test_a_probe_measures_the_run_that_was_asked_for():
    instance = lrp.generate("clrp", 10, 2)
    run = probe(instance, iterations=500)
    assert run.iterations == lrp.solve(instance, iterations=500).facts["iterations"]
    assert run.first_feasible <= run.cpu_seconds and run.megabytes > 0
