"""The race, on days whose runs end as each test decides."""

import math

import pytest
from studies import frames_of, period_of

from lrp.designing.choice import Choice
from lrp.designing.effort import usual_effort
from lrp.designing.estimates.from_orders import OrdersEstimate
from lrp.designing.estimates.screening import Screening
from lrp.designing.needs import Needs
from lrp.designing.progress import Progress
from lrp.designing.racing.comparing import Results
from lrp.designing.racing.race import Brief, Race
from lrp.designing.runs import Request, Router
from lrp.designing.sampling import Sample

DAYS = 70
SITES = "ABCDE"


def network(name):
    return frozenset(map(SITES.index, name))


def in_a_row(distances, rent=10):
    """The same order on each day, and sites at these distances from it. A taxi costs 30 more."""
    rows = (f";{site},{x},0,{rent}" for site, x in zip(SITES, distances))
    return frames_of(
        customers="id,x,y;a,0,0",
        depots="id,x,y,opening_cost" + "".join(rows),
        vehicles="id,capacity,fixed_cost;van,10,0;taxi,10,30",
        orders="date,customer,demand" + "".join(f";day {day},a,1" for day in range(DAYS)),
    )


class Course:
    """All that a race needs. Each run takes a second, on a clock that nothing else moves."""

    def __init__(self, frames, dispatcher, seconds=math.inf):
        self.period = period = period_of(frames)
        self.choice = Choice.of(period.base)
        needs = Needs(period, self.choice.sites)
        sample = Sample(period, needs, seed=1)
        progress = Progress(began=0, time_limit=math.inf, quiet=True)
        progress.has_time_for = lambda runs: len(dispatcher.requests) + runs <= seconds
        router = Router(period, None, progress, usual_effort(period, seed=1))
        self.results = Results(router, needs, sample)
        self.days = [period.days[day].label for day in sample.order]  # as the sample takes them

    def race(self, runs=150):
        base, results = self.period.base, self.results
        estimate = OrdersEstimate(self.period, results.sample, self.choice)
        screening = Screening(base, results.needs, self.choice, estimate)
        screening.search(estimate.starts(seed=1), seed=1)
        brief = Brief(alternatives=1, wants_sizes=True, race_runs=runs, whole_runs=0)
        race = Race(results, self.choice, screening, brief)
        race.run()
        return race

    def days_routed(self, name):
        return len(self.results.router.days_of(network(name)))


def depots_of(run):
    return set(run.label.removesuffix(" again").split(" + "))


@pytest.mark.parametrize(("needed", "best"), [("B", "B"), ("D", "AD")])
def test_a_leader_that_fails_a_day_outside_the_sample_gives_way(dispatcher, needed, best):
    """For a further rent of 30, A saves 20 beside B, and 60 beside D."""
    course = Course(in_a_row([10, 20, 30, 40], rent=30), dispatcher)
    dispatcher.fails = lambda run: run.day == course.days[-1] and needed not in depots_of(run)
    leader = course.race().leader
    assert leader == network(best) and len(course.results.plans(leader)) == DAYS


def test_a_day_that_every_network_fails_leaves_the_cheapest_in_the_lead(dispatcher):
    course = Course(in_a_row([10, 20, 30, 40]), dispatcher)
    dispatcher.fails = lambda run: run.day == course.days[-1]
    assert course.race().leader == network("A")
    assert len(course.results.plans(network("A"))) == DAYS - 1


def test_a_race_in_which_no_run_finds_a_plan_has_nothing_to_compare(dispatcher):
    course = Course(in_a_row([10, 20, 30, 40]), dispatcher)
    dispatcher.fails = lambda _: True
    leader, rival = course.race().ranking()
    assert len(course.results.failures(leader)) == DAYS
    assert math.isnan(course.results.difference(rival, leader).value)


@pytest.mark.parametrize(("distance", "is_close"), [(17, True), (90, False)])
def test_only_a_close_rival_is_routed_on_further_days(dispatcher, distance, is_close):
    """A needs a taxi on every other day, so that its mean day costs as much as one from 17.5."""
    course = Course(in_a_row([10, distance, 200, 300, 400], rent=500), dispatcher)
    dispatcher.wastes = lambda run: "A" in depots_of(run) and run.day in course.days[::2]
    assert course.race(runs=400).leader == network("B" if is_close else "A")
    assert (course.days_routed("A") == course.days_routed("B") == DAYS) == is_close


def test_the_runner_up_overtakes_a_leader_that_was_lucky_on_the_first_days(dispatcher):
    course = Course(in_a_row([10, 15, 30, 40], rent=100), dispatcher)
    dispatcher.wastes = lambda run: "A" in depots_of(run) and run.day not in course.days[:8]
    assert course.race().leader == network("B")


@pytest.mark.parametrize("seconds", [110, 120, 130, 160])
def test_the_race_keeps_its_time_and_routes_the_winner_on_every_day(dispatcher, seconds):
    course = Course(in_a_row([10, 20, 30, 40]), dispatcher, seconds)
    assert course.race().leader == network("A") and course.days_routed("A") == DAYS
    assert len(dispatcher.requests) <= seconds


def test_a_race_with_no_runs_to_spend_tries_fewer_networks_and_has_the_same_winner(dispatcher):
    poor, rich = (Course(in_a_row([10, 20, 30, 40]), dispatcher).race(runs) for runs in (0, 200))
    assert poor.leader == rich.leader == network("A") and poor.raced < rich.raced


def test_a_day_that_also_fails_apart_gets_its_longer_run_with_joint_stops(dispatcher):
    frames = in_a_row([10]) | frames_of(
        vehicles="id,capacity;van,10;lorry,20", orders="date,customer,demand;one,a,8;one,a,8"
    )
    router = Course(frames, dispatcher).results.router
    dispatcher.fails = lambda _: True
    router.route([Request(network("A"), day=0)])
    tried = [(run.label, len(run.instance.customers)) for run in dispatcher.requests]
    assert tried == [("A", 1), ("A apart", 2), ("A again", 1)]
