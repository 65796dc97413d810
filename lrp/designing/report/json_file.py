"""A study as JSON: its tables, and each reported network with its routes."""

import json
import math
from typing import Any

import pandas as pd

from lrp.designing.answers.answers import Answers
from lrp.designing.runs import Routed
from lrp.model.instance import Instance
from lrp.model.period import Network
from lrp.model.solution import Route

FORMAT = 1
_TABLES = ("depots", "vehicles", "fleet", "unserved", "growth", "moves", "customers")


def render_json(study: Answers) -> str:
    """The text of the study's .json file, as docs/design.md describes it."""
    base = study.outcome.results.period.base
    content = {
        "format": FORMAT,
        "study": base.name,
        "units": dict(base.units),
        "costs": study.costs.to_dict(),
        **{name: _records(getattr(study, name)) for name in _TABLES},
        "networks": _networks(study),
    }
    return json.dumps(content, ensure_ascii=False, allow_nan=False) + "\n"


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """The table's rows, with None for the numbers that JSON cannot hold."""

    def plain(value: Any) -> Any:
        return None if isinstance(value, float) and not math.isfinite(value) else value

    return [{key: plain(value) for key, value in row.items()} for row in table.to_dict("records")]


def _networks(study: Answers) -> list[dict[str, Any]]:
    """The networks, the best first, each with the routes of the days on which it was routed."""
    entries = _records(study.networks)
    unserved = list(study.unserved.itertuples())
    for network, entry in zip(study.outcome.networks, entries):
        if study.outcome.results.is_whole(network):
            del entry["cost_error"]
        entry["unserved_days"] = [row.date for row in unserved if row.depots == entry["depots"]]
        entry["days"] = _days(study, network)
    return entries


def _days(study: Answers, network: Network) -> list[dict[str, Any]]:
    """The network's plans. If they are a sample, each says for how many days it stands."""
    results = study.outcome.results
    plans = results.plans(network)
    ownership = results.ownership(plans.values())
    weights = results.stands_for(list(plans), network, study.outcome.winner)
    entries = []
    for plan, stands_for in zip(plans.values(), weights):
        day = plan.stops
        entry = {"date": day.label, "weight": day.weight, "cost": plan.cost + ownership}
        if not results.is_whole(network):
            entry["stands_for"] = stands_for
        entries.append(entry | _plan(plan, results.period.base))
    return entries


def _plan(plan: Routed, base: Instance) -> dict[str, Any]:
    """The plan's routes, and the customers of any stops that it skips."""
    ids = [base.label("customers", customer) for customer in plan.stops.customers.tolist()]
    served = {stop for route in plan.routes for stop in route.customers}
    entry: dict[str, Any] = {}
    if skipped := [customer for stop, customer in enumerate(ids) if stop not in served]:
        entry["unserved_ids"] = skipped
    entry["routes"] = [_route(route, ids, base) for route in plan.routes]
    return entry


def _route(route: Route, customer_ids: list[str], base: Instance) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "depot_id": base.label("depots", route.depot),
        "vehicle_id": base.label("vehicle_types", route.vehicle_type),
        "customer_ids": [customer_ids[stop] for stop in route.customers],
    }
    if route.reloads:
        entry["reloads"] = list(route.reloads)
    return entry
