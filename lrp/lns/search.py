"""What the phases of `lns` share, and the jobs that they give to the workers."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from lrp.lns.annealer import FEWEST_COUNTED, Annealer, Order, Yield
from lrp.lns.budget import Budget
from lrp.lns.crew import Clock, Crew, Job
from lrp.lns.depots.estimator import Estimator
from lrp.lns.fleets import narrowed, without_a_route
from lrp.lns.kernel.pool import PRICED_LEG
from lrp.lns.memory import Memory
from lrp.lns.orders import choosing_depots, softened
from lrp.lns.outcomes import (
    NO_ROUTES,
    DepotSet,
    Outcome,
    Region,
    Room,
    joined,
    outcome_of,
    part_of,
    room_beside,
    without_slack,
)
from lrp.lns.parameters import Parameters
from lrp.lns.recombination import recombine
from lrp.lns.roads import Roads
from lrp.lns.scales import Scales, scales_of
from lrp.lns.standings import Standings
from lrp.toolkit.context import Context
from lrp.toolkit.network import Network, Plan, Tour, customers_of, plan_of, widened

_MOST_COUNTED = 1000  # customers beyond these do not lengthen the default budget
_THOROUGH = 100  # iterations for each customer from which an annealing starts at full heat
_RECOMBINING = 0.04  # the most of the time that one recombination may take
_SPREAD = 0.2  # in mean edge costs, times the root of the number of customers
_VEHICLE_SPREAD = 0.4  # a further error of an estimate, in a vehicle's fixed costs
_DEAR = 4  # a vehicle is dear if its fixed cost is that of so many edges
_LAXITY = 4  # the laxest annealing breaks limits so many times as often as the strictest
_FEWEST_TRIALS = 30  # a trial takes at most this part of the budget
Then = Callable[[Outcome | None], None]


class Search:
    def __init__(
        self,
        network: Network,
        roads: Roads,
        p: Parameters,
        context: Context,
        report: Callable[[Outcome], None],
    ) -> None:
        self.network, self.roads, self.p, self.generator = network, roads, p, context.rng
        self.customers = customers_of(network)
        self.size = max(len(self.customers), FEWEST_COUNTED)
        self.standings, self._memory = Standings(network, report), Memory(network, context.rng)
        self.annealer = Annealer(network, roads, p, self._memory.words)
        self.near = self.annealer.state.near
        self.estimator = Estimator(network, roads, self.near)
        self._show = context.show
        self.scales = Scales()

        iterations, seconds = context.iterations, context.time_limit
        if iterations is None and seconds is None:
            factor = p.fleet_budget if len(network.fleet) > 1 and self._has_shifts else 1
            iterations = round(factor * p.iterations_per_customer * min(self.size, _MOST_COUNTED))
        elapsed = context.elapsed()
        if done := context.facts.get("iterations", 0):
            # An earlier search of the same run has used its part of the budget.
            iterations = iterations and iterations - done
            seconds, elapsed = seconds and max(1e-9, seconds - elapsed / context.workers), 0.0
        self.crew = Crew(self.annealer, context.workers, elapsed, iterations is not None)
        self.budget = Budget(self.crew.clock, context.workers, seconds, iterations)

    @property
    def spread(self) -> float:
        """About by how much the estimate of a set of depots errs."""
        routing = _SPREAD * self.scales.edge * math.sqrt(self.size)
        return math.hypot(routing, _VEHICLE_SPREAD * self.scales.vehicle)

    @property
    def _has_shifts(self) -> bool:
        fleet = self.network.fleet
        return min(fleet["max_duration"].min(), fleet["max_distance"].min()) < math.inf

    @property
    def dear_vehicles(self) -> bool:
        """Whether the vehicles needed are hard to foresee, and weigh more than a few detours."""
        uncertain = len(self.network.fleet) > 1 or self._has_shifts
        return uncertain and self.scales.vehicle > _DEAR * self.scales.edge

    @property
    def trial_effort(self) -> float:
        return min(self.p.trial_iterations, self.budget.total / self.size / _FEWEST_TRIALS)

    def complete(self, tours: Iterable[Tour], depots: DepotSet) -> Outcome | None:
        """Insert the customers that the tours lack; None if the limits leave no route to join."""
        stops, legs = plan_of(tours)
        plan = Plan(stops, widened(legs, PRICED_LEG))
        room, stern = room_beside(self.network, NO_ROUTES.legs), self.annealer.stern_penalties
        order = Order(plan, self.customers, room, depots, stern, 0, 1.0, 1.0, self.seed())
        if (found := self.annealer.run(order, lambda: False)) is None:
            return None
        outcome = outcome_of(self.network, found.plan, stern)
        assert outcome
        outcome = replace(outcome, penalties=self.annealer.first_penalties)
        self.standings.enter(outcome)
        return outcome

    def calibrate(self, plan: Plan) -> None:
        """Take the sizes of the costs from these routes."""
        self.scales = scales_of(self.network, plan, self.annealer.dearest)

    def seed(self) -> int:
        return int(self.generator.integers(2**63))

    def annealing(
        self,
        base: Outcome,
        effort: float,
        then: Then,
        *,
        region: Region | None = None,
        heat: float = 1.0,
        afresh: bool = False,
        choosing: bool = False,
        soft: bool = False,
        fewer: bool = False,
        loosened: float = 1.0,
        **changes: Any,
    ) -> Job:
        """So many iterations for each customer of the focus, on a region or on all routes.

        `heat` is a factor on the first temperature, and `loosened` on all. `afresh` begins with new
        routes, and `fewer` with the present ones but one. `choosing` and `soft` select the variants
        in `orders`. `changes` are fields of the order.
        """
        part, rest, room = self._cut(base.plan, region)
        customers = np.sort(part.stops)
        seeds = len(changes.get("focus", customers)) * self.size / len(self.customers)
        count = self.budget.grant(effort * seeds)
        # A short annealing has no time to settle what a hot start would stir up.
        hot = max(self.p.cold, heat * self.p.hot * math.sqrt(min(1, count / seeds / _THOROUGH)))
        if afresh:
            if self.generator.random() < self.p.narrow_rate:
                fleet = narrowed(self.network, part, room.vehicles, self.generator)
                room = room if fleet is None else room._replace(vehicles=fleet)
            part = NO_ROUTES
        elif fewer and (found := without_a_route(self.network, part, self.generator)):
            part, room = found[0], room._replace(vehicles=found[1])
        # Some instances need limits to be broken often and others seldom, so annealings differ.
        share = self.p.infeasible_share * _LAXITY ** (self.generator.random() - 0.5)
        unit = loosened * self.scales.edge
        temperatures = hot * unit, self.p.cold * unit
        order = Order(
            part, customers, room, base.depots, base.penalties, count, *temperatures, self.seed()
        )._replace(share=min(0.9, share), **changes)
        if choosing:
            order = choosing_depots(order, self.network, base, rest)
        if soft:
            order = softened(order, self.scales, self.p.hot, self.generator)

        def run(annealer: Annealer, clock: Clock) -> Yield | None:
            return annealer.run(order, self.budget.alarm(clock))

        def finish(found: Yield | None, seconds: float) -> None:
            if found is None:
                return then(None)
            self.budget.book(found.iterations, seconds)
            self._show(self.budget.spent)
            self._memory.add(found.plan, found.entries, found.stops)
            return then(self._enter(joined(rest, found.plan), found.penalties))

        return Job(count, run, finish)

    def recombination(self, base: Outcome, region: Region, then: Then) -> Job:
        part, rest, room = self._cut(base.plan, region)
        offer = self._memory.offer(part, base.depots)
        routes = self.p.pool_routes * len(part.stops) // 100

        def run(_: Annealer, clock: Clock) -> Plan | None:
            alarm = self.budget.alarm(clock, _RECOMBINING)
            return recombine(self.network, offer, room, routes, alarm)

        def finish(found: Plan | None, _: float) -> None:
            then(found and self._enter(joined(rest, found), base.penalties))

        return Job(300 * len(part.stops), run, finish)

    def _cut(self, plan: Plan, region: Region | None) -> tuple[Plan, Plan, Room]:
        """The routes of the region, the others, and the room that the region has."""
        if region is None:
            return plan, NO_ROUTES, room_beside(self.network, NO_ROUTES.legs)
        part, rest = part_of(plan, region.routes), part_of(plan, ~region.routes)
        room = room_beside(self.network, rest.legs)
        return part, rest, without_slack(room, part.legs, region.shared)

    def _enter(self, plan: Plan, penalties: np.ndarray) -> Outcome | None:
        if outcome := outcome_of(self.network, plan, penalties):
            self.standings.enter(outcome)
        return outcome


def ignore(_: Outcome | None) -> None:
    pass
