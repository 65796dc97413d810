"""Runs the annealing kernel on a plan or on a region of it. Each worker has one annealer."""

import math
from collections.abc import Callable
from copy import copy
from typing import NamedTuple

import numpy as np

from lrp.lns.kernel.iterate import Climate, iterate
from lrp.lns.kernel.loading import export, load
from lrp.lns.kernel.mirror import keep_best, new_mirror
from lrp.lns.kernel.penalties import Bounds
from lrp.lns.kernel.pool import PRICED_LEG, empty, new_pool
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.state import PENALTIES, new_state, twin_of
from lrp.lns.outcomes import DepotSet, Room
from lrp.lns.parameters import Parameters
from lrp.lns.roads import Roads
from lrp.toolkit.network import Network, Plan, customers_of

# A smaller instance counts as this large: penalties need time to adapt, and trials are noisy.
FEWEST_COUNTED = 20
_STEPS = 24  # the fewest temperatures in a schedule
_CHUNK = 1000  # the most iterations between two looks at the clock
_HARVEST = 1 << 15  # the most routes that one annealing gives to the pool
_UNHURRIED = 500  # iterations for each customer below which penalties take larger steps
_HARVEST_FROM = 0.3  # of an annealing; earlier routes are too poor for the pool
_MENDING_FROM = 0.82  # of an annealing; from here on every limit is to hold
_LATE_SHARE = 0.3  # the share of broken limits falls toward this part of its first value
_QUENCH = 0.1  # while mending, the temperature falls by this further factor


class Order(NamedTuple):
    """One annealing."""

    plan: Plan  # it may lack some of the customers, and use other depots
    customers: np.ndarray
    room: Room
    depots: DepotSet
    penalties: np.ndarray
    iterations: int
    hot: float  # in units of cost
    cold: float
    seed: int
    share: float = 0.0  # of the time for which a route should at first break a limit
    focus: np.ndarray | None = None  # the customers at which ruins begin, if not all
    new: DepotSet = frozenset()  # depots that are to attract routes
    prices: np.ndarray | None = None  # of each depot's room
    growth: float = math.inf  # the most by which penalties rise before the mending begins
    rents: np.ndarray | None = None  # if given, a depot costs its rent while it has a route


class Yield(NamedTuple):
    plan: Plan
    penalties: np.ndarray
    entries: np.ndarray  # routes for the pool
    stops: np.ndarray
    iterations: int


class Annealer:
    def __init__(self, network: Network, roads: Roads, p: Parameters, words: np.ndarray) -> None:
        self.state, self._p = new_state(network, roads), p
        self._settings = Settings(*(getattr(p, name) for name in Settings._fields))
        self._mirror, self._pool = new_mirror(self.state), new_pool(words, _HARVEST)

        fleet, demands = network.fleet, network.places["demand"][customers_of(network)]
        farthest = float(network.distance[0].max() + network.distance[:, 0].max()) or 1.0
        farthest = min(farthest, 2 * roads.longest)
        # What a customer could at worst add to the cost.
        self.dearest = 2 * farthest * fleet["rate"].max() + fleet["fixed_cost"].max() or 1.0
        per_load, per_time = self.dearest / (demands.mean() or 1.0), self.dearest / farthest
        scales = per_load, per_load, per_time, self.dearest
        self._bounds = Bounds(*(factor * scale for scale in scales for factor in (1e-4, 1e6)))
        m, first = len(network.depots), 0.05 * per_load
        self.first_penalties = np.array(
            [(first, first, per_time, 0.02 * self.dearest)] * m, PENALTIES
        )
        # No saving outweighs these, so that routes come out feasible if they easily can.
        stern = tuple(1e6 * scale for scale in scales)
        self.stern_penalties = np.array([stern] * m, PENALTIES)

    def twin(self) -> "Annealer":
        """For another worker. The distances and all else that never changes are shared."""
        other = copy(self)
        other.state = twin_of(self.state)
        other._mirror, other._pool = new_mirror(other.state), new_pool(self._pool.words, _HARVEST)
        return other

    def run(self, order: Order, stopped: Callable[[], bool]) -> Yield | None:
        """The best feasible routes or else the last; None if the limits leave no route to join."""
        if not self._begin(order):
            return None
        s, done = self.state, 0
        focus = order.customers if order.focus is None else order.focus
        chunks = min(order.iterations, max(_STEPS, math.ceil(order.iterations / _CHUNK)))
        for chunk in range(1, chunks + 1):
            if stopped():
                break
            count = order.iterations * chunk // chunks - done
            climate = self._climate(order, chunk / chunks)
            bounds = self._rising(order, chunk / chunks) if climate.share else self._bounds
            iterate(s, self._settings, self._mirror, self._pool, bounds, focus, climate, count)
            done += count
            if climate.share or chunk == 1:
                penalties = self._penalties()
        if s.tally[0].best_cost == math.inf:
            keep_best(s, self._mirror)
            penalties = self._penalties()
        n, pool = len(order.customers), self._pool
        plan = Plan(np.empty(n, np.int64), np.empty(n, PRICED_LEG))
        plan = Plan(plan.stops, plan.legs[: export(s, self._mirror, plan)].copy())
        entries, stops = pool.used[0]
        return Yield(
            plan,
            penalties if done else order.penalties,
            pool.entries[:entries].copy(),
            pool.stops[:stops].copy(),
            done,
        )

    def _rising(self, order: Order, progress: float) -> Bounds:
        """The bounds within which the routes' penalties keep to the order's `growth`."""
        if order.growth == math.inf:
            return self._bounds
        factor, given = order.growth**progress, order.penalties[0]
        return self._bounds._replace(
            most_load=factor * given["load_penalty"], most_time=factor * given["time_penalty"]
        )

    def _climate(self, order: Order, progress: float) -> Climate:
        p = self._p
        temperature = order.hot * (order.cold / order.hot) ** progress
        # With few customers, one merged route is worth much, and penalties must catch up sooner.
        step = p.penalty_step * max(1, FEWEST_COUNTED / len(order.customers))
        # A short annealing has fewer steps in which to find them.
        step *= max(1, math.sqrt(_UNHURRIED * len(order.customers) / order.iterations))
        every = (
            int(0.5 * len(order.customers)) + 1 if progress > _HARVEST_FROM and p.pool_routes else 0
        )
        if progress > _MENDING_FROM:
            temperature *= _QUENCH ** ((progress - _MENDING_FROM) / (1 - _MENDING_FROM))
            return Climate(temperature, 0.0, min(0.5, 10 * step), every)
        return Climate(temperature, order.share * _LATE_SHARE**progress, min(0.5, step), every)

    def _penalties(self) -> np.ndarray:
        penalties = np.empty(len(self.state.depots), PENALTIES)
        for name in PENALTIES.names or ():
            penalties[name] = self.state.depots[name]
        return penalties

    def _begin(self, order: Order) -> bool:
        s, sites = self.state, self.state.depots
        sites["capacity"], sites["max_routes"], s.fleet["count"] = order.room
        sites["allowed"] = sites["new"] = 0
        sites["allowed"][list(order.depots)] = sites["new"][list(order.new)] = 1
        for name in PENALTIES.names or ():
            sites[name] = order.penalties[name]
        sites["rent"] = 0.0 if order.rents is None else order.rents
        s.random[0] = order.seed
        empty(self._pool)
        prices = np.zeros(len(sites)) if order.prices is None else order.prices
        return load(s, self._settings, self._mirror, order.plan, order.customers, prices)
