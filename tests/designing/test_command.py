"""`lrp design`: its slips, its files and its exit status."""

import json

import pytest
from support import two_customers

import lrp
from lrp.cli import designing
from lrp.model.errors import InputError


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--today", "Oxfrod"], "Did you mean 'Oxford'"),
        (["--depots", "9"], "no network has that number"),
        (["--growth", "-100"], "above -100"),
        (["--alternatives", "-1"], "0 or more"),
        (["--out", "a.pdf"], "extension"),
        (["--out", "data/orders.xlsx"], "would be read as a table"),
        (["seeds=[1]"], "unknown setting"),
    ],
)
def test_a_slip_in_the_command_is_named_before_any_run(cli, made, flags, message):
    cli("template", "data", "--days")
    said = cli("design", "data", *flags)
    assert said.status == 2 and message in said.err and not made


def test_tables_with_no_orders_are_a_study_of_one_day(cli, dispatcher, tmp_path):
    said = cli("design", two_customers(tmp_path / "two"))
    assert said.status == 0 and f"at a cost of {2 * 5 + 2 * 10:.2f} for 1 day" in said.out
    assert "0 stops" not in said.out


def test_a_file_that_cannot_be_written_does_not_stop_the_next(
    cli, dispatcher, tmp_path, monkeypatch
):
    save = designing.save_study

    def full_disk(study, path):
        if path.stem == "first":
            raise InputError(f"cannot write {path}: No space left on device")
        save(study, path)

    monkeypatch.setattr(designing, "save_study", full_disk)
    said = cli("design", two_customers(tmp_path / "two"), "--out=first.json", "--out=next.json")
    assert said.status == 2 and "cannot write first.json" in said.err
    assert json.loads((tmp_path / "next.json").read_bytes())["networks"][0]["depots"] == ["d"]


def test_a_stored_plan_that_the_verifier_rejects_ends_the_study(cli, dispatcher, tmp_path):
    dispatcher.plan = lambda _: lrp.Solution([lrp.Route(0, 0, [0])])
    said = cli("design", two_customers(tmp_path / "two"))
    assert said.status == 1 and "is wrong: customer b is not visited" in said.err
    assert "Open" not in said.out
