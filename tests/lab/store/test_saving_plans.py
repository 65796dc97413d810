"""An experiment has one whole plan at every moment, also while two commands save theirs."""

import itertools
import random

import pytest

from lrp.lab.store.client import load_mlflow
from lrp.lab.store.database import Store
from lrp.lab.store.sqlite_file import SqliteFile

# Each is too long for one tag, even when it is packed.
OLD, NEW, OTHER = ({"cells": random.Random(seed).randbytes(4000).hex()} for seed in range(3))


def pieces_in(store, name):
    return {key for key in store.experiment(name).tags if key.startswith("lrp.plan.")}


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [(NEW, OLD), (OLD, NEW), (NEW, OTHER), (NEW, NEW)],
    ids=["they keep the old", "we keep the old", "two new ones", "the same new one"],
)
def test_another_save_may_come_before_any_write_of_ours(tmp_path, monkeypatch, ours, theirs):
    store, other = Store(tmp_path, None), Store(tmp_path, None)
    writes_to_go = None  # until the other command saves

    def interrupted(write):
        def call(*arguments):
            nonlocal writes_to_go
            if writes_to_go == 0:
                writes_to_go = None
                other.save_plan(name, theirs)
            elif writes_to_go:
                assert other.load_plan(name) in (OLD, ours)
                writes_to_go -= 1
            write(*arguments)

        return call

    client = load_mlflow().MlflowClient
    for method in ("set_experiment_tag", "delete_experiment_tag"):
        monkeypatch.setattr(client, method, interrupted(getattr(client, method)))
    for moment in itertools.count():
        name = f"study-{moment}"
        store.save_plan(name, OLD)
        writes_to_go = moment
        store.save_plan(name, ours)
        assert store.load_plan(name) in (ours, theirs), f"after {moment} writes"
        if writes_to_go is not None:  # our save has no more writes to come before
            break
    assert moment > 0


def test_a_new_plan_replaces_the_pieces_of_the_old_and_the_same_plan_keeps_them(tmp_path):
    store = Store(tmp_path, None)
    store.save_plan("study", OLD)
    old = pieces_in(store, "study")
    store.save_plan("later", OLD)
    store.save_plan("study", OLD)
    assert pieces_in(store, "study") == old and store.experiments()[0].name == "study"
    store.save_plan("study", NEW)
    assert store.load_plan("study") == NEW and pieces_in(store, "study").isdisjoint(old)


def test_saving_a_plan_again_mends_it(tmp_path):
    store = Store(tmp_path, None)
    store.save_plan("study", OLD)
    api = SqliteFile(tmp_path / "mlflow.db").api
    api.delete_experiment_tag(store.experiment("study").id, max(pieces_in(store, "study")))
    store.save_plan("study", OLD)
    assert store.load_plan("study") == OLD
