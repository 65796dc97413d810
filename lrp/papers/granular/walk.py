"""A search in progress, as the published methods see it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from lrp.model.solution import Solution
from lrp.papers.granular import annealing, editing, graph, state, tabu
from lrp.papers.granular.neighbourhoods import ALL
from lrp.papers.granular.state import DEPOT_LOAD, LOAD, TIME, Rules
from lrp.toolkit.compiling.random_numbers import stream
from lrp.toolkit.network import Network, Plan, Tour, plan_of, solution_of, tours_of

_MOST_NEIGHBOURS = 600  # of a customer in the graph, however large the threshold


class PenaltyFactors(NamedTuple):
    """The price of a unit of excess over each soft limit."""

    route: float  # over a vehicle's capacity
    depot: float  # over a depot's capacity
    duration: float


class Walk:
    """The current solution S and the best feasible one S*, on a fixed set of usable depots.

    Costs are in the network's units. `kinds` is a sum of the bits in `neighbourhoods`.
    """

    def __init__(
        self,
        network: Network,
        tours: Sequence[Tour],
        generator: np.random.Generator,
        rules: Rules,
        depots: Iterable[int] = (),
        neighbours: int = _MOST_NEIGHBOURS,
    ) -> None:
        """Depots that `tours` use or that cost nothing are usable, besides `depots`."""
        free = np.flatnonzero(network.depots["opening_cost"] == 0).tolist()
        usable = sorted({*depots, *free, *(tour.depot for tour in tours)})
        self.network = network
        self.rules = rules._replace(symmetric=network.symmetric)
        self.state = state.new_state(
            network, depots=usable, neighbours=neighbours, random=stream(generator)
        )
        self.tally = self.state.tally[0]
        self.size = len(self.state.best.stops)  # the number of customers, the papers' n
        self._factors = self.state.penalties["factor"]
        self._excess = self.state.penalties["excess"]
        self.load(tours)
        self.tally.mean_edge = self.tally.length / (self.size + self.tally.routes) or 1.0
        self.sparsify(math.inf)

    def sparsify(self, factor: float) -> None:
        """Set beta, the longest short edge in mean edges. Infinity gives the complete graph."""
        if factor != self.tally.sparsification:
            self.tally.sparsification = factor
            self.tally.stale = 1

    def spread_objective(self) -> None:
        """Measure the threshold in the whole cost for each edge, rather than in its length."""
        self.tally.mean_edge = self.cost / (self.size + self.tally.routes) or 1.0
        self.tally.stale = 1

    def set_penalties(self, route: float, depot: float, duration: float | None = None) -> None:
        """Set the price of a unit of excess. That of `duration` is by default that of `route`."""
        self._factors[LOAD] = route
        self._factors[DEPOT_LOAD] = depot
        self._factors[TIME] = route if duration is None else duration

    def penalties(self) -> PenaltyFactors:
        """Return the present prices of excess."""
        return PenaltyFactors(self._factors[LOAD], self._factors[DEPOT_LOAD], self._factors[TIME])

    @property
    def cost(self) -> float:
        """F1(S), the cost of the current solution without penalties."""
        return self.tally["cost"]

    @property
    def value(self) -> float:
        """F2(S), the cost of the current solution with its penalties."""
        return self.tally["cost"] + self._factors @ self._excess

    @property
    def best_cost(self) -> float:
        """F1(S*), the best cost so far. It is infinite until a solution has been feasible."""
        return self.tally["best_cost"]

    @property
    def feasible(self) -> bool:
        """Whether the current solution keeps all capacities and duration limits."""
        return not self._excess.any()

    @property
    def depots_hold(self) -> bool:
        """Whether the current solution keeps the capacity of every depot."""
        return self._excess[DEPOT_LOAD] == 0

    def save(self) -> Plan:
        """Return a copy of the current solution, for `restore`."""
        plan = Plan(np.empty_like(self.state.best.stops), np.empty_like(self.state.best.routes))
        routes = state.export(self.state, plan)
        return Plan(plan.stops, plan.routes[:routes])

    def restore(self, plan: Plan) -> None:
        """Go on from a saved solution."""
        state.load(self.state, plan, len(plan.routes))

    def restore_best(self) -> None:
        """Go on from the best solution, if there is one."""
        if self.tally.best_routes:
            state.load(self.state, self.state.best, self.tally.best_routes)

    def load(self, tours: Iterable[Tour]) -> bool:
        """Go on from these routes. True if they are a new best."""
        self.restore(plan_of(tours))
        return self.note_best()

    @contextmanager
    def excursion(self) -> Iterator[None]:
        """Afterwards go on from the new best solution if there is one, or else from this one."""
        current, before = self.save(), self.best_cost
        yield
        if self.best_cost < before:
            self.restore_best()
        else:
            self.restore(current)

    def forbid(self, edges: Iterable[tuple[int, int]]) -> None:
        """Make edges tabu for the longest tenure."""
        for edge in edges:
            key = tuple(sorted(edge)) if self.rules.symmetric else edge
            self.state.tabu[key] = self.tally.iteration + self.rules.tenure_max

    def admit_edges(self) -> None:
        """Put the edges of the current solution in the sparse graph."""
        graph.admit_edges(self.state)

    def note_best(self) -> bool:
        """Keep the current solution if it is feasible and a new best, and say whether it is."""
        return self.tally.routes > 0 and graph.note_best(self.state, self.rules)

    def tours(self) -> list[Tour]:
        """Return the routes of the current solution."""
        return tours_of(self.save())

    def best_tours(self) -> list[Tour]:
        """Return the best solution's routes, or none while no solution has been feasible."""
        best = self.state.best
        return tours_of(Plan(best.stops, best.routes[: self.tally.best_routes]))

    def best_solution(self) -> Solution:
        """Return the best routes with the instance's own numbers for the customers."""
        return solution_of(self.network, self.best_tours())

    def tabu_step(self, kinds: int) -> bool:
        """Make the best allowed move, even a bad one. Return whether it gives a new best."""
        return tabu.tabu_step(self.state, self.rules, kinds)

    def descent_step(self, kinds: int) -> bool:
        """Make the best move if it lowers F2, and return whether one was made."""
        return tabu.descent_step(self.state, self.rules, kinds)

    def sweep(self, ceiling: float) -> bool:
        """Make each customer's best move that lowers F2 or keeps it under `ceiling`.

        Return whether any was made.
        """
        return tabu.sweep(self.state, self.rules, ALL, ceiling)

    def anneal(self, kinds: int, temperature: float, iterations: int) -> bool:
        """Try so many random moves at one temperature. Return whether there was a new best."""
        return annealing.anneal(self.state, self.rules, kinds, temperature, iterations)

    def random_move(self, kinds: int) -> None:
        """Make one random move, however bad it is."""
        self.anneal(kinds, math.inf, 1)

    def take_out(self, customer: int) -> None:
        """Remove the customer with this place from its route."""
        editing.take_out(self.state, customer)

    def put_back(self, customer: int, may_add_route: bool = True) -> bool:
        """Insert a removed customer where F2 grows least. Return False if no route takes it."""
        return editing.put_back(self.state, self.rules, customer, may_add_route)

    def eject(self, most: int, trials: int) -> None:
        """Try `trials` times to better the best solution by reinserting up to `most` customers."""
        editing.eject(self.state, self.rules, np.zeros(most, np.int64), trials)
