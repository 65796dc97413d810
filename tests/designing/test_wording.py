"""The sentences of a study in which there is no plain winner."""

import pytest
from studies import frames_of

import lrp
from lrp.designing.report.wording import Wording, changes

pytestmark = pytest.mark.usefixtures("dispatcher")


def one_customer(depots, skip_cost=""):
    """One order on one day, from a customer at the origin."""
    return frames_of(
        customers=f"id,x,y,skip_cost;a,0,0,{skip_cost}",
        depots=depots,
        vehicles="id,capacity;van,10",
        orders="date,customer,demand;one,a,8",
    )


@pytest.mark.parametrize(
    ("depots", "words"),
    [
        ("ABCDEFGX", "with X in place of H"),
        ("ABCDEFGHXY", "with X and Y as well"),
        ("ABCDEFG", "without H"),
        ("ABCDEFGH", ""),
        ("ABCDEF", ""),
        ("ABCDWXYZ", ""),
    ],
)
def test_a_large_network_is_described_by_how_it_differs_from_the_best(depots, words):
    assert changes(tuple(depots), tuple("ABCDEFGH")) == words


def test_todays_depots_may_be_the_best(store):
    study = lrp.design(one_customer("id,x,y;Near,1,0;Far,9,0"), today="Near", depots=1, **store)
    assert Wording(study).today() == ["Today's depots are the best network that was found."]


def test_two_depots_at_the_same_distance_cannot_be_told_apart(store):
    frames = one_customer("id,x,y;West,-5,0;East,5,0")
    words = Wording(lrp.design(frames, today="East", depots=1, **store))
    assert "East, cannot be told apart from it: they differ by 0.00" in words.recommendation()[1]
    assert "cannot be told apart from today's East: the gap is 0.00" in words.today()[0]


def test_the_best_network_is_not_called_the_best_if_no_depot_is_cheaper(store):
    frames = one_customer("id,x,y,opening_cost;D,1,0,100", skip_cost=5)
    words = Wording(lrp.design(frames, today="D", **store))
    assert words.today() == ["Today's depots are the best network with a depot that was found."]


def test_growth_that_favours_another_depot_says_by_how_much(store):
    """Twice the order takes two vans: from Near 2 x 2 + 25 = 29, and from Far 2 x 20 = 40."""
    frames = one_customer("id,x,y,opening_cost;Near,1,0,25;Far,10,0,0")
    assert Wording(lrp.design(frames, growth=100, depots=1, **store)).growth() == [
        "With 100% more demand, Far would cost 40.00 (+100.00%).",
        f"Near would then be cheaper by 11.00 ({11 / 40:.2%}).",
    ]


def test_growth_that_no_network_can_serve_on_any_day_leaves_the_study_its_answer(store):
    study = lrp.design(one_customer("id,x,y,capacity;D,1,0,9"), growth=50, **store)
    assert study.cost == 2
    assert "With 50% more demand, D would fail on 1 day" in Wording(study).growth()[0]


def test_a_network_that_fails_a_day_has_the_cost_of_the_others(dispatcher, store):
    frames = one_customer("id,x,y;D,3,4")
    frames |= frames_of(orders="date,customer,demand;one,a,1;two,a,2;three,a,3")
    dispatcher.fails = lambda run: run.day == "two"
    words = Wording(lrp.design(frames, **store))
    assert "fails on 1 day, and costs 20.00 for the 2 days" in words.recommendation()[1]
    assert words.holding() == ["The best network cannot serve 1 of the 3 days."]
    assert words.total_name("total") == "total of 2 days served"


def test_a_study_in_which_no_run_finds_a_plan_says_so(dispatcher, store, tmp_path):
    dispatcher.fails = lambda _: True
    study = lrp.design(one_customer("id,x,y;Near,1,0;Far,9,0"), depots=1, **store)
    assert study.networks["verdict"].tolist() == ["best", "serves no day"]
    assert study.networks["cost"].isna().all()
    study.save(tmp_path / "study.html")
    page = (tmp_path / "study.html").read_text(encoding="utf-8")
    assert "No network that was tried serves every day" in page and "nan%" not in page
