"""Which instances an experiment's sources stand for, and what tables call them."""

import pytest
from support import two_customers

from lrp import InputError
from lrp.lab.plan.selection import select


def test_instances_of_one_name_get_rows_of_their_own(tmp_path):
    sources = [str(two_customers(tmp_path / year / "north")) for year in ("a", "b", "c")]
    entries = select([*sources, sources[0]], only=[])
    assert [entry.instance for entry in entries] == ["north", "north (2)", "north (3)"]
    assert [entry.source for entry in entries] == sources


def test_an_experiment_needs_an_instance(tmp_path):
    with pytest.raises(InputError, match="name an experiment=, a problem= or some instances="):
        select([], only=[])
    (tmp_path / "README.md").touch()
    with pytest.raises(InputError, match="the folder holds no instance"):
        select([str(tmp_path)], only=[])
