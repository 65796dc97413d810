"""Talks to a store through MLflow's client, which takes seconds to load."""

import logging
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from lrp.lab.store.entries import CURVE_PREFIX, STEPS, Curves, Experiment, Run

# -P keeps the user's own modules in the working folder from hiding those that MLflow imports.
MLFLOW_COMMAND = (sys.executable, "-P", "-m", "mlflow")
# The environment in which MLflow sends nothing out, prints no hints and soon gives up on a server.
QUIET = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_MODEL_CATALOG_URI": "",
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "3",
    "MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR": "1",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    "MLFLOW_DISABLE_AGENT_HINT": "1",
}
_RUNS_PER_PAGE = 2000
_MOST_EXPERIMENTS = 50_000  # that MLflow gives in one answer


def load_mlflow() -> Any:
    """Import and return MLflow, with the settings of `QUIET` that the user has not made."""
    for name, value in QUIET.items():
        os.environ.setdefault(name, value)
    import mlflow

    for name in ("mlflow", "alembic", "urllib3"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    return mlflow


class Client:
    """The store at an address, with its experiments and runs as plain data."""

    def __init__(self, uri: str) -> None:
        self._uri = uri

    @property
    def uri(self) -> str:
        """The address under which MLflow opens the store."""
        return self._uri

    @cached_property
    def api(self) -> Any:
        """MLflow's own client for the store, which is loaded when it is first needed."""
        return load_mlflow().MlflowClient(self.uri)

    def experiments(self) -> list[Experiment]:
        """Return all experiments, the deleted ones too."""
        found = self.api.search_experiments(
            view_type=load_mlflow().entities.ViewType.ALL, max_results=_MOST_EXPERIMENTS
        )
        return [_plain_experiment(experiment) for experiment in found]

    def runs(
        self, experiment_ids: Sequence[str], tag: str, values: Sequence[str] | None = None
    ) -> list[Run]:
        """Return the runs that have the tag, with one of `values` if these are given.

        Deleted and unfinished runs are among them.
        """
        if not experiment_ids:
            return []
        # MLflow's filters have no "or", so each value needs a search of its own.
        conditions = ["LIKE '%'"] if values is None else [f"= '{value}'" for value in values]
        found: list[Run] = []
        for condition in conditions:
            found.extend(self._search(experiment_ids, f"tags.`{tag}` {condition}"))
        return found

    def _search(self, experiment_ids: Sequence[str], condition: str) -> Iterator[Run]:
        token = None
        while True:
            page = self.api.search_runs(
                experiment_ids,
                filter_string=condition,
                run_view_type=load_mlflow().entities.ViewType.ALL,
                max_results=_RUNS_PER_PAGE,
                page_token=token,
            )
            yield from map(_plain_run, page)
            token = page.token
            if not token:
                return

    def untag_run(self, run_id: str, key: str) -> None:
        """Take a tag off a run, unless another command has just done so."""
        with _unless_gone():
            self.api.delete_tag(run_id, key)

    def untag_experiment(self, experiment_id: str, key: str) -> None:
        """Take a tag off an experiment, unless another command has just done so."""
        with _unless_gone():
            self.api.delete_experiment_tag(experiment_id, key)

    def write(self, run: Run, curves: Curves) -> None:
        """Add a run with its curves. It counts only once it is marked as ended, which is last."""
        entities = load_mlflow().entities
        metrics = [
            entities.Metric(name, value, timestamp=run.ended, step=0)
            for name, value in run.metrics.items()
        ]
        for name, values in curves.items():
            metrics += [
                entities.Metric(name, value, timestamp=run.began + step, step=step)
                for step, value in zip(STEPS, values)
            ]
        params = [entities.Param(name, value) for name, value in run.params.items()]
        tags = {key: value for key, value in run.tags.items() if key != "mlflow.runName"}
        created = self.api.create_run(
            run.experiment_id, start_time=run.began, tags=tags, run_name=run.title
        )
        self.api.log_batch(created.info.run_id, metrics, params)
        self.api.set_terminated(created.info.run_id, run.status, run.ended)


@contextmanager
def _unless_gone() -> Iterator[None]:
    try:
        yield
    except load_mlflow().MlflowException as error:
        if error.error_code != "RESOURCE_DOES_NOT_EXIST":
            raise


def _plain_experiment(experiment: Any) -> Experiment:
    return Experiment(
        id=experiment.experiment_id,
        name=experiment.name,
        active=experiment.lifecycle_stage == "active",
        tags=experiment.tags,
    )


def _plain_run(run: Any) -> Run:
    metrics: Mapping[str, float] = run.data.metrics
    return Run(
        id=run.info.run_id,
        experiment_id=run.info.experiment_id,
        title=run.info.run_name,
        status=run.info.status,
        active=run.info.lifecycle_stage == "active",
        began=run.info.start_time,
        ended=run.info.end_time or 0,
        tags=run.data.tags,
        params=run.data.params,
        metrics={key: value for key, value in metrics.items() if not key.startswith(CURVE_PREFIX)},
    )
