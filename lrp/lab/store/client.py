"""Talks to a store through MLflow's client, which takes seconds to load."""

import logging
import os
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any

from lrp.lab.store.entries import STEPS, Experiment, Run

_PAGE = 2000
_ALL = 3  # MLflow's ViewType: the deleted too
QUIET = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_MODEL_CATALOG_URI": "",
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "3",
    "MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR": "1",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    "MLFLOW_DISABLE_AGENT_HINT": "1",
}


def load_mlflow() -> Any:
    for name, value in QUIET.items():
        os.environ.setdefault(name, value)
    import mlflow

    for name in ("mlflow", "alembic", "urllib3"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    return mlflow


class Client:
    def __init__(self, uri: str) -> None:
        self._uri = uri

    @property
    def uri(self) -> str:
        return self._uri

    @cached_property
    def api(self) -> Any:
        return load_mlflow().MlflowClient(self.uri)

    def experiments(self) -> list[Experiment]:
        return [
            Experiment(e.experiment_id, e.name, e.lifecycle_stage == "active", e.tags)
            for e in self.api.search_experiments(_ALL, max_results=50_000)
        ]

    def runs(
        self, experiments: Sequence[str], tag: str, values: Sequence[str] | None = None
    ) -> Iterator[Run]:
        """Those that have the tag, with one of `values` if these are given."""
        tests = ["LIKE '%'"] if values is None else [f"= '{value}'" for value in values]
        for test in tests if experiments else []:
            search = partial(self.api.search_runs, experiments, f"tags.`{tag}` {test}", _ALL, _PAGE)
            yield from map(_plain, page := search())
            while page.token:
                yield from map(_plain, page := search(page_token=page.token))

    def tag_runs(self, runs: Sequence[str], key: str, value: str | None) -> None:
        """None takes the tag off."""
        for run in runs:
            self.api.delete_tag(run, key) if value is None else self.api.set_tag(run, key, value)

    def write(self, run: Run, curves: Mapping[str, Sequence[float]]) -> None:
        """A run counts only once it is marked as ended, which is done last."""
        kinds = load_mlflow().entities
        metrics = [kinds.Metric(name, value, run.ended, 0) for name, value in run.metrics.items()]
        for name, values in curves.items():
            metrics += [kinds.Metric(name, y, run.began + x, x) for x, y in zip(STEPS, values)]
        tags = {key: value for key, value in run.tags.items() if key != "mlflow.runName"}
        number = self.api.create_run(run.experiment, run.began, tags, run.title).info.run_id
        self.api.log_batch(number, metrics, [kinds.Param(*each) for each in run.params.items()])
        self.api.set_terminated(number, run.status, run.ended)


def _plain(run: Any) -> Run:
    info, data = run.info, run.data
    metrics = {name: x for name, x in data.metrics.items() if not name.startswith("curve_")}
    state = info.status, info.lifecycle_stage == "active", info.start_time, info.end_time or 0
    return Run(
        info.run_id, info.experiment_id, info.run_name, *state, data.tags, data.params, metrics
    )
