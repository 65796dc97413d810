"""Small inputs as users write them, each with its right cost or a word of its refusal."""

import re
from pathlib import Path

import pytest
from support import read_csv

CASES = Path(__file__).with_name("cases")


def marked(case):
    marks = [pytest.mark.slow] if case["group"] == "study" else []
    return pytest.param(case, id=case["input"], marks=marks)


@pytest.mark.parametrize("case", list(map(marked, read_csv(CASES / "expected.csv"))))
def test_a_case(cli, case):
    words = [CASES / case["input"], *case["flags"].split()]
    if case["group"] == "study":
        said = cli("design", *words, "--workers", 1, "--effort", 2)
    else:
        said = cli("solve", *words, "--iterations", 2000)
    if said.status == 0 or not case["message_names"]:
        cost = re.search(r"(?:\ncost|at a cost of) ([\d,.]+)", said.out)[1]
        tolerance = float(case["tolerance"] or 0.002)
        assert float(cost.replace(",", "")) == pytest.approx(float(case["cost"]), rel=tolerance)
    else:
        assert said.status == 2 and case["message_names"] in said.err
