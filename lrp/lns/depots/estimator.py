"""Ranks sets of depots by a cheap estimate that respects their capacity.

The estimate is the opening costs plus a transport problem in which a unit of demand pays its
share of a round trip. `lns`, the blocks and the studies of a network all use it through
`Estimator`: they `survey` the sets, and then ask for the `likeliest`.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from lrp.lns.depots.depot_annealing import SearchState, anneal_sets, price_sets
from lrp.lns.depots.greedy_set import greedy_set
from lrp.lns.depots.least_size import ANY_SIZE, SetSize
from lrp.lns.depots.location_model import MOST_GROUPS, location_model
from lrp.lns.depots.transport import new_flows, transport
from lrp.lns.plans.priced import DepotSet
from lrp.lns.preparation.huge_costs import least_huge_cost
from lrp.lns.preparation.problem import SearchProblem

# The weight of transport is only a guess, so a round of surveys varies it by these factors.
SURVEY_FACTORS = (1.0, 1.2, 0.7, 1.0)
STEPS_PER_DEPOT = 150  # of a survey that is in no hurry
_SWAP_PARTNERS = 8  # the nearest closed depots for which an open one may be swapped
_FEWEST_SWAPS = 32  # a small set has further partners, until there are so many swaps
_FEW_SITES = 64  # with more, a survey begins with a greedy set and not with all of them
_STEPS_TO_COOL = 20  # for each site; a shorter survey from a greedy set begins cooler
_STAGES = 40  # the temperatures of a survey
_FEWEST_STAGES = 4  # that a survey makes however late it is
_HOT = 0.3  # the first temperature of a survey, in mean opening costs
_COLD = 0.03  # its last temperature


class PricedSets(NamedTuple):
    """Sets of depots, each with the cost of its transport problem."""

    open: np.ndarray  # a row for each set, with True for each of its depots
    transport: np.ndarray  # with a premium if route limits leave little to spare


class Transport(NamedTuple):
    """The solution of one set's transport problem."""

    cost: float
    prices: np.ndarray  # what a unit of each depot's room is worth


def merged(parts: Iterable[PricedSets]) -> PricedSets:
    """The sets of all these parts, in their order."""
    masks, transports = zip(*parts)
    return PricedSets(np.concatenate(masks), np.concatenate(transports))


def set_of(mask: np.ndarray) -> DepotSet:
    """The depots for which this mask is true."""
    return frozenset(np.flatnonzero(mask).tolist())


class Estimator:
    """Estimates one instance's sets of depots. `weight` is the factor on the cost of transport."""

    def __init__(self, problem: SearchProblem, weight: float) -> None:
        self._model = location_model(problem, weight)
        self._problem = self._model.transport
        self._depots = self._model.depots
        self._weight = weight
        self.opening_costs = self._depots.opening_costs
        self.room = self._problem.room[: len(self.opening_costs)]  # what each depot can ship
        self.demand = self._model.demand
        self.required_demands = self._model.required_demands
        self.free = set_of(problem.free)
        self._fewest_depots = problem.depot_range[0]
        self._has_huge_rent = self.opening_costs >= least_huge_cost(problem)
        self._has_many_sites = len(self.room) > _FEW_SITES
        self._first = np.ones(len(self.room), bool)
        self.pricing_work = 0.0  # about what pricing ten sets takes, in iterations; 0 if few sites
        if self._has_many_sites:
            self._first = greedy_set(self._model, weight)
            self.pricing_work = self._first.sum() ** 2 * len(self._problem.loads) / MOST_GROUPS
        self._state = self._new_state(seed=0)
        self._known: dict[DepotSet, Transport] = {}

    def survey(
        self,
        seed: int,
        *,
        factor: float = 1.0,
        steps: int | None = None,
        hurry: Callable[[], float] = lambda: 0.0,
        least: SetSize = ANY_SIZE,
    ) -> PricedSets:
        """Anneal over sets of depots for so many `steps`, and return the sets that it accepts.

        `factor` changes the weight of transport. `hurry` gives the share of the schedule that
        should be over by now, so that the survey ends in time. Only sets of the `least` size or
        more count. Threads may call this at the same time.
        """
        if steps is None:
            steps = STEPS_PER_DEPOT * len(self.room)
        state = self._new_state(seed)
        depots = self._depots._replace(
            opening_costs=self.opening_costs / (self._weight * factor),
            least_room=least.room * (1 - 1e-12),
            least_depots=max(
                self._depots.least_depots, min(least.depots, self._depots.most_depots)
            ),
        )
        first = PricedSets(state.open[:1].copy(), np.full(1, math.inf))
        price_sets(self._problem, depots, state, math.inf, first.open, first.transport)
        # At the heat of a huge rent, sets of equal rent would all look alike.
        rents = depots.opening_costs[(depots.opening_costs > 0) & ~self._has_huge_rent]
        scale = rents.mean() if len(rents) else self._model.saving_of_a_depot
        stage_steps = 1 + steps // _STAGES
        hot = _HOT
        if self._has_many_sites:
            hot = max(_COLD, _HOT * min(1, steps / (_STEPS_TO_COOL * len(self.room))))
        accepted = [first]
        for stage in range(_STAGES):
            progress = max(stage / _STAGES, hurry())
            if progress >= 1 and stage >= _FEWEST_STAGES:
                break
            masks = np.zeros((stage_steps, len(self.room)), bool)
            transports = np.zeros(stage_steps)
            temperature = scale * hot * (_COLD / hot) ** progress
            count = anneal_sets(self._problem, depots, state, temperature, masks, transports)
            accepted.append(PricedSets(masks[:count], transports[:count]))
        return merged(accepted)

    def likeliest(self, sets: PricedSets, count: int = 1) -> list[DepotSet]:
        """Up to so many different sets among these, the one with the least estimate first.

        If none of them holds the demand, the result is the set of all depots.
        """
        totals = self.totals(sets)
        found: dict[DepotSet, None] = {}
        for row in np.argsort(totals, kind="stable"):
            if len(found) >= count or totals[row] == math.inf:
                break
            found[set_of(sets.open[row])] = None
        return list(found) or [frozenset(range(len(self.room)))]

    def around(
        self, depots: DepotSet, margin: float = math.inf, most: float = math.inf
    ) -> PricedSets:
        """The sets one drop, addition or swap away, unless estimated dearer by the `margin`.

        If there are more than `most`, an even sample of them is priced.
        """
        steps = list(self._steps(depots))
        steps = steps[:: 1 + int(len(steps) / max(1, most))]
        own = self.row_of(depots)
        masks = own.repeat(len(steps), axis=0)
        for mask, step in zip(masks, steps):
            mask[step] ^= True
        # The prices of this set are a good start for those of its neighbours.
        cost, self._state.prices[0] = self._solved(depots)
        if margin < math.inf:
            cost = self.priced(own).transport[0]
        limit = cost + (self.opening_costs[list(depots)].sum() + margin) / self._weight
        weighted = self._depots._replace(opening_costs=self.opening_costs / self._weight)
        costs = np.zeros(len(masks))
        price_sets(self._problem, weighted, self._state, limit, masks, costs)
        return PricedSets(masks, costs)

    def totals(self, sets: PricedSets) -> np.ndarray:
        """The estimate of each of these sets, with its opening costs."""
        return (sets.open * self.opening_costs).sum(axis=1) + self._weight * sets.transport

    def priced(self, masks: np.ndarray) -> PricedSets:
        """Solve the transport problem for each row of a mask of open depots."""
        costs = np.zeros(len(masks))
        price_sets(self._problem, self._depots, self._state, math.inf, masks, costs)
        return PricedSets(masks, costs)

    def row_of(self, depots: DepotSet) -> np.ndarray:
        """The set as a mask of one row."""
        return np.isin(np.arange(len(self.room)), list(depots))[None]

    def transport_of(self, depots: DepotSet) -> Transport:
        """The solution of this set's transport problem, with a price for each real depot."""
        solved = self._solved(depots)
        return solved._replace(prices=solved.prices[: len(self.room)])

    def prices_of_room(self, depots: DepotSet) -> np.ndarray:
        """What a unit of each depot's room is worth to this set, in the units of a plan's cost."""
        return self._weight * self.transport_of(depots).prices

    def holds(self, depots: DepotSet) -> bool:
        """Whether the depots are as many as may be, and have room if orders could be split."""
        is_allowed = max(1, self._fewest_depots) <= len(depots) <= self._depots.most_depots
        return is_allowed and self.transport_of(depots).cost < math.inf

    def servers(self, depots: DepotSet) -> np.ndarray:
        """For each customer, the depot that the transport problem gives it."""
        sinks = self._sinks(depots)
        # A point that two depots share goes to the one that is nearer.
        prices = self._solved(depots).prices[sinks] * (1 - 1e-6)
        costs = self._problem.costs[:, sinks] + prices
        return sinks[costs.argmin(axis=1)][self._model.points]

    def _solved(self, depots: DepotSet) -> Transport:
        if depots not in self._known:
            prices = np.zeros(len(self._problem.room))
            cost = transport(
                self._problem, self._sinks(depots), prices, math.inf, self._state.flows
            )
            self._known[depots] = Transport(cost, prices)
        return self._known[depots]

    def _new_state(self, seed: int) -> SearchState:
        sinks = len(self._problem.room)
        return SearchState(
            open=np.array([self._first, self._first]),
            prices=np.zeros((2, sinks)),
            sinks=np.zeros(sinks, int),
            random=np.array([seed], np.uint64),
            flows=new_flows(self._problem),
        )

    def _sinks(self, depots: DepotSet) -> np.ndarray:
        """The depots in order, and the one that skips customers if there is such."""
        return np.array([*sorted(depots), *range(len(self.room), len(self._problem.room))], int)

    def _steps(self, depots: DepotSet) -> Iterator[list[int]]:
        """Yield the depots to flip for each drop, addition and swap."""
        yield from ([depot] for depot in range(len(self.room)) if depot not in self.free)
        leaving = sorted(depots - self.free)
        for depot in leaving:
            nearest = self._depots.nearest[depot].tolist()
            partners = [other for other in nearest if other not in depots]
            most = max(_SWAP_PARTNERS, _FEWEST_SWAPS // len(leaving))
            yield from ([depot, other] for other in partners[:most])
