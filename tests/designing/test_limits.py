"""What limits a study before any run: the allowed networks, the days' needs, and the time."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
from studies import frames_of, period_of, tables
from support import subsets

import lrp
from lrp.designing import progress
from lrp.designing.choice import Choice
from lrp.designing.needs import Needs


def test_the_choice_is_the_subsets_that_keep_the_limits():
    base = period_of(tables(1, sites=6)).base.forcing({"d0": "open", "d1": "closed"})
    choice = Choice.of(replace(base, min_depots=2, max_depots=4))
    networks = list(map(frozenset, subsets(range(6))))
    kept = {each for each in networks if 0 in each and 1 not in each and 2 <= len(each) <= 4}
    assert set(choice.every()) == set(filter(choice.allows, networks)) == kept
    assert choice.how_many() == len(kept)


def test_a_network_is_doubted_on_the_days_for_which_it_lacks_room_or_reach():
    frames = frames_of(
        customers="id,x,y;west,0,0;east,100,0",
        depots="id,x,y,capacity;West,1,0,5;East,99,0,20;Middle,20,0,20",
        vehicles="capacity,max_distance;30,50",
        orders="date,customer,demand;light,west,1;heavy,west,9;far,east,1;huge,west,50",
    )
    period = period_of(frames)
    needs = Needs(period, frozenset(range(3)))

    def labels(days):
        return {period.days[day].label for day in days}

    assert labels(needs.hopeless) == {"huge"}
    assert labels(needs.doubtful_days(frozenset([0]))) == {"heavy", "far"}
    assert labels(needs.doubtful_days(frozenset([1]))) == {"light", "heavy"}
    assert not needs.doubtful_days(frozenset([1, 2]))


def test_a_route_may_move_only_to_the_sites_that_reach_all_its_customers():
    frames = frames_of(
        customers="id,x,y;west,0,0;east,40,0",
        depots="id,x,y;West,1,0;Middle,20,0;East,39,0",
        vehicles="capacity,max_distance;30,50",
        orders="date,customer,demand;one,west,1;one,east,1",
    )
    needs = Needs(period_of(frames), frozenset(range(3)))
    assert needs.reaching(0, [0]).tolist() == [True, True, False]
    assert needs.reaching(0, [1]).tolist() == [False, True, True]
    assert needs.reaching(0, [0, 1]).tolist() == [False, True, False]


def test_a_depot_that_is_home_to_no_vehicle_has_no_room():
    frames = frames_of(
        customers="id,x,y;a,0,0",
        depots="id,x,y;Yard,1,0;Field,2,0",
        vehicles="capacity,depot;30,Yard",
        orders="date,customer,demand;one,a,1",
    )
    yard, field = Needs(period_of(frames), frozenset([0, 1])).rooms[:, 0]
    assert field == 0 and yard >= 30


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"alternatives": 999}, "alternatives is 999; ask for at most"),
        ({"depots": (1, 2, 3)}, "give a number, or the fewest and the most"),
        ({"today": " , "}, "today names no depot"),
        ({"close": ["d0", "d1", "d2"]}, "no depot may be used"),
    ],
)
def test_a_question_with_no_answer_is_refused_before_any_run(made, store, asked, message):
    with pytest.raises(lrp.InputError, match=message):
        lrp.design(tables(1), **asked, **store)
    assert not made


def test_a_period_of_which_every_day_is_too_large_is_refused(made, store):
    frames = tables(1)
    frames["depots"]["capacity"] = 0.5
    with pytest.raises(lrp.InputError, match="no network can serve any day; on day day 0"):
        lrp.design(frames, **store)
    assert not made


def test_the_slow_first_runs_do_not_count_for_the_speed(monkeypatch):
    clock = SimpleNamespace(now=0)
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: clock.now))
    study = progress.Progress(began=0, time_limit=101, quiet=True)
    for seconds in [60, *[2] * 10]:
        clock.now += seconds
        study.advance()
    assert study.seconds_left == pytest.approx(21)
    assert study.has_time_for(10) and not study.has_time_for(11)
