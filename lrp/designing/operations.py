"""The tables on how the winner works: its days, its depots, its vehicles and its customers."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lrp.designing.allocation import Allocation
from lrp.designing.comparing import Results
from lrp.designing.needs import Network, with_network
from lrp.designing.outcome import Outcome
from lrp.formats.plans.stop_lists import depot_rows
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.period import Day
from lrp.model.verify import Verdict, verify


class Operations(NamedTuple):
    days: pd.DataFrame
    depot_days: pd.DataFrame
    depots: pd.DataFrame
    vehicles: pd.DataFrame
    customers: pd.DataFrame


def verified_days(results: Results, network: Network) -> Iterator[tuple[Day, Instance, Verdict]]:
    """Yield each day on which the network has a plan, with the verdict on that plan."""
    for number, plan in results.plans(network).items():
        instance = with_network(results.period.instance(number), network)
        assert plan.solution
        yield results.period.days[number], instance, verify(instance, plan.solution)


def operations_of(outcome: Outcome) -> Operations:
    results, base = outcome.results, outcome.results.period.base
    allocation, days, depots, fleets = Allocation(base), list[dict[str, Any]](), [], []
    kinds = [
        kind for kind, loads in zip(LOAD_KINDS, results.needs.loads.T) if loads.any() or not kind
    ]
    for day, instance, verdict in verified_days(results, outcome.winner):
        allocation.add(day, instance, verdict)
        head = {"date": day.label, "weight": day.weight}
        days.append(head | _day_row(verdict, kinds))
        depots += [head | row for row in depot_rows(instance, verdict)]
        fleets.append(Counter(trip.route.vehicle_type for trip in verdict.trips))
    loads = [name + kind for kind in kinds for name in ("load", "capacity")]
    depot_days = pd.DataFrame(depots, columns=["date", "weight", "depot", "routes", *loads])
    depot_days = depot_days.astype(dict.fromkeys(loads, float)).fillna(
        {f"load{k}": 0.0 for k in kinds}
    )
    return Operations(
        days=pd.DataFrame(
            days,
            columns=[
                "date",
                "weight",
                "cost",
                "routes",
                "stops",
                "skipped",
                "distance",
                *(f"load{k}" for k in kinds),
            ],
        ),
        depot_days=depot_days,
        depots=_depots(outcome, depot_days, kinds),
        vehicles=_vehicles(base, fleets, days),
        customers=_customers(outcome, allocation),
    )


def _day_row(verdict: Verdict, kinds: list[str]) -> dict[str, Any]:
    trips = verdict.trips
    return {
        "cost": verdict.cost,
        "routes": len(trips),
        "stops": sum(len(trip.route.customers) for trip in trips),
        "skipped": len(verdict.unserved),
        "distance": math.fsum(trip.distance for trip in trips),
    } | {
        f"load{kind}": math.fsum(x for trip in trips for x in trip.loads[number : number + 1])
        for number, kind in enumerate(LOAD_KINDS)
        if kind in kinds
    }


def _mean(values: Any, weights: Any) -> float:
    return float(np.average(values, weights=weights)) if np.sum(weights) else math.nan


def _depots(outcome: Outcome, depot_days: pd.DataFrame, kinds: list[str]) -> pd.DataFrame:
    """A depot's use is the share of its capacity that it ships, in its fullest kind of load."""
    base, rows = outcome.results.period.base, []
    for number, name in zip(sorted(outcome.winner), outcome.names(outcome.winner)):
        own, depot = depot_days[depot_days["depot"] == name], base.depots[number]
        row: dict[str, Any] = {
            "depot": name,
            "rent": depot.opening_cost * outcome.results.weights.sum(),
        }
        row |= {
            "mean_routes": _mean(own["routes"], own["weight"]),
            "peak_routes": own["routes"].max(),
        }
        for kind in kinds:
            loads, capacity = own[f"load{kind}"], getattr(depot, f"capacity{kind}")
            row |= {
                f"mean_load{kind}": _mean(loads, own["weight"]),
                f"peak_load{kind}": loads.max(),
            }
            row[f"capacity{kind}"] = capacity if capacity < math.inf else math.nan
        use = use_of(own)
        peak = use.fillna(own["load"]).idxmax() if len(own) else None
        row |= {"mean_use": _mean(use, own["weight"]), "peak_use": use.max()}
        rows.append(row | {"peak_date": None if peak is None else own["date"][peak]})
    return pd.DataFrame(rows)


def use_of(depot_days: pd.DataFrame) -> pd.Series:
    """For each row, the fullest share of a capacity; not a number if the depot has none."""
    kinds = [kind for kind in LOAD_KINDS if f"load{kind}" in depot_days]
    shares = (depot_days[f"load{kind}"] / depot_days[f"capacity{kind}"] for kind in kinds)
    return pd.concat(shares, axis=1).max(axis=1)


def _vehicles(
    base: Instance, fleets: list[Counter[int]], days: list[dict[str, Any]]
) -> pd.DataFrame:
    """A usual day is the median one. The last row is for all types together."""
    types, weights = (
        range(len(base.vehicle_types)),
        np.array([day["weight"] for day in days]) + 1e-9,
    )
    counts = [(base.label("vehicle_types", t), [fleet[t] for fleet in fleets]) for t in types]
    rows = [
        {
            "vehicle": name,
            "usual": int(np.quantile(own, 0.5, weights=weights, method="inverted_cdf")),
            "peak": max(own),
            "peak_date": days[int(np.argmax(own))]["date"],
        }
        for name, own in [*counts, ("all types", [fleet.total() for fleet in fleets])]
        if any(own)
    ]
    return pd.DataFrame(rows, columns=["vehicle", "usual", "peak", "peak_date"])


def _customers(outcome: Outcome, shares: Allocation) -> pd.DataFrame:
    """A customer's depot is the one that serves it most often."""
    results, base = outcome.results, outcome.results.period.base
    due = {
        depot: base.depots[depot].opening_cost * results.weights.sum() for depot in outcome.winner
    }
    visits, main = shares.visits.sum(axis=1), shares.visits.argmax(axis=1).tolist()
    costs = {
        "rent": shares.rents(due),
        "handling": shares.handling,
        "routes": shares.routes,
        "skipped": shares.skipped,
    }
    table = pd.DataFrame(
        {
            "customer": [base.label("customers", number) for number in range(len(visits))],
            "depot": [
                base.label("depots", depot) if count else None for depot, count in zip(main, visits)
            ],
            "depot_share": shares.visits.max(axis=1) / np.where(visits, visits, math.nan),
            "visits": visits,
            "skips": shares.skips,
            "load": shares.loads.sum(axis=1),
            "cost": sum(costs.values()),
            **{f"{name}_cost": own for name, own in costs.items()},
        }
    )
    return table.assign(cost_per_visit=table["cost"] / np.where(visits, visits, math.nan))


def moves_of(outcome: Outcome) -> pd.DataFrame:
    """The customers whose usual depot is another than today, on the days that both were routed."""
    results, base = outcome.results, outcome.results.period.base
    columns = ["customer", "from_depot", "to_depot"]
    if outcome.today is None:
        return pd.DataFrame(columns=columns)
    days = results.common_days(outcome.today, outcome.winner)

    def usual_depots(network: Network) -> np.ndarray:
        visits, plans = np.zeros((len(base.customers), len(base.depots))), results.plans(network)
        for day in days:
            for route in getattr(plans[day].solution, "routes", ()):
                own = results.period.days[day].customers[list(route.customers)]
                visits[own, route.depot] += results.weights[day] + 1e-9
        return np.where(visits.any(axis=1), visits.argmax(axis=1), -1)

    old, new = usual_depots(outcome.today), usual_depots(outcome.winner)
    rows = [
        (base.label("customers", c), base.label("depots", old[c]), base.label("depots", new[c]))
        for c in np.flatnonzero((old != new) & (old >= 0) & (new >= 0)).tolist()
    ]
    return pd.DataFrame(rows, columns=columns)
