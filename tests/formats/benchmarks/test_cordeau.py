"""Cordeau's types of problem."""

import math
from dataclasses import replace

import pytest

import lrp
from lrp import Route, Solution

SEVERAL_DEPOTS = """6 2 2 2
40 9
40 9
1 3 4 2 4 1 2 1 2 20 30
2 6 8 1 5 1 2 1 2 0 12
3 0 0 0 0 0 0 0 90
4 50 0 0 0 0 0 5 80
"""
DEPOT, CUSTOMER = "0 0 0 0 0 0 0 0 90\n", "1 3 4 2 4 1 1 1 20 30\n"


def test_type_6_has_windows_at_customers_and_depots(read):
    instance = read(SEVERAL_DEPOTS)
    windows = [(place.window_start, place.window_end) for place in instance.places]
    assert windows == [(0, 90), (5, 80), (20, 30), (0, 12)]
    assert lrp.verify(instance, Solution([Route(0, 0, [1, 0])])).cost == 10 + 5 + 5
    (late,) = lrp.verify(instance, Solution([Route(0, 0, [0, 1])])).violations
    assert (late.kind, late.amount) == ("time window", 20 + 2 + 5 - 12)


@pytest.mark.parametrize("places", [DEPOT + CUSTOMER, CUSTOMER + "2" + DEPOT[1:]])
def test_type_4_has_its_depot_first_or_last(read, places):
    instance = read("4 3 1 1\n0 9\n" + places)
    assert instance.customers == (lrp.Customer(3, 4, 4, 2, "1", window_start=20, window_end=30),)
    (depot,) = instance.depots
    assert (depot.x, depot.y, depot.window_end, depot.max_routes) == (0, 0, 90, 3)


def test_type_0_has_no_windows(read):
    instance = read("0 3 1 1\n0 9\n0 0 0 0 0 0 0\n1 3 4 2 4 1 1 1\n")
    assert lrp.verify(instance, Solution([Route(0, 0, [0])])).cost == 5 + 5


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("6 2 2 2", "2 2 2 2", "line 4: .* time windows need type 4 or 6"),
        ("6 2 2 2", "2 2 2", "line 4: .* time windows need type 4 or 6"),
        ("6 2 2 2", "4 2 2 2", "line 1: type 4 has one depot, not 2; .* type 6"),
        ("6 2 2 2", "5 2 2 2", "line 1: type 5 is the periodic VRP"),
        (" 20 30", "", "line 4: .* the start and end of its time window"),
        ("1 2 1 2 20", "2 2 1 2 20", "line 4: 2 visits"),
        ("1 2 1 2 20", "1 1 2 20", "line 4: .* only 1 of the 2 depots"),
    ],
)
def test_what_does_not_fit_the_type_is_refused(read, old, new, message):
    with pytest.raises(lrp.InputError, match=message):
        read(SEVERAL_DEPOTS.replace(old, new))


def test_windows_are_written_as_type_6(read, tmp_path):
    instance = read(SEVERAL_DEPOTS)
    first, second = instance.customers
    instance = replace(instance, customers=[replace(first, window_end=math.inf), second])
    assert lrp.write(instance, tmp_path / "copy", "cordeau") == []
    assert lrp.read(tmp_path / "copy").digest == instance.digest
