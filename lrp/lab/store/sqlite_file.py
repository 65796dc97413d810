"""A store in an SQLite file, which is created and migrated wholly or not at all."""

import shutil
import sqlite3
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

from filelock import FileLock

from lrp.lab.store import direct_reading, schema
from lrp.lab.store.client import Client
from lrp.lab.store.entries import Experiment, Run
from lrp.model.errors import InputError

_WAIT_SECONDS = 60  # for another writer
_DRAFTS = ".mlflow.draft-"  # the start of the name of a folder with unfinished files


def sqlite_uri(path: Path) -> str:
    """Return the address of an SQLite file, whatever signs its path has."""
    from sqlalchemy.engine import make_url

    place = path.absolute().as_posix()
    # SQLAlchemy 2.1 decodes the path in an address, and 2.0 does not.
    for text in (place, quote(place, safe="/: ")):
        uri = f"sqlite:///{text}?timeout={_WAIT_SECONDS}"
        if make_url(uri).database == place:
            return uri
    raise InputError("this SQLAlchemy cannot open a path with '?'; rename it, or install 2.1")


class SqliteFile(Client):
    """A local store. It is written through MLflow's client, and read without it."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()

    @property
    def uri(self) -> str:
        return sqlite_uri(self.path)

    def experiments(self) -> list[Experiment]:
        with self._reading() as database:
            return direct_reading.experiments(database)

    def runs(
        self, experiment_ids: Sequence[str], tag: str, values: Sequence[str] | None = None
    ) -> list[Run]:
        with self._reading() as database:
            return direct_reading.runs(database, experiment_ids, tag=tag, values=values)

    def revision(self) -> str:
        """Return the revision of the file's schema."""
        with self._reading() as database:
            return schema.revision_of(database)

    def create(self) -> None:
        """Make an empty store, unless another command has just done so.

        It is built aside and renamed, so that no other command, nor a crash, meets half a schema.
        """
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self._drafts() as drafts:
            if self.path.exists():
                return
            # The client keeps its file open, and Windows neither renames nor deletes such a file.
            with TemporaryDirectory(ignore_cleanup_errors=True) as elsewhere:
                empty = SqliteFile(Path(elsewhere, "empty.db"))
                empty.api.search_experiments()  # the first call makes the tables
                draft = shutil.copyfile(empty.path, drafts / "empty.db")
            draft.replace(self.path)

    def migrate(self) -> None:
        """Bring an older schema up to date, after making a backup. A newer one is refused.

        MLflow's migrations are not transactions, so they run on a copy, which then takes the place
        of the file's content in one transaction. Nobody can write to the file in between.
        """
        if schema.is_current(self.revision()):
            return
        with self._drafts() as drafts, self._locked() as database:
            old_revision = schema.revision_of(database)
            if schema.is_current(old_revision):  # another command was first
                return
            migrated = _migrated_copy(database, drafts)
            if migrated.revision() == old_revision:  # it is that of an MLflow that is not tested
                return
            backup = self._free_backup_path(old_revision)
            _copy(database, drafts / "backup.db").replace(backup)
            print(
                f"Migrating {self.path} to this MLflow's schema; the old store is kept as {backup}",
                file=sys.stderr,
            )
            with closing(migrated._connect()) as source:
                source.backup(database)

    def check_not_newer(self) -> None:
        """Refuse a schema that the installed MLflow does not know, and change nothing."""
        if not schema.is_current(self.revision()):
            with TemporaryDirectory() as folder, closing(self._connect()) as database:
                _migrated_copy(database, Path(folder))

    def _free_backup_path(self, revision: str) -> Path:
        backup = self.path.with_name(f"{self.path.name}.{revision}.backup")
        while backup.exists():
            backup = backup.with_name(f"{backup.name}~")
        return backup

    def _connect(self) -> sqlite3.Connection:
        # A reader too must be allowed to write, to roll back what a killed writer has left.
        return sqlite3.connect(f"{self.path.as_uri()}?mode=rw", _WAIT_SECONDS, uri=True)

    @contextmanager
    def _reading(self) -> Iterator[sqlite3.Connection]:
        """Yield a connection that sees one state of the store, and whose SQL cannot change it."""
        with closing(self._connect()) as database:
            database.execute("pragma query_only = true")
            database.execute("begin")
            yield database

    @contextmanager
    def _locked(self) -> Iterator[sqlite3.Connection]:
        """Yield a connection that keeps all others waiting until it is closed."""
        with closing(self._connect()) as database:
            database.execute("begin exclusive")
            database.execute("pragma locking_mode = exclusive")  # the lock outlasts the commit
            database.commit()
            yield database

    @contextmanager
    def _drafts(self) -> Iterator[Path]:
        """Yield an empty folder beside the file, to one command at a time."""
        folder = self.path.parent
        with FileLock(folder / ".mlflow.lock"):
            for stale in folder.glob(f"{_DRAFTS}*"):  # of a command that was killed
                shutil.rmtree(stale, ignore_errors=True)
            with TemporaryDirectory(dir=folder, prefix=_DRAFTS, ignore_cleanup_errors=True) as name:
                yield Path(name)


def _copy(database: sqlite3.Connection, path: Path) -> Path:
    database.execute("vacuum into ?", [str(path)])
    return path


def _migrated_copy(database: sqlite3.Connection, folder: Path) -> SqliteFile:
    copy = SqliteFile(_copy(database, folder / "migrated.db"))
    schema.upgrade(copy.uri)
    return copy
