"""The direct read of an SQLite store gives what MLflow's client gives."""

import math

import pytest
from support import ROOT, restore

from lrp.lab.store import client
from lrp.lab.store.client import Client
from lrp.lab.store.entries import new_run
from lrp.lab.store.sqlite_file import SqliteFile


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    """Two experiments, of which one is deleted, with runs in every state."""
    file = SqliteFile(tmp_path_factory.mktemp("store") / "mlflow.db")
    file.create()
    for name in ("kept", "año"):
        experiment_id = file.api.create_experiment(name, tags={"lrp.format": "1", "empty": ""})
        for kind, status in (("a", "ok"), ("A", "failed"), ("", "ok")):
            metrics = {"cost": 0.1 + 0.2, "gap": math.nan, "bound": -math.inf}
            run = new_run("é 1", {"kind": kind, "status": status}, {"seed": 1}, metrics)
            file.write(run._replace(experiment_id=experiment_id), {"curve_cost": [math.nan, 3]})
        unfinished = file.api.create_run(experiment_id, tags={"kind": "b"}).info.run_id
        file.api.log_metric(unfinished, "cost", 5, step=2)
        file.api.log_metric(unfinished, "cost", 7, step=1)
        file.api.delete_run(file.api.create_run(experiment_id, tags={"kind": "a"}).info.run_id)
        file.api.create_run(experiment_id)
    file.api.delete_experiment(experiment_id)
    return file


def comparable(runs):
    """By their ids, and with the metrics as texts, since NaN does not equal itself."""
    assert len({run.id for run in runs}) == len(runs)
    return {run.id: run._replace(metrics=repr(sorted(run.metrics.items()))) for run in runs}


def test_the_experiments_are_the_same(file):
    assert sorted(file.experiments()) == sorted(Client(file.uri).experiments())
    assert [each.name for each in file.experiments() if not each.active] == ["año"]


@pytest.mark.parametrize(
    ("experiment_ids", "tag", "values", "count"),
    [
        (["1", "2"], "kind", None, 10),
        (["1"], "kind", ["a"], 2),
        (["2"], "kind", ["A", "b"], 2),
        (["1"], "kind", [], 0),
        (["1"], "other", None, 0),
        ([], "kind", None, 0),
    ],
)
def test_the_runs_are_the_same(file, monkeypatch, experiment_ids, tag, values, count):
    monkeypatch.setattr(client, "_RUNS_PER_PAGE", 3)
    direct = file.runs(experiment_ids, tag, values)
    assert comparable(direct) == comparable(Client(file.uri).runs(experiment_ids, tag, values))
    assert len(direct) == count


@pytest.mark.parametrize("release", ["1.0.0", "1.1.0", "1.2.0"])
def test_the_runs_of_a_release_are_the_same(release, tmp_path):
    restore(ROOT / "tests/release" / release / "wrote/store.sql.gz", tmp_path / "outputs")
    file = SqliteFile(tmp_path / "outputs/mlflow.db")
    file.migrate()
    ids = [experiment.id for experiment in file.experiments()]
    direct = file.runs(ids, "lrp.key")
    assert direct and comparable(direct) == comparable(Client(file.uri).runs(ids, "lrp.key"))
