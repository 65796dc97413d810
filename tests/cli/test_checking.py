"""What `lrp check` says of the cost that a file states, and of many violations."""

import json
import math

import pytest
from support import two_customers, write_files

COST = 2 * math.hypot(10, 10)  # to the one customer and back


@pytest.fixture
def warning_for(cli, tmp_path):
    """Checks a solution in VRPLIB's format that states this cost."""
    tables = {"customers": "x,y,demand\n10,10,1\n", "depots": "x,y\n0,0\n"}
    write_files(tmp_path / "data", **tables, vehicles="capacity\n5\n")

    def check(claim):
        (tmp_path / "plan.sol").write_text(f"Route #1: 1\nCost {claim}\n")
        said = cli("check", "data", "plan.sol")
        assert said.status == 0
        return said.err

    return check


@pytest.mark.parametrize("claim", [round(COST, 2), round(1000 * COST)])
def test_a_rounded_or_a_scaled_cost_is_accepted(warning_for, claim):
    assert not warning_for(claim)


def test_the_rule_of_rounding_that_explains_a_cost_is_named(warning_for):
    assert "They agree with --rounding ceil" in warning_for(2 * math.ceil(COST / 2))


@pytest.mark.parametrize("claim", [5, round(100 * COST)])
def test_any_other_cost_is_doubted(warning_for, claim):
    assert f"the routes cost {COST:.2f}. No rounding rule explains that" in warning_for(claim)


def test_a_cost_that_is_too_large_for_a_float_is_doubted(cli, tmp_path):
    routes = [{"depot": 0, "vehicle_type": 0, "customers": [0, 1]}]
    (tmp_path / "plan.json").write_text(json.dumps({"routes": routes, "cost": 10**400}))
    said = cli("check", two_customers(tmp_path / "two"), "plan.json")
    assert said.status == 0 and "but the routes cost 20.00" in said.err


def test_each_violation_is_listed_or_counted(cli, tmp_path):
    customers = "x,y,demand\n" + "1,1,1\n" * 50
    write_files(tmp_path / "d", customers=customers, depots="x,y\n0,0\n", vehicles="capacity\n5\n")
    (tmp_path / "plan.sol").write_text("Route #1: 1 2\n")
    said = cli("check", "d", "plan.sol")
    listed = said.out.count("is not visited")
    assert said.status == 1 and listed and f"and {50 - 2 - listed} more" in said.out
