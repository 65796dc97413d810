"""Parameters check their values when they are built."""

import math
from dataclasses import dataclass
from typing import Literal

import pytest

from lrp import InputError
from lrp.toolkit.parameters import Checked, Count, Positive, Share


@dataclass(frozen=True)
class Tabu(Checked):
    tenure_min: Count = 3
    tenure_max: Count = 6
    rate: Share = 0.5
    factor: Positive = 1
    strict: bool = False
    move: Literal["swap", "insertion"] = "swap"


def test_equal_numbers_give_one_representation_and_so_one_run():
    assert repr(Tabu(tenure_max=1e3, rate=1)) == repr(Tabu(tenure_max=1000, rate=1.0))


def test_the_ends_of_a_range_belong_to_it():
    assert (Tabu(rate=0).rate, Tabu(tenure_min=6).tenure_min) == (0, 6)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"tenure_min": 7}, "tenure_max is 6, below its minimum of 7"),
        ({"tenure_min": 1.5}, "whole number"),
        ({"tenure_min": True}, "not a finite number"),
        ({"tenure_max": 1e13}, "at most 1e12"),
        ({"rate": 1.01}, "between 0 and 1"),
        ({"rate": math.nan}, "not a finite number"),
        ({"rate": "0.5"}, "not a finite number"),
        ({"factor": 0}, "above 0"),
        ({"strict": 1}, "true or false"),
        ({"move": "swop"}, "swap"),
    ],
)
def test_a_wrong_value_is_refused_with_its_cause(values, message):
    with pytest.raises(InputError, match=message):
        Tabu(**values)
