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
    """Shares the costs of the days' plans among the customers, by the `RULE`.

    Each array has a row for each customer, and counts each day with its weight.
    """

    def __init__(self, base: Instance) -> None:
        customers = len(base.customers)
        self.visits = np.zeros((customers, len(base.depots)))  # from each depot
        self.loads = np.zeros((customers, len(base.depots)))
        self.skips = np.zeros(customers)
        self.route_costs = np.zeros(customers)
        self.handling_costs = np.zeros(customers)
        self.skip_costs = np.zeros(customers)

    def add(self, day: Day, instance: Instance, verdict: Verdict) -> None:
        """Add one day's plan. A customer may have several stops, even on one route."""
        demands = np.array([customer.demand for customer in instance.customers])
        for driven in verdict.trips:
            depot = driven.route.depot
            stops = np.array(driven.route.customers)
            customers = day.customers[stops]
            loads = demands[stops]
            direct = instance.travel(depot, len(instance.depots) + stops)
            # A stop with no direct road from the depot counts as far as the route drives to it.
            along_route = [visit.distance for visit in driven.schedule]
            distances = np.where(direct < math.inf, direct, along_route)
            distances = np.minimum(distances, driven.distance)
            shares = (_shares(loads) + _shares(distances)) / 2
            handling = day.weight * instance.depots[depot].handling_cost * loads
            np.add.at(self.route_costs, customers, day.weight * driven.cost * shares)
            np.add.at(self.handling_costs, customers, handling)
            np.add.at(self.visits[:, depot], customers, day.weight)
            np.add.at(self.loads[:, depot], customers, day.weight * loads)
        for stop in verdict.unserved:
            self.skip_costs[day.customers[stop]] += day.weight * instance.customers[stop].skip_cost
            self.skips[day.customers[stop]] += day.weight

    def shared(self, due: dict[int, float]) -> np.ndarray:
        """Each customer's share of the costs that are `due` for the period, by depot."""
        shares = np.zeros(len(self.visits))
        idle = 0.0  # the costs of the depots that ship nothing
        for depot, cost in due.items():
            visits = self.visits[:, depot]
            if visits.any():
                loads = self.loads[:, depot]
                shares += cost * _shares(loads if loads.any() else visits)
            else:
                idle += cost
        other_costs = shares + self.route_costs + self.handling_costs + self.skip_costs
        return shares + idle * _shares(other_costs)


def customers_of(outcome: Outcome, allocation: Allocation) -> pd.DataFrame:
    """A row for each customer, with its usual depot and its part of the winner's costs."""
    results = outcome.results
    base = results.period.base
    days = outcome.served_weight
    rents = {depot: base.depots[depot].opening_cost * days for depot in outcome.winner}
    fleet_costs = dict.fromkeys(outcome.winner, 0.0)
    for (depot, kind), count in outcome.fleet.items():
        fleet_costs[depot] += count * results.period.ownership_costs[kind] * days
    costs = {
        "rent_cost": allocation.shared(rents),
        "handling_cost": allocation.handling_costs,
        "routes_cost": allocation.route_costs + allocation.shared(fleet_costs),
        "skipped_cost": allocation.skip_costs,
    }
    total = sum(costs.values())
    visits = allocation.visits.sum(axis=1)
    divisors = np.where(visits, visits, math.nan)
    usual = _usual_depots(results, outcome.winner).tolist()
    customers = range(len(base.customers))
    identity: dict[str, list] = {"customer": [base.label("customers", each) for each in customers]}
    if "customers" in base.names:
        identity["name"] = [base.name_of("customers", each) for each in customers]
    return pd.DataFrame(
        {
            **identity,
            "depot": [
                None if depot == _NOWHERE else base.label("depots", depot) for depot in usual
            ],
            "depot_share": allocation.visits.max(axis=1) / divisors,
            "visits": visits,
            "skips": allocation.skips,
            "load": allocation.loads.sum(axis=1),
            "cost": total,
            **costs,
            "cost_per_visit": total / divisors,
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
    old = _usual_depots(results, outcome.today)
    new = _usual_depots(results, outcome.winner)
    unplanned = np.ones(len(base.customers), bool)
    for day in results.plans(outcome.today):
        unplanned[results.period.days[day].customers] = False
    depots = np.array(sorted(outcome.today))
    distances = base.travel(depots[:, None], len(base.depots) + np.flatnonzero(unplanned))
    old[unplanned] = depots[distances.argmin(axis=0)]
    moving = (old != new) & (old != _NOWHERE) & (new != _NOWHERE)
    rows = [
        (
            base.label("customers", customer),
            base.label("depots", old[customer]),
            base.label("depots", new[customer]),
        )
        for customer in np.flatnonzero(moving).tolist()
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
