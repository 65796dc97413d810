"""The verdicts on the papers' claims, on made-up figures, and what the real ones rest on."""

import pandas as pd
import pytest

from lrp.lab.data import references
from tools.manual.claims import figures, tables
from tools.manual.claims.tables import claims_of, conclusions, sides_of

LOWER, HIGHER, LEVEL = [99, 98, 97, 96, 95, 94], [101, 102, 103, 104, 105, 106], [100] * 6


@pytest.fixture
def judge(monkeypatch):
    """The cells of a claim's row. Sources that begin with `table` are printed, the others ours."""

    def row(claim, costs, copies=1, instances=None):
        rows = pd.DataFrame(
            {
                "label": label, "method": label.split("/")[1], "algorithm": "ours",
                "set": "lrph-prodhon", "instance": name, "cost": cost,
                "paper": costs.get("table/a", [None] * 9)[index] if label == "run/a" else None,
                "rounding": 0.005 * label.startswith("table"),
            }
            for label, each in costs.items()
            for index, (name, cost) in enumerate(zip(instances or "abcdefghi", each))
        )  # fmt: skip
        claims = [{"says": "a is cheaper", "where": "Table 1", **claim}] * copies
        monkeypatch.setattr(figures, "_all_figures", lambda: rows)
        monkeypatch.setattr(tables, "conclusions", lambda: {"papers": {"p": {"claims": claims}}})
        return [cell.strip() for cell in tables.verdicts("p").splitlines()[-1].split("|")[2:-1]]

    return row


@pytest.mark.parametrize(
    ("costs", "answer"),
    [
        (LOWER, "reproduced: -3.52%, 6/0/0, p = 0.031"),  # p = 2 / 2**6
        (HIGHER, "not reproduced: +3.49%, 0/0/6, p = 0.031"),
        ([99, 102, 97, 104, 95, 106], "inconclusive: +0.43%, 3/0/3, p = 0.84"),
    ],
)
def test_each_of_the_three_verdicts_is_given_when_it_should_be(judge, costs, answer):
    cells = judge({"ours": "run/a < run/b"}, {"run/a": costs, "run/b": LEVEL})
    assert cells == ["no figures to test", answer, ""]


def test_a_test_that_cannot_reach_significance_says_so(judge):
    _, ours, limits = judge({"ours": "run/a < run/b"}, {"run/a": [*LOWER[:5], 100], "run/b": LEVEL})
    assert ours.startswith("inconclusive") and "too few pairs" in limits


def test_several_claims_share_the_level(judge):
    cells = judge({"ours": "run/a < run/b"}, {"run/a": LOWER, "run/b": LEVEL}, copies=2)
    assert cells[1].startswith("inconclusive") and cells[1].endswith("p = 0.031, Holm = 0.062")


def test_instances_with_the_same_data_count_once(judge):
    names = ["2-1", "2-2", "2-3", "2-4", "2-5", "2-6"]
    cells = judge({"ours": "run/a < run/b"}, {"run/a": LOWER, "run/b": LEVEL}, instances=names)
    assert "5/0/0" in cells[1]


@pytest.mark.parametrize(
    ("printed", "ours", "borne_out", "verdict"),
    [
        (LOWER, LOWER, "yes", "reproduced"),
        (LOWER, HIGHER, "yes", "inconclusive"),  # only our weakness loses
        (LEVEL, LOWER, "not shown", "inconclusive"),  # only our strength wins
        (HIGHER, [x + 1 for x in HIGHER], "no", "not reproduced"),
    ],
)
def test_against_a_rival_our_drift_from_the_paper_decides_nothing(
    judge, printed, ours, borne_out, verdict
):
    claim = {"printed": "table/a < table/rival", "ours": "run/a < table/rival"}
    cells = judge(claim, {"table/a": printed, "table/rival": LEVEL, "run/a": ours})
    assert [cell.split(":")[0] for cell in cells[:2]] == [borne_out, verdict]
    assert ("dearer than the printed one" in cells[2]) == (ours[0] > printed[0])


def test_our_cost_is_equal_to_a_printed_one_that_it_rounds_to(judge):
    cells = judge({"ours": "run/a < table/b"}, {"run/a": [99.996] * 6, "table/b": LEVEL})
    assert "0/6/0" in cells[1]


def test_a_result_that_hangs_on_our_choice_is_inconclusive(judge):
    claim = {"ours": "run/a < run/b", "hangs_on": "our guess"}
    for costs in LOWER, HIGHER:
        cells = judge(claim, {"run/a": costs, "run/b": LEVEL})
        assert cells[1].startswith("inconclusive") and cells[2] == "it hangs on our guess"


@pytest.mark.parametrize(
    ("costs", "verdict"),
    [(LEVEL, "reproduced"), (LOWER, "not reproduced"), ([99, *LEVEL[1:]], "inconclusive")],
)
def test_a_claim_of_no_difference(judge, costs, verdict):
    cells = judge({"ours": "run/a = run/b"}, {"run/a": costs, "run/b": LEVEL})
    assert cells[1].split(":")[0] == verdict


@pytest.mark.parametrize("paper", conclusions()["papers"])
def test_every_cost_that_chance_moves_is_a_mean_of_three_runs_or_more(paper):
    for claim in claims_of(paper):
        for side in sides_of(claim.ours) if claim.ours and claim.measure == "cost" else ():
            rows = figures.rows_of(side, claim.only)
            if not rows["rounding"].any() and not set(rows["algorithm"]) <= {"hybrid", "savings"}:
                assert rows.groupby("data")["runs"].sum().min() >= 3, side


def test_each_rivals_cost_agrees_with_the_gap_printed_beside_it():
    rows = references.rivals()
    gaps = 100 * (rows["cost"] / rows["reference_cost"] - 1)
    # A cost with one decimal was rounded after its gap had been worked out.
    slack = 0.0075 + 5 / rows["reference_cost"] * (rows["cost"].round(1) == rows["cost"])
    assert len(rows) > 600 and ((gaps - rows["gap"]).abs() <= slack).all()
