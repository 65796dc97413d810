"""The tables on how the winner works: its days, its depots and its customers."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lrp.designing.answers.customers import Allocation, customers_of
from lrp.designing.needs import delivered
from lrp.designing.outcome import Outcome
from lrp.designing.racing.comparing import Results
from lrp.formats.plans.stop_lists import depot_rows
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.orders import Day
from lrp.model.period import Network
from lrp.model.verify import Verdict, verify

_DAY_COLUMNS = ["date", "weight", "cost", "routes", "stops", "skipped", "distance"]


class Operations(NamedTuple):
    """The members of a `Study` that need the verdict on each day's plan."""

    days: pd.DataFrame
    depot_days: pd.DataFrame
    depots: pd.DataFrame
    customers: pd.DataFrame


def verified_days(results: Results, network: Network) -> Iterator[tuple[Day, Instance, Verdict]]:
    """Yield the stops of each day on which the network has a plan, with the verdict on that plan.

    A verdict's cost of vehicles includes that of having the network's fleet for one day.
    """
    plans = results.plans(network)
    ownership = results.ownership(plans.values())
    for plan in plans.values():
        instance = results.period.instance_of(plan.stops, network)
        assert plan.solution is not None
        verdict = verify(instance, plan.solution)
        verdict = replace(verdict, vehicle_cost=verdict.vehicle_cost + ownership)
        yield plan.stops, instance, verdict


def operations_of(outcome: Outcome) -> Operations:
    """Go once through the winner's days, and add up its tables."""
    results = outcome.results
    allocation = Allocation(results.period.base)
    days: list[dict[str, Any]] = []
    depots: list[dict[str, Any]] = []
    kinds = _shown_kinds(results)
    for day, instance, verdict in verified_days(results, outcome.winner):
        allocation.add(day, instance, verdict)
        head = {"date": day.label, "weight": day.weight}
        days.append(head | _day_row(verdict, kinds))
        depots += [head | row for row in depot_rows(instance, verdict)]
    loads = [f"load{kind}" for kind in kinds]
    amounts = [name + kind for kind in kinds for name in ("load", "capacity")]
    depot_days = pd.DataFrame(depots, columns=["date", "weight", "depot", "routes", *amounts])
    depot_days = depot_days.astype(dict.fromkeys(amounts, float)).fillna(dict.fromkeys(loads, 0.0))
    return Operations(
        days=pd.DataFrame(days, columns=[*_DAY_COLUMNS, *loads]),
        depot_days=depot_days,
        depots=_depots(outcome, depot_days, kinds),
        customers=customers_of(outcome, allocation),
    )


def _shown_kinds(results: Results) -> list[str]:
    """The suffixes of the kinds of load that get columns: the first, and any that is ordered."""
    loads = zip(LOAD_KINDS, results.needs.loads.T)
    return [kind for kind, daily in loads if kind == LOAD_KINDS[0] or daily.any()]


def _day_row(verdict: Verdict, kinds: list[str]) -> dict[str, Any]:
    routes = verdict.trips
    row = {
        "cost": verdict.cost,
        "routes": len(routes),
        "stops": sum(len(driven.route.customers) for driven in routes),
        "skipped": len(verdict.unserved),
        "distance": math.fsum(driven.distance for driven in routes),
    }
    for kind in kinds:
        number = LOAD_KINDS.index(kind)
        row[f"load{kind}"] = math.fsum(delivered(driven, number) for driven in routes)
    return row


def _mean(values: pd.Series, weights: pd.Series) -> float:
    return float(np.average(values, weights=weights)) if np.sum(weights) else math.nan


def _depots(outcome: Outcome, depot_days: pd.DataFrame, kinds: list[str]) -> pd.DataFrame:
    """A row for each of the winner's depots, which sums up its days."""
    base = outcome.results.period.base
    rows = []
    for number, name in zip(sorted(outcome.winner), outcome.names(outcome.winner)):
        depot = base.depots[number]
        days = depot_days[depot_days["depot"] == name]
        row: dict[str, Any] = {"depot": name}
        if "depots" in base.names:
            row["name"] = base.name_of("depots", number)
        row["rent"] = depot.opening_cost * outcome.served_weight
        row["mean_routes"] = _mean(days["routes"], days["weight"])
        row["peak_routes"] = days["routes"].max()
        for kind in kinds:
            capacity = getattr(depot, f"capacity{kind}")
            row[f"mean_load{kind}"] = _mean(days[f"load{kind}"], days["weight"])
            row[f"peak_load{kind}"] = days[f"load{kind}"].max()
            row[f"capacity{kind}"] = capacity if capacity < math.inf else math.nan
        use = use_of(days)
        row["mean_use"] = _mean(use, days["weight"])
        row["peak_use"] = use.max()
        fullness = use.fillna(days["load"])  # a depot with no capacity peaks with its load
        row["peak_date"] = days["date"][fullness.idxmax()] if len(days) else None
        rows.append(row)
    return pd.DataFrame(rows)


def use_of(depot_days: pd.DataFrame) -> pd.Series:
    """The share of its capacity that each row's depot ships, in its fullest kind of load.

    It is not a number if the depot has no capacity.
    """
    kinds = [kind for kind in LOAD_KINDS if f"load{kind}" in depot_days]
    shares = (depot_days[f"load{kind}"] / depot_days[f"capacity{kind}"] for kind in kinds)
    return pd.concat(shares, axis=1).max(axis=1)
