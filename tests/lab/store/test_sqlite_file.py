"""Creating a store and migrating it, also when that is interrupted or done twice at once."""

import sqlite3
import subprocess
import sys
import tomllib
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import pytest
import sqlalchemy
from packaging.requirements import Requirement
from support import ROOT, restore

from lrp.lab.store import schema
from lrp.lab.store.sqlite_file import SqliteFile, sqlite_uri
from lrp.model.errors import InputError

OPEN_A_STORE = (
    "import pathlib, sys; from lrp.lab.store.database import Store; "
    "Store(pathlib.Path(sys.argv[1]), None)"
)


@pytest.fixture
def older(tmp_path):
    restore(ROOT / "tests/release/store-mlflow-3.17.sql.gz", tmp_path / "outputs")
    return SqliteFile(tmp_path / "outputs/mlflow.db")


@pytest.fixture
def current(tmp_path):
    file = SqliteFile(tmp_path / "outputs/mlflow.db")
    file.create()
    return file


def dump(path):
    with closing(sqlite3.connect(path)) as database:
        return sorted(database.iterdump())


def beside(file):
    """The names in the store's folder, other than its own and its lock's."""
    return {path.name for path in file.path.parent.iterdir()} - {"mlflow.db", ".mlflow.lock"}


def open_twice_at_once(folder):
    command = [sys.executable, "-c", OPEN_A_STORE, folder]
    processes = [subprocess.Popen(command, stderr=subprocess.PIPE, text=True) for _ in range(2)]
    said = "".join(process.communicate()[1] for process in processes)
    assert [process.returncode for process in processes] == [0, 0], said
    return said


def test_the_installed_mlflow_makes_the_schema_that_is_listed_for_it(current):
    assert schema.is_current(current.revision())


def test_only_versions_of_mlflow_with_a_listed_schema_can_be_installed():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    [mlflow] = [need for need in map(Requirement, project["dependencies"]) if need.name == "mlflow"]
    minors = [f"3.{minor}" for minor in range(100)] + ["2.22", "4.0"]
    assert {each for each in minors if f"{each}.99" in mlflow.specifier} == set(schema.REVISIONS)


def test_an_older_schema_is_backed_up_and_then_migrated(cli, older):
    before = dump(older.path)
    runs = older.runs(["1"], "lrp.key")
    said = cli("table", "older")
    [backup] = older.path.parent.glob("*.backup")
    assert said.status == 0 and "605.11" in said.out and backup.name in said.err
    assert dump(backup) == before
    assert sorted(older.runs(["1"], "lrp.key")) == sorted(runs)
    assert not cli("table", "older").err
    assert len(older.api.search_runs(["1"])) == 2


def test_merging_reads_an_older_schema_and_leaves_it_as_it_is(cli, older):
    before = older.path.read_bytes()
    assert "2 of its 2 runs were new" in cli("merge", "outputs", "output_dir=all").out
    assert older.path.read_bytes() == before and not beside(older)


@pytest.mark.parametrize("words", [("table", "first"), ("merge", "outputs", "output_dir=all")])
def test_a_newer_schema_is_refused(cli, current, words):
    with closing(sqlite3.connect(current.path)) as database, database:
        database.execute("update alembic_version set version_num = 'ffffffffffff'")
    before = dump(current.path)
    said = cli(*words)
    assert said.status == 2 and "schema of a newer MLflow" in said.err
    assert dump(current.path) == before and not beside(current)


def test_a_migration_that_is_interrupted_half_way_changes_nothing(older, monkeypatch):
    def interrupted(uri):
        with closing(sqlite3.connect(sqlalchemy.make_url(uri).database)) as copy:
            copy.execute("drop table tags")
        raise KeyboardInterrupt

    monkeypatch.setattr(schema, "upgrade", interrupted)
    before = dump(older.path)
    with pytest.raises(KeyboardInterrupt):
        older.migrate()
    assert dump(older.path) == before and not beside(older)


def test_a_migration_that_fails_says_why_and_changes_nothing(older):
    with closing(sqlite3.connect(older.path)) as database, database:
        database.execute("update alembic_version set version_num = '451aebb31d03'")  # the first
    before = dump(older.path)
    with pytest.raises(InputError, match=r"left as it is: .*already exists"):
        older.migrate()
    assert dump(older.path) == before and not beside(older)


def test_no_other_process_can_write_what_a_migration_would_overwrite(older, monkeypatch):
    write = "import sqlite3, sys; sqlite3.connect(sys.argv[1], 0).execute('begin immediate')"
    attempts = []

    def try_to_write(_):
        command = [sys.executable, "-c", write, older.path]
        attempts.append(subprocess.run(command, capture_output=True, text=True).stderr)

    monkeypatch.setattr(schema, "upgrade", try_to_write)
    older.migrate()
    assert "database is locked" in attempts[0]


def test_two_commands_migrate_once_and_clear_what_a_killed_one_has_left(older, tmp_path):
    before = dump(older.path)
    folder = older.path.parent.rename(tmp_path / "año 50%20 é")
    (folder / ".mlflow.draft-killed").mkdir()
    (folder / ".mlflow.draft-killed/migrated.db").write_text("half")
    assert open_twice_at_once(folder).count("Migrating") == 1
    file = SqliteFile(folder / "mlflow.db")
    [backup] = beside(file)
    assert dump(folder / backup) == before and schema.is_current(file.revision())


def test_two_commands_create_one_store(tmp_path):
    open_twice_at_once(tmp_path / "new")
    file = SqliteFile(tmp_path / "new/mlflow.db")
    assert [each.name for each in file.experiments()] == ["Default"] and not beside(file)


def test_an_untested_mlflow_makes_no_backup_of_a_store_that_has_its_schema(current, monkeypatch):
    monkeypatch.setattr(schema, "REVISIONS", {})
    current.migrate()
    assert not beside(current)


def test_a_database_server_is_never_migrated(older, tmp_path):
    schema.check_server_database(sqlite_uri(tmp_path / "empty.db"))
    before = dump(older.path)
    with pytest.raises(InputError, match="back it up, and run mlflow db upgrade"):
        schema.check_server_database(older.uri)
    assert dump(older.path) == before


@pytest.mark.parametrize("decodes", [True, False])
def test_a_path_with_accents_whether_or_not_sqlalchemy_decodes_it(tmp_path, monkeypatch, decodes):
    parse = sqlalchemy.engine.make_url
    if not decodes:  # as in SQLAlchemy 2.0
        monkeypatch.setattr(
            sqlalchemy.engine,
            "make_url",
            lambda uri: parse(uri).set(database=uri.removeprefix("sqlite:///").split("?")[0]),
        )
    path = tmp_path / "año 50%20 é" / "mlflow.db"
    assert Path(sqlalchemy.engine.make_url(sqlite_uri(path)).database) == path


def test_a_path_that_no_address_can_hold_is_refused(tmp_path, monkeypatch):
    def undecoded(uri):  # as in SQLAlchemy 2.0
        return SimpleNamespace(database=uri.removeprefix("sqlite:///").split("?")[0])

    monkeypatch.setattr(sqlalchemy.engine, "make_url", undecoded)
    with pytest.raises(InputError, match=r"cannot open a path with '\?'"):
        sqlite_uri(tmp_path / "why?" / "mlflow.db")


def test_an_earlier_backup_is_never_overwritten(older, monkeypatch):
    def upgrade(uri):
        with closing(sqlite3.connect(sqlalchemy.make_url(uri).database)) as copy, copy:
            copy.execute("update alembic_version set version_num = 'later'")

    monkeypatch.setattr(schema, "upgrade", upgrade)
    before = dump(older.path)
    earlier = older.path.with_name(f"mlflow.db.{older.revision()}.backup")
    earlier.write_text("an earlier backup")
    older.migrate()
    [new] = beside(older) - {earlier.name}
    assert earlier.read_text() == "an earlier backup" and dump(earlier.with_name(new)) == before
