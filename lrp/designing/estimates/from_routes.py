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
from lrp.designing.needs import delivered
from lrp.designing.racing.comparing import Results
from lrp.designing.runs import Routed
from lrp.lns.depots.transport import TransportProblem, new_flows
from lrp.model.period import Network
from lrp.model.verify import verify

_MOST_CELLS = 10_000_000  # routes times sites
_ENOUGH_ROUTES = 6000  # beyond these, a day gets no second plan
_BARRED = 3  # a route costs so many times its own cost from a site that cannot drive it
_CRUMB = 1e-6  # the load that an empty route counts as, as a share of the greatest
_LEAST_ROOM = 1e-300  # so that no load is divided by 0


class _Offer(NamedTuple):
    """A network's plan for one day, which other networks may take over."""

    day: int
    network: Network
    plan: Routed

    @property
    def tours(self) -> frozenset[Hashable]:
        """The plan's routes without their depots."""
        return frozenset((route.vehicle_type, *route.trips) for route in self.plan.routes)


class MovedPlan(NamedTuple):
    """A plan whose routes are priced from every site. Each array has a row for each route."""

    costs: np.ndarray  # from each site
    loads: np.ndarray
    ownership: np.ndarray  # what it costs for a day to have the route's vehicle
    skip_cost: float


class RoutesEstimate:
    """Prices networks by the plans that the `results` had at the last `update`."""

    def __init__(self, results: Results) -> None:
        self._results = results
        needs = results.needs
        # Only the kind of load for which the depots are tightest is looked at.
        tightness = needs.loads.sum(axis=0) / np.maximum(needs.rooms.sum(axis=0), _LEAST_ROOM)
        self._kind = int(tightness.argmax())
        self._moved: dict[Hashable, MovedPlan] = {}
        self.points = 0

    def update(self, networks: Sequence[Network]) -> bool:
        """Take the plans of these networks, the first ones' first. Return whether there are any."""
        chosen = self._chosen(networks)
        if not chosen:
            return False
        moved: dict[Hashable, MovedPlan] = {}
        ceilings = []
        for offers in chosen.values():
            of_day = {key: self._moved.get(key) or self._move(offers[key]) for key in offers}
            moved |= of_day
            ceilings.append(_dearest(next(iter(of_day.values()))))
        self._moved = moved
        plans = list(moved.values())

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
            ceilings=np.array(ceilings),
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
        """The cost of a mean day for each row of a mask of depots, apart from the rent."""
        costs = np.zeros(len(networks))
        price_networks(self._plans, networks, self._space, costs)
        return costs

    def _chosen(self, networks: Sequence[Network]) -> dict[int, dict[Hashable, _Offer]]:
        """By day, the different plans to use: first one for each day, and then further ones."""
        offers = []
        for network in networks:
            plans = self._results.plans(network)
            days = [day for day in self._results.sample.order if day in plans]
            offers += [_Offer(day, network, plans[day]) for day in days]
        chosen: dict[int, dict[Hashable, _Offer]] = {}

        def take(offer: _Offer) -> int:
            """Choose the plan unless its day has the same already. Return the routes added."""
            tours = offer.tours
            key = offer.day, offer.plan.stops.customers.tobytes(), tours
            of_day = chosen.setdefault(offer.day, {})
            if key in of_day:
                return 0
            of_day[key] = offer
            return len(tours)

        most_routes = _MOST_CELLS // len(self._results.needs.rooms)
        routes = 0
        for offer in offers:
            if offer.day not in chosen and routes < most_routes:
                routes += take(offer)
        for offer in offers:
            if offer.day in chosen and routes < min(most_routes, _ENOUGH_ROUTES):
                routes += take(offer)
        return chosen

    def _move(self, offer: _Offer) -> MovedPlan:
        """Price each route of the plan from each site. None costs more than skipping its stops."""
        results, plan = self._results, offer.plan
        instance = results.router.instance(offer.network, plan.stops)
        assert plan.solution is not None
        verdict = verify(instance, plan.solution)
        mover = Mover(instance)
        costs = np.zeros((len(verdict.trips), len(instance.depots)))
        for row, driven in zip(costs, verdict.trips):
            visited = list(driven.route.customers)
            moved = mover.costs(driven)
            moved[~results.needs.reaching(offer.day, plan.stops.customers[visited])] = math.inf
            drivable = np.isfinite(moved)
            barred = max(_BARRED * driven.cost, moved.max(initial=0, where=drivable))
            skipped = math.fsum(instance.customers[stop].skip_cost for stop in visited)
            row[:] = np.minimum(np.where(drivable, moved, barred), skipped)
        kinds = [driven.route.vehicle_type for driven in verdict.trips]
        return MovedPlan(
            costs=costs,
            loads=np.array([delivered(driven, self._kind) for driven in verdict.trips], float),
            ownership=results.period.ownership_costs[kinds],
            skip_cost=verdict.skip_cost,
        )


def _dearest(plan: MovedPlan) -> float:
    """The cost of the plan if each route started at the worst site for it."""
    return float(plan.costs.max(axis=1, initial=0).sum()) + plan.skip_cost
