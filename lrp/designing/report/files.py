"""Writes a study in the form that a file's extension names."""

import json
import math
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from lrp.designing.answers.answers import Answers
from lrp.designing.report.page import render_report
from lrp.designing.report.workbook import MOST_STOPS, render_study_workbook
from lrp.formats.saving import save
from lrp.model.errors import InputError
from lrp.model.period import Network

FORMAT = 1
_TABLES = ("depots", "vehicles", "fleet", "unserved", "growth", "moves", "customers")


def render_json(study: Answers) -> str:
    """The networks, the best first, each with the routes of the days on which it was routed."""
    outcome, base = study.outcome, study.outcome.results.period.base
    networks = []
    for network, row in zip(outcome.networks, study.networks.to_dict("records")):
        lost = study.unserved["date"][study.unserved["depots"].map(row["depots"].__eq__)]
        entry = {key: _plain(value) for key, value in row.items()}
        if outcome.results.is_whole(network):
            del entry["cost_error"]
        networks.append(entry | {"unserved_days": list(lost), "days": _days(study, network)})
    content = {
        "format": FORMAT,
        "study": base.name,
        "units": dict(base.units),
        "costs": study.costs.to_dict(),
        **{
            name: [
                {k: _plain(v) for k, v in row.items()}
                for row in getattr(study, name).to_dict("records")
            ]
            for name in _TABLES
        },
        "networks": networks,
    }
    return json.dumps(content, ensure_ascii=False, allow_nan=False) + "\n"


def _plain(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _days(study: Answers, network: Network) -> list[dict[str, Any]]:
    """The network's plans. If they are a sample, each says for how many days it stands."""
    results, days = study.outcome.results, []
    plans, label = results.plans(network), results.period.base.label
    ownership = results.ownership(plans.values())
    weights = results.stands_for(list(plans), network, study.outcome.winner)
    for plan, stands_for in zip(plans.values(), weights):
        day, routes = plan.stops, []
        left_out = dict(enumerate(label("customers", c) for c in day.customers.tolist()))
        for route in plan.routes:
            routes.append({
                "depot_id": label("depots", route.depot),
                "vehicle_id": label("vehicle_types", route.vehicle_type),
                "customer_ids": [left_out.pop(stop) for stop in route.customers],
                **({"reloads": list(route.reloads)} if route.reloads else {}),
            })  # fmt: skip
        entry = {"date": day.label, "weight": day.weight, "cost": plan.cost + ownership}
        if not results.is_whole(network):
            entry["stands_for"] = stands_for
        if left_out:
            entry["unserved_ids"] = list(left_out.values())
        days.append(entry | {"routes": routes})
    return days


_WRITERS: dict[str, Callable[[Answers], str | bytes]] = {
    ".html": render_report,
    ".xlsx": render_study_workbook,
    ".json": render_json,
}


def writing_seconds(paths: Iterable[Path], stops: int) -> float:
    """About how long these files take to write, for a study with so many stops."""
    per_stop = {".html": 7e-5, ".json": 2e-5, ".xlsx": 6e-4 if stops <= MOST_STOPS else 1e-4}
    return stops * sum(per_stop[path.suffix.lower()] for path in paths)


def check_extension(path: Path) -> None:
    if path.suffix.lower() not in _WRITERS:
        raise InputError(f"{path}: the extension must be one of {', '.join(_WRITERS)}")


def save_study(study: Answers, path: Path) -> None:
    check_extension(path)
    save(path, _WRITERS[path.suffix.lower()](study))
