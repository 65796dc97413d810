import pandas as pd
import pytest

from lrp.lab.data.references import competitors
from lrp.lab.manual.result_files import kept
from lrp.lab.manual.verdicts import conclusions, differences, judged

CLAIM = {"says": "a is cheaper than b", "better": "a", "than": "b"}


def cells(**costs):
    return pd.DataFrame(
        {"set": "tuzun", "instance": str(index), "variant": variant, "mean": cost}
        for variant, each in costs.items()
        for index, cost in enumerate(each)
    )


@pytest.mark.parametrize(
    ("costs", "verdict"),
    [
        ([99, 98, 97, 96, 95, 94], "holds"),  # p = 2 / 2**6
        ([99, 98, 97, 96, 95, 100], "not shown"),  # p = 2 / 2**5
        ([101, 102, 103, 104, 105, 106], "fails"),
        ([100] * 6, "not shown"),
    ],
)
def test_a_verdict_needs_enough_instances_on_one_side(costs, verdict):
    above = differences(CLAIM, cells(a=costs, b=[100] * 6))
    [row] = judged([CLAIM], [above]).to_dict("records")
    assert row["verdict"] == verdict
    assert row["effect, %"] == pytest.approx(sum(costs) / 6 - 100)


def test_several_conclusions_share_the_level():
    above = differences(CLAIM, cells(a=[99, 98, 97, 96, 95, 94], b=[100] * 6))
    assert set(judged([CLAIM] * 2, [above] * 2)["verdict"]) == {"not shown"}  # 2 x 2 / 2**6


def test_against_a_rival_our_excess_is_set_against_the_printed_lead():
    claim = {"better": "a", "rival": "SALRP", "table": "thesis-3.6", "printed_as": "GTVNS"}
    runs = cells(a=[0, 0]).assign(mean_gap=[1.0, 2.0], paper_gap=[0.5, 0.5])
    lead = 1.35 - 0.62
    assert differences(claim, runs).tolist() == pytest.approx([0.5 - lead, 1.5 - lead])


@pytest.mark.parametrize("paper", conclusions())
def test_every_conclusion_rests_on_three_seeds(paper):
    for claim in conclusions()[paper]:
        runs = pd.concat(kept(name).runs for name in claim["runs"])
        for label in {claim["better"], claim.get("than", claim["better"])}:
            own = runs[runs["variant"] == label]
            assert len(own) >= 10
            assert own["seed"].nunique() >= 3 or set(own["algorithm"]) <= {"hybrid", "savings"}
        if "rival" in claim:
            printed = set(competitors(claim["table"])["algorithm"])
            assert {claim["rival"], claim["printed_as"]} <= printed
