"""Flags that are more than a value: --depots, --out, and those whose value may be left out."""

from argparse import Namespace

import pytest

import lrp
from lrp.cli.bare_flags import with_values
from lrp.cli.inputs import restricted, would_be_read


def allowed_numbers(text):
    """The numbers of depots, out of five, that the verifier accepts under this --depots."""
    free = lrp.Instance([lrp.Depot(0, 0)] * 5, [lrp.Customer(1, 0)] * 5, [lrp.VehicleType(9)])
    instance = restricted(free, Namespace(open=[], close=[], depots=text))

    def plan(count):
        return lrp.Solution([lrp.Route(stop % count, 0, [stop]) for stop in range(5)])

    return [count for count in range(1, 6) if lrp.verify(instance, plan(count)).feasible]


@pytest.mark.parametrize(
    ("text", "numbers"),
    [("3", [3]), ("2..4", [2, 3, 4]), (" 2 - 3 ", [2, 3]), ("..2", [1, 2]), ("4..", [4, 5])],
)
def test_depots_is_a_number_or_a_range(text, numbers):
    assert allowed_numbers(text) == numbers


@pytest.mark.parametrize("text", ["", "0", "-3", "..", "..0", "4..2", "two"])
def test_depots_that_allows_no_network_is_refused(text):
    with pytest.raises(lrp.InputError, match="write a number such as 3"):
        allowed_numbers(text)


def test_an_output_is_kept_out_of_the_tables_even_if_their_folder_has_a_tilde(
    tmp_path, monkeypatch
):
    monkeypatch.setenv("HOME", str(tmp_path))
    arguments = Namespace(instance="~/data")
    assert would_be_read(tmp_path / "data/distances.csv", arguments)
    for harmless in ("data/plan.csv", "data/distances.html", "distances.csv"):
        assert not would_be_read(tmp_path / harmless, arguments)


def test_a_flag_with_no_value_does_not_take_the_setting_after_it():
    assert list(with_values(["-c", "seeds=1"])) == ["-c", "job", "seeds=1"]
    assert list(with_values(["--info", "defaults"])) == ["--info", "defaults"]
    tiles, setting = with_values(["--til", "seed=2"])
    assert tiles.startswith("--tiles=https://") and setting == "seed=2"
    assert list(with_values(["--tiles", "{z}/{x}/{y}.png"])) == ["--tiles", "{z}/{x}/{y}.png"]
