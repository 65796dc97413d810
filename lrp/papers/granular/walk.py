"""A search in progress, as the published methods see it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from lrp.papers.granular import annealing, editing, graph, state, tabu
from lrp.papers.granular.neighbourhoods import ALL
from lrp.papers.granular.state import LOAD, STOCK, TIME, Rules
from lrp.toolkit.compiling.random_numbers import stream
from lrp.toolkit.network import Network, Plan, Tour, plan_of, tours_of

MOST_NEIGHBOURS = 600  # of a customer in the graph, however large the threshold


class Walk:
    """The current solution S and the best feasible one S*, on a fixed set of usable depots."""

    def __init__(
        self,
        network: Network,
        tours: Sequence[Tour],
        generator: np.random.Generator,
        rules: Rules,
        depots: Iterable[int] = (),
        neighbours: int = MOST_NEIGHBOURS,
    ) -> None:
        """Depots that `tours` use or that cost nothing are usable, besides `depots`."""
        free = np.flatnonzero(network.depots["opening_cost"] == 0).tolist()
        usable = sorted({*depots, *free, *(tour.depot for tour in tours)})
        self.network, self.rules = network, rules._replace(symmetric=network.symmetric)
        self.state = state.new_state(network, usable, neighbours, stream(generator))
        self.tally, self.size = self.state.tally[0], len(self.state.best.stops)
        self._factors, self._excess = self.state.penalties["factor"], self.state.penalties["excess"]
        self.load(tours)
        self.tally.mean_edge = self.tally.length / (self.size + self.tally.routes) or 1.0
        self.sparsify(math.inf)

    def sparsify(self, factor: float) -> None:
        """Set beta. An infinite one gives the complete graph."""
        if factor != self.tally.sparsification:
            self.tally.sparsification, self.tally.stale = factor, 1

    def spread_objective(self) -> None:
        """Measure the threshold in the whole cost for each edge, rather than in its length."""
        self.tally.mean_edge = self.cost / (self.size + self.tally.routes) or 1.0
        self.tally.stale = 1

    def set_penalties(self, route: float, depot: float, duration: float | None = None) -> None:
        self._factors[[LOAD, STOCK, TIME]] = route, depot, route if duration is None else duration

    def penalties(self) -> tuple[float, float, float]:
        return self._factors[LOAD], self._factors[STOCK], self._factors[TIME]

    @property
    def cost(self) -> float:
        """F1(S)."""
        return self.tally["cost"]

    @property
    def value(self) -> float:
        """F2(S)."""
        return self.tally["cost"] + self._factors @ self._excess

    @property
    def best_cost(self) -> float:
        return self.tally["best_cost"]

    @property
    def feasible(self) -> bool:
        return not self._excess.any()

    @property
    def depots_hold(self) -> bool:
        return self._excess[STOCK] == 0

    def save(self) -> Plan:
        plan = Plan(np.empty_like(self.state.best.stops), np.empty_like(self.state.best.routes))
        return Plan(plan.stops, plan.routes[: state.export(self.state, plan)])

    def restore(self, plan: Plan) -> None:
        state.load(self.state, plan, len(plan.routes))

    def restore_best(self) -> None:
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
        graph.admit_edges(self.state)

    def note_best(self) -> bool:
        return self.tally.routes > 0 and graph.note_best(self.state, self.rules)

    def tours(self) -> list[Tour]:
        return tours_of(self.save())

    def best_tours(self) -> list[Tour]:
        """Empty while no solution has been feasible."""
        return tours_of(
            Plan(self.state.best.stops, self.state.best.routes[: self.tally.best_routes])
        )

    def tabu_step(self, kinds: int) -> bool:
        return tabu.tabu_step(self.state, self.rules, kinds)

    def descent_step(self, kinds: int) -> bool:
        return tabu.descent_step(self.state, self.rules, kinds)

    def sweep(self, ceiling: float) -> bool:
        return tabu.sweep(self.state, self.rules, ALL, ceiling)

    def anneal(self, kinds: int, temperature: float, iterations: int) -> bool:
        return annealing.anneal(self.state, self.rules, kinds, temperature, iterations)

    def random_move(self, kinds: int) -> None:
        self.anneal(kinds, math.inf, 1)

    def take_out(self, customer: int) -> None:
        editing.take_out(self.state, customer)

    def put_back(self, customer: int, may_add_route: bool = True) -> bool:
        return editing.put_back(self.state, self.rules, customer, may_add_route)

    def eject(self, most: int, trials: int) -> None:
        editing.eject(self.state, self.rules, np.zeros(most, np.int64), trials)
