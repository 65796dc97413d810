"""The arithmetic on published figures."""

import pytest

from lrp.lab.data import references


@pytest.mark.parametrize(
    ("printed", "too_close", "low_enough"),
    [("2237.73", 2237.64, 2237.62), ("424.9", 424.0, 423.8), ("54793", 54784, 54782)],
)
def test_a_record_must_be_lower_by_ten_of_the_last_printed_digit(
    monkeypatch, printed, too_close, low_enough
):
    monkeypatch.setattr(references, "_best_known", lambda: {"set/one": printed})
    assert not references.beats_best_known("set/one", too_close)
    assert references.beats_best_known("set/one", low_enough)
    assert not references.beats_best_known("set/other", 0)


def test_a_cost_that_was_cut_short_in_print_is_not_impossible(monkeypatch):
    monkeypatch.setattr(references, "lower_bounds", lambda: {"set/one": 100.58})
    printed = [99, 100, 100.4, 100.5]
    assert [cost for cost in printed if references.impossible("set/one", cost)] == [99, 100.4]
