"""`lrp solve --bound`."""

import json
import re
from pathlib import Path

import pytest
from support import two_customers

from lrp.cli.proofs import distance_to_optimum
from lrp.exact import tree
from lrp.toolkit.findings import LowerBound


def saved():
    return json.loads(Path("plan.json").read_text())


def test_a_plan_that_meets_the_bound_is_called_optimal(cli, tmp_path):
    said = cli("solve", two_customers(tmp_path / "two"), "--bound", 60, "--out", "plan.json")
    assert said.status == 0 and "This plan is proved optimal." in said.out
    assert saved()["bound"] == pytest.approx(20) and saved()["optimal"]


def test_a_dearer_plan_keeps_its_routes_and_is_told_its_gap(cli):
    words = "solve", "samples/clrp-30", "--iterations", 0, "--out", "plan.json"
    cli(*words)
    alone, said = saved(), cli(*words, "--bound", 1)
    plan, percent = saved(), float(re.search(r"at most ([\d.]+)% above the optimum", said.out)[1])
    assert plan["routes"] == alone["routes"] and "bound" not in alone and not plan["optimal"]
    assert 0 <= percent - 100 * (plan["cost"] / plan["bound"] - 1) < 0.1
    assert "met a plan of cost" in said.out


def test_ctrl_c_during_the_proof_loses_no_plan(cli, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(tree.Tree, "run", interrupt)
    said = cli("solve", "samples/clrp-30", "--iterations", 99, "--bound", 60, "--out", "plan.json")
    assert said.status == 130 and saved()["bound"] < saved()["cost"]


@pytest.mark.parametrize("seconds", ["0", "-1", "nan"])
def test_the_seconds_are_checked_before_the_search(cli, seconds):
    said = cli("solve", "samples/clrp-30", f"--bound={seconds}")
    assert said.status == 2 and "--bound" in said.err and not said.out


def test_a_gap_is_rounded_up_and_a_relaxed_limit_is_named():
    first, second = distance_to_optimum(101.31, LowerBound(100, relaxed=("duration limits",)), None)
    assert "at most 1.4% above the optimum" in first and "duration limits" in second
    assert "at most 0.01%" in next(distance_to_optimum(100.001, LowerBound(100), None))


@pytest.mark.slow
def test_the_exact_method_says_that_it_has_a_proof(cli, tmp_path):
    said = cli("solve", two_customers(tmp_path / "two"), "--algorithm", "exact")
    assert "; proved optimal\ncost 20.00" in said.out


def test_a_bound_of_zero_gives_no_gap():
    [sentence] = distance_to_optimum(100, LowerBound(0), None)
    assert "too short" in sentence and "%" not in sentence
