"""The saved views of an experiment: which runs, columns and charts MLflow shows."""

import json
from typing import Any

import pandas as pd

from lrp.lab.interface import summary_runs
from lrp.lab.store.database import Store
from lrp.lab.store.entries import Experiment
from lrp.lab.store.runs import UNUSED, RunPlan

_IN_USE = f"tags.`{UNUSED}` IS NULL"


def _view(kind: str, params: list[str], metrics: list[str], bars: list[str]) -> dict[str, Any]:
    line: dict[str, Any] = {
        "type": "LINE",
        "xAxisKey": "step",
        "xAxisScaleType": "log",
        "scaleType": "linear",
    }
    line |= {"lineSmoothness": 0, "useGlobalLineSmoothing": True, "yAxisKey": "metric", "range": {}}
    charts: list[dict[str, Any]] = [
        *({**line, "metricKey": f"curve_{name}"} for name in ("gap", "cost")),
        *({"type": "BAR", "metricKey": name} for name in bars),
    ]
    shared = {"metricSectionId": "lrp-view", "runsCountToCompare": 100, "deleted": False}
    return {
        "searchFilter": f"tags.`{kind}` IS NOT NULL and {_IN_USE}",
        "orderByKey": "attributes.start_time",
        "orderByAsc": True,
        "selectedColumns": [f"params.`{x}`" for x in params] + [f"metrics.`{x}`" for x in metrics],
        "runsHiddenMode": "SHOW_ALL",
        "compareRunSections": [
            {"uuid": "lrp-view", "name": "Cost and gap", "display": True, "isReordered": True}
        ],
        "compareRunCharts": [
            {**c, **shared, "uuid": c["metricKey"], "isGenerated": False} for c in charts
        ],
        "isAccordionReordered": True,
    }


_FIGURES = ["gap", "cost", "cpu_seconds"]
ALGORITHMS = _view(
    summary_runs.SUMMARY,
    ["source"],
    [*_FIGURES, "gap_sd", "cost_sd", "instances"],
    ["gap", "gap_sd"],
) | {"orderByKey": "metrics.`gap`"}
RUNS = _view("lrp.key", ["variant", "instance", "seed"], _FIGURES, ["gap"])
_DESCRIPTION = (
    "To compare variants, use the view Algorithms, which has the means of all their runs. "
    "Do not group single runs: MLflow then averages only the first 100."
)
_VIEWS = {
    "lrp": ("Algorithms", ALGORITHMS),
    "lrp-runs": ("Single runs (for means, see Algorithms)", RUNS),
}


def show(store: Store, plan: RunPlan, runs: pd.DataFrame) -> None:
    """Bring what the interface shows of this experiment up to date."""
    experiment = store.experiment(plan.name)
    summary_runs.refresh(store, experiment, plan, runs)
    saved = {
        f"mlflow.sharedViewState.{key}": json.dumps(
            {"name": name, "createdAt": len(_VIEWS) - rank, "state": json.dumps(state)}
        )
        for rank, (key, (name, state)) in enumerate(_VIEWS.items())
    }
    if "mlflow.note.content" not in experiment.tags:
        saved["mlflow.note.content"] = _DESCRIPTION
    store.tag_experiment(experiment, saved)
    # Release 1.1 saved a view that ranked the variants by the first hundred runs alone.
    store.untag_experiment(experiment, "mlflow.sharedViewState.lrp-grouped")


def address(experiment: Experiment, shared: bool) -> str:
    """On a `shared` server, which does not run our app, the address must name the view."""
    page = f"/#/experiments/{experiment.id}/runs?workflowType=machine_learning"
    return page + "&viewStateShareKey=lrp" * shared
