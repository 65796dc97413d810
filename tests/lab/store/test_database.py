"""What people do to a store in MLflow, other versions of MLflow, and several stores."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from support import ROOT, plugin, read_csv, restore, two_customers

import lrp
from lrp.cli.main import main
from lrp.lab.store.database import Store
from lrp.lab.store.sqlite_file import SqliteFile, sqlite_uri


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """The experiment `second` reuses the two runs of `first`."""
    folder = tmp_path_factory.mktemp("made")
    words = [
        f"algorithm={plugin(folder, 'mine', '')}",
        f"instances={two_customers(folder / 'two')}",
    ]
    words += ["seeds=[1,2]", "runner.n_jobs=1"]
    for name in ("first", "second"):
        assert main(["run", *words, f"name={name}", f"output_dir={folder}/outputs"]) == 0
    return folder, words


@pytest.fixture
def api(made, tmp_path):
    shutil.copytree(made[0] / "outputs", tmp_path / "outputs")
    return SqliteFile(tmp_path / "outputs/mlflow.db").api


def dump(path):
    with closing(sqlite3.connect(path)) as database:
        return sorted(database.iterdump())


def a_run(api):
    return api.search_runs(["1"], "params.seed = '1'")[0].info.run_id


@pytest.mark.parametrize(
    ("blow", "message"),
    [
        (lambda api: api.delete_experiment("1"), "'first' was deleted; restore it"),
        (lambda api: api.delete_run(a_run(api)), "it was deleted"),
        (lambda api: api.delete_tag(a_run(api), "status"), "tag status"),
        (lambda api: api.delete_tag(a_run(api), "lrp.routes.0"), "tag lrp.routes"),
        (lambda api: api.delete_tag(a_run(api), "lrp.curve.0"), "tag lrp.curve"),
        (lambda api: api.delete_tag(a_run(api), "lrp.key"), "their tags, were deleted"),
        (lambda api: api.delete_tag(a_run(api), "lrp.method"), "their tags, were deleted"),
        (lambda api: api.delete_experiment_tag("2", "lrp.plan"), "a tag lrp.plan"),
    ],
)
def test_a_deletion_is_explained_and_overwrites_nothing(cli, api, tmp_path, blow, message):
    before = (tmp_path / "outputs/second/runs.csv").read_bytes()
    blow(api)
    for command in ("table", "report"):
        said = cli(command, "second")
        assert said.status == 2 and message in said.err
    assert (tmp_path / "outputs/second/runs.csv").read_bytes() == before


def test_deleted_runs_are_done_again(cli, api, made):
    api.delete_experiment("1")
    said = cli("run", *made[1], "name=second")
    assert said.status == 0 and "2 runs are done again" in said.err
    assert cli("table", "second").status == 0
    assert "or give another name=" in cli("run", *made[1], "name=first").err


def test_the_format_tag_is_not_needed_to_find_runs(cli, api):
    api.delete_experiment_tag("1", "lrp.format")
    assert cli("table", "second").status == 0


def test_a_renamed_experiment_writes_nothing_outside(cli, api, tmp_path):
    api.rename_experiment("2", "../x")
    said = cli("table", "../x")
    assert said.status == 2 and "rename the experiment in MLflow" in said.err
    assert "cannot name" in cli("merge", "outputs", "output_dir=all").err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["all", "outputs"]


def test_sql_reads_what_mlflows_client_reads(made):
    file = SqliteFile(made[0] / "outputs/mlflow.db")
    client = type(file).__base__(file.uri)
    assert sorted(file.experiments()) == sorted(client.experiments())
    for query in (["lrp.key"], ["lrp.summary"], ["status", ["ok"]]):
        found = sorted(file.runs(["1", "2"], *query))
        assert found == sorted(client.runs(["1", "2"], *query)) and len(found) == 2


def test_an_older_schema_is_copied_and_then_migrated(cli, tmp_path):
    restore(ROOT / "tests/release/store-mlflow-3.17.sql.gz", tmp_path / "outputs")
    before = dump(tmp_path / "outputs/mlflow.db")
    assert "2 of its 2 runs were new" in cli("merge", "outputs", "output_dir=all").out
    assert dump(tmp_path / "outputs/mlflow.db") == before

    said = cli("table", "older")
    (backup,) = (tmp_path / "outputs").glob("*.backup")
    assert said.status == 0 and "605.11" in said.out and backup.name in said.err
    assert dump(backup) == before and not cli("table", "older").err
    assert len(SqliteFile(tmp_path / "outputs/mlflow.db").api.search_runs(["1"])) == 2


def test_a_newer_schema_is_refused(cli, api, tmp_path):
    with closing(sqlite3.connect(path := tmp_path / "outputs/mlflow.db")) as database, database:
        database.execute("update alembic_version set version_num = 'ffffffffffff'")
    before, said = dump(path), cli("table", "first")
    assert said.status == 2 and "upgrade mlflow" in said.err and dump(path) == before


@pytest.mark.parametrize("decodes", [True, False])
def test_a_path_with_accents_whether_or_not_sqlalchemy_decodes_it(tmp_path, monkeypatch, decodes):
    import sqlalchemy

    parse = sqlalchemy.engine.make_url
    if not decodes:  # as in SQLAlchemy 2.0
        monkeypatch.setattr(
            sqlalchemy.engine,
            "make_url",
            lambda uri: parse(uri).set(database=uri.removeprefix("sqlite:///").split("?")[0]),
        )
    path = tmp_path / "año 50%20 é" / "mlflow.db"
    assert sqlalchemy.engine.make_url(sqlite_uri(path)).database == str(path)


def test_merging_keeps_each_key_once_and_can_be_repeated(cli, api, made, tmp_path):
    assert cli("run", *made[1], "name=first", "seeds=[2,3]", "output_dir=far").status == 0
    with closing(sqlite3.connect(tmp_path / "far/mlflow.db")) as database, database:
        database.execute("update tags set value = 'Far CPU' where key = 'lrp.provenance.cpu'")
    said = cli(*(words := ("merge", "outputs", "far/mlflow.db", "output_dir=all")))
    assert said.status == 0 and "1 of its 2 runs were new" in said.out

    runs, store = lrp.load_runs("first", "all"), Store(tmp_path / "all", None)
    assert (
        runs["seed"].tolist() == [1, 2, 3]
        and runs["cpu"].tolist()[2] == "Far CPU" != runs["cpu"][1]
    )
    assert len(store.tagged(store.experiments(), "lrp.key")) == 3
    assert "different CPUs" in (tmp_path / "all/first/instances.md").read_text()
    assert len(read_csv(tmp_path / "all/second/runs.csv")) == 2

    before = dump(tmp_path / "all/mlflow.db")
    assert cli(*words).status == 0 and dump(tmp_path / "all/mlflow.db") == before


def test_merging_fails_if_it_leaves_tables_out_of_date(cli, api):
    api.delete_run(a_run(api))
    said = cli("merge", "outputs")
    assert said.status == 2 and "not up to date:\n  " in said.err and "it was deleted" in said.err


def test_merging_does_not_mix_two_codes_under_one_label(cli, api, made, tmp_path):
    other = plugin(tmp_path, "mine", "return lrp.Solution([lrp.Route(0, 0, [0, 1])])")
    cli("run", *made[1], f"algorithm={other}", "name=first", "seeds=[3]", "output_dir=far")
    assert "other code" in cli("merge", "outputs", "far", "output_dir=all").err
    assert lrp.load_runs("first", "all")["cost"].tolist() == [30, 30]
    assert "no such file" in cli("merge", "nowhere", "output_dir=new").err
