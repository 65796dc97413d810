"""The space of values, and calibration on scores that need no runs."""

import pytest

from lrp import InputError
from lrp.lab.tuning.search_space import choices, read_space
from lrp.lab.tuning.strategies import one_at_a_time

DEFAULTS = {"count": 1, "rate": 0.5}


def space_of(tmp_path, text):
    (tmp_path / "space.yaml").write_text(text)
    return read_space(tmp_path / "space.yaml", DEFAULTS)


def test_a_range_is_whole_if_its_default_is_and_may_be_logarithmic(tmp_path):
    space = space_of(tmp_path, "count: {low: 1, high: 3}\nrate: {low: 1, high: 16, log: true}")
    assert choices(space["count"]) == [1, 2, 3]
    assert choices(space["rate"]) == [2.0**power for power in range(5)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("rate: []", "a list of choices"),
        ("rate: {low: 1}", "a list of choices"),
        ("rate: {low: 1, high: 2, step: 1}", "a list of choices"),
        ("rate: {low: a, high: 2}", "low must be"),
        ("rate: {low: 2, high: 2}", "low must be"),
        ("rate: {low: 0, high: 2, log: true}", "low must be"),
        ("{}", "the space has no parameters"),
        ("rte: [1]", "Did you mean 'rate'"),
    ],
)
def test_a_slip_in_a_space_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        space_of(tmp_path, text)


def calibration(trials):
    """The points tried in a valley along x = y, where each pass gains only one step."""
    tried = []

    def score(values):
        x, y = values["x"], values["y"]
        tried.append((x, y))
        return (x - y) ** 2 - 1.5 * (x + y)

    one_at_a_time({"x": range(5), "y": range(5)}, {"x": 0, "y": 0}, score, trials=trials)
    return tried


def test_calibration_goes_on_until_no_value_changes_and_repeats_no_trial():
    tried = calibration(trials=100)
    assert (4, 4) in tried and len(tried) == len(set(tried))


def test_calibration_stops_at_its_number_of_trials():
    assert calibration(trials=7) == calibration(trials=100)[:7]
