"""What each customer costs, and from where it is served. The costs add up to the total."""

import math

import numpy as np
import pandas as pd

from lrp.designing.outcome import Outcome
from lrp.designing.racing.comparing import Results
from lrp.model.instance import Instance
from lrp.model.orders import Day
from lrp.model.period import Network
from lrp.model.verify import Verdict

_NOWHERE = -1  # the usual depot of a customer who is never served
RULE = (
    "A route's cost is shared among its stops, half by their first kind of load and half by their "
    "distance from the depot. Each customer pays its own handling and skipped orders. A depot's "
    "rent, and the cost of owning its vehicles, are shared by the load that it ships over the "
    "period. The rent of a depot that ships nothing is spread over all customers, in proportion to "
    "their other costs."
)


class Allocation:
    """Adds up the days. The arrays' rows are customers, and their columns are depots."""

    def __init__(self, base: Instance) -> None:
        self._base, shape = base, (len(base.customers), len(base.depots))
        self.visits, self.loads = np.zeros(shape), np.zeros(shape)
        self.routes, self.handling, self.skipped, self.skips = np.zeros((4, shape[0]))

    def add(self, day: Day, instance: Instance, verdict: Verdict) -> None:
        """Add one day's plan. A customer may have several stops, even on one route."""
        demands = np.array([customer.demand for customer in instance.customers])
        for trip in verdict.trips:
            stops, depot = np.array(trip.route.customers), trip.route.depot
            own, far = day.customers[stops], instance.travel(depot, len(instance.depots) + stops)
            # A stop with no direct road from the depot counts as far as the route drives to it.
            far = np.where(far < math.inf, far, [visit.distance for visit in trip.schedule])
            far = np.minimum(far, trip.distance)
            shares, loads = (_shares(demands[stops]) + _shares(far)) / 2, demands[stops]
            np.add.at(self.routes, own, day.weight * trip.cost * shares)
            np.add.at(self.handling, own, day.weight * instance.depots[depot].handling_cost * loads)
            np.add.at(self.visits[:, depot], own, day.weight)
            np.add.at(self.loads[:, depot], own, day.weight * loads)
        for stop in verdict.unserved:
            self.skipped[day.customers[stop]] += day.weight * instance.customers[stop].skip_cost
            self.skips[day.customers[stop]] += day.weight

    def shared(self, due: dict[int, float]) -> np.ndarray:
        """Each customer's share of the costs that are `due` for the period, by depot."""
        shares, idle = np.zeros(len(self.routes)), 0.0
        for depot, cost in due.items():
            if (visits := self.visits[:, depot]).any():
                loads = self.loads[:, depot]
                shares += cost * _shares(loads if loads.any() else visits)
            else:
                idle += cost
        return shares + idle * _shares(shares + self.routes + self.handling + self.skipped)


def customers_of(outcome: Outcome, shares: Allocation) -> pd.DataFrame:
    """A row for each customer, with its usual depot and its part of the winner's costs."""
    results, base, days = outcome.results, outcome.results.period.base, outcome.served_weight
    rents = {depot: base.depots[depot].opening_cost * days for depot in outcome.winner}
    fleets = dict.fromkeys(outcome.winner, 0.0)
    for (depot, kind), count in results.fleet(results.plans(outcome.winner).values()).items():
        fleets[depot] += count * results.period.ownership_costs[kind] * days
    costs = {
        "rent": shares.shared(rents),
        "handling": shares.handling,
        "routes": shares.routes + shares.shared(fleets),
        "skipped": shares.skipped,
    }
    visits = shares.visits.sum(axis=1)
    divisors = np.where(visits, visits, math.nan)
    usual = _usual_depots(results, outcome.winner).tolist()
    customers = range(len(visits))
    names = {"name": [base.name_of("customers", number) for number in customers]}
    return pd.DataFrame(
        {
            "customer": [base.label("customers", number) for number in customers],
            **(names if "customers" in base.names else {}),
            "depot": [None if d == _NOWHERE else base.label("depots", d) for d in usual],
            "depot_share": shares.visits.max(axis=1) / divisors,
            "visits": visits,
            "skips": shares.skips,
            "load": shares.loads.sum(axis=1),
            "cost": sum(costs.values()),
            **{f"{name}_cost": own for name, own in costs.items()},
            "cost_per_visit": sum(costs.values()) / divisors,
        }
    )


def moves_of(outcome: Outcome) -> pd.DataFrame:
    """The customers whose usual depot is another than today.

    A customer who orders only on days that today's depots fail counts as that of the nearest one.
    """
    results, base = outcome.results, outcome.results.period.base
    columns = ["customer", "from_depot", "to_depot"]
    if outcome.today is None:
        return pd.DataFrame(columns=columns)
    old, new = _usual_depots(results, outcome.today), _usual_depots(results, outcome.winner)
    unplanned = np.ones(len(base.customers), bool)
    for day in results.plans(outcome.today):
        unplanned[results.period.days[day].customers] = False
    depots = np.array(sorted(outcome.today))
    distances = base.travel(depots[:, None], len(base.depots) + np.flatnonzero(unplanned))
    old[unplanned] = depots[distances.argmin(axis=0)]
    moving = (old != new) & (old != _NOWHERE) & (new != _NOWHERE)
    rows = [
        (base.label("customers", c), base.label("depots", old[c]), base.label("depots", new[c]))
        for c in np.flatnonzero(moving).tolist()
    ]
    return pd.DataFrame(rows, columns=columns)


def _usual_depots(results: Results, network: Network) -> np.ndarray:
    """For each customer, the depot that serves it most often. A day of no weight breaks ties."""
    base = results.period.base
    visits = np.zeros((len(base.depots), len(base.customers)))
    for day, plan in results.plans(network).items():
        for route in plan.routes:
            served = plan.stops.customers[list(route.customers)]
            np.add.at(visits[route.depot], served, results.needs.urgencies[day])
    return np.where(visits.any(axis=0), visits.argmax(axis=0), _NOWHERE)


def _shares(amounts: np.ndarray) -> np.ndarray:
    """Each amount's share of their sum; equal shares if that is 0."""
    return amounts / amounts.sum() if amounts.any() else np.full(len(amounts), 1 / len(amounts))
