"""What the commands say if they end with no feasible plan."""

import pandas as pd
import pytest
from support import plugin, two_customers, write_files

from lrp.cli.results import status
from lrp.solving import execution

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def short_diagnosis(monkeypatch):
    """The second opinion of lns is bounded by iterations, and not by the clock."""
    solve = execution.solve
    monkeypatch.setattr(execution, "solve", lambda instance, **_: solve(instance, iterations=200))


@pytest.fixture
def tight(tmp_path):
    """Two vehicles hold the total demand, but neither holds two of the three orders."""
    return write_files(
        tmp_path / "tight",
        customers="x,y,demand\n1,0,6\n2,0,6\n3,0,6\n",
        depots="x,y\n0,0\n",
        vehicles="capacity,count\n10,2\n",
    )


def test_no_feasible_solution_is_said_plainly_and_has_no_cost(cli, tight, tmp_path):
    said = cli("solve", tight, "--iterations", 2000, "--out", "plan.json")
    assert said.status == 1 and "no feasible solution was found" in said.out
    assert "\ncost " not in said.out and not (tmp_path / "plan.json").exists()


def test_a_proof_that_there_is_no_plan_comes_with_what_is_in_the_way(cli, tight):
    said = cli("solve", tight, "--algorithm", "exact")
    assert said.status == 1 and "no feasible solution exists" in said.out
    assert "In the plan that came closest" in said.out and "lns finds one" not in said.out


def test_a_wrong_plan_is_named_and_so_is_the_method_that_finds_one(cli, tmp_path):
    forgetful = plugin(tmp_path, "forgetful", "return lrp.Solution([lrp.Route(0, 0, [0])])")
    said = cli("solve", two_customers(tmp_path / "two"), "--algorithm", forgetful)
    assert said.status == 1 and "wrong solution: customer b is not visited" in said.err
    assert "lns finds one" in said.out and "came closest" not in said.out


@pytest.fixture
def strike(tmp_path):
    """The words that solve two customers under a variant which allows no plan."""
    (tmp_path / "strike.py").write_text("def evaluate(*_): return 0, ['the drivers are on strike']")
    (tmp_path / "strike.yaml").write_text("target: strike.py")
    return "solve", two_customers(tmp_path / "two"), "--problem", "strike.yaml"


def test_lns_is_not_recommended_against_a_rule_that_it_cannot_see(cli, strike, tmp_path):
    said = cli(*strike, "--algorithm", plugin(tmp_path, "plain", "pass"))
    assert said.status == 1 and "the drivers are on strike" in said.err
    assert "lns" not in said.out


def test_a_variant_gets_no_bound(cli, strike):
    said = cli(*strike, "--bound", 5)
    assert said.status == 2 and "says nothing of a variant's" in said.err and not said.out


def test_each_failed_run_is_listed_or_counted(capsys):
    run = {"status": "failed", "variant": "gts", "instance": "town", "cause": "no memory"}
    assert status(pd.DataFrame([run | {"seed": seed} for seed in range(25)])) == 1
    *listed, rest = capsys.readouterr().err.splitlines()
    assert listed[3] == "failed: gts on town, seed 3: no memory"
    assert rest == f"and {25 - len(listed)} more: see runs.csv"
