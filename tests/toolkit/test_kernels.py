"""What kernels are given beyond plain numba, and their random numbers."""

import math
from typing import NamedTuple

import numba
import numpy as np
import pytest

from lrp.toolkit.compiling.by_reference import by_reference
from lrp.toolkit.compiling.intrinsics import copy_of, folded
from lrp.toolkit.compiling.jit import inlined, kernel, record, subroutine
from lrp.toolkit.compiling.random_numbers import below, stream, uniform

pytestmark = pytest.mark.slow

ROUTE = record(size=int, load=float)


def test_a_record_begins_with_the_fields_of_its_base():
    longer = record(ROUTE, open=bool)
    assert longer.names == ("size", "load", "open")
    assert all(longer.fields[name] == ROUTE.fields[name] for name in ROUTE.names)


@subroutine
def ratio(a, b):
    return a / b


@kernel
def divided(a, b):
    return ratio(a, b)


def test_a_division_by_zero_is_infinite_as_in_numpy():
    assert divided(1.0, 0.0) == math.inf


def test_a_subroutine_is_not_for_python_even_after_a_kernel_has_called_it():
    assert numba.njit(lambda: ratio(1.0, 2.0))() == 0.5
    with pytest.raises(TypeError, match="only be called from a kernel"):
        ratio(1.0, 2.0)


@kernel
def load_with_another(routes, demand):
    trial = copy_of(routes[0])
    trial.load += demand
    return trial.load


def test_a_copy_of_a_record_changes_alone():
    routes = np.array([(3, 4.0)], ROUTE)
    assert load_with_another(routes, 0.5) == 4.5
    assert routes["load"] == 4


class Prices(NamedTuple):
    rate: float
    table: np.ndarray


class State(NamedTuple):
    doubled: bool
    absent: None
    prices: Prices
    row: int
    routes: np.ndarray


@kernel
def reprice(state):
    price = state.prices.rate * state.prices.table[state.row, 2]
    state.routes[1].load = 2 * price if state.doubled else price


def test_a_kernel_reads_and_writes_through_a_reference():
    routes = np.zeros(2, ROUTE)
    table = np.arange(6).reshape(2, 3)
    for doubled, rate, row in [(False, 0.5, 1), (False, -3.0, 0), (True, 0.5, 1)]:
        reprice(by_reference(State(doubled, None, Prices(rate, table), row, routes)))
        assert routes["load"].tolist() == [0, rate * table[row, 2] * (2 if doubled else 1)]
    # A bool is compiled in, and a number is not.
    assert len(reprice.signatures) == 2


class Parts(NamedTuple):
    added: float | None
    log: np.ndarray
    factor: float | None


@inlined
def add(amount, value, times):
    return value + amount * times


@inlined
def note(log, value, _):
    log[0] = value


@inlined
def multiply(factor, value, _):
    return value * factor


all_steps = folded({"added": add, "log": note, "factor": multiply})


@kernel
def after_all_steps(parts, value):
    return all_steps(parts, value, 3)


@pytest.mark.parametrize(
    ("added", "noted", "result"), [(2.0, 1 + 2 * 3, (1 + 2 * 3) * 10), (None, 1, 1 * 10)]
)
def test_steps_are_folded_in_order_but_for_those_of_absent_parts(added, noted, result):
    log = np.zeros(1)
    assert after_all_steps(by_reference(Parts(added, log, 10.0)), 1.0) == result
    assert log[0] == noted


@kernel
def draw_shares(state, shares):
    for index in range(len(shares)):
        shares[index] = uniform(state)


@kernel
def count_throws(state, counts, throws):
    for _ in range(throws):
        counts[below(state, len(counts))] += 1


def test_the_numbers_begin_with_the_31_bits_of_splitmix64s():
    words_from_seed_0 = [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F]
    shares = np.zeros(3)
    draw_shares(np.zeros(1, np.uint64), shares)
    assert [int(share * 2**31) for share in shares] == [word >> 33 for word in words_from_seed_0]


def test_a_stream_follows_from_its_seed_and_goes_on_from_call_to_call():
    def drawn(seed, calls):
        state = stream(np.random.default_rng(seed))
        shares = np.zeros((calls, 6 // calls))
        for row in shares:
            draw_shares(state, row)
        return shares.ravel().tolist()

    assert drawn(1, calls=1) == drawn(1, calls=3) != drawn(2, calls=1)


def test_a_die_is_fair():
    counts = np.zeros(6, int)
    count_throws(stream(np.random.default_rng(1)), counts, 60_000)
    deviation = math.sqrt(60_000 * (1 / 6) * (5 / 6))
    assert counts.sum() == 60_000
    assert np.abs(counts - 10_000).max() < 4 * deviation
