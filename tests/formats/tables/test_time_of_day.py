"""A clock window recurs every day, and counts where it overlaps a shift."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from studies import frames_of, period_of

import lrp


def tables(window, shifts="", hours="", release=""):
    """A bar stands between the shifts of several vehicle types."""
    fleet = ";".join(f"{9 + n},60,{shift}" for n, shift in enumerate(shifts.split("|")))
    return frames_of(
        customers=f"id,x (km),y (km),demand,window,release_time;Inn,3,4,1,{window},{release}",
        depots=f"x (km),y (km),window;0,0,{hours}",
        vehicles=f"capacity,speed (km/h),shift_times;{fleet}",
    )


def window_of(place):
    return place.window_start, place.window_end


@pytest.mark.parametrize(
    ("window", "shifts", "hours", "expected"),
    [
        ("22:00-09:00", "06:00-14:00", "", (0, 9)),
        ("22:00-09:00", "", "06:00-18:00", (0, 9)),
        ("22:00-09:00", "14:00-", "", (22, 33)),
        ("02:00-03:00", "22:00-06:00", "", (26, 27)),
        ("02:00-03:00", "20:00-", "", (26, 27)),
        ("02:00-03:00", "", "22:00-06:00", (26, 27)),
        ("02:00-03:00", "22:00-06:00", "00:00-24:00", (26, 27)),
        ("02:00-03:00", "08:00-16:00|22:00-06:00", "", (26, 27)),
        ("26:00-27:00", "22:00-30:00", "", (26, 27)),
        ("06:00-07:00", "08:00-", "", (6, 7)),
        ("00:00-23:59", "22:00-06:00", "", (0, math.inf)),
        ("-03:00", "22:00-06:00", "", (0, 27)),
        ("01:00-", "22:00-06:00", "", (25, math.inf)),
        ("2026-03-02 02:00-03:00", "22:00-06:00", "", (2, 3)),
        ("2026-03-02 23:00 - 2026-03-03 01:00", "22:00-06:00", "", (23, 25)),
    ],
)
def test_the_occurrence_that_can_be_used(window, shifts, hours, expected):
    assert window_of(lrp.read(tables(window, shifts, hours)).customers[0]) == expected


@pytest.mark.parametrize(
    ("window", "shifts", "expected"),
    [
        ("04:00-06:15", "06:00-14:00|22:00-06:00", ((4, 6.25), (28, 30.25))),
        ("22:00-06:00", "", ((0, 6), (22, 30))),
    ],
)
def test_each_occurrence_that_can_be_used_is_a_window(window, shifts, expected):
    assert lrp.read(tables(window, shifts)).customers[0].windows == expected


def test_a_depots_hours_on_two_days_are_refused():
    with pytest.raises(lrp.InputError, match="a depot has only one window"):
        lrp.read(tables("", "06:00-14:00|22:00-06:00", "05:00-23:00"))


def test_a_depot_and_a_release_follow_the_night_shift():
    instance = lrp.read(tables("02:00-03:00", "00:30-06:00", "20:00-08:00"))
    assert (window_of(instance.depots[0]), window_of(instance.customers[0])) == ((0, 8), (2, 3))
    instance = lrp.read(tables("02:00-03:00", "22:00-06:00", release="01:00"))
    assert instance.customers[0].release_time == 25 and instance.clock(26) == "02:00 (+1 d)"
    assert "a window taken as the next day's: Inn" in instance.remarks


@pytest.mark.parametrize(
    ("window", "shifts", "said"),
    [
        ("02:00-03:00", "08:00-|22:00-06:00", "row 1: this shift has no end"),
        ("2026-03-02 08:00 - 2026-03-04 09:00", "", "not the plan's one day"),
    ],
)
def test_what_the_line_of_time_cannot_hold_is_refused(window, shifts, said):
    with pytest.raises(lrp.InputError, match=said):
        lrp.read(tables(window, shifts))


def test_an_orders_window_has_the_orders_own_date():
    frames = tables("")
    del frames["customers"]["demand"]
    orders = "date,customer,demand,window_end;2026-03-02,Inn,1,2026-03-02 08:00;2026-03-03,Inn,1,{}"
    period = period_of(frames | frames_of(orders=orders.format("03.03.2026 09:00")))
    assert [period.instance(day).customers[0].window_end for day in (0, 1)] == [8, 9]
    with pytest.raises(
        lrp.InputError, match=r"row 2: window_end has a date that is not the order's"
    ):
        period_of(frames | frames_of(orders=orders.format("2026-03-02 09:00")))


def test_plain_numbers_beyond_a_day_do_not_recur():
    frames = tables("100-200", "0-3390")
    named = ["customers.window=window (min)", "shift_times=shift (min)"]
    assert window_of(lrp.read(frames, columns=named).customers[0]) == (100, 200)


HOURS = st.integers(0, 23)


@given(opens=HOURS, closes=HOURS, starts=HOURS, ends=HOURS)
def test_each_hour_of_the_shift_is_open_as_the_clock_says(opens, closes, starts, ends):
    if opens == closes or starts == ends:
        return
    working = [starts + hour + 0.5 for hour in range((ends - starts) % 24)]
    is_open = [(hour - opens) % 24 < (closes - opens) % 24 for hour in working]
    frames = tables(f"{opens:02}:00-{closes:02}:00", f"{starts:02}:00-{ends:02}:00")
    [customer] = lrp.read(frames).customers
    windows = customer.all_windows
    assert [any(first < hour < last for first, last in windows) for hour in working] == is_open
