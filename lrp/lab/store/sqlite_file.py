"""A store in an SQLite file. It is read with SQL, in a fraction of the time that MLflow needs."""

import json
import math
import sqlite3
import sys
import uuid
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import quote

from filelock import FileLock

from lrp.lab.store import schema
from lrp.lab.store.client import Client, load_mlflow
from lrp.lab.store.entries import Experiment, Run
from lrp.model.errors import InputError

_WAIT_SECONDS = 60  # for another writer
_EACH = "(select value from json_each(?))"


def sqlite_uri(path: Path) -> str:
    """SQLAlchemy 2.1 decodes a path in an address, and 2.0 does not."""
    from sqlalchemy.engine import make_url

    place = path.absolute().as_posix()
    for text in (place, quote(place, safe="/: ")):
        if make_url(uri := f"sqlite:///{text}?timeout={_WAIT_SECONDS}").database == place:
            return uri
    raise InputError("this SQLAlchemy cannot open a path with '?'; rename it, or install 2.1")


class SqliteFile(Client):
    def __init__(self, path: Path) -> None:
        self.path = path.absolute()

    @property
    def uri(self) -> str:
        return sqlite_uri(self.path)

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        """One transaction."""
        address = f"{self.path.as_uri()}?mode=rw"
        with closing(sqlite3.connect(address, _WAIT_SECONDS, uri=True)) as database, database:
            database.execute("begin")
            yield database

    def create(self) -> None:
        """Built aside and renamed, so that no other command, nor a crash, meets half a schema."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self._lock():
            if not self.path.exists():
                for stale in self.path.parent.glob(".draft-*.db*"):
                    stale.unlink()
                draft = SqliteFile(self.path.with_name(f".draft-{uuid.uuid4().hex}.db"))
                draft.api.search_experiments()
                draft.api._tracking_client.store.engine.dispose()
                draft.path.replace(self.path)

    def _lock(self) -> FileLock:
        return FileLock(self.path.with_name(".mlflow.lock"))

    def revision(self) -> str:
        with self._connection() as database:
            return database.execute(schema.QUERY).fetchone()[0]

    def migrate(self) -> None:
        """Bring an older schema up to date, after making a copy. A newer one is refused."""
        if not schema.is_older(self.revision()):
            return
        with self._lock():
            if not schema.is_older(revision := self.revision()):
                return
            backup = self.path.with_name(f"{self.path.name}.{revision}.backup")
            while backup.exists():
                backup = backup.with_name(f"{backup.name}~")
            with closing(sqlite3.connect(self.path, _WAIT_SECONDS)) as database:
                database.execute("vacuum into ?", [str(backup)])
            print(
                f"Migrating {self.path} to this MLflow's schema; the old store is kept as {backup}",
                file=sys.stderr,
            )
            load_mlflow()
            from mlflow.store.db import utils

            utils._upgrade_db(engine := utils.create_sqlalchemy_engine(self.uri))
            engine.dispose()

    def experiments(self) -> list[Experiment]:
        with self._connection() as database:
            rows = database.execute("select experiment_id, name, lifecycle_stage from experiments")
            found = {n: Experiment(str(n), name, stage == "active", {}) for n, name, stage in rows}
            for number, key, value in database.execute(
                "select experiment_id, key, value from experiment_tags"
            ):
                found[number].tags[key] = value
        return list(found.values())

    def runs(
        self, experiments: Sequence[str], tag: str, values: Sequence[str] | None = None
    ) -> Iterator[Run]:
        wanted = (
            "select run_uuid from tags join runs using (run_uuid) "
            f"where experiment_id in {_EACH} and key = ? and (? or value in {_EACH})"
        )
        given = json.dumps(list(map(int, experiments))), tag, values is None, json.dumps(values)

        def rows(table: str, columns: str) -> sqlite3.Cursor:
            query = f"select run_uuid, {columns} from {table} where run_uuid in ({wanted})"
            return database.execute(query, given)

        with self._connection() as database:
            head = "cast(experiment_id as text), name, status, lifecycle_stage = 'active', "
            head += "start_time, coalesce(end_time, 0)"
            found = {row[0]: Run._make([*row, {}, {}, {}]) for row in rows("runs", head)}
            for number, key, value in rows("tags", "key, value"):
                found[number].tags[sys.intern(key)] = value
            for number, key, value in rows("params", "key, value"):
                found[number].params[sys.intern(key)] = sys.intern(value)
            for number, key, value, is_nan in rows("latest_metrics", "key, value, is_nan"):
                if not key.startswith("curve_"):
                    found[number].metrics[sys.intern(key)] = math.nan if is_nan else value
        return iter(found.values())

    def tag_runs(self, runs: Sequence[str], key: str, value: str | None) -> None:
        with self._connection() as database:
            if value is None:
                query = "delete from tags where key = ? and run_uuid = ?"
                database.executemany(query, [(key, run) for run in runs])
            else:
                query = "insert or replace into tags (key, value, run_uuid) values (?, ?, ?)"
                database.executemany(query, [(key, value, run) for run in runs])
