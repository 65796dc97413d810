"""Runs the annealing kernel on plans, in chunks short enough to watch the clock."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from lrp.lns.kernel.iterate import Bounds, Mirror, iterate, keep_best
from lrp.lns.kernel.loading import export, load
from lrp.lns.kernel.pool import ELITE, harvest, new_pool, penalised_cost
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.state import new_state
from lrp.lns.roads import Roads
from lrp.toolkit.chance import stream
from lrp.toolkit.network import LEG, Network, Plan, customers_of

DepotSet = frozenset[int]
# Routes enter the pool from solutions within this share of the best route cost.
_POOL_MARGIN = 0.015
_FRINGE = 6


@dataclass(frozen=True)
class Outcome:
    plan: Plan
    depots: DepotSet  # those that the search was allowed
    cost: float  # with the opening costs of those used, and penalties if it is infeasible
    feasible: bool
    penalties: tuple[float, float, np.ndarray]  # load, time, each depot


class Annealer:
    def __init__(
        self,
        network: Network,
        roads: Roads,
        settings: Settings,
        generator: np.random.Generator,
        report: Callable[[Callable[[], Plan]], None],
    ) -> None:
        """`report` is offered each plan that is the best so far."""
        self.network, self.settings, self._report = network, settings, report
        self.roads = roads
        self.unit = 1.0  # of temperature: the mean cost of driving an edge
        self.state = s = new_state(network, roads, stream(generator))
        self.pool = new_pool(s, generator)
        self.customers = customers_of(network)
        self.best: Outcome | None = None
        self._mirror = Mirror(np.zeros(len(s.nodes), int), s.routes.copy(), s.slots.copy())
        self._tally, self._worst = s.tally[0], math.inf

        fleet, demands = network.fleet, network.places["demand"][self.customers]
        farthest = float(network.distance[0].max() + network.distance[:, 0].max()) or 1.0
        farthest = min(farthest, 2 * roads.longest)
        # What a customer could at worst add to the cost.
        dearest = 2 * farthest * fleet["rate"].max() + fleet["fixed_cost"].max() or 1.0
        per_load, per_time = dearest / (demands.mean() or 1.0), dearest / farthest
        self._bounds = Bounds(1e-4 * per_load, 1e6 * per_load, 1e-4 * per_time, 1e6 * per_time)
        self._first_penalties = 0.1 * per_load, per_time, 0.1 * per_load
        self._floor = 1e-9 * dearest

    def begin(
        self, start: Outcome | Plan, depots: DepotSet, prices: np.ndarray | None = None
    ) -> bool:
        """Load routes and fit them to `depots`. False if the limits leave no route to join."""
        s, self._depots = self.state, depots
        s.depots["allowed"] = s.depots["new"] = 0
        s.depots["allowed"][list(depots)] = 1
        prices = np.zeros(len(s.depots)) if prices is None else prices
        if isinstance(start, Outcome):
            self._set_penalties(*start.penalties)
            added = list(depots - start.depots)
            s.depots["new"][added] = 1
            s.depots["penalty"][added] = start.penalties[2][list(start.depots)].mean()
            return load(s, self.settings, self._mirror, start.plan, prices)
        # Penalties that no saving outweighs make the first routes feasible if they easily can be.
        self._set_penalties(self._bounds.most_load, self._bounds.most_time, self._bounds.most_load)
        loaded = load(s, self.settings, self._mirror, start, prices)
        self._set_penalties(*self._first_penalties)
        self.calibrate()
        return loaded

    def _set_penalties(self, load: float, time: float, depots: np.ndarray | float) -> None:
        self._tally.load_penalty, self._tally.time_penalty = load, time
        self.state.depots["penalty"] = depots

    def calibrate(self) -> None:
        """Take the unit of temperature from the current routes."""
        s = self.state
        routes = s.routes[s.slots[: self._tally.active]]
        driving = np.fmod(routes["length"], self.roads.missing) @ s.fleet["rate"][routes["vehicle"]]
        self.unit = max(driving or s.fleet["fixed_cost"][routes["vehicle"]].sum(), self._floor) / (
            len(self.customers) + len(routes)
        )

    def disturbed(self) -> np.ndarray:
        """The customers of depots that gained or lost a route in `begin`, and their neighbours."""
        s = self.state
        depots = s.routes["depot"][s.nodes["route"][self.customers]]
        touched = self.customers[s.depots["moved"][depots] > 0]
        return np.union1d(touched, s.near[touched, :_FRINGE]) if len(touched) else self.customers

    def run(
        self, schedule: Iterable[tuple[float, int]], focus: np.ndarray | None = None
    ) -> Outcome:
        """Anneal through a schedule of temperatures and iteration counts, around `focus`."""
        s, tally = self.state, self._tally
        seeds = self.customers if focus is None else focus
        opening = s.depots["opening_cost"][list(self._depots)].sum()
        shown = self.best.cost - opening if self.best else math.inf
        for heat, iterations in schedule:
            iterate(
                s, self.settings, self._mirror, self._bounds, seeds, heat * self.unit, iterations
            )
            if (score := penalised_cost(s)) <= self._worst:
                harvest(s, self.pool, score)
            if tally.best_cost < shown:
                shown = tally.best_cost
                self._report(self._export)
        return self._finish()

    def enshrine(self, outcome: Outcome) -> None:
        """Make an outcome's routes elite in the pool, if it is among the good ones."""
        if outcome.cost <= self._worst and self.begin(outcome, outcome.depots):
            harvest(self.state, self.pool, ELITE)

    def _export(self) -> Plan:
        plan = Plan(np.empty(len(self.customers), np.int64), np.empty(len(self.customers), LEG))
        return Plan(plan.stops, plan.legs[: export(self._mirror, plan)].copy())

    def _finish(self) -> Outcome:
        s, tally = self.state, self._tally
        feasible = tally.best_cost < math.inf
        if not feasible:
            keep_best(s, self._mirror)
        plan = self._export()
        opening = s.depots["opening_cost"][np.unique(plan.legs["depot"])].sum()
        cost = tally.best_cost + opening if feasible else penalised_cost(s)
        penalties = tally.load_penalty, tally.time_penalty, s.depots["penalty"].copy()
        outcome = Outcome(plan, self._depots, float(cost), bool(feasible), penalties)
        if feasible and (self.best is None or cost < self.best.cost):
            self.best, self._worst = outcome, cost + _POOL_MARGIN * tally.best_cost
            self._report(lambda: plan)
        return outcome
