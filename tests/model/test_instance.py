"""What an instance makes of its input, and its digest."""

import math
from dataclasses import replace

import numpy as np
import pytest

from lrp import Customer, Depot, InputError, Instance, VehicleType
from lrp.model.instance import forced

PLAIN = Instance(
    depots=[Depot(0, 0, id="north"), Depot(9, 0, id="south")],
    customers=[Customer(3, 4, 5)],
    vehicle_types=[VehicleType(10, id="van 1 / van 2"), VehicleType(30, id="lorry")],
)
TABLE = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


def with_customer(**fields):
    return replace(PLAIN, customers=[Customer(3, 4, 5, **fields)])


@pytest.mark.parametrize(
    ("instance", "digest"),
    [
        (PLAIN, "334be3feee7001e6"),
        (replace(PLAIN, matrix=TABLE), "f9c61670a7055868"),
        (replace(PLAIN, durations=TABLE, min_depots=1, max_depots=2), "a8c3079175b39a0a"),
        (with_customer(window_end=8, allowed_depots=[1]), "80307222ae907d0c"),
    ],
)
def test_the_digests_in_users_stores_still_hold(instance, digest):
    assert instance.digest == digest


def test_an_id_and_any_kind_of_integer_name_the_same_depot():
    same = [with_customer(allowed_depots=each) for each in ("south", [1, "south"], np.array([1]))]
    assert {instance.customers[0].allowed_depots for instance in same} == {(1,)}
    assert len({instance.digest for instance in same}) == 1


def test_the_order_and_the_repeats_of_a_list_leave_the_digest_alone():
    same = [with_customer(allowed_depots=each) for each in ([0, 1], [1, 0], [0, 1, 0])]
    assert len({instance.digest for instance in [*same, *map(replace, same)]}) == 1


def test_the_digest_tells_which_depot_an_id_stands_for():
    customers = [Customer(3, 4, allowed_depots=["south"])]
    swapped = [Depot(0, 0, id="south"), Depot(9, 0, id="north")]
    one = replace(PLAIN, customers=customers)
    assert one.digest != replace(PLAIN, customers=customers, depots=swapped).digest


def test_a_type_answers_to_the_id_of_each_of_its_vehicles():
    assert with_customer(allowed_vehicles=["lorry", "van 2"]).customers[0].allowed_vehicles == (
        0,
        1,
    )


@pytest.mark.parametrize(
    ("allowed", "message"), [("nroth", "Did you mean 'north'"), (2, "is 2, outside 0 to 1")]
)
def test_a_reference_to_nothing_is_refused(allowed, message):
    with pytest.raises(InputError, match=message):
        with_customer(allowed_depots=allowed)


def test_a_matrix_gets_a_diagonal_of_zeros_and_the_users_array_is_left_alone():
    given = np.full((3, 3), 7.0)
    assert replace(PLAIN, matrix=given).matrix.tolist() == (7 - 7 * np.eye(3)).tolist()
    assert (given == 7).all()


@pytest.mark.parametrize("wrong", [-1, -math.inf, 1e16])
def test_a_wrong_distance_is_named_even_beside_a_missing_road(wrong):
    with pytest.raises(InputError, match="distance from place 1 to place 2"):
        replace(PLAIN, matrix=[[0, 1, 2], [None, 0, wrong], [5, 6, 0]])


def test_missing_roads_count_once_and_not_between_depots():
    matrix = [[0, None, math.inf], [3, 0, 4], [5, 6, 0]]
    durations = [[0, 1, math.nan], [3, 0, 4], [5, None, 0]]
    assert replace(PLAIN, matrix=matrix, durations=durations).missing_roads == 2


def test_one_uneven_pair_in_a_large_matrix_is_found():
    matrix = np.ones((300, 300))
    even = Instance([Depot()], [Customer()] * 299, [VehicleType()], matrix=matrix)
    matrix[299, 5] = 2
    assert even.symmetric and not replace(even, matrix=matrix).symmetric


def test_a_time_of_day_is_shown_as_on_a_clock_if_it_was_given_so():
    minutes = replace(PLAIN, units={"time": "min", "clock": "yes"})
    assert minutes.clock(8 * 60 + 5) == "08:05"
    assert minutes.clock(24 * 60 - 0.1) == "00:00 (+1 d)"
    assert PLAIN.clock(485) == "485"


def test_depots_are_forced_by_their_ids():
    assert forced(PLAIN, opened=[], closed=["north"]).usable_depots == [1]
    with pytest.raises(InputError, match="'north' is forced both"):
        forced(PLAIN, opened=["north"], closed=["north"])
    with pytest.raises(InputError, match="unknown depot 'east'"):
        forced(PLAIN, opened=["east"], closed=[])
