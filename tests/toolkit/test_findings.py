"""What users see of a method's findings."""

import math

import pytest

from lrp.toolkit.findings import Findings, LowerBound


@pytest.mark.parametrize(
    ("findings", "facts"),
    [
        (Findings(), {}),
        (Findings(iterations=0, interrupted=True), {"iterations": 0, "interrupted": True}),
        (Findings(bound=LowerBound(5, optimal=True)), {"bound": 5, "optimal": True}),
        (Findings(bound=LowerBound(math.inf)), {"optimal": False, "proved_infeasible": True}),
        (
            Findings(bound=LowerBound(5, relaxed=("pickups", "time windows"))),
            {"bound": 5, "optimal": False, "relaxed": "pickups, time windows"},
        ),
    ],
)
def test_the_facts_hold_what_was_reported(findings, facts):
    assert findings.as_facts() == facts
