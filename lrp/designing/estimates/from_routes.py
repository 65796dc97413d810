"""The estimate of a network from the days that other networks have routed.

A route can be moved to any site at a known cost. A network takes over whichever plan of a day is
then cheapest, within its depots' room. So a day whose routes drive far points at the site that it
lacks, and a thin day counts with the half-empty routes that it really has.
"""

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from lrp.designing.estimates.moving import Mover
from lrp.designing.estimates.pricing import Plans, Space, price_networks
from lrp.designing.racing.comparing import Results
from lrp.designing.runs import Routed
from lrp.lns.depots.transport import TransportProblem, new_flows
from lrp.model.period import Network
from lrp.model.verify import verify

_MOST_CELLS = 10_000_000  # routes times sites
_ENOUGH_ROUTES = 6000  # beyond these, a day gets no second plan
_BARRED = 3  # a route costs so many times its own cost from a site that cannot drive it
_CRUMB = 1e-6  # the load that an empty route counts as, as a share of the greatest


class MovedPlan(NamedTuple):
    """A plan, with a row for each route."""

    costs: np.ndarray  # from each site
    loads: np.ndarray
    ownership: np.ndarray
    skip_cost: float


class RoutesEstimate:
    """Prices networks by the plans that the `results` had at the last `update`."""

    def __init__(self, results: Results) -> None:
        self._results, needs = results, results.needs
        # Only the kind of load for which the depots are tightest is looked at.
        tightness = needs.loads.sum(axis=0) / np.maximum(needs.rooms.sum(axis=0), 1e-300)
        self._kind = int(tightness.argmax())
        self._moved: dict[Hashable, MovedPlan] = {}
        self.points = 0

    def update(self, networks: Sequence[Network]) -> bool:
        """Take the plans of these networks, the first ones' first. Return whether there are any."""
        if not (chosen := self._chosen(networks)):
            return False
        moved = {}
        for day, own in chosen.items():
            for key, (network, plan) in own.items():
                moved[key] = self._moved.get(key) or self._move(network, day, plan)
        self._moved, plans = moved, list(moved.values())

        loads = np.concatenate([plan.loads for plan in plans])
        crumb = _CRUMB * loads.max(initial=0) or 1.0
        loads = np.maximum(loads, crumb)
        sizes = [len(plan.loads) for plan in plans]
        rooms = self._results.needs.rooms[:, self._kind] + crumb * max(sizes)
        weights = self._results.sample.stands_for(list(chosen))
        self._plans = Plans(
            unit_costs=np.concatenate([plan.costs for plan in plans]) / loads[:, None],
            loads=loads,
            ownership=np.concatenate([plan.ownership for plan in plans]),
            first_routes=np.cumsum([0, *sizes]),
            skip_costs=np.array([plan.skip_cost for plan in plans]),
            first_plans=np.cumsum([0, *map(len, chosen.values())]),
            shares=weights / (weights.sum() or 1.0),
            ceilings=np.array([_dearest(moved[next(iter(own))]) for own in chosen.values()]),
            rooms=np.minimum(rooms, 2 * max(sizes) * loads.max(initial=crumb)),
        )
        largest = TransportProblem(np.zeros(0), np.zeros(max(sizes)), rooms)
        self._space = Space(
            depots=np.zeros(len(rooms), int),
            prices=np.zeros(len(rooms)),
            today=np.zeros(len(rooms)),
            peaks=np.zeros(len(rooms)),
            flows=new_flows(largest),
        )
        self.points = len(loads) + len(plans)
        return True

    def running_costs(self, networks: np.ndarray) -> np.ndarray:
        """For each row of a mask of depots, the cost of a mean day apart from the rent."""
        costs = np.zeros(len(networks))
        price_networks(self._plans, networks, self._space, costs)
        return costs

    def _chosen(
        self, networks: Sequence[Network]
    ) -> dict[int, dict[Hashable, tuple[Network, Routed]]]:
        """By day, the different plans to use: first one for each day, and then further ones."""
        results = self._results
        chosen: dict[int, dict[Hashable, tuple[Network, Routed]]] = {}
        most, routes = _MOST_CELLS // len(results.needs.rooms), 0
        offers = []
        for network in networks:
            plans = results.plans(network)
            offers += [(day, network, plans[day]) for day in results.sample.order if day in plans]
        for is_further, limit in ((False, most), (True, min(most, _ENOUGH_ROUTES))):
            for day, network, plan in offers:
                if (day in chosen) != is_further or routes >= limit:
                    continue
                tours = frozenset((route.vehicle_type, *route.trips) for route in plan.routes)
                key = day, plan.stops.customers.tobytes(), tours
                if key not in chosen.setdefault(day, {}):
                    chosen[day][key] = network, plan
                    routes += len(tours)
        return chosen

    def _move(self, network: Network, day: int, plan: Routed) -> MovedPlan:
        results = self._results
        instance = results.router.instance(network, plan.stops)
        assert plan.solution is not None
        verdict, mover = verify(instance, plan.solution), Mover(instance)
        costs = np.zeros((len(verdict.trips), len(instance.depots)))
        for row, trip in zip(costs, verdict.trips):
            visited, moved = list(trip.route.customers), mover.costs(trip)
            moved[~results.needs.reaching(day, plan.stops.customers[visited])] = math.inf
            drivable = np.isfinite(moved)
            barred = max(_BARRED * trip.cost, moved.max(initial=0, where=drivable))
            skipped = math.fsum(instance.customers[stop].skip_cost for stop in visited)
            row[:] = np.minimum(np.where(drivable, moved, barred), skipped)
        loads = [sum(trip.loads[self._kind : self._kind + 1]) for trip in verdict.trips]
        kinds = [trip.route.vehicle_type for trip in verdict.trips]
        ownership = results.period.ownership_costs[kinds]
        return MovedPlan(costs, np.array(loads, float), ownership, verdict.skip_cost)


def _dearest(plan: MovedPlan) -> float:
    """The cost of the plan if each route started at the worst site for it."""
    return float(plan.costs.max(axis=1, initial=0).sum()) + plan.skip_cost
