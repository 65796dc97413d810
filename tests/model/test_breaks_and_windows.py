"""Breaks and several windows: the times that the verifier works out, and what the classes take."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lrp
from lrp import Customer, Depot, Instance, Route, Solution, VehicleType
from lrp.model.schedule import Stop, best_departure, times_of
from lrp.model.windows import around_gaps, gaps_of


def driven(customers, reloads=(), **vehicle):
    instance = Instance([Depot(0, 0)], customers, [VehicleType(**vehicle)])
    route = Route(0, 0, range(len(customers)), reloads)
    return lrp.verify(instance, Solution([route])).trips[0]


def test_a_break_interrupts_a_leg_and_service_is_none():
    route = driven([Customer(3, 0, 1, 2), Customer(10, 0, 1, 2)], break_after=4.5, break_length=1)
    # It drives 3, serves until 5, drives 1.5 and rests, drives 4.5 and rests, and drives 1 more.
    assert [visit.breaks for visit in route.schedule] == [(), (6.5, 12)]
    assert route.schedule[1].arrival == 14
    assert (route.breaks, route.duration) == ((6.5, 12, 19.5, 25), 20 + 4 + 4)


def test_a_break_is_due_on_reaching_a_customer_but_not_on_coming_home():
    route = driven([Customer(5, 0)], break_after=5, break_length=1)
    assert (route.breaks, route.schedule[0].arrival, route.duration) == ((5,), 6, 11)


def test_driving_counts_on_over_a_reload():
    stops = [Customer(2, 0), Customer(2, 0)]
    route = driven(stops, [1], break_after=3, break_length=1, max_trips=2, reload_time=10)
    assert route.breaks == route.schedule[1].breaks == (3, 17)


def test_a_route_leaves_late_to_use_the_windows_that_fit_together():
    customers = [Customer(1, 0, windows=[(2, 3), (10, 12)]), Customer(2, 0, windows=[(12, 20)])]
    route = driven(customers)
    assert (route.departures, route.waiting, route.duration) == ((10,), 0, 4)


def test_it_does_so_too_if_a_customer_is_only_closed_for_a_while():
    route = driven([Customer(1, 0, windows=[(0, 0.5), (14, None)])])
    assert (route.departures, route.duration) == ((13,), 2)


spans = st.lists(st.integers(0, 60), min_size=2, max_size=6, unique=True).map(sorted)


@given(st.lists(st.tuples(st.integers(0, 9), spans, st.integers(0, 4)), min_size=1, max_size=4))
def test_the_best_departure_is_that_of_trying_every_minute(rows):
    stops = [Stop(leg, tuple(zip(ends[::2], ends[1::2])), busy) for leg, ends, busy in rows]

    def duration(departure):
        times = times_of(stops, departure)
        in_time = all(at.start <= at.latest + 1e-6 for at in times)
        return times[-1].start - departure if in_time else math.inf

    durations = list(map(duration, range(41)))
    if min(durations) < math.inf:
        assert best_departure(stops, 0, 40) == pytest.approx(np.argmin(durations), abs=1e-5)


def test_windows_are_sorted_joined_and_cut_to_the_whole_window():
    customer = Customer(0, 0, windows=[(14, None), (8, 10), (9, 12), (1, 2)], window_start=5)
    assert customer.windows == ((8, 12), (14, math.inf)) and customer.window_start == 8
    assert Customer(0, 0, windows=[(8, 9)]) == Customer(0, 0, window_start=8, window_end=9)


def test_the_gaps_of_two_orders_leave_the_times_that_suit_both():
    gaps = gaps_of(((8, 12), (14, 18))) | gaps_of(((7, 9), (11, 15), (15.5, 16)))
    assert around_gaps(gaps, 8, 16) == ((8, 9), (11, 12), (14, 15), (15.5, 16))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Customer(0, 0, windows=[8, 12]), "write pairs"),
        (lambda: Customer(0, 0, windows=[(9, 8)]), "before its start"),
        (lambda: Customer(0, 0, windows=[(1, 2)], window_start=3), "none of the windows"),
        (lambda: VehicleType(break_after=4), "needs a break_length"),
        (lambda: VehicleType(break_length=1), "needs break_after"),
        (lambda: VehicleType(break_after=0, break_length=1), "break_after is 0"),
    ],
)
def test_nonsense_is_refused(make, message):
    with pytest.raises(lrp.InputError, match=message):
        make()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("customer", "vehicle", "reason"),
    [
        ({}, {"max_duration": 21, "break_after": 6, "break_length": 1}, "needs at least 23"),
        ({"windows": [(1, 2), (50, 60)]}, {"shift_end": 55}, "is done at 60"),
    ],
)
def test_a_customer_whom_they_put_out_of_reach_is_named(customer, vehicle, reason):
    instance = Instance([Depot(0, 0)], [Customer(10, 0, **customer)], [VehicleType(**vehicle)])
    assert reason in lrp.solve(instance, iterations=50).facts["obstacle"]
