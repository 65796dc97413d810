"""The saved views of an experiment: which runs, columns and charts MLflow shows.

MLflow has no default view, so a page opens on one of ours only if its address names it.
"""

import json
from dataclasses import dataclass
from typing import Any

import pandas as pd

from lrp.lab.interface import summary_runs
from lrp.lab.store.database import Store
from lrp.lab.store.entries import Experiment
from lrp.lab.store.runs import UNUSED, RunPlan

_SAVED_VIEW = "mlflow.sharedViewState."  # before a view's key, in the name of its tag
_DESCRIPTION = "mlflow.note.content"
_SECTION = "lrp-view"  # the id of the group of our charts
_MOST_RUNS_IN_A_CHART = 100
_ADVICE = (
    "To compare variants, use the view Algorithms, which has the means of all their runs. "
    "Do not group single runs: MLflow then averages only the first 100."
)


@dataclass(frozen=True)
class _View:
    key: str  # by which an address names it
    name: str
    tag: str  # which its runs have
    order_by: str
    params: list[str]  # with a column each
    metrics: list[str]  # likewise
    bars: list[str]  # the metrics that have a bar chart

    def state(self) -> dict[str, Any]:
        """Return the view in the form in which MLflow's page saves one."""
        columns = [f"params.`{name}`" for name in self.params]
        columns += [f"metrics.`{name}`" for name in self.metrics]
        charts = [_line_chart("curve_gap"), _line_chart("curve_cost")]
        charts += [_chart("BAR", metric) for metric in self.bars]
        return {
            "searchFilter": f"tags.`{self.tag}` IS NOT NULL and tags.`{UNUSED}` IS NULL",
            "orderByKey": self.order_by,
            "orderByAsc": True,
            "selectedColumns": columns,
            "runsHiddenMode": "SHOW_ALL",
            "compareRunSections": [
                {"uuid": _SECTION, "name": "Cost and gap", "display": True, "isReordered": True}
            ],
            "compareRunCharts": charts,
            "isAccordionReordered": True,
        }


_ALGORITHMS = _View(
    key="lrp",
    name="Algorithms",
    tag=summary_runs.SUMMARY,
    order_by="metrics.`gap`",
    params=["source"],
    metrics=["gap", "cost", "cpu_seconds", "gap_sd", "cost_sd", "instances"],
    bars=["gap", "gap_sd"],
)
_SINGLE_RUNS = _View(
    key="lrp-runs",
    name="Single runs (for means, see Algorithms)",
    tag="lrp.key",
    order_by="attributes.start_time",
    params=["variant", "instance", "seed"],
    metrics=["gap", "cost", "cpu_seconds"],
    bars=["gap"],
)


def show(store: Store, plan: RunPlan, runs: pd.DataFrame) -> None:
    """Bring what the interface shows of this experiment up to date."""
    experiment = store.experiment(plan.name)
    summary_runs.refresh(store, experiment, plan, runs)
    tags = {}
    # MLflow's menu lists the latest view first.
    for created, view in enumerate([_SINGLE_RUNS, _ALGORITHMS], start=1):
        saved = {"name": view.name, "createdAt": created, "state": json.dumps(view.state())}
        tags[_SAVED_VIEW + view.key] = json.dumps(saved)
    # A description that the user wrote is kept, but our advice alone gets the link.
    if experiment.tags.get(_DESCRIPTION) in (None, _ADVICE):
        tags[_DESCRIPTION] = f"[Compare the algorithms]({address(experiment)}). {_ADVICE}"
    store.tag_experiment(experiment, tags)
    # Release 1.1 saved a view that ranked the variants by the first hundred runs alone.
    store.untag_experiment(experiment, f"{_SAVED_VIEW}lrp-grouped")


def address(experiment: Experiment) -> str:
    """Return the address of the experiment's view Algorithms, from the sign # on."""
    query = f"workflowType=machine_learning&viewStateShareKey={_ALGORITHMS.key}"
    return f"#/experiments/{experiment.id}/runs?{query}"


def _chart(kind: str, metric: str, **settings: object) -> dict[str, Any]:
    return {
        "type": kind,
        **settings,
        "metricKey": metric,
        "metricSectionId": _SECTION,
        "runsCountToCompare": _MOST_RUNS_IN_A_CHART,
        "deleted": False,
        "uuid": metric,
        "isGenerated": False,
    }


def _line_chart(metric: str) -> dict[str, Any]:
    return _chart(
        "LINE",
        metric,
        xAxisKey="step",
        xAxisScaleType="log",
        scaleType="linear",
        lineSmoothness=0,
        useGlobalLineSmoothing=True,
        yAxisKey="metric",
        range={},
    )
