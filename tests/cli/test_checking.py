"""What `lrp check` says of the cost that a file states."""

import math

import pytest
from support import write_files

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
