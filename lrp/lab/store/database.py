"""The run store, on MLflow. docs/formats.md describes what it holds."""

import base64
import json
import os
import sqlite3
import time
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
from lrp.lab.store.entries import LOST, Experiment, Run, joined, lost, pieces, row_of
from lrp.lab.store.sqlite_file import SqliteFile
from lrp.model.errors import InputError, unknown
from lrp.toolkit.fingerprint import short_hash

FORMAT = 1
_SERVERS = ("postgresql", "mysql", "mssql")


def _client_for(uri: str) -> Client:
    if uri.startswith("sqlite:///"):
        from sqlalchemy.engine import make_url

        return SqliteFile(Path(make_url(uri).database or ""))
    if uri.startswith(_SERVERS):
        schema.check_server_database(uri)
    return Client(uri)


class Store:
    def __init__(self, output_dir: Path, uri: str | None, create: bool = True) -> None:
        self.folder = output_dir.expanduser().absolute()
        if file := self._open(uri or os.environ.get("MLFLOW_TRACKING_URI") or self.folder):
            with self._guard():
                if not file.path.exists():
                    if not create:
                        raise InputError(
                            "there is none yet; run an experiment first, or give its output_dir="
                        )
                    file.create()
                file.migrate()
        self.experiments()

    def _open(self, source: str | Path) -> SqliteFile | None:
        """`source` is an address, a database file or the folder that holds one."""
        self._ids: dict[str, str] = {}
        if isinstance(source, Path):
            self.place = str(source if source.is_file() else source / "mlflow.db")
            self._client: Client = SqliteFile(Path(self.place))
        else:
            self.place = source.split("@")[-1]  # without any password
            with self._guard():
                self._client = _client_for(source)
        self.is_server = isinstance(source, str) and urlsplit(source).scheme in ("http", "https")
        return self._client if isinstance(self._client, SqliteFile) else None

    @classmethod
    def to_read(cls, source: str) -> "Store":
        """Someone else's store, which is not even migrated."""
        store = cls.__new__(cls)
        if file := store._open(source if "://" in source else Path(source).expanduser().absolute()):
            with store._guard():
                if not file.path.is_file():
                    raise InputError("there is no such file")
                schema.is_older(file.revision())
        return store

    @property
    def uri(self) -> str:
        with self._guard():
            return self._client.uri

    @contextmanager
    def _guard(self) -> Iterator[None]:
        with located(f"the run store {self.place}"):
            try:
                yield
            except Exception as error:
                origin = type(error).__module__.split(".")[0]
                if origin not in ("mlflow", "sqlalchemy", "alembic", "requests") and not isinstance(
                    error, sqlite3.Error | ImportError
                ):
                    raise
                cause = (
                    "cannot connect" if "Max retries" in str(error) else str(error).splitlines()[0]
                )
                raise InputError(cause) from None

    def experiments(self, ours: bool = True) -> list[Experiment]:
        """Those that this program wrote, or the others; deleted ones too, the latest used first."""
        with self._guard():
            found = self._client.experiments()
            if any(e.tags.get("lrp.format", str(FORMAT)) != str(FORMAT) for e in found):
                raise InputError(
                    f"it was written by a later release; this one reads format {FORMAT}"
                )
        found = [e for e in found if any(key.startswith("lrp.") for key in e.tags) == ours]
        return sorted(found, key=lambda e: e.tags.get("lrp.used", ""), reverse=True)

    def experiment(self, name: str) -> Experiment:
        known = {experiment.name: experiment for experiment in self.experiments()}
        with self._guard():
            if name not in known:
                raise unknown("experiment", name, [e.name for e in known.values() if e.active])
            if not known[name].active:
                raise InputError(_deleted(known[name]))
        return known[name]

    def tag_experiment(self, experiment: Experiment, tags: Mapping[str, str]) -> None:
        with self._guard():
            for key, value in tags.items():
                if experiment.tags.get(key) != value:
                    self._client.api.set_experiment_tag(experiment.id, key, value)

    def untag_experiment(self, experiment: Experiment, key: str) -> None:
        if key in experiment.tags:
            with self._guard():
                self._client.api.delete_experiment_tag(experiment.id, key)

    def _id(self, name: str) -> str:
        if name not in self._ids:
            tags = {"lrp.format": str(FORMAT), "mlflow.experimentKind": "custom_model_development"}
            location = None if self.is_server else (self.folder / "artifacts").as_uri()
            try:
                self._ids[name] = self._client.api.create_experiment(name, location, tags)
            except load_mlflow().MlflowException:
                if not (known := [e for e in self._client.experiments() if e.name == name]):
                    raise
                if not known[0].active:
                    raise InputError(f"{_deleted(known[0])}, or give another name=") from None
                self.tag_experiment(known[0], tags | known[0].tags)
                self._ids[name] = known[0].id
        return self._ids[name]

    def save_plan(self, name: str, plan: Mapping[str, Any]) -> None:
        """The pieces are written first and then named, so that a reader sees one whole plan."""
        packed = base64.b85encode(zlib.compress(json.dumps(plan).encode())).decode()
        prefix = f"lrp.plan.{short_hash(packed)}"
        with self._guard():
            self._id(name)
        old, used = self.experiment(name), f"{time.time():017.3f}"
        self.tag_experiment(old, {**pieces(prefix, packed), "lrp.plan": prefix, "lrp.used": used})
        if old.tags.get("lrp.plan", prefix) != prefix:
            for key in [key for key in old.tags if key.startswith(old.tags["lrp.plan"] + ".")]:
                try:
                    self._client.api.delete_experiment_tag(old.id, key)
                except load_mlflow().MlflowException:  # another command has just done so
                    return

    def load_plan(self, name: str) -> dict[str, Any]:
        tags = self.experiment(name).tags
        try:
            return json.loads(zlib.decompress(base64.b85decode(joined(tags["lrp.plan"], tags))))
        except (KeyError, ValueError, zlib.error):
            with self._guard():
                raise InputError(
                    f"a tag lrp.plan of the experiment '{name}' was deleted or changed. Its runs "
                    "are still there: repeat its lrp run command to mend it"
                ) from None

    def add(self, experiment: str, run: Run, curves: Mapping[str, Sequence[float]]) -> None:
        with self._guard():
            self._client.write(run._replace(experiment=self._id(experiment)), curves)

    def tagged(
        self, experiments: Sequence[Experiment], tag: str, values: Iterable[str] | None = None
    ) -> list[Run]:
        """The runs that have ended and have this tag, the earliest first; deleted ones too."""
        numbers, wanted = [e.id for e in experiments], None if values is None else sorted(values)
        with self._guard():
            found = [
                r
                for r in self._client.runs(numbers, tag, wanted)
                if r.status in ("FINISHED", "FAILED")
            ]
        return sorted(found, key=lambda run: (run.ended, run.id))

    def tag_runs(self, runs: Sequence[Run], key: str, value: str | None) -> None:
        with self._guard():
            if differing := [run.id for run in runs if run.tags.get(key) != value]:
                self._client.tag_runs(differing, key, value)

    def runs(self, methods: Iterable[str] | None) -> dict[str, dict[str, Any]]:
        """By key, from any experiment: the first run that finished, or else the last failure."""
        found: dict[str, dict[str, Any]] = {}
        homes = {experiment.id: experiment for experiment in self.experiments()}
        for run in self.tagged(list(homes.values()), "lrp.method", methods):
            key = run.tags.get("lrp.key")
            if key is None or found.get(key, {"status": FAILED})["status"] != FAILED:
                continue
            if not homes[run.experiment].active:
                row = lost(_deleted(homes[run.experiment]))
            else:
                row = row_of(run) if run.active else lost("it was deleted; restore it there")
            if LOST not in row or run.status == "FINISHED":
                found[key] = row
        return found


def _deleted(experiment: Experiment) -> str:
    command = f"mlflow experiments restore -x {experiment.id}"
    return f"the experiment '{experiment.name}' was deleted; restore it with {command}"
