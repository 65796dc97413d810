"""The run store, on MLflow. docs/formats.md describes what it holds."""

import base64
import json
import os
import sqlite3
import time
import uuid
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from lrp.formats.text import located
from lrp.lab.run.tasks import FAILED
from lrp.lab.store import schema
from lrp.lab.store.client import Client, load_mlflow
from lrp.lab.store.entries import (
    LOST,
    RUN_FAILED,
    RUN_FINISHED,
    Curves,
    Experiment,
    Run,
    joined,
    lost,
    pieces,
    row_of,
)
from lrp.lab.store.sqlite_file import SqliteFile
from lrp.model.errors import InputError, unknown

FORMAT = 1
_DATABASE_SERVERS = ("postgresql", "mysql", "mssql")
_LIBRARIES = ("mlflow", "sqlalchemy", "alembic", "requests")  # whose errors concern the store


class Store:
    """The experiments and runs at `uri`, or else at MLFLOW_TRACKING_URI, or else in `output_dir`.

    A local store that is missing is made if `create` is true, and one with an older schema is
    migrated. Whatever goes wrong with the store is an `InputError` that names it.
    """

    def __init__(self, output_dir: Path, uri: str | None, create: bool = True) -> None:
        self.folder = output_dir.expanduser().absolute()
        self._connect(uri or os.environ.get("MLFLOW_TRACKING_URI") or self.folder)
        if isinstance(self._client, SqliteFile):
            with self._guard():
                if not self._client.path.exists():
                    if not create:
                        raise InputError(
                            "there is none yet; run an experiment first, or give its output_dir="
                        )
                    self._client.create()
                self._client.migrate()
        self.experiments()  # fails early if the store cannot be reached, or has a later format

    @classmethod
    def to_read(cls, source: str) -> "Store":
        """Open someone else's store by its address, file or folder. It is never changed."""
        store = cls.__new__(cls)
        store._connect(source if "://" in source else Path(source).expanduser().absolute())
        if isinstance(store._client, SqliteFile):
            with store._guard():
                if not store._client.path.is_file():
                    raise InputError("there is no such file")
                store._client.check_not_newer()
        return store

    def _connect(self, source: str | Path) -> None:
        """Choose the client for an address, a database file or the folder that holds one."""
        self._experiment_ids: dict[str, str] = {}
        if isinstance(source, Path):
            self.place = str(source if source.is_file() else source / "mlflow.db")
            self.is_server = False
            self._client: Client = SqliteFile(Path(self.place))
        else:
            self.place = source.split("@")[-1]  # without any password
            with self._guard():
                self._client = _client_for(source)
            self.is_server = urlsplit(source).scheme in ("http", "https")

    @property
    def uri(self) -> str:
        """The address under which MLflow opens the store."""
        with self._guard():
            return self._client.uri

    @contextmanager
    def _guard(self) -> Iterator[None]:
        """Turn what goes wrong with the store into an `InputError` of one line that names it."""
        with located(f"the run store {self.place}"):
            try:
                yield
            except Exception as error:
                if not _concerns_the_store(error):
                    raise
                if "Max retries" in str(error):
                    raise InputError("cannot connect") from None
                raise InputError(str(error).partition("\n")[0]) from None

    def experiments(self) -> list[Experiment]:
        """Return the experiments that lrp wrote, the deleted too, with the latest used first."""
        with self._guard():
            found = self._client.experiments()
            if any(each.tags.get("lrp.format", str(FORMAT)) != str(FORMAT) for each in found):
                raise InputError(
                    f"it was written by a later release; this one reads format {FORMAT}"
                )
        ours = filter(_is_ours, found)
        return sorted(ours, key=lambda each: each.tags.get("lrp.used", ""), reverse=True)

    def experiment(self, name: str) -> Experiment:
        """Return the experiment of this name. An unknown or deleted one is an `InputError`."""
        known = {experiment.name: experiment for experiment in self.experiments()}
        with self._guard():
            if name not in known:
                active = [each.name for each in known.values() if each.active]
                raise unknown("experiment", name, active)
            if not known[name].active:
                raise InputError(_deleted(known[name]))
        return known[name]

    def tag_experiment(self, experiment: Experiment, tags: Mapping[str, str]) -> None:
        """Give the experiment those of the tags that it does not have yet, in their order."""
        with self._guard():
            for key, value in tags.items():
                if experiment.tags.get(key) != value:
                    self._client.api.set_experiment_tag(experiment.id, key, value)

    def untag_experiment(self, experiment: Experiment, key: str) -> None:
        """Take a tag off the experiment, if it has it."""
        if key in experiment.tags:
            with self._guard():
                self._client.untag_experiment(experiment.id, key)

    def _experiment_id(self, name: str) -> str:
        """Return the id of the experiment of this name, which is made if there is none."""
        if name not in self._experiment_ids:
            self._experiment_ids[name] = self._create_or_find(name)
        return self._experiment_ids[name]

    def _create_or_find(self, name: str) -> str:
        # Creating comes first, since another command may do so between a search and a creation.
        tags = {"lrp.format": str(FORMAT), "mlflow.experimentKind": "custom_model_development"}
        location = None if self.is_server else (self.folder / "artifacts").as_uri()
        try:
            return self._client.api.create_experiment(name, location, tags)
        except load_mlflow().MlflowException:
            known = {experiment.name: experiment for experiment in self._client.experiments()}
            if name not in known:
                raise
        experiment = known[name]
        if not experiment.active:
            raise InputError(f"{_deleted(experiment)}, or give another name=")
        self.tag_experiment(experiment, tags | experiment.tags)
        return experiment.id

    def save_plan(self, name: str, plan: Mapping[str, Any]) -> None:
        """Make this the plan of the named experiment, which is created if there is none.

        If several commands do so at once, the experiment is left with the whole plan of one.
        """
        packed = base64.b85encode(zlib.compress(json.dumps(plan).encode())).decode()
        with self._guard():
            self._experiment_id(name)
        experiment = self.experiment(name)
        used = f"{time.time():017.3f}"  # padded, so that the texts sort as the times do
        old_prefix = experiment.tags.get("lrp.plan")
        if old_prefix and joined(old_prefix, experiment.tags) == packed:
            self.tag_experiment(experiment, {"lrp.used": used})
            return
        # No prefix is used twice, so the pieces that one command removes are never another's plan.
        prefix = f"lrp.plan.{uuid.uuid4().hex}"
        # The pieces are written first and then named, so that a reader sees one whole plan.
        tags = {**pieces(prefix, packed), "lrp.plan": prefix, "lrp.used": used}
        self.tag_experiment(experiment, tags)
        for key in experiment.tags:
            if old_prefix and key.startswith(f"{old_prefix}."):
                self.untag_experiment(experiment, key)

    def load_plan(self, name: str) -> dict[str, Any]:
        """Return the plan that was last saved for the named experiment."""
        tags = self.experiment(name).tags
        try:
            packed = joined(tags["lrp.plan"], tags)
            return json.loads(zlib.decompress(base64.b85decode(packed)))
        except (KeyError, ValueError, zlib.error):
            with self._guard():
                raise InputError(
                    f"a tag lrp.plan of the experiment '{name}' was deleted or changed. Its runs "
                    "are still there: repeat its lrp run command to mend it"
                ) from None

    def add(self, experiment: str, run: Run, curves: Curves) -> None:
        """Write a run and its curves into the experiment of this name."""
        with self._guard():
            self._client.write(run._replace(experiment_id=self._experiment_id(experiment)), curves)

    def tagged(
        self, experiments: Sequence[Experiment], tag: str, values: Iterable[str] | None = None
    ) -> list[Run]:
        """Return the runs that have ended and have this tag, the earliest first; deleted ones too.

        If `values` are given, the tag must have one of them.
        """
        experiment_ids = [experiment.id for experiment in experiments]
        wanted = None if values is None else sorted(values)
        with self._guard():
            found = self._client.runs(experiment_ids, tag, wanted)
        ended = [run for run in found if run.status in (RUN_FINISHED, RUN_FAILED)]
        return sorted(ended, key=lambda run: (run.ended, run.id))

    def tag_runs(self, runs: Iterable[Run], key: str, value: str) -> None:
        """Give a tag to those of the runs that do not have it with this value."""
        with self._guard():
            for run in runs:
                if run.tags.get(key) != value:
                    self._client.api.set_tag(run.id, key, value)

    def untag_runs(self, runs: Iterable[Run], key: str) -> None:
        """Take a tag off those of the runs that have it."""
        with self._guard():
            for run in runs:
                if key in run.tags:
                    self._client.untag_run(run.id, key)

    def runs(self, methods: Iterable[str] | None) -> dict[str, dict[str, Any]]:
        """Return a row for each key of these methods, or of all, from any experiment.

        It is that of the first run that finished, or else of the last failure.
        """
        rows: dict[str, dict[str, Any]] = {}
        experiments = {experiment.id: experiment for experiment in self.experiments()}
        for run in self.tagged(list(experiments.values()), "lrp.method", methods):
            key = run.tags.get("lrp.key")
            if key is None:
                continue
            if key in rows and rows[key]["status"] != FAILED:
                continue
            row = _row_unless_deleted(run, experiments[run.experiment_id])
            # A failure that was deleted is no loss.
            if LOST not in row or run.status == RUN_FINISHED:
                rows[key] = row
        return rows


def _client_for(uri: str) -> Client:
    if uri.startswith("sqlite:///"):
        from sqlalchemy.engine import make_url

        return SqliteFile(Path(make_url(uri).database or ""))
    if uri.startswith(_DATABASE_SERVERS):
        schema.check_server_database(uri)
    return Client(uri)


def _concerns_the_store(error: Exception) -> bool:
    if isinstance(error, sqlite3.Error | ImportError):  # a database's driver may be missing
        return True
    return type(error).__module__.partition(".")[0] in _LIBRARIES


def _is_ours(experiment: Experiment) -> bool:
    return any(key.startswith("lrp.") for key in experiment.tags)


def _row_unless_deleted(run: Run, experiment: Experiment) -> dict[str, Any]:
    if not experiment.active:
        return lost(_deleted(experiment))
    if not run.active:
        return lost("it was deleted; restore it there")
    return row_of(run)


def _deleted(experiment: Experiment) -> str:
    command = f"mlflow experiments restore -x {experiment.id}"
    return f"the experiment '{experiment.name}' was deleted; restore it with {command}"
