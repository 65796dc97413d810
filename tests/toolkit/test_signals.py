"""Signals that this process sends to itself."""

import signal
from concurrent.futures import ThreadPoolExecutor
from signal import SIGINT, SIGTERM

import pytest

from lrp.toolkit.signals import deferred_signals, sigterm_as_ctrl_c


@pytest.fixture(autouse=True)
def handled():
    """The signals that have reached their handlers, which do nothing else."""
    numbers = []
    former = {
        each: signal.signal(each, lambda number, _: numbers.append(number))
        for each in (SIGINT, SIGTERM)
    }
    yield numbers
    for number, handler in former.items():
        signal.signal(number, handler)


def test_deferred_signals_are_handled_in_order_when_the_block_ends(handled):
    with deferred_signals() as received:
        signal.raise_signal(SIGTERM)
        signal.raise_signal(SIGINT)
        assert received == [SIGTERM, SIGINT] and not handled
    assert handled == [SIGTERM, SIGINT]


def test_an_error_in_the_block_loses_no_signal_and_no_handler(handled):
    with pytest.raises(ValueError), deferred_signals():
        signal.raise_signal(SIGINT)
        raise ValueError
    signal.raise_signal(SIGTERM)
    assert handled == [SIGINT, SIGTERM]


def test_a_signal_waits_for_the_outermost_block(handled):
    with deferred_signals():
        with deferred_signals():
            signal.raise_signal(SIGINT)
        assert not handled
    assert handled == [SIGINT]


def test_an_ignored_signal_stays_ignored():
    signal.signal(SIGINT, signal.SIG_IGN)
    with deferred_signals() as received:
        signal.raise_signal(SIGINT)
    assert not received and signal.getsignal(SIGINT) is signal.SIG_IGN


def test_sigterm_interrupts_like_ctrl_c_within_the_block_alone(handled):
    with pytest.raises(KeyboardInterrupt), sigterm_as_ctrl_c() as received:
        signal.raise_signal(SIGTERM)
    assert received == [SIGTERM] and not handled
    signal.raise_signal(SIGTERM)
    assert handled == [SIGTERM]


@pytest.mark.parametrize("block", [deferred_signals, sigterm_as_ctrl_c])
def test_in_another_thread_the_handlers_stay(block):
    def handler_within():
        with block():
            return signal.getsignal(SIGTERM)

    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(handler_within).result() is signal.getsignal(SIGTERM)
