"""The run store, on MLflow. docs/formats.md describes what it holds."""

import base64
import json
import logging
import os
import sqlite3
import sys
import time
import uuid
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

from filelock import FileLock

from lrp.formats.text import located
from lrp.lab.run.tasks import FAILED, Outcome
from lrp.model.errors import InputError, unknown
from lrp.toolkit.fingerprint import short_hash

FORMAT = 1
_CHUNK = 4000  # MLflow cuts longer tags
_PAGE = 2000
_ENVIRONMENT = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_MODEL_CATALOG_URI": "",
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "3",
    "MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR": "1",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    "MLFLOW_DISABLE_AGENT_HINT": "1",
}


def _client(uri: str) -> Any:
    for name, value in _ENVIRONMENT.items():
        os.environ.setdefault(name, value)
    from mlflow import MlflowClient

    for name in ("mlflow", "alembic", "urllib3"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    return MlflowClient(uri)


def sqlite_uri(path: Path) -> str:
    """Writers wait for each other for up to a minute."""
    return f"sqlite:///{quote(path.absolute().as_posix(), safe='/: ')}?timeout=60"


def _create(path: Path) -> None:
    """Built aside and then renamed, so that no other command, nor a crash, meets half a schema."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(path.with_name(".mlflow.lock")):
        if not path.exists():
            for stale in path.parent.glob(".draft-*.db*"):
                stale.unlink()
            draft = path.with_name(f".draft-{uuid.uuid4().hex}.db")
            client = _client(sqlite_uri(draft))
            client.search_experiments()
            client._tracking_client.store.engine.dispose()
            draft.replace(path)


class Store:
    def __init__(self, output_dir: Path, uri: str | None, create: bool = True) -> None:
        self.folder = output_dir.expanduser().absolute()
        shared = uri or os.environ.get("MLFLOW_TRACKING_URI")
        self.is_server = bool(shared and urlsplit(shared).scheme in ("http", "https"))
        path = self.folder / "mlflow.db"
        self.uri = shared or sqlite_uri(path)
        # Without any password that the address holds.
        self.place = shared.split("@")[-1] if shared else str(path)
        with self._guard():
            if not shared and not path.exists():
                if not create:
                    raise InputError(
                        "there is none yet; run an experiment first, or give its output_dir="
                    )
                _create(path)
            self._client = _client(self.uri)
            self._experiments()
        self._ids: dict[str, str] = {}

    @contextmanager
    def _guard(self) -> Iterator[None]:
        with located(f"the run store {self.place}"):
            try:
                yield
            except Exception as error:
                origin = type(error).__module__.split(".")[0]
                if origin not in ("mlflow", "sqlalchemy", "requests") and not isinstance(
                    error, sqlite3.Error
                ):
                    raise
                cause = (
                    "cannot connect" if "Max retries" in str(error) else str(error).splitlines()[0]
                )
                raise InputError(cause) from None

    def _experiments(self) -> list[Any]:
        """Those that this program wrote, the most recently used first."""
        found = [
            e for e in self._client.search_experiments(max_results=50_000) if "lrp.format" in e.tags
        ]
        if any(e.tags["lrp.format"] != str(FORMAT) for e in found):
            raise InputError(f"it was written by a later release; this one reads format {FORMAT}")
        return sorted(found, key=lambda e: e.tags.get("lrp.used", ""), reverse=True)

    def experiment_ids(self) -> dict[str, str]:
        with self._guard():
            return {experiment.name: experiment.experiment_id for experiment in self._experiments()}

    def tag_experiment(self, number: str, key: str, value: str) -> None:
        with self._guard():
            self._client.set_experiment_tag(number, key, value)

    def _id(self, name: str) -> str:
        from mlflow.exceptions import MlflowException

        if name not in self._ids:
            tags = {"lrp.format": str(FORMAT), "mlflow.experimentKind": "custom_model_development"}
            location = None if self.is_server else (self.folder / "artifacts").as_uri()
            try:
                self._ids[name] = self._client.create_experiment(name, location, tags)
            except MlflowException:
                if (known := self._client.get_experiment_by_name(name)) is None:
                    raise
                self._ids[name] = known.experiment_id
                if known.lifecycle_stage != "active":
                    raise InputError(
                        f"the experiment '{name}' was deleted; restore it, or give another name="
                    ) from None
                for key in tags.keys() - known.tags.keys():
                    self._client.set_experiment_tag(known.experiment_id, key, tags[key])
        return self._ids[name]

    def save_plan(self, name: str, plan: Mapping[str, Any]) -> None:
        """The pieces are written first and then named, so that a reader sees one whole plan."""
        packed = base64.b85encode(zlib.compress(json.dumps(plan).encode())).decode()
        prefix = f"lrp.plan.{short_hash(packed)}"
        with self._guard():
            number = self._id(name)
            old = self._client.get_experiment(number).tags
            tags = {
                **_pieces(prefix, packed),
                "lrp.plan": prefix,
                "lrp.used": f"{time.time():017.3f}",
            }
            for key, value in tags.items():
                if old.get(key) != value:
                    self._client.set_experiment_tag(number, key, value)
        if old.get("lrp.plan", prefix) != prefix:
            from mlflow.exceptions import MlflowException

            for key in [key for key in old if key.startswith(old["lrp.plan"])]:
                try:
                    self._client.delete_experiment_tag(number, key)
                except MlflowException:  # another command has just done so
                    return

    def load_plan(self, name: str) -> dict[str, Any]:
        with self._guard():
            plans = {e.name: e.tags for e in self._experiments() if "lrp.plan" in e.tags}
            if name not in plans:
                raise unknown("experiment", name, plans)
            packed = _joined(plans[name]["lrp.plan"], plans[name])
        return json.loads(zlib.decompress(base64.b85decode(packed)))

    def add(
        self,
        experiment: str,
        title: str,
        identity: Mapping[str, str],
        settings: Mapping[str, Any],
        outcome: Outcome,
        gaps: Iterable[tuple[float, float]],
    ) -> None:
        """A run counts only once it is marked as ended, which is done last."""
        from mlflow.entities import Metric, Param

        curve = json.dumps([[round(seconds, 4), cost] for seconds, cost in outcome.curve])
        tags = {
            **{f"lrp.{name}": value for name, value in identity.items()},
            **{f"lrp.provenance.{name}": value for name, value in outcome.provenance.items()},
            **_pieces("lrp.routes", json.dumps(outcome.routes, separators=(",", ":"))),
            **_pieces("lrp.curve", curve),
            "status": outcome.status,
            **({"cause": outcome.cause[:_CHUNK]} if outcome.cause else {}),
            "mlflow.source.name": "lrp",
            "mlflow.user": os.environ.get("USER", "lrp"),
        }
        now = round(1000 * time.time())
        began = now - round(1000 * outcome.measures.get("wall_seconds", 0))
        metrics = [Metric(name, value, now, 0) for name, value in outcome.measures.items()]
        for name, points in (("curve_cost", outcome.curve), ("curve_gap", gaps)):
            metrics += [
                Metric(name, y, began + round(1000 * x), round(1000 * x)) for x, y in points
            ]
        params = [Param(name, str(value)[:_CHUNK]) for name, value in settings.items()]
        with self._guard():
            number = self._client.create_run(self._id(experiment), began, tags, title).info.run_id
            self._client.log_batch(number, metrics, params)
            self._client.set_terminated(
                number, "FAILED" if outcome.status == FAILED else "FINISHED", now
            )

    def runs(self, methods: Iterable[str]) -> dict[str, dict[str, Any]]:
        """By key, from any experiment: the first run that finished, or else the last failure."""
        found: dict[str, dict[str, Any]] = {}
        with self._guard():
            numbers = [experiment.experiment_id for experiment in self._experiments()]
            for method in sorted(methods) if numbers else []:
                token, query = None, f"tags.`lrp.method` = '{method}'"
                while True:
                    page = self._client.search_runs(
                        numbers,
                        query,
                        max_results=_PAGE,
                        order_by=["attributes.end_time ASC"],
                        page_token=token,
                    )
                    for run in page:
                        key = run.data.tags["lrp.key"]
                        ended = run.info.status in ("FINISHED", "FAILED")
                        if ended and (key not in found or found[key]["status"] == FAILED):
                            found[key] = _row(run.data)
                    if not (token := page.token):
                        break
        return found


def _row(data: Any) -> dict[str, Any]:
    tags, prefix = data.tags, "lrp.provenance."
    return {
        **{name: value for name, value in data.metrics.items() if not name.startswith("curve_")},
        **{
            name.removeprefix(prefix): value
            for name, value in tags.items()
            if name.startswith(prefix)
        },
        # Shared between rows, since most runs have the same.
        "parameters": sys.intern(
            ", ".join(
                f"{k[7:]}={v}" for k, v in sorted(data.params.items()) if k.startswith("params.")
            )
        ),
        "status": tags["status"],
        "cause": tags.get("cause", ""),
        "routes": _joined("lrp.routes", tags),
        "curve": json.loads(_joined("lrp.curve", tags)),
    }


def _pieces(prefix: str, text: str) -> dict[str, str]:
    return {f"{prefix}.{i // _CHUNK}": text[i : i + _CHUNK] for i in range(0, len(text), _CHUNK)}


def _joined(prefix: str, tags: Mapping[str, str]) -> str:
    pieces: list[str] = []
    while (key := f"{prefix}.{len(pieces)}") in tags:
        pieces.append(tags[key])
    return "".join(pieces)
