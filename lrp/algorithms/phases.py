"""What the published methods share: the construction phase, and the frame of a granular search."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from lrp.algorithms.context import Context
from lrp.algorithms.parameters import Amount, Checked, Count, Positive, Size
from lrp.construct.clustering import cluster_routes
from lrp.construct.packing import make_feasible
from lrp.construct.reshaping import split
from lrp.construct.tours import Heuristic, available
from lrp.construct.vrph import Vrph
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.search.granular.state import Rules
from lrp.search.granular.walk import Walk
from lrp.search.network import Network, Tour, network_of, solution_of


@dataclass(frozen=True)
class Construction(Checked):
    tour: Heuristic
    assignments: Size  # the most starts whose assignment problem is solved
    duration_reserve: Amount  # theta
    overtime_penalty: Amount  # sigma
    splits: Count  # N_split; with none, VRPH is not applied either
    split_edges: Size
    vrph_moves: Count  # of one annealing, for each customer
    vrph_ejections: Count  # trials for each customer

    def __post_init__(self) -> None:
        super().__post_init__()
        # What is recorded with a run must be what ran.
        object.__setattr__(self, "tour", available(self.tour))


@dataclass(frozen=True)
class Granular(Checked):
    granular: bool  # false searches the complete graph
    sparsification: Positive  # beta_0
    wide_sparsification: Positive  # beta_n, beta_d or beta_f
    narrow_period: Positive  # N_s, N_movbeta or N_beta, times n
    wide_period: Amount  # N_r, N_moviter or N_int, times n


@dataclass(frozen=True)
class Penalised(Checked):
    """Factors are for a unit of excess, as shares of F1(S0)."""

    route_penalty: Positive  # alpha_r
    depot_penalty: Positive  # alpha_d
    penalty_min: Amount  # and never under one unit of cost
    penalty_max: Positive
    penalty_increase: Positive
    penalty_decrease: Positive
    penalty_period: Size  # N_fact, in iterations


@dataclass(frozen=True)
class Tabu(Checked):
    tenure_min: Count
    tenure_max: Count


@dataclass(frozen=True)
class Diversified(Construction, Granular, Penalised, Tabu):
    """The tabu searches of the thesis and of the GITS paper."""

    iterations: Amount  # N_stop, times n
    detour_penalty: Amount  # g or h
    vrph_period: Amount  # N_g, N_div or N_third, times n; 0 for never


def initial_routes(network: Network, p: Construction, context: Context) -> list[Tour]:
    """S0. It does not depend on the seed, so that all runs on an instance can share it."""
    settings = p.tour, p.assignments, p.duration_reserve, p.overtime_penalty

    def clustered() -> list[Tour]:
        tours = cluster_routes(network, *settings, context.remaining)
        return make_feasible(network, tours, context.remaining)

    def improved() -> list[Tour]:
        generator = np.random.default_rng(0)
        walk = Walk(network, tours, generator, Rules(), neighbours=1)
        vrph = Vrph(network, generator, context.remaining, p.vrph_moves, p.vrph_ejections)
        # First, or its gain would be credited to whichever split came first.
        walk.load(vrph(tours))
        split(walk, vrph, p.tour, p.splits, p.split_edges)
        return walk.best_tours()

    tours = context.shared(settings, clustered)
    if not (tours and p.splits):
        return tours
    return context.shared(tuple(getattr(p, part.name) for part in fields(Construction)), improved)


def improving(
    improve: Callable[[Walk, Any, Context], None], **rules: Any
) -> Callable[[Instance, Any, Context], Solution | None]:
    """The `search` of a method that builds S0 by the hybrid procedure and then improves it."""

    def search(instance: Instance, p: Any, context: Context) -> Solution | None:
        network = network_of(instance)
        if not (tours := initial_routes(network, p, context)):
            return None
        improve(walk := start_walk(network, tours, p, context, **rules), p, context)
        return best_solution(walk)

    return search


def start_walk(network: Network, tours: list[Tour], p: Any, context: Context, **rules: Any) -> Walk:
    named = {name: getattr(p, name) for name in Rules._fields if hasattr(p, name)}
    walk = Walk(network, tours, context.rng, Rules(**named, **rules))
    if isinstance(p, Penalised):
        first = float(walk.cost) or 1.0
        most = p.penalty_max * first
        walk.rules = walk.rules._replace(
            penalty_min=min(most, p.penalty_min * first or 1.0), penalty_max=most
        )
        walk.set_penalties(p.route_penalty * first, p.depot_penalty * first)
    if isinstance(p, Granular) and p.granular:
        walk.sparsify(p.sparsification)
        walk.admit_edges()
    context.report(best_solution(walk))
    return walk


def best_solution(walk: Walk) -> Solution:
    return solution_of(walk.network, walk.best_tours())


def vrph_for(walk: Walk, p: Construction, context: Context) -> Vrph:
    return Vrph(walk.network, context.rng, context.remaining, p.vrph_moves, p.vrph_ejections)


def times_n(walk: Walk, factor: float) -> int:
    return math.ceil(factor * walk.size)


class Counter:
    """Counts a search's iterations up to its budget, and feeds the convergence curve."""

    def __init__(self, walk: Walk, context: Context, per_customer: float | None) -> None:
        self.done, self._walk, self._context = 0, walk, context
        own = math.inf if per_customer is None else times_n(walk, per_customer)
        self.limit = own if context.iterations is None else context.iterations
        self._reported = walk.best_cost

    def running(self) -> bool:
        if self._walk.best_cost < self._reported:
            self._reported = self._walk.best_cost
            self._context.report(lambda: best_solution(self._walk))
        return self.done < self.limit and not self._context.expired()

    def __iter__(self) -> Iterator[int]:
        while self.running():
            self.done += 1
            yield self.done


class Periodic:
    """Falls due each time another `factor` times n iterations have passed; never if that is 0."""

    def __init__(self, walk: Walk, factor: float) -> None:
        self._next = self._period = times_n(walk, factor) or math.inf

    def due(self, iteration: int) -> bool:
        if iteration < self._next:
            return False
        self._next = iteration + self._period
        return True


class Sparsifier:
    """Dynamic sparsification: after a spell with no new best, a wider graph from the best."""

    def __init__(self, walk: Walk, p: Granular) -> None:
        self._walk, self._p, self._wide, self._best = walk, p, False, walk.best_cost
        self.left = times_n(walk, p.narrow_period)  # iterations until the next change

    def advance(self, iterations: int = 1) -> None:
        walk, p = self._walk, self._p
        self.left -= iterations
        if walk.best_cost < self._best and not self._wide:
            self.left = times_n(walk, p.narrow_period)
        self._best = walk.best_cost
        if self.left <= 0:
            self._wide = not self._wide and p.wide_period > 0
            self.left = times_n(walk, p.wide_period if self._wide else p.narrow_period)
            if p.granular:
                walk.sparsify(p.wide_sparsification if self._wide else p.sparsification)
            if self._wide:
                walk.restore_best()
